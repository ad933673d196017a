/* The field's arithmetic. */
#include "number/field.h"
#include "number/work.h"

const number *number_si(field *K, slong value) {
    return number_ratio(K, value, 1);
}

const number *number_ratio(field *K, slong numerator, slong denominator) {
    if (denominator == 0) {
        return field_divide_by_zero(K);
    }
    fmpq_t value;
    fmpq_init(value);
    fmpz_set_si(fmpq_numref(value), numerator);
    fmpz_set_si(fmpq_denref(value), denominator);
    fmpq_canonicalise(value);
    return number_take_fmpq(K, value);
}

const number *number_fmpz(field *K, const fmpz_t value) {
    fmpq_t copy;
    fmpq_init(copy);
    fmpz_set(fmpq_numref(copy), value);
    return number_take_fmpq(K, copy);
}

const number *number_fmpq(field *K, const fmpq_t value) {
    fmpq_t copy;
    fmpq_init(copy);
    fmpq_set(copy, value);
    return number_take_fmpq(K, copy);
}

const number *number_arf(field *K, const arf_t value) {
    if (!arf_is_finite(value) || arf_cmpabs_2exp_si(value, NUMBER_BITS_LIMIT) > 0 ||
        (!arf_is_zero(value) && arf_cmpabs_2exp_si(value, -NUMBER_BITS_LIMIT) < 0)) {
        return field_over_limit(K, "the size of an exact number, in bits,", NUMBER_BITS_LIMIT);
    }
    fmpq_t copy;
    fmpq_init(copy);
    arf_get_fmpq(copy, value);
    return number_take_fmpq(K, copy);
}

const number *number_pi(field *K) {
    return field_adjoin(K, &(generator){.kind = GENERATOR_PI, .is_real = true});
}

const number *number_euler(field *K) {
    return field_adjoin(K, &(generator){.kind = GENERATOR_EULER, .is_real = true});
}

const number *number_i(field *K) {
    generator unit = {.kind = GENERATOR_I};
    const number *known = field_find(K, &unit);
    if (known != NULL) {
        return known;
    }
    const number **c = number_vector(K, 3);
    c[0] = c[2] = K->one;
    unit.minimal = (poly){c, 3};
    return field_adjoin(K, &unit);
}

bool number_is_plainly_zero(const number *a) {
    return a->is_rational && fmpq_is_zero(&a->rational);
}

bool number_get_fmpq(fmpq_t out, const number *a) {
    if (a->is_rational && out != NULL) {
        fmpq_set(out, &a->rational);
    }
    return a->is_rational;
}

bool number_is_plainly_integer(const number *a) {
    return a->is_rational && fmpz_is_one(fmpq_denref(&a->rational));
}

bool number_get_si(slong *out, const number *a) {
    const bool fits = number_is_plainly_integer(a) && fmpz_bits(fmpq_numref(&a->rational)) <= 60;
    if (fits && out != NULL) {
        *out = fmpz_get_si(fmpq_numref(&a->rational));
    }
    return fits;
}

static void mpoly_coefficient(fmpz_mpoly_t out, const fmpz_mpoly_t p, slong g, slong power,
                              const field *K) {
    const ulong exponent = (ulong)power;
    fmpz_mpoly_get_coeff_vars_ui(out, p, &g, &exponent, 1, K->ring);
}

/* Pseudo-division by generator g's relation; returns whether anything changed. */
static bool reduce_by(fmpz_mpoly_q_t value, slong g, field *K) {
    const generator *root = &K->generators[g];
    const slong degree = poly_degree(root->minimal);
    slong top = fmpz_mpoly_degree_si(&value->num, g, K->ring);
    if (top < degree) {
        return false;
    }
    fmpz_mpoly_t lead, quotient, power;
    fmpz_mpoly_init(lead, K->ring);
    fmpz_mpoly_init(quotient, K->ring);
    fmpz_mpoly_init(power, K->ring);
    mpoly_coefficient(lead, &root->relation->fraction.num, g, degree, K);
    for (; top >= degree; top = fmpz_mpoly_degree_si(&value->num, g, K->ring)) {
        if (!work_allows(K, work_of_mpoly_product(K, &value->num, &root->relation->fraction.num))) {
            fmpz_mpoly_q_one(value, K->ring);
            break;
        }
        mpoly_coefficient(quotient, &value->num, g, top, K);
        fmpz_mpoly_pow_ui(power, &root->value->fraction.num, (ulong)(top - degree), K->ring);
        fmpz_mpoly_mul(power, power, &root->relation->fraction.num, K->ring);
        fmpz_mpoly_mul(quotient, quotient, power, K->ring);
        if (!fmpz_mpoly_is_one(lead, K->ring)) {
            fmpz_mpoly_mul(&value->num, &value->num, lead, K->ring);
            fmpz_mpoly_mul(&value->den, &value->den, lead, K->ring);
        }
        fmpz_mpoly_sub(&value->num, &value->num, quotient, K->ring);
    }
    fmpz_mpoly_clear(lead, K->ring);
    fmpz_mpoly_clear(quotient, K->ring);
    fmpz_mpoly_clear(power, K->ring);
    return true;
}

const number *number_take_unreduced(field *K, fmpz_mpoly_q_t value) {
    bool changed = false;
    for (slong g = K->generator_count - 1; g >= 0; g--) {
        if (K->generators[g].relation != NULL && reduce_by(value, g, K)) {
            changed = true;
        }
    }
    if (changed) {
        fmpz_mpoly_q_canonicalise(value, K->ring);
    }
    return number_take_fraction(K, value);
}

poly number_collect(field *K, const number *a, slong g) {
    const slong length =
        set_has(&a->uses, g) ? fmpz_mpoly_degree_si(&a->fraction.num, g, K->ring) + 1 : 1;
    const number **c = number_vector(K, length);
    if (length == 1 ||
        !work_allows(K, length * (work_of_loop(1) + number_term_count(a)) + work_of_reading(a))) {
        c[0] = length == 1 ? a : K->one;
        return (poly){c, length};
    }
    for (slong k = 0; k < length; k++) {
        fmpz_mpoly_q_t part;
        fmpz_mpoly_q_init(part, K->ring);
        mpoly_coefficient(&part->num, &a->fraction.num, g, k, K);
        fmpz_mpoly_set(&part->den, &a->fraction.den, K->ring);
        fmpz_mpoly_q_canonicalise(part, K->ring);
        c[k] = number_take_fraction(K, part);
    }
    return (poly){c, length};
}

const number *number_neg(field *K, const number *a) {
    if (a->is_rational) {
        fmpq_t value;
        fmpq_init(value);
        fmpq_neg(value, &a->rational);
        return number_take_fmpq(K, value);
    }
    fmpz_mpoly_q_t value;
    fmpz_mpoly_q_init(value, K->ring);
    fmpz_mpoly_q_neg(value, &a->fraction, K->ring);
    return number_take_fraction(K, value);
}

const number *number_inv_rational(field *K, const number *a) {
    fmpq_t inverse;
    fmpq_init(inverse);
    fmpq_inv(inverse, &a->rational);
    return number_take_fmpq(K, inverse);
}

static bool product_fits(field *K, slong terms, slong other_terms) {
    if (terms * other_terms > NUMBER_PRODUCT_LIMIT) {
        field_over_limit(K, "the number of terms in a symbolic product", NUMBER_PRODUCT_LIMIT);
        return false;
    }
    return true;
}

/* Each fraction is multiplied only by what the other's denominator has beyond their gcd. */
static bool sum_fits(field *K, const number *a, const number *b) {
    const slong left = FLINT_MAX(a->fraction.num.length, a->fraction.den.length);
    const slong right = FLINT_MAX(b->fraction.num.length, b->fraction.den.length);
    if (left * b->fraction.den.length + right * a->fraction.den.length <= NUMBER_PRODUCT_LIMIT) {
        return true;
    }
    fmpz_mpoly_t common, of_a, of_b;
    fmpz_mpoly_init(common, K->ring);
    fmpz_mpoly_init(of_a, K->ring);
    fmpz_mpoly_init(of_b, K->ring);
    fmpz_mpoly_gcd_cofactors(common, of_a, of_b, &a->fraction.den, &b->fraction.den, K->ring);
    const bool fits = product_fits(K, left, of_b->length) && product_fits(K, right, of_a->length);
    fmpz_mpoly_clear(common, K->ring);
    fmpz_mpoly_clear(of_a, K->ring);
    fmpz_mpoly_clear(of_b, K->ring);
    return fits;
}

const number *number_add(field *K, const number *a, const number *b) {
    if (a == K->zero || b == K->zero) {
        return a == K->zero ? b : a;
    }
    if (a->is_rational && !b->is_rational) {
        return number_add(K, b, a);
    }
    if (!work_allows(K, work_of_sum(K, a, b))) {
        return K->one;
    }
    if (a->is_rational && b->is_rational) {
        fmpq_t sum;
        fmpq_init(sum);
        fmpq_add(sum, &a->rational, &b->rational);
        return number_take_fmpq(K, sum);
    }
    fmpz_mpoly_q_t sum;
    fmpz_mpoly_q_init(sum, K->ring);
    if (b->is_rational) {
        fmpz_mpoly_q_add_fmpq(sum, &a->fraction, &b->rational, K->ring);
    } else if (sum_fits(K, a, b)) {
        fmpz_mpoly_q_add(sum, &a->fraction, &b->fraction, K->ring);
    }
    return number_take_fraction(K, sum);
}

const number *number_sub(field *K, const number *a, const number *b) {
    if (a->is_rational && b->is_rational && work_allows(K, work_of_sum(K, a, b))) {
        fmpq_t difference;
        fmpq_init(difference);
        fmpq_sub(difference, &a->rational, &b->rational);
        return number_take_fmpq(K, difference);
    }
    const size_t mark = field_mark(K);
    return field_keep(K, mark, number_add(K, a, number_neg(K, b)));
}

const number *number_mul(field *K, const number *a, const number *b) {
    if (a == K->zero || b == K->one) {
        return a;
    }
    if (b == K->zero || a == K->one) {
        return b;
    }
    if (a->is_rational && !b->is_rational) {
        return number_mul(K, b, a);
    }
    if (!work_allows(K, work_of_product(K, a, b))) {
        return K->one;
    }
    if (a->is_rational) {
        fmpq_t product;
        fmpq_init(product);
        fmpq_mul(product, &a->rational, &b->rational);
        return number_take_fmpq(K, product);
    }
    if (!b->is_rational && (!product_fits(K, a->fraction.num.length, b->fraction.num.length) ||
                            !product_fits(K, a->fraction.den.length, b->fraction.den.length))) {
        return K->one;
    }
    fmpz_mpoly_q_t product;
    fmpz_mpoly_q_init(product, K->ring);
    if (b->is_rational) {
        fmpz_mpoly_q_mul_fmpq(product, &a->fraction, &b->rational, K->ring);
        return number_take_fraction(K, product);
    }
    fmpz_mpoly_q_mul(product, &a->fraction, &b->fraction, K->ring);
    return field_last_algebraic(K, &a->uses) < 0 || field_last_algebraic(K, &b->uses) < 0
               ? number_take_fraction(K, product)
               : number_take_unreduced(K, product);
}

const number *number_add_si(field *K, const number *a, slong n) {
    const size_t mark = field_mark(K);
    return field_keep(K, mark, number_add(K, a, number_si(K, n)));
}

const number *number_mul_si(field *K, const number *a, slong n) {
    const size_t mark = field_mark(K);
    return field_keep(K, mark, number_mul(K, a, number_si(K, n)));
}

const number *number_div_si(field *K, const number *a, slong n) {
    const size_t mark = field_mark(K);
    return field_keep(K, mark, number_mul(K, a, number_ratio(K, 1, n)));
}
