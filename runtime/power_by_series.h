/* Exponentials and powers with no table, which suits vectors.
 * docs/proof/runtime.md proves the bounds. */
#ifndef FROBGEN_RUNTIME_POWER_BY_SERIES_H
#define FROBGEN_RUNTIME_POWER_BY_SERIES_H

#include "log.h"
#include "product.h"
#include "scale.h"

/* exp(hi + lo) for |hi + lo| <= 0.347. The result's lo is up to 1% of its hi. */
TARGET static inline rt_pair rt_exp_near_zero(REAL hi, REAL lo) {
    /* r1 is a multiple of 2^-GRID_BITS, which makes 1 + r1 + r1^2/2 exact. */
    const SCALAR rounder = GRID_ROUNDER;
    const REAL r = hi + lo;
    const REAL r1 = (r + rounder) - rounder;
    const REAL r2 = (hi - r1) + lo;
    const REAL tail = (r * r * r) * rt_exp_tail(r);
    return rt_pair_of((1 + r1) + r1 * r1 / 2, r2 * (1 + (r + r1) / 2) + tail);
}

/* a*exp(b), within a relative u/8 before its last rounding. Powers of two are kept apart until the
 * end, so only the result can leave the type's range. A call would pass the pairs through memory,
 * which takes longer than all of this. */
TARGET __attribute__((always_inline)) static inline REAL rt_times_exp(rt_pair a, rt_pair b) {
    const SCALAR log2_e = LOG2_E;
    const SCALAR ln2_hi = LN2_HI; /* short, so that its multiples are exact */
    const SCALAR ln2_lo = LN2_LO;
    const SCALAR rounder = ROUNDER;

    /* exp(b) = e * 2^n. */
    const REAL b_hi = rt_limit_exponent(b.hi);
    const REAL n = (b_hi * log2_e + rounder) - rounder;
    const REAL reduced = b_hi - n * ln2_hi;
    const rt_pair e = rt_exp_near_zero(reduced, b.lo - n * ln2_lo);

    const rt_unpacked m = rt_unpack(a);
    const rt_pair top = rt_exact_product(m.hi, e.hi);
    const REAL product = top.hi + ((top.lo + m.lo * e.hi) + m.hi * e.lo);
    return rt_scale(product, n + m.exponent, a.hi);
}

/* a * b^c for b > 0 and |c| <= 1024, within a relative u/8 + |c|*u/256 before its last rounding. */
TARGET static inline REAL rt_power(rt_pair a, rt_pair b, rt_pair c) {
    return rt_times_exp(a, rt_pair_mul(c, rt_log(b)));
}

#endif
