/* Balls whose midpoint is a pair. docs/proof/parameters.md proves each radius. */
#ifndef FROBGEN_RUNTIME_SCALAR_WIDE_H
#define FROBGEN_RUNTIME_SCALAR_WIDE_H

#include "ball.h"

/* A ball whose midpoint is a pair. */
typedef struct {
    rt_pair mid;
    REAL radius;
} rt_wide;

static inline rt_wide rt_wide_of(rt_pair mid, REAL radius) {
    const rt_wide ball = {mid, rt_ball_of(0, radius).radius};
    return ball;
}

static inline rt_wide rt_wide_exact(rt_pair a) {
    return rt_wide_of(a, 0);
}

/* The most that any operation on pairs may lose from a value of this size. */
static inline REAL rt_pair_loss(REAL size) {
    return rt_abs(size) * (20 * UNIT_ROUNDOFF * UNIT_ROUNDOFF);
}

/* The real number that was rounded to a. */
static inline rt_wide rt_wide_near(rt_pair a) {
    return rt_wide_of(a, rt_pair_loss(a.hi) + UNDERFLOWS);
}

static inline rt_wide rt_to_wide(rt_ball a) {
    return rt_wide_of(rt_settled(a), a.radius);
}

static inline rt_ball rt_to_ball(rt_wide a) {
    return rt_ball_of(a.mid.hi, a.radius + rt_abs(a.mid.lo));
}

static inline rt_wide rt_wide_neg(rt_wide a) {
    a.mid = rt_pair_neg(a.mid);
    return a;
}

/* A sum of two floats is exact. */
static inline rt_wide rt_wide_add(rt_wide a, rt_wide b) {
    const REAL size = a.mid.lo == 0 && b.mid.lo == 0 ? 0 : rt_abs(a.mid.hi) + rt_abs(b.mid.hi);
    return rt_wide_of(rt_pair_add(a.mid, b.mid), a.radius + b.radius + rt_pair_loss(size) / 4);
}

static inline rt_wide rt_wide_sub(rt_wide a, rt_wide b) {
    return rt_wide_add(a, rt_wide_neg(b));
}

static inline rt_wide rt_wide_mul(rt_wide a, rt_wide b) {
    const rt_pair mid = rt_pair_mul(a.mid, b.mid);
    const rt_ball left = {a.mid.hi, a.radius};
    const rt_ball right = {b.mid.hi, b.radius};
    const REAL loss = rt_pair_loss(mid.hi) / (REAL)(a.mid.lo == 0 || b.mid.lo == 0 ? 4 : 2);
    return rt_wide_of(mid, rt_product_spread(left, right) + loss);
}

static inline rt_wide rt_wide_muladd(rt_wide a, rt_wide b, rt_wide c) {
    return rt_wide_add(rt_wide_mul(a, b), c);
}

static inline rt_wide rt_wide_inverse(rt_wide a) {
    const rt_pair mid = rt_pair_inverse(a.mid);
    const REAL size = rt_abs(a.mid.hi);
    const REAL spread = a.radius / size + UNDERFLOWS;
    const int is_tame = 4 * spread <= 1 && 8 * size + 8 / size < rt_infinity();
    const REAL radius = rt_abs(mid.hi) * spread / (1 - spread) + rt_pair_loss(mid.hi) + UNDERFLOWS;
    return rt_wide_of(mid, is_tame ? radius : rt_infinity());
}

/* a, plus something no larger than b. */
static inline rt_wide rt_wide_widen(rt_wide a, rt_wide b) {
    return rt_wide_of(a.mid, a.radius + (rt_abs(b.mid.hi) + b.radius));
}

static inline rt_wide rt_wide_choose(rt_wide a, rt_wide b, rt_wide c) {
    const int side = rt_ball_side(rt_to_ball(a));
    if (side == 0) {
        return rt_wide_widen(b, rt_wide_sub(b, c));
    }
    return side < 0 ? b : c;
}

#endif
