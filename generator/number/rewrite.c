/* Trees from trees: lowering, derivatives and substitution. */
#include "number/field.h"
#include "number/lower.h"

const expr *expr_rebuild(field *K, const expr *e, const expr *left, const expr *right) {
    switch (e->kind) {
    case EXPR_NEG:
        return expr_neg(K, left);
    case EXPR_ADD:
        return expr_add(K, left, right);
    case EXPR_SUB:
        return expr_sub(K, left, right);
    case EXPR_MUL:
        return expr_mul(K, left, right);
    case EXPR_DIV:
        return expr_div(K, left, right);
    case EXPR_POW:
        return expr_pow(K, left, right);
    case EXPR_CALL:
        return expr_call(K, e->function, left);
    case EXPR_NAMED:
        return expr_named(K, e->named, e->order, left);
    case EXPR_SHIFT:
        return expr_shift(K, left, e->order);
    case EXPR_SECTION:
        return expr_section(K, left, e->order, expr_section_stride(e));
    case EXPR_INTEGRAL:
        return expr_integral(K, left);
    default:
        return e;
    }
}

static const expr *in_place_of(field *K, const expr *old, const expr *e) {
    return old->where.source != NULL && e != old ? expr_at(K, e, old->where) : e;
}

const expr *expr_lower(field *K, const expr *e) {
    if (e->is_rational || e->left == NULL) {
        return e;
    }
    const expr *left = expr_lower(K, e->left);
    if (e->kind == EXPR_CALL) {
        return in_place_of(K, e, lower_call(K, e->function, left));
    }
    const expr *right = e->right != NULL ? expr_lower(K, e->right) : left;
    if (e->kind == EXPR_POW && right->kind != EXPR_NUMBER) {
        const expr *exponent = expr_mul(K, right, expr_call(K, FUNCTION_LOG, left));
        return in_place_of(K, e, expr_call(K, FUNCTION_EXP, exponent));
    }
    return in_place_of(K, e, expr_rebuild(K, e, left, right));
}

static const expr *derivative_of_call(field *K, const expr *e) {
    const expr *u = e->left;
    switch (e->function) {
    case FUNCTION_EXP:
        return expr_mul(K, expr_derivative(K, u), e);
    case FUNCTION_LOG:
        return expr_div(K, expr_derivative(K, u), u);
    case FUNCTION_SIN:
        return expr_mul(K, expr_derivative(K, u), expr_call(K, FUNCTION_COS, u));
    case FUNCTION_COS:
        return expr_neg(K, expr_mul(K, expr_derivative(K, u), expr_call(K, FUNCTION_SIN, u)));
    case FUNCTION_SINH:
        return expr_mul(K, expr_derivative(K, u), expr_call(K, FUNCTION_COSH, u));
    case FUNCTION_COSH:
        return expr_mul(K, expr_derivative(K, u), expr_call(K, FUNCTION_SINH, u));
    case FUNCTION_ATAN:
        return expr_div(K, expr_derivative(K, u), expr_add_si(K, expr_pow_si(K, u, 2), 1));
    case FUNCTION_ERF: {
        const expr *bell = expr_call(K, FUNCTION_EXP, expr_neg(K, expr_pow_si(K, u, 2)));
        const number *root = number_apply(K, FUNCTION_SQRT, number_pi(K));
        const expr *slope = expr_div(K, bell, expr_number(K, number_div_si(K, root, 2)));
        return expr_mul(K, expr_derivative(K, u), slope);
    }
    case FUNCTION_KUMMER_HALF: {
        const expr *rise = expr_sub(K, expr_call(K, FUNCTION_EXP, u), e);
        return expr_mul(K, expr_derivative(K, u), expr_div(K, rise, expr_add(K, u, u)));
    }
    default:
        return expr_derivative(K, lower_call(K, e->function, u));
    }
}

static const expr *derivative_of_operation(field *K, const expr *e) {
    const expr *u = e->left;
    const expr *v = e->right;
    const expr *du = expr_derivative(K, u);
    const expr *dv = expr_derivative(K, v);
    if (e->kind == EXPR_MUL) {
        return expr_add(K, expr_mul(K, du, v), expr_mul(K, u, dv));
    }
    if (e->kind == EXPR_DIV) {
        return v->kind == EXPR_NUMBER
                   ? expr_div(K, du, v)
                   : expr_div(K, expr_sub(K, expr_mul(K, du, v), expr_mul(K, u, dv)),
                              expr_pow_si(K, v, 2));
    }
    if (e->kind != EXPR_POW) {
        return expr_rebuild(K, e, du, dv);
    }
    const expr *by_base = expr_mul(K, expr_mul(K, v, du), expr_pow(K, u, expr_add_si(K, v, -1)));
    return v->kind == EXPR_NUMBER
               ? by_base
               : expr_add(K, by_base,
                          expr_mul(K, expr_mul(K, dv, expr_call(K, FUNCTION_LOG, u)), e));
}

/* t*d/dt multiplies the term from c[k] by k*stride/order. */
static const expr *derivative_of_section(field *K, const expr *e) {
    const slong stride = expr_section_stride(e);
    const expr *theta = expr_mul(K, expr_variable(K), expr_derivative(K, e->left));
    const expr *section = expr_shift(K, expr_section(K, theta, e->order, stride), 1);
    return expr_mul(K, expr_number(K, number_ratio(K, stride, e->order)), section);
}

const expr *expr_derivative(field *K, const expr *e) {
    switch (field_ok(K) ? e->kind : EXPR_NUMBER) {
    case EXPR_NUMBER:
        return expr_si(K, 0);
    case EXPR_VARIABLE:
        return expr_si(K, 1);
    case EXPR_UNKNOWN:
        return in_place_of(K, e, expr_unknown_called(K, e->unknown, e->order + 1));
    case EXPR_INTEGRAL:
        return e->left;
    case EXPR_NEG:
        return in_place_of(K, e, expr_neg(K, expr_derivative(K, e->left)));
    case EXPR_CALL:
        return in_place_of(K, e, derivative_of_call(K, e));
    case EXPR_NAMED: {
        const expr *slope = expr_named(K, e->named, e->order + 1, e->left);
        return in_place_of(K, e, expr_mul(K, expr_derivative(K, e->left), slope));
    }
    case EXPR_SECTION:
        return derivative_of_section(K, e);
    case EXPR_SHIFT: {
        /* (u/t^v)' = (t*u' - v*u)/t^(v + 1), and the coefficient of t^v above is 0 as well. */
        const expr *scaled = expr_mul(K, expr_variable(K), expr_derivative(K, e->left));
        const expr *top = expr_sub(K, scaled, expr_mul(K, expr_si(K, e->order), e->left));
        return expr_shift(K, top, e->order + 1);
    }
    default:
        return in_place_of(K, e, derivative_of_operation(K, e));
    }
}

const expr *expr_substitute(field *K, const expr *e, const expr *replacement) {
    if (e->kind == EXPR_VARIABLE) {
        return in_place_of(K, e, replacement);
    }
    if (!e->has_variable || e->left == NULL) {
        return e;
    }
    if (e->kind == EXPR_SECTION) {
        return expr_substitute(K, expr_section_as_mean(K, e), replacement);
    }
    const expr *left = expr_substitute(K, e->left, replacement);
    if (e->kind == EXPR_SHIFT) {
        return expr_div(K, left, expr_pow_si(K, replacement, e->order));
    }
    const expr *right = e->right != NULL ? expr_substitute(K, e->right, replacement) : left;
    return in_place_of(K, e, expr_rebuild(K, e, left, right));
}

const expr *expr_section_as_mean(field *K, const expr *section) {
    const slong q = section->order;
    const expr *power = expr_number(K, number_ratio(K, expr_section_stride(section), q));
    const expr *root = expr_pow(K, expr_variable(K), power);
    const expr *sum = expr_si(K, 0);
    for (slong k = 0; k < q; k++) {
        const number *turn = number_pow(K, number_si(K, -1), number_ratio(K, 2 * k, q));
        sum = expr_add(K, sum,
                       expr_substitute(K, section->left, expr_mul(K, expr_number(K, turn), root)));
    }
    return expr_div(K, sum, expr_si(K, q));
}

const expr *expr_localize(field *K, const expr *e, const number *point, int direction) {
    const expr *t = expr_variable(K);
    if (point == NULL) {
        return expr_substitute(K, e, expr_div(K, expr_si(K, direction), t));
    }
    if (point == K->zero && direction > 0) {
        return e;
    }
    const expr *origin = expr_number(K, point);
    return expr_substitute(K, e, direction > 0 ? expr_add(K, origin, t) : expr_sub(K, origin, t));
}

const number *expr_evaluate(field *K, const expr *e, const number *x) {
    const size_t mark = field_mark(K);
    const expr *value = expr_substitute(K, e, expr_number(K, x));
    if (value->kind != EXPR_NUMBER) {
        diag_fail(K->log, STATUS_CANNOT,
                  "an expression with the unknown or an integral has no value");
        return K->one;
    }
    return field_keep(K, mark, value->value);
}
