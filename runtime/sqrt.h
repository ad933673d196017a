/* Square roots in two and three words. docs/proof/runtime.md proves the bounds. */
#ifndef FROBGEN_RUNTIME_SQRT_H
#define FROBGEN_RUNTIME_SQRT_H

#include "product.h"

/* A power of two k, such that a*k^2 is far from both underflow and overflow. */
TARGET static inline REAL rt_root_scale(REAL a) {
    const REAL one = rt_splat(1);
    return rt_select(rt_less(a, one), rt_splat(SCALE_UP * SCALE_UP), one / 2);
}

/* sqrt(a) for a > 0, within a relative 4.25*u^2. */
TARGET static inline rt_pair rt_pair_sqrt(rt_pair a) {
    const REAL root = rt_sqrt(a.hi);
    const REAL k = rt_root_scale(a.hi);
    const REAL scaled = root * k;
    const REAL excess = rt_remainder(a.hi * (k * k), scaled, scaled);
    return rt_fast_sum(root, (excess + a.lo * (k * k)) / (root * (2 * k * k)));
}

/* sqrt(a) - root, where root is the rounded root of a > 0, within 5.25*u^3*sqrt(a) short of
 * underflow. */
TARGET static inline rt_pair rt_sqrt_rest(REAL a, REAL root) {
    const REAL k = rt_root_scale(a);
    const REAL scaled = root * k;
    const REAL excess = rt_remainder(a * (k * k), scaled, scaled);

    /* The result r solves slope*r + (k*r)^2 = excess. */
    const REAL slope = root * (2 * k * k);
    const REAL first = excess / slope;
    const REAL second = (rt_remainder(excess, first, slope) - (k * first) * (k * first)) / slope;
    return rt_fast_sum(first, second);
}

#endif
