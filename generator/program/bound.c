/* Arithmetic on bounds in integers, and their passage to and from FLINT. */
#include "program/bound.h"

/* A result with an exponent beyond this is rounded, in the direction asked for, to one within it,
 * to 0 or to infinity. That leaves bound_scale room that no caller can use up. */
#define EXPONENT_LIMIT (BOUND_BIAS / 1024)
#define TOP_BIT (UWORD(1) << (BOUND_BITS - 1))

_Static_assert(BOUND_BITS == FLINT_BITS, "a bound's mantissa is one word");

/* A result before it is rounded. */
__extension__ typedef unsigned __int128 double_word;

static slong exponent_of(bound a) {
    return (a.head >> 1) - BOUND_BIAS;
}

static bool is_ordinary(bound a) {
    return !bound_is_zero(a) && bound_is_finite(a);
}

static bool rounds_away(bool is_negative, arf_rnd_t mode) {
    return mode == ARF_RND_UP || mode == (is_negative ? ARF_RND_FLOOR : ARF_RND_CEIL);
}

static bound out_of_range(bool is_negative, bool is_large, bool away) {
    const bound large = away ? bound_infinity() : bound_2exp(EXPONENT_LIMIT - 1);
    const bound small = away ? bound_2exp(-EXPONENT_LIMIT - 1) : bound_si(0);
    const bound size = is_large ? large : small;
    return is_negative ? bound_neg(size) : size;
}

/* Rounds digits * 2^(exponent - 2*BOUND_BITS), where `digits` has its top bit set. */
static bound rounded(bool is_negative, double_word digits, slong exponent, arf_rnd_t mode) {
    const bool away = is_negative == (mode == ARF_RND_FLOOR);
    ulong mantissa = (ulong)(digits >> BOUND_BITS) + (away && (ulong)digits != 0);
    if (mantissa == 0) {
        mantissa = TOP_BIT;
        exponent++;
    }
    if (FLINT_ABS(exponent) > EXPONENT_LIMIT) {
        return out_of_range(is_negative, exponent > 0, away);
    }
    return (bound){mantissa, 2 * (exponent + BOUND_BIAS) + is_negative};
}

bound bound_of(const arf_t x, arf_rnd_t mode) {
    if (arf_is_zero(x) || arf_is_nan(x)) {
        return arf_is_nan(x) ? bound_nan() : bound_si(0);
    }
    const bool is_negative = arf_sgn(x) < 0;
    if (arf_is_inf(x)) {
        return is_negative ? bound_neg(bound_infinity()) : bound_infinity();
    }
    const slong size = arf_abs_bound_lt_2exp_si(x);
    if (FLINT_ABS(size) > EXPONENT_LIMIT) {
        return out_of_range(is_negative, size > 0, rounds_away(is_negative, mode));
    }
    arf_t word;
    arf_init(word);
    arf_set_round(word, x, BOUND_BITS, mode);
    const bound result = {ARF_NOPTR_D(word)[0], 2 * (ARF_EXP(word) + BOUND_BIAS) + is_negative};
    arf_clear(word);
    return result;
}

arf_struct bound_arf(bound a) {
    arf_struct result;
    arf_init(&result);
    if (is_ordinary(a)) {
        arf_set_ui_2exp_si(&result, a.mantissa, exponent_of(a) - BOUND_BITS);
    } else if (!bound_is_finite(a)) {
        (bound_is_nan(a) ? arf_nan : arf_pos_inf)(&result);
    }
    if (bound_is_negative(a)) {
        arf_neg(&result, &result);
    }
    return result;
}

bound bound_of_fmpq(const fmpq_t x, arf_rnd_t mode) {
    arf_struct result = bound_arf(bound_si(0));
    arf_set_fmpq(&result, x, BOUND_BITS, mode);
    return bound_of(&result, mode);
}

bound bound_of_mag(const mag_t x) {
    arf_t exact;
    arf_init(exact);
    arf_set_mag(exact, x);
    const bound result = bound_of(exact, ARF_RND_UP);
    arf_clear(exact);
    return result;
}

bound bound_of_double(double x) {
    arf_struct exact = bound_arf(bound_si(0));
    arf_set_d(&exact, x);
    return bound_of(&exact, ARF_RND_NEAR);
}

arf_srcptr bound_keep(pool *memory, bound a) {
    arf_ptr copy = pool_arf(memory, 1);
    arf_set(copy, AS_ARF(a));
    return copy;
}

bound bound_shorten(bound a, slong bits, arf_rnd_t mode) {
    arf_struct x = bound_arf(a);
    arf_set_round(&x, &x, bits, mode);
    return bound_of(&x, mode);
}

bound bound_whole(bound a, arf_rnd_t mode) {
    arf_struct x = bound_arf(a);
    (mode == ARF_RND_FLOOR ? arf_floor : arf_ceil)(&x, &x);
    return bound_of(&x, mode);
}

slong bound_integer(bound a, arf_rnd_t mode) {
    return arf_get_si(AS_ARF(a), mode);
}

static bound to_format(const format *type, const arf_t x, arf_rnd_t mode) {
    arf_t value;
    arf_init(value);
    format_round(value, type, x, mode);
    const bound result = bound_of(value, mode);
    arf_clear(value);
    return result;
}

bound bound_nearest(const format *type, const arf_t x) {
    return to_format(type, x, ARF_RND_NEAR);
}

bound bound_round(const format *type, bound a, arf_rnd_t mode) {
    return to_format(type, AS_ARF(a), mode);
}

slong bound_ulp_exponent(const format *type, bound a) {
    return type->type == TYPE_FIXED || exponent_of(a) <= type->min_exponent
               ? format_step_exponent(type)
               : FLINT_MIN(exponent_of(a), 2 * EXPONENT_LIMIT) - type->precision;
}

slong bound_rank(const format *type, bound a) {
    return format_rank(type, AS_ARF(a));
}

bound bound_unrank(const format *type, slong rank) {
    arf_struct x = bound_arf(bound_si(0));
    format_unrank(&x, type, rank);
    return bound_of(&x, ARF_RND_NEAR);
}

bound bound_advance(const format *type, bound a, slong steps) {
    return bound_unrank(type, bound_rank(type, a) + steps);
}

typedef int (*arf_operation)(arf_ptr out, arf_srcptr a, arf_srcptr b, slong prec, arf_rnd_t mode);

/* For operands that are infinite or NaN. */
static bound by_flint(arf_operation operation, bound a, bound b, arf_rnd_t mode) {
    arf_struct result = bound_arf(bound_si(0));
    operation(&result, AS_ARF(a), AS_ARF(b), BOUND_BITS, mode);
    return bound_of(&result, mode);
}

bound bound_sum(bound a, bound b, arf_rnd_t mode) {
    if (bound_is_zero(a) || bound_is_zero(b)) {
        return bound_is_zero(a) ? b : a;
    }
    if (!bound_is_finite(a) || !bound_is_finite(b)) {
        return by_flint(arf_add, a, b, mode);
    }
    const slong gap = exponent_of(a) - exponent_of(b);
    const bool a_leads = gap != 0 ? gap > 0 : a.mantissa >= b.mantissa;
    const bound large = a_leads ? a : b;
    const ulong other = a_leads ? b.mantissa : a.mantissa;
    /* The top bit is left for a carry. A term that would be shifted past the second word is less
     * than half a unit of the first, and any such term of its sign rounds the same way. */
    const slong shift = FLINT_ABS(gap);
    const double_word first = (double_word)large.mantissa << (BOUND_BITS - 1);
    double_word second = 1;
    if (shift < BOUND_BITS) {
        second = (double_word)other << (BOUND_BITS - 1 - shift);
    } else if (shift == BOUND_BITS) {
        second = other >> 1 | (other & 1);
    }
    const double_word digits =
        bound_is_negative(a) == bound_is_negative(b) ? first + second : first - second;
    if (digits == 0) {
        return bound_si(0);
    }
    const ulong top = (ulong)(digits >> BOUND_BITS);
    const int zeros = top != 0 ? __builtin_clzl(top) : BOUND_BITS + __builtin_clzl((ulong)digits);
    return rounded(bound_is_negative(large), digits << zeros, exponent_of(large) + 1 - zeros, mode);
}

bound bound_product(bound a, bound b, arf_rnd_t mode) {
    if (bound_is_zero(a) || bound_is_zero(b)) {
        return bound_si(0);
    }
    if (!bound_is_finite(a) || !bound_is_finite(b)) {
        return by_flint(arf_mul_rnd_any, a, b, mode);
    }
    const double_word digits = (double_word)a.mantissa * b.mantissa;
    const bool is_short = (ulong)(digits >> BOUND_BITS) < TOP_BIT;
    return rounded(bound_is_negative(a) != bound_is_negative(b), is_short ? digits << 1 : digits,
                   exponent_of(a) + exponent_of(b) - is_short, mode);
}

bound bound_quotient(bound a, bound b, arf_rnd_t mode) {
    if (!is_ordinary(a)) {
        return a;
    }
    if (b.mantissa == 0 || !bound_is_finite(b)) {
        return bound_is_zero(b) ? bound_infinity() : by_flint(arf_div, a, b, mode);
    }
    /* The dividend is placed so that the quotient fills one word. */
    const int extra = a.mantissa >= b.mantissa;
    const double_word dividend = (double_word)a.mantissa << (BOUND_BITS - extra);
    const double_word word = dividend / b.mantissa;
    return rounded(bound_is_negative(a) != bound_is_negative(b),
                   word << BOUND_BITS | (word * b.mantissa != dividend),
                   exponent_of(a) - exponent_of(b) + extra, mode);
}
