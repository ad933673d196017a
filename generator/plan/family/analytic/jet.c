/* Each function of a series solves a linear equation of first order, whose recurrence gives its
 * coefficients. Those that are known to be 0 take no steps, so a polynomial argument is cheap. */
#include "plan/family/analytic/jet.h"

typedef struct {
    algebra *code;
    step_id scale;
    slong count; /* of every series */
} jet_builder;

typedef struct {
    const step_id *c;
    /* Where they are known: below*c' = above*c, and below[0] is 1. Otherwise NULL. */
    const step_id *below;
    const step_id *above;
} jet;

static step_id *series_of(const jet_builder *b, step_id first) {
    step_id *c = POOL_NEW(b->code->memory, step_id, b->count);
    for (slong n = 0; n < b->count; n++) {
        c[n] = n == 0 ? first : b->code->zero;
    }
    return c;
}

static slong density(const jet_builder *b, const step_id *c) {
    slong count = 0;
    for (slong n = 0; n < b->count; n++) {
        count += c[n] != b->code->zero;
    }
    return count;
}

/* The sum of p[j]*q[n - j] over first <= j <= n. */
static step_id dot(const jet_builder *b, const step_id *p, const step_id *q, slong first, slong n) {
    step_id sum = b->code->zero;
    for (slong j = n; j >= first; j--) {
        sum = algebra_muladd(b->code, p[j], q[n - j], sum);
    }
    return sum;
}

static step_id over_integer(const jet_builder *b, step_id a, slong n) {
    algebra *code = b->code;
    return a == code->zero
               ? a
               : algebra_mul(code, algebra_constant(code, number_ratio(code->wanted->K, 1, n)), a);
}

static const step_id *scaled(const jet_builder *b, const step_id *p, step_id factor) {
    step_id *c = series_of(b, b->code->zero);
    for (slong n = 0; n < b->count; n++) {
        c[n] = algebra_mul(b->code, factor, p[n]);
    }
    return c;
}

static const step_id *sum_of(const jet_builder *b, const step_id *p, const step_id *q, int sign) {
    step_id *c = series_of(b, b->code->zero);
    for (slong n = 0; n < b->count; n++) {
        c[n] = algebra_add(b->code, p[n], sign > 0 ? q[n] : algebra_neg(b->code, q[n]));
    }
    return c;
}

static const step_id *product(const jet_builder *b, const step_id *p, const step_id *q) {
    step_id *c = series_of(b, b->code->zero);
    for (slong n = 0; n < b->count; n++) {
        c[n] = dot(b, p, q, 0, n);
    }
    return c;
}

static const step_id *quotient(const jet_builder *b, const step_id *p, const step_id *q) {
    algebra *code = b->code;
    const step_id inverse = algebra_div(code, code->one, q[0]);
    step_id *c = series_of(b, code->zero);
    for (slong n = 0; n < b->count; n++) {
        const step_id known = algebra_neg(code, dot(b, q, c, 1, n));
        c[n] = algebra_mul(code, algebra_add(code, p[n], known), inverse);
    }
    return c;
}

/* Its last coefficient is not known, and no recurrence reads it. */
static const step_id *slope_of(const jet_builder *b, const step_id *p) {
    step_id *c = series_of(b, b->code->zero);
    for (slong n = 1; n < b->count; n++) {
        if (p[n] != b->code->zero) {
            c[n - 1] = algebra_mul(b->code, algebra_integer(b->code, n), p[n]);
        }
    }
    return c;
}

static jet solved(const jet_builder *b, step_id first, const step_id *below, const step_id *above) {
    step_id *c = series_of(b, first);
    step_id *slope = series_of(b, b->code->zero);
    for (slong n = 1; n < b->count; n++) {
        const step_id known = algebra_neg(b->code, dot(b, below, slope, 1, n - 1));
        slope[n - 1] = algebra_add(b->code, dot(b, above, c, 0, n - 1), known);
        c[n] = over_integer(b, slope[n - 1], n);
    }
    return (jet){c, below, above};
}

/* p*q for a sign of 1, and p/q for -1. Two series with short recurrences give a third. */
static jet combined(const jet_builder *b, jet p, jet q, int sign) {
    jet out = {0};
    if (p.below != NULL && q.below != NULL) {
        out.below = product(b, p.below, q.below);
        const step_id *first = product(b, p.above, q.below);
        out.above = sum_of(b, first, product(b, q.above, p.below), sign);
        const slong plain_work = FLINT_MIN(density(b, sign > 0 ? p.c : q.c), density(b, q.c));
        if (2 * (density(b, out.below) + density(b, out.above)) < plain_work) {
            const step_id value = (sign > 0 ? algebra_mul : algebra_div)(b->code, p.c[0], q.c[0]);
            return solved(b, value, out.below, out.above);
        }
    }
    out.c = (sign > 0 ? product : quotient)(b, p.c, q.c);
    return out;
}

static jet constant_jet(const jet_builder *b, step_id value) {
    const step_id *c = series_of(b, value);
    return (jet){c, series_of(b, b->code->one), series_of(b, b->code->zero)};
}

static jet natural_power(const jet_builder *b, jet u, slong n) {
    if (n <= 1) {
        return n == 1 ? u : constant_jet(b, b->code->one);
    }
    const jet half = natural_power(b, u, n / 2);
    const jet square = combined(b, half, half, 1);
    return n % 2 == 0 ? square : combined(b, square, u, 1);
}

static jet power_of(const jet_builder *b, jet u, const number *exponent) {
    algebra *code = b->code;
    slong n = 0;
    if (number_get_si(&n, exponent)) {
        const jet power = natural_power(b, u, FLINT_ABS(n));
        return n >= 0 ? power : combined(b, constant_jet(b, code->one), power, -1);
    }
    const step_id c = lower_exponent(code, exponent);
    const step_id first =
        u.c[0] == code->one ? code->one : algebra_term(code, code->one, u.c[0], c, 0);
    const step_id *unit = scaled(b, u.c, algebra_div(code, code->one, u.c[0]));
    step_id *below = series_of(b, code->one);
    for (slong j = 1; j < b->count; j++) {
        below[j] = unit[j];
    }
    return solved(b, first, below, scaled(b, slope_of(b, below), c));
}

static bool is_circular(function f) {
    return f == FUNCTION_SIN || f == FUNCTION_COS;
}

/* sin and cos, or sinh and cosh, are found together. */
static const step_id *wave_of(const jet_builder *b, function f, const step_id *u) {
    algebra *code = b->code;
    const function odd = is_circular(f) ? FUNCTION_SIN : FUNCTION_SINH;
    const function even = is_circular(f) ? FUNCTION_COS : FUNCTION_COSH;
    step_id *sine = series_of(b, elementary_call(code, odd, u[0]));
    step_id *cosine = series_of(b, elementary_call(code, even, u[0]));
    const step_id *slope = slope_of(b, u);
    for (slong n = 1; n < b->count; n++) {
        sine[n] = over_integer(b, dot(b, slope, cosine, 0, n - 1), n);
        cosine[n] = over_integer(b, dot(b, slope, sine, 0, n - 1), is_circular(f) ? -n : n);
    }
    return f == odd ? sine : cosine;
}

static jet call_of(const jet_builder *b, function f, const step_id *u) {
    if (f != FUNCTION_EXP && f != FUNCTION_LOG && f != FUNCTION_ATAN) {
        return (jet){.c = wave_of(b, f, u)};
    }
    const step_id first = elementary_call(b->code, f, u[0]);
    const step_id *one = series_of(b, b->code->one);
    if (f == FUNCTION_EXP) {
        return solved(b, first, one, slope_of(b, u));
    }
    const step_id *divisor = f == FUNCTION_LOG ? u : sum_of(b, one, product(b, u, u), 1);
    const step_id *slope = quotient(b, slope_of(b, u), divisor);
    step_id *c = series_of(b, first);
    for (slong n = 1; n < b->count; n++) {
        c[n] = over_integer(b, slope[n - 1], n);
    }
    return (jet){.c = c};
}

static jet jet_of(const jet_builder *b, const expr *e) {
    algebra *code = b->code;
    if (e->kind == EXPR_NUMBER) {
        return constant_jet(b, lower_number(code, e->value));
    }
    if (e->kind == EXPR_VARIABLE) {
        step_id *c = series_of(b, code->zero);
        c[FLINT_MIN(b->count - 1, 1)] = b->count > 1 ? b->scale : code->zero;
        return (jet){.c = c};
    }
    if (e->kind == EXPR_SHIFT) {
        const step_id *c = jet_coefficients(code, e->left, b->scale, b->count + e->order);
        const step_id power = algebra_power(code, b->scale, e->order);
        return (jet){.c = scaled(b, c + e->order, algebra_div(code, code->one, power))};
    }
    const jet u = jet_of(b, e->left);
    switch (e->kind) {
    case EXPR_NEG:
        return (jet){scaled(b, u.c, algebra_neg(code, code->one)), u.below, u.above};
    case EXPR_POW:
        return power_of(b, u, e->right->value);
    case EXPR_CALL:
        return call_of(b, e->function, u.c);
    case EXPR_ADD:
    case EXPR_SUB:
        return (jet){.c = sum_of(b, u.c, jet_of(b, e->right).c, e->kind == EXPR_ADD ? 1 : -1)};
    default:
        return combined(b, u, jet_of(b, e->right), e->kind == EXPR_MUL ? 1 : -1);
    }
}

const step_id *jet_coefficients(algebra *code, const expr *e, step_id scale, slong count) {
    return jet_of(&(jet_builder){code, scale, count}, e).c;
}

step_id jet_value(algebra *code, const expr *e) {
    return jet_coefficients(code, e, code->one, 1)[0];
}
