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

static void settle_series(taylor *out, pool *memory, const series_part *part, slong skipped,
                          slong least_size) {
    const slong prec = out->bits + 2 * (slong)SETTLE_GUARD;
    arb_ptr power = pool_arb(memory, 1);
    arb_set_arf(power, AS_ARF(out->width));
    arb_pow_ui(power, power, (ulong)skipped, prec);
    out->size = settle_size(part, out->width) + bound_exponent(ball_most(power));
    out->size = FLINT_MAX(out->size, least_size);
    out->coefficients = pool_arb(memory, skipped + part->length);

    /* What the enclosure left open is below one grid step as a rule, and each coefficient that
     * does not round to 0 moves by at most half of one. */
    const slong grid = out->size - out->bits;
    bound open =
        up_mul(settle_tail(part, grid - bound_exponent(ball_most(power)) - 2), ball_most(power));
    for (slong n = skipped; n < skipped + part->length; n++) {
        arb_ptr c = out->coefficients + n;
        arb_mul(c, part->coefficients + n - skipped, power, prec);
        arb_mul_arf(power, power, AS_ARF(out->width), prec);
        const bound size = ball_most(c);
        settle(c, c, grid);
        open = up_add(open, arf_is_zero(arb_midref(c)) ? size : bound_of_mag(arb_radref(c)));
        mag_zero(arb_radref(c));
        out->count = arb_is_zero(c) ? out->count : n + 1;
    }
    out->error = bound_2exp(grid + (slong)FLINT_BIT_COUNT((ulong)out->count) + 3);
    out->error = bound_less(open, out->error) ? out->error : bound_scale(open, 1);
}

expand_outcome taylor_open(taylor *out, pool *memory, const job *work, bound middle, bound width,
                           slong bits) {
    *out = (taylor){.middle = middle, .width = width, .bits = bits, .count = 1};
    out->error = bound_si(0);
    pool scratch;
    pool_init(&scratch);
    expansion near;
    const expansion_request asked = {
        {SITE_CENTRE, AS_ARF(middle)}, AS_ARF(width), work->derivative, bits + SETTLE_GUARD};
    const slong least_size = format_step_exponent(work->wanted->output) - UNSEEN_BITS;
    mag_ptr least_norm = pool_mag(&scratch, 1);
    mag_set_ui_2exp_si(least_norm, 1, least_size);
    expand_outcome outcome = enclosure_expand_short(&near, &scratch, work->y, &asked, least_norm);
    if (outcome == EXPAND_DONE && near.part_count > 0) {
        slong skipped = 0;
        number_get_si(&skipped, near.parts->exponent);
        settle_series(out, memory, near.parts, skipped, least_size);
    } else {
        out->coefficients = pool_arb(memory, 1);
    }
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

static sample sample_at(const taylor *self, bound x) {
    const slong prec = self->bits + EXTRA_BITS;
    arb_t s;
    arf_t value;
    arf_t slope;
    arb_init(s);
    arf_init(value);
    arf_init(slope);
    taylor_position(s, self, x);
    for (slong n = self->count - 1; n >= 0; n--) {
        arf_mul(slope, slope, arb_midref(s), prec, ARF_RND_DOWN);
        arf_add(slope, slope, value, prec, ARF_RND_DOWN);
        arf_mul(value, value, arb_midref(s), prec, ARF_RND_DOWN);
        arf_add(value, value, arb_midref(self->coefficients + n), prec, ARF_RND_DOWN);
    }
    const int trend = arf_sgn(value) * arf_sgn(slope);
    arf_abs(value, value);
    const sample result = {x, bound_of(value, ARF_RND_DOWN), trend};
    arb_clear(s);
    arf_clear(value);
    arf_clear(slope);
    return result;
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
