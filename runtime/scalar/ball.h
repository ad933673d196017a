/* Ball arithmetic, for running error bounds. docs/proof/parameters.md proves each radius. */
#ifndef FROBGEN_RUNTIME_SCALAR_BALL_H
#define FROBGEN_RUNTIME_SCALAR_BALL_H

#include "../term.h"
#include "../trig.h"

/* Stands for a real number within `radius` of `mid`. If either is not finite, it says nothing. */
typedef struct {
    REAL mid, radius;
} rt_ball;

/* The ball, with the radius raised past up to 12 roundings of its own. */
static inline rt_ball rt_ball_of(REAL mid, REAL radius) {
    const rt_ball ball = {mid, radius * (1 + 16 * UNIT_ROUNDOFF)};
    return ball;
}

static inline rt_ball rt_ball_exact(REAL a) {
    return rt_ball_of(a, 0);
}

/* The real number that was rounded to a. */
static inline rt_ball rt_ball_near(REAL a) {
    return rt_ball_of(a, UNIT_ROUNDOFF * rt_abs(a) + UNDERFLOWS);
}

static inline int rt_ball_is_zero(rt_ball a) {
    return a.mid == 0 && a.radius == 0;
}

/* Its upper end, rounded to nearest. */
static inline REAL rt_ball_upper(rt_ball a) {
    return a.mid + a.radius;
}

static inline rt_ball rt_ball_neg(rt_ball a) {
    a.mid = -a.mid;
    return a;
}

static inline rt_ball rt_ball_abs(rt_ball a) {
    a.mid = rt_abs(a.mid);
    return a;
}

static inline rt_ball rt_ball_add(rt_ball a, rt_ball b) {
    const REAL mid = a.mid + b.mid;
    return rt_ball_of(mid, a.radius + b.radius + UNIT_ROUNDOFF * rt_abs(mid));
}

static inline rt_ball rt_ball_sub(rt_ball a, rt_ball b) {
    return rt_ball_add(a, rt_ball_neg(b));
}

/* How far the radii, and underflow, can move a product. An exact 0 stays exact. */
static inline REAL rt_product_spread(rt_ball a, rt_ball b) {
    const REAL spread = rt_abs(a.mid) * b.radius + a.radius * (rt_abs(b.mid) + b.radius);
    return rt_ball_is_zero(a) || rt_ball_is_zero(b) ? spread : spread + UNDERFLOWS;
}

static inline rt_ball rt_ball_mul(rt_ball a, rt_ball b) {
    const REAL mid = a.mid * b.mid;
    return rt_ball_of(mid, rt_product_spread(a, b) + UNIT_ROUNDOFF * rt_abs(mid));
}

static inline rt_ball rt_ball_muladd(rt_ball a, rt_ball b, rt_ball c) {
    return rt_ball_add(rt_ball_mul(a, b), c);
}

static inline rt_ball rt_ball_div(rt_ball a, rt_ball b) {
    const REAL mid = a.mid / b.mid;
    const REAL least = rt_abs(b.mid) - b.radius;
    if (!(least > 0 && least < rt_infinity())) {
        return rt_ball_of(mid, rt_infinity());
    }
    const REAL spread = a.radius + (rt_abs(mid) + UNDERFLOWS) * b.radius + UNDERFLOWS;
    const REAL radius = spread / least + UNIT_ROUNDOFF * rt_abs(mid) + UNDERFLOWS;
    return rt_ball_is_zero(a) ? a : rt_ball_of(mid, radius);
}

/* a, plus something no larger than b. */
static inline rt_ball rt_ball_widen(rt_ball a, rt_ball b) {
    return rt_ball_of(a.mid, a.radius + (rt_abs(b.mid) + b.radius));
}

static inline rt_ball rt_ball_prevail(rt_ball a, rt_ball b) {
    return rt_ball_add(a, b);
}

/* a times a number that no ball holds. */
static inline rt_ball rt_ball_vast(rt_ball a) {
    return rt_ball_of(a.mid, rt_infinity());
}

/* -1 if all of a is negative, 1 if none of it is, and else 0. */
static inline int rt_ball_side(rt_ball a) {
    return rt_abs(a.mid) < rt_infinity() ? (a.mid >= a.radius) - (a.mid < -a.radius) : 0;
}

/* b where a < 0, and else c. If that is not certain, the result holds both. */
static inline rt_ball rt_ball_choose(rt_ball a, rt_ball b, rt_ball c) {
    const int side = rt_ball_side(a);
    if (side == 0) {
        return rt_ball_widen(b, rt_ball_sub(b, c));
    }
    return side < 0 ? b : c;
}

/* The midpoint, as an operand that no product can be fused into. */
static inline rt_pair rt_settled(rt_ball a) {
    return rt_pair_exact(rt_settle(a.mid));
}

/* The limit of a * t^c * log(t)^k at t = 0. It is finite only where the sign of c is certain. */
static inline rt_ball rt_ball_limit(rt_ball a, rt_ball c, int k) {
    const rt_ball zero = rt_ball_exact(0);
    if (rt_ball_is_zero(a) || c.mid > c.radius) {
        return rt_ball_mul(a, zero);
    }
    return rt_ball_is_zero(c) && k == 0 ? a : rt_ball_of(0, rt_infinity());
}

/* a * t^c * log(t)^k. */
static inline rt_ball rt_ball_term(rt_ball a, rt_ball t, rt_ball c, int k) {
    if (rt_ball_is_zero(t)) {
        return rt_ball_limit(a, c, k);
    }
    const REAL log_t = rt_log(rt_settled(t)).hi;
    const REAL log_spread = t.radius / (t.mid - t.radius) + UNDERFLOWS;
    const rt_ball logarithm = rt_ball_of(log_t, log_spread + 2 * UNIT_ROUNDOFF * rt_abs(log_t));
    for (int i = 0; i < k; i++) {
        a = rt_ball_mul(a, logarithm);
    }
    /* The radii move c*log(t) by at most `shift`. */
    const REAL shift = rt_abs(c.mid) * log_spread + c.radius * (rt_abs(log_t) + log_spread);
    const int is_tame = t.mid > t.radius && t.mid < rt_infinity() && rt_abs(c.mid) <= 1024 &&
                        2 * shift <= 1 && rt_abs(a.mid) + a.radius < rt_infinity();
    const REAL mid = rt_power(rt_settled(a), rt_settled(t), rt_settled(c));
    const REAL spread = rt_power(rt_settled(rt_ball_exact(a.radius)), rt_settled(t), rt_settled(c));
    const REAL share = shift * (1 + shift) + 8 * UNIT_ROUNDOFF;
    const REAL radius = (rt_abs(mid) + spread) * share + spread + UNDERFLOWS;
    return rt_ball_of(mid, is_tame ? radius : rt_infinity());
}

/* The sine or cosine of a, given that of its midpoint. */
static inline rt_ball rt_ball_wave(rt_ball a, REAL mid) {
    const int is_tame = rt_abs(a.mid) <= (REAL)(1L << TRIG_LIMIT);
    return rt_ball_of(mid, is_tame ? a.radius + 2 * UNIT_ROUNDOFF : rt_infinity());
}

static inline rt_ball rt_ball_sin(rt_ball a) {
    return rt_ball_wave(a, rt_sin(rt_settled(a)));
}

static inline rt_ball rt_ball_cos(rt_ball a) {
    return rt_ball_wave(a, rt_cos(rt_settled(a)));
}

/* A bound on how far `value` is from the number that `exact` stands for; never NaN. */
static inline REAL rt_distance(REAL value, rt_ball exact) {
    const REAL rounded = rt_settle(value);
    const REAL mid = rt_settle(exact.mid);
    const REAL bound = rt_ball_of(0, rt_abs(rounded - mid) + exact.radius).radius;
    return bound < rt_infinity() ? bound : rt_infinity();
}

#endif
