/* Walks the sums and products of a linear tree. Names are compared by their addresses. */
#include "ode/terms.h"

#include "syntax/print.h"

static slong highest_derivative(const expr *e, const char *unknown) {
    if (e == NULL || !e->has_unknown) {
        return FREE_PART;
    }
    if (e->kind == EXPR_UNKNOWN) {
        return e->unknown == unknown ? e->order : FREE_PART;
    }
    const slong left = highest_derivative(e->left, unknown),
                right = highest_derivative(e->right, unknown);
    return FLINT_MAX(left, right);
}

static bool keeps_linearity(const expr *e) {
    switch (e->kind) {
    case EXPR_UNKNOWN:
    case EXPR_NEG:
    case EXPR_ADD:
    case EXPR_SUB:
        return true;
    case EXPR_MUL:
        return !e->left->has_unknown || !e->right->has_unknown;
    case EXPR_DIV:
        return !e->right->has_unknown;
    default:
        return false;
    }
}

static const char *first_unknown(const expr *e) {
    while (e->kind != EXPR_UNKNOWN) {
        e = e->left->has_unknown ? e->left : e->right;
    }
    return e->unknown;
}

/* `around` is the nearest stretch of the user's text that holds `e`. */
static void check_linear(field *K, const parsed_equation *written, const expr *e, span around) {
    if (e == NULL || !e->has_unknown) {
        return;
    }
    const span where = e->where.source != NULL ? e->where : around;
    if (keeps_linearity(e)) {
        check_linear(K, written, e->left, where);
        check_linear(K, written, e->right, where);
        return;
    }
    diag *log = field_log(K);
    const char *y = first_unknown(e) != NULL ? first_unknown(e) : written->unknown;
    diag_fail(log, STATUS_BAD_INPUT, "the equation is not linear: it has the term %s",
              print_expr(K, e, written->variable, y, NOTATION_PLAIN, POSITION_ALONE));
    diag_mark(log, where);
    diag_remedy(log,
                "%s and its derivatives may only be multiplied by functions of %s and added; "
                "in a spec, `formula` takes any function that you can write out, and `value` any "
                "function of a linear equation's solution",
                y, written->variable);
}

const expr *terms_part(field *K, const expr *e, const char *unknown, slong derivative) {
    if (!e->has_unknown) {
        return derivative == FREE_PART ? e : expr_si(K, 0);
    }
    if (e->kind == EXPR_UNKNOWN) {
        return expr_si(K, e->unknown == unknown && e->order == derivative);
    }
    if (e->kind == EXPR_NEG) {
        return expr_neg(K, terms_part(K, e->left, unknown, derivative));
    }
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        const expr *left = terms_part(K, e->left, unknown, derivative);
        const expr *right = terms_part(K, e->right, unknown, derivative);
        return e->kind == EXPR_ADD ? expr_add(K, left, right) : expr_sub(K, left, right);
    }
    const expr *part =
        terms_part(K, e->left->has_unknown ? e->left : e->right, unknown, derivative);
    if (expr_is_plainly_zero(part)) {
        return part;
    }
    if (e->kind == EXPR_DIV) {
        return expr_div(K, part, e->right);
    }
    return e->left->has_unknown ? expr_mul(K, part, e->right) : expr_mul(K, e->left, part);
}

status terms_check_linear(field *K, const parsed_equation *written) {
    check_linear(K, written, written->left, (span){0});
    check_linear(K, written, written->right, (span){0});
    return field_status(K);
}

slong terms_highest(const parsed_equation *written, const char *unknown) {
    const slong left = highest_derivative(written->left, unknown);
    const slong right = highest_derivative(written->right, unknown);
    return FLINT_MAX(left, right);
}
