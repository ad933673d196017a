/* Takes an exponential part out of the unknown. With t = s^q and y = exp(Q(1/s))*w, the theta of t
 * acts on w as (theta + g)/q, where theta is now that of s, and g = theta Q = G(s)/s^d. */
#include "ode/operator.h"

exponential_part operator_exponential(const local_operator *op) {
    return (exponential_part){op->exponential, op->root};
}

/* From the coefficients b[0] to b[i] of s^(d*i)*(theta + g)^i, those for i + 1. */
static void raise_power(poly *b, field *K, slong i, poly G, slong d) {
    for (slong j = i + 1; j >= 0; j--) {
        poly sum = poly_mul_power(K, poly_derivative(K, b[j]), 1);
        sum = poly_add(K, sum, poly_scale(K, b[j], number_si(K, -d * i)));
        sum = poly_mul_power(K, j > 0 ? poly_add(K, sum, b[j - 1]) : sum, d);
        b[j] = poly_add(K, sum, poly_mul(K, G, b[j]));
    }
}

/* The coefficients of s^(d*order) times the sum of p[i](s^q)*((theta + g)/q)^i. */
static void substitute(poly *out, const poly *p, const equation *ode, exponential_part part) {
    field *K = ode->K;
    const slong d = FLINT_MAX(poly_degree(part.Q), 0), q = part.ramification;
    const poly G = poly_neg(K, poly_reverse(K, poly_derivative(K, part.Q), d));
    poly b[EQUATION_ORDER_LIMIT + 1] = {poly_constant(K, number_si(K, 1))};
    for (slong i = 0; i <= ode->order && field_ok(K); i++) {
        if (i > 0) {
            raise_power(b, K, i - 1, G, d);
        }
        const poly scaled = poly_scale(K, p[i], number_pow_si(K, number_si(K, q), -i));
        const poly front = poly_inflate(K, scaled, q);
        for (slong j = 0; j <= i; j++) {
            const poly term = poly_mul_power(K, poly_mul(K, front, b[j]), d * (ode->order - i));
            out[j] = poly_add(K, out[j], term);
        }
    }
}

status operator_without(local_operator *out, const local_operator *op, exponential_part part,
                        const expr *right) {
    field *K = op->ode->K;
    const slong order = op->ode->order, d = FLINT_MAX(poly_degree(part.Q), 0);
    poly in_t[EQUATION_ORDER_LIMIT + 1] = {0}, in_s[EQUATION_ORDER_LIMIT + 1] = {0};
    const slong power = operator_polynomials(in_t, op);
    substitute(in_s, in_t, op->ode, part);
    slong common = poly_valuation(K, in_s[order]);
    for (slong i = 0; i < order; i++) {
        common = in_s[i].length > 0 ? FLINT_MIN(common, poly_valuation(K, in_s[i])) : common;
    }
    analytic *p = POOL_NEW(field_pool(K), analytic, order + 1);
    *out = (local_operator){.ode = op->ode,
                            .point = op->point,
                            .direction = op->direction,
                            .root = part.ramification,
                            .exponential = part.Q,
                            .kind = d > 0 ? POINT_IRREGULAR : op->kind,
                            .fault = op->fault,
                            .p = p};
    for (slong i = 0; i <= order; i++) {
        p[i] = analytic_of_poly(K, poly_mul_power(K, in_s[i], -common));
        out->reach = FLINT_MAX(out->reach, poly_degree(p[i].polynomial));
    }
    operator_set_right_side(out, right, number_si(K, out->root * power + common - d * order), 0);
    return field_status(K);
}
