/* Table rows for 16 floats in an AVX-512 register. scalar.h documents min, max and truncate. */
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

/* Element j of column[k] becomes table[start[j] + k], for k < 4. Loading along the rows and
 * transposing is several times as fast as a gather. */
TARGET static inline void rt_load_four(REAL *column, const SCALAR *table, const WORD *start) {
    const REAL a = rt_load_across(table, start);
    const REAL b = rt_load_across(table, start + 1);
    const REAL c = rt_load_across(table, start + 2);
    const REAL d = rt_load_across(table, start + 3);
    const REAL ab01 = _mm512_unpacklo_ps(a, b);
    const REAL ab23 = _mm512_unpackhi_ps(a, b);
    const REAL cd01 = _mm512_unpacklo_ps(c, d);
    const REAL cd23 = _mm512_unpackhi_ps(c, d);
    column[0] = _mm512_shuffle_ps(ab01, cd01, 0x44);
    column[1] = _mm512_shuffle_ps(ab01, cd01, 0xee);
    column[2] = _mm512_shuffle_ps(ab23, cd23, 0x44);
    column[3] = _mm512_shuffle_ps(ab23, cd23, 0xee);
}

/* Picks four columns of a table of at most 2*WIDTH rows that is held by column, in halves. */
TARGET static inline void rt_pick_four(REAL *column, const REAL *lower, const REAL *upper,
                                       BITS row) {
    column[0] = _mm512_permutex2var_ps(lower[0], (__m512i)row, upper[0]);
    column[1] = _mm512_permutex2var_ps(lower[1], (__m512i)row, upper[1]);
    column[2] = _mm512_permutex2var_ps(lower[2], (__m512i)row, upper[2]);
    column[3] = _mm512_permutex2var_ps(lower[3], (__m512i)row, upper[3]);
}
