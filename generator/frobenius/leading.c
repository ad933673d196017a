/* Expands `leading`, takes the weights from it, and holds its other terms against the solution. */
#include "frobenius/leading.h"

#include "frobenius/notation.h"
#include "frobenius/remainder.h"
#include "frobenius/series.h"
#include "number/local.h"

enum { FURTHER_POWERS = 4 };

/* `leading` as it is being read. */
typedef struct {
    field *K;
    const formal_basis *formal;
    const remainder_term *rest;
    block_start *starts; /* one for each block */
    const number **weights;
    span where;
    bool is_complex;
} reading;

/* The remedy lists the monomials that can fix a solution, which are the exponentially smallest. */
static void refuse(const reading *r, const char *cause) {
    const formal_basis *formal = r->formal;
    const exponential_part least = operator_exponential(&formal_block_holding(formal, 0)->basis.op);
    text list = text_new(field_pool(r->K));
    const char *form = "";
    for (slong i = 0; i < formal->op.ode->order; i++) {
        const local_operator *op = &formal_block_holding(formal, i)->basis.op;
        const monomial *m = formal_monomial(formal, i);
        const exponential_part part = operator_exponential(op);
        if (exponential_compare(r->K, part, least) != 0) {
            break;
        }
        text_format(&list, "%s%s", i > 0 ? ", " : "",
                    notation_monomial_text(op, m->exponent, m->log_power));
        if (!exponential_equal(r->K, part, exponential_conj(r->K, part))) {
            form = ", in real form with cos and sin";
        } else if (*form == '\0' && number_test_real(r->K, m->exponent) == TRUTH_NO) {
            form = ", in real form with cos and sin of the log";
        }
    }
    const bool has_particular =
        formal_is_asymptotic(formal) && !equation_is_homogeneous(formal->op.ode);
    diag_fail(field_log(r->K), STATUS_BAD_INPUT, "%s", cause);
    diag_mark(field_log(r->K), r->where);
    diag_remedy(field_log(r->K), "give a combination of %s%s%s", list.data,
                r->is_complex ? "" : form,
                has_particular ? "; \"0\" means the particular solution" : "");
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

static void refuse_start(const reading *r, const char *start) {
    refuse(r, pool_format(field_pool(r->K), "no solution starts with %s: %s", start,
                          notation_choices(r->formal)));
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

/* One block's series of the solution with some weights, computed as far as they are asked for. */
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

static void check_term(const reading *r, const local_operator *op, const solution_series *y,
                       const local_monomial *term) {
    const number *right = coefficient_in(y, term);
    if (right == NULL) {
        refuse_start(r, notation_monomial_text(op, term->exponent, term->log_power));
    } else if (!number_equal(r->K, term->coefficient, right)) {
        refuse_coefficient(op, term, right, r->where);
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

/* How far a function that is no finite sum is expanded: to the last distinguished monomial. In an
 * asymptotic expansion, where a block may have none, it is also to the function's first term. */
static const number *last_exponent(const reading *r, const local_basis *basis, const expr *local) {
    const slong last = basis->op.kind == POINT_ORDINARY ? basis->count - 1 : 0;
    const number *highest = basis->count > 0 ? basis->monomials[last].exponent : NULL;
    const number *first = NULL;
    local_form form = {0};
    if (formal_is_asymptotic(r->formal)) {
        local_form_of(&form, r->K, local);
    }
    for (slong i = 0; i < form.count; i++) {
        const number *own = form.terms[i].exponent;
        first = first == NULL || number_compare(r->K, own, first) < 0 ? own : first;
    }
    if (highest == NULL || first == NULL) {
        return highest != NULL ? highest : first != NULL ? first : number_si(r->K, 0);
    }
    return number_compare(r->K, first, highest) > 0 ? first : highest;
}

static bool is_generic(const local_basis *basis, const expr *local) {
    field *K = basis->op.ode->K;
    return expr_has_parameters(K, local) || poly_has_parameters(K, basis->indicial);
}

static void refuse_form(const reading *r) {
    const local_operator *op = &r->formal->op;
    refuse(r, pool_format(field_pool(r->K),
                          "`leading` does not expand into %spowers and logs of %s at %s",
                          formal_is_asymptotic(r->formal) ? "exponentials times " : "",
                          wording_expr(op->ode, wording_local_variable(op), NOTATION_PLAIN),
                          wording_place(op, NOTATION_PLAIN)));
}

/* Expands a term, and takes the weights that it holds. */
static void read_block(reading *r, const formal_block *block, const expr *factor) {
    const local_basis *basis = &block->basis;
    block_start *start = &r->starts[block - r->formal->blocks];
    const expr *local = start->factor = operator_in_own_root(&basis->op, factor);
    if ((is_generic(basis, local)
             ? expand_by_classes(&start->series, basis, local)
             : local_series_of(&start->series, r->K, local, last_exponent(r, basis, local))) !=
        LOCAL_FOUND) {
        refuse_form(r);
    }
    for (slong i = 0; i < start->series.count && field_ok(r->K); i++) {
        const local_monomial *term = &start->series.terms[i];
        const slong index = monomial_index(basis, term);
        if (index >= 0) {
            r->weights[block->first + index] = term->coefficient;
            remainder_check_outside(r->rest, block, term);
        }
    }
}

/* No solution has this term's exponential part, so it must be 0. */
static void refuse_stray(const reading *r, const exponential_term *term) {
    const local_operator *op = &r->formal->op;
    local_form form = {0};
    if (local_form_of(&form, r->K, term->factor) != LOCAL_FOUND) {
        refuse_form(r);
    } else if (form.count > 0) {
        const expr *size = notation_size(op, term->part, form.terms->exponent);
        refuse_start(r, wording_expr(op->ode, size, NOTATION_PLAIN));
    }
}

/* Whether a function that is no finite sum, such as cos(x), still agrees with the solution at its
 * first term past all the distinguished monomials. Then it was meant that far. */
static bool agrees_further(const reading *r, const formal_block *block) {
    field *K = r->K;
    const local_basis *basis = &block->basis;
    const block_start *start = &r->starts[block - r->formal->blocks];
    if (start->factor == NULL || start->series.complete || is_generic(basis, start->factor)) {
        return false;
    }
    const number *bound =
        number_add_si(K, last_exponent(r, basis, start->factor), FURTHER_POWERS * basis->op.root);
    local_series longer;
    bool agrees = false;
    if (local_series_of(&longer, K, start->factor, bound) == LOCAL_FOUND &&
        longer.count > start->series.count) {
        const solution_series y = series_with(basis, r->weights + block->first);
        const local_monomial *next = &longer.terms[start->series.count];
        const number *right = coefficient_in(&y, next);
        agrees = right != NULL && number_equal(K, next->coefficient, right);
    }
    agrees = agrees && field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    return agrees;
}

static void check_block(const reading *r, const formal_block *block) {
    const local_series *written = &r->starts[block - r->formal->blocks].series;
    const solution_series y = series_with(&block->basis, r->weights + block->first);
    for (slong i = 0; i < written->count && field_ok(r->K); i++) {
        const local_monomial *term = &written->terms[i];
        if (monomial_index(&block->basis, term) < 0 && !remainder_covers(r->rest, block, term)) {
            check_term(r, &block->basis.op, &y, term);
        }
    }
}

/* An asymptotic expansion stays the same when an exponentially smaller solution is added. */
static void check_fixed(const reading *r, const recipe *largest) {
    const local_operator *op = &formal_block_holding(r->formal, 0)->basis.op;
    if (exponential_compare(r->K, operator_exponential(op), operator_exponential(largest->op)) <
        0) {
        const monomial *m = formal_monomial(r->formal, 0);
        diag *log = field_log(r->K);
        diag_fail(log, STATUS_BAD_INPUT,
                  "`leading` does not fix one solution: any multiple of the one that starts with "
                  "%s could be added unseen, since that is exponentially smaller at %s",
                  notation_monomial_text(op, m->exponent, m->log_power),
                  wording_place(op, NOTATION_PLAIN));
        diag_mark(log, r->where);
        diag_remedy(log, "say which solution it is with `conditions`, or pin it down at a finite "
                         "`point`: with `initial` at an ordinary one, or `leading` at a regular "
                         "singular one");
    }
}

static void warn_if_open(const reading *r, const leading_context *context) {
    bool is_open[EQUATION_ORDER_LIMIT] = {false};
    bool warns =
        !context->is_complete && remainder_find_open(is_open, r->rest, r->starts, r->weights);
    for (slong i = 0; warns && context->order == NULL && i < r->formal->block_count; i++) {
        const formal_block *block = &r->formal->blocks[i];
        warns = block->basis.count == 0 || !agrees_further(r, block);
    }
    if (warns) {
        remainder_warn(r->rest, is_open);
    }
}

const number *const *leading_weights(const formal_basis *formal, const expr *leading,
                                     const leading_context *context) {
    field *K = formal->op.ode->K;
    const expr *terms = NULL;
    reading r = {.K = K,
                 .formal = formal,
                 .starts = POOL_NEW(field_pool(K), block_start, formal->block_count),
                 .weights = number_vector(K, formal->op.ode->order),
                 .where = leading->where,
                 .is_complex = context->is_complex};
    r.rest = remainder_split(&terms, formal, leading, context);
    const exponential_form form = formal_split(formal, terms);
    for (slong i = 0; i < form.count && field_ok(K); i++) {
        const formal_block *block = formal_block_of(formal, form.terms[i].part);
        if (block != NULL) {
            read_block(&r, block, form.terms[i].factor);
        } else {
            refuse_stray(&r, &form.terms[i]);
        }
    }
    const recipe *parts = NULL;
    const slong count = formal_recipes(&parts, formal, r.weights, true);
    for (slong i = 0; i < formal->block_count && field_ok(K); i++) {
        check_block(&r, &formal->blocks[i]);
    }
    if (count > 0 && field_ok(K)) {
        check_fixed(&r, &parts[count - 1]);
    }
    if (count > 0 && field_ok(K)) {
        warn_if_open(&r, context);
    }
    return r.weights;
}
