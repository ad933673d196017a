/* What a series with run-time parameters needs beyond sums and products. docs/proof/parameters.md
 * proves the bounds. */
#ifndef FROBGEN_RUNTIME_TERM_H
#define FROBGEN_RUNTIME_TERM_H

#include "power.h"
#include "product.h"

/* 1/a, within 16*u^2/|a| short of underflow. */
TARGET static inline rt_pair rt_pair_inverse(rt_pair a) {
    const rt_pair first = rt_reciprocal(a.hi);
    return rt_pair_mul(first, rt_pair_of(rt_splat(1), -a.lo * first.hi));
}

/* a * t^c * log(t)^k for t > 0 and |c| <= 1024. At t = 0 it is the limit, which is 0 if a is. */
TARGET static inline REAL rt_term(rt_pair a, rt_pair t, rt_pair c, int k) {
    const REAL zero = rt_splat(0);
    /* Adding 0 rounds an operand that is a product, which the compiler could else fuse. */
    a.hi += zero;
    t.hi += zero;
    c.hi += zero;

    const MASK at_end = rt_equal(t.hi, zero);
    const REAL pole = rt_flip(rt_infinity(), k % 2 == 0 ? a.hi : -a.hi);
    const REAL unbounded = rt_select(rt_equal(a.hi, zero), zero, pole);
    const REAL level = rt_select(rt_equal(c.hi, zero), k > 0 ? unbounded : a.hi, unbounded);
    const REAL limit = rt_select(rt_less(zero, c.hi), zero, level);

    const rt_pair base = rt_pair_of(rt_select(at_end, rt_splat(1), t.hi), t.lo);
    for (int i = 0; i < k; i++) {
        a = rt_pair_mul(a, rt_log(base));
    }
    return rt_select(at_end, limit, rt_power(a, base, c));
}

/* a + b, where a is the term that grows faster: if it is infinite, so is the sum. */
TARGET static inline REAL rt_prevail(REAL a, REAL b) {
    return rt_select(rt_equal(rt_abs(a), rt_infinity()), a, a + b);
}

/* b where a < 0, and else c. */
TARGET static inline REAL rt_choose(REAL a, REAL b, REAL c) {
    return rt_select(rt_less(a, rt_splat(0)), b, c);
}

TARGET static inline rt_pair rt_pair_choose(REAL a, rt_pair b, rt_pair c) {
    return rt_pair_of(rt_choose(a, b.hi, c.hi), rt_choose(a, b.lo, c.lo));
}

#endif
