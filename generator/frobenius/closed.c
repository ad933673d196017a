/* Solves recurrences with two terms, and those with constant coefficients. */
#include "frobenius/closed.h"

enum { LONGEST_RECURRENCE_SOLVED = 8 };

slong closed_step(const local_operator *op) {
    if (op->reach < 1) {
        return 0;
    }
    const poly *Q = operator_recurrence(op, op->reach);
    for (slong j = 1; j < op->reach; j++) {
        if (Q[j].length > 0) {
            return 0;
        }
    }
    return op->reach;
}

/* A failure on the way to a closed form only means that there is none to show. */
static bool succeeded(field *K) {
    const bool clean = field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    return clean;
}

/* The product of q(start + step*i) over i < k is (lead*step^degree)^k times that of (a)_k, where
 * a = (start - root)/step for each root of q. Stores those a, and returns the base of the power. */
static const number *pochhammer_form(const number **parameters, field *K, poly q,
                                     const number *start, slong step) {
    poly_root *roots = NULL;
    const slong count = q.length > 1 ? poly_roots(&roots, K, q) : 0;
    for (slong i = 0; i < count; i++) {
        for (slong k = 0; k < roots[i].multiplicity; k++) {
            *parameters++ = number_div_si(K, number_sub(K, start, roots[i].value), step);
        }
    }
    return number_mul(K, q.c[q.length - 1], number_pow_si(K, number_si(K, step), poly_degree(q)));
}

static void remove_at(const number **list, slong *count, slong at) {
    for (--*count; at < *count; at++) {
        list[at] = list[at + 1];
    }
}

static void cancel_parameters(hypergeometric *h, field *K) {
    for (slong i = h->upper_count - 1; i >= 0; i--) {
        for (slong j = 0; j < h->lower_count; j++) {
            if (number_test_zero(K, number_sub(K, h->upper[i], h->lower[j])) == TRUTH_YES) {
                remove_at(h->upper, &h->upper_count, i);
                remove_at(h->lower, &h->lower_count, j);
                break;
            }
        }
    }
}

/* Whether the first term alone sets the series going, and no root lies in its path. */
static bool runs_from_first_term(const recipe *how, slong step) {
    for (slong i = 0; i < how->source_count; i++) {
        const analytic *f = &how->sources[i].term->factor;
        if (how->sources[i].offset > 0 || !f->is_polynomial || f->polynomial.length > 1) {
            return false;
        }
    }
    for (slong i = 0; i < how->resonance_count; i++) {
        const resonance *root = &how->resonances[i];
        for (slong k = 0; root->offset > 0 && k < root->multiplicity; k++) {
            if (root->offset % step == 0 || !number_is_plainly_zero(root->weights[k])) {
                return false;
            }
        }
    }
    return true;
}

bool closed_hypergeometric(hypergeometric *out, const recipe *how) {
    field *K = how->op->ode->K;
    const slong step = closed_step(how->op), order = how->op->ode->order;
    if (field_status(K) != STATUS_OK || step == 0 || !runs_from_first_term(how, step)) {
        return false;
    }
    const log_series start = series_terms(how, 1);
    if (start.log_count > 1) {
        return false;
    }
    const poly *Q = operator_recurrence(how->op, step + 1);
    *out = (hypergeometric){.step = step,
                            .first = start.c[0][0],
                            .upper = number_vector(K, order + 1),
                            .lower = number_vector(K, order),
                            .upper_count = Q[step].length,
                            .lower_count = poly_degree(Q[0])};
    /* An upper 1 makes up for the k! of the definition; most often a lower 1 cancels it. */
    const number *above = pochhammer_form(out->upper, K, Q[step], how->exponent, step);
    const number *below =
        pochhammer_form(out->lower, K, Q[0], number_add_si(K, how->exponent, step), step);
    out->upper[out->upper_count - 1] = number_si(K, 1);
    out->ratio = number_neg(K, number_div(K, above, below));
    cancel_parameters(out, K);
    return succeeded(K);
}

/* The sum of k_j*t^j, when each Q_j(z - j) is k_j*Q_0(z); otherwise zero. */
static poly cancelled_recurrence(const local_operator *op) {
    field *K = op->ode->K;
    const poly *Q = operator_recurrence(op, op->reach + 1);
    const slong order = op->ode->order;
    const number **k = number_vector(K, op->reach + 1);
    for (slong j = 0; j <= op->reach; j++) {
        k[j] = number_div(K, poly_coefficient(K, Q[j], order), Q[0].c[order]);
        const poly moved = poly_shift(K, Q[j], number_si(K, -j));
        if (poly_sub(K, moved, poly_scale(K, Q[0], k[j])).length > 0) {
            return (poly){0};
        }
    }
    return poly_new(K, k, op->reach + 1);
}

/* The same for the derivatives at the point, when the equation's coefficients are constant. */
static poly recurrence_of_derivatives(const local_operator *op) {
    const equation *ode = op->ode;
    const number **k = number_vector(ode->K, ode->order + 1);
    for (slong j = 0; j <= ode->order; j++) {
        const expr *a = ode->coefficients[ode->order - j];
        if (a->has_variable || op->direction < 0) {
            return (poly){0};
        }
        k[j] = a->value;
    }
    return poly_new(ode->K, k, ode->order + 1);
}

/* One root's share of the coefficient of t^n in above/below. It is found by partial fractions:
 * in (t - root)^-s, that coefficient is  (-root)^-s * binomial(n + s - 1, s - 1) * root^-n. */
static exponential share_of_root(field *K, poly above, poly below, const poly_root *root) {
    const slong m = root->multiplicity;
    const poly unit = poly_mul_power(K, poly_shift(K, below, root->value), -m);
    const poly parts = poly_div_series(K, poly_shift(K, above, root->value), unit, m);
    exponential share = {.base = number_inv(K, root->value)};
    poly weight = poly_constant(K, number_si(K, 1));
    for (slong s = 1; s <= m; s++) {
        weight = poly_scale(K, weight, number_neg(K, share.base));
        share.amplitude =
            poly_add(K, share.amplitude, poly_scale(K, weight, poly_coefficient(K, parts, m - s)));
        weight = poly_mul(K, weight, poly_linear(K, number_si(K, 1), number_ratio(K, 1, s)));
    }
    return share;
}

/* The terms up to the last resonance, times (n + exponent)! if need be. */
static poly free_terms(field *K, const log_series *series, bool times_factorial) {
    const number **c = number_vector(K, series->length);
    for (slong n = 0; n < series->length; n++) {
        c[n] = series->c[0][n];
        if (times_factorial) {
            const number *next = number_add_si(K, series->exponent, n + 1);
            c[n] = number_mul(K, c[n], number_apply(K, FUNCTION_GAMMA, next));
        }
    }
    return poly_new(K, c, series->length);
}

bool closed_exponential_sum(exponential_sum *out, const recipe *how) {
    const local_operator *op = how->op;
    field *K = op->ode->K;
    if (field_status(K) != STATUS_OK || how->source_count > 0 || op->reach < 1 ||
        op->kind == POINT_IRREGULAR || op->reach > LONGEST_RECURRENCE_SOLVED) {
        return false;
    }
    poly below = cancelled_recurrence(op);
    *out = (exponential_sum){.over_factorial = below.length == 0};
    below = out->over_factorial ? recurrence_of_derivatives(op) : below;
    if (below.length == 0) {
        return false;
    }
    /* The generating function is above/below, since the recurrence holds past these terms. */
    const log_series start = series_terms(how, how->last_resonance + 1);
    const poly above =
        poly_mul_series(K, free_terms(K, &start, out->over_factorial), below, start.length);
    poly_root *roots = NULL;
    const slong count = start.log_count == 1 ? poly_roots(&roots, K, below) : 0;
    out->start = FLINT_MAX(above.length - below.length + 1, 0);
    out->terms = POOL_NEW(field_pool(K), exponential, count);
    for (slong i = 0; i < count; i++) {
        out->terms[out->count] = share_of_root(K, above, below, &roots[i]);
        out->count += out->terms[out->count].amplitude.length > 0;
    }
    return succeeded(K) && out->count > 0;
}
