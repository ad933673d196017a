/* Reads the O(...) of `leading`, and compares the sizes of monomials. */
#include "frobenius/remainder.h"

#include "frobenius/notation.h"

enum {
    CORNER_PARAMETERS = 6, /* with more of them in the exponents, only some corners are tried */
    EXPONENT_BITS = 128
};

struct remainder_term {
    field *K;
    const local_basis *basis;
    span where;            /* of the O(...) */
    local_monomial size;   /* its largest term; the exponent is NULL when there is no O(...) */
    parameter_range *used; /* the parameters that exponents may hold */
    slong used_count;
    slong sample_count; /* the middle of their ranges, then the corners */
};

static const number *at_sample(const remainder_term *rest, const number *a, slong sample) {
    field *K = rest->K;
    for (slong i = 0; i < rest->used_count; i++) {
        const number *const *ends = rest->used[i].ends;
        const number *value = sample == 0 ? number_div_si(K, number_add(K, ends[0], ends[1]), 2)
                                          : ends[(sample - 1) / (1 << i % CORNER_PARAMETERS) % 2];
        a = number_substitute(K, a, rest->used[i].name, value);
    }
    return a;
}

typedef enum { SIZE_SMALLER, SIZE_EQUAL, SIZE_LARGER, SIZE_UNKNOWN } size_order;

/* The size of a beside that of b. */
static size_order compare(const remainder_term *rest, const local_monomial *a,
                          const local_monomial *b, slong sample) {
    field *K = rest->K;
    if (field_status(K) != STATUS_OK) {
        return SIZE_UNKNOWN;
    }
    const size_t mark = field_mark(K);
    const int sign =
        number_sign(K, at_sample(rest, number_sub(K, b->exponent, a->exponent), sample));
    const bool is_known = field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    field_release(K, mark, NULL, 0);
    const slong excess = sign != 0 ? sign : a->log_power - b->log_power;
    if (!is_known) {
        return SIZE_UNKNOWN;
    }
    return excess == 0 ? SIZE_EQUAL : excess < 0 ? SIZE_SMALLER : SIZE_LARGER;
}

static bool covers_at(const remainder_term *rest, const local_monomial *term, slong sample) {
    return rest->size.exponent != NULL && compare(rest, term, &rest->size, sample) <= SIZE_EQUAL;
}

/* e = terms + factor*O(...) */
typedef struct {
    const expr *terms;
    const expr *factor;
} linear_form;

static linear_form separate(field *K, const expr *e) {
    if (!e->has_unknown) {
        return (linear_form){e, expr_si(K, 0)};
    }
    if (e->kind == EXPR_UNKNOWN && e->order == 0) {
        return (linear_form){expr_si(K, 0), expr_si(K, 1)};
    }
    const bool is_sum = e->kind == EXPR_ADD || e->kind == EXPR_SUB;
    if (!is_sum && e->kind != EXPR_NEG && e->kind != EXPR_MUL &&
        (e->kind != EXPR_DIV || e->right->has_unknown)) {
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "O(...) cannot stand in a function, a power, a divisor or a derivative");
        diag_mark(field_log(K), e->where);
        diag_remedy(field_log(K), "add it to the other terms, as in 1 + O(...)");
        return (linear_form){expr_si(K, 1), expr_si(K, 0)};
    }
    const linear_form a = separate(K, e->left);
    const linear_form b = e->right != NULL ? separate(K, e->right) : (linear_form){0};
    const expr *left = is_sum || e->left->has_unknown ? a.factor : a.terms;
    const expr *right = is_sum || !e->left->has_unknown ? b.factor : b.terms;
    const expr *terms = expr_rebuild(K, e, a.terms, b.terms);
    return (linear_form){terms, expr_rebuild(K, e, left, right)};
}

/* The first term of each series in `local`. */
static local_series first_terms(field *K, const expr *local) {
    local_series found = {0};
    local_form form = {0};
    if (local_form_of(&form, K, local) == LOCAL_FOUND) {
        for (slong i = 0; i < form.count; i++) {
            *POOL_APPEND(field_pool(K), found.terms, found.count) =
                (local_monomial){form.terms[i].exponent, form.terms[i].log_power, NULL};
        }
    }
    return found;
}

/* A power of x at another point than 0, which says nothing of the terms there. */
static bool is_in_wrong_variable(const remainder_term *rest, const expr *order) {
    const local_operator *op = &rest->basis->op;
    const local_series own =
        first_terms(rest->K, expr_localize(rest->K, order, op->point, op->direction));
    return order->has_variable && own.count == 1 && own.terms->log_power == 0 &&
           number_test_zero(rest->K, own.terms->exponent) == TRUTH_YES;
}

/* O(t^n), for the least integer n that makes it smaller than every distinguished monomial. */
static const char *sufficient_order(const remainder_term *rest) {
    field *K = rest->K;
    const local_basis *basis = rest->basis;
    arb_ptr ball = pool_arb(field_pool(K), 1);
    arf_ptr highest = pool_arf(field_pool(K), 2);
    arf_ptr bound = highest + 1;
    arf_neg_inf(highest);
    for (slong i = 0; i < basis->count * rest->sample_count; i++) {
        const number *exponent = basis->monomials[i / rest->sample_count].exponent;
        number_enclose_real(ball, K, at_sample(rest, exponent, i % rest->sample_count),
                            EXPONENT_BITS);
        if (field_status(K) == STATUS_OK && arb_is_finite(ball)) {
            arb_get_ubound_arf(bound, ball, EXPONENT_BITS);
            arf_max(highest, highest, bound);
        }
        diag_forgive(field_log(K));
    }
    arf_floor(highest, highest);
    const number *n =
        number_add_si(K, arf_is_finite(highest) ? number_arf(K, highest) : number_si(K, 0), 1);
    return pool_format(field_pool(K), "O(%s)", notation_monomial_text(&basis->op, n, 0));
}

static void refuse_order(const remainder_term *rest, const char *cause) {
    diag *log = field_log(rest->K);
    if (log->status == STATUS_OK) {
        const char *order = sufficient_order(rest);
        diag_fail(log, STATUS_BAD_INPUT, "%s", cause);
        diag_mark(log, rest->where);
        diag_remedy(log, "take out this O(...), and end with + %s", order);
    }
}

static void read_size(remainder_term *rest, const expr *order, const expr *factor) {
    field *K = rest->K;
    const local_operator *op = &rest->basis->op;
    const local_series found =
        first_terms(K, expr_localize(K, expr_mul(K, factor, order), op->point, op->direction));
    for (slong i = 0; i < found.count; i++) {
        if (i == 0 || compare(rest, &found.terms[i], &rest->size, 0) == SIZE_LARGER) {
            rest->size = found.terms[i];
        }
    }
    if (found.count == 0) {
        refuse_order(
            rest, pool_format(field_pool(K),
                              "O(...) needs a power of %s, which may be times a power of its log",
                              wording_expr(op->ode, wording_local_variable(op), NOTATION_PLAIN)));
    } else if (is_in_wrong_variable(rest, order)) {
        refuse_order(rest, pool_format(field_pool(K), "this does not tend to 0 at %s",
                                       wording_place(op, NOTATION_PLAIN)));
    }
}

static void choose_samples(remainder_term *rest, const expr *leading,
                           const leading_context *context) {
    const local_basis *basis = rest->basis;
    field *K = rest->K;
    const bool has_own = expr_has_parameters(K, leading) ||
                         (context->order != NULL && expr_has_parameters(K, context->order));
    for (slong i = 0; i < context->range_count; i++) {
        bool is_used = has_own;
        for (slong k = 0; k < basis->count; k++) {
            is_used = is_used || number_has_parameter(K, basis->monomials[k].exponent,
                                                      context->ranges[i].name);
        }
        if (is_used) {
            *POOL_APPEND(field_pool(K), rest->used, rest->used_count) = context->ranges[i];
        }
    }
    rest->sample_count =
        rest->used_count == 0 ? 1 : 1 + (1 << FLINT_MIN(rest->used_count, CORNER_PARAMETERS));
}

const remainder_term *remainder_split(const expr **terms, const local_basis *basis,
                                      const expr *leading, const leading_context *context) {
    field *K = basis->op.ode->K;
    remainder_term *rest = POOL_NEW(field_pool(K), remainder_term, 1);
    *rest = (remainder_term){.K = K, .basis = basis};
    choose_samples(rest, leading, context);
    const linear_form parts = separate(K, leading);
    *terms = parts.terms;
    if (context->order != NULL && field_status(K) == STATUS_OK) {
        rest->where = context->order->where;
        read_size(rest, context->order, parts.factor);
    }
    return rest;
}

bool remainder_covers(const remainder_term *rest, const local_monomial *term) {
    bool covers = true;
    for (slong sample = 0; covers && sample < rest->sample_count; sample++) {
        covers = covers_at(rest, term, sample);
    }
    return covers;
}

void remainder_check_outside(const remainder_term *rest, const local_monomial *term) {
    for (slong sample = 0; sample < rest->sample_count; sample++) {
        if (covers_at(rest, term, sample)) {
            refuse_order(
                rest,
                pool_format(
                    field_pool(rest->K),
                    "the term in %s helps to fix the solution, but %s no larger than the O(...)",
                    notation_monomial_text(&rest->basis->op, term->exponent, term->log_power),
                    rest->used_count > 0 ? "can be" : "is"));
        }
    }
}

static bool is_open_at(const remainder_term *rest, const local_monomial *omitted,
                       const local_series *start, slong sample) {
    if (rest->size.exponent != NULL) {
        return covers_at(rest, omitted, sample);
    }
    /* With no term at all, `leading` is "0", which says that every weight is. */
    bool is_open = start->count > 0;
    for (slong i = start->count - 1; is_open && i >= 0; i--) {
        is_open = compare(rest, omitted, &start->terms[i], sample) == SIZE_SMALLER;
    }
    return is_open;
}

bool remainder_find_open(bool *is_open, const remainder_term *rest, const local_series *start,
                         const number *const *weights) {
    bool has_any = false;
    for (slong i = 0; i < rest->basis->count; i++) {
        const monomial *m = &rest->basis->monomials[i];
        const local_monomial omitted = {m->exponent, m->log_power, NULL};
        for (slong sample = 0; number_is_plainly_zero(weights[i]) && sample < rest->sample_count;
             sample++) {
            is_open[i] = is_open[i] || is_open_at(rest, &omitted, start, sample);
        }
        has_any = has_any || is_open[i];
    }
    return has_any;
}

void remainder_warn(const remainder_term *rest, const bool *is_open) {
    pool *memory = field_pool(rest->K);
    slong count = 0;
    for (slong i = 0; i < rest->basis->count; i++) {
        count += is_open[i];
    }
    const bool one = count == 1;
    diag_warn(
        field_log(rest->K),
        pool_format(
            memory,
            "%smany solutions start this way: the coefficient%s of %s %s free, and taken to be 0",
            rest->used_count > 0 ? "for some values of the parameters, " : "", one ? "" : "s",
            notation_monomial_list(rest->basis, is_open), one ? "is" : "are"),
        pool_format(memory, "write %s too; or if 0 is meant, %s + %s",
                    one ? "that term" : "those terms",
                    rest->size.exponent != NULL ? "take out the O(...) and end with" : "end with",
                    sufficient_order(rest)));
}
