/* Calls of functions, on trees and on numbers. Each function that the field does not have is
 * defined here by those that it has. */
#include "number/lower.h"

#include "number/field.h"

static const expr *one_minus(field *K, const expr *u) {
    return expr_sub(K, expr_si(K, 1), u);
}

static const expr *root(field *K, const expr *u) {
    return expr_call(K, FUNCTION_SQRT, u);
}

static const expr *quotient_of(field *K, function top, function bottom, const expr *u) {
    const expr *numerator = expr_call(K, top, u);
    return expr_div(K, numerator, expr_call(K, bottom, u));
}

/* Where both operands may add a generator, they are built in separate statements: C leaves the
 * order of arguments open, and the generators' order must not depend on the compiler. */
static const expr *lower_inverse(field *K, function f, const expr *u) {
    if (f == FUNCTION_ASIN) {
        const expr *cos = root(K, one_minus(K, expr_pow_si(K, u, 2)));
        const expr *half = expr_call(K, FUNCTION_ATAN, expr_div(K, u, expr_add_si(K, cos, 1)));
        return expr_mul(K, expr_si(K, 2), half);
    }
    if (f == FUNCTION_ACOS) {
        const expr *right_angle = expr_number(K, number_div_si(K, number_pi(K), 2));
        return expr_sub(K, right_angle, lower_inverse(K, FUNCTION_ASIN, u));
    }
    if (f == FUNCTION_ASINH) {
        return expr_call(K, FUNCTION_LOG,
                         expr_add(K, u, root(K, expr_add_si(K, expr_pow_si(K, u, 2), 1))));
    }
    if (f == FUNCTION_ACOSH) {
        const expr *above = root(K, expr_add_si(K, u, 1));
        const expr *sinh = expr_mul(K, above, root(K, expr_add_si(K, u, -1)));
        return expr_call(K, FUNCTION_LOG, expr_add(K, u, sinh));
    }
    const expr *above = expr_call(K, FUNCTION_LOG, expr_add_si(K, u, 1));
    const expr *twice = expr_sub(K, above, expr_call(K, FUNCTION_LOG, one_minus(K, u)));
    return expr_div(K, twice, expr_si(K, 2));
}

const expr *lower_call(field *K, function f, const expr *u) {
    switch (f) {
    case FUNCTION_TAN:
        return quotient_of(K, FUNCTION_SIN, FUNCTION_COS, u);
    case FUNCTION_COT:
        return quotient_of(K, FUNCTION_COS, FUNCTION_SIN, u);
    case FUNCTION_TANH:
        return quotient_of(K, FUNCTION_SINH, FUNCTION_COSH, u);
    case FUNCTION_COTH:
        return quotient_of(K, FUNCTION_COSH, FUNCTION_SINH, u);
    case FUNCTION_SEC:
        return expr_div(K, expr_si(K, 1), expr_call(K, FUNCTION_COS, u));
    case FUNCTION_CSC:
        return expr_div(K, expr_si(K, 1), expr_call(K, FUNCTION_SIN, u));
    case FUNCTION_ASIN:
    case FUNCTION_ACOS:
    case FUNCTION_ASINH:
    case FUNCTION_ACOSH:
    case FUNCTION_ATANH:
        return lower_inverse(K, f, u);
    default:
        return expr_call(K, f, u);
    }
}

const expr *expr_call(field *K, function f, const expr *a) {
    if (f == FUNCTION_SQRT) {
        return expr_pow(K, a, expr_number(K, number_ratio(K, 1, 2)));
    }
    if (a->kind == EXPR_NUMBER) {
        return expr_number(K, number_apply(K, f, a->value));
    }
    if (f >= FUNCTION_GAMMA && f <= FUNCTION_IM) {
        const char *name = function_name(f);
        diag_fail(K->log, STATUS_BAD_INPUT, "the function %s takes only a constant", name);
        diag_remedy(K->log, "for a product with a parameter named %s, write %s*(...)", name, name);
        return a;
    }
    return expr_call_node(K, f, a);
}

const number *number_apply(field *K, function f, const number *a) {
    switch (f) {
    case FUNCTION_EXP:
    case FUNCTION_LOG:
    case FUNCTION_SIN:
    case FUNCTION_COS:
    case FUNCTION_SINH:
    case FUNCTION_COSH:
    case FUNCTION_ATAN:
        return number_apply_basic(K, f, a);
    case FUNCTION_ERF:
    case FUNCTION_KUMMER_HALF:
        diag_fail(K->log, STATUS_CANNOT, "%s of a constant has no exact value", function_name(f));
        return K->one;
    default: {
        if (f >= FUNCTION_GAMMA) {
            return number_apply_basic(K, f, a);
        }
        const size_t mark = field_mark(K);
        return field_keep(K, mark, lower_call(K, f, expr_number(K, a))->value);
    }
    }
}
