/* Bounds: real numbers of 64 bits with a vast range, and their arithmetic, rounded up or down.
 *
 * Every operation is correctly rounded, so a proof takes the same path and reaches the same figure
 * on every machine and FLINT version, which the radius of a ball does not promise. The proof of
 * rounding error is almost nothing but these operations, so a bound fits in two registers, and is
 * several times faster than an arf. A double would not do: the error of an underflow is below its
 * range, and a series that cancels needs more than its 53 bits. */
#ifndef FROBGEN_PROGRAM_BOUND_H
#define FROBGEN_PROGRAM_BOUND_H

#include <stdbool.h>

#include "program/format.h"

enum { BOUND_BITS = 64 };

/* The size is mantissa * 2^(exponent - BOUND_BITS), with the mantissa's top bit set, and `head` is
 * 2*(exponent + BOUND_BIAS) plus 1 for a negative number. A struct of zeros is 0. The infinities
 * have the exponent BOUND_BIAS, and so has NaN, whose mantissa is 0. */
typedef struct {
    ulong mantissa;
    slong head;
} bound;

#define BOUND_BIAS (WORD(1) << 59)

bound bound_of(const arf_t x, arf_rnd_t mode);
bound bound_of_fmpq(const fmpq_t x, arf_rnd_t mode);
bound bound_of_mag(const mag_t x);
bound bound_of_double(double x);

/* An arf this short owns no memory. AS_ARF points to one that lasts to the end of the block. */
arf_struct bound_arf(bound a);
#define AS_ARF(a) ((const arf_t){bound_arf(a)})

/* A copy that lasts as long as the pool. */
arf_srcptr bound_keep(pool *memory, bound a);

/* Rounds to this many bits; to the whole number below or above; and to one that fits an slong. */
bound bound_shorten(bound a, slong bits, arf_rnd_t mode);
bound bound_whole(bound a, arf_rnd_t mode);
slong bound_integer(bound a, arf_rnd_t mode);

/* As in format.h. bound_nearest rounds any arf to the format. */
bound bound_nearest(const format *type, const arf_t x);
bound bound_round(const format *type, bound a, arf_rnd_t mode);
slong bound_ulp_exponent(const format *type, bound a);
slong bound_rank(const format *type, bound a);
bound bound_unrank(const format *type, slong rank);
bound bound_advance(const format *type, bound a, slong steps);

/* The mode is ARF_RND_CEIL or ARF_RND_FLOOR. These are made for sizes: 0 * infinity and 0 / 0 are
 * 0, and 1 / 0 is infinite. */
bound bound_sum(bound a, bound b, arf_rnd_t mode);
bound bound_product(bound a, bound b, arf_rnd_t mode);
bound bound_quotient(bound a, bound b, arf_rnd_t mode);

static inline bool bound_is_zero(bound a) {
    return a.head == 0;
}

static inline bool bound_is_finite(bound a) {
    return a.head < 4 * BOUND_BIAS;
}

static inline bool bound_is_nan(bound a) {
    return a.mantissa == 0 && a.head != 0;
}

static inline bool bound_is_negative(bound a) {
    return (a.head & 1) != 0;
}

static inline int bound_sign(bound a) {
    return bound_is_negative(a) ? -1 : a.mantissa != 0;
}

static inline bound bound_infinity(void) {
    return (bound){UWORD(1) << (BOUND_BITS - 1), 4 * BOUND_BIAS};
}

static inline bound bound_nan(void) {
    return (bound){0, 4 * BOUND_BIAS};
}

static inline bound bound_si(slong n) {
    if (n == 0) {
        return (bound){0, 0};
    }
    const ulong size = n < 0 ? -(ulong)n : (ulong)n;
    const int zeros = __builtin_clzl(size);
    return (bound){size << zeros, 2 * (BOUND_BITS - zeros + BOUND_BIAS) + (n < 0)};
}

static inline bound bound_scale(bound a, slong exponent) {
    a.head += bound_is_zero(a) || !bound_is_finite(a) ? 0 : 2 * exponent;
    return a;
}

static inline bound bound_2exp(slong exponent) {
    return bound_scale(bound_si(1), exponent);
}

/* The least n with |a| < 2^n, held within 2^30 of 0: so hugely negative for 0. */
static inline slong bound_exponent(bound a) {
    const slong most = WORD(1) << 30;
    const slong exponent = (a.head >> 1) - BOUND_BIAS;
    return FLINT_MAX(FLINT_MIN(exponent, most), -most);
}

/* How many bits the mantissa needs; 1 for a power of two. */
static inline slong bound_bits(bound a) {
    return a.mantissa == 0 || !bound_is_finite(a) ? 0 : BOUND_BITS - __builtin_ctzl(a.mantissa);
}

static inline bound bound_neg(bound a) {
    a.head ^= a.mantissa != 0;
    return a;
}

static inline bound bound_abs(bound a) {
    a.head &= ~WORD(1);
    return a;
}

static inline bool bound_equal(bound a, bound b) {
    return a.head == b.head && a.mantissa == b.mantissa;
}

/* False if either is NaN. */
static inline bool bound_less(bound a, bound b) {
    if (bound_is_nan(a) || bound_is_nan(b)) {
        return false;
    }
    if (bound_is_negative(b)) {
        return bound_is_negative(a) &&
               (a.head != b.head ? a.head > b.head : a.mantissa > b.mantissa);
    }
    return bound_is_negative(a) || (a.head != b.head ? a.head < b.head : a.mantissa < b.mantissa);
}

static inline int bound_compare(bound a, bound b) {
    return bound_less(a, b) ? -1 : bound_less(b, a);
}

static inline bound bound_min(bound a, bound b) {
    return bound_less(b, a) ? b : a;
}

static inline bound bound_max(bound a, bound b) {
    return bound_less(a, b) ? b : a;
}

static inline bound up_add(bound a, bound b) {
    return bound_sum(a, b, ARF_RND_CEIL);
}

static inline bound up_sub(bound a, bound b) {
    return bound_sum(a, bound_neg(b), ARF_RND_CEIL);
}

static inline bound up_mul(bound a, bound b) {
    return bound_product(a, b, ARF_RND_CEIL);
}

static inline bound up_div(bound a, bound b) {
    return bound_quotient(a, b, ARF_RND_CEIL);
}

static inline bound down_add(bound a, bound b) {
    return bound_sum(a, b, ARF_RND_FLOOR);
}

static inline bound down_mul(bound a, bound b) {
    return bound_product(a, b, ARF_RND_FLOOR);
}

static inline bound down_div(bound a, bound b) {
    return bound_quotient(a, b, ARF_RND_FLOOR);
}

/* 0 when b is the larger. */
static inline bound down_sub(bound a, bound b) {
    return bound_less(b, a) ? down_add(a, bound_neg(b)) : bound_si(0);
}

#endif
