/* Interval arithmetic with outward rounding. */
#include "program/interval.h"

/* An elementary function is computed to FUNCTION_BITS and rounded to KEPT_BITS, which hides how
 * FLINT computed it. */
enum { FUNCTION_BITS = 160, KEPT_BITS = 44 };

/* Past 2 to this power, exp is not computed. */
enum { LARGEST_EXP_BITS = 30 };

interval interval_point(bound a) {
    return (interval){a, a};
}

static interval everything(void) {
    return (interval){bound_neg(bound_infinity()), bound_infinity()};
}

interval interval_widen(interval a, bound radius) {
    return (interval){down_add(a.low, bound_neg(radius)), up_add(a.high, radius)};
}

interval interval_between(arf_srcptr const ends[2]) {
    return (interval){bound_of(ends[0], ARF_RND_FLOOR), bound_of(ends[1], ARF_RND_CEIL)};
}

interval interval_of_ball(const arb_t x) {
    if (!arb_is_finite(x)) {
        return everything();
    }
    const interval middle = {bound_of(arb_midref(x), ARF_RND_FLOOR),
                             bound_of(arb_midref(x), ARF_RND_CEIL)};
    return interval_widen(middle, bound_of_mag(arb_radref(x)));
}

bound interval_most(interval a) {
    return !bound_is_negative(a.low) ? a.high : bound_max(bound_neg(a.low), a.high);
}

bound interval_least(interval a) {
    if (!bound_is_negative(a.low)) {
        return a.low;
    }
    return bound_is_negative(a.high) ? bound_neg(a.high) : bound_si(0);
}

bool interval_holds(interval a, bound x) {
    return !bound_less(x, a.low) && !bound_less(a.high, x);
}

bool interval_is_point(interval a) {
    return bound_equal(a.low, a.high);
}

bool interval_is_finite(interval a) {
    return bound_is_finite(a.low) && bound_is_finite(a.high);
}

interval interval_of_format(const format *type) {
    const slong step = format_step_exponent(type);
    return (interval){bound_scale(bound_si(format_limit(type, 0)), step),
                      bound_scale(bound_si(format_limit(type, 1)), step)};
}

interval interval_clamp(interval a, interval limits) {
    return (interval){bound_min(bound_max(a.low, limits.low), limits.high),
                      bound_min(bound_max(a.high, limits.low), limits.high)};
}

interval interval_neg(interval a) {
    return (interval){bound_neg(a.high), bound_neg(a.low)};
}

interval interval_abs(interval a) {
    return (interval){interval_least(a), interval_most(a)};
}

interval interval_hull(interval a, interval b) {
    return (interval){bound_min(a.low, b.low), bound_max(a.high, b.high)};
}

interval interval_add(interval a, interval b) {
    return (interval){down_add(a.low, b.low), up_add(a.high, b.high)};
}

/* The product of any interval with one that is not negative. */
static interval stretched(interval a, interval by) {
    return (interval){down_mul(a.low, bound_is_negative(a.low) ? by.high : by.low),
                      up_mul(a.high, bound_is_negative(a.high) ? by.low : by.high)};
}

interval interval_mul(interval a, interval b) {
    if (!bound_is_negative(b.low)) {
        return stretched(a, b);
    }
    const interval below = {bound_max(bound_neg(b.high), bound_si(0)), bound_neg(b.low)};
    const interval left = interval_neg(stretched(a, below));
    if (bound_is_negative(b.high) || bound_is_zero(b.high)) {
        return left;
    }
    return interval_hull(left, stretched(a, (interval){bound_si(0), b.high}));
}

interval interval_inverse(interval a) {
    return (interval){down_div(bound_si(1), a.high), up_div(bound_si(1), a.low)};
}

static bound root_of(bound a, arf_rnd_t mode) {
    arf_t root;
    arf_init(root);
    arf_sqrt(root, AS_ARF(a), BOUND_BITS, mode);
    const bound result = bound_of(root, mode);
    arf_clear(root);
    return result;
}

interval interval_sqrt(interval a) {
    return (interval){root_of(a.low, ARF_RND_FLOOR), root_of(a.high, ARF_RND_CEIL)};
}

typedef void (*ball_function)(arb_t out, const arb_t x, slong prec);

static interval value_at(ball_function f, bound x) {
    arb_t y;
    arb_init(y);
    arb_set_arf(y, AS_ARF(x));
    f(y, y, FUNCTION_BITS);
    interval result = everything();
    if (arb_is_finite(y) && arb_rel_accuracy_bits(y) > KEPT_BITS + 2) {
        arf_set_round(arb_midref(y), arb_midref(y), KEPT_BITS, ARF_RND_NEAR);
        result = interval_point(bound_of(arb_midref(y), ARF_RND_NEAR));
        result = interval_widen(result, bound_scale(interval_most(result), 1 - KEPT_BITS));
    }
    arb_clear(y);
    return result;
}

static interval rising_image(ball_function f, interval a) {
    const interval low = value_at(f, a.low);
    return interval_is_point(a) ? low : (interval){low.low, value_at(f, a.high).high};
}

interval interval_exp(interval a) {
    if (bound_exponent(interval_most(a)) >= LARGEST_EXP_BITS) {
        return (interval){bound_si(0), bound_infinity()};
    }
    return rising_image(arb_exp, a);
}

interval interval_log(interval a) {
    return rising_image(arb_log, a);
}

/* Neither the value nor the slope of a wave is ever above 1. */
static interval wave_image(ball_function f, interval a) {
    const bound middle = bound_scale(up_add(a.low, a.high), -1);
    const bound reach = interval_most(interval_add(a, interval_point(bound_neg(middle))));
    const interval near = interval_widen(value_at(f, middle), reach);
    return (interval){bound_max(near.low, bound_si(-1)), bound_min(near.high, bound_si(1))};
}

interval interval_cos(interval a) {
    return wave_image(arb_cos, a);
}

interval interval_sin(interval a) {
    return wave_image(arb_sin, a);
}
