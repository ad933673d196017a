/* 4 floats in a NEON register of AArch64. scalar.h documents the primitives. */
#include <arm_neon.h>

#include "../float.h"

#define SUFFIX f32x4
#define WIDTH 4
#define TARGET
#define REAL float32x4_t
#define BITS uint32x4_t
#define MASK uint32x4_t
#define LANE_PRODUCT "product_fused.h"
#define LANE_POWER "power_by_series.h"
#define LANE_BATCH "batch/neon_float.h"

TARGET static inline BITS rt_to_bits(REAL a) {
    return vreinterpretq_u32_f32(a);
}

TARGET static inline REAL rt_from_bits(BITS bits) {
    return vreinterpretq_f32_u32(bits);
}

TARGET static inline REAL rt_splat(SCALAR a) {
    return vdupq_n_f32(a);
}

TARGET static inline REAL rt_muladd(REAL a, REAL b, REAL c) {
    return vfmaq_f32(c, a, b);
}

TARGET static inline REAL rt_sqrt(REAL a) {
    return vsqrtq_f32(a);
}

TARGET static inline MASK rt_less(REAL a, REAL b) {
    return vcltq_f32(a, b);
}

TARGET static inline MASK rt_equal(REAL a, REAL b) {
    return vceqq_f32(a, b);
}

/* low <= a <= high; false for NaN. */
TARGET static inline MASK rt_within(REAL a, REAL low, REAL high) {
    return vandq_u32(vcgeq_f32(a, low), vcleq_f32(a, high));
}

/* mask ? a : b, element by element. */
TARGET static inline REAL rt_select(MASK mask, REAL a, REAL b) {
    return vbslq_f32(mask, a, b);
}

TARGET static inline REAL rt_load(const SCALAR *from) {
    return vld1q_f32(from);
}

TARGET static inline void rt_store(SCALAR *to, REAL a) {
    vst1q_f32(to, a);
}

#include "neon.h"
#include "signs.h"
