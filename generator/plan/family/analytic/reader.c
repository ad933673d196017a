/* Reads products and quotients exactly, and makes a symbol of each other part. */
#include "plan/family/analytic/reader.h"

#include "number/shape.h"

enum { SMALL_BITS = 10, HIGHEST_EXACT_POWER = 16 };

void reader_bind(formula_reader *r, const number *value, step_id id) {
    *POOL_APPEND(r->code->memory, r->bindings, r->binding_count) = (bound_number){value, id};
}

const number *reader_symbol(formula_reader *r, step_id id) {
    slong symbols = 0;
    for (const bound_number *at = r->bindings; symbols < r->binding_count; at++, symbols++) {
        if (at->id == id) {
            return at->value;
        }
    }
    const number *symbol =
        number_parameter(r->K, pool_format(field_pool(r->K), "#part%ld", (long)symbols));
    reader_bind(r, symbol, id);
    return symbol;
}

step_id reader_require(formula_reader *r, step_id user, step_id operand, avoided values) {
    *POOL_APPEND(r->code->memory, r->obligations, r->obligation_count) =
        (obligation){.user = user, .operand = operand, .values = values};
    return user;
}

static step_id lower_factor(formula_reader *r, const number *base) {
    const number *opposite = number_neg(r->K, base);
    for (slong i = r->binding_count - 1; i >= 0; i--) {
        const bound_number *at = &r->bindings[i];
        if (number_same(r->K, at->value, base)) {
            return at->id;
        }
        if (number_same(r->K, at->value, opposite)) {
            return algebra_neg(r->code, at->id);
        }
    }
    const shape outer = shape_of(r->K, base);
    if (outer.kind != SHAPE_SUM) {
        return lower_number(r->code, base);
    }
    const step_id rest = reader_lower(r, outer.right);
    return algebra_add(r->code, reader_lower(r, outer.left), rest);
}

step_id reader_lower(formula_reader *r, const number *value) {
    field *K = r->K;
    algebra *code = r->code;
    if (!field_ok(K) || !number_has_parameters(K, value)) {
        return lower_number(code, value);
    }
    const number_factors all = number_factor(K, value);
    const number *unit = all.unit;
    step_id sides[2] = {code->one, code->one};
    step_list divisors = {0};
    for (const number_power *at = all.factors; at < all.factors + all.count; at++) {
        if (!number_has_parameters(K, at->base)) {
            unit = number_mul(K, unit, number_pow_si(K, at->base, at->power));
            continue;
        }
        const step_id base = lower_factor(r, at->base);
        step_id *side = &sides[at->power < 0];
        *side = algebra_mul(code, *side, algebra_power(code, base, FLINT_ABS(at->power)));
        if (at->power < 0) {
            step_list_add(code->memory, &divisors, base);
        }
    }
    const step_id id =
        algebra_div(code, algebra_mul(code, lower_number(code, unit), sides[0]), sides[1]);
    for (slong i = 0; i < divisors.count; i++) {
        reader_require(r, id, divisors.ids[i], AVOID_ZERO);
    }
    return id;
}

step_id reader_value(formula_reader *r, const expr *e) {
    return reader_lower(r, reader_read(r, e));
}

bool reader_may_be_small(const formula_reader *r, step_id id) {
    return bound_less(interval_least(box_range(r->code, id, r->box)), bound_2exp(-SMALL_BITS));
}

const expr *reader_as_exponential(field *K, const expr *power) {
    const expr *log = expr_call(K, FUNCTION_LOG, power->left);
    return expr_call(K, FUNCTION_EXP, expr_mul(K, power->right, log));
}

static const number *symbol_for_number(formula_reader *r, const number *value) {
    const step_id id = lower_number(r->code, value);
    *POOL_APPEND(r->code->memory, r->obligations, r->obligation_count) =
        (obligation){id, STEP_NONE, AVOID_ZERO, lower_verify(r->code->wanted, value)};
    return reader_symbol(r, id);
}

/* Its rational factors stay in sight, unless the others are needed to cancel them, or they to
 * cancel a pole of the others. */
static const number *read_number(formula_reader *r, const number *value) {
    field *K = r->K;
    const request *wanted = r->code->wanted;
    if (!number_has_parameters(K, value) || number_is_unrestricted(K, value)) {
        return value;
    }
    const number_factors all = number_factor(K, value);
    const number *rest = number_si(K, 1);
    for (const number_power *at = all.factors; at < all.factors + all.count; at++) {
        if (number_has_parameters(K, at->base) && !number_is_unrestricted(K, at->base)) {
            rest = number_mul(K, rest, number_pow_si(K, at->base, at->power));
        }
    }
    const number *rational = number_div(K, value, rest);
    if (!number_has_parameters(K, rest)) {
        return value;
    }
    if (lower_verify(wanted, rest).hit.found ||
        (lower_verify(wanted, rational).hit.found && !lower_verify(wanted, value).hit.found)) {
        return symbol_for_number(r, value);
    }
    return number_mul(K, rational, symbol_for_number(r, rest));
}

/* That is how abs is read. */
static bool is_absolute_value(field *K, const expr *power) {
    slong n = 0;
    return number_same(K, power->right->value, number_ratio(K, 1, 2)) &&
           power->left->kind == EXPR_POW && number_get_si(&n, power->left->right->value) && n == 2;
}

static const number *read_power(formula_reader *r, const expr *e) {
    algebra *code = r->code;
    const number *exponent = e->right->value;
    slong n = 0;
    if (number_get_si(&n, exponent)) {
        const number *base = reader_read(r, e->left);
        if (FLINT_ABS(n) > HIGHEST_EXACT_POWER) {
            const step_id power = algebra_power(code, reader_lower(r, base), FLINT_ABS(n));
            return number_pow_si(r->K, reader_symbol(r, power), n < 0 ? -1 : 1);
        }
        return number_pow_si(r->K, base, n);
    }
    if (is_absolute_value(r->K, e)) {
        return reader_symbol(r, algebra_abs(code, reader_value(r, e->left->left)));
    }
    if (lower_verify(code->wanted, exponent).hit.found) {
        return reader_read(r, reader_as_exponential(r->K, e));
    }
    const step_id base = reader_value(r, e->left);
    const step_id power = algebra_term(code, code->one, base, lower_exponent(code, exponent), 0);
    const bool is_positive = bound_sign(lower_range(code->wanted, exponent).low) > 0;
    return reader_symbol(
        r, reader_require(r, power, base, is_positive ? AVOID_NEGATIVE : AVOID_NOT_POSITIVE));
}

/* A sum or a call. */
static step_id as_written(formula_reader *r, const expr *e) {
    algebra *code = r->code;
    const step_id a = reader_value(r, e->left);
    if (e->kind == EXPR_CALL) {
        const step_id id = elementary_call(code, e->function, a);
        return e->function == FUNCTION_LOG ? reader_require(r, id, a, AVOID_NOT_POSITIVE) : id;
    }
    const step_id b = reader_value(r, e->right);
    return algebra_add(code, a, e->kind == EXPR_ADD ? b : algebra_neg(code, b));
}

static const number *read_call(formula_reader *r, const expr *e) {
    const expr *argument = direct_argument(r->K, e);
    for (slong i = 0; i < r->formula.call_count; i++) {
        if (expr_same(r->K, r->formula.calls[i].argument, argument)) {
            return reader_symbol(r, r->formula.calls[i].values[e->order]);
        }
    }
    diag_fail(field_log(r->K), STATUS_CANNOT, "a derivative of the formula has a new argument");
    return number_si(r->K, 1);
}

static const number *read_anew(formula_reader *r, const expr *e) {
    field *K = r->K;
    switch (e->kind) {
    case EXPR_NUMBER:
        return read_number(r, e->value);
    case EXPR_VARIABLE:
        return lower_symbol(r->code->wanted, INPUT_X);
    case EXPR_UNKNOWN:
    case EXPR_NAMED:
        return read_call(r, e);
    case EXPR_NEG:
        return number_neg(K, reader_read(r, e->left));
    case EXPR_POW:
        return read_power(r, e);
    case EXPR_MUL:
    case EXPR_DIV: {
        const number *left = reader_read(r, e->left);
        return (e->kind == EXPR_MUL ? number_mul : number_div)(K, left, reader_read(r, e->right));
    }
    default: {
        const step_id written = as_written(r, e);
        const number *factored = r->mends && field_ok(K) ? vanishing_factors(r, e, written) : NULL;
        return factored != NULL ? factored : reader_symbol(r, written);
    }
    }
}

const number *reader_read(formula_reader *r, const expr *e) {
    for (slong i = 0; i < r->tree_count; i++) {
        if (expr_same(r->K, r->trees[i].tree, e)) {
            return r->trees[i].value;
        }
    }
    const number *value = read_anew(r, e);
    *POOL_APPEND(r->code->memory, r->trees, r->tree_count) = (read_tree){e, value};
    return value;
}
