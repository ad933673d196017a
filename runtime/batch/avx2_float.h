/* Table rows for 8 floats in an AVX2 register. scalar.h documents the first four. */
#ifndef LANE
#define LANE "lanes/avx2_float.h"
#endif

#include "vector.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return _mm256_min_ps(a, b);
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return _mm256_max_ps(a, b);
}

TARGET static inline BITS rt_truncate(REAL a) {
    return (BITS)_mm256_cvttps_epi32(a);
}

TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
    return (BITS)_mm256_min_epu32((__m256i)number, _mm256_set1_epi32((int)last));
}

/* Bit j is element j of the mask. */
TARGET static inline unsigned rt_mask_bits(MASK mask) {
    return (unsigned)_mm256_movemask_ps(mask);
}

TARGET static inline void rt_store_bits(WORD *to, BITS bits) {
    _mm256_storeu_si256((__m256i *)(void *)to, (__m256i)bits);
}

/* Four values from each of rows start[0] and start[4]. */
TARGET static inline REAL rt_load_across(const SCALAR *table, const WORD *start) {
    const REAL low = _mm256_castps128_ps256(_mm_loadu_ps(table + start[0]));
    return _mm256_insertf128_ps(low, _mm_loadu_ps(table + start[4]), 1);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 4. Loading along the rows and
 * transposing is several times as fast as a gather. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL a = rt_load_across(table, start);
    const REAL b = rt_load_across(table, start + 1);
    const REAL c = rt_load_across(table, start + 2);
    const REAL d = rt_load_across(table, start + 3);
    const REAL ab01 = _mm256_unpacklo_ps(a, b);
    const REAL ab23 = _mm256_unpackhi_ps(a, b);
    const REAL cd01 = _mm256_unpacklo_ps(c, d);
    const REAL cd23 = _mm256_unpackhi_ps(c, d);
    column[0] = _mm256_shuffle_ps(ab01, cd01, 0x44);
    column[1] = _mm256_shuffle_ps(ab01, cd01, 0xee);
    column[2] = _mm256_shuffle_ps(ab23, cd23, 0x44);
    column[3] = _mm256_shuffle_ps(ab23, cd23, 0xee);
}

/* Stores the next vector of an array that has n complex values left, each real part first. */
TARGET static inline void rt_store_next_complex(SCALAR *to, size_t n, rt_complex z) {
    const REAL low = _mm256_unpacklo_ps(z.re, z.im);
    const REAL high = _mm256_unpackhi_ps(z.re, z.im);
    rt_store_next_two(to, 2 * n, _mm256_permute2f128_ps(low, high, 0x20),
                      _mm256_permute2f128_ps(low, high, 0x31));
}
