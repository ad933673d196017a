/* Scaling by powers of two. docs/proof/runtime.md proves it, under The exponential. */
#ifndef FROBGEN_RUNTIME_SCALE_H
#define FROBGEN_RUNTIME_SCALE_H

#include "bits.h"

/* The nearest exponent that can still matter to a finite, nonzero result. */
TARGET static inline REAL rt_limit_exponent(REAL k) {
    const REAL limit = rt_splat(EXPONENT_LIMIT);
    const MASK is_inside = rt_less(rt_abs(k), limit);
    return rt_select(is_inside, k, rt_flip(limit, k));
}

/* 2^k, for the exponent k of a normal value. */
TARGET static inline REAL rt_two_to(REAL k) {
    const SCALAR rounder = ROUNDER;
    return rt_from_bits(rt_to_bits(k + (rounder + BIAS)) << FRACTION_BITS);
}

/* |a| * 2^k with one rounding and the sign of `sign`, for |a| near 1 and any integer k. */
TARGET static inline REAL rt_scale(REAL a, REAL k, REAL sign) {
    const SCALAR rounder = ROUNDER;
    const REAL whole = rt_limit_exponent(k);
    const REAL half = (whole / 2 + rounder) - rounder;
    const REAL scaled = a * rt_two_to(half) * rt_two_to(whole - half);

    /* Setting the sign last keeps the scaling from being fused into a later sum. */
    return rt_flip(rt_abs(scaled), sign);
}

#endif
