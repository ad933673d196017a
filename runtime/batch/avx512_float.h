/* Table rows for 16 floats in an AVX-512 register. scalar.h documents the first four. */
#ifndef LANE
#define LANE "lanes/avx512_float.h"
#endif

#include "vector.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return _mm512_min_ps(a, b);
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return _mm512_max_ps(a, b);
}

TARGET static inline BITS rt_truncate(REAL a) {
    return (BITS)_mm512_cvttps_epi32(a);
}

TARGET static inline BITS rt_bound_row(BITS number, WORD last) {
    return (BITS)_mm512_min_epu32((__m512i)number, _mm512_set1_epi32((int)last));
}

/* Bit j is element j of the mask. */
TARGET static inline unsigned rt_mask_bits(MASK mask) {
    return mask;
}

TARGET static inline void rt_store_bits(WORD *to, BITS bits) {
    _mm512_storeu_si512(to, (__m512i)bits);
}

/* Four values from each of rows start[0], start[4], start[8] and start[12]. */
TARGET static inline REAL rt_load_across(const SCALAR *table, const WORD *start) {
    REAL values = _mm512_castps128_ps512(_mm_loadu_ps(table + start[0]));
    values = _mm512_insertf32x4(values, _mm_loadu_ps(table + start[4]), 1);
    values = _mm512_insertf32x4(values, _mm_loadu_ps(table + start[8]), 2);
    return _mm512_insertf32x4(values, _mm_loadu_ps(table + start[12]), 3);
}

/* Transposes each of the four squares that lie side by side in a, b, c and d. */
TARGET static inline void rt_transpose(REAL *column, REAL a, REAL b, REAL c, REAL d) {
    const REAL ab01 = _mm512_unpacklo_ps(a, b);
    const REAL ab23 = _mm512_unpackhi_ps(a, b);
    const REAL cd01 = _mm512_unpacklo_ps(c, d);
    const REAL cd23 = _mm512_unpackhi_ps(c, d);
    column[0] = _mm512_shuffle_ps(ab01, cd01, 0x44);
    column[1] = _mm512_shuffle_ps(ab01, cd01, 0xee);
    column[2] = _mm512_shuffle_ps(ab23, cd23, 0x44);
    column[3] = _mm512_shuffle_ps(ab23, cd23, 0xee);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 4. Loading along the rows and
 * transposing is several times as fast as a gather. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL a = rt_load_across(table, start);
    const REAL b = rt_load_across(table, start + 1);
    const REAL c = rt_load_across(table, start + 2);
    const REAL d = rt_load_across(table, start + 3);
    rt_transpose(column, a, b, c, d);
}

/* Eight values from each of rows start[0] and start[4]. */
TARGET static inline REAL rt_load_halves(const SCALAR *table, const WORD *start) {
    const __m256d low = (__m256d)_mm256_loadu_ps(table + start[0]);
    const __m256d high = (__m256d)_mm256_loadu_ps(table + start[4]);
    return (REAL)_mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

/* The first four values and the next four from each of rows start[0], start[4], start[8] and
 * start[12]. */
TARGET static inline void rt_load_across_twice(REAL *across, const SCALAR *table,
                                               const WORD *start) {
    const REAL low = rt_load_halves(table, start);
    const REAL high = rt_load_halves(table, start + 8);
    across[0] = _mm512_shuffle_f32x4(low, high, 0x88);
    across[1] = _mm512_shuffle_f32x4(low, high, 0xdd);
}

/* Element j of column[k] becomes table[start[j] + k], for k < 8, with one load a row. */
TARGET static inline void rt_load_eight(REAL *column, const SCALAR *table, const WORD *start) {
    REAL a[2], b[2], c[2], d[2];
    rt_load_across_twice(a, table, start);
    rt_load_across_twice(b, table, start + 1);
    rt_load_across_twice(c, table, start + 2);
    rt_load_across_twice(d, table, start + 3);
    rt_transpose(column, a[0], b[0], c[0], d[0]);
    rt_transpose(column + 4, a[1], b[1], c[1], d[1]);
}

/* Picks four columns of a table that is held by column: WIDTH rows in `lower`, and as many in
 * `upper`. */
TARGET static inline void rt_pick_four(REAL *column, const REAL *lower, const REAL *upper,
                                       BITS row) {
    column[0] = _mm512_permutex2var_ps(lower[0], (__m512i)row, upper[0]);
    column[1] = _mm512_permutex2var_ps(lower[1], (__m512i)row, upper[1]);
    column[2] = _mm512_permutex2var_ps(lower[2], (__m512i)row, upper[2]);
    column[3] = _mm512_permutex2var_ps(lower[3], (__m512i)row, upper[3]);
}

/* Stores the next vector of an array that has n complex values left, each real part first. */
TARGET static inline void rt_store_next_complex(SCALAR *to, size_t n, rt_complex z) {
    const BITS first = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
    const BITS second = first + WIDTH / 2;
    rt_store_next_two(to, 2 * n, _mm512_permutex2var_ps(z.re, (__m512i)first, z.im),
                      _mm512_permutex2var_ps(z.re, (__m512i)second, z.im));
}
