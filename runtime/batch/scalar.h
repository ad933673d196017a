/* What scalar code needs to find a table's row. Vector lanes define min, max, truncate and
 * bound_row too. */
#include "../components.h"

TARGET static inline BITS rt_at_least(BITS count, SIGNED_WORD least) {
    const SIGNED_WORD value = (SIGNED_WORD)count;
    return (BITS)(value > least ? value : least);
}

TARGET static inline BITS rt_at_most(BITS count, SIGNED_WORD most) {
    const SIGNED_WORD value = (SIGNED_WORD)count;
    return (BITS)(value < most ? value : most);
}

/* For b >= 0 the bits have the same order, and compilers compare them with no branch. */
TARGET static inline REAL rt_max(REAL a, REAL b) {
    return rt_from_bits(rt_at_least(rt_to_bits(a), (SIGNED_WORD)rt_to_bits(b)));
}

/* For b >= 0 the bits have the same order, and compilers compare them with no branch. */
TARGET static inline REAL rt_min(REAL a, REAL b) {
    return rt_from_bits(rt_at_most(rt_to_bits(a), (SIGNED_WORD)rt_to_bits(b)));
}

/* The integer part of a, for |a| < 2^31. */
TARGET static inline BITS rt_truncate(REAL a) {
    return (BITS)(int32_t)a;
}

/* Leaves a row number up to `last` as it is, and takes any other into that range. The domain's
 * last few inputs may need this, and so may others if compiler flags change the arithmetic. */
TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
#if defined(__GNUC__) && defined(__x86_64__)
    /* A branch that is all but never taken delays the row's loads less than a selection does. */
    if (__builtin_expect(number > last, 0)) {
        __asm__ __volatile__("");
        return last;
    }
    return number;
#else
    return number < last ? number : last;
#endif
}

TARGET static inline void rt_store_complex(SCALAR *to, rt_complex z) {
    to[0] = z.re;
    to[1] = z.im;
}
