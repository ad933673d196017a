/* Signs, real parts and roots in radicals. */
#include "closed/form/scalar.h"

#include "number/poly_flint.h"

bool scalar_looks_negative(field *K, const number *a) {
    return number_order(K, a, number_si(K, 0)) < 0;
}

bool scalar_is_negative(field *K, const number *a) {
    return !number_has_parameters(K, a) && number_test_real(K, a) == TRUTH_YES &&
           scalar_looks_negative(K, a);
}

const number *scalar_sqrt(field *K, const number *a) {
    const number *outside = number_si(K, 1);
    if (number_has_parameters(K, a)) {
        const number_factors found = number_factor(K, a);
        for (slong i = 0; i < found.count; i++) {
            const number_power factor = found.factors[i];
            outside = number_mul(K, outside, number_pow_si(K, factor.base, factor.power / 2));
        }
        a = number_div(K, a, number_mul(K, outside, outside));
    }
    const number *root = number_mul(K, outside, number_apply(K, FUNCTION_SQRT, a));
    return scalar_looks_negative(K, root) ? number_neg(K, root) : root;
}

bool scalar_parts(const number **re, const number **im, field *K, const number *a) {
    *re = a;
    *im = number_si(K, 0);
    if (number_get_fmpq(NULL, a)) {
        return true;
    }
    const bool was_ok = field_ok(K);
    if (number_test_real(K, a) != TRUTH_YES) {
        *re = number_re(K, a);
        *im = number_im(K, a);
    }
    return field_recover(K, was_ok);
}

bool scalar_parts_of_poly(poly *re, poly *im, field *K, poly p) {
    const number **real = number_vector(K, p.length), **imaginary = number_vector(K, p.length);
    for (slong k = 0; k < p.length; k++) {
        if (!scalar_parts(&real[k], &imaginary[k], K, p.c[k])) {
            return false;
        }
    }
    *re = poly_new(K, real, p.length);
    *im = poly_new(K, imaginary, p.length);
    return true;
}

bool scalar_parts_of_ratfun(ratfun *re, ratfun *im, field *K, ratfun a) {
    poly x, y;
    if (!scalar_parts_of_poly(&x, &y, K, a.bottom)) {
        return false;
    }
    if (y.length > 0) {
        const poly conjugate = poly_sub(K, x, poly_scale(K, y, number_i(K)));
        a = (ratfun){poly_mul(K, a.top, conjugate),
                     poly_add(K, poly_mul(K, x, x), poly_mul(K, y, y))};
    }
    if (!scalar_parts_of_poly(&x, &y, K, a.top)) {
        return false;
    }
    *re = ratfun_new(K, x, a.bottom);
    *im = ratfun_new(K, y, a.bottom);
    return true;
}

/* exp(I*pi*k/n) */
static const number *cis_of_pi_times(field *K, slong k, slong n) {
    const number *angle = number_mul(K, number_pi(K), number_ratio(K, k, n));
    return number_add(K, number_apply(K, FUNCTION_COS, angle),
                      number_mul(K, number_i(K), number_apply(K, FUNCTION_SIN, angle)));
}

static bool solve_cyclotomic(const number **roots, field *K, poly p) {
    fmpq_poly_t exact;
    fmpz_poly_t whole;
    fmpq_poly_init(exact);
    fmpz_poly_init(whole);
    if (poly_get_fmpq_poly(exact, p) && fmpz_is_one(fmpq_poly_denref(exact))) {
        fmpq_poly_get_numerator(whole, exact);
    }
    const slong order = (slong)fmpz_poly_is_cyclotomic(whole);
    fmpq_poly_clear(exact);
    fmpz_poly_clear(whole);
    for (slong k = 1, count = 0; k < order; k++) {
        if (n_gcd((ulong)k, (ulong)order) == 1) {
            roots[count++] = cis_of_pi_times(K, 2 * k, order);
        }
    }
    return order > 0;
}

/* The n solutions of z^n = a, for a real a, or else for n = 2. */
static bool solve_binomial(const number **roots, field *K, const number *a, slong n) {
    const number *re = NULL, *im = NULL;
    if (!scalar_parts(&re, &im, K, a)) {
        return false;
    }
    if (number_is_zero(K, im)) {
        const bool negative = scalar_looks_negative(K, a);
        const number *size = number_pow(K, negative ? number_neg(K, a) : a, number_ratio(K, 1, n));
        for (slong k = 0; k < n; k++) {
            roots[k] = number_mul(K, size, cis_of_pi_times(K, 2 * k + (negative ? 1 : 0), n));
        }
        return true;
    }
    if (n == 2) {
        const number *size =
            scalar_sqrt(K, number_add(K, number_mul(K, re, re), number_mul(K, im, im)));
        const number *x = scalar_sqrt(K, number_div_si(K, number_add(K, size, re), 2));
        const number *y = scalar_sqrt(K, number_div_si(K, number_sub(K, size, re), 2));
        y = scalar_looks_negative(K, im) ? number_neg(K, y) : y;
        roots[0] = number_add(K, x, number_mul(K, number_i(K), y));
        roots[1] = number_neg(K, roots[0]);
    }
    return n == 2;
}

/* For p(z) = q((z - mean)^stride), where q has degree 1 or 2. */
static bool solve_in_radicals(const number **roots, field *K, poly p) {
    const slong degree = poly_degree(p);
    const number *mean = number_div_si(K, p.c[degree - 1], -degree);
    const poly centred = poly_shift(K, p, mean);
    const slong stride = poly_deflation(K, centred);
    if (centred.length != p.length || stride < 2 || degree > 2 * stride) {
        return false;
    }
    const number **powers = scalar_roots(K, poly_deflate(K, centred, stride));
    bool solved = field_ok(K);
    for (slong i = 0; solved && i < degree / stride; i++) {
        solved = solve_binomial(roots + i * stride, K, powers[i], stride);
    }
    for (slong k = 0; k < degree; k++) {
        roots[k] = number_add(K, roots[k], mean);
    }
    return solved;
}

/* Two roots of a cubic in terms of the third, a real one if there is one. Their relations then hold
 * in the normal form. */
static void deflate_cubic(const number **roots, field *K, poly p) {
    const number *first = roots[0];
    for (slong k = 2; k >= 0; k--) {
        first = number_test_real(K, roots[k]) == TRUTH_YES ? roots[k] : first;
    }
    const number *sum = number_add(K, p.c[2], first), *mean = number_div_si(K, sum, -2);
    const number *norm = number_add(K, p.c[1], number_mul(K, sum, first));
    const number *offset = scalar_sqrt(K, number_sub(K, number_mul(K, mean, mean), norm));
    roots[0] = first;
    roots[1] = number_add(K, mean, offset);
    roots[2] = number_sub(K, mean, offset);
}

const number **scalar_radical_roots(field *K, poly p) {
    const number **roots = number_vector(K, p.length);
    return p.length > 3 && !poly_has_parameters(K, p) &&
                   (solve_cyclotomic(roots, K, p) || solve_in_radicals(roots, K, p))
               ? roots
               : NULL;
}

const number **scalar_roots(field *K, poly p) {
    const number **roots = scalar_radical_roots(K, p);
    if (roots != NULL) {
        return roots;
    }
    roots = number_vector(K, p.length);
    poly_root *found = NULL;
    const slong count = poly_roots(&found, K, p);
    for (slong k = 0; k < count; k++) {
        roots[k] = found[k].value;
    }
    if (count == 3 && !poly_has_parameters(K, p)) {
        deflate_cubic(roots, K, p);
    }
    return roots;
}

bool scalar_is_binomial(field *K, poly p) {
    const poly inner = poly_truncate(K, poly_mul_power(K, p, -1), p.length - 2);
    return p.length > 1 && inner.length == 0 && poly_valuation(K, p) == 0;
}

poly scalar_primitive(field *K, poly p) {
    p = poly_monic(K, p);
    const number *multiple = number_si(K, 1);
    for (slong k = 0; k < p.length; k++) {
        multiple = number_mul(K, multiple, number_denominator(K, number_mul(K, multiple, p.c[k])));
    }
    return poly_scale(K, p, multiple);
}

poly scalar_positive(field *K, poly p) {
    p = scalar_primitive(K, p);
    const number *first = poly_coefficient(K, p, poly_valuation(K, p));
    return scalar_is_negative(K, first) ? poly_neg(K, p) : p;
}
