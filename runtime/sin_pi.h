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

/* An angle whose sine is scale * r * (3/4 - r^2 + (1/4 - r^2)^2 * tail(r^2)). */
typedef struct {
    rt_pair r;   /* the angle less a whole number n, at most 17/32 */
    REAL scale;  /* 4*(-1)^n */
    REAL coarse; /* r on a grid, so that 3/4 - coarse^2 is exact and short */
} rt_reduced;

TARGET static inline rt_reduced rt_reduce(rt_pair a) {
    const SCALAR rounder = ROUNDER;
    const SCALAR grid_rounder = SINE_GRID_ROUNDER;
    const REAL rounded = a.hi + rounder; /* n is in its low bits */
    const BITS sign = rt_to_bits(rounded) << SIGN_BIT;
    const REAL scale = rt_from_bits(rt_to_bits(rt_splat(4)) | sign);
    const rt_pair r = rt_fast_sum(a.hi - (rounded - rounder), a.lo);
    const rt_reduced angle = {r, scale, (r.hi + grid_rounder) - grid_rounder};
    return angle;
}

/* sin(pi*(r + n)), given the parts of that angle. */
TARGET static inline rt_pair rt_reduced_sin_pi(rt_pair r, REAL scale, REAL coarse) {
    const SCALAR quarter = (SCALAR)1 / 4;
    const REAL z = r.hi * r.hi;
    const REAL w = quarter - z;

    /* The sine is r*(large + scale*small). */
    const REAL large = scale * (3 * quarter - coarse * coarse);
    const REAL gap = ((r.hi - coarse) + r.lo) * (r.hi + coarse);
    const REAL small = (w * w) * rt_sin_pi_tail(z) - gap;

    const REAL r1 = rt_high_half(r.hi);
    const REAL r2 = (r.hi - r1) + r.lo;
    return rt_fast_sum(r1 * large, r2 * large + (scale * r.hi) * small);
}

/* sin(pi*a) for |a| <= 2^(DIGITS - 4), within a relative u/2 short of underflow. */
TARGET static inline rt_pair rt_sin_pi(rt_pair a) {
    const rt_reduced angle = rt_reduce(a);
    return rt_reduced_sin_pi(angle.r, angle.scale, angle.coarse);
}

/* The same within a relative 8*u^2, by the same steps on pairs. */
TARGET static inline rt_pair rt_pair_sin_pi(rt_pair a) {
    const SCALAR quarter = (SCALAR)1 / 4;
    const rt_reduced angle = rt_reduce(a);
    const rt_pair r = angle.r;
    const REAL coarse = angle.coarse;
    const rt_pair z = rt_pair_mul(r, r);
    const rt_pair w = rt_pair_sub(rt_pair_exact(rt_splat(quarter)), z);

    const REAL large = angle.scale * (3 * quarter - coarse * coarse);
    const rt_pair gap =
        rt_pair_mul(rt_fast_sum(r.hi - coarse, r.lo), rt_pair_add(r, rt_pair_exact(coarse)));
    const rt_pair small = rt_pair_sub(rt_pair_mul(rt_pair_mul(w, w), rt_pair_sin_pi_tail(z)), gap);

    const rt_pair scaled = rt_pair_of(angle.scale * r.hi, angle.scale * r.lo);
    const rt_pair rest = rt_pair_muladd(scaled, small, rt_exact_product(r.lo, large));
    return rt_pair_add(rt_exact_product(r.hi, large), rest);
}

#endif
