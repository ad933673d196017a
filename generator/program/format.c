/* IEEE 754 rounding, ordering and printing, in exact arithmetic: the host's floats play no part. */
#include "program/format.h"

#include <string.h>

_Static_assert(FLINT_BITS == 64, "frobgen needs a 64-bit host: an slong holds a double's rank");

enum { SHOWN_BITS = 6 };

const format *format_of(value_type type) {
    static const format formats[] = {
        [TYPE_DOUBLE] = {TYPE_DOUBLE, "double", 8, 53, -1022, 1024},
        [TYPE_FLOAT] = {TYPE_FLOAT, "float", 4, 24, -126, 128},
    };
    return &formats[type];
}

const format *format_fixed(slong bits, slong integer_bits) {
#define Q(whole, fraction)                                                                         \
    {                                                                                              \
        TYPE_FIXED, "q" #whole "." #fraction, ((whole) + (fraction)) / 8, (whole) + (fraction),    \
            (whole)-1, (whole)-1                                                                   \
    }
    static const format wide[FIXED_BITS] = {
        Q(1, 31),  Q(2, 30),  Q(3, 29),  Q(4, 28),  Q(5, 27),  Q(6, 26),  Q(7, 25),  Q(8, 24),
        Q(9, 23),  Q(10, 22), Q(11, 21), Q(12, 20), Q(13, 19), Q(14, 18), Q(15, 17), Q(16, 16),
        Q(17, 15), Q(18, 14), Q(19, 13), Q(20, 12), Q(21, 11), Q(22, 10), Q(23, 9),  Q(24, 8),
        Q(25, 7),  Q(26, 6),  Q(27, 5),  Q(28, 4),  Q(29, 3),  Q(30, 2),  Q(31, 1),  Q(32, 0)};
    static const format narrow[NARROW_BITS] = {
        Q(1, 15), Q(2, 14), Q(3, 13), Q(4, 12), Q(5, 11), Q(6, 10), Q(7, 9),  Q(8, 8),
        Q(9, 7),  Q(10, 6), Q(11, 5), Q(12, 4), Q(13, 3), Q(14, 2), Q(15, 1), Q(16, 0)};
#undef Q
    return bits == FIXED_BITS ? &wide[integer_bits - 1] : &narrow[integer_bits - 1];
}

const format *format_holding(slong bits, const arf_t x) {
    const format *found = NULL;
    arf_t rounded;
    arf_init(rounded);
    for (; bits <= FIXED_BITS; bits *= 2) {
        for (slong whole = 1; whole <= bits && found == NULL; whole++) {
            format_round(rounded, format_fixed(bits, whole), x, ARF_RND_NEAR);
            found = arf_is_finite(rounded) ? format_fixed(bits, whole) : NULL;
        }
    }
    arf_clear(rounded);
    return found;
}

slong format_limit(const format *type, int side) {
    const slong size = WORD(1) << (type->precision - 1);
    return side == 0 ? -size : size - 1;
}

/* A ball that reaches past a limit and back already holds that limit. */
void format_saturate(arb_t x, const format *type) {
    arb_t limit;
    arb_init(limit);
    for (int side = 0; side < 2; side++) {
        format_unrank(arb_midref(limit), type, format_limit(type, side));
        if (side == 0 ? arb_le(x, limit) : arb_ge(x, limit)) {
            arb_set(x, limit);
        }
    }
    arb_clear(limit);
}

const char *format_c_type(const format *type) {
    if (type->type != TYPE_FIXED) {
        return type->name;
    }
    return type->precision == FIXED_BITS ? "int32_t" : "int16_t";
}

static bool is_least_fixed(const format *type, const arf_t x) {
    return type->type == TYPE_FIXED && arf_sgn(x) < 0 &&
           arf_cmpabs_2exp_si(x, type->max_exponent) == 0;
}

slong format_step_exponent(const format *type) {
    return type->min_exponent - type->precision + 1;
}

slong format_ulp_exponent(const format *type, const arf_t x) {
    if (type->type == TYPE_FIXED || arf_cmpabs_2exp_si(x, type->min_exponent) < 0) {
        return format_step_exponent(type);
    }
    return arf_abs_bound_lt_2exp_si(x) - type->precision;
}

void format_round(arf_t out, const format *type, const arf_t x, arf_rnd_t mode) {
    if (arf_is_special(x) || arf_cmpabs_2exp_si(x, type->min_exponent) >= 0) {
        arf_set_round(out, x, type->precision, mode);
    } else {
        fmpz_t steps;
        fmpz_init(steps);
        arf_mul_2exp_si(out, x, -format_step_exponent(type));
        arf_get_fmpz(steps, out, mode);
        arf_set_fmpz(out, steps);
        arf_mul_2exp_si(out, out, format_step_exponent(type));
        fmpz_clear(steps);
    }
    if (arf_is_finite(out) && arf_cmpabs_2exp_si(out, type->max_exponent) >= 0 &&
        !is_least_fixed(type, out)) {
        (arf_sgn(out) > 0 ? arf_pos_inf : arf_neg_inf)(out);
    }
}

bool format_round_ball(arf_t out, const format *type, const arb_t x) {
    const slong prec = arb_bits(x) + 2 * type->precision;
    arf_t low;
    arf_t high;
    arf_init(low);
    arf_init(high);
    arb_get_interval_arf(low, high, x, prec);
    format_round(low, type, low, ARF_RND_NEAR);
    format_round(high, type, high, ARF_RND_NEAR);
    const bool same = arf_equal(low, high) && !arf_is_nan(low);
    format_round(out, type, arb_midref(x), ARF_RND_NEAR);
    arf_clear(low);
    arf_clear(high);
    return same;
}

/* A rank is the value's bit pattern, with the sign taken out of it. */
slong format_rank(const format *type, const arf_t value) {
    const slong ulp = format_ulp_exponent(type, value);
    arf_t units;
    arf_init(units);
    arf_abs(units, value);
    arf_mul_2exp_si(units, units, -ulp);
    const slong binades = ulp - format_step_exponent(type);
    const slong rank = (binades << (type->precision - 1)) + arf_get_si(units, ARF_RND_DOWN);
    arf_clear(units);
    return arf_sgn(value) < 0 ? -rank : rank;
}

void format_unrank(arf_t out, const format *type, slong rank) {
    const slong size = FLINT_ABS(rank);
    const slong binades =
        type->type == TYPE_FIXED ? 0 : FLINT_MAX((size >> (type->precision - 1)) - 1, 0);
    const slong units = size - (binades << (type->precision - 1));
    arf_set_si_2exp_si(out, rank < 0 ? -units : units, binades + format_step_exponent(type));
}

void format_advance(arf_t out, const format *type, const arf_t value, slong steps) {
    format_unrank(out, type, format_rank(type, value) + steps);
}

static const char *integer_text(pool *memory, const fmpz_t n, int base) {
    return fmpz_get_str(POOL_NEW(memory, char, fmpz_sizeinbase(n, base) + 2), base, n);
}

const char *format_hex(pool *memory, const arf_t value) {
    if (arf_is_zero(value)) {
        return "0x0p+0";
    }
    fmpz *mantissa = pool_fmpz(memory, 2);
    arf_get_fmpz_2exp(mantissa, mantissa + 1, value);
    fmpz_abs(mantissa, mantissa);
    /* Pad the fraction to whole hex digits; the leading digit is then 1. */
    fmpz_mul_2exp(mantissa, mantissa, (4 - (fmpz_bits(mantissa) - 1) % 4) % 4);
    const char *fraction = integer_text(memory, mantissa, 16) + 1;
    return pool_format(memory, "%s0x1%s%sp%+ld", arf_sgn(value) < 0 ? "-" : "",
                       *fraction != '\0' ? "." : "", fraction, arf_abs_bound_lt_2exp_si(value) - 1);
}

static void times_power_of_ten(fmpq_t out, const fmpq_t x, slong exponent) {
    fmpq_t power;
    fmpq_init(power);
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, exponent);
    fmpq_mul(out, x, power);
    fmpq_clear(power);
}

/* Rounds x != 0 to mantissa * 10^exponent with `digits` digits, and returns the exponent. */
static slong round_decimal(fmpz_t mantissa, const fmpq_t x, slong digits, arf_rnd_t mode) {
    fmpq_t scaled;
    fmpz_t limit;
    arf_t value;
    fmpq_init(scaled);
    fmpz_init_set_ui(limit, 10);
    arf_init(value);
    fmpz_pow_ui(limit, limit, (ulong)digits);
    slong exponent = (slong)fmpz_sizeinbase(fmpq_numref(x), 10) -
                     (slong)fmpz_sizeinbase(fmpq_denref(x), 10) - digits - 3;
    do {
        times_power_of_ten(scaled, x, -++exponent);
        fmpz_tdiv_q(mantissa, fmpq_numref(scaled), fmpq_denref(scaled));
    } while (fmpz_cmpabs(mantissa, limit) >= 0);
    /* At this precision the quotient is on the same side of every half-integer as it was. */
    arf_set_fmpq(value, scaled, (slong)fmpq_height_bits(scaled) + 4, ARF_RND_NEAR);
    arf_get_fmpz(mantissa, value, mode);
    fmpq_clear(scaled);
    fmpz_clear(limit);
    arf_clear(value);
    return exponent;
}

/* Writes mantissa * 10^exponent, with no exponent where that is easier to read. */
static const char *decimal_text(pool *memory, const fmpz_t mantissa, slong exponent) {
    const char *signed_digits = integer_text(memory, mantissa, 10);
    const char *sign = *signed_digits == '-' ? "-" : "";
    const char *digits = signed_digits + strlen(sign);
    int count = (int)strlen(digits);
    const int point = count + (int)exponent;
    while (digits[count - 1] == '0') {
        count--;
    }
    if (point < -3 || point > 9) {
        return pool_format(memory, "%s%c%s%.*se%d", sign, digits[0], count > 1 ? "." : "",
                           count - 1, digits + 1, point - 1);
    }
    if (point <= 0) {
        return pool_format(memory, "%s0.%.*s%.*s", sign, -point, "000", count, digits);
    }
    if (point >= count) {
        return pool_format(memory, "%s%.*s%.*s", sign, count, digits, point - count, "00000000");
    }
    return pool_format(memory, "%s%.*s.%.*s", sign, point, digits, count - point, digits + point);
}

const char *format_digits(pool *memory, const fmpq_t x, slong digits, arf_rnd_t mode) {
    if (fmpq_is_zero(x)) {
        return "0";
    }
    fmpz *mantissa = pool_fmpz(memory, 1);
    const slong exponent = round_decimal(mantissa, x, digits, mode);
    return decimal_text(memory, mantissa, exponent);
}

/* `decimal` is overwritten. In fixed point 2e-5 rounds to 2^-16, but would mislead. */
static bool stands_for(arf_t decimal, const format *type, const arf_t value) {
    if (type->type == TYPE_FIXED) {
        arf_sub(decimal, decimal, value, FIXED_BITS, ARF_RND_UP);
        return arf_cmpabs_2exp_si(decimal, format_step_exponent(type) - SHOWN_BITS) < 0;
    }
    format_round(decimal, type, decimal, ARF_RND_NEAR);
    return arf_equal(decimal, value);
}

const char *format_decimal(pool *memory, const format *type, const arf_t value) {
    if (arf_is_special(value)) {
        const char *infinity = arf_is_pos_inf(value) ? "inf" : "-inf";
        const char *other = arf_is_zero(value) ? "0" : "nan";
        return arf_is_inf(value) ? infinity : other;
    }
    fmpq *exact = pool_fmpq(memory, 2);
    fmpq *decimal = exact + 1;
    fmpz *mantissa = pool_fmpz(memory, 1);
    arf_ptr back = pool_arf(memory, 1);
    arf_get_fmpq(exact, value);
    for (slong digits = 1;; digits++) {
        const slong exponent = round_decimal(mantissa, exact, digits, ARF_RND_NEAR);
        fmpq_set_si(decimal, 1, 1);
        fmpq_mul_fmpz(decimal, decimal, mantissa);
        times_power_of_ten(decimal, decimal, exponent);
        arf_set_fmpq(back, decimal, (slong)fmpq_height_bits(decimal) + 128, ARF_RND_NEAR);
        if (stands_for(back, type, value) || digits > FLINT_MAX(type->precision, FIXED_BITS)) {
            return decimal_text(memory, mantissa, exponent);
        }
    }
}
