/* Chooses the degree of a fit, and writes it in the row's t: docs/proof/fixed-point.md. */
#include "plan/fixed/piece.h"

#include "plan/chebyshev.h"
#include "plan/series/series.h"
#include "plan/settle.h"

enum {
    GRID_BITS = 32,      /* coefficients settle this far below a step of the output */
    NEGLIGIBLE_BITS = 7, /* of the terms that are never kept, below the budget */
    ERROR_BITS = 10
};

enum { CACHED_PIECES = 512 };

static slong grid_of(const job *work) {
    return format_step_exponent(work->wanted->output) - GRID_BITS;
}

status fixed_end_value(arb_t out, const job *work, const domain_end *end, bound input) {
    return job_value(out, work,
                     end->stops_short ? number_arf(work->wanted->K, AS_ARF(input)) : end->position);
}

bound fixed_budget(const job *work, bound size) {
    const format *type = work->wanted->output;
    return down_sub(allowance_near(&work->allowed, type, size),
                    bound_2exp(format_step_exponent(type) - 1));
}

/* The error of the polynomial with this many terms. */
static bound error_of(const fit *self, slong terms) {
    return up_add(self->rests[terms], self->error[0]);
}

static bound budget_of(const job *work, const fit *self) {
    return fixed_budget(
        work, down_sub(interval_least(interval_of_ball(self->chebyshev)), error_of(self, 1)));
}

/* Terms that no kernel could notice are dropped for good: on a row that few inputs reach, they
 * would only be noise, which a small `unit` magnifies. False when no degree will do. */
static bool choose_degrees(fit *out, const job *work, bool is_one_input) {
    const bound budget = budget_of(work, out);
    const bound negligible = bound_scale(budget, -NEGLIGIBLE_BITS);
    while (out->count > 1 &&
           (is_one_input || bound_less(error_of(out, out->count - 1), negligible))) {
        out->count--;
    }
    out->enough_degree = out->count - 1;
    const bound allowed = down_mul(budget, bound_scale(bound_si(5), -3));
    while (out->least_degree < out->count &&
           !bound_less(error_of(out, out->least_degree + 1), allowed)) {
        out->least_degree++;
    }
    return out->least_degree < FLINT_MIN(out->count, FIXED_MOST_DEGREE + 1);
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

static bound middle_of(interval values) {
    return bound_scale(up_add(values.low, values.high), -1);
}

static bound radius_about(interval values, bound middle) {
    return bound_max(up_sub(values.high, middle), up_sub(middle, values.low));
}

static void fit_constant(piece *out, pool *memory, interval values) {
    const bound middle = middle_of(values);
    const bound error = radius_about(values, middle);
    arb_ptr value = pool_arb(memory, 1);
    arb_set_arf(value, AS_ARF(middle));
    out->fits[out->fit_count++] = fit_of_powers(memory, value, 1, error, bound_si(0));
}

static bool is_flat(const fixed_scan *seen, fixed_inputs inputs) {
    return (inputs.low >= seen->flats[0].low && inputs.high <= seen->flats[0].high) ||
           (inputs.low >= seen->flats[1].low && inputs.high <= seen->flats[1].high);
}

/* Values that are flat or all saturate need only one constant. So may those of a tail that is too
 * long for one series. */
static void open_anew(piece *out, pool *memory, const job *work, const fixed_scan *seen,
                      interval inputs) {
    *out = (piece){.inputs = inputs};
    const domain_end *end = limit_in(work, seen->domain, inputs);
    const fixed_inputs ranks = {bound_rank(work->type, inputs.low),
                                bound_rank(work->type, inputs.high)};
    arb_ptr limit = pool_arb(memory, 1);
    interval values = {0};
    const bool is_scanned = fixed_scan_values(&values, seen, ranks);
    if (is_scanned && (fixed_is_saturated(work, values) || is_flat(seen, ranks))) {
        out->width = bound_si(1); /* a constant depends on no s, so any will do */
        fit_constant(out, memory, values);
    } else if (end == NULL) {
        const bool has_no_fit = piece_open(out, memory, work, inputs, NULL) && out->fit_count == 0;
        if (has_no_fit && out->overflow != 0 && work->wanted->saturates) {
            const interval limits = interval_of_format(work->wanted->output);
            fit_constant(out, memory, interval_point(out->overflow < 0 ? limits.low : limits.high));
        } else if (has_no_fit && is_scanned) {
            fit_constant(out, memory, values);
        }
    } else if (interval_is_point(inputs) &&
               fixed_end_value(limit, work, end, inputs.low) == STATUS_OK) {
        out->fits[out->fit_count++] = fit_of_powers(memory, limit, 1, bound_si(0), bound_si(0));
    }
    if (out->fit_count == 0 || !choose_degrees(out->fits, work, interval_is_point(inputs))) {
        *out = (piece){.inputs = inputs};
    }
}

void fixed_piece_open(piece *out, pool *memory, const job *work, const fixed_scan *seen,
                      interval inputs) {
    piece_cache *cache = seen->opened;
    for (slong i = 0; cache->work == work && i < cache->count; i++) {
        const interval known = cache->pieces[i].inputs;
        if (bound_equal(known.low, inputs.low) && bound_equal(known.high, inputs.high)) {
            *out = cache->pieces[i];
            return;
        }
    }
    const bool is_kept = cache->work == work && cache->count < CACHED_PIECES;
    open_anew(out, is_kept ? work->memory : memory, work, seen, inputs);
    if (is_kept && work->log->status == STATUS_OK) {
        *POOL_APPEND(work->memory, cache->pieces, cache->count) = *out;
    }
}

/* With s = (x - middle) / width, and x - low = (t*2^31 - first_t) * step / slope. A row of one
 * input has a constant, which depends on neither. */
static fixed_piece in_row(pool *memory, const job *work, fixed_row row, const arb_t middle,
                          bound width) {
    const fixed_piece out = {.row = row, .at = pool_arb(memory, 1), .unit = pool_arf(memory, 1)};
    if (row.slope == 0) {
        arf_one(out.unit);
        return out;
    }
    const slong spacing = format_step_exponent(work->type);
    arf_mul_si(out.unit, AS_ARF(width), row.slope, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(out.unit, out.unit, 1 - FIXED_BITS - spacing);
    arb_set_si(out.at, -row.first_t);
    arb_div_si(out.at, out.at, row.slope, FIT_BITS);
    arb_add_si(out.at, out.at, row.inputs.low, FIT_BITS);
    arb_mul_2exp_si(out.at, out.at, spacing);
    arb_sub(out.at, out.at, middle, FIT_BITS);
    arb_div_arf(out.at, out.at, AS_ARF(width), FIT_BITS);
    return out;
}

fixed_piece fixed_piece_in(pool *memory, const job *work, const piece *part, fixed_row row) {
    arb_ptr middle = pool_arb(memory, 1);
    arb_set_arf(middle, AS_ARF(part->middle));
    fixed_piece out = in_row(memory, work, row, middle, part->width);
    out.polynomial = part->fits[0];
    out.budget = budget_of(work, part->fits);
    return out;
}

/* False when `error`, which `count` powers of s leave, takes more than its part of the budget. */
static bool take_terms(fixed_piece *out, pool *memory, arb_srcptr powers, slong count,
                       bound error) {
    error = bound_shorten(error, ERROR_BITS, ARF_RND_UP);
    if (!bound_less(error, bound_scale(out->budget, -2))) {
        return false;
    }
    out->polynomial = fit_of_powers(memory, powers, count, error, bound_si(0));
    return true;
}

/* With s = (x - point) / radius, the fewest terms that leave most of the budget for rounding. Near
 * a zero of high order, that may be none. */
static bool take_series(fixed_piece *out, pool *memory, const job *work, const series_sum *sum) {
    arb_ptr powers = pool_arb(memory, FIXED_MOST_TERMS);
    if (sum->part_count == 0) {
        return take_terms(out, memory, powers, 1, bound_si(0));
    }
    const sum_part *part = sum->parts;
    slong start = 0;
    if (!number_get_si(&start, part->source->exponent)) {
        return false;
    }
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
    return is_taken;
}

attempt fixed_piece_of_series(fixed_piece *out, pool *memory, const job *work, fixed_row row) {
    arb_srcptr centre = settle_number(memory, work->wanted->K, job_point(work));
    const bound radius = series_radius(work, centre, fixed_interval(work->type, row.inputs));
    series_sum sum;
    if (sum_expand(&sum, memory, work, (site){SITE_POINT, NULL}, radius) != EXPAND_DONE) {
        return ATTEMPT_FAILED;
    }
    *out = in_row(memory, work, row, sum.centre, sum.radius);
    out->budget = fixed_budget(work, bound_si(0));
    return take_series(out, memory, work, &sum) ? ATTEMPT_DONE : ATTEMPT_MISSED;
}

void fixed_piece_coefficients(arb_ptr out, const job *work, const fixed_piece *self, slong degree) {
    fit_powers(out, &self->polynomial, degree, self->at, self->unit, grid_of(work));
    if (!work->wanted->saturates || (degree > 0 && self->polynomial.count > 1)) {
        return;
    }
    const interval value = interval_of_ball(out);
    const interval clamped = interval_clamp(value, interval_of_format(work->wanted->output));
    if (!bound_equal(clamped.low, value.low) || !bound_equal(clamped.high, value.high)) {
        const bound middle = middle_of(clamped);
        arb_set_arf(out, AS_ARF(middle));
        ball_widen(out, radius_about(clamped, middle));
    }
}
