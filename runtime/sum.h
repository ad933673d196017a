/* Pairs, and their sums. docs/proof/runtime.md proves the bounds. */
#ifndef FROBGEN_RUNTIME_SUM_H
#define FROBGEN_RUNTIME_SUM_H

#include "lane.h"

/* The unevaluated sum hi + lo. Unless it says otherwise, a function takes and returns pairs
 * whose hi is that sum rounded to nearest. The bounds are in units of u = 2^-DIGITS. */
typedef struct {
    REAL hi, lo;
} rt_pair;

TARGET static inline rt_pair rt_pair_of(REAL hi, REAL lo) {
    const rt_pair pair = {hi, lo};
    return pair;
}

/* a + b exactly, when a is a multiple of the ulp of b, as it is if |a| >= |b| (Dekker). */
TARGET static inline rt_pair rt_fast_sum(REAL a, REAL b) {
    const REAL hi = a + b;
    return rt_pair_of(hi, b - (hi - a));
}

/* a + b exactly (Knuth). */
TARGET static inline rt_pair rt_exact_sum(REAL a, REAL b) {
    const REAL hi = a + b;
    const REAL b_part = hi - a;
    const REAL a_part = hi - b_part;
    return rt_pair_of(hi, (a - a_part) + (b - b_part));
}

/* a + b, within 4*u^2*(|a| + |b|). */
TARGET static inline rt_pair rt_pair_add(rt_pair a, rt_pair b) {
    const rt_pair sum = rt_exact_sum(a.hi, b.hi);
    return rt_fast_sum(sum.hi, sum.lo + (a.lo + b.lo));
}

TARGET static inline rt_pair rt_pair_exact(REAL a) {
    return rt_pair_of(a, rt_splat(0));
}

TARGET static inline rt_pair rt_pair_neg(rt_pair a) {
    return rt_pair_of(-a.hi, -a.lo);
}

TARGET static inline rt_pair rt_pair_sub(rt_pair a, rt_pair b) {
    return rt_pair_add(a, rt_pair_neg(b));
}

#endif
