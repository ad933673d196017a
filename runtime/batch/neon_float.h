/* Table rows for 4 floats in a NEON register. scalar.h documents the first four. */
#ifndef LANE
#define LANE "lanes/neon_float.h"
#endif

#include "vector.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return vminq_f32(a, b);
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return vmaxq_f32(a, b);
}

TARGET static inline BITS rt_truncate(REAL a) {
    return vreinterpretq_u32_s32(vcvtq_s32_f32(a));
}

TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
    return vminq_u32(number, vdupq_n_u32(last));
}

/* Bit j is element j of the mask. */
TARGET static inline unsigned rt_mask_bits(MASK mask) {
    const BITS bits = {1, 2, 4, 8};
    return vaddvq_u32(mask & bits);
}

TARGET static inline void rt_store_bits(WORD *to, BITS bits) {
    vst1q_u32(to, bits);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 4. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL a = rt_load(table + start[0]);
    const REAL b = rt_load(table + start[1]);
    const REAL c = rt_load(table + start[2]);
    const REAL d = rt_load(table + start[3]);
    const REAL ac01 = vzip1q_f32(a, c);
    const REAL ac23 = vzip2q_f32(a, c);
    const REAL bd01 = vzip1q_f32(b, d);
    const REAL bd23 = vzip2q_f32(b, d);
    column[0] = vzip1q_f32(ac01, bd01);
    column[1] = vzip2q_f32(ac01, bd01);
    column[2] = vzip1q_f32(ac23, bd23);
    column[3] = vzip2q_f32(ac23, bd23);
}

/* Stores the next vector of an array that has n complex values left, each real part first. */
TARGET static inline void rt_store_next_complex(SCALAR *to, size_t n, rt_complex z) {
    rt_store_next_two(to, 2 * n, vzip1q_f32(z.re, z.im), vzip2q_f32(z.re, z.im));
}
