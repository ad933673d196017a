/* Expands `leading`, takes the weights from it, and holds its other terms against the solution. */
#include "frobenius/leading.h"

#include "expr/local.h"
#include "frobenius/notation.h"
#include "frobenius/series.h"

static const char *monomial_text(const local_operator *op, const number *exponent,
                                 slong log_power) {
    const expr *e = notation_monomial(op->ode->K, wording_local_variable(op), exponent, log_power);
    return wording_expr(op->ode, e, NOTATION_PLAIN);
}

static void suggest_monomials(const local_basis *basis) {
    field *K = basis->op.ode->K;
    text list = text_new(field_pool(K));
    bool real = true;
    for (slong i = 0; i < basis->op.ode->order; i++) {
        const monomial *m = &basis->monomials[i];
        text_format(&list, "%s%s", i > 0 ? ", " : "",
                    monomial_text(&basis->op, m->exponent, m->log_power));
        real = real && number_test_real(K, m->exponent) != TRUTH_NO;
    }
    diag_remedy(field_log(K), "give a combination of %s%s", list.data,
                real ? "" : ", in real form with cos and sin of the log");
}

/* The index of the distinguished monomial that `term` is a multiple of, or -1. */
static slong monomial_index(const local_basis *basis, const local_monomial *term) {
    for (slong i = 0; i < basis->op.ode->order; i++) {
        const monomial *m = &basis->monomials[i];
        if (m->log_power == term->log_power &&
            number_equal(basis->op.ode->K, m->exponent, term->exponent)) {
            return i;
        }
    }
    return -1;
}

/* The part that holds this exponent, and its place there; NULL when there is none. */
static const recipe *part_holding(slong *n, const recipe *parts, slong count,
                                  const number *exponent) {
    for (slong i = 0; i < count; i++) {
        if (basis_gap(n, parts->op->ode->K, exponent, parts[i].exponent) && *n >= 0) {
            return &parts[i];
        }
    }
    return NULL;
}

static void refuse_start(const local_basis *basis, const local_monomial *term, span where) {
    const local_operator *op = &basis->op;
    diag *log = field_log(op->ode->K);
    diag_fail(log, STATUS_BAD_INPUT, "no solution starts with %s: the exponents at %s are %s",
              monomial_text(op, term->exponent, term->log_power), wording_place(op, NOTATION_PLAIN),
              notation_exponents(basis, NOTATION_PLAIN));
    diag_mark(log, where);
    suggest_monomials(basis);
}

static void refuse_coefficient(const local_operator *op, const local_monomial *term,
                               const number *right, span where) {
    field *K = op->ode->K;
    diag_fail(field_log(K), STATUS_BAD_INPUT,
              "`leading` has the coefficient %s on %s, where the solution that starts so has %s",
              number_text(K, term->coefficient), monomial_text(op, term->exponent, term->log_power),
              number_text(K, right));
    diag_mark(field_log(K), where);
    diag_remedy(field_log(K), "correct that term or leave it out: the earlier ones determine it");
}

static void check_other_terms(const local_basis *basis, const number *const *weights,
                              const local_series *start, span where) {
    field *K = basis->op.ode->K;
    const recipe *parts = NULL;
    const slong count = basis_recipes(&parts, basis, weights, true);
    log_series *known = POOL_NEW(field_pool(K), log_series, count);
    for (slong i = 0; i < start->count && field_status(K) == STATUS_OK; i++) {
        const local_monomial *term = &start->terms[i];
        if (monomial_index(basis, term) >= 0) {
            continue;
        }
        slong n = 0;
        const recipe *part = part_holding(&n, parts, count, term->exponent);
        if (part == NULL) {
            refuse_start(basis, term, where);
            return;
        }
        log_series *series = &known[part - parts];
        if (n >= series->length) {
            const slong ahead = FLINT_MIN(2 * series->length, series_term_limit(part));
            *series = series_terms(part, FLINT_MAX(n + 1, ahead));
        }
        const bool present = n < series->length && term->log_power < series->log_count;
        const number *right = present ? series->c[term->log_power][n] : number_si(K, 0);
        if (!number_equal(K, term->coefficient, right)) {
            refuse_coefficient(&basis->op, term, right, where);
        }
    }
}

/* As local_series_of, where exponents hold parameters and so have no order. Each part of the tree
 * is expanded up to the last distinguished monomial of its class. */
static local_outcome expand_by_classes(local_series *out, const local_basis *basis, const expr *e) {
    field *K = basis->op.ode->K;
    local_form form;
    const local_outcome outcome = local_form_of(&form, K, e);
    *out = (local_series){0};
    for (slong i = 0; outcome == LOCAL_FOUND && i < form.count; i++) {
        const local_term *term = &form.terms[i];
        slong length = 1;
        for (slong k = 0, gap = 0; k < basis->op.ode->order; k++) {
            basis_gap(&gap, K, basis->monomials[k].exponent, term->exponent);
            length = FLINT_MAX(length, gap + 1);
        }
        poly factor;
        if (!local_get_polynomial(&factor, K, term->factor)) {
            factor = local_taylor(K, term->factor, length);
        }
        for (slong n = 0; n < factor.length; n++) {
            if (!number_is_zero(K, factor.c[n])) {
                *POOL_APPEND(field_pool(K), out->terms, out->count) = (local_monomial){
                    number_add_si(K, term->exponent, n), term->log_power, factor.c[n]};
            }
        }
    }
    return outcome;
}

const number *const *leading_weights(const local_basis *basis, const expr *leading) {
    const local_operator *op = &basis->op;
    field *K = op->ode->K;
    const slong order = op->ode->order;
    const number **weights = number_vector(K, order);
    const number *highest = basis->monomials[op->kind == POINT_ORDINARY ? order - 1 : 0].exponent;
    local_series start;
    const expr *local = expr_localize(K, leading, op->point, op->direction);
    const bool is_generic =
        expr_has_parameters(K, local) || poly_has_parameters(K, basis->indicial);
    if ((is_generic ? expand_by_classes(&start, basis, local)
                    : local_series_of(&start, K, local, highest)) != LOCAL_FOUND) {
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "`leading` does not expand into powers and logs of %s at %s",
                  wording_expr(op->ode, wording_local_variable(op), NOTATION_PLAIN),
                  wording_place(op, NOTATION_PLAIN));
        diag_mark(field_log(K), leading->where);
        suggest_monomials(basis);
        return weights;
    }
    for (slong i = 0; i < start.count; i++) {
        const slong index = monomial_index(basis, &start.terms[i]);
        if (index >= 0) {
            weights[index] = start.terms[i].coefficient;
        }
    }
    check_other_terms(basis, weights, &start, leading->where);
    return weights;
}
