/* 16 floats in an AVX-512 register. scalar.h documents the primitives. */
#include <immintrin.h>

#include "../float.h"

#define SUFFIX f32x16
#define WIDTH 16
#define TARGET __attribute__((target("avx512f")))
#define REAL __m512
#define BITS rt_words
#define MASK __mmask16
#define LANE_PRODUCT "product_fused.h"
#define LANE_POWER "power_by_series.h"
#define LANE_BATCH "batch/avx512_float.h"

typedef WORD rt_words __attribute__((vector_size(64)));

TARGET static inline BITS rt_to_bits(REAL a) {
    return (BITS)a;
}

TARGET static inline REAL rt_from_bits(BITS bits) {
    return (REAL)bits;
}

TARGET static inline REAL rt_splat(SCALAR a) {
    return _mm512_set1_ps(a);
}

TARGET static inline REAL rt_muladd(REAL a, REAL b, REAL c) {
    return _mm512_fmadd_ps(a, b, c);
}

TARGET static inline REAL rt_sqrt(REAL a) {
    return _mm512_maskz_sqrt_ps(0xffff, a); /* GCC 12 warns of the unmasked form, in C++ */
}

TARGET static inline MASK rt_less(REAL a, REAL b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}

TARGET static inline MASK rt_equal(REAL a, REAL b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ);
}

/* low <= a <= high; false for NaN. */
TARGET static inline MASK rt_within(REAL a, REAL low, REAL high) {
    const MASK above = _mm512_cmp_ps_mask(a, low, _CMP_GE_OQ);
    return _mm512_mask_cmp_ps_mask(above, a, high, _CMP_LE_OQ);
}

/* mask ? a : b, element by element. */
TARGET static inline REAL rt_select(MASK mask, REAL a, REAL b) {
    return _mm512_mask_blend_ps(mask, b, a);
}

TARGET static inline REAL rt_load(const SCALAR *from) {
    return _mm512_loadu_ps(from);
}

TARGET static inline void rt_store(SCALAR *to, REAL a) {
    _mm512_storeu_ps(to, a);
}

/* Selects the first n <= WIDTH elements. */
TARGET static inline MASK rt_first(size_t n) {
    return (MASK)((1U << n) - 1);
}

/* Reads only n values; the other elements are 0. */
TARGET static inline REAL rt_load_first(const SCALAR *from, size_t n) {
    return _mm512_maskz_loadu_ps(rt_first(n), from);
}

TARGET static inline void rt_store_first(SCALAR *to, size_t n, REAL a) {
    _mm512_mask_storeu_ps(to, rt_first(n), a);
}

#include "signs.h"
