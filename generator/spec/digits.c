/* The ball is scaled by a power of ten, so a huge exponent costs nothing. */
#include "spec/digits.h"

#include <string.h>

#include "base/text.h"

static char *integer_text(pool *memory, const fmpz_t n) {
    return fmpz_get_str(POOL_NEW(memory, char, fmpz_sizeinbase(n, 10) + 2), 10, n);
}

/* The number is 0.DIGITS * 10^(exponent + 1). It is laid out as printf's %#g does. */
static const char *lay_out(pool *memory, bool negative, const char *digits, const fmpz_t exponent) {
    const slong count = (slong)strlen(digits);
    const bool plain = fmpz_cmp_si(exponent, -4) >= 0 && fmpz_cmp_si(exponent, count) < 0;
    const slong whole = plain ? fmpz_get_si(exponent) + 1 : 1;
    text out = text_new(memory);
    text_add(&out, negative ? "-" : "");
    if (whole <= 0) {
        text_format(&out, "0.%.*s%s", (int)-whole, "000", digits);
    } else {
        text_format(&out, "%.*s%s%s", (int)whole, digits, whole < count ? "." : "", digits + whole);
    }
    if (!plain) {
        text_format(&out, "e%s", integer_text(memory, exponent));
    }
    return out.data;
}

/* Rounds both ends of |x| * 10^(digits - 1 - exponent) to integers. */
static void round_scaled(fmpz out[2], pool *memory, const arb_t x, slong digits,
                         const fmpz_t exponent) {
    const slong prec = FLINT_MAX(arb_bits(x), 4 * digits) + 2 * (slong)fmpz_bits(exponent) + 64;
    arb_ptr scaled = pool_arb(memory, 1);
    arf_ptr bound = pool_arf(memory, 1);
    fmpz *power = pool_fmpz(memory, 1);
    fmpz_set_si(power, digits - 1);
    fmpz_sub(power, power, exponent);
    arb_set_si(scaled, 10);
    arb_pow_fmpz(scaled, scaled, power, prec);
    arb_mul(scaled, scaled, x, prec);
    arb_abs(scaled, scaled);
    arb_get_lbound_arf(bound, scaled, prec);
    arf_get_fmpz(out, bound, ARF_RND_NEAR);
    arb_get_ubound_arf(bound, scaled, prec);
    arf_get_fmpz(out + 1, bound, ARF_RND_NEAR);
}

bool digits_of_ball(const char **out, pool *memory, const arb_t x, slong digits) {
    fmpz *exponent = pool_fmpz(memory, 4);
    fmpz *too_long = exponent + 1;
    fmpz *ends = exponent + 2;
    arb_ptr logarithm = pool_arb(memory, 1);
    arb_abs(logarithm, x);
    arb_get_mid_arb(logarithm, logarithm);
    arb_log_base_ui(logarithm, logarithm, 10, 64 + (slong)fmpz_bits(ARF_EXPREF(arb_midref(x))));
    arf_get_fmpz(exponent, arb_midref(logarithm), ARF_RND_FLOOR);
    fmpz_set_si(too_long, 10);
    fmpz_pow_ui(too_long, too_long, (ulong)digits);
    /* From below the true exponent, the first at which the digits fit is the right one. */
    fmpz_sub_ui(exponent, exponent, 2);
    bool unique = true;
    const fmpz *mantissa = NULL;
    do {
        fmpz_add_ui(exponent, exponent, 1);
        round_scaled(ends, memory, x, digits, exponent);
        unique = unique && (fmpz_equal(ends, ends + 1) || fmpz_cmp(ends, too_long) >= 0);
        mantissa = fmpz_is_odd(ends) ? ends + 1 : ends;
    } while (fmpz_cmp(mantissa, too_long) >= 0);
    *out = lay_out(memory, arb_is_negative(x), integer_text(memory, mantissa), exponent);
    return unique;
}

bool digits_is_tie(const fmpq_t x, slong digits) {
    pool scratch;
    pool_init(&scratch);
    fmpz *whole = pool_fmpz(&scratch, 2);
    fmpz *ten = whole + 1;
    fmpz_set_si(ten, 10);
    fmpz_pow_ui(whole, ten, fmpz_bits(fmpq_denref(x)));
    fmpz_mul(whole, whole, fmpq_numref(x));
    bool tie = !fmpz_is_zero(whole) && fmpz_divisible(whole, fmpq_denref(x));
    if (tie) {
        fmpz_divexact(whole, whole, fmpq_denref(x));
        fmpz_abs(whole, whole);
        fmpz_remove(whole, whole, ten);
        const char *written = integer_text(&scratch, whole);
        tie = (slong)strlen(written) == digits + 1 && written[digits] == '5';
    }
    pool_clear(&scratch);
    return tie;
}
