/* What fixed-point code calls. It needs no other piece, and is right where int has 16 bits. */
#ifndef FROBGEN_RUNTIME_FIXED_H
#define FROBGEN_RUNTIME_FIXED_H

#include <stdint.h>

static inline int32_t rt_no_less(int32_t a, int32_t least) {
    return a < least ? least : a;
}

static inline int32_t rt_no_more(int32_t a, int32_t most) {
    return a > most ? most : a;
}

/* a, negated when b is negative. */
static inline int32_t rt_with_sign(int32_t a, int32_t b) {
    return b < 0 ? -a : a;
}

static inline int32_t rt_magnitude(int32_t a) {
    return a < 0 ? -a : a;
}

/* a - b, which is in [0, 2^32). */
static inline uint32_t rt_distance(int64_t a, int64_t b) {
    return (uint32_t)a - (uint32_t)b;
}

/* The position of the highest bit of d > 0. */
static inline unsigned rt_top_bit(uint32_t d) {
#if defined(__GNUC__) && (defined(__ARM_FEATURE_CLZ) || defined(__x86_64__))
    return 31U - (unsigned)__builtin_clz(d);
#else
    unsigned top = 0;
    for (unsigned shift = 16; shift > 0; shift /= 2) {
        if (d >> shift != 0) {
            d >>= shift;
            top += shift;
        }
    }
    return top;
#endif
}

/* The piece at the distance d has 2^n inputs, if each doubling of d has 2^grade pieces. Gives n. */
static inline uint32_t rt_piece_bits(uint32_t d, uint32_t grade) {
    return rt_top_bit(d | UINT32_C(1) << grade) - grade;
}

static inline uint32_t rt_high_word(uint64_t a) {
    return (uint32_t)(a >> 32);
}

/* Takes the place within a piece from [0, 2^32) to [-2^31, 2^31). */
static inline int32_t rt_centred(uint32_t place) {
    return (int32_t)((int64_t)place - 0x80000000);
}

/* a*b / 2^32, rounded down. Where no instruction gives it, as on a Cortex-M0, four products of
 * halves are quicker than the compiler's 64-bit one. None of their sums can overflow. */
static inline int32_t rt_high_product(int32_t a, int32_t b) {
#if defined(FROBGEN_SHORT_PRODUCTS) || (defined(__thumb__) && !defined(__thumb2__))
    const int32_t a_high = a >> 16, a_low = a & 0xffff;
    const int32_t b_high = b >> 16, b_low = b & 0xffff;
    const int32_t first = a_high * b_low + (int32_t)((uint32_t)a_low * (uint32_t)b_low >> 16);
    const int32_t second = a_low * b_high + (first & 0xffff);
    return a_high * b_high + (first >> 16) + (second >> 16);
#else
    return (int32_t)((int64_t)a * b >> 32);
#endif
}

/* The nearest value that an int16_t holds. */
static inline int32_t rt_saturated(int32_t a) {
    return a < INT16_MIN ? INT16_MIN : a > INT16_MAX ? INT16_MAX : a;
}

/* The nearest value to a + b that an int32_t holds. */
static inline int32_t rt_saturated_sum(int32_t a, int32_t b) {
    if (b < 0) {
        return a < INT32_MIN - b ? INT32_MIN : a + b;
    }
    return a > INT32_MAX - b ? INT32_MAX : a + b;
}

#endif
