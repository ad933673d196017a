/* The error is rounded down and the allowance up, in arithmetic whose exponents have no limit. */
#include "verify/tally.h"

#include <math.h>

enum { DIFFERENCE_BITS = 128 };

static bound allowed_error(const format *type, const leeway *allowed, bound size) {
    const bound ulp = bound_2exp(bound_ulp_exponent(type, size));
    const bound scaled = up_add(up_mul(bound_of_double(allowed->rel), size),
                                up_mul(bound_of_double(allowed->ulp), ulp));
    return bound_max(bound_of_double(allowed->least),
                     up_add(bound_of_double(allowed->abs), scaled));
}

static bound least_error(double result, arb_srcptr exact) {
    arb_t difference;
    arb_init(difference);
    arb_set_d(difference, result);
    arb_sub(difference, difference, exact, DIFFERENCE_BITS);
    const bound error = interval_least(interval_of_ball(difference));
    arb_clear(difference);
    return error;
}

double tally_share(const format *type, const leeway *allowed, double result, arb_srcptr exact) {
    if (!arf_is_finite(arb_midref(exact))) {
        const double limit = value_of(arb_midref(exact));
        return (isnan(limit) ? isnan(result) : result == limit) ? 0 : INFINITY;
    }
    if (isnan(result)) {
        return INFINITY;
    }
    const bound size = interval_most(interval_of_ball(exact));
    const bound most = allowed_error(type, allowed, bound_max(size, allowed->least_size));
    if (isinf(result)) { /* right when some number within the bound is too large for the type */
        const bool may_overflow =
            bound_less(bound_of_double(value_limits(type).high), up_add(size, most));
        return may_overflow && arf_sgn(arb_midref(exact)) == (result > 0 ? 1 : -1) ? 0 : INFINITY;
    }
    const bound error = least_error(result, exact);
    if (bound_is_zero(error)) {
        return 0;
    }
    const bound share = up_div(error, most);
    return arf_get_d(AS_ARF(share), ARF_RND_UP);
}

/* An infinite part stands for every number of its sign that is too large for the type. */
static bound least_part_error(const format *type, double result, arb_srcptr exact) {
    if (!isinf(result)) {
        return least_error(result, exact);
    }
    const double largest = copysign(value_limits(type).high, result);
    const bool is_beyond = arf_cmp_d(arb_midref(exact), largest) == (result > 0 ? 1 : -1);
    return is_beyond ? bound_si(0) : least_error(largest, exact);
}

double tally_complex_share(const format *type, const leeway *allowed, const double result[2],
                           const acb_t exact) {
    arb_srcptr parts[2] = {acb_realref(exact), acb_imagref(exact)};
    if (!acb_is_finite(exact) || isnan(result[0]) || isnan(result[1])) {
        return fmax(tally_share(type, allowed, result[0], parts[0]),
                    tally_share(type, allowed, result[1], parts[1]));
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr sizes = pool_arb(&scratch, 2);
    for (int i = 0; i < 2; i++) {
        const bound own = least_part_error(type, result[i], parts[i]);
        arb_set_arf(sizes + i, AS_ARF(own));
    }
    arb_hypot(sizes, sizes, sizes + 1, DIFFERENCE_BITS);
    acb_abs(sizes + 1, exact, DIFFERENCE_BITS);
    const bound error = interval_least(interval_of_ball(sizes));
    const bound modulus = interval_most(interval_of_ball(sizes + 1));
    pool_clear(&scratch);
    if (bound_is_zero(error)) {
        return 0;
    }
    const bound share =
        up_div(error, allowed_error(type, allowed, bound_max(modulus, allowed->least_size)));
    return arf_get_d(AS_ARF(share), ARF_RND_UP);
}

/* Ties go to the lower arguments, and NaN is the highest. */
static int compare_values(double a, double b) {
    return isnan(a) || isnan(b) ? !!isnan(a) - !!isnan(b) : (a > b) - (a < b);
}

static bool is_worse(const finding *a, const finding *b) {
    int order = compare_values(b->share, a->share);
    order = order != 0 ? order : compare_values(a->x, b->x);
    for (size_t i = 0; i < SPEC_PARAMETER_LIMIT && order == 0; i++) {
        order = compare_values(a->parameters[i], b->parameters[i]);
    }
    return order < 0;
}

static void keep_worst(tally *sum, const finding *seen) {
    if (!sum->has_worst || is_worse(seen, &sum->worst)) {
        sum->worst = *seen;
        sum->has_worst = true;
    }
}

static void keep_dot(error_dot *kept, error_dot seen) {
    if (seen.is_set && (!kept->is_set || seen.share > kept->share ||
                        (seen.share == kept->share && seen.x < kept->x))) {
        *kept = seen;
    }
}

void tally_observe(tally *sum, const finding *seen, size_t bin) {
    keep_worst(sum, seen);
    if (bin < TALLY_BINS) {
        keep_dot(&sum->bins[bin], (error_dot){seen->x, seen->share, true});
    }
}

void tally_merge(tally *sum, const tally *more) {
    sum->count += more->count;
    sum->violations += more->violations;
    sum->nans += more->nans;
    if (more->has_worst) {
        keep_worst(sum, &more->worst);
    }
    for (size_t i = 0; i < TALLY_BINS; i++) {
        keep_dot(&sum->bins[i], more->bins[i]);
    }
}
