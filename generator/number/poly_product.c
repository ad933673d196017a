/* Products, quotients and gcds of polynomials. Rational coefficients go to FLINT's fmpq_poly. */
#include "number/field.h"
#include "number/poly_flint.h"
#include "number/work.h"

/* Its length, times the bits of each coefficient. */
enum { POLY_SIZE_LIMIT = 1 << 28 };
/* The degree of a power of a polynomial with parameters. */
enum { SYMBOLIC_POWER_LIMIT = 100 };

static slong bits_of(const fmpq_poly_t p) {
    return FLINT_ABS(_fmpz_vec_max_bits(p->coeffs, p->length)) + (slong)fmpz_bits(p->den);
}

static bool size_fits(field *K, slong length, slong bits) {
    if (length * bits > POLY_SIZE_LIMIT) {
        field_over_limit(K, "the size of a polynomial, in bits,", POLY_SIZE_LIMIT);
        return false;
    }
    return true;
}

/* Its terms in all, with a long one counted as several. */
static slong weight_of(poly p) {
    slong weight = 0;
    for (slong k = 0; k < p.length; k++) {
        weight += number_term_count(p.c[k]) + number_size(p.c[k]) / 8192;
    }
    return weight;
}

static bool work_fits(field *K, slong pairs) {
    if (pairs > POLY_WORK_LIMIT) {
        field_over_limit(K, "the number of steps in symbolic polynomial arithmetic",
                         POLY_WORK_LIMIT);
        return false;
    }
    return true;
}

typedef enum {
    RATIONAL_PRODUCT,
    RATIONAL_SERIES_QUOTIENT,
    RATIONAL_GCD,
    RATIONAL_INVERSE_MOD,
    RATIONAL_COMPOSITION
} rational_operation;

static slong rational_work(rational_operation operation, const fmpq_poly_t a, const fmpq_poly_t b,
                           slong n) {
    const slong bits = bits_of(a) + bits_of(b);
    const slong below = (slong)(fmpz_bits(a->den) + fmpz_bits(b->den));
    switch (operation) {
    case RATIONAL_PRODUCT:
        return work_of_rational_poly(n, bits, below);
    case RATIONAL_SERIES_QUOTIENT: {
        const slong grown = bits + n * bits_of(b) / b->length;
        return work_of_rational_poly(n, grown, grown);
    }
    case RATIONAL_GCD:
    case RATIONAL_INVERSE_MOD:
        return 4 * work_of_rational_poly(a->length + b->length, bits, below);
    default:
        return 2 * work_of_rational_poly(a->length * (b->length - 1),
                                         bits_of(a) + a->length * bits_of(b),
                                         below + a->length * (slong)(fmpz_bits(b->den) - 1));
    }
}

/* Both are rational and not zero; n is the length of a series. */
static poly on_rationals(field *K, rational_operation operation, poly p, poly q, slong n) {
    fmpq_poly_t a, b, result;
    fmpq_poly_init(a);
    fmpq_poly_init(b);
    fmpq_poly_init(result);
    poly_get_fmpq_poly(a, p);
    poly_get_fmpq_poly(b, q);
    fmpq_poly_one(result);
    if (!work_allows(K, rational_work(operation, a, b, n))) {
        fmpq_poly_one(result);
    } else if (operation == RATIONAL_GCD) {
        fmpq_poly_gcd(result, a, b);
    } else if (operation == RATIONAL_INVERSE_MOD) {
        fmpq_poly_t common, other;
        fmpq_poly_init(common);
        fmpq_poly_init(other);
        fmpq_poly_xgcd(common, result, other, a, b);
        fmpq_poly_clear(common);
        fmpq_poly_clear(other);
    } else if (operation == RATIONAL_SERIES_QUOTIENT) {
        fmpq_poly_div_series(result, a, b, n);
    } else if (operation == RATIONAL_PRODUCT) {
        if (size_fits(K, n, bits_of(a) + bits_of(b))) {
            fmpq_poly_mullow(result, a, b, n);
        }
    } else if (size_fits(K, p.length * q.length, bits_of(a) + p.length * bits_of(b))) {
        fmpq_poly_compose(result, a, b);
    }
    const poly converted = poly_from_fmpq_poly(K, result);
    fmpq_poly_clear(a);
    fmpq_poly_clear(b);
    fmpq_poly_clear(result);
    return converted;
}

const number *poly_convolve(field *K, poly p, poly q, slong k) {
    const size_t mark = field_mark(K);
    const number *sum = K->zero;
    slong products = 0;
    for (slong i = FLINT_MAX(0, k - q.length + 1); i <= k && i < p.length; i++) {
        if (p.c[i] != K->zero && q.c[k - i] != K->zero) {
            sum = field_keep(K, mark, number_add(K, sum, number_mul(K, p.c[i], q.c[k - i])));
            products += p.c[i]->is_rational && q.c[k - i]->is_rational ? 3 : 12;
        }
    }
    work_allows(K, work_of_loop(products));
    return sum;
}

poly poly_mul_series(field *K, poly p, poly q, slong n) {
    n = FLINT_MIN(n, p.length + q.length - 1);
    if (p.length == 0 || q.length == 0 || n <= 0) {
        return (poly){0};
    }
    p.length = FLINT_MIN(p.length, n);
    q.length = FLINT_MIN(q.length, n);
    if (FLINT_MIN(p.length, q.length) > 4 && poly_is_rational(p) && poly_is_rational(q)) {
        return on_rationals(K, RATIONAL_PRODUCT, p, q, n);
    }
    if (!work_fits(K, weight_of(p) * weight_of(q))) {
        return poly_constant(K, K->one);
    }
    const status before = field_status(K);
    const number **c = number_vector(K, n);
    for (slong k = 0; k < n && field_status(K) == before; k++) {
        c[k] = poly_convolve(K, p, q, k);
    }
    return poly_trimmed(K, c, n);
}

poly poly_mul(field *K, poly p, poly q) {
    return poly_mul_series(K, p, q, p.length + q.length);
}

poly poly_div_series(field *K, poly p, poly divisor, slong n) {
    const number *inverse = number_inv(K, poly_coefficient(K, divisor, 0));
    if (p.length == 0 || n <= 0 || poly_coefficient(K, divisor, 0) == K->zero) {
        return (poly){0};
    }
    if (divisor.length == 1) {
        return poly_scale(K, poly_truncate(K, p, n), inverse);
    }
    if (poly_is_rational(p) && poly_is_rational(divisor)) {
        return on_rationals(K, RATIONAL_SERIES_QUOTIENT, p, divisor, n);
    }
    const number **c = number_vector(K, n);
    work_fits(K, n * FLINT_MIN(n, divisor.length));
    for (slong k = 0; k < n && field_ok(K); k++) {
        const size_t mark = field_mark(K);
        const number *known = poly_convolve(K, (poly){c, k}, divisor, k);
        const number *rest = number_sub(K, poly_coefficient(K, p, k), known);
        c[k] = field_keep(K, mark, number_mul(K, rest, inverse));
    }
    return poly_trimmed(K, c, n);
}

poly poly_pow(field *K, poly p, slong n) {
    if (p.length <= 1) {
        return poly_constant(K, number_pow_si(K, poly_coefficient(K, p, 0), n));
    }
    const slong limit =
        n > 1 && poly_has_parameters(K, p) ? SYMBOLIC_POWER_LIMIT : POLY_DEGREE_LIMIT;
    if (n > limit / poly_degree(p)) {
        return poly_constant(K, field_over_limit(K, "the degree", limit));
    }
    if (n <= 1) {
        return n == 1 ? p : poly_constant(K, K->one);
    }
    const poly half = poly_pow(K, p, n / 2);
    const poly square = poly_mul(K, half, half);
    return n % 2 == 0 ? square : poly_mul(K, square, p);
}

poly poly_compose(field *K, poly p, poly q) {
    if (p.length <= 1 || q.length <= 1) {
        return poly_constant(K, poly_evaluate(K, p, poly_coefficient(K, q, 0)));
    }
    if (poly_is_rational(p) && poly_is_rational(q)) {
        return on_rationals(K, RATIONAL_COMPOSITION, p, q, 0);
    }
    const status before = field_status(K);
    const size_t mark = field_mark(K);
    poly sum = {0};
    work_fits(K, 16 * p.length * p.length * poly_degree(q));
    for (slong k = p.length - 1; k >= 0 && field_status(K) == before; k--) {
        sum = poly_add(K, poly_mul(K, sum, q), poly_constant(K, p.c[k]));
        field_release(K, mark, sum.c, sum.length);
    }
    return sum;
}

poly poly_shift(field *K, poly p, const number *c) {
    return c == K->zero ? p : poly_compose(K, p, poly_linear(K, c, K->one));
}

poly poly_divrem(poly *remainder, field *K, poly p, poly divisor) {
    const number *inverse = number_inv(K, poly_coefficient(K, divisor, divisor.length - 1));
    const slong length =
        p.length == 0 || divisor.length == 0 ? 0 : FLINT_MAX(p.length - divisor.length + 1, 0);
    const number **c = number_vector(K, length);
    const poly quotient = {c, length};
    const status before = field_status(K);
    for (slong k = length - 1; k >= 0 && field_status(K) == before; k--) {
        const size_t mark = field_mark(K);
        const slong top = k + poly_degree(divisor);
        const number *rest = number_sub(K, p.c[top], poly_convolve(K, divisor, quotient, top));
        c[k] = field_keep(K, mark, number_mul(K, rest, inverse));
    }
    if (remainder != NULL) {
        const slong low = FLINT_MAX(FLINT_MIN(poly_degree(divisor), p.length), 0);
        const number **r = number_vector(K, low);
        for (slong k = 0; k < low; k++) {
            r[k] = number_sub(K, p.c[k], poly_convolve(K, divisor, quotient, k));
        }
        *remainder = poly_trimmed(K, r, low);
    }
    return quotient;
}

poly poly_quotient(field *K, poly p, poly divisor) {
    return poly_divrem(NULL, K, p, divisor);
}

poly poly_remainder(field *K, poly p, poly divisor) {
    poly rest = {0};
    poly_divrem(&rest, K, p, divisor);
    return rest;
}

poly poly_euclid(poly *cofactor, field *K, poly p, poly q) {
    /* Throughout, p = u*(the first p) and q = v*(the first p), modulo the first q. */
    poly u = poly_constant(K, K->one);
    poly v = {0};
    while (q.length > 0 && field_ok(K)) {
        if (cofactor != NULL) {
            v = poly_scale(K, v, number_inv(K, q.c[q.length - 1]));
        }
        q = poly_monic(K, q);
        poly rest = {0};
        const poly quotient = poly_divrem(&rest, K, p, q);
        const poly next =
            cofactor != NULL && rest.length > 0 ? poly_sub(K, u, poly_mul(K, quotient, v)) : u;
        p = q;
        q = rest;
        u = v;
        v = next;
    }
    if (cofactor != NULL) {
        *cofactor = u;
    }
    return poly_monic(K, p);
}

poly poly_gcd(field *K, poly p, poly q) {
    if (p.length == 0 || q.length == 0) {
        return poly_monic(K, p.length == 0 ? q : p);
    }
    if (p.length == 1 || q.length == 1) {
        return poly_constant(K, K->one);
    }
    if (poly_is_rational(p) && poly_is_rational(q)) {
        return on_rationals(K, RATIONAL_GCD, p, q, 0);
    }
    generator_set uses = poly_uses(p);
    const generator_set more = poly_uses(q);
    set_join(&uses, &more);
    const size_t mark = field_mark(K);
    poly common = {0};
    if (field_independent(K, &uses)) {
        const number *a = poly_as_number(K, p);
        const number *b = poly_as_number(K, q);
        fmpz_mpoly_t found;
        fmpz_mpoly_init(found, K->ring);
        if (!a->is_rational && !b->is_rational &&
            work_allows(K, work_of_mpoly_gcd(K, &a->fraction.num, &b->fraction.num)) &&
            fmpz_mpoly_gcd(found, &a->fraction.num, &b->fraction.num, K->ring)) {
            common = poly_monic(K, number_as_poly(K, number_from_mpoly(K, found)));
        }
        fmpz_mpoly_clear(found, K->ring);
    }
    if (common.length == 0) {
        common = poly_euclid(NULL, K, p, q);
    }
    field_release(K, mark, common.c, common.length);
    return common;
}

poly poly_lcm(field *K, poly p, poly q) {
    return poly_mul(K, p, poly_quotient(K, q, poly_gcd(K, p, q)));
}

poly poly_coprime_part(field *K, poly p, poly other) {
    for (poly common = poly_gcd(K, p, other); common.length > 1 && field_ok(K);
         common = poly_gcd(K, p, common)) {
        p = poly_quotient(K, p, common);
    }
    return p;
}

poly poly_div_mod(field *K, poly top, poly bottom, poly modulus) {
    poly inverse = {0};
    bottom = poly_remainder(K, bottom, modulus);
    if (bottom.length <= 1) {
        inverse = poly_constant(K, number_inv(K, poly_lead(K, bottom)));
    } else if (poly_is_rational(bottom) && poly_is_rational(modulus)) {
        inverse = on_rationals(K, RATIONAL_INVERSE_MOD, bottom, modulus, 0);
    } else if (poly_euclid(&inverse, K, bottom, modulus).length > 1) {
        field_divide_by_zero(K);
    }
    return poly_remainder(K, poly_mul(K, poly_remainder(K, top, modulus), inverse), modulus);
}
