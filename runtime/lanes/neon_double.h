/* 2 doubles in a NEON register of AArch64. scalar.h documents the primitives. */
#include <arm_neon.h>

#include "../double.h"

#define SUFFIX f64x2
#define WIDTH 2
#define TARGET
#define REAL float64x2_t
#define BITS uint64x2_t
#define MASK uint64x2_t
#define LANE_PRODUCT "product_fused.h"
#define LANE_POWER "power_by_series.h"
#define LANE_BATCH "batch/neon_double.h"

TARGET static inline BITS rt_to_bits(REAL a) {
    return vreinterpretq_u64_f64(a);
}

TARGET static inline REAL rt_from_bits(BITS bits) {
    return vreinterpretq_f64_u64(bits);
}

TARGET static inline REAL rt_splat(SCALAR a) {
    return vdupq_n_f64(a);
}

TARGET static inline REAL rt_muladd(REAL a, REAL b, REAL c) {
    return vfmaq_f64(c, a, b);
}

TARGET static inline REAL rt_sqrt(REAL a) {
    return vsqrtq_f64(a);
}

TARGET static inline MASK rt_less(REAL a, REAL b) {
    return vcltq_f64(a, b);
}

TARGET static inline MASK rt_equal(REAL a, REAL b) {
    return vceqq_f64(a, b);
}

/* low <= a <= high; false for NaN. */
TARGET static inline MASK rt_within(REAL a, REAL low, REAL high) {
    return vandq_u64(vcgeq_f64(a, low), vcleq_f64(a, high));
}

/* mask ? a : b, element by element. */
TARGET static inline REAL rt_select(MASK mask, REAL a, REAL b) {
    return vbslq_f64(mask, a, b);
}

TARGET static inline REAL rt_load(const SCALAR *from) {
    return vld1q_f64(from);
}

TARGET static inline void rt_store(SCALAR *to, REAL a) {
    vst1q_f64(to, a);
}

#include "neon.h"
#include "signs.h"
