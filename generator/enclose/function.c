/* Walks a tree in the arithmetic of Taylor models. */
#include "enclose/function.h"

#include "base/flint_poly.h"
#include "enclose/ball.h"
#include "enclose/named.h"

typedef struct {
    model_space *space;
    field *K;
    model variable;
} tree_walk;

static model number_model(model_space *space, field *K, const number *a) {
    acb_ptr value = pool_acb(space->memory, 1);
    ball_of_number(value, K, a, space->prec);
    return model_constant(space, value);
}

model function_polynomial(model_space *space, field *K, const number *const *c, slong length,
                          const arb_t centre, int direction) {
    acb_ptr balls = pool_acb(space->memory, length + 1);
    acb_ptr shift = balls + length;
    for (slong n = 0; n < length; n++) {
        ball_of_number(balls + n, K, c[n], space->prec);
    }
    if (!arb_is_zero(centre)) {
        acb_set_arb(shift, centre);
        _acb_poly_taylor_shift(balls, shift, length, space->prec);
        space->products += length * FLINT_MIN(length, 256) / 2;
    }
    for (slong n = 1; n < length && direction < 0; n += 2) {
        acb_neg(balls + n, balls + n);
    }
    return model_polynomial(space, balls, length);
}

/* With about 2*sqrt(length) products of models. */
model function_polynomial_at(model_space *space, acb_srcptr c, slong length, model v) {
    const slong step = (slong)n_sqrt((ulong)length) + 1;
    model *powers = POOL_NEW(space->memory, model, step + 1);
    powers[0] = model_si(space, 1);
    for (slong k = 1; k <= step; k++) {
        powers[k] = model_mul(space, powers[k - 1], v);
    }
    model sum = model_si(space, 0);
    for (slong first = (length - 1) / step * step; first >= 0; first -= step) {
        sum = model_mul(space, sum, powers[step]);
        for (slong k = 0; k < step && first + k < length; k++) {
            if (!acb_is_zero(c + first + k)) {
                const model weight = model_constant(space, c + first + k);
                sum = model_add(space, sum, model_mul(space, powers[k], weight));
            }
        }
    }
    return sum;
}

model function_power(model_space *space, field *K, model base, const number *exponent) {
    slong n = 0;
    if (number_get_si(&n, exponent)) {
        return model_pow_si(space, base, n);
    }
    return model_power(space, base, number_model(space, K, exponent).c);
}

static model arctangent(model_space *space, model f) {
    acb_ptr value = pool_acb(space->memory, 1);
    acb_atan(value, f.c, space->prec);
    const model divisor = model_add(space, model_si(space, 1), model_mul(space, f, f));
    return model_primitive(space, f, value, model_inverse(space, divisor));
}

model function_apply(model_space *space, function f, model argument) {
    model odd = argument;
    model even = argument;
    switch (f) {
    case FUNCTION_EXP:
        return model_exp(space, argument);
    case FUNCTION_LOG:
        return model_log(space, argument);
    case FUNCTION_ATAN:
        return arctangent(space, argument);
    case FUNCTION_SIN:
    case FUNCTION_COS:
        model_sin_cos(&odd, &even, space, argument);
        break;
    case FUNCTION_SINH:
    case FUNCTION_COSH:
        model_sinh_cosh(&odd, &even, space, argument);
        break;
    default:
        model_complain(space, MODEL_VAGUE);
    }
    return f == FUNCTION_SIN || f == FUNCTION_SINH ? odd : even;
}

static model evaluate(const tree_walk *at, const expr *e);

/* The terms that the division cancels are computed on top of those wanted. */
static model evaluate_shift(const tree_walk *at, const expr *e) {
    tree_walk longer = *at;
    at->space->terms += e->order;
    longer.variable = model_fit(at->space, at->variable);
    const model dividend = evaluate(&longer, e->left);
    at->space->terms -= e->order;
    return model_shift(at->space, dividend, -e->order);
}

/* Only an analytic tree has a section, so the centre is 0. */
static model evaluate_section(const tree_walk *at, const expr *e) {
    model_space *space = at->space;
    const slong stride = expr_section_stride(e);
    mag_ptr radius = pool_mag(space->memory, 1);
    mag_pow_ui(radius, space->radius, (ulong)stride);
    mag_root(radius, radius, (ulong)e->order);
    model_space in_root = *space;
    in_root.radius = radius;
    in_root.terms = (space->terms + stride - 1) / stride * e->order;
    const model whole =
        function_model(&in_root, at->K, &(analytic){.tree = e->left}, pool_arb(space->memory, 1));
    space->trouble = in_root.trouble;
    space->products = in_root.products;
    return model_section(space, whole, e->order, stride);
}

static model evaluate(const tree_walk *at, const expr *e) {
    model_space *space = at->space;
    if (e->kind == EXPR_VARIABLE || space->trouble != MODEL_FINE) {
        return at->variable;
    }
    if (e->kind == EXPR_NUMBER) {
        return number_model(space, at->K, e->value);
    }
    if (e->kind == EXPR_SHIFT) {
        return evaluate_shift(at, e);
    }
    if (e->kind == EXPR_SECTION) {
        return evaluate_section(at, e);
    }
    const model left = evaluate(at, e->left);
    switch (e->kind) {
    case EXPR_NEG:
        return model_neg(space, left);
    case EXPR_ADD:
        return model_add(space, left, evaluate(at, e->right));
    case EXPR_SUB:
        return model_add(space, left, model_neg(space, evaluate(at, e->right)));
    case EXPR_MUL:
        return model_mul(space, left, evaluate(at, e->right));
    case EXPR_DIV:
        return model_mul(space, left, model_inverse(space, evaluate(at, e->right)));
    case EXPR_POW:
        return function_power(space, at->K, left, e->right->value);
    case EXPR_CALL:
        return function_apply(space, e->function, left);
    case EXPR_NAMED:
        return named_model(space, e->named, e->order, left);
    default:
        model_complain(space, MODEL_VAGUE);
        return left;
    }
}

model function_model(model_space *space, field *K, const analytic *f, const arb_t centre) {
    if (f->is_polynomial) {
        return function_polynomial(space, K, f->polynomial.c, f->polynomial.length, centre, 1);
    }
    acb_ptr line = pool_acb(space->memory, 2);
    acb_set_arb(line, centre);
    acb_one(line + 1);
    const tree_walk at = {space, K, model_polynomial(space, line, 2)};
    return evaluate(&at, f->tree);
}

static bool is_single_valued(const expr *e, bool may_divide) {
    slong n = 0;
    if (e == NULL || !e->has_variable) {
        return true;
    }
    if ((e->kind == EXPR_DIV && e->right->has_variable && !may_divide) ||
        (e->kind == EXPR_POW && !(number_get_si(&n, e->right->value) && (n >= 0 || may_divide))) ||
        (e->kind == EXPR_NAMED && !e->named->is_entire) ||
        (e->kind == EXPR_CALL && (e->function == FUNCTION_LOG || e->function == FUNCTION_ATAN))) {
        return false;
    }
    return is_single_valued(e->left, may_divide) && is_single_valued(e->right, may_divide);
}

bool function_is_entire(const analytic *f) {
    return f->is_polynomial || is_single_valued(f->tree, false);
}

bool function_is_single_valued(const analytic *f) {
    return f->is_polynomial || is_single_valued(f->tree, true);
}
