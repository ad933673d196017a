/* What the roots, logs and named functions in an equation do next to a point: whether they are real
 * there, and whether they branch. Both are read off the local form of each one's argument. */
#include "ode/operator.h"

#include "number/local.h"
#include "number/named.h"

/* Judges one node of a lowered tree in t. */
typedef bool node_test(field *K, const expr *node);

static bool holds_throughout(field *K, const expr *e, node_test *holds) {
    return e == NULL || (holds_throughout(K, e->left, holds) &&
                         holds_throughout(K, e->right, holds) && holds(K, e));
}

static bool holds_for_equation(const local_operator *op, node_test *holds) {
    const equation *ode = op->ode;
    for (slong i = 0; i <= ode->order + 1; i++) {
        const expr *e = i <= ode->order ? ode->coefficients[i] : ode->right;
        e = expr_lower(ode->K, expr_localize(ode->K, e, op->point, op->direction));
        if (!holds_throughout(ode->K, e, holds)) {
            return false;
        }
    }
    return true;
}

static bool is_root_or_log(const expr *e) {
    slong whole = 0;
    return (e->kind == EXPR_CALL && e->function == FUNCTION_LOG) ||
           (e->kind == EXPR_POW && !number_get_si(&whole, e->right->value));
}

/* For a real tree, the factor of its largest exponential; NULL if that is not alone in its size,
 * or a smaller term has no local form and so no known size. */
static const expr *dominant_factor(field *K, const expr *e) {
    const exponential_form form = exponential_form_of(K, e);
    const exponential_term *largest = form.terms;
    bool is_alone = true;
    for (slong i = 1; i < form.count; i++) {
        const int order = exponential_compare(K, form.terms[i].part, largest->part);
        local_form smaller;
        if (local_form_of(&smaller, K, (order > 0 ? largest : &form.terms[i])->factor) !=
            LOCAL_FOUND) {
            return NULL;
        }
        is_alone = order > 0 || (order < 0 && is_alone);
        largest = order > 0 ? &form.terms[i] : largest;
    }
    const bool is_real = exponential_equal(K, largest->part, exponential_conj(K, largest->part));
    return is_alone && is_real ? largest->factor : NULL;
}

/* For a real tree, whether it is positive for small t > 0: the sign is its largest term's. */
static bool is_positive(field *K, const expr *e) {
    local_form form;
    e = dominant_factor(K, e);
    if (e == NULL || local_form_of(&form, K, e) != LOCAL_FOUND || form.count == 0) {
        return false;
    }
    const local_term *largest = &form.terms[0];
    for (slong i = 1; i < form.count; i++) {
        const int order = number_compare(K, form.terms[i].exponent, largest->exponent);
        if (order < 0 || (order == 0 && form.terms[i].log_power > largest->log_power)) {
            largest = &form.terms[i];
        }
    }
    const int sign = number_sign(K, poly_coefficient(K, local_taylor(K, largest->factor, 1), 0));
    return number_is_real(K, largest->exponent) && sign == (largest->log_power % 2 == 0 ? 1 : -1);
}

static bool may_branch(const expr *e) {
    return e->kind == EXPR_NAMED && !e->named->is_entire;
}

/* A named function has a form only where it is real. */
static bool stays_real(field *K, const expr *e) {
    if (e->kind == EXPR_NUMBER) {
        return number_test_real(K, e->value) == TRUTH_YES;
    }
    if (may_branch(e)) {
        local_form form;
        return local_form_of(&form, K, e) == LOCAL_FOUND;
    }
    return !is_root_or_log(e) || is_positive(K, e->left);
}

bool operator_is_real(const local_operator *op) {
    return holds_for_equation(op, stays_real);
}

static bool is_atan(const expr *e) {
    return e->kind == EXPR_CALL && e->function == FUNCTION_ATAN;
}

static bool has_cut(const expr *e) {
    return is_atan(e) || is_root_or_log(e) || may_branch(e);
}

static void add_branches(branch_list *list, field *K, const expr *e) {
    if (e == NULL || !e->has_variable) {
        return;
    }
    add_branches(list, K, e->left);
    add_branches(list, K, e->right);
    bool is_new = has_cut(e);
    for (slong i = 0; is_new && i < list->count; i++) {
        is_new = !expr_same(K, list->nodes[i], e);
    }
    if (is_new) {
        *POOL_APPEND(field_pool(K), list->nodes, list->count) = e;
    }
}

void branch_list_add(branch_list *list, field *K, const expr *e) {
    add_branches(list, K, expr_lower(K, e));
}

/* Whether e is a whole power of t times an analytic factor, which `out` then describes. */
static bool is_meromorphic(local_term *out, field *K, const expr *e) {
    local_form form;
    slong power = 0;
    if (local_form_of(&form, K, e) != LOCAL_FOUND || form.count != 1) {
        return false;
    }
    *out = form.terms[0];
    return out->log_power == 0 && number_get_si(&power, out->exponent);
}

/* Whether the named function itself is meromorphic at x. Its call may look so on one side when it
 * is not: gamma_p(1/2, t^2) is erf(|t|). */
static bool is_meromorphic_at(field *K, const expr *call, const number *x) {
    const expr *own = expr_named(K, call->named, call->order, expr_variable(K));
    local_term term;
    return call->named->methods->is_analytic(K, call->named, x) ||
           is_meromorphic(&term, K, expr_localize(K, own, x, 1)) ||
           is_meromorphic(&term, K, expr_localize(K, own, x, -1));
}

/* Each of these needs an argument that is analytic, and a root or log one that is not zero. */
static bool stays_single_valued(field *K, const expr *e) {
    if (!has_cut(e)) {
        return true;
    }
    local_term argument;
    if (!is_meromorphic(&argument, K, e->left) || number_sign(K, argument.exponent) < 0) {
        return false;
    }
    const bool is_zero = number_sign(K, argument.exponent) > 0;
    if (!may_branch(e)) {
        return is_atan(e) || !is_zero;
    }
    const poly start = is_zero ? (poly){0} : local_taylor(K, argument.factor, 1);
    return is_meromorphic_at(K, e, poly_coefficient(K, start, 0));
}

bool operator_is_single_valued(const local_operator *op) {
    field *K = op->ode->K;
    const derivation *origin = op->point != NULL ? op->ode->derivation : NULL;
    for (slong i = 0; origin != NULL && i < origin->branches.count; i++) {
        const expr *e = expr_localize(K, origin->branches.nodes[i], op->point, op->direction);
        if (!holds_throughout(K, expr_lower(K, e), stays_single_valued)) {
            return false;
        }
    }
    return (op->ode->polynomials != NULL && equation_is_homogeneous(op->ode)) ||
           holds_for_equation(op, stays_single_valued);
}
