/* Exact Taylor coefficients of analytic trees. A function of u is expanded through the addition
 * formula at u(0), so that what is left has a zero constant term, and often rational coefficients.
 */
#include "number/field.h"
#include "number/local.h"
#include "number/named.h"
#include "number/poly_flint.h"

static poly integral(field *K, poly p, const number *constant) {
    const number **c = number_vector(K, p.length + 1);
    c[0] = constant;
    for (slong k = 0; k < p.length; k++) {
        c[k + 1] = number_div_si(K, p.c[k], k + 1);
    }
    return poly_new(K, c, p.length + 1);
}

static poly without_constant(field *K, poly u) {
    return poly_mul_power(K, poly_mul_power(K, u, -1), 1);
}

/* `even` and `odd` are cosh(v) and sinh(v) for a sign of 1, and cos(v) and sin(v) for -1. They
 * solve even' = sign*v'*odd and odd' = v'*even. */
static void even_and_odd(poly *even, poly *odd, field *K, poly v, slong sign, slong n) {
    fmpq_poly_t argument, first, second;
    fmpq_poly_init(argument);
    fmpq_poly_init(first);
    fmpq_poly_init(second);
    if (v.length > 2 && poly_get_fmpq_poly(argument, v)) {
        (sign > 0 ? fmpq_poly_sinh_cosh_series : fmpq_poly_sin_cos_series)(second, first, argument,
                                                                           n);
        *even = poly_from_fmpq_poly(K, first);
        *odd = poly_from_fmpq_poly(K, second);
    } else {
        const poly slope = poly_derivative(K, v);
        const number **c = number_vector(K, n);
        const number **s = number_vector(K, n);
        c[0] = K->one;
        for (slong k = 1; k < n && field_ok(K); k++) {
            c[k] = number_div_si(K, poly_convolve(K, slope, (poly){s, k}, k - 1), sign * k);
            s[k] = number_div_si(K, poly_convolve(K, slope, (poly){c, k}, k - 1), k);
        }
        *even = poly_new(K, c, n);
        *odd = poly_new(K, s, n);
    }
    fmpq_poly_clear(argument);
    fmpq_poly_clear(first);
    fmpq_poly_clear(second);
}

/* w = u^p/u(0)^p solves u*w' = p*u'*w, whose coefficient of t^(k - 1) gives w[k]. */
static poly unit_power(field *K, poly u, const number *p, slong n) {
    const poly unit = poly_scale(K, u, number_inv(K, poly_coefficient(K, u, 0)));
    const poly slope = poly_scale(K, poly_derivative(K, unit), p);
    const number **w = number_vector(K, n);
    const number **dw = number_vector(K, n);
    w[0] = K->one;
    for (slong k = 1; k < n && field_ok(K); k++) {
        const size_t mark = field_mark(K);
        const number *right = poly_convolve(K, slope, (poly){w, k}, k - 1);
        const number *known = poly_convolve(K, unit, (poly){dw, k - 1}, k - 1);
        dw[k - 1] = field_keep(K, mark, number_sub(K, right, known));
        w[k] = number_div_si(K, dw[k - 1], k);
    }
    return poly_new(K, w, n);
}

static poly natural_power(field *K, poly u, slong p, slong n) {
    if (p <= 1) {
        return p == 1 ? u : poly_constant(K, K->one);
    }
    const poly half = natural_power(K, u, p / 2, n);
    if (!field_ok(K)) {
        return half;
    }
    const poly square = poly_mul_series(K, half, half, n);
    return p % 2 == 0 ? square : poly_mul_series(K, square, u, n);
}

static poly expand_power(field *K, poly u, const number *p, slong n) {
    slong whole = 0;
    if (number_get_si(&whole, p) && whole >= 0) {
        return natural_power(K, u, whole, n);
    }
    const number *start = number_pow(K, poly_coefficient(K, u, 0), p);
    return poly_scale(K, unit_power(K, u, p, n), start);
}

static poly expand_call(field *K, function f, poly u, slong n) {
    const number *u0 = poly_coefficient(K, u, 0);
    const number *start = number_apply(K, f, u0);
    if (n == 1) {
        return poly_constant(K, start);
    }
    if (f == FUNCTION_LOG || f == FUNCTION_ATAN) {
        const poly divisor =
            f == FUNCTION_LOG ? u
                              : poly_add(K, poly_mul_series(K, u, u, n), poly_constant(K, K->one));
        return integral(K, poly_div_series(K, poly_derivative(K, u), divisor, n - 1), start);
    }
    /* The others satisfy f(u0 + v) = f(u0)*even(v) + f'(u0)*odd(v). */
    const number *slope =
        expr_evaluate(K, expr_derivative(K, expr_call(K, f, expr_variable(K))), u0);
    poly even = {0}, odd = {0};
    even_and_odd(&even, &odd, K, without_constant(K, u),
                 f == FUNCTION_SIN || f == FUNCTION_COS ? -1 : 1, n);
    return poly_add(K, poly_scale(K, even, start), poly_scale(K, odd, slope));
}

static poly expand_named(field *K, const expr *e, poly u, slong n) {
    const named_function *f = e->named;
    const poly v = without_constant(K, u);
    const slong valuation = poly_valuation(K, v);
    const slong terms = valuation > 0 ? (n - 1) / valuation + 1 : 1;
    poly outer = f->methods->taylor(K, f, poly_coefficient(K, u, 0), terms + e->order);
    for (slong k = 0; k < e->order; k++) {
        outer = poly_derivative(K, outer);
    }
    const size_t mark = field_mark(K);
    poly sum = {0};
    for (slong k = outer.length - 1; k >= 0 && field_ok(K); k--) {
        const poly product = poly_mul_series(K, sum, v, n - k * valuation);
        sum = poly_add(K, product, poly_constant(K, outer.c[k]));
        field_release(K, mark, sum.c, sum.length);
    }
    return sum;
}

static poly expand_section(field *K, const expr *e, slong n) {
    const slong stride = expr_section_stride(e);
    const poly whole = local_taylor(K, e->left, (n - 1) / stride * e->order + 1);
    const number **c = number_vector(K, n);
    for (slong k = 0; k * stride < n; k++) {
        c[k * stride] = poly_coefficient(K, whole, k * e->order);
    }
    return poly_new(K, c, n);
}

static poly expand(field *K, const expr *e, slong n) {
    switch (e->kind) {
    case EXPR_NUMBER:
        return poly_constant(K, e->value);
    case EXPR_VARIABLE:
        return poly_truncate(K, poly_monomial(K, K->one, 1), n);
    case EXPR_NEG:
        return poly_neg(K, local_taylor(K, e->left, n));
    case EXPR_SHIFT:
        return poly_mul_power(K, local_taylor(K, e->left, n + e->order), -e->order);
    case EXPR_SECTION:
        return expand_section(K, e, n);
    case EXPR_POW:
        return expand_power(K, local_taylor(K, e->left, n), e->right->value, n);
    case EXPR_CALL:
        return expand_call(K, e->function, local_taylor(K, e->left, n), n);
    case EXPR_NAMED:
        return expand_named(K, e, local_taylor(K, e->left, n), n);
    default:
        break;
    }
    const poly left = local_taylor(K, e->left, n);
    const poly right = local_taylor(K, e->right, n);
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        return (e->kind == EXPR_ADD ? poly_add : poly_sub)(K, left, right);
    }
    return (e->kind == EXPR_MUL ? poly_mul_series : poly_div_series)(K, left, right, n);
}

poly local_taylor(field *K, const expr *analytic, slong n) {
    if (n <= 0 || !field_ok(K)) {
        return (poly){0};
    }
    const size_t mark = field_mark(K);
    const poly series = expand(K, analytic, n);
    field_release(K, mark, series.c, series.length);
    return series;
}

bool local_get_polynomial(poly *out, field *K, const expr *analytic) {
    poly top = {0}, bottom = {0};
    if (!expr_get_rational(&top, &bottom, K, analytic) || bottom.length != 1) {
        return false;
    }
    *out = top;
    return true;
}
