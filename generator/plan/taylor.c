/* Settles the Taylor series of a piece, and looks for its zeros. */
#include "plan/taylor.h"

#include "plan/settle.h"

enum {
    SAMPLES = 9,
    EXTRA_BITS = 24,
    /* A function this far below the least subnormal needs no relative accuracy. */
    UNSEEN_BITS = 128,
    /* For job_charge: a term's work, which doubles at SLOW_BITS; and the least for a series. */
    TERM_STEPS = 64,
    SLOW_BITS = 1024,
    LEAST_TERMS = 32
};

/* The series of one component, which starts at the power `skipped`. */
typedef struct {
    const series_part *part; /* NULL if it is 0 */
    slong skipped;
    arb_ptr power; /* of the width, at that term */
} component_series;

static slong work_bits(const taylor *self) {
    return self->bits + 2 * (slong)SETTLE_GUARD;
}

static component_series component_of_expansion(pool *memory, const taylor *self,
                                               const expansion *near) {
    component_series out = {.power = pool_arb(memory, 1)};
    if (near->part_count > 0) {
        out.part = near->parts;
        number_get_si(&out.skipped, near->parts->exponent);
        arb_set_arf(out.power, AS_ARF(self->width));
        arb_pow_ui(out.power, out.power, (ulong)out.skipped, work_bits(self));
    }
    return out;
}

/* Returns a bound on what that leaves out. */
static bound settle_component(taylor *out, arb_ptr coefficients, component_series given) {
    const slong prec = work_bits(out);
    const series_part *part = given.part;
    const slong skipped = given.skipped;
    arb_ptr power = given.power;
    /* What the enclosure left open is below one grid step as a rule, and each coefficient that
     * does not round to 0 moves by at most half of one. */
    const slong grid = out->size - out->bits;
    bound open =
        up_mul(settle_tail(part, grid - bound_exponent(ball_most(power)) - 2), ball_most(power));
    for (slong n = skipped; n < skipped + part->length; n++) {
        arb_ptr c = coefficients + n;
        arb_mul(c, part->coefficients + n - skipped, power, prec);
        arb_mul_arf(power, power, AS_ARF(out->width), prec);
        const bound size = ball_most(c);
        settle(c, c, grid);
        open = up_add(open, arf_is_zero(arb_midref(c)) ? size : bound_of_mag(arb_radref(c)));
        mag_zero(arb_radref(c));
        out->count = arb_is_zero(c) ? out->count : FLINT_MAX(out->count, n + 1);
    }
    return open;
}

/* All components are settled to the grid of the largest. */
static void settle_series(taylor *out, pool *memory, const component_series *given, slong count,
                          slong least_size) {
    slong length = 0;
    for (const component_series *each = given; each < given + count; each++) {
        if (each->part != NULL) {
            const slong size =
                settle_size(each->part, out->width) + bound_exponent(ball_most(each->power));
            out->size = FLINT_MAX(size, length == 0 ? least_size : out->size);
            length = FLINT_MAX(length, each->skipped + each->part->length);
        }
    }
    out->coefficients = pool_arb(memory, FLINT_MAX(length, 1));
    out->imaginary = count > 1 ? pool_arb(memory, FLINT_MAX(length, 1)) : NULL;
    if (length == 0) {
        return;
    }
    bound open = bound_si(0);
    for (slong k = 0; k < count; k++) {
        if (given[k].part != NULL) {
            open = bound_max(open, settle_component(out, taylor_component(out, k), given[k]));
        }
    }
    const slong grid = out->size - out->bits;
    out->error = bound_2exp(grid + (slong)FLINT_BIT_COUNT((ulong)out->count) + 3);
    out->error = bound_less(open, out->error) ? out->error : bound_scale(open, 1);
}

expand_outcome taylor_open(taylor *out, pool *memory, const job *work, bound middle, bound width,
                           slong bits) {
    *out = (taylor){.middle = middle, .width = width, .bits = bits, .count = 1};
    out->error = bound_si(0);
    pool scratch;
    pool_init(&scratch);
    const expansion_request asked = {
        {SITE_CENTRE, AS_ARF(middle)}, AS_ARF(width), work->derivative, bits + SETTLE_GUARD};
    const slong least_size = format_step_exponent(work->wanted->output) - UNSEEN_BITS;
    mag_ptr least_norm = pool_mag(&scratch, 1);
    mag_set_ui_2exp_si(least_norm, 1, least_size);
    component_series found[MOST_COMPONENTS] = {0};
    expand_outcome outcome = EXPAND_DONE;
    for (slong k = 0; k < job_components(work) && outcome == EXPAND_DONE; k++) {
        expansion near;
        outcome =
            enclosure_expand_short(&near, &scratch, job_component(work, k).y, &asked, least_norm);
        if (outcome == EXPAND_DONE) {
            found[k] = component_of_expansion(&scratch, out, &near);
        }
    }
    settle_series(out, memory, found, job_components(work), least_size);
    const slong steps =
        FLINT_MAX(out->count, LEAST_TERMS) * TERM_STEPS * (SLOW_BITS + bits) / SLOW_BITS;
    if (outcome == EXPAND_DONE && !job_charge(work, steps)) {
        outcome = EXPAND_FAILED;
    }
    pool_clear(&scratch);
    return outcome;
}

void taylor_position(arb_t out, const taylor *self, bound x) {
    arb_set_arf(out, AS_ARF(x));
    arb_sub_arf(out, out, AS_ARF(self->middle), self->bits + SETTLE_GUARD);
    arb_div_arf(out, out, AS_ARF(self->width), self->bits + SETTLE_GUARD);
}

typedef struct {
    bound x;
    bound size;
    int trend; /* of the absolute value, as x rises */
} sample;

/* The value and the slope of one component, roughly. */
static void component_at(bound out[2], const taylor *self, slong component, const arb_t s) {
    const slong prec = self->bits + EXTRA_BITS;
    arb_srcptr coefficients = taylor_component(self, component);
    arf_t value;
    arf_t slope;
    arf_init(value);
    arf_init(slope);
    for (slong n = self->count - 1; n >= 0; n--) {
        arf_mul(slope, slope, arb_midref(s), prec, ARF_RND_DOWN);
        arf_add(slope, slope, value, prec, ARF_RND_DOWN);
        arf_mul(value, value, arb_midref(s), prec, ARF_RND_DOWN);
        arf_add(value, value, arb_midref(coefficients + n), prec, ARF_RND_DOWN);
    }
    out[0] = bound_of(value, ARF_RND_DOWN);
    out[1] = bound_of(slope, ARF_RND_DOWN);
    arf_clear(value);
    arf_clear(slope);
}

static sample sample_at(const taylor *self, bound x) {
    arb_t s;
    arb_init(s);
    taylor_position(s, self, x);
    bound real[2];
    bound imaginary[2] = {0};
    component_at(real, self, 0, s);
    bound size = bound_abs(real[0]);
    if (self->imaginary != NULL) {
        component_at(imaginary, self, 1, s);
        const bound square = up_add(up_mul(size, size), up_mul(imaginary[0], imaginary[0]));
        size = interval_sqrt(interval_point(square)).low;
    }
    arb_clear(s);
    const bound rise = up_add(up_mul(real[0], real[1]), up_mul(imaginary[0], imaginary[1]));
    return (sample){x, size, bound_sign(rise)};
}

bound taylor_size_at(const taylor *self, bound x) {
    return sample_at(self, x).size;
}

void spread_inputs(bound *out, slong count, const job *work, interval inputs) {
    const bound gap = down_div(down_sub(inputs.high, inputs.low), bound_si(count - 1));
    for (slong i = 0; i < count - 1; i++) {
        out[i] =
            bound_round(work->type, up_add(inputs.low, down_mul(gap, bound_si(i))), ARF_RND_NEAR);
    }
    out[count - 1] = inputs.high;
}

static sample better(sample a, sample b, extremum wanted) {
    return bound_compare(b.size, a.size) == wanted ? b : a;
}

/* Between an input where the size is on its way to the extremum and one where it is not. Halving
 * the ranks, and not the values, takes at most 64 steps. */
static sample turning_point(const taylor *self, const format *type, sample before, sample after,
                            extremum wanted) {
    slong low = bound_rank(type, before.x);
    slong high = bound_rank(type, after.x);
    while (low + 1 < high) {
        const slong rank = low < 0 && high > 0 ? 0 : low + (high - low) / 2;
        const bound x = bound_unrank(type, rank);
        const sample next = sample_at(self, x);
        if (wanted == EXTREMUM_LEAST && rank == 0 && !bound_less(self->error, next.size)) {
            return (sample){x, bound_si(0), 0};
        }
        *(next.trend == wanted ? &before : &after) = next;
        *(next.trend == wanted ? &low : &high) = rank;
    }
    return better(before, after, wanted);
}

bound taylor_extremum(const taylor *self, const job *work, interval inputs, extremum wanted) {
    bound xs[SAMPLES];
    spread_inputs(xs, SAMPLES, work, inputs);
    sample previous = sample_at(self, xs[0]);
    sample best = previous;
    for (slong i = 1; i < SAMPLES; i++) {
        const sample next = sample_at(self, xs[i]);
        best = better(best, next, wanted);
        if (previous.trend == wanted && next.trend != wanted) {
            best = better(best, turning_point(self, work->type, previous, next, wanted), wanted);
        }
        previous = next;
    }
    return best.x;
}
