/* Undetermined coefficients, and variation of parameters. */
#include "closed/forcing.h"

#include "closed/form/simplify.h"
#include "closed/integrate/integrate.h"
#include "number/echelon.h"

enum { TRIMMED_DEGREE_LIMIT = 40 }; /* a longer polynomial is not searched for needless terms */

form_equation forcing_read(const equation *ode) {
    field *K = ode->K;
    form *a = POOL_NEW(field_pool(K), form, ode->order + 1);
    for (slong i = 0; i <= ode->order; i++) {
        a[i] = ode->polynomials != NULL ? form_ratfun(K, ratfun_poly(K, ode->polynomials[i]))
                                        : form_read(K, ode->coefficients[i]);
    }
    return (form_equation){ode, a, form_read(K, ode->right)};
}

form forcing_apply(const form_equation *L, form y) {
    field *K = L->ode->K;
    form sum = form_mul(K, L->a[0], y);
    for (slong i = 1; i <= L->ode->order; i++) {
        y = form_derivative(K, y);
        sum = form_add(K, sum, form_mul(K, L->a[i], y));
    }
    return sum;
}

/* The coefficients of N, N', ... in L(N*H)/H, where H'/H = log_derivative. */
static ratfun *twisted(const equation *ode, ratfun log_derivative) {
    field *K = ode->K;
    ratfun *sum = POOL_NEW(field_pool(K), ratfun, ode->order + 1);
    ratfun *power = POOL_NEW(field_pool(K), ratfun, ode->order + 1); /* (d/dx + H'/H)^i */
    for (slong k = 0; k <= ode->order; k++) {
        sum[k] = ratfun_si(K, 0);
        power[k] = ratfun_si(K, k == 0 ? 1 : 0);
    }
    for (slong i = 0; i <= ode->order && field_ok(K); i++) {
        for (slong k = i; k >= 0; k--) {
            if (i > 0) {
                const ratfun own = ratfun_add(K, ratfun_derivative(K, power[k]),
                                              ratfun_mul(K, log_derivative, power[k]));
                power[k] = k > 0 ? ratfun_add(K, own, power[k - 1]) : own;
            }
            sum[k] =
                ratfun_add(K, sum[k], ratfun_mul(K, ratfun_poly(K, ode->polynomials[i]), power[k]));
        }
    }
    return sum;
}

/* Tries the term with another polynomial for its numerator. */
static bool match_term(form *out, const equation *ode, form_term term) {
    field *K = ode->K;
    ratfun log_derivative;
    if (!form_get_ratfun(&log_derivative, K, form_log_derivative(K, &term))) {
        return false;
    }
    const poly bottom = term.factor.bottom;
    const ratfun *c = twisted(
        ode, ratfun_sub(K, log_derivative, ratfun_log_derivative(K, ratfun_poly(K, bottom))));
    poly common = poly_constant(K, number_si(K, 1));
    for (slong k = 0; k <= ode->order; k++) {
        common = poly_lcm(K, common, c[k].bottom);
    }
    poly *op = POOL_NEW(field_pool(K), poly, ode->order + 1);
    slong rise = -ode->order;
    for (slong k = 0; k <= ode->order; k++) {
        op[k] = poly_mul(K, c[k].top, poly_quotient(K, common, c[k].bottom));
        rise = op[k].length > 0 ? FLINT_MAX(rise, poly_degree(op[k]) - k) : rise;
    }
    const poly target = poly_mul(K, term.factor.top, common);
    const slong degree = FLINT_MIN(poly_degree(target) - rise, ANSATZ_DEGREE_LIMIT);
    echelon columns = {.K = K};
    for (slong j = 0; j <= degree; j++) {
        echelon_add(&columns, echelon_image(K, op, ode->order, j));
    }
    poly top;
    if (!echelon_solve(&top, &columns, target)) {
        return false;
    }
    term.factor = ratfun_new(K, top, bottom);
    *out = form_of_term(K, term);
    return true;
}

form forcing_match(form *rest, const form_equation *L) {
    field *K = L->ode->K;
    form found = {0};
    *rest = (form){0};
    for (slong i = 0; i < L->right.count && field_ok(K); i++) {
        const form written = {&L->right.terms[i], 1}, parts = form_exponential(K, written);
        form sum = {0};
        bool matched = L->ode->polynomials != NULL;
        for (slong j = 0; matched && j < parts.count; j++) {
            form part = {0};
            matched = match_term(&part, L->ode, parts.terms[j]);
            sum = form_add(K, sum, part);
        }
        if (matched) {
            found = form_add(K, found, form_real(K, sum));
        } else {
            *rest = form_add(K, *rest, written);
        }
    }
    return found;
}

const form *forcing_weights(const form_equation *L, const form *basis) {
    field *K = L->ode->K;
    form *weights = POOL_NEW(field_pool(K), form, 2);
    if (L->ode->order == 1) {
        weights[0] = form_pow(K, basis[0], number_si(K, -1));
        return weights;
    }
    form wronskian = form_sub(K, form_mul(K, basis[0], form_derivative(K, basis[1])),
                              form_mul(K, basis[1], form_derivative(K, basis[0])));
    wronskian = simplify(K, wronskian);
    weights[0] = form_div(K, form_sub(K, (form){0}, basis[1]), wronskian);
    weights[1] = form_div(K, basis[0], wronskian);
    return weights;
}

/* Constants of integration leave parts that solve the homogeneous equation. */
static form without_homogeneous_parts(const form_equation *L, form y) {
    field *K = L->ode->K;
    form kept = y;
    for (slong i = 0; i < y.count; i++) {
        const ratfun factor = y.terms[i].factor;
        for (slong k = 0; k < factor.top.length && factor.top.length <= TRIMMED_DEGREE_LIMIT; k++) {
            form_term part = y.terms[i];
            part.factor = ratfun_new(K, poly_monomial(K, factor.top.c[k], k), factor.bottom);
            const form piece = form_of_term(K, part);
            if (piece.count > 0 && form_is_zero(K, forcing_apply(L, piece))) {
                kept = form_sub(K, kept, piece);
            }
        }
    }
    return kept;
}

form forcing_vary(const form_equation *L, const form *basis, const form *weights, form right) {
    field *K = L->ode->K;
    const form f = form_div(K, right, L->a[L->ode->order]);
    form sum = {0};
    for (slong i = 0; i < L->ode->order && field_ok(K); i++) {
        sum = form_add(K, sum, form_mul(K, basis[i], integrate(K, form_mul(K, weights[i], f))));
    }
    return without_homogeneous_parts(L, simplify(K, sum));
}
