/* The exponential and the logarithm to the precision of a pair. docs/proof/runtime.md proves the
 * bounds. */
#ifndef FROBGEN_RUNTIME_PAIR_EXP_H
#define FROBGEN_RUNTIME_PAIR_EXP_H

#include "log.h"
#include "product.h"
#include "scale.h"

#include TYPE_PAIRS

/* exp(r) - 1 for |r| <= 0.3467, within 3.4*u^2. */
TARGET static inline rt_pair rt_pair_expm1(rt_pair r) {
    const rt_pair square = rt_pair_mul(r, r);
    const rt_pair tail = rt_pair_exp_tail(r);
    const rt_pair curve = rt_pair_mul(square, tail);
    return rt_pair_add(r, curve);
}

/* a + b with one rounding, of the low parts, where a is 0 or |b| <= 0.52*|a|. */
TARGET static inline rt_pair rt_offset(REAL a, rt_pair b) {
    const rt_pair top = rt_fast_sum(a, b.hi);
    return rt_fast_sum(top.hi, top.lo + b.lo);
}

/* n times the part of log(2) that follows its short high part. */
TARGET static inline rt_pair rt_ln2_rest(REAL n) {
    return rt_pair_mul(rt_pair_exact(n), rt_pair_of(rt_splat(LN2_LO), rt_splat(LN2_REST)));
}

/* exp(a), within a relative 8*u^2 short of underflow, for results well inside the normal range. */
TARGET static inline rt_pair rt_pair_exp(rt_pair a) {
    const SCALAR log2_e = LOG2_E;
    const SCALAR ln2_hi = LN2_HI; /* short, so that its multiples are exact */
    const SCALAR rounder = ROUNDER;
    const REAL n = (a.hi * log2_e + rounder) - rounder;
    const rt_pair reduced = rt_exact_sum(a.hi - n * ln2_hi, a.lo);
    const rt_pair r = rt_pair_sub(reduced, rt_ln2_rest(n));
    const rt_pair e = rt_offset(rt_splat(1), rt_pair_expm1(r));

    /* Adding 0 keeps a product that underflows from being fused into a later sum. */
    const REAL scale = rt_two_to(n);
    return rt_pair_of(e.hi * scale, e.lo * scale + 0);
}

/* a*exp(b), within a relative 32*u^2 before its last rounding. Powers of two are kept apart until
 * the end, so only the result can leave the type's range. */
TARGET static inline REAL rt_full_times_exp(rt_pair a, rt_pair b) {
    const SCALAR log2_e = LOG2_E;
    const SCALAR ln2_hi = LN2_HI; /* short, so that its multiples are exact */
    const SCALAR rounder = ROUNDER;
    const REAL b_hi = rt_limit_exponent(b.hi);
    const REAL n = (b_hi * log2_e + rounder) - rounder;
    const rt_pair reduced = rt_exact_sum(b_hi - n * ln2_hi, b.lo);
    const rt_pair r = rt_pair_sub(reduced, rt_ln2_rest(n));
    const rt_pair e = rt_pair_exp(r);
    const rt_unpacked m = rt_unpack(a);
    const rt_pair product = rt_pair_mul(rt_pair_of(m.hi, m.lo), e);
    return rt_scale(product.hi, n + m.exponent, a.hi);
}

/* log(a) for a > 0, within u^2*(12 + 2*|log(a)|), by one step of Newton's method. */
TARGET static inline rt_pair rt_pair_log(rt_pair a) {
    const SCALAR ln2_hi = LN2_HI;
    const rt_unpacked m = rt_unpack(a);
    const REAL guess = rt_log_near_one(m.hi, m.lo).hi;

    /* The step is m*exp(-guess) - 1. */
    const rt_pair change =
        rt_pair_mul(rt_pair_of(m.hi, m.lo), rt_pair_expm1(rt_pair_exact(-guess)));
    const REAL step = (((m.hi - 1) + change.hi) + m.lo) + change.lo;
    const rt_pair rest = rt_pair_add(rt_exact_sum(guess, step), rt_ln2_rest(m.exponent));
    return rt_offset(m.exponent * ln2_hi, rest);
}

#endif
