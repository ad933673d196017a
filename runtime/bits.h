/* Operations on the exponent and significand of a value. */
#ifndef FROBGEN_RUNTIME_BITS_H
#define FROBGEN_RUNTIME_BITS_H

#include "lane.h"

/* A compiler that is told that all values are finite may remove code in which it sees another. */
TARGET static inline REAL rt_not_finite(WORD bits) {
#ifdef FROBGEN_ALLOW_UNSAFE_MATH
    const volatile WORD hidden = bits;
    bits = hidden;
#endif
    const BITS zero = {0};
    return rt_from_bits(zero | bits);
}

TARGET static inline REAL rt_nan(void) {
    return rt_not_finite(NAN_BITS);
}

TARGET static inline REAL rt_infinity(void) {
    return rt_not_finite(EXPONENT_MASK);
}

/* a where |b| > c, and else NaN. */
TARGET static inline REAL rt_unless_small(REAL a, REAL b, REAL c) {
    return rt_select(rt_less(c, rt_abs(b)), a, rt_nan());
}

/* a, rounded to a multiple of the ulp of `shift`, which is far larger. A compiler that may reorder
 * sums must not see that `shift` cancels. */
TARGET static inline REAL rt_nearest(REAL a, REAL shift) {
#ifdef FROBGEN_ALLOW_UNSAFE_MATH
    const volatile REAL sum = a + shift;
    const volatile REAL multiple = sum - shift;
    return multiple;
#else
    return (a + shift) - shift;
#endif
}

/* a, as an operand that no product can be fused into. nvcc drops `volatile`, but not a sum with 0.
 */
static inline SCALAR rt_settle(SCALAR a) {
#ifdef __CUDA_ARCH__
    return BUILTIN_COPYSIGN(a + 0, a);
#else
    const volatile SCALAR stored = a;
    return stored;
#endif
}

/* a rounded to HALF_DIGITS bits. The rest is no longer, so a product of two halves is exact. */
TARGET static inline REAL rt_high_half(REAL a) {
    const WORD low = LOW_HALF_MASK;
    return rt_from_bits((rt_to_bits(a) + (low / 2 + 1)) & ~low);
}

#endif
