/* Signs, for the vector lanes. */

TARGET static inline REAL rt_abs(REAL a) {
    const WORD sign = SIGN_MASK;
    return rt_from_bits(rt_to_bits(a) & ~sign);
}

/* a, negated when b has its sign bit set. */
TARGET static inline REAL rt_flip(REAL a, REAL b) {
    const BITS sign = rt_to_bits(b) & SIGN_MASK;
    return rt_from_bits(rt_to_bits(a) ^ sign);
}
