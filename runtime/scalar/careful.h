/* What the careful evaluation of a family does with its balls: it splits them between steps, and
 * holds the last one against the tolerance. docs/proof/careful.md proves both. */
#ifndef FROBGEN_RUNTIME_SCALAR_CAREFUL_H
#define FROBGEN_RUNTIME_SCALAR_CAREFUL_H

#include "scaled.h"

/* The midpoint, as a ball with no radius. */
static inline rt_ball rt_ball_mid(rt_ball a) {
    return rt_ball_exact(rt_settled(a).hi);
}

/* The radius, likewise. */
static inline rt_ball rt_ball_radius(rt_ball a) {
    return rt_ball_exact(a.radius);
}

static inline rt_scaled rt_scaled_mid(rt_scaled a) {
    return rt_scaled_of(rt_wide_exact(a.ball.mid), a.exponent);
}

static inline rt_scaled rt_scaled_radius(rt_scaled a) {
    return rt_scaled_of(rt_wide_single(a.ball.radius), a.exponent);
}

/* The midpoint if the radius is within absolute + relative*|midpoint|, and else NaN. */
static inline REAL rt_ball_result(rt_ball y, REAL absolute, REAL relative) {
    const REAL mid = rt_settled(y).hi;
    const REAL allowed = absolute + relative * rt_abs(mid);
    return allowed < rt_infinity() && (y.radius < allowed || y.radius == 0) ? mid : rt_nan();
}

/* Whether |a| < b, for every number in each ball. */
static inline int rt_scaled_is_within(rt_scaled a, rt_scaled b) {
    return rt_scaled_is_positive(rt_scaled_sub(b, rt_scaled_abs(a)));
}

/* y rounded to the type, if that is within absolute + relative*|y| of it, or `ulps` units in its
 * last place, or the least subnormal value. Infinity if y rounds to that, and else NaN. */
static inline REAL rt_scaled_result(rt_scaled y, REAL absolute, REAL relative, REAL ulps) {
    const rt_scaled size = rt_scaled_abs(y);
    const rt_pair below_one = rt_pair_of(1, -UNIT_ROUNDOFF / 2);
    const rt_scaled overflows = rt_scaled_of(rt_wide_exact(below_one), (BIAS + 1) / 32);
    if (rt_scaled_is_infinite(y) || rt_scaled_is_within(overflows, size)) {
        return rt_flip(rt_infinity(), y.ball.mid.hi);
    }
    const REAL value = rt_settle(rt_scaled_over(y, 0).mid.hi);
    const REAL power = rt_from_bits(rt_to_bits(value) & EXPONENT_MASK);
    const rt_scaled binade = rt_scaled_single(power);
    const REAL share = ulps * UNIT_ROUNDOFF * (REAL)(rt_scaled_is_within(binade, size) ? 2 : 1);
    const rt_scaled allowances[3] = {
        rt_scaled_muladd(size, rt_scaled_single(relative), rt_scaled_single(absolute)),
        rt_scaled_mul(binade, rt_scaled_single(share)), rt_scaled_single(UNDERFLOWS / 32)};
    const rt_scaled error = rt_scaled_sub(y, rt_scaled_single(value));
    for (int i = 0; i < 3; i++) {
        if (rt_scaled_is_within(error, allowances[i])) {
            return value;
        }
    }
    return rt_nan();
}

#endif
