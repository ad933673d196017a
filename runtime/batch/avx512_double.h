/* Table rows for 8 doubles in an AVX-512 register. scalar.h documents the first four. */
#ifndef LANE
#define LANE "lanes/avx512_double.h"
#endif

#include "vector.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return _mm512_min_pd(a, b);
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return _mm512_max_pd(a, b);
}

TARGET static inline BITS rt_truncate(REAL a) {
    return (BITS)_mm512_cvtepu32_epi64(_mm512_cvttpd_epi32(a));
}

TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
    return (BITS)_mm512_min_epu64((__m512i)number, _mm512_set1_epi64((long long)last));
}

/* Bit j is element j of the mask. */
TARGET static inline unsigned rt_mask_bits(MASK mask) {
    return mask;
}

TARGET static inline void rt_store_bits(WORD *to, BITS bits) {
    _mm512_storeu_si512(to, (__m512i)bits);
}

/* Four values from each of rows start[0] and start[2]. */
TARGET static inline REAL rt_load_across(const SCALAR *table, const WORD *start) {
    const REAL low = _mm512_castpd256_pd512(_mm256_loadu_pd(table + start[0]));
    return _mm512_insertf64x4(low, _mm256_loadu_pd(table + start[2]), 1);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 4. Loading along the rows and
 * transposing is several times as fast as a gather. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL a = rt_load_across(table, start);
    const REAL b = rt_load_across(table, start + 1);
    const REAL c = rt_load_across(table, start + 4);
    const REAL d = rt_load_across(table, start + 5);
    const REAL ab02 = _mm512_unpacklo_pd(a, b);
    const REAL ab13 = _mm512_unpackhi_pd(a, b);
    const REAL cd02 = _mm512_unpacklo_pd(c, d);
    const REAL cd13 = _mm512_unpackhi_pd(c, d);
    column[0] = _mm512_shuffle_f64x2(ab02, cd02, 0x88);
    column[1] = _mm512_shuffle_f64x2(ab13, cd13, 0x88);
    column[2] = _mm512_shuffle_f64x2(ab02, cd02, 0xdd);
    column[3] = _mm512_shuffle_f64x2(ab13, cd13, 0xdd);
}

/* Picks four columns of a table that is held by column: WIDTH rows in `lower`, and as many in
 * `upper`. */
TARGET static inline void rt_pick_four(REAL *column, const REAL *lower, const REAL *upper,
                                       BITS row) {
    column[0] = _mm512_permutex2var_pd(lower[0], (__m512i)row, upper[0]);
    column[1] = _mm512_permutex2var_pd(lower[1], (__m512i)row, upper[1]);
    column[2] = _mm512_permutex2var_pd(lower[2], (__m512i)row, upper[2]);
    column[3] = _mm512_permutex2var_pd(lower[3], (__m512i)row, upper[3]);
}

/* Stores the next vector of an array that has n complex values left, each real part first. */
TARGET static inline void rt_store_next_complex(SCALAR *to, size_t n, rt_complex z) {
    const BITS first = {0, 8, 1, 9, 2, 10, 3, 11};
    const BITS second = first + WIDTH / 2;
    rt_store_next_two(to, 2 * n, _mm512_permutex2var_pd(z.re, (__m512i)first, z.im),
                      _mm512_permutex2var_pd(z.re, (__m512i)second, z.im));
}

/* WIDTH floats, as doubles. */
TARGET static inline REAL rt_load_floats(const float *from) {
    return _mm512_cvtps_pd(_mm256_loadu_ps(from));
}

/* Stores a as WIDTH floats. Bit j of the result is set if element j of b rounds to the same one. */
TARGET static inline unsigned rt_store_floats(float *to, REAL a, REAL b) {
    const __m256 rounded = _mm512_cvtpd_ps(a);
    _mm256_storeu_ps(to, rounded);
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(rounded, _mm512_cvtpd_ps(b), _CMP_EQ_OQ));
}
