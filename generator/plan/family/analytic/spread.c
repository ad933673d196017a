/* The bounds of jet.h, by Cauchy's majorants: one rule for each operation. */
#include "plan/family/analytic/jet.h"

/* Of a series g: |g(0)|, and its spread. */
typedef struct {
    step_id size;
    step_id spread;
} majorised;

static majorised product(algebra *code, majorised p, majorised q) {
    const step_id cross = algebra_mul(code, p.size, q.spread);
    const step_id spread =
        algebra_muladd(code, p.spread, algebra_add(code, q.size, q.spread), cross);
    return (majorised){algebra_mul(code, p.size, q.size), spread};
}

/* 1/(1 - spread/size), which is infinite unless the spread is less than the size. */
static step_id geometric(algebra *code, majorised u) {
    return elementary_positive_inverse(
        code, algebra_sub(code, code->one, algebra_div(code, u.spread, u.size)));
}

static majorised reciprocal(algebra *code, majorised u) {
    const step_id size = algebra_div(code, code->one, u.size);
    const step_id share = algebra_div(code, u.spread, u.size);
    const step_id rise = algebra_mul(code, share, geometric(code, u));
    return (majorised){size, algebra_mul(code, size, rise)};
}

static majorised whole_power(algebra *code, majorised u, slong n) {
    if (n <= 1) {
        return n == 1   ? u
               : n == 0 ? (majorised){code->one, code->zero}
                        : reciprocal(code, whole_power(code, u, -n));
    }
    const majorised half = whole_power(code, u, n / 2);
    const majorised square = product(code, half, half);
    return n % 2 == 0 ? square : product(code, square, u);
}

/* Here an exponent past the runtime's limit may as well give an infinite ball. */
static step_id growth(algebra *code, step_id spread) {
    field *K = code->wanted->K;
    const step_id base = algebra_constant(code, number_apply(K, FUNCTION_EXP, number_si(K, 1)));
    return algebra_term(code, code->one, base, spread, 0);
}

/* f(u0 + v) = f(u0)*even(v) + f'(u0)*odd(v), where cosh and sinh majorise `even` and `odd`. */
static step_id wave_spread(algebra *code, const expr *e, step_id size, step_id spread) {
    static const function SLOPES[] = {[FUNCTION_SIN] = FUNCTION_COS,
                                      [FUNCTION_COS] = FUNCTION_SIN,
                                      [FUNCTION_SINH] = FUNCTION_COSH,
                                      [FUNCTION_COSH] = FUNCTION_SINH};
    const step_id slope = elementary_call(code, SLOPES[e->function], jet_value(code, e->left));
    const step_id half = algebra_constant(code, number_ratio(code->wanted->K, 1, 2));
    const step_id rising = growth(code, spread);
    const step_id falling = algebra_div(code, code->one, rising);
    const step_id odd = algebra_mul(code, half, algebra_sub(code, rising, falling));
    const step_id even = algebra_sub(code, algebra_add(code, odd, falling), code->one);
    return algebra_muladd(code, algebra_abs(code, slope), odd, algebra_mul(code, size, even));
}

static step_id call_spread(algebra *code, const expr *e, step_id size, majorised u) {
    if (e->function == FUNCTION_EXP) {
        return algebra_mul(code, size, algebra_sub(code, growth(code, u.spread), code->one));
    }
    if (e->function == FUNCTION_ATAN) {
        const step_id half = algebra_constant(code, number_ratio(code->wanted->K, 1, 2));
        const step_id square = algebra_muladd(code, u.size, u.size, code->one);
        u.size = algebra_term(code, code->one, square, half, 0);
    } else if (e->function != FUNCTION_LOG) {
        return wave_spread(code, e, size, u.spread);
    }
    const step_id share = algebra_div(code, u.spread, u.size);
    return algebra_mul(code, share, geometric(code, u));
}

static step_id power_spread(algebra *code, const expr *e, step_id size, majorised u) {
    slong n = 0;
    if (number_get_si(&n, e->right->value)) {
        return whole_power(code, u, n).spread;
    }
    const step_id exponent = algebra_abs(code, lower_exponent(code, e->right->value));
    const step_id rise = algebra_term(code, code->one, geometric(code, u), exponent, 0);
    return algebra_mul(code, size, algebra_sub(code, rise, code->one));
}

static majorised majorant_of(algebra *code, const expr *e, step_id radius) {
    const step_id size = algebra_abs(code, jet_value(code, e));
    if (e->left == NULL) {
        return (majorised){size, e->kind == EXPR_VARIABLE ? radius : code->zero};
    }
    const majorised u = majorant_of(code, e->left, radius);
    switch (e->kind) {
    case EXPR_NEG:
        return u;
    case EXPR_SHIFT: {
        const step_id whole = algebra_div(code, u.spread, algebra_power(code, radius, e->order));
        return e->order == 0 ? u : (majorised){size, algebra_sub(code, whole, size)};
    }
    case EXPR_POW:
        return (majorised){size, power_spread(code, e, size, u)};
    case EXPR_CALL:
        return (majorised){size, call_spread(code, e, size, u)};
    default:
        break;
    }
    const majorised v = majorant_of(code, e->right, radius);
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        return (majorised){size, algebra_add(code, u.spread, v.spread)};
    }
    return (majorised){size,
                       product(code, u, e->kind == EXPR_MUL ? v : reciprocal(code, v)).spread};
}

step_id jet_spread(algebra *code, const expr *e, step_id radius) {
    return majorant_of(code, e, radius).spread;
}

step_id jet_norm(algebra *code, const expr *e, step_id radius) {
    const majorised whole = majorant_of(code, e, radius);
    return algebra_add(code, whole.size, whole.spread);
}
