/* Cancellation is met by raising the precision, a limited number of bits. */
#include "enclose/ball.h"

#include "enclose/ball_matrix.h"

#include <string.h>

enum { CANCELLATION_BITS = 4096 };

void ball_of_number(acb_t out, field *K, const number *a, slong prec) {
    number_enclose(out, K, a, prec + 8);
    if (number_has_parameters(K, a)) {
        return;
    }
    const truth is_zero =
        acb_contains_zero(out) && !acb_is_zero(out) ? number_test_zero(K, a) : TRUTH_NO;
    if (is_zero == TRUTH_YES) {
        acb_zero(out);
    }
    /* The bits of a computed constant cost too much to spend on what is most likely 0. */
    const slong most =
        is_zero == TRUTH_UNKNOWN && number_has_computed(K, a) ? 0 : CANCELLATION_BITS;
    for (slong extra = 64; extra <= most && acb_rel_accuracy_bits(out) < prec; extra *= 2) {
        number_enclose(out, K, a, prec + extra);
    }
    arb_ptr imaginary = acb_imagref(out);
    if (arb_contains_zero(imaginary) && !arb_is_zero(imaginary) &&
        number_test_real(K, a) == TRUTH_YES) {
        arb_zero(imaginary);
    }
}

void ball_add_si(acb_t out, const acb_t z, slong n, slong prec) {
    arb_add_si(acb_realref(out), acb_realref(z), n, prec);
    arb_set(acb_imagref(out), acb_imagref(z));
}

void ball_divide_by_factorial(acb_t z, slong n, slong prec) {
    for (slong i = 2; i <= n; i++) {
        acb_div_si(z, z, i, prec);
    }
}

slong ball_bits_below(const mag_t error, const mag_t size) {
    if (mag_is_zero(error)) {
        return BALL_EXACT_BITS;
    }
    if (!mag_is_finite(error) || mag_cmp(error, size) >= 0) {
        return 0;
    }
    mag_t ratio;
    mag_init(ratio);
    mag_div(ratio, error, size);
    const bool is_tiny = mag_cmp_2exp_si(ratio, -BALL_EXACT_BITS) < 0;
    const slong bits = is_tiny ? BALL_EXACT_BITS : -fmpz_get_si(MAG_EXPREF(ratio));
    mag_clear(ratio);
    return FLINT_MAX(bits, 0);
}

void ball_power(mag_t out, const mag_t x, slong n) {
    if (n >= 0) {
        mag_pow_ui(out, x, (ulong)n);
    } else {
        mag_pow_ui_lower(out, x, (ulong)-n);
        mag_inv(out, out);
    }
}

slong ball_whole_part(const arb_t x) {
    arf_t above;
    arf_init(above);
    arf_set_ui_2exp_si(above, 1009, -20);
    arf_add(above, above, arb_midref(x), 128, ARF_RND_DOWN);
    const bool is_small = arf_is_finite(above) && arf_cmpabs_2exp_si(above, 40) < 0;
    const slong whole = is_small ? arf_get_si(above, ARF_RND_FLOOR)
                                 : (arf_sgn(above) < 0 ? -1 : 1) * (WORD(1) << 40);
    arf_clear(above);
    return whole;
}

void ball_spread(mag_t out, const acb_t z) {
    mag_add(out, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z)));
}

static void clear_matrix(void *element) {
    acb_mat_clear(element);
}

acb_mat_struct *ball_matrix(pool *memory, slong rows, slong columns) {
    acb_mat_struct *matrix = pool_own(memory, 1, sizeof *matrix, clear_matrix);
    acb_mat_init(matrix, rows, columns);
    return matrix;
}

spot spot_of(const number *x) {
    return (spot){x, NULL};
}

bool spot_is_infinite(spot x) {
    return x.exact == NULL && x.dyadic == NULL;
}

void spot_enclose(arb_t out, field *K, spot x, slong prec) {
    if (x.dyadic != NULL) {
        arb_set_arf(out, x.dyadic);
    } else {
        number_enclose_real(out, K, x.exact, prec);
    }
}

const number *spot_number(field *K, spot x) {
    return x.dyadic != NULL ? number_arf(K, x.dyadic) : x.exact;
}

void spot_offset(arb_t out, field *K, spot x, spot origin, slong prec) {
    arb_t start;
    arb_init(start);
    for (slong extra = 64; extra <= CANCELLATION_BITS; extra *= 2) {
        spot_enclose(out, K, x, prec + extra);
        spot_enclose(start, K, origin, prec + extra);
        arb_sub(out, out, start, prec + extra);
        if (arb_rel_accuracy_bits(out) >= prec) {
            break;
        }
    }
    arb_clear(start);
}

int spot_compare(field *K, spot x, spot y) {
    if (x.dyadic != NULL && y.dyadic != NULL) {
        return arf_cmp(x.dyadic, y.dyadic);
    }
    if (x.exact != NULL && y.exact != NULL && number_same(K, x.exact, y.exact)) {
        return 0;
    }
    arb_t difference;
    arb_init(difference);
    spot_offset(difference, K, x, y, 8);
    const int sign = arb_contains_zero(difference) ? 0 : arf_sgn(arb_midref(difference));
    arb_clear(difference);
    return sign;
}

bool spot_equal(field *K, spot x, spot y) {
    return spot_compare(K, x, y) == 0 && number_equal(K, spot_number(K, x), spot_number(K, y));
}

const char *ball_text(field *K, const arb_t x) {
    arb_t middle;
    arb_init(middle);
    arb_get_mid_arb(middle, x);
    char *digits = arb_get_str(middle, 8, ARB_STR_NO_RADIUS);
    const size_t mantissa = strcspn(digits, "e");
    size_t kept = mantissa;
    if (strchr(digits, '.') != NULL) {
        while (digits[kept - 1] == '0') {
            kept--;
        }
        kept -= digits[kept - 1] == '.' ? 1 : 0;
    }
    const char *result = pool_format(field_pool(K), "%.*s%s", (int)kept, digits, digits + mantissa);
    flint_free(digits);
    arb_clear(middle);
    return result;
}

const char *spot_text(field *K, spot x) {
    if (x.dyadic == NULL) {
        return x.exact != NULL ? number_text(K, x.exact) : "infinity";
    }
    arb_t value;
    arb_init(value);
    arb_set_arf(value, x.dyadic);
    const char *result = ball_text(K, value);
    arb_clear(value);
    return result;
}

const char *quoted_number(pool *memory, const char *written) {
    const bool is_numeral = written[strspn(written, "-.0123456789")] == '\0';
    return is_numeral ? written : pool_format(memory, "\"%s\"", written);
}

const char *spot_as_end(field *K, spot x, int end) {
    const bool is_minus_infinity = spot_is_infinite(x) && end == 0;
    return quoted_number(field_pool(K), is_minus_infinity ? "-infinity" : spot_text(K, x));
}
