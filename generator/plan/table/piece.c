/* Economises a piece's Taylor series: "Pieces" in docs/proof/approximation.md. */
#include "plan/table/piece.h"

#include "frobenius/solution.h"
#include "plan/chebyshev.h"
#include "plan/settle.h"
#include "plan/taylor.h"

enum {
    SPARE_BITS = 40,      /* beyond twice the precision, which the float nearest a zero needs */
    NEGLIGIBLE_BITS = 10, /* of the series' own error, below the tolerance */
    ENOUGH_BITS = 5,      /* of the approximation's error, below the tolerance */
    MOST_BITS = 4096,
    HOPELESS_TERMS = 6 * MOST_DEGREE,
    WIDTH_BITS = 10,
    FIXED_SERIES_BITS = 48,
    FIXED_SPARE_BITS = 16, /* terms this far below a step of the output are dropped */
    SAMPLES = 6            /* even, so that none is the middle */
};

/* A short float near the middle, and a width that reaches both ends from it. The piece of a known
 * zero gets an eighth more, for Cauchy's estimate. A fixed-point row holds no centre, so there the
 * middle need not be an input; and one input is a piece so narrow that a constant serves it. */
static void choose_middle(piece *out, const job *work, bool has_zero) {
    const interval inputs = out->inputs;
    const bound half = bound_scale(up_sub(inputs.high, inputs.low), -1);
    const bool is_fixed = work->type->type == TYPE_FIXED;
    const slong point =
        bound_ulp_exponent(work->type, inputs.low) - (is_fixed ? FIXED_SERIES_BITS : 0);
    const slong grid = (bound_is_zero(half) ? point : bound_exponent(half)) - WIDTH_BITS;
    arb_t middle;
    arb_init(middle);
    arb_set_arf(middle, AS_ARF(inputs.low));
    arb_add_arf(middle, middle, AS_ARF(half), FIT_BITS);
    settle(middle, middle, grid);
    out->middle = is_fixed ? bound_of(arb_midref(middle), ARF_RND_NEAR)
                           : bound_nearest(work->type, arb_midref(middle));
    arb_clear(middle);
    out->width = bound_max(up_sub(inputs.high, out->middle), up_sub(out->middle, inputs.low));
    out->width = bound_max(out->width, bound_2exp(grid));
    out->width = has_zero ? up_add(out->width, bound_scale(out->width, -3)) : out->width;
    out->width = bound_shorten(out->width, WIDTH_BITS, ARF_RND_UP);
}

static bound term_size(const taylor *series, slong n) {
    bound size = bound_si(0);
    for (slong k = 0; k < taylor_components(series) && n < series->count; k++) {
        size = bound_max(size, ball_most(taylor_component(series, k) + n));
    }
    return size;
}

/* The sign of a component if all its values are too large for the type, and else 0. */
static int overflow_of(const taylor *series, arb_srcptr c, const format *type) {
    bound others = series->error;
    for (slong n = 1; n < series->count; n++) {
        others = up_add(others, ball_most(c + n));
    }
    const bound first = interval_least(interval_of_ball(c));
    return bound_exponent(down_sub(first, others)) > type->max_exponent ? arf_sgn(arb_midref(c))
                                                                        : 0;
}

static bool all_overflow(piece *out, const taylor *series, const format *type) {
    const int real = overflow_of(series, series->coefficients, type);
    const int other =
        series->imaginary != NULL ? overflow_of(series, series->imaginary, type) : real;
    if (real != 0 && other != 0) {
        out->overflow = real;
        out->imaginary_overflow = other;
    }
    return out->overflow != 0;
}

/* Economising shrinks the term in s^n by no more than 2^(1 - n). Nor does it help a series whose
 * terms are still large after several times the greatest degree: they may cancel, but not smoothly.
 */
static bool needs_too_many_terms(const taylor *series, const job *work) {
    const bound allowed =
        allowance_near(&work->allowed, work->wanted->output, bound_2exp(series->size + 4));
    for (slong n = MOST_DEGREE + 1; n < series->count; n++) {
        const slong shrinking = n < HOPELESS_TERMS ? 1 - n : 0;
        if (bound_less(allowed, bound_scale(term_size(series, n), shrinking))) {
            return true;
        }
    }
    return false;
}

/* Divides by s - at, leaving the remainder in c[0] and the quotient after it. */
static void divide(arb_ptr c, slong count, const arb_t at, slong prec) {
    for (slong n = count - 2; n >= 0; n--) {
        arb_addmul(c + n, c + n + 1, at, prec);
    }
}

/* The power of d that leads over most of the piece. */
static slong leading_power(pool *scratch, const taylor *series, const arb_t at) {
    const slong count = FLINT_MAX(series->count, MOST_KEPT + 1);
    slong leader = 0;
    bound largest = bound_si(0);
    for (slong component = 0; component < taylor_components(series); component++) {
        arb_ptr c = pool_arb(scratch, count);
        _arb_vec_set(c, taylor_component(series, component), series->count);
        for (slong k = 0; k <= MOST_KEPT; k++) {
            divide(c + k, count - k, at, series->bits);
            const bound size =
                bound_abs(bound_scale(bound_of(arb_midref(c + k), ARF_RND_DOWN), -k));
            if (bound_less(largest, size)) {
                largest = size;
                leader = k;
            }
        }
    }
    return leader;
}

static void choose_degrees(fit *out, const piece *whole, const job *work, const taylor *series) {
    bound xs[SAMPLES];
    spread_inputs(xs, SAMPLES, work, whole->inputs);
    bound budget = bound_infinity();
    for (slong i = 0; i < SAMPLES; i++) {
        const interval offset =
            interval_add(interval_point(xs[i]), interval_neg(interval_point(out->centre)));
        bound allowed = allowance_near(&work->allowed, work->type, taylor_size_at(series, xs[i]));
        for (slong k = 0; k < out->kept; k++) {
            allowed = up_div(allowed, up_div(interval_most(offset), whole->width));
        }
        budget = bound_min(budget, allowed);
    }
    slong terms = 1;
    for (; terms < out->count && bound_less(budget, out->rests[terms]); terms++) {
    }
    out->least_degree = out->kept + terms - 1;
    /* Close to half an ulp, the last rounding takes nearly all of the tolerance. */
    const bound room = bound_scale(allowance_room(&work->allowed), -1);
    budget = down_mul(budget, bound_min(bound_2exp(-ENOUGH_BITS), room));
    for (; terms < out->count && bound_less(budget, out->rests[terms]); terms++) {
    }
    out->enough_degree = out->kept + terms - 1;
}

/* The terms of the quotient that no kernel could notice go into its last rest. */
static void economise(fit *out, pool *memory, pool *scratch, arb_srcptr quotient, slong count,
                      slong most_terms, bound negligible) {
    bound dropped = bound_si(0);
    while (count > 1 && bound_less(up_add(dropped, ball_most(quotient + count - 1)), negligible)) {
        dropped = up_add(dropped, ball_most(quotient + --count));
    }
    arb_srcptr chebyshev = chebyshev_from_powers(scratch, quotient, count);
    out->count = FLINT_MIN(count, most_terms);
    out->chebyshev = pool_arb(memory, out->count);
    _arb_vec_set(out->chebyshev, chebyshev, out->count);
    out->rests = POOL_NEW(memory, bound, out->count + 1);
    for (slong j = count; j >= 0; j--) {
        dropped = j < count ? up_add(dropped, ball_most(chebyshev + j)) : dropped;
        out->rests[FLINT_MIN(j, out->count)] = dropped;
    }
}

fit fit_of_powers(pool *memory, arb_srcptr powers, slong count, bound error, bound negligible) {
    pool scratch;
    pool_init(&scratch);
    fit out = {.error = {error, bound_si(0)}};
    economise(&out, memory, &scratch, powers, count, count, negligible);
    pool_clear(&scratch);
    return out;
}

static void fit_component(fit *out, pool *memory, const job *work, const taylor *series,
                          slong component, bound centre, bool is_zero) {
    pool scratch;
    pool_init(&scratch);
    *out = (fit){.centre = centre, .error = {series->error, bound_si(0)}};
    arb_ptr at = pool_arb(&scratch, 1);
    taylor_position(at, series, centre);
    out->kept = FLINT_MAX(leading_power(&scratch, series, at), is_zero);

    const slong count = FLINT_MAX(series->count, out->kept + 1);
    arb_ptr c = pool_arb(&scratch, count);
    _arb_vec_set(c, taylor_component(series, component), series->count);
    for (slong k = 0; k < out->kept; k++) {
        divide(c + k, count - k, at, series->bits + SETTLE_GUARD);
    }
    out->leading = pool_arb(memory, out->kept);
    _arb_vec_set(out->leading, c, out->kept);
    if (is_zero) {
        /* The inputs keep 1/9 away from the rim, so there the error's slope is at most 9 times its
         * bound. */
        arb_zero(out->leading);
        out->error[0] = bound_si(0);
        out->error[1] = bound_scale(series->error, 4);
    }
    const slong ulp =
        FLINT_MAX(series->size - work->type->precision, format_step_exponent(work->type));
    economise(out, memory, &scratch, c + out->kept, count - out->kept, MOST_DEGREE + 1,
              bound_2exp(ulp - SPARE_BITS));
    pool_clear(&scratch);
}

static void add_fit(piece *whole, pool *memory, const job *work, const taylor *series, bound centre,
                    bool is_zero) {
    fit *real = &whole->fits[whole->fit_count];
    for (slong k = 0; k < taylor_components(series); k++) {
        fit *out = k == 0 ? real : &whole->imaginary_fits[whole->fit_count];
        fit_component(out, memory, work, series, k, centre, is_zero);
        choose_degrees(out, whole, work, series);
        real->least_degree = FLINT_MAX(real->least_degree, out->least_degree);
        real->enough_degree = FLINT_MAX(real->enough_degree, out->enough_degree);
    }
    whole->fit_count++;
}

/* A result above a power of two may be rounded by twice as much as one below. Where that is too
 * much for the tolerance, as 1e-16 is at 1, and the values come close to the power, the proof can
 * only tell that they stay below it if the centre is at their peak. */
static void add_fit_at_peak(piece *out, pool *memory, const job *work, const taylor *series) {
    bound most = bound_si(0);
    for (slong n = 0; n < series->count; n++) {
        most = up_add(most, term_size(series, n));
    }
    const bound power = bound_2exp(bound_exponent(most) - 1);
    const bound half_ulp = bound_scale(power, -work->type->precision);
    if (bound_less(bound_scale(half_ulp, 1), allowance_near(&work->allowed, work->type, power))) {
        return;
    }
    const bound peak = taylor_extremum(series, work, out->inputs, EXTREMUM_GREATEST);
    if (!bound_less(up_add(power, half_ulp), taylor_size_at(series, peak))) {
        add_fit(out, memory, work, series, peak, false);
    }
}

/* Where the values are alike, the middle gives the smallest powers of x - centre. Elsewhere the
 * centre is where the function is least, so that the terms do not cancel. */
static void add_fits(piece *out, pool *memory, const job *work, const taylor *series, bound least,
                     bool is_zero) {
    const bound middle = bound_min(bound_max(out->middle, out->inputs.low), out->inputs.high);
    const bool is_level =
        !bound_less(bound_scale(taylor_size_at(series, least), 1), taylor_size_at(series, middle));
    const bool are_distinct = !bound_equal(middle, least);
    if (is_level && bound_is_zero(work->allowed.ulp)) {
        add_fit_at_peak(out, memory, work, series);
    }
    if (is_level && are_distinct) {
        add_fit(out, memory, work, series, middle, false);
    }
    add_fit(out, memory, work, series, least, is_zero);
    if (!is_level && are_distinct && !bound_is_zero(work->allowed.abs)) {
        add_fit(out, memory, work, series, middle, false);
    }
}

static void ensure_fit(piece *out, pool *memory, const job *work, const taylor *series,
                       bound centre) {
    for (slong i = 0; i < out->fit_count; i++) {
        if (bound_equal(out->fits[i].centre, centre)) {
            return;
        }
    }
    add_fit(out, memory, work, series, centre, false);
}

/* Returns the bits that the series should have had, or 0 when it will do. */
static slong try_series(piece *out, pool *memory, const job *work, const taylor *series,
                        const bound *zero, const bound *centre) {
    out->size = series->size;
    if (all_overflow(out, series, work->wanted->output) || needs_too_many_terms(series, work)) {
        return 0;
    }
    if (work->type->type == TYPE_FIXED) {
        /* Its rounding errors do not shrink near a zero, so no centre is better than the middle. */
        const slong negligible = format_step_exponent(work->wanted->output) - FIXED_SPARE_BITS;
        out->fits[out->fit_count++] = fit_of_powers(memory, series->coefficients, series->count,
                                                    series->error, bound_2exp(negligible));
        return 0;
    }
    const bound least =
        zero != NULL ? *zero : taylor_extremum(series, work, out->inputs, EXTREMUM_LEAST);
    const bound size = taylor_size_at(series, least);
    const bound allowed = allowance_near(&work->allowed, work->type, size);
    if (zero == NULL && bound_less(bound_scale(allowed, -NEGLIGIBLE_BITS), series->error)) {
        /* A zero that is a float has to be shown below the least subnormal. */
        const slong to_the_step = series->size - format_step_exponent(work->type) + SPARE_BITS;
        const bool seems_zero = !bound_less(series->error, size);
        const slong bits = seems_zero ? to_the_step : FLINT_MIN(2 * series->bits, to_the_step);
        if (bits > series->bits && bits <= MOST_BITS) {
            return bits;
        }
    }
    add_fits(out, memory, work, series, least, zero != NULL);
    if (centre != NULL) {
        ensure_fit(out, memory, work, series, *centre);
    }
    return 0;
}

/* Finds an input at which the spec's conditions make the function exactly 0. Balls would take over
 * a thousand bits to show that it is below the least subnormal there. */
static bool find_known_zero(bound *zero, const job *work, interval inputs) {
    const local_solution *y = work->wanted->solution;
    if (y == NULL || y->known.count == 0 || work->type->type == TYPE_FIXED ||
        job_components(work) > 1) {
        return false;
    }
    bool is_found = false;
    arb_t ball;
    arb_init(ball);
    for (slong i = 0; i <= y->known.count && !is_found; i++) {
        const number *x = i < y->known.count ? y->known.places[i].point : y->basis.op.point;
        if (x == NULL || !number_get_fmpq(NULL, x)) {
            continue;
        }
        number_enclose_real(ball, work->wanted->K, x, FIT_BITS);
        *zero = bound_nearest(work->type, arb_midref(ball));
        is_found = arb_is_exact(ball) && arf_equal(arb_midref(ball), AS_ARF(*zero)) &&
                   interval_holds(inputs, *zero) &&
                   enclosure_value_within(ball, work->y, x, work->derivative, 1, 0) == STATUS_OK &&
                   arb_is_zero(ball);
    }
    arb_clear(ball);
    return is_found;
}

bool piece_open(piece *out, pool *memory, const job *work, interval inputs, const bound *zero) {
    return piece_open_about(out, memory, work, inputs, zero, NULL);
}

bool piece_open_about(piece *out, pool *memory, const job *work, interval inputs, const bound *zero,
                      const bound *centre) {
    bound known = bound_si(0);
    if (zero == NULL || !interval_holds(inputs, *zero)) {
        zero = find_known_zero(&known, work, inputs) ? &known : NULL;
    }
    *out = (piece){.inputs = inputs};
    choose_middle(out, work, zero != NULL);
    bound reach = bound_si(0);
    if (job_reach(&reach, work, (site){SITE_CENTRE, AS_ARF(out->middle)}) != STATUS_OK) {
        return false;
    }
    const slong first_bits =
        work->type->type == TYPE_FIXED ? FIXED_SERIES_BITS : 2 * work->type->precision + SPARE_BITS;
    /* Nearer than this to the radius of convergence, no degree that we allow would do. */
    slong bits = bound_less(reach, bound_scale(out->width, 1)) ? 0 : first_bits;
    while (bits > 0) {
        pool scratch;
        pool_init(&scratch);
        taylor series;
        const expand_outcome outcome =
            taylor_open(&series, &scratch, work, out->middle, out->width, bits);
        bits = outcome == EXPAND_DONE ? try_series(out, memory, work, &series, zero, centre) : 0;
        if (outcome == EXPAND_DIVERGES || outcome == EXPAND_TOO_LONG) {
            diag_forgive(work->log);
        }
        pool_clear(&scratch);
    }
    return work->log->status == STATUS_OK;
}

slong piece_least_degree(const piece *self) {
    slong least = self->overflow != 0 ? 0 : MOST_DEGREE + 1;
    for (slong i = 0; i < self->fit_count; i++) {
        least = FLINT_MIN(least, self->fits[i].least_degree);
    }
    return least;
}

void fit_powers(arb_ptr out, const fit *self, slong degree, const arb_t at, const arf_t unit,
                slong grid) {
    const slong terms = FLINT_MIN(degree - self->kept + 1, self->count);
    arb_t power;
    arb_init(power);
    _arb_vec_zero(out, degree + 1);
    _arb_vec_set(out, self->leading, self->kept);
    chebyshev_to_powers(out + self->kept, self->chebyshev, terms, at);
    arb_one(power);
    for (slong k = 0; k <= degree; k++) {
        bound error = k == self->kept ? self->rests[terms] : bound_si(0);
        error = k < 2 ? up_add(error, self->error[k]) : error;
        const slong prec = FLINT_MAX(arb_bits(out + k), FIT_BITS);
        arb_div(out + k, out + k, power, prec);
        if (!arb_is_zero(out + k)) {
            settle(out + k, out + k,
                   FLINT_MAX(bound_exponent(ball_most(out + k)) - FIT_BITS / 2, grid));
        }
        ball_widen(out + k, up_div(error, interval_least(interval_of_ball(power))));
        arb_mul_arf(power, power, unit, FIT_BITS);
    }
    arb_clear(power);
}

void fit_coefficients(arb_ptr out, const piece *whole, const fit *self, slong degree) {
    const taylor frame = {.middle = whole->middle, .width = whole->width, .bits = FIT_BITS};
    arb_t at;
    arb_init(at);
    taylor_position(at, &frame, self->centre);
    fit_powers(out, self, degree, at, AS_ARF(whole->width), WORD_MIN);
    arb_clear(at);
}
