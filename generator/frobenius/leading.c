/* Expands `leading`, takes the weights from it, and holds its other terms against the solution. */
#include "frobenius/leading.h"

#include "frobenius/notation.h"
#include "frobenius/remainder.h"
#include "frobenius/series.h"
#include "number/local.h"

enum { FURTHER_POWERS = 4 };

static void suggest_monomials(const local_basis *basis) {
    field *K = basis->op.ode->K;
    text list = text_new(field_pool(K));
    bool real = true;
    for (slong i = 0; i < basis->count; i++) {
        const monomial *m = &basis->monomials[i];
        text_format(&list, "%s%s", i > 0 ? ", " : "",
                    notation_monomial_text(&basis->op, m->exponent, m->log_power));
        real = real && number_test_real(K, m->exponent) != TRUTH_NO;
    }
    diag_remedy(field_log(K), "give a combination of %s%s", list.data,
                real ? "" : ", in real form with cos and sin of the log");
}

/* The index of the distinguished monomial that `term` is a multiple of, or -1. */
static slong monomial_index(const local_basis *basis, const local_monomial *term) {
    for (slong i = 0; i < basis->count; i++) {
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
              notation_monomial_text(op, term->exponent, term->log_power),
              wording_place(op, NOTATION_PLAIN), notation_exponents(basis, NOTATION_PLAIN));
    diag_mark(log, where);
    suggest_monomials(basis);
}

static void refuse_coefficient(const local_operator *op, const local_monomial *term,
                               const number *right, span where) {
    field *K = op->ode->K;
    diag_fail(field_log(K), STATUS_BAD_INPUT,
              "`leading` has the coefficient %s on %s, where the solution that starts so has %s",
              number_text(K, term->coefficient),
              notation_monomial_text(op, term->exponent, term->log_power), number_text(K, right));
    diag_mark(field_log(K), where);
    diag_remedy(field_log(K), "correct that term or leave it out: the earlier ones determine it");
}

/* The series of the solution with some weights, computed as far as they are asked for. */
typedef struct {
    const recipe *parts;
    slong count;
    log_series *known;
} solution_series;

static solution_series series_with(const local_basis *basis, const number *const *weights) {
    solution_series y = {0};
    y.count = basis_recipes(&y.parts, basis, weights, true);
    y.known = POOL_NEW(field_pool(basis->op.ode->K), log_series, y.count);
    return y;
}

/* The solution's coefficient on the monomial of `term`; NULL when no series of it has that power.
 */
static const number *coefficient_in(const solution_series *y, const local_monomial *term) {
    slong n = 0;
    const recipe *part = part_holding(&n, y->parts, y->count, term->exponent);
    if (part == NULL) {
        return NULL;
    }
    log_series *series = &y->known[part - y->parts];
    if (n >= series->length) {
        const slong ahead = FLINT_MIN(2 * series->length, series_term_limit(part));
        *series = series_terms(part, FLINT_MAX(n + 1, ahead));
    }
    const bool present = n < series->length && term->log_power < series->log_count;
    return present ? series->c[term->log_power][n] : number_si(part->op->ode->K, 0);
}

static void check_term(const local_basis *basis, const solution_series *y,
                       const local_monomial *term, span where) {
    const number *right = coefficient_in(y, term);
    if (right == NULL) {
        refuse_start(basis, term, where);
    } else if (!number_equal(basis->op.ode->K, term->coefficient, right)) {
        refuse_coefficient(&basis->op, term, right, where);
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
        for (slong k = 0, gap = 0; k < basis->count; k++) {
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

static const number *highest_exponent(const local_basis *basis) {
    const local_operator *op = &basis->op;
    return basis->monomials[op->kind == POINT_ORDINARY ? op->ode->order - 1 : 0].exponent;
}

static bool is_generic(const local_basis *basis, const expr *local) {
    field *K = basis->op.ode->K;
    return expr_has_parameters(K, local) || poly_has_parameters(K, basis->indicial);
}

static status expand(local_series *out, const local_basis *basis, const expr *local, span where) {
    const local_operator *op = &basis->op;
    field *K = op->ode->K;
    if ((is_generic(basis, local)
             ? expand_by_classes(out, basis, local)
             : local_series_of(out, K, local, highest_exponent(basis))) != LOCAL_FOUND) {
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "`leading` does not expand into powers and logs of %s at %s",
                  wording_expr(op->ode, wording_local_variable(op), NOTATION_PLAIN),
                  wording_place(op, NOTATION_PLAIN));
        diag_mark(field_log(K), where);
        suggest_monomials(basis);
    }
    return field_status(K);
}

/* Whether a function that is no finite sum, such as cos(x), still agrees with the solution at its
 * first term past all the distinguished monomials. Then it was meant that far. */
static bool agrees_further(const local_basis *basis, const solution_series *y, const expr *local,
                           const local_series *start) {
    field *K = basis->op.ode->K;
    const number *bound = number_add_si(K, highest_exponent(basis), FURTHER_POWERS);
    local_series longer;
    bool agrees = false;
    if (!start->complete && !is_generic(basis, local) &&
        local_series_of(&longer, K, local, bound) == LOCAL_FOUND && longer.count > start->count) {
        const local_monomial *next = &longer.terms[start->count];
        const number *right = coefficient_in(y, next);
        agrees = right != NULL && number_equal(K, next->coefficient, right);
    }
    agrees = agrees && field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    return agrees;
}

const number *const *leading_weights(const local_basis *basis, const expr *leading,
                                     const leading_context *context) {
    const local_operator *op = &basis->op;
    field *K = op->ode->K;
    const number **weights = number_vector(K, op->ode->order);
    const expr *terms = NULL;
    const remainder_term *rest = remainder_split(&terms, basis, leading, context);
    const expr *local = expr_localize(K, terms, op->point, op->direction);
    local_series start = {0};
    if (field_status(K) != STATUS_OK || expand(&start, basis, local, leading->where) != STATUS_OK) {
        return weights;
    }
    for (slong i = 0; i < start.count; i++) {
        const slong index = monomial_index(basis, &start.terms[i]);
        if (index >= 0) {
            weights[index] = start.terms[i].coefficient;
            remainder_check_outside(rest, &start.terms[i]);
        }
    }
    const solution_series y = series_with(basis, weights);
    for (slong i = 0; i < start.count && field_status(K) == STATUS_OK; i++) {
        const local_monomial *term = &start.terms[i];
        if (monomial_index(basis, term) < 0 && !remainder_covers(rest, term)) {
            check_term(basis, &y, term, leading->where);
        }
    }
    bool is_open[EQUATION_ORDER_LIMIT] = {false};
    if (field_status(K) == STATUS_OK && !context->is_complete && y.count > 0 &&
        remainder_find_open(is_open, rest, &start, weights) &&
        (context->order != NULL || !agrees_further(basis, &y, local, &start))) {
        remainder_warn(rest, is_open);
    }
    return weights;
}
