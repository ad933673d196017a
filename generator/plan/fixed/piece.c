/* Economises a Taylor series, and writes it in the row's t: docs/proof/fixed-point.md. */
#include "plan/fixed/piece.h"

#include "plan/chebyshev.h"
#include "plan/series/series.h"
#include "plan/settle.h"
#include "plan/taylor.h"

enum {
    TAYLOR_BITS = 48,
    GRID_BITS = 32,      /* coefficients settle this far below a step of the output */
    POINT_BITS = 48,     /* a single input is taken as a piece this much narrower than a step */
    NEGLIGIBLE_BITS = 7, /* of the terms that are never kept, below the room */
    WIDTH_BITS = 10
};

bound fixed_input(const job *work, slong rank) {
    return bound_scale(bound_si(rank), format_step_exponent(work->type));
}

static slong grid_of(const job *work) {
    return format_step_exponent(work->wanted->output) - GRID_BITS;
}

status fixed_end_value(arb_t out, const job *work, const domain_end *end, bound input) {
    return job_value(out, work,
                     end->stops_short ? number_arf(work->wanted->K, AS_ARF(input)) : end->position);
}

/* s = (x - middle) / width, at the x that has each t. */
static void map_row(fixed_piece *out, pool *memory, const job *work, const arb_t middle,
                    bound width) {
    out->stretch = pool_arb(memory, 1);
    out->offset = pool_arb(memory, 1);
    arf_set_si_2exp_si(arb_midref(out->stretch), 1, format_step_exponent(work->type));
    arb_div_si(out->stretch, out->stretch, out->row.slope, FIT_BITS);
    const bound low = fixed_input(work, out->row.inputs.low);
    arb_set_arf(out->offset, AS_ARF(low));
    arb_sub(out->offset, out->offset, middle, FIT_BITS);
    arb_submul_si(out->offset, out->stretch, out->row.first_t, FIT_BITS);
    arb_div_arf(out->offset, out->offset, AS_ARF(width), FIT_BITS);
    arb_div_arf(out->stretch, out->stretch, AS_ARF(width), FIT_BITS);
    arb_mul_2exp_si(out->stretch, out->stretch, FIXED_BITS - 1);
}

/* From powers of s, which are within `error` of the function. */
static void take_powers(fixed_piece *out, pool *memory, arb_srcptr powers, slong count,
                        bound error) {
    out->count = count;
    out->chebyshev = chebyshev_from_powers(memory, powers, count);
    out->rests = POOL_NEW(memory, bound, count + 1);
    out->rests[count] = error;
    for (slong j = count - 1; j >= 0; j--) {
        out->rests[j] = up_add(out->rests[j + 1], ball_most(out->chebyshev + j));
    }
}

static bound room_at(const job *work, bound size) {
    const format *type = work->wanted->output;
    return down_sub(allowance_near(&work->allowed, type, size),
                    bound_2exp(format_step_exponent(type) - 1));
}

/* Terms that no kernel could notice are dropped for good: on a row that few inputs reach, they
 * would only be noise, which a large `stretch` magnifies. */
static void choose_degree(fixed_piece *out, const job *work) {
    const bound least = down_sub(interval_least(interval_of_ball(out->chebyshev)), out->rests[1]);
    out->room = room_at(work, least);
    while (out->count > 1 &&
           bound_less(out->rests[out->count - 1], bound_scale(out->room, -NEGLIGIBLE_BITS))) {
        out->count--;
    }
    const bound budget = down_mul(out->room, bound_scale(bound_si(5), -3));
    for (slong degree = FLINT_MIN(out->count - 1, FIXED_MOST_DEGREE);
         degree >= 0 && bound_less(out->rests[degree + 1], budget); degree--) {
        out->degree = degree;
    }
}

static void take_constant(fixed_piece *out, pool *memory, const job *work, const arb_t value,
                          bound error) {
    out->stretch = out->offset = pool_arb(memory, 1);
    take_powers(out, memory, value, 1, error);
    choose_degree(out, work);
}

static void take_taylor(fixed_piece *out, pool *memory, const job *work, const taylor *series) {
    if (out->row.inputs.low == out->row.inputs.high) {
        take_constant(out, memory, work, series->coefficients, series->error);
        return;
    }
    /* Where the function has died away, a series is long and none of it matters. */
    slong count = series->count;
    bound error = series->error;
    for (; count > FIXED_MOST_TERMS; count--) {
        error = up_add(error, ball_most(series->coefficients + count - 1));
    }
    arb_ptr middle = pool_arb(memory, 1);
    arb_set_arf(middle, AS_ARF(series->middle));
    map_row(out, memory, work, middle, series->width);
    take_powers(out, memory, series->coefficients, count, error);
    choose_degree(out, work);
}

static const domain_end *limit_in(const job *work, const span_of_domain *domain, interval inputs) {
    for (int side = 0; side < 2; side++) {
        if (interval_holds(inputs, side == 0 ? domain->inputs.low : domain->inputs.high) &&
            job_end_is_special(work, &domain->ends[side])) {
            return &domain->ends[side];
        }
    }
    return NULL;
}

static void expand(fixed_piece *out, pool *memory, pool *scratch, const job *work,
                   interval inputs) {
    bound middle = bound_scale(up_add(inputs.low, inputs.high), -1);
    bound width = bound_max(up_sub(inputs.high, middle),
                            bound_2exp(format_step_exponent(work->type) - POINT_BITS));
    width = bound_shorten(width, WIDTH_BITS, ARF_RND_UP);
    bound reach = bound_si(0);
    if (job_reach(&reach, work, (site){SITE_CENTRE, AS_ARF(middle)}) != STATUS_OK ||
        bound_less(reach, bound_scale(width, 1))) {
        return;
    }
    taylor series;
    const expand_outcome outcome = taylor_open(&series, scratch, work, middle, width, TAYLOR_BITS);
    if (outcome == EXPAND_DONE && series.size <= work->wanted->output->max_exponent + 4) {
        take_taylor(out, memory, work, &series);
    } else if (outcome == EXPAND_DIVERGES || outcome == EXPAND_TOO_LONG) {
        diag_forgive(work->log);
    }
}

bool fixed_piece_open(fixed_piece *out, pool *memory, const job *work, const span_of_domain *domain,
                      fixed_row row) {
    *out = (fixed_piece){.row = row, .degree = FIXED_NO_DEGREE};
    const interval inputs = {fixed_input(work, row.inputs.low), fixed_input(work, row.inputs.high)};
    const domain_end *end = limit_in(work, domain, inputs);
    pool scratch;
    pool_init(&scratch);
    arb_ptr limit = pool_arb(&scratch, 1);
    if (end == NULL) {
        expand(out, memory, &scratch, work, inputs);
    } else if (interval_is_point(inputs) &&
               fixed_end_value(limit, work, end, inputs.low) == STATUS_OK) {
        take_constant(out, memory, work, limit, bound_si(0));
    }
    pool_clear(&scratch);
    return work->log->status == STATUS_OK;
}

/* False when `error`, which `count` powers of s leave, takes more than its part of the room. */
static bool take_terms(fixed_piece *out, pool *memory, arb_srcptr powers, slong count,
                       bound error) {
    error = bound_shorten(error, WIDTH_BITS, ARF_RND_UP);
    if (!bound_less(error, bound_scale(out->room, -2))) {
        return false;
    }
    take_powers(out, memory, powers, count, error);
    out->degree = count - 1;
    return true;
}

/* With s = (x - point) / radius, the fewest terms that leave most of the room for rounding. Near a
 * zero of high order, that may be none. */
static void take_series(fixed_piece *out, pool *memory, const job *work, const series_sum *sum) {
    const sum_part *part = sum->parts;
    slong start = 0;
    if (!number_get_si(&start, part->source->exponent)) {
        return;
    }
    map_row(out, memory, work, sum->centre, sum->radius);
    arb_ptr powers = pool_arb(memory, FIXED_MOST_TERMS);
    arb_ptr radius = pool_arb(memory, 1);
    arb_ptr size = pool_arb(memory, 1);
    arb_set_arf(radius, AS_ARF(sum->radius));
    arb_pow_ui(size, radius, (ulong)start, FIT_BITS);
    const bound all =
        up_mul(up_add(ball_most(part->coefficients), part->rests[0]), ball_most(size));
    bool is_taken = take_terms(out, memory, powers, 1, all);
    for (slong n = 0, power = start; !is_taken && n < part->count && power < FIXED_MOST_TERMS;
         n++, power += sum->stride) {
        arb_pow_ui(size, radius, (ulong)power, FIT_BITS);
        arb_mul(powers + power, part->coefficients + n, size, FIT_BITS);
        settle(powers + power, powers + power, grid_of(work));
        is_taken =
            take_terms(out, memory, powers, power + 1, up_mul(part->rests[n], ball_most(size)));
    }
}

bool fixed_piece_of_series(fixed_piece *out, pool *memory, const job *work, fixed_row row) {
    *out = (fixed_piece){.row = row, .degree = FIXED_NO_DEGREE, .room = room_at(work, bound_si(0))};
    const interval inputs = {fixed_input(work, row.inputs.low), fixed_input(work, row.inputs.high)};
    arb_srcptr centre = settle_number(memory, work->wanted->K, job_point(work));
    series_sum sum;
    if (sum_expand(&sum, memory, work, (site){SITE_POINT, NULL},
                   series_radius(work, centre, inputs)) != EXPAND_DONE) {
        return false;
    }
    if (sum.part_count == 0) {
        take_constant(out, memory, work, pool_arb(memory, 1), bound_si(0));
    } else {
        take_series(out, memory, work, &sum);
    }
    return true;
}

void fixed_piece_coefficients(arb_ptr out, const job *work, const fixed_piece *self, slong degree) {
    const slong terms = FLINT_MIN(degree + 1, self->count);
    _arb_vec_zero(out, degree + 1);
    chebyshev_to_powers(out, self->chebyshev, terms, self->offset);
    arb_t power;
    arb_init(power);
    arb_one(power);
    for (slong k = 0; k < terms; k++) {
        arb_mul(out + k, out + k, power, FIT_BITS);
        settle(out + k, out + k, grid_of(work));
        arb_mul(power, power, self->stretch, FIT_BITS);
    }
    arb_clear(power);
    ball_widen(out, self->rests[terms]);
}
