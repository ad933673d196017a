/* Gamma and atan on balls, and every function on wide balls. docs/proof/functions.md proves each
 * radius. */
#ifndef FROBGEN_RUNTIME_SCALAR_FUNCTIONS_H
#define FROBGEN_RUNTIME_SCALAR_FUNCTIONS_H

#include "../gamma.h"
#include "../pair_exp.h"
#include "../sin_pi.h"
#include "wide.h"

/* From 1/4 to past where gamma overflows, its log has a slope between -5 and 6. */
static inline rt_ball rt_ball_gamma(rt_ball a) {
    const REAL mid = rt_gamma(a.mid);
    const int is_tame = 8 * a.mid >= 3 && 32 * a.radius <= 1;
    const REAL share = 8 * a.radius + (a.mid + 7) * UNIT_ROUNDOFF;
    return rt_ball_of(mid, is_tame ? mid * share : rt_infinity());
}

static inline rt_ball rt_ball_atan(rt_ball a) {
    const REAL mid = rt_atan(a.mid);
    const REAL loss = 7 * UNIT_ROUNDOFF * rt_abs(mid) + UNDERFLOWS;
    return rt_ball_of(mid, rt_abs(a.mid) < rt_infinity() ? a.radius + loss : rt_infinity());
}

static inline rt_wide rt_wide_single(REAL a) {
    return rt_wide_exact(rt_pair_exact(a));
}

/* a, plus something no larger than `by`; or a ball that says nothing. */
static inline rt_wide rt_wide_loosened(rt_wide a, REAL by, int is_tame) {
    return rt_wide_of(a.mid, is_tame ? a.radius + by : rt_infinity());
}

/* pi/4. */
static inline rt_wide rt_wide_eighth_turn(void) {
    return rt_wide_near(rt_pair_of(EIGHTH_TURN, EIGHTH_TURN_REST));
}

static inline rt_wide rt_wide_log(rt_wide t) {
    const rt_pair mid = rt_pair_log(t.mid);
    const REAL spread = t.radius / t.mid.hi + UNDERFLOWS;
    const int is_tame = t.mid.hi > 0 && t.mid.hi < rt_infinity() && 4 * spread <= 1;
    const REAL radius = spread / (1 - spread) + rt_pair_loss(1 + rt_abs(mid.hi));
    return rt_wide_of(mid, is_tame ? radius : rt_infinity());
}

/* a*exp(b). Four equal factors are each far from the type's ends, and take a straight to the
 * result. */
static inline rt_wide rt_wide_times_exp(rt_wide a, rt_wide b) {
    if (b.mid.hi + b.radius < -EXPONENT_LIMIT && 2 * b.radius < -b.mid.hi) {
        const int is_finite = rt_abs(a.mid.hi) + a.radius < rt_infinity();
        return rt_wide_loosened(rt_wide_single(0), UNDERFLOWS, is_finite);
    }
    const rt_wide part = rt_wide_mul(b, rt_wide_single(QUARTER));
    const rt_pair mid = rt_pair_exp(part.mid);
    const int is_tame = rt_abs(b.mid.hi) <= EXPONENT_LIMIT + 4 && 2 * part.radius <= 1;
    const REAL moved = mid.hi * part.radius * (1 + part.radius);
    const REAL radius = moved + rt_pair_loss(mid.hi) + UNDERFLOWS;
    const rt_wide factor = rt_wide_of(mid, is_tame ? radius : rt_infinity());
    for (int i = 0; i < 4; i++) {
        a = rt_wide_mul(a, factor);
    }
    return a;
}

/* a * t^c * log(t)^k. */
static inline rt_wide rt_wide_term(rt_wide a, rt_wide t, rt_wide c, int k) {
    if (rt_ball_is_zero(rt_to_ball(t))) {
        const int is_level = rt_ball_is_zero(rt_to_ball(c)) && k == 0;
        return is_level ? a : rt_to_wide(rt_ball_limit(rt_to_ball(a), rt_to_ball(c), k));
    }
    const rt_wide logarithm = rt_wide_log(t);
    for (int i = 0; i < k; i++) {
        a = rt_wide_mul(a, logarithm);
    }
    return rt_wide_times_exp(a, rt_wide_mul(c, logarithm));
}

/* sin(a + pi*half_turns). */
static inline rt_wide rt_wide_wave(rt_wide a, REAL half_turns) {
    const rt_wide pi = rt_wide_mul(rt_wide_eighth_turn(), rt_wide_single(4));
    const rt_wide angle = rt_wide_muladd(a, rt_wide_inverse(pi), rt_wide_single(half_turns));
    const rt_wide sine = rt_wide_near(rt_pair_sin_pi(angle.mid));
    return rt_wide_loosened(sine, 4 * angle.radius, 32 * rt_abs(angle.mid.hi) <= SCALE_UP);
}

static inline rt_wide rt_wide_sin(rt_wide a) {
    return rt_wide_wave(a, 0);
}

static inline rt_wide rt_wide_cos(rt_wide a) {
    return rt_wide_wave(a, 2 * QUARTER);
}

/* By the same steps as on singles. */
static inline rt_wide rt_wide_gamma(rt_wide a) {
    const rt_wide one = rt_wide_single(1);
    const int is_tame = 8 * a.mid.hi >= 3 && a.mid.hi < 200 && 32 * a.radius <= 1;
    const int is_low = a.mid.hi < 1;
    rt_wide product = one;
    REAL taken = 0;
    for (int i = 0; is_tame && i < 200 && a.mid.hi - taken > 2; i++) {
        taken += 1;
        product = rt_wide_mul(product, rt_wide_sub(a, rt_wide_single(taken)));
    }
    const REAL centre = taken + (REAL)(is_low ? 2 : 6) * (SCALAR)QUARTER;
    const rt_wide f = rt_wide_sub(a, rt_wide_single(centre));
    rt_wide sum = rt_wide_single(0);
    for (int k = GAMMA_PAIR_TERMS - 1; k >= 0; k--) {
        const SCALAR *row = FROBGEN_READ(rt_gamma_row(k), 2);
        sum = rt_wide_muladd(sum, f, rt_wide_near(rt_pair_of(row[0], row[1])));
    }
    sum = rt_wide_loosened(sum, UNIT_ROUNDOFF * UNIT_ROUNDOFF, is_tame);
    return rt_wide_mul(product, rt_wide_inverse(is_low ? rt_wide_mul(a, sum) : sum));
}

/* That of the midpoint, by the same steps as on singles. The slope is at most 1. */
static inline rt_wide rt_wide_atan(rt_wide a) {
    const rt_wide one = rt_wide_single(1);
    const int is_negative = a.mid.hi < 0;
    const rt_wide size = rt_wide_exact(is_negative ? rt_pair_neg(a.mid) : a.mid);
    const int eighths = (2 * size.mid.hi > 1) + (size.mid.hi > 2);
    rt_wide z = size;
    if (eighths == 1) {
        z = rt_wide_mul(rt_wide_sub(size, one), rt_wide_inverse(rt_wide_add(size, one)));
    } else if (eighths == 2) {
        z = rt_wide_neg(rt_wide_inverse(size));
    }
    const rt_wide square = rt_wide_neg(rt_wide_mul(z, z));
    rt_wide sum = rt_wide_single(0);
    for (int k = DIGITS - 1; k >= 0; k--) {
        sum = rt_wide_muladd(sum, square, rt_wide_inverse(rt_wide_single((REAL)(2 * k + 1))));
    }
    sum = rt_wide_loosened(sum, UNIT_ROUNDOFF * UNIT_ROUNDOFF, 1);
    const rt_wide base = rt_wide_mul(rt_wide_single((REAL)eighths), rt_wide_eighth_turn());
    const rt_wide angle = rt_wide_loosened(rt_wide_muladd(z, sum, base), a.radius, 1);
    return is_negative ? rt_wide_neg(angle) : angle;
}

#endif
