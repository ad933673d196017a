/* 4 doubles in an AVX2 register. scalar.h documents the primitives. */
#include <immintrin.h>

#include "../double.h"

#define SUFFIX f64x4
#define WIDTH 4
#define TARGET __attribute__((target("avx2,fma")))
#define REAL __m256d
#define BITS rt_words
#define MASK __m256d
#define LANE_PRODUCT "product_fused.h"
#define LANE_POWER "power_by_series.h"
#define LANE_BATCH "batch/avx2_double.h"

typedef WORD rt_words __attribute__((vector_size(32)));

TARGET static inline BITS rt_to_bits(REAL a) {
    return (BITS)a;
}

TARGET static inline REAL rt_from_bits(BITS bits) {
    return (REAL)bits;
}

TARGET static inline REAL rt_splat(SCALAR a) {
    return _mm256_set1_pd(a);
}

TARGET static inline REAL rt_muladd(REAL a, REAL b, REAL c) {
    return _mm256_fmadd_pd(a, b, c);
}

TARGET static inline REAL rt_sqrt(REAL a) {
    return _mm256_sqrt_pd(a);
}

TARGET static inline MASK rt_less(REAL a, REAL b) {
    return _mm256_cmp_pd(a, b, _CMP_LT_OQ);
}

TARGET static inline MASK rt_equal(REAL a, REAL b) {
    return _mm256_cmp_pd(a, b, _CMP_EQ_OQ);
}

/* low <= a <= high; false for NaN. */
TARGET static inline MASK rt_within(REAL a, REAL low, REAL high) {
    const MASK above = _mm256_cmp_pd(a, low, _CMP_GE_OQ);
    return _mm256_and_pd(above, _mm256_cmp_pd(a, high, _CMP_LE_OQ));
}

/* mask ? a : b, element by element. */
TARGET static inline REAL rt_select(MASK mask, REAL a, REAL b) {
    return _mm256_blendv_pd(b, a, mask);
}

TARGET static inline REAL rt_load(const SCALAR *from) {
    return _mm256_loadu_pd(from);
}

TARGET static inline void rt_store(SCALAR *to, REAL a) {
    _mm256_storeu_pd(to, a);
}

/* Selects the first n <= WIDTH elements. */
TARGET static inline __m256i rt_first(size_t n) {
    const __m256i places = _mm256_setr_epi64x(0, 1, 2, 3);
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)n), places);
}

/* Reads only n values; the other elements are 0. */
TARGET static inline REAL rt_load_first(const SCALAR *from, size_t n) {
    return _mm256_maskload_pd(from, rt_first(n));
}

TARGET static inline void rt_store_first(SCALAR *to, size_t n, REAL a) {
    _mm256_maskstore_pd(to, rt_first(n), a);
}

#include "signs.h"
