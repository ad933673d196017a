/* The exact product for lanes that may lack a fused multiply-add. */
#ifndef FROBGEN_RUNTIME_PRODUCT_SPLIT_H
#define FROBGEN_RUNTIME_PRODUCT_SPLIT_H

#include "bits.h"
#include "sum.h"

/* a*b exactly, short of underflow (Dekker). Each product is exact, so fusing changes nothing. */
TARGET static inline rt_pair rt_exact_product(REAL a, REAL b) {
    const REAL a1 = rt_high_half(a);
    const REAL b1 = rt_high_half(b);
    const REAL a2 = a - a1;
    const REAL b2 = b - b1;
    const rt_pair top = rt_fast_sum(a1 * b1, a1 * b2 + a2 * b1);
    return rt_fast_sum(top.hi, top.lo + a2 * b2);
}

/* a - b*c with one rounding, where b*c is within a few ulps of a. */
TARGET static inline REAL rt_remainder(REAL a, REAL b, REAL c) {
    const REAL b1 = rt_high_half(b);
    const REAL c1 = rt_high_half(c);
    const REAL b2 = b - b1;
    const REAL c2 = c - c1;
    return ((a - b1 * c1) - (b1 * c2 + b2 * c1)) - b2 * c2;
}

#endif
