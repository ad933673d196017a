/* The logarithm of a pair. docs/proof/runtime.md proves the bound. */
#ifndef FROBGEN_RUNTIME_LOG_H
#define FROBGEN_RUNTIME_LOG_H

#include "bits.h"
#include "sum.h"

#include TYPE_SERIES

/* (hi + lo) * 2^exponent. */
typedef struct {
    REAL hi, lo, exponent;
} rt_unpacked;

/* Takes a power of two out of a, to leave 0 or sqrt(1/2) <= |hi| < sqrt(2). */
TARGET static inline rt_unpacked rt_unpack(rt_pair a) {
    const WORD one = ONE_BITS;
    const WORD sqrt_half = SQRT_HALF_BITS;
    const WORD exponent_mask = EXPONENT_MASK;
    const REAL rounder = rt_splat(ROUNDER);

    /* A first scaling moves away from the subnormals and from the largest exponents. */
    const REAL up = rt_splat(SCALE_UP);
    const REAL digits = rt_splat(DIGITS);
    const MASK is_small = rt_less(rt_abs(a.hi), up);
    const REAL first = rt_select(is_small, up, rt_splat(SCALE_DOWN));
    const REAL shift = rt_select(is_small, digits, -digits);
    const REAL hi = a.hi * first;

    /* `field` is the power of two that remains. Its exponent goes into the low bits of rounder. */
    const BITS bits = rt_to_bits(hi);
    const BITS field = (bits + (one - sqrt_half)) & exponent_mask;
    const REAL second = rt_from_bits(2 * one - field);
    const BITS biased = rt_to_bits(rounder) + (field >> FRACTION_BITS);
    const REAL exponent = rt_from_bits(biased) - (rounder + BIAS) - shift;
    const rt_unpacked parts = {hi * second, a.lo * first * second, exponent};
    return parts;
}

/* log(hi + lo) for sqrt(1/2) <= hi < sqrt(2), as 2*atanh(s) with s = f/(2 + f), f = hi + lo - 1. */
TARGET static inline rt_pair rt_log_near_one(REAL hi, REAL lo) {
    const SCALAR two_thirds = TWO_THIRDS;
    const rt_pair f = rt_fast_sum(hi - 1, lo);
    const REAL inverse = 1 / (hi + 1);
    const REAL s = f.hi * inverse;

    /* The true quotient is s1 + s2, with s1 short. */
    const REAL s1 = rt_high_half(s);
    const REAL f1 = rt_high_half(f.hi);
    const REAL residue = ((f.hi - 2 * s1) - s1 * f1) - s1 * (f.hi - f1);
    const REAL s2 = (residue + f.lo * (1 - s1)) * inverse;

    /* 2*s1 + 2*s1^3/3 is top + cubic. */
    const REAL square = s1 * s1;
    const REAL w = rt_high_half(two_thirds * square);
    const rt_pair top = rt_fast_sum(2 * s1, w * s1);
    const REAL cubic = (two_thirds * s1) * ((square - w) - w / 2);

    const REAL z = s * s;
    const REAL tail = (s * z * z) * rt_log_tail(z);
    const REAL rest = (top.lo + cubic) + s2 * (2 + 2 * s * s1);
    return rt_fast_sum(top.hi, rest + tail);
}

/* log(a) for a > 0, within u*|log(a)|/64 short of underflow. */
TARGET static inline rt_pair rt_log(rt_pair a) {
    const SCALAR ln2_hi = LN2_HI; /* short, so that its multiples are exact */
    const SCALAR ln2_lo = LN2_LO;
    const rt_unpacked m = rt_unpack(a);
    const rt_pair log_m = rt_log_near_one(m.hi, m.lo);
    const rt_pair top = rt_fast_sum(m.exponent * ln2_hi, log_m.hi);
    return rt_fast_sum(top.hi, top.lo + (log_m.lo + m.exponent * ln2_lo));
}

#endif
