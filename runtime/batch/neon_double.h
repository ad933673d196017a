/* Table rows for 2 doubles in a NEON register. scalar.h documents the first four. */
#ifndef LANE
#define LANE "lanes/neon_double.h"
#endif

#include "vector.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return vminq_f64(a, b);
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return vmaxq_f64(a, b);
}

TARGET static inline BITS rt_truncate(REAL a) {
    return vreinterpretq_u64_s64(vcvtq_s64_f64(a));
}

TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
    /* NEON has a minimum only of 32 bits. The upper halves become 0. */
    const uint32x4_t limit = vreinterpretq_u32_u64(vdupq_n_u64(last));
    return vreinterpretq_u64_u32(vminq_u32(vreinterpretq_u32_u64(number), limit));
}

/* Bit j is element j of the mask. */
TARGET static inline unsigned rt_mask_bits(MASK mask) {
    const BITS bits = {1, 2};
    return (unsigned)vaddvq_u64(mask & bits);
}

TARGET static inline void rt_store_bits(WORD *to, BITS bits) {
    vst1q_u64(to, bits);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 2. */
TARGET static inline void rt_load_two(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL a = rt_load(table + start[0]);
    const REAL b = rt_load(table + start[1]);
    column[0] = vzip1q_f64(a, b);
    column[1] = vzip2q_f64(a, b);
}

/* The same for k < 4. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    rt_load_two(column, table, start);
    rt_load_two(column + 2, table + 2, start);
}

/* Stores the next vector of an array that has n complex values left, each real part first. */
TARGET static inline void rt_store_next_complex(SCALAR *to, size_t n, rt_complex z) {
    rt_store_next_two(to, 2 * n, vzip1q_f64(z.re, z.im), vzip2q_f64(z.re, z.im));
}

/* WIDTH floats, as doubles. */
TARGET static inline REAL rt_load_floats(const float *from) {
    return vcvt_f64_f32(vld1_f32(from));
}

/* Stores a as WIDTH floats. Bit j of the result is set if element j of b rounds to the same one. */
TARGET static inline unsigned rt_store_floats(float *to, REAL a, REAL b) {
    const float32x2_t rounded = vcvt_f32_f64(a);
    const uint32x2_t bits = {1, 2};
    vst1_f32(to, rounded);
    return vaddv_u32(vand_u32(vceq_f32(rounded, vcvt_f32_f64(b)), bits));
}
