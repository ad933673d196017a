/* The exact product for lanes whose multiply-add rounds once. */
#ifndef FROBGEN_RUNTIME_PRODUCT_FUSED_H
#define FROBGEN_RUNTIME_PRODUCT_FUSED_H

#include "sum.h"

/* a*b exactly, short of underflow. Adding 0 keeps hi from being fused into a later sum. */
TARGET static inline rt_pair rt_exact_product(REAL a, REAL b) {
    const REAL hi = rt_muladd(a, b, rt_splat(0));
    return rt_pair_of(hi, rt_muladd(a, b, -hi));
}

/* a - b*c with one rounding, where b*c is within a few ulps of a. */
TARGET static inline REAL rt_remainder(REAL a, REAL b, REAL c) {
    return rt_muladd(-b, c, a);
}

#endif
