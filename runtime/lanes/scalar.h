/* The primitives on one value, in portable C. Every lane defines these, element by element. */
#ifndef SCALAR
#include "../double.h"
#endif

#ifdef __cplusplus
#include <string.h>
#endif

#define WIDTH 1
#define TARGET
#define REAL SCALAR
#define BITS WORD
#define MASK int
#define LANE_PRODUCT "product_split.h"
#define LANE_POWER "power_by_table.h"
#define LANE_BATCH "batch/scalar.h"

/* C reads a value's bits through a union, which C++ does not allow. */
TARGET static inline BITS rt_to_bits(REAL a) {
    union {
        REAL value;
        BITS bits;
    } view = {a};
#ifdef __cplusplus
    memcpy(&view.bits, &a, sizeof a);
#endif
    return view.bits;
}

TARGET static inline REAL rt_from_bits(BITS bits) {
    union {
        BITS bits;
        REAL value;
    } view = {bits};
#ifdef __cplusplus
    memcpy(&view.value, &bits, sizeof bits);
#endif
    return view.value;
}

TARGET static inline REAL rt_abs(REAL a) {
#ifdef __GNUC__ /* which keeps the value in its register, and calls no library */
    return BUILTIN_ABS(a);
#else
    return a < 0 ? -a : a + 0;
#endif
}

/* a, negated when b has its sign bit set. An exact product keeps a in its register. */
TARGET static inline REAL rt_flip(REAL a, REAL b) {
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__)) /* and b in its own */
    return a * BUILTIN_COPYSIGN(1, b);
#else
    return a * rt_from_bits((rt_to_bits(b) & SIGN_MASK) | ONE_BITS);
#endif
}

/* paste.lua writes the argument in place of a call to this. */
TARGET static inline REAL rt_splat(SCALAR a) {
    return a;
}

/* a*b + c, rounded once or twice. */
TARGET static inline REAL rt_muladd(REAL a, REAL b, REAL c) {
    return a * b + c;
}

/* The square root, correctly rounded. A compiler's own sqrt may call libm, to set errno. Clang may
 * define __ARM_FP where it cannot use the FPU: with -mgeneral-regs-only, and in Thumb-1. */
TARGET static inline REAL rt_sqrt(REAL a) {
#if defined(__CUDA_ARCH__)
    __asm__(SQRT_PTX(a));
#elif defined(__GNUC__) && defined(__SSE2_MATH__) && defined(__AVX__)
    __asm__(SQRT_AVX(a));
#elif defined(__GNUC__) && defined(__SSE2_MATH__)
    __asm__(SQRT_SSE(a));
#elif defined(__GNUC__) && defined(__aarch64__) && defined(__ARM_FP) && defined(__ARM_NEON)
    __asm__(SQRT_AARCH64(a));
#elif defined(__GNUC__) && defined(__arm__) && defined(__ARM_FP) && (__ARM_FP & BYTES) &&          \
    (defined(__thumb2__) || !defined(__thumb__))
    __asm__(SQRT_VFP(a));
#elif defined(__GNUC__) && defined(__riscv_fsqrt) && __riscv_flen >= 8 * BYTES
    __asm__(SQRT_RISCV(a));
#else
    /* Long division gives one bit more than is kept. No root is half way between two values. */
    const BITS unit = (BITS)1 << FRACTION_BITS;
    if (rt_to_bits(a) - 1 >= EXPONENT_MASK - 1) {
        return a < 0 ? rt_from_bits(NAN_BITS) : a;
    }
    const int is_subnormal = rt_to_bits(a) < unit;
    const BITS bits = rt_to_bits(is_subnormal ? a * SCALE_UP * SCALE_UP : a);
    const BITS exponent = (bits >> FRACTION_BITS) + BIAS - (is_subnormal ? 2 * DIGITS : 0);
    BITS rest = ((bits & (unit - 1)) | unit) << (1 + (exponent & 1)), root = 0;
    for (BITS bit = 2 * unit; bit != 0; bit >>= 1) {
        const BITS trial = 2 * root + bit;
        root += trial <= rest ? bit : 0;
        rest = 2 * (trial <= rest ? rest - trial : rest);
    }
    a = rt_from_bits((((exponent >> 1) - 1) << FRACTION_BITS) + ((root + 1) >> 1));
#endif
    return a;
}

TARGET static inline MASK rt_less(REAL a, REAL b) {
    return a < b;
}

TARGET static inline MASK rt_equal(REAL a, REAL b) {
    return a == b;
}

/* low <= a <= high, for ends that are not NaN; false if a is. It compares bits, which no compiler
 * flag affects: as signed integers they rise with a >= 0, and as unsigned ones with -a >= 0. */
TARGET static inline MASK rt_within(REAL a, REAL low, REAL high) {
    const BITS minus_zero = SIGN_MASK;
    const BITS bits = rt_to_bits(a), from = rt_to_bits(low), to = rt_to_bits(high);
    const SIGNED_WORD value = (SIGNED_WORD)bits;
    return ((SIGNED_WORD)from > 0 ? value >= (SIGNED_WORD)from : bits <= (from | minus_zero)) &&
           (to > minus_zero ? bits >= to : value <= (SIGNED_WORD)(to & ~minus_zero));
}

TARGET static inline REAL rt_select(MASK mask, REAL a, REAL b) {
    return mask ? a : b;
}

/* WIDTH values, at any alignment. */
TARGET static inline REAL rt_load(const SCALAR *from) {
    return *from;
}

TARGET static inline void rt_store(SCALAR *to, REAL a) {
    *to = a;
}

/* Reads only n <= WIDTH values; the other elements are 0. */
TARGET static inline REAL rt_load_first(const SCALAR *from, size_t n) {
    return n > 0 ? *from : 0;
}

/* Writes only n <= WIDTH values. */
TARGET static inline void rt_store_first(SCALAR *to, size_t n, REAL a) {
    if (n > 0) {
        *to = a;
    }
}
