/* Angles in half turns, and their sines. docs/proof/runtime.md proves the bounds. */
#ifndef FROBGEN_RUNTIME_SIN_PI_H
#define FROBGEN_RUNTIME_SIN_PI_H

#include "bits.h"
#include "product.h"

#include TYPE_PAIRS
#include TYPE_SERIES

/* a less a nearest even number, exactly, for any finite a. From 2^DIGITS on, a is even. */
TARGET static inline REAL rt_wrap(REAL a) {
    const REAL limit = rt_splat(SCALE_UP);
    const REAL rounder = rt_flip(limit, a);
    const REAL even = (a + rounder) - rounder;
    return rt_select(rt_less(rt_abs(a), limit), a - even, rt_splat(0));
}

/* a - n exactly, where n is the whole number nearest to a.hi. */
TARGET static inline rt_pair rt_fraction(rt_pair a) {
    const SCALAR rounder = ROUNDER;
    const REAL n = (a.hi + rounder) - rounder;
    return rt_fast_sum(a.hi - n, a.lo);
}

/* 4*(-1)^n, where n is the whole number nearest to a. */
TARGET static inline REAL rt_signed_four(REAL a) {
    const SCALAR rounder = ROUNDER;
    const BITS sign = rt_to_bits(a + rounder) << SIGN_BIT;
    return rt_from_bits(rt_to_bits(rt_splat(4)) | sign);
}

/* r on a grid so coarse that 3/4 less its square, times a high half, is exact. */
TARGET static inline REAL rt_coarse(REAL r) {
    const SCALAR rounder = SINE_GRID_ROUNDER;
    return (r + rounder) - rounder;
}

/* sin(pi*a) for |a| <= 2^(DIGITS - 4), within a relative u/2 short of underflow. With z = r^2,
 * sin(pi*r) is 4*r*(3/4 - z + (1/4 - z)^2*tail(z)), in which the tail adds under 5%. */
TARGET static inline rt_pair rt_sin_pi(rt_pair a) {
    const SCALAR quarter = QUARTER;
    const rt_pair r = rt_fraction(a);
    const REAL four = rt_signed_four(a.hi);
    const REAL z = r.hi * r.hi;
    const REAL w = quarter - z;

    /* The sine is r*(large + four*small), and large is exact. */
    const REAL coarse = rt_coarse(r.hi);
    const REAL large = four * (3 * quarter - coarse * coarse);
    const REAL gap = ((r.hi - coarse) + r.lo) * (r.hi + coarse);
    const REAL small = (w * w) * rt_sin_pi_tail(z) - gap;

    const REAL r1 = rt_high_half(r.hi);
    const REAL r2 = (r.hi - r1) + r.lo;
    return rt_fast_sum(r1 * large, r2 * large + (four * r.hi) * small);
}

/* sin(pi*a) for |a| <= 2^(DIGITS - 4), within a relative 8*u^2 short of underflow. */
TARGET static inline rt_pair rt_pair_sin_pi(rt_pair a) {
    const SCALAR quarter = QUARTER;
    const rt_pair r = rt_fraction(a);
    const REAL four = rt_signed_four(a.hi);
    const rt_pair z = rt_pair_mul(r, r);
    const rt_pair w = rt_pair_sub(rt_pair_exact(rt_splat(quarter)), z);
    const rt_pair square = rt_pair_mul(w, w);
    const rt_pair tail = rt_pair_sin_pi_tail(z);
    const rt_pair curve = rt_pair_mul(square, tail);

    /* The sine is r*(large + four*small), and large is exact. */
    const REAL coarse = rt_coarse(r.hi);
    const REAL large = four * (3 * quarter - coarse * coarse);
    const rt_pair below = rt_exact_sum(r.hi - coarse, r.lo);
    const rt_pair above = rt_pair_add(r, rt_pair_exact(coarse));
    const rt_pair gap = rt_pair_mul(below, above);
    const rt_pair small = rt_pair_sub(curve, gap);

    const rt_pair top = rt_exact_product(r.hi, large);
    const rt_pair bottom = rt_exact_product(r.lo, large);
    const rt_pair change = rt_pair_mul(rt_pair_of(four * r.hi, four * r.lo), small);
    const rt_pair rest = rt_pair_add(change, bottom);
    return rt_pair_add(top, rest);
}

#endif
