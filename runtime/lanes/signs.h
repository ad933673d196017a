/* Signs, for the vector lanes. */
#ifndef SCALAR
#include "avx2_double.h"
#endif

#ifndef FROBGEN_RUNTIME_LANES_SIGNS_H
#define FROBGEN_RUNTIME_LANES_SIGNS_H

TARGET static inline REAL rt_abs(REAL a) {
    const WORD sign = SIGN_MASK;
    return rt_from_bits(rt_to_bits(a) & ~sign);
}

/* a, negated when b has its sign bit set. */
TARGET static inline REAL rt_flip(REAL a, REAL b) {
    const BITS sign = rt_to_bits(b) & SIGN_MASK;
    return rt_from_bits(rt_to_bits(a) ^ sign);
}

#endif
