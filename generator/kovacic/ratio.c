/* Arithmetic of rational functions. Common factors are cancelled before multiplying. */
#include "kovacic/ratio.h"

poly poly_quotient(field *K, poly p, poly divisor) {
    return poly_divrem(NULL, K, p, divisor);
}

poly poly_remainder(field *K, poly p, poly divisor) {
    poly rest = {0};
    poly_divrem(&rest, K, p, divisor);
    return rest;
}

static poly rational_inverse_mod(field *K, poly p, poly modulus) {
    fmpq_poly_t a, b, common, u, v;
    fmpq_poly_struct *const all[] = {a, b, common, u, v};
    for (slong i = 0; i < 5; i++) {
        fmpq_poly_init(all[i]);
    }
    poly_get_fmpq_poly(a, p);
    poly_get_fmpq_poly(b, modulus);
    fmpq_poly_xgcd(common, u, v, a, b);
    const poly inverse = poly_from_fmpq_poly(K, u);
    for (slong i = 0; i < 5; i++) {
        fmpq_poly_clear(all[i]);
    }
    return inverse;
}

static poly inverse_mod(field *K, poly p, poly modulus) {
    if (p.length > 1 && scalar_is_over_rationals(p) && scalar_is_over_rationals(modulus)) {
        return rational_inverse_mod(K, p, modulus);
    }
    /* Throughout, a = u*p and b = v*p. */
    poly a = modulus, b = p;
    poly u = {0}, v = poly_constant(K, number_si(K, 1));
    while (b.length > 1 && field_ok(K)) {
        poly rest = {0};
        const poly next = poly_sub(K, u, poly_mul(K, poly_divrem(&rest, K, a, b), v));
        a = b;
        b = rest;
        u = v;
        v = next;
    }
    return poly_scale(K, v, number_inv(K, poly_coefficient(K, b, 0)));
}

poly poly_div_mod(field *K, poly top, poly bottom, poly modulus) {
    const poly inverse = inverse_mod(K, poly_remainder(K, bottom, modulus), modulus);
    return poly_remainder(K, poly_mul(K, poly_remainder(K, top, modulus), inverse), modulus);
}

poly poly_coprime_part(field *K, poly p, poly other) {
    for (poly common = poly_gcd(K, p, other); common.length > 1 && field_ok(K);
         common = poly_gcd(K, p, common)) {
        p = poly_quotient(K, p, common);
    }
    return p;
}

ratio ratio_poly(field *K, poly p) {
    return (ratio){p, poly_constant(K, number_si(K, 1))};
}

static ratio from_coprime(field *K, poly top, poly bottom) {
    const number *inverse = number_inv(K, scalar_lead(K, bottom));
    if (top.length == 0 || bottom.length == 0) {
        return ratio_poly(K, top);
    }
    return (ratio){poly_scale(K, top, inverse), poly_monic(K, bottom)};
}

static void cancel(field *K, poly *p, poly *q) {
    if (p->length > 1 && q->length > 1) {
        const poly common = poly_gcd(K, *p, *q);
        if (common.length > 1) {
            *p = poly_quotient(K, *p, common);
            *q = poly_quotient(K, *q, common);
        }
    }
}

ratio ratio_new(field *K, poly top, poly bottom) {
    cancel(K, &top, &bottom);
    return from_coprime(K, top, bottom);
}

ratio ratio_number(field *K, const number *c) {
    return ratio_poly(K, poly_constant(K, c));
}

ratio ratio_si(field *K, slong n) {
    return ratio_number(K, number_si(K, n));
}

ratio ratio_variable(field *K) {
    return ratio_poly(K, poly_monomial(K, number_si(K, 1), 1));
}

bool ratio_is_zero(ratio a) {
    return a.top.length == 0;
}

static bool polys_equal(field *K, poly p, poly q) {
    bool equal = p.length == q.length;
    for (slong k = 0; equal && k < p.length; k++) {
        equal = number_equal(K, p.c[k], q.c[k]);
    }
    return equal;
}

bool ratio_equal(field *K, ratio a, ratio b) {
    return polys_equal(K, a.top, b.top) && polys_equal(K, a.bottom, b.bottom);
}

bool ratio_has_parameters(const field *K, ratio a) {
    return poly_has_parameters(K, a.top) || poly_has_parameters(K, a.bottom);
}

const number *ratio_constant(field *K, ratio a) {
    return a.top.length <= 1 && a.bottom.length == 1 ? poly_coefficient(K, a.top, 0) : NULL;
}

bool ratio_parts(ratio *re, ratio *im, field *K, ratio a) {
    poly x, y;
    if (!scalar_parts_of_poly(&x, &y, K, a.bottom)) {
        return false;
    }
    if (y.length > 0) {
        const poly mirror = poly_sub(K, x, poly_scale(K, y, number_i(K)));
        a = (ratio){poly_mul(K, a.top, mirror), poly_add(K, poly_mul(K, x, x), poly_mul(K, y, y))};
    }
    if (!scalar_parts_of_poly(&x, &y, K, a.top)) {
        return false;
    }
    *re = ratio_new(K, x, a.bottom);
    *im = ratio_new(K, y, a.bottom);
    return true;
}

ratio ratio_add(field *K, ratio a, ratio b) {
    if (ratio_is_zero(a) || ratio_is_zero(b)) {
        return ratio_is_zero(a) ? b : a;
    }
    poly common = poly_gcd(K, a.bottom, b.bottom);
    const poly only_a = poly_quotient(K, a.bottom, common);
    const poly only_b = poly_quotient(K, b.bottom, common);
    poly top = poly_add(K, poly_mul(K, a.top, only_b), poly_mul(K, b.top, only_a));
    cancel(K, &top, &common);
    return from_coprime(K, top, poly_mul(K, common, poly_mul(K, only_a, only_b)));
}

ratio ratio_sub(field *K, ratio a, ratio b) {
    return ratio_add(K, a, ratio_times(K, b, -1, 1));
}

ratio ratio_mul(field *K, ratio a, ratio b) {
    cancel(K, &a.top, &b.bottom);
    cancel(K, &b.top, &a.bottom);
    return from_coprime(K, poly_mul(K, a.top, b.top), poly_mul(K, a.bottom, b.bottom));
}

ratio ratio_div(field *K, ratio a, ratio b) {
    return ratio_mul(K, a, ratio_pow(K, b, -1));
}

ratio ratio_scale(field *K, ratio a, const number *c) {
    a.top = poly_scale(K, a.top, c);
    return a.top.length == 0 ? ratio_poly(K, a.top) : a;
}

ratio ratio_times(field *K, ratio a, slong numerator, slong denominator) {
    return ratio_scale(K, a, number_ratio(K, numerator, denominator));
}

ratio ratio_pow(field *K, ratio a, slong n) {
    a = n < 0 ? (ratio){a.bottom, a.top} : a;
    return from_coprime(K, poly_pow(K, a.top, FLINT_ABS(n)), poly_pow(K, a.bottom, FLINT_ABS(n)));
}

/* Each pole's order goes up by exactly one, so nothing cancels. */
ratio ratio_derivative(field *K, ratio a) {
    poly slope = poly_derivative(K, a.bottom), poles = a.bottom;
    cancel(K, &slope, &poles);
    const poly top =
        poly_sub(K, poly_mul(K, poly_derivative(K, a.top), poles), poly_mul(K, a.top, slope));
    return from_coprime(K, top, poly_mul(K, a.bottom, poles));
}

ratio ratio_log_derivative(field *K, ratio a) {
    return ratio_sub(K, ratio_new(K, poly_derivative(K, a.top), a.top),
                     ratio_new(K, poly_derivative(K, a.bottom), a.bottom));
}

static ratio poly_at(field *K, poly p, ratio at) {
    ratio sum = ratio_si(K, 0);
    for (slong k = poly_degree(p); k >= 0 && field_ok(K); k--) {
        sum = ratio_add(K, ratio_mul(K, sum, at), ratio_number(K, p.c[k]));
    }
    return sum;
}

ratio ratio_compose(field *K, ratio a, ratio b) {
    return ratio_div(K, poly_at(K, a.top, b), poly_at(K, a.bottom, b));
}
