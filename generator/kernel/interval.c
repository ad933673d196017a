/* Interval arithmetic with outward rounding, on short arfs. */
#include "kernel/interval.h"

enum {
    BOUND_BITS = 64,
    /* An elementary function is computed to FUNCTION_BITS and rounded to KEPT_BITS, which hides
     * how FLINT computed it. */
    FUNCTION_BITS = 160,
    KEPT_BITS = 44,
    /* Exponents stay below 2^30, far inside what an arf stores in place. */
    EXPONENT_BITS = 30
};

_Static_assert(BOUND_BITS <= ARF_NOPTR_LIMBS * FLINT_BITS, "a bound must own no memory");

bound bound_si(slong n) {
    bound result;
    arf_init(&result);
    if (n != 0) {
        arf_set_si(&result, n);
    }
    return result;
}

bound bound_scale(bound a, slong exponent) {
    arf_mul_2exp_si(&a, &a, exponent);
    return a;
}

bound bound_2exp(slong exponent) {
    return bound_scale(bound_si(1), exponent);
}

bound bound_infinity(void) {
    bound result = bound_si(0);
    arf_pos_inf(&result);
    return result;
}

bound bound_of(const arf_t x, arf_rnd_t mode) {
    bound result = bound_si(0);
    arf_set_round(&result, x, BOUND_BITS, mode);
    return result;
}

bound bound_of_fmpq(const fmpq_t x, arf_rnd_t mode) {
    bound result = bound_si(0);
    arf_set_fmpq(&result, x, BOUND_BITS, mode);
    return result;
}

bound bound_of_mag(const mag_t x) {
    bound result = bound_si(0);
    arf_set_mag(&result, x);
    return result;
}

arf_srcptr bound_keep(pool *memory, bound a) {
    arf_ptr copy = pool_arf(memory, 1);
    arf_set(copy, &a);
    return copy;
}

bound bound_round(const format *type, bound a, arf_rnd_t mode) {
    format_round(&a, type, &a, mode);
    return a;
}

bound bound_advance(const format *type, bound a, slong steps) {
    format_advance(&a, type, &a, steps);
    return a;
}

bool bound_is_zero(bound a) {
    return arf_is_zero(&a);
}

bool bound_is_finite(bound a) {
    return arf_is_finite(&a);
}

bool bound_less(bound a, bound b) {
    return arf_cmp(&a, &b) < 0;
}

bound bound_min(bound a, bound b) {
    return bound_less(b, a) ? b : a;
}

bound bound_max(bound a, bound b) {
    return bound_less(a, b) ? b : a;
}

slong bound_exponent(bound a) {
    const slong most = WORD(1) << EXPONENT_BITS;
    if (arf_is_special(&a)) {
        return arf_is_zero(&a) ? -most : most;
    }
    return FLINT_MAX(FLINT_MIN(fmpz_get_si(ARF_EXPREF(&a)), most), -most);
}

bound bound_neg(bound a) {
    arf_neg(&a, &a);
    return a;
}

static bound sum(bound a, bound b, arf_rnd_t mode) {
    if (bound_is_zero(a) || bound_is_zero(b)) {
        return bound_is_zero(a) ? b : a;
    }
    bound result = bound_si(0);
    arf_add(&result, &a, &b, BOUND_BITS, mode);
    return result;
}

static bound product(bound a, bound b, arf_rnd_t mode) {
    bound result = bound_si(0);
    if (!bound_is_zero(a) && !bound_is_zero(b)) {
        arf_mul(&result, &a, &b, BOUND_BITS, mode);
    }
    return result;
}

static bound quotient(bound a, bound b, arf_rnd_t mode) {
    if (bound_is_zero(a) || !bound_is_finite(a)) {
        return a;
    }
    bound result = bound_infinity();
    if (!bound_is_zero(b)) {
        arf_div(&result, &a, &b, BOUND_BITS, mode);
    }
    return result;
}

bound up_add(bound a, bound b) {
    return sum(a, b, ARF_RND_CEIL);
}

bound up_sub(bound a, bound b) {
    return sum(a, bound_neg(b), ARF_RND_CEIL);
}

bound up_mul(bound a, bound b) {
    return product(a, b, ARF_RND_CEIL);
}

bound up_div(bound a, bound b) {
    return quotient(a, b, ARF_RND_CEIL);
}

bound down_add(bound a, bound b) {
    return sum(a, b, ARF_RND_FLOOR);
}

bound down_mul(bound a, bound b) {
    return product(a, b, ARF_RND_FLOOR);
}

bound down_div(bound a, bound b) {
    return quotient(a, b, ARF_RND_FLOOR);
}

bound down_sub(bound a, bound b) {
    return bound_less(b, a) ? down_add(a, bound_neg(b)) : bound_si(0);
}

interval interval_point(bound a) {
    return (interval){a, a};
}

static interval everything(void) {
    return (interval){bound_neg(bound_infinity()), bound_infinity()};
}

interval interval_widen(interval a, bound radius) {
    return (interval){down_add(a.low, bound_neg(radius)), up_add(a.high, radius)};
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
    return arf_sgn(&a.low) >= 0 ? a.high : bound_max(bound_neg(a.low), a.high);
}

bound interval_least(interval a) {
    if (arf_sgn(&a.low) >= 0) {
        return a.low;
    }
    return arf_sgn(&a.high) < 0 ? bound_neg(a.high) : bound_si(0);
}

bool interval_holds(interval a, bound x) {
    return !bound_less(x, a.low) && !bound_less(a.high, x);
}

bool interval_is_point(interval a) {
    return arf_equal(&a.low, &a.high);
}

bool interval_is_finite(interval a) {
    return bound_is_finite(a.low) && bound_is_finite(a.high);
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
    return (interval){down_mul(a.low, arf_sgn(&a.low) < 0 ? by.high : by.low),
                      up_mul(a.high, arf_sgn(&a.high) < 0 ? by.low : by.high)};
}

interval interval_mul(interval a, interval b) {
    if (arf_sgn(&b.low) >= 0) {
        return stretched(a, b);
    }
    const interval below = {bound_max(bound_neg(b.high), bound_si(0)), bound_neg(b.low)};
    const interval left = interval_neg(stretched(a, below));
    if (arf_sgn(&b.high) <= 0) {
        return left;
    }
    return interval_hull(left, stretched(a, (interval){bound_si(0), b.high}));
}

interval interval_inverse(interval a) {
    return (interval){down_div(bound_si(1), a.high), up_div(bound_si(1), a.low)};
}

typedef void (*ball_function)(arb_t out, const arb_t x, slong prec);

static interval value_at(ball_function f, bound x) {
    arb_t y;
    arb_init(y);
    arb_set_arf(y, &x);
    f(y, y, FUNCTION_BITS);
    interval result = everything();
    if (arb_is_finite(y) && arb_rel_accuracy_bits(y) > KEPT_BITS + 2) {
        bound kept = bound_si(0);
        arf_set_round(&kept, arb_midref(y), KEPT_BITS, ARF_RND_NEAR);
        result = interval_point(kept);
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
    if (bound_exponent(interval_most(a)) >= EXPONENT_BITS) {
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
