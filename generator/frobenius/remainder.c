/* Reads the O(...) of `leading`, and compares the sizes of monomials. */
#include "frobenius/remainder.h"

#include "frobenius/notation.h"

enum {
    CORNER_PARAMETERS = 6, /* with more of them in the exponents, only some corners are tried */
    EXPONENT_BITS = 128
};

/* exp(part) * t^exponent * log(t)^log_power */
typedef struct {
    exponential_part part;
    const number *exponent;
    slong log_power;
} term_size;

struct remainder_term {
    field *K;
    const formal_basis *formal;
    span where;            /* of the O(...) */
    term_size size;        /* its largest term; the exponent is NULL when there is no O(...) */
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

static term_size size_in(const formal_block *block, const number *exponent, slong log_power) {
    const local_operator *op = &block->basis.op;
    return (term_size){operator_exponential(op), number_div_si(op->ode->K, exponent, op->root),
                       log_power};
}

static term_size size_of_monomial(const formal_basis *formal, slong index) {
    const monomial *m = formal_monomial(formal, index);
    return size_in(formal_block_holding(formal, index), m->exponent, m->log_power);
}

typedef enum { SIZE_SMALLER, SIZE_EQUAL, SIZE_LARGER, SIZE_UNKNOWN } size_order;

/* The size of a beside that of b. */
static size_order compare(const remainder_term *rest, const term_size *a, const term_size *b,
                          slong sample) {
    field *K = rest->K;
    if (field_status(K) != STATUS_OK) {
        return SIZE_UNKNOWN;
    }
    const size_t mark = field_mark(K);
    int sign = exponential_compare(K, a->part, b->part);
    if (sign == 0) {
        sign = number_sign(K, at_sample(rest, number_sub(K, b->exponent, a->exponent), sample));
    }
    const bool is_known = field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    field_release(K, mark, NULL, 0);
    const slong excess = sign != 0 ? sign : a->log_power - b->log_power;
    if (!is_known) {
        return SIZE_UNKNOWN;
    }
    return excess == 0 ? SIZE_EQUAL : excess < 0 ? SIZE_SMALLER : SIZE_LARGER;
}

static bool covers_at(const remainder_term *rest, const term_size *term, slong sample) {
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

typedef struct {
    term_size *sizes;
    slong count;
} size_list;

/* The first term of each series in a tree in x; none if some part of it is no series. */
static size_list first_terms(const remainder_term *rest, const expr *e) {
    field *K = rest->K;
    const exponential_form whole = formal_split(rest->formal, e);
    size_list found = {0};
    for (slong i = 0; i < whole.count; i++) {
        local_form form = {0};
        if (local_form_of(&form, K, whole.terms[i].factor) != LOCAL_FOUND) {
            return (size_list){0};
        }
        for (slong k = 0; k < form.count; k++) {
            *POOL_APPEND(field_pool(K), found.sizes, found.count) =
                (term_size){whole.terms[i].part, form.terms[k].exponent, form.terms[k].log_power};
        }
    }
    return found;
}

/* A power of x at another point than 0, which says nothing of the terms there. */
static bool is_in_wrong_variable(const remainder_term *rest, const expr *order) {
    const size_list own = first_terms(rest, order);
    return order->has_variable && own.count == 1 && own.sizes->part.Q.length == 0 &&
           own.sizes->log_power == 0 && number_test_zero(rest->K, own.sizes->exponent) == TRUTH_YES;
}

/* O(t^n) times the least exponential size, for the least integer n that makes it smaller than every
 * distinguished monomial. */
static const char *sufficient_order(const remainder_term *rest) {
    field *K = rest->K;
    const local_operator *op = &rest->formal->op;
    const exponential_part least = exponential_re(K, size_of_monomial(rest->formal, 0).part);
    arb_ptr ball = pool_arb(field_pool(K), 1);
    arf_ptr highest = pool_arf(field_pool(K), 2);
    arf_ptr bound = highest + 1;
    arf_neg_inf(highest);
    for (slong i = 0; i < op->ode->order * rest->sample_count; i++) {
        const term_size own = size_of_monomial(rest->formal, i / rest->sample_count);
        number_enclose_real(ball, K, at_sample(rest, own.exponent, i % rest->sample_count),
                            EXPONENT_BITS);
        if (exponential_compare(K, own.part, least) == 0 && field_ok(K) && arb_is_finite(ball)) {
            arb_get_ubound_arf(bound, ball, EXPONENT_BITS);
            arf_max(highest, highest, bound);
        }
        diag_forgive(field_log(K));
    }
    arf_floor(highest, highest);
    const number *n =
        number_add_si(K, arf_is_finite(highest) ? number_arf(K, highest) : number_si(K, 0), 1);
    return pool_format(field_pool(K), "O(%s)",
                       wording_expr(op->ode, notation_size(op, least, n), NOTATION_PLAIN));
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
    const local_operator *op = &rest->formal->op;
    const size_list found = first_terms(rest, expr_mul(K, factor, order));
    for (slong i = 0; i < found.count; i++) {
        if (i == 0 || compare(rest, &found.sizes[i], &rest->size, 0) == SIZE_LARGER) {
            rest->size = found.sizes[i];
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
    field *K = rest->K;
    const bool has_own = expr_has_parameters(K, leading) ||
                         (context->order != NULL && expr_has_parameters(K, context->order));
    for (slong i = 0; i < context->range_count; i++) {
        bool is_used = has_own;
        for (slong k = 0; k < rest->formal->op.ode->order; k++) {
            is_used = is_used || number_has_parameter(K, formal_monomial(rest->formal, k)->exponent,
                                                      context->ranges[i].name);
        }
        if (is_used) {
            *POOL_APPEND(field_pool(K), rest->used, rest->used_count) = context->ranges[i];
        }
    }
    rest->sample_count =
        rest->used_count == 0 ? 1 : 1 + (1 << FLINT_MIN(rest->used_count, CORNER_PARAMETERS));
}

const remainder_term *remainder_split(const expr **terms, const formal_basis *formal,
                                      const expr *leading, const leading_context *context) {
    field *K = formal->op.ode->K;
    remainder_term *rest = POOL_NEW(field_pool(K), remainder_term, 1);
    *rest = (remainder_term){.K = K, .formal = formal};
    choose_samples(rest, leading, context);
    const linear_form parts = separate(K, leading);
    *terms = parts.terms;
    if (context->order != NULL && field_status(K) == STATUS_OK) {
        rest->where = context->order->where;
        read_size(rest, context->order, parts.factor);
    }
    return rest;
}

bool remainder_covers(const remainder_term *rest, const formal_block *block,
                      const local_monomial *term) {
    const term_size size = size_in(block, term->exponent, term->log_power);
    bool covers = true;
    for (slong sample = 0; covers && sample < rest->sample_count; sample++) {
        covers = covers_at(rest, &size, sample);
    }
    return covers;
}

void remainder_check_outside(const remainder_term *rest, const formal_block *block,
                             const local_monomial *term) {
    const term_size size = size_in(block, term->exponent, term->log_power);
    for (slong sample = 0; sample < rest->sample_count; sample++) {
        if (covers_at(rest, &size, sample)) {
            refuse_order(
                rest,
                pool_format(
                    field_pool(rest->K),
                    "the term in %s helps to fix the solution, but %s no larger than the O(...)",
                    notation_monomial_text(&block->basis.op, term->exponent, term->log_power),
                    rest->used_count > 0 ? "can be" : "is"));
        }
    }
}

static bool is_open_at(const remainder_term *rest, const term_size *omitted,
                       const block_start *starts, slong sample) {
    if (rest->size.exponent != NULL) {
        return covers_at(rest, omitted, sample);
    }
    /* With no term of its size at all, as in "0", `leading` says that its weight is 0. */
    bool has_peer = false;
    for (slong b = 0; b < rest->formal->block_count; b++) {
        for (slong i = starts[b].series.count - 1; i >= 0; i--) {
            const local_monomial *term = &starts[b].series.terms[i];
            const term_size size =
                size_in(&rest->formal->blocks[b], term->exponent, term->log_power);
            if (exponential_compare(rest->K, omitted->part, size.part) != 0) {
                break;
            }
            if (compare(rest, omitted, &size, sample) != SIZE_SMALLER) {
                return false;
            }
            has_peer = true;
        }
    }
    return has_peer;
}

bool remainder_find_open(bool *is_open, const remainder_term *rest, const block_start *starts,
                         const number *const *weights) {
    bool has_any = false;
    for (slong i = 0; i < rest->formal->op.ode->order; i++) {
        const term_size omitted = size_of_monomial(rest->formal, i);
        for (slong sample = 0; number_is_plainly_zero(weights[i]) && sample < rest->sample_count;
             sample++) {
            is_open[i] = is_open[i] || is_open_at(rest, &omitted, starts, sample);
        }
        has_any = has_any || is_open[i];
    }
    return has_any;
}

void remainder_warn(const remainder_term *rest, const bool *is_open) {
    pool *memory = field_pool(rest->K);
    slong count = 0;
    for (slong i = 0; i < rest->formal->op.ode->order; i++) {
        count += is_open[i];
    }
    const bool one = count == 1;
    diag_warn(
        field_log(rest->K),
        pool_format(
            memory,
            "%smany solutions start this way: the coefficient%s of %s %s free, and taken to be 0",
            rest->used_count > 0 ? "for some values of the parameters, " : "", one ? "" : "s",
            notation_monomial_list(rest->formal, is_open), one ? "is" : "are"),
        pool_format(memory, "write %s too; or if 0 is meant, %s + %s",
                    one ? "that term" : "those terms",
                    rest->size.exponent != NULL ? "take out the O(...) and end with" : "end with",
                    sufficient_order(rest)));
}
