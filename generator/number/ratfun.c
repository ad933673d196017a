/* Arithmetic of rational functions. Common factors are cancelled before multiplying. */
#include "number/ratfun.h"

ratfun ratfun_poly(field *K, poly p) {
    return (ratfun){p, poly_constant(K, number_si(K, 1))};
}

static ratfun from_coprime(field *K, poly top, poly bottom) {
    const number *inverse = number_inv(K, poly_lead(K, bottom));
    if (top.length == 0 || bottom.length == 0) {
        return ratfun_poly(K, top);
    }
    return (ratfun){number_same(K, inverse, number_si(K, 1)) ? top : poly_scale(K, top, inverse),
                    poly_monic(K, bottom)};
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

ratfun ratfun_new(field *K, poly top, poly bottom) {
    cancel(K, &top, &bottom);
    return from_coprime(K, top, bottom);
}

ratfun ratfun_number(field *K, const number *c) {
    return ratfun_poly(K, poly_constant(K, c));
}

ratfun ratfun_si(field *K, slong n) {
    return ratfun_number(K, number_si(K, n));
}

ratfun ratfun_variable(field *K) {
    return ratfun_poly(K, poly_monomial(K, number_si(K, 1), 1));
}

bool ratfun_is_zero(ratfun a) {
    return a.top.length == 0;
}

static bool polys_equal(field *K, poly p, poly q) {
    bool equal = p.length == q.length;
    for (slong k = 0; equal && k < p.length; k++) {
        equal = number_equal(K, p.c[k], q.c[k]);
    }
    return equal;
}

bool ratfun_equal(field *K, ratfun a, ratfun b) {
    return polys_equal(K, a.top, b.top) && polys_equal(K, a.bottom, b.bottom);
}

bool ratfun_has_parameters(const field *K, ratfun a) {
    return poly_has_parameters(K, a.top) || poly_has_parameters(K, a.bottom);
}

const number *ratfun_constant(field *K, ratfun a) {
    return a.top.length <= 1 && a.bottom.length == 1 ? poly_coefficient(K, a.top, 0) : NULL;
}

ratfun ratfun_add(field *K, ratfun a, ratfun b) {
    if (ratfun_is_zero(a) || ratfun_is_zero(b)) {
        return ratfun_is_zero(a) ? b : a;
    }
    if (a.bottom.length == 1 && b.bottom.length == 1) {
        return (ratfun){poly_add(K, a.top, b.top), a.bottom};
    }
    poly common = poly_gcd(K, a.bottom, b.bottom);
    const poly only_a = poly_quotient(K, a.bottom, common);
    const poly only_b = poly_quotient(K, b.bottom, common);
    poly top = poly_add(K, poly_mul(K, a.top, only_b), poly_mul(K, b.top, only_a));
    cancel(K, &top, &common);
    return from_coprime(K, top, poly_mul(K, common, poly_mul(K, only_a, only_b)));
}

ratfun ratfun_sub(field *K, ratfun a, ratfun b) {
    return ratfun_add(K, a, ratfun_times(K, b, -1, 1));
}

ratfun ratfun_mul(field *K, ratfun a, ratfun b) {
    cancel(K, &a.top, &b.bottom);
    cancel(K, &b.top, &a.bottom);
    return from_coprime(K, poly_mul(K, a.top, b.top), poly_mul(K, a.bottom, b.bottom));
}

ratfun ratfun_div(field *K, ratfun a, ratfun b) {
    return ratfun_mul(K, a, ratfun_pow(K, b, -1));
}

ratfun ratfun_scale(field *K, ratfun a, const number *c) {
    a.top = poly_scale(K, a.top, c);
    return a.top.length == 0 ? ratfun_poly(K, a.top) : a;
}

ratfun ratfun_times(field *K, ratfun a, slong numerator, slong denominator) {
    return ratfun_scale(K, a, number_ratio(K, numerator, denominator));
}

ratfun ratfun_pow(field *K, ratfun a, slong n) {
    a = n < 0 ? (ratfun){a.bottom, a.top} : a;
    return from_coprime(K, poly_pow(K, a.top, FLINT_ABS(n)), poly_pow(K, a.bottom, FLINT_ABS(n)));
}

/* Each pole's order goes up by exactly one, so nothing cancels. */
ratfun ratfun_derivative(field *K, ratfun a) {
    poly slope = poly_derivative(K, a.bottom), poles = a.bottom;
    cancel(K, &slope, &poles);
    const poly top =
        poly_sub(K, poly_mul(K, poly_derivative(K, a.top), poles), poly_mul(K, a.top, slope));
    return from_coprime(K, top, poly_mul(K, a.bottom, poles));
}

ratfun ratfun_log_derivative(field *K, ratfun a) {
    return ratfun_sub(K, ratfun_new(K, poly_derivative(K, a.top), a.top),
                      ratfun_new(K, poly_derivative(K, a.bottom), a.bottom));
}

static ratfun poly_at(field *K, poly p, ratfun at) {
    ratfun sum = ratfun_si(K, 0);
    for (slong k = poly_degree(p); k >= 0 && field_ok(K); k--) {
        sum = ratfun_add(K, ratfun_mul(K, sum, at), ratfun_number(K, p.c[k]));
    }
    return sum;
}

ratfun ratfun_compose(field *K, ratfun a, ratfun b) {
    return ratfun_div(K, poly_at(K, a.top, b), poly_at(K, a.bottom, b));
}
