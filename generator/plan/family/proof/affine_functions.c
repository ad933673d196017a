/* Functions of an affine form, by the mean value theorem:  f(a) = f(m) + f'(between)*(a - m). */
#include "plan/family/proof/affine.h"

#include <float.h>

#include "base/flint.h"

enum { WORKING_BITS = 128, TRUSTED_BITS = 64, LARGEST_LOG = 700 };

#define LEAST_LOG_GAMMA (-0.125)

typedef void ball_function(arb_t, const arb_t, slong);

/* f at one point. It is made from the double nearest to Arb's midpoint, and not from the radius,
 * which differs among versions of FLINT. */
static extent value_at(ball_function *f, double x) {
    arb_t y;
    arb_init(y);
    arb_set_d(y, x);
    f(y, y, WORKING_BITS);
    const double nearest = arf_get_d(arb_midref(y), ARF_RND_NEAR);
    const bool is_known = arb_rel_accuracy_bits(y) >= TRUSTED_BITS && fabs(nearest) <= DBL_MAX;
    arb_clear(y);
    const double slack = fabs(nearest) * 0x1p-50 + AFFINE_TINY;
    return is_known ? (extent){nearest - slack, nearest + slack} : (extent){-INFINITY, INFINITY};
}

/* The range, stretched to hold the midpoint too. */
static extent between(const affine *a) {
    return (extent){size_min(a->range.low, a->mid), size_max(a->range.high, a->mid)};
}

static extent rising(ball_function *f, extent x) {
    return (extent){value_at(f, x.low).low, value_at(f, x.high).high};
}

static affine offset_of(const affine *a) {
    const affine centre = affine_point(-a->mid);
    return affine_add(a, &centre);
}

static affine mean_value(const affine *a, extent at_mid, extent slope, extent range) {
    const affine offset = offset_of(a), factor = affine_within(slope);
    const affine change = affine_mul(&factor, &offset), first = affine_within(at_mid);
    affine out = affine_add(&first, &change);
    affine_restrict(&out, range);
    return out;
}

static extent exp_at(double x) {
    if (fabs(x) > LARGEST_LOG) {
        return x < 0 ? (extent){0, AFFINE_TINY} : (extent){1 / AFFINE_TINY, INFINITY};
    }
    const extent y = value_at(arb_exp, x);
    return (extent){size_max(y.low, 0), y.high};
}

affine affine_exp(const affine *a) {
    const extent x = between(a), range = {exp_at(x.low).low, exp_at(x.high).high};
    return mean_value(a, exp_at(a->mid), range, range);
}

affine affine_log(const affine *a) {
    const extent x = between(a);
    if (!(x.low > 0)) {
        return affine_unknown();
    }
    const affine all = affine_within(x);
    return mean_value(a, value_at(arb_log, a->mid), affine_inverse(&all).range, rising(arb_log, x));
}

/* The sine or the cosine all over `a`: neither changes faster than its argument. */
static affine wave_over(ball_function *f, const affine *a) {
    const affine offset = offset_of(a);
    affine out = affine_within(value_at(f, a->mid));
    affine_widen(&out, affine_most(&offset));
    affine_restrict(&out, (extent){-1, 1});
    return out;
}

affine affine_sin(const affine *a) {
    return mean_value(a, value_at(arb_sin, a->mid), wave_over(arb_cos, a).range, (extent){-1, 1});
}

affine affine_cos(const affine *a) {
    const affine sine = wave_over(arb_sin, a);
    return mean_value(a, value_at(arb_cos, a->mid), affine_neg(&sine).range, (extent){-1, 1});
}

affine affine_atan(const affine *a) {
    const affine all = affine_within(between(a)), one = affine_point(1);
    const affine square = affine_mul(&all, &all), below = affine_add(&one, &square);
    return mean_value(a, value_at(arb_atan, a->mid), affine_inverse(&below).range,
                      rising(arb_atan, all.range));
}

/* It is convex. Its zeros at 1 and 2 have no relative accuracy, so 1 is added on the way. */
static void log_gamma_plus_one(arb_t out, const arb_t x, slong precision) {
    arb_lgamma(out, x, precision);
    arb_add_ui(out, out, 1, precision);
}

affine affine_log_gamma(double *steepest, const affine *a) {
    const extent x = between(a);
    *steepest = INFINITY;
    if (!(x.low > 0 && x.high <= DBL_MAX)) {
        return affine_unknown();
    }
    const extent slope = rising(arb_digamma, x);
    const extent left = value_at(log_gamma_plus_one, x.low);
    const extent right = value_at(log_gamma_plus_one, x.high);
    const bool turns = slope.low < 0 && slope.high > 0;
    const extent range = {turns ? 1 + LEAST_LOG_GAMMA : size_min(left.low, right.low),
                          size_max(left.high, right.high)};
    const affine raised = mean_value(a, value_at(log_gamma_plus_one, a->mid), slope, range);
    const affine less_one = affine_point(-1);
    *steepest = size_max(-slope.low, slope.high);
    return affine_add(&raised, &less_one);
}
