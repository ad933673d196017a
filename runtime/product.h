/* Products and reciprocals as pairs. docs/proof/runtime.md proves the bounds. */
#ifndef FROBGEN_RUNTIME_PRODUCT_H
#define FROBGEN_RUNTIME_PRODUCT_H

#include "sum.h"

#include LANE_PRODUCT

/* a*b, within 9*u^2*|a*b| short of underflow. */
TARGET static inline rt_pair rt_pair_mul(rt_pair a, rt_pair b) {
    const rt_pair top = rt_exact_product(a.hi, b.hi);
    return rt_fast_sum(top.hi, top.lo + (a.hi * b.lo + a.lo * b.hi));
}

TARGET static inline rt_pair rt_pair_muladd(rt_pair a, rt_pair b, rt_pair c) {
    return rt_pair_add(rt_pair_mul(a, b), c);
}

/* c[0] + c[1]*x + ..., by Horner's rule. The table c has count >= 1 pairs. */
TARGET static inline rt_pair rt_pair_polynomial(const SCALAR c[][2], size_t count, rt_pair x) {
    c = FROBGEN_READ(c, count);
    rt_pair sum = rt_pair_of(rt_splat(c[count - 1][0]), rt_splat(c[count - 1][1]));
    for (size_t k = count - 1; k-- > 0;) {
        const rt_pair term = rt_pair_of(rt_splat(c[k][0]), rt_splat(c[k][1]));
        const rt_pair next = rt_pair_muladd(x, sum, term);
        sum.hi = next.hi; /* a copy of the whole could become a call to memcpy */
        sum.lo = next.lo;
    }
    return sum;
}

/* 1/a, within 2*u^2/|a| short of underflow. Adding 0 keeps lo from being fused later. */
TARGET static inline rt_pair rt_reciprocal(REAL a) {
    const REAL hi = 1 / a;
    const rt_pair one = rt_exact_product(hi, a);
    return rt_pair_of(hi, ((1 - one.hi) - one.lo) * hi + 0);
}

#endif
