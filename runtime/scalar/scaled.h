/* Wide balls with an exponent of their own, so that nothing overflows or underflows on the way to a
 * result. docs/proof/careful.md proves each radius. */
#ifndef FROBGEN_RUNTIME_SCALAR_SCALED_H
#define FROBGEN_RUNTIME_SCALAR_SCALED_H

#include "functions.h"

/* The ball times 2^(32*exponent). Its midpoint's size plus its radius is 0, or from 2^-32 to 2^32,
 * or not finite. An infinite midpoint with a radius of 0 stands for an infinite limit. */
typedef struct {
    rt_wide ball;
    int32_t exponent;
} rt_scaled;

/* 2^32. */
static inline REAL rt_radix(void) {
    return (REAL)65536 * 65536;
}

/* a times 2^32, or over it. */
static inline rt_wide rt_wide_shifted(rt_wide a, int is_up) {
    const REAL factor = is_up ? rt_radix() : 1 / rt_radix();
    const rt_pair mid = rt_pair_of(a.mid.hi * factor, a.mid.lo * factor);
    return rt_wide_of(mid, a.radius * factor + (REAL)!is_up * UNDERFLOWS);
}

/* The exponent has to be within 2^22 of 2^24 times a rank from 0 to 63. So no arithmetic on
 * ordinary numbers, which have rank 0, comes near a multiple of a vast number. */
static inline rt_scaled rt_scaled_of(rt_wide ball, int32_t exponent) {
    for (int i = 0; i < 40; i++) { /* which spans the type, and ends the loop under any flag */
        const REAL size = rt_abs(ball.mid.hi) + ball.radius;
        const int is_small = size > 0 && size < 1 / rt_radix();
        if (!is_small && !(size > rt_radix() && size < rt_infinity())) {
            break;
        }
        ball = rt_wide_shifted(ball, is_small);
        exponent += is_small ? -1 : 1;
    }
    const long raised = exponent + (1L << 22);
    const int is_tame = raised >= 0 && raised < 1L << 30 && raised % (1L << 24) < 1L << 23;
    const rt_scaled scaled = {rt_wide_loosened(ball, 0, is_tame), is_tame ? exponent : 0};
    return scaled;
}

static inline rt_scaled rt_scaled_exact(rt_pair a) {
    return rt_scaled_of(rt_wide_exact(a), 0);
}

static inline rt_scaled rt_scaled_single(REAL a) {
    return rt_scaled_exact(rt_pair_exact(a));
}

static inline int rt_scaled_is_zero(rt_scaled a) {
    return a.ball.mid.hi == 0 && a.ball.radius == 0;
}

static inline int rt_scaled_is_infinite(rt_scaled a) {
    return rt_abs(a.ball.mid.hi) == rt_infinity() && a.ball.radius == 0;
}

/* Whether every number in the ball is. */
static inline int rt_scaled_is_positive(rt_scaled a) {
    const REAL raised = rt_ball_of(0, a.ball.radius).radius;
    return a.ball.mid.hi > raised && a.ball.mid.hi < rt_infinity();
}

/* a over 2^(32*exponent). After 70 shifts, more would change nothing. */
static inline rt_wide rt_scaled_over(rt_scaled a, int32_t exponent) {
    const int32_t gap = rt_scaled_is_zero(a) ? 0 : a.exponent - exponent;
    for (int i = 0; i < 70 && (i < gap || i < -gap); i++) {
        a.ball = rt_wide_shifted(a.ball, gap > 0);
    }
    return rt_wide_loosened(a.ball, 0, rt_abs(a.ball.mid.hi) < rt_infinity());
}

static inline rt_scaled rt_scaled_neg(rt_scaled a) {
    a.ball = rt_wide_neg(a.ball);
    return a;
}

static inline rt_scaled rt_scaled_abs(rt_scaled a) {
    return a.ball.mid.hi < 0 ? rt_scaled_neg(a) : a;
}

static inline rt_scaled rt_scaled_add(rt_scaled a, rt_scaled b) {
    if (rt_scaled_is_zero(a) || rt_scaled_is_zero(b)) {
        return rt_scaled_is_zero(a) ? b : a;
    }
    const int32_t larger = a.exponent > b.exponent ? a.exponent : b.exponent;
    return rt_scaled_of(rt_wide_add(rt_scaled_over(a, larger), rt_scaled_over(b, larger)), larger);
}

static inline rt_scaled rt_scaled_sub(rt_scaled a, rt_scaled b) {
    return rt_scaled_add(a, rt_scaled_neg(b));
}

/* A product of two floats is exact. */
static inline rt_scaled rt_scaled_mul(rt_scaled a, rt_scaled b) {
    rt_wide product = rt_wide_mul(a.ball, b.ball);
    if (a.ball.mid.lo == 0 && b.ball.mid.lo == 0 && a.ball.radius + b.ball.radius == 0 &&
        product.radius < rt_infinity()) {
        product.radius = 0;
    }
    return rt_scaled_of(product, a.exponent + b.exponent);
}

static inline rt_scaled rt_scaled_muladd(rt_scaled a, rt_scaled b, rt_scaled c) {
    return rt_scaled_add(rt_scaled_mul(a, b), c);
}

static inline rt_scaled rt_scaled_inverse(rt_scaled a) {
    return rt_scaled_of(rt_wide_inverse(a.ball), -a.exponent);
}

/* a, plus something no larger than b. */
static inline rt_scaled rt_scaled_widen(rt_scaled a, rt_scaled b) {
    b.ball = rt_wide_widen(rt_wide_single(0), b.ball);
    return rt_scaled_add(a, b);
}

/* Of the midpoints. */
static inline int rt_scaled_less(rt_scaled a, rt_scaled b) {
    return rt_scaled_sub(a, b).ball.mid.hi < 0;
}

static inline rt_scaled rt_scaled_prevail(rt_scaled a, rt_scaled b) {
    return rt_scaled_is_infinite(a) ? a : rt_scaled_add(a, b);
}

/* a times what stands for infinity where a limit has to stay linear: one rank more. */
static inline rt_scaled rt_scaled_vast(rt_scaled a) {
    return rt_scaled_of(a.ball, a.exponent + ((int32_t)1 << 24));
}

static inline rt_scaled rt_scaled_choose(rt_scaled a, rt_scaled b, rt_scaled c) {
    const int side = rt_ball_side(rt_to_ball(a.ball));
    if (side == 0) {
        return rt_scaled_widen(b, rt_scaled_sub(b, c));
    }
    return side < 0 ? b : c;
}

/* n*log(2^32). */
static inline rt_wide rt_radix_logs(int32_t n) {
    const rt_wide log_two = rt_wide_near(rt_offset(LN2_HI, rt_pair_of(LN2_LO, LN2_REST)));
    return rt_wide_mul(log_two, rt_wide_single(32 * (REAL)n));
}

static inline rt_wide rt_scaled_log(rt_scaled t) {
    const int is_tame = t.exponent < 1L << 22;
    const rt_wide sum = rt_wide_add(rt_wide_log(t.ball), rt_radix_logs(t.exponent));
    return rt_wide_loosened(sum, 0, is_tame);
}

/* exp(b). Below -2^22 it is only known to be less than 2^(-2^22). */
static inline rt_scaled rt_scaled_exp(rt_wide b) {
    const REAL limit = (REAL)(1L << 22);
    if (b.mid.hi < -2 * limit && 4 * b.radius < -b.mid.hi) {
        return rt_scaled_of(rt_wide_of(rt_pair_exact(0), 1), -(1L << 17));
    }
    const int is_tame = rt_abs(b.mid.hi) <= 2 * limit;
    const int32_t n = is_tame ? (int32_t)(b.mid.hi * (LOG2_E / 32)) : 0;
    const rt_wide rest = rt_wide_times_exp(rt_wide_single(1), rt_wide_sub(b, rt_radix_logs(n)));
    return rt_scaled_of(rt_wide_loosened(rest, 0, is_tame), n);
}

/* The limit of a * t^c * log(t)^k at t = 0. It is known only where the signs that matter are. */
static inline rt_scaled rt_scaled_limit(rt_scaled a, rt_scaled c, int k) {
    if (rt_scaled_is_zero(a) || rt_scaled_is_positive(c)) {
        return rt_scaled_mul(a, rt_scaled_single(0));
    }
    if (rt_scaled_is_zero(c) && k == 0) {
        return a;
    }
    const int has_sign = rt_scaled_is_positive(rt_scaled_abs(a));
    const int falls = rt_scaled_is_positive(rt_scaled_neg(c));
    const int is_known = has_sign && (falls || rt_scaled_is_zero(c));
    const REAL sign = k % 2 == 0 ? a.ball.mid.hi : -a.ball.mid.hi;
    return rt_scaled_single(is_known ? rt_flip(rt_infinity(), sign) : rt_nan());
}

/* a * t^c * log(t)^k. */
static inline rt_scaled rt_scaled_term(rt_scaled a, rt_scaled t, rt_scaled c, int k) {
    if (rt_scaled_is_zero(t)) {
        return rt_scaled_limit(a, c, k);
    }
    const rt_scaled logarithm = rt_scaled_of(rt_scaled_log(t), 0);
    for (int i = 0; i < k; i++) {
        a = rt_scaled_mul(a, logarithm);
    }
    return rt_scaled_mul(a, rt_scaled_exp(rt_scaled_over(rt_scaled_mul(c, logarithm), 0)));
}

/* The recurrence brings an argument below 2^16 down to where a wide ball holds the result. */
static inline rt_scaled rt_scaled_gamma(rt_wide a) {
    rt_scaled product = rt_scaled_single(1);
    rt_wide rest = a;
    for (int32_t taken = 1; rest.mid.hi > 16 && a.mid.hi < 65536; taken++) {
        rest = rt_wide_sub(a, rt_wide_single((REAL)taken));
        product = rt_scaled_mul(product, rt_scaled_of(rest, 0));
    }
    return rt_scaled_mul(product, rt_scaled_of(rt_wide_gamma(rest), 0));
}

#endif
