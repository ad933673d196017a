/* Writes each function with the operations that families have, and folds those of 0 and 1. */
#include "plan/family/analytic/elementary.h"

#include "program/runtime_bounds.h"
#include "syntax/print.h"

enum { MOST_SQUARINGS = 24 };

interval *elementary_box(const algebra *code, interval inputs) {
    interval *box = box_declared(code);
    box[INPUT_X] = box[INPUT_CENTRE] = inputs;
    return box;
}

/* An exponent past the runtime's limit is halved, and the result squared. */
static step_id exponential(algebra *code, step_id u) {
    field *K = code->wanted->K;
    const interval *box = elementary_box(code, interval_between(code->wanted->rounded_ends));
    const bound size = interval_most(box_range(code, u, box));
    slong halvings = 0;
    while (bound_is_finite(size) && halvings < MOST_SQUARINGS &&
           bound_less(bound_scale(bound_si(RUNTIME_MAX_POWER), halvings), size)) {
        halvings++;
    }
    const step_id base = algebra_constant(code, number_apply(K, FUNCTION_EXP, number_si(K, 1)));
    const step_id share = algebra_constant(code, number_ratio(K, 1, WORD(1) << halvings));
    const step_id root = algebra_term(code, code->one, base, algebra_mul(code, share, u), 0);
    return algebra_power(code, root, WORD(1) << halvings);
}

static step_id hyperbolic(algebra *code, function f, step_id u) {
    const step_id rising = exponential(code, u);
    const step_id falling = algebra_div(code, code->one, rising);
    const step_id twice =
        algebra_add(code, rising, f == FUNCTION_COSH ? falling : algebra_neg(code, falling));
    return algebra_mul(code, algebra_constant(code, number_ratio(code->wanted->K, 1, 2)), twice);
}

step_id elementary_call(algebra *code, function f, step_id u) {
    if (f == FUNCTION_LOG) {
        return u == code->one ? code->zero : algebra_term(code, code->one, u, code->zero, 1);
    }
    if (u == code->zero) {
        return f == FUNCTION_EXP || f == FUNCTION_COS || f == FUNCTION_COSH ? code->one : u;
    }
    switch (f) {
    case FUNCTION_EXP:
        return exponential(code, u);
    case FUNCTION_SINH:
    case FUNCTION_COSH:
        return hyperbolic(code, f, u);
    case FUNCTION_ATAN:
        return algebra_call(code, OP_ATAN, u);
    default:
        return algebra_call(code, f == FUNCTION_SIN ? OP_SIN : OP_COS, u);
    }
}

step_id elementary_positive_inverse(algebra *code, step_id g) {
    const step_id twice = algebra_add(code, g, algebra_abs(code, g));
    return g == code->one ? g : algebra_div(code, algebra_integer(code, 2), twice);
}

const expr *elementary_exception(const expr *e) {
    if (e == NULL || e->kind == EXPR_NAMED || e->kind == EXPR_SECTION || e->kind == EXPR_INTEGRAL ||
        (e->kind == EXPR_CALL && e->function >= FUNCTION_GAMMA)) {
        return e;
    }
    const expr *found = elementary_exception(e->left);
    return found != NULL ? found : elementary_exception(e->right);
}

static step_id power_of(algebra *code, step_id base, const number *exponent) {
    slong n = 0;
    if (!number_get_si(&n, exponent)) {
        return algebra_term(code, code->one, base, lower_exponent(code, exponent), 0);
    }
    const step_id power = algebra_power(code, base, FLINT_ABS(n));
    return n < 0 ? algebra_div(code, code->one, power) : power;
}

step_id elementary_value(algebra *code, const expr *e, step_id x, const step_id *unknowns) {
    if (unknowns != NULL && e->kind == EXPR_UNKNOWN) {
        return unknowns[e->order];
    }
    if (e->left == NULL) {
        return e->kind == EXPR_NUMBER ? lower_number(code, e->value) : x;
    }
    const step_id a = elementary_value(code, e->left, x, unknowns);
    if (e->kind == EXPR_POW) {
        return power_of(code, a, e->right->value);
    }
    if (e->right == NULL) {
        return e->kind == EXPR_NEG ? algebra_neg(code, a) : elementary_call(code, e->function, a);
    }
    const step_id b = elementary_value(code, e->right, x, unknowns);
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        return (e->kind == EXPR_ADD ? algebra_add : algebra_sub)(code, a, b);
    }
    return (e->kind == EXPR_MUL ? algebra_mul : algebra_div)(code, a, b);
}

/* The operand that has to avoid some values, or NULL. */
static const expr *restricted_operand(avoided *values, const expr *e) {
    slong n = 0;
    const bool is_whole_power = e->kind == EXPR_POW && number_get_si(&n, e->right->value);
    *values = e->kind == EXPR_DIV || is_whole_power ? AVOID_ZERO : AVOID_NOT_POSITIVE;
    if (e->kind == EXPR_POW) {
        return is_whole_power && n >= 0 ? NULL : e->left;
    }
    if (e->kind == EXPR_CALL) {
        return e->function == FUNCTION_LOG ? e->left : NULL;
    }
    return e->kind == EXPR_DIV ? e->right : NULL;
}

flaw elementary_verify(const request *wanted, const expr *e, interval inputs) {
    field *K = wanted->K;
    if (e == NULL || !field_ok(K)) {
        return (flaw){0};
    }
    if (e->kind == EXPR_NUMBER) {
        return lower_verify(wanted, e->value);
    }
    flaw found = elementary_verify(wanted, e->left, inputs);
    found = found.hit.found ? found : elementary_verify(wanted, e->right, inputs);
    avoided values = AVOID_ZERO;
    const expr *operand = restricted_operand(&values, e);
    if (found.hit.found || operand == NULL) {
        return found;
    }
    algebra *code = algebra_new(field_pool(K), wanted, 0);
    const step_id id = elementary_value(code, operand, INPUT_X, NULL);
    return (flaw){.hit = box_search(code, id, values, elementary_box(code, inputs)),
                  .reason = pool_format(field_pool(K), "%s is %s",
                                        PLAIN_PRINTER.of_expr(K, operand, wanted->variable),
                                        values == AVOID_ZERO ? "0" : "not positive"),
                  .is_pole = values == AVOID_ZERO};
}
