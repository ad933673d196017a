/* The two functions of a run-time parameter that come from libm. */
#ifndef FROBGEN_RUNTIME_SCALAR_LIBM_H
#define FROBGEN_RUNTIME_SCALAR_LIBM_H

#include <math.h>

#include "ball.h"

static inline REAL rt_gamma(REAL a) {
    return LIBM_GAMMA(a);
}

static inline REAL rt_atan(REAL a) {
    return LIBM_ATAN(a);
}

/* What libm is assumed to lose: 16 ulp of the exact result. */
static inline REAL rt_libm_loss(REAL result) {
    return rt_abs(result) * (33 * UNIT_ROUNDOFF) + UNDERFLOWS;
}

/* From 1/4 to past where gamma overflows, its log has a slope between -5 and 6. */
static inline rt_ball rt_ball_gamma(rt_ball a) {
    const REAL mid = rt_gamma(rt_settled(a).hi);
    const int is_tame = 8 * a.mid >= 3 && 32 * a.radius <= 1;
    return rt_ball_of(mid, is_tame ? mid * (8 * a.radius) + rt_libm_loss(mid) : rt_infinity());
}

static inline rt_ball rt_ball_atan(rt_ball a) {
    const REAL mid = rt_atan(rt_settled(a).hi);
    const int is_tame = rt_abs(a.mid) < rt_infinity();
    return rt_ball_of(mid, is_tame ? a.radius + rt_libm_loss(mid) : rt_infinity());
}

#endif
