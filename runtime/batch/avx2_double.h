/* Table rows for 4 doubles in an AVX2 register. scalar.h documents the first four. */
#ifndef LANE
#define LANE "lanes/avx2_double.h"
#endif

#include "vector.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return _mm256_min_pd(a, b);
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return _mm256_max_pd(a, b);
}

TARGET static inline BITS rt_truncate(REAL a) {
    return (BITS)_mm256_cvtepu32_epi64(_mm256_cvttpd_epi32(a));
}

TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
    /* AVX2 compares only 32 bits at a time. The upper halves become 0. */
    return (BITS)_mm256_min_epu32((__m256i)number, _mm256_set1_epi64x((long long)last));
}

/* number * columns, for factors of 32 bits, in one instruction. */
TARGET static inline BITS rt_short_product(BITS number, WORD columns) {
    return (BITS)_mm256_mul_epu32((__m256i)number, _mm256_set1_epi64x((long long)columns));
}

/* Bit j is element j of the mask. */
TARGET static inline unsigned rt_mask_bits(MASK mask) {
    return (unsigned)_mm256_movemask_pd(mask);
}

TARGET static inline void rt_store_bits(WORD *to, BITS bits) {
    _mm256_storeu_si256((__m256i *)(void *)to, (__m256i)bits);
}

/* Two values from each of rows start[0] and start[2]. */
TARGET static inline REAL rt_load_across(const SCALAR *table, const WORD *start) {
    const REAL low = _mm256_castpd128_pd256(_mm_loadu_pd(table + start[0]));
    return _mm256_insertf128_pd(low, _mm_loadu_pd(table + start[2]), 1);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 2. Loading along the rows and
 * transposing is several times as fast as a gather. */
TARGET static inline void rt_load_two(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL even = rt_load_across(table, start);
    const REAL odd = rt_load_across(table, start + 1);
    column[0] = _mm256_unpacklo_pd(even, odd);
    column[1] = _mm256_unpackhi_pd(even, odd);
}

/* The same for k < 4. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    rt_load_two(column, table, start);
    rt_load_two(column + 2, table + 2, start);
}

/* Stores the next vector of an array that has n complex values left, each real part first. */
TARGET static inline void rt_store_next_complex(SCALAR *to, size_t n, rt_complex z) {
    const REAL low = _mm256_unpacklo_pd(z.re, z.im);
    const REAL high = _mm256_unpackhi_pd(z.re, z.im);
    rt_store_next_two(to, 2 * n, _mm256_permute2f128_pd(low, high, 0x20),
                      _mm256_permute2f128_pd(low, high, 0x31));
}

/* WIDTH floats, as doubles. */
TARGET static inline REAL rt_load_floats(const float *from) {
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
}

/* Stores a as WIDTH floats. Bit j of the result is set if element j of b rounds to the same one. */
TARGET static inline unsigned rt_store_floats(float *to, REAL a, REAL b) {
    const __m128 rounded = _mm256_cvtpd_ps(a);
    _mm_storeu_ps(to, rounded);
    return (unsigned)_mm_movemask_ps(_mm_cmpeq_ps(rounded, _mm256_cvtpd_ps(b)));
}
