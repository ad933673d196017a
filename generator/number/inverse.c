/* Division and integer powers. Inversion keeps algebraic generators out of denominators. */
#include <string.h>

#include "number/field.h"

/* The highest degree of an extension, of the rationals or of free generators, in which a sum is
 * rationalised. 1/cosh(0.37) would otherwise have a hundred terms. */
enum { RATIONALISED_DEGREE = 64, SYMBOLIC_RATIONALISED_DEGREE = 16 };

/* 1/a for a non-zero a, whose last algebraic generator is g. Where a = p(g) shares a factor with
 * g's polynomial, g is a root of the other factor, since p(g) is not zero. */
static const number *invert_by_euclid(field *K, const number *a, slong g) {
    const poly written = number_collect(K, a, g);
    const poly p = poly_new(K, written.c, written.length);
    poly modulus = K->generators[g].minimal;
    poly inverse = {0};
    poly common = poly_euclid(&inverse, K, p, modulus);
    if (common.length > 1) {
        if (number_has_parameters(K, a)) {
            diag_fail(K->log, STATUS_CANNOT, "cannot decide whether the divisor %s is zero",
                      number_text(K, a));
            diag_remedy(K->log, "give its parameters values");
        }
        modulus = poly_quotient(K, modulus, common);
        poly_euclid(&inverse, K, p, modulus);
    }
    return field_ok(K) ? poly_evaluate(K, inverse, K->generators[g].value) : K->one;
}

static bool costly_to_rationalise(const field *K, const number *a) {
    generator_set tower;
    const slong degree = field_tower(&tower, K, &a->uses);
    const generator_set support = field_support(K, &a->uses);
    const bool all_algebraic = memcmp(&support, &tower, sizeof tower) == 0;
    return number_term_count(a) > 1 &&
           degree > (all_algebraic ? RATIONALISED_DEGREE : SYMBOLIC_RATIONALISED_DEGREE);
}

static const number *invert_by_alias(field *K, const number *a) {
    const number *top = number_numerator(K, a);
    const number *content = number_content(K, top);
    const number *alias = field_adjoin(K, &(generator){.kind = GENERATOR_ALIAS,
                                                       .argument = number_div(K, top, content),
                                                       .index = 1,
                                                       .is_real = number_is_plainly_real(K, top)});
    return number_div(K, number_denominator(K, a), number_mul(K, content, alias));
}

static const number *invert_nonzero(field *K, const number *a) {
    if (a->is_rational) {
        return number_inv_rational(K, a);
    }
    const slong g = field_last_algebraic(K, &a->uses);
    if (g < 0) {
        fmpz_mpoly_q_t inverse;
        fmpz_mpoly_q_init(inverse, K->ring);
        fmpz_mpoly_q_inv(inverse, &a->fraction, K->ring);
        return number_take_fraction(K, inverse);
    }
    if (costly_to_rationalise(K, a)) {
        return invert_by_alias(K, a);
    }
    const generator *root = &K->generators[g];
    if (poly_degree(root->minimal) == 2) {
        const number *other_root = number_neg(K, number_add(K, root->minimal.c[1], root->value));
        const number *conjugate = poly_evaluate(K, number_collect(K, a, g), other_root);
        const number *norm = number_mul(K, a, conjugate);
        if (number_test_zero(K, norm) == TRUTH_NO) {
            return number_mul(K, conjugate, invert_nonzero(K, norm));
        }
    }
    return invert_by_euclid(K, a, g);
}

const number *number_inv(field *K, const number *a) {
    if (number_is_zero(K, a)) {
        return field_divide_by_zero(K);
    }
    const size_t mark = field_mark(K);
    return field_keep(K, mark, invert_nonzero(K, a));
}

const number *number_div(field *K, const number *a, const number *b) {
    const size_t mark = field_mark(K);
    return field_keep(K, mark, number_mul(K, a, number_inv(K, b)));
}

const number *number_pow_si(field *K, const number *a, slong n) {
    const ulong size = n < 0 ? -(ulong)n : (ulong)n;
    if (a->is_rational && size > 1) {
        const ulong bits = fmpq_height_bits(&a->rational) - 1;
        if (bits > 0 && size > NUMBER_POWER_BITS_LIMIT / bits) {
            return field_over_limit(K, "the size of a power, in bits,", NUMBER_POWER_BITS_LIMIT);
        }
    }
    const size_t mark = field_mark(K);
    const number *base = n < 0 ? number_inv(K, a) : a;
    const number *power = K->one;
    for (ulong bit = FLINT_BIT_COUNT(size); bit > 0; bit--) {
        power = number_mul(K, power, power);
        if (((size >> (bit - 1)) & 1U) != 0) {
            power = number_mul(K, power, base);
        }
        if (bit > 8 && !field_ok(K)) {
            break;
        }
    }
    return field_keep(K, mark, power);
}
