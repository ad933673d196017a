/* Writes functions of t in x, with the identities that make them short: (1 - t^2)^c is sin(v)^(2*c)
 * for t = cos(v), and so on. Sums stay unexpanded, as they were written in t. */
#include "closed/change.h"

#include "closed/integrate/integrate.h"

/* A polynomial in t that is exp(rate*v)*function(v)^power, and positive on the interval. */
typedef struct {
    int c[3];
    int rate;
    int power;
    function function;
} identity;

static const struct {
    function function; /* t = function(v)^power */
    int power;
    identity identities[2];
} CHANGES[] = {
    [CHANGE_EXP] = {FUNCTION_EXP, 1, {{{0, 1, 0}, 1, 0, FUNCTION_COSH}}},
    [CHANGE_TANH] = {FUNCTION_TANH,
                     1,
                     {{{1, 1, 0}, 1, -1, FUNCTION_COSH}, {{1, -1, 0}, -1, -1, FUNCTION_COSH}}},
    [CHANGE_SINH] = {FUNCTION_SINH, 1, {{{1, 0, 1}, 0, 2, FUNCTION_COSH}}},
    [CHANGE_SINH_SQUARED] = {FUNCTION_SINH,
                             2,
                             {{{0, 1, 0}, 0, 2, FUNCTION_SINH}, {{1, 1, 0}, 0, 2, FUNCTION_COSH}}},
    [CHANGE_COS] = {FUNCTION_COS, 1, {{{1, 0, -1}, 0, 2, FUNCTION_SIN}}},
    [CHANGE_SIN] = {FUNCTION_SIN, 1, {{{1, 0, -1}, 0, 2, FUNCTION_COS}}},
    [CHANGE_TAN] = {FUNCTION_TAN, 1, {{{1, 0, 1}, 0, -2, FUNCTION_COS}}},
    [CHANGE_SIN_SQUARED] = {
        FUNCTION_SIN, 2, {{{0, 1, 0}, 0, 2, FUNCTION_SIN}, {{1, -1, 0}, 0, 2, FUNCTION_COS}}}};

static form call_to(field *K, function f, form angle, slong power) {
    return form_of_atom(K, (form_atom){ATOM_CALL, f, angle, number_si(K, power)});
}

form change_value(field *K, change_kind kind, form angle) {
    return kind == CHANGE_EXP ? form_call(K, FUNCTION_EXP, angle)
                              : call_to(K, CHANGES[kind].function, angle, CHANGES[kind].power);
}

static const expr *pi_times(field *K, slong numerator, slong denominator) {
    return expr_number(K, number_mul(K, number_pi(K), number_ratio(K, numerator, denominator)));
}

change_interval change_interval_of(const variable_change *change) {
    field *K = change->ode.K;
    const expr *zero = expr_si(K, 0), *v = form_write(K, change->angle);
    form re, im;
    switch (change->kind) {
    case CHANGE_EXP:
        if (form_log_coefficient(K, change->angle.terms) != NULL) {
            return (change_interval){zero, form_write(K, change->angle.terms[0].atoms[0].inner),
                                     NULL};
        }
        if (form_parts(&re, &im, K, change->angle) && form_constant(K, im) == NULL) {
            const expr *pi = pi_times(K, 1, 1);
            return (change_interval){expr_neg(K, pi), form_write(K, im), pi};
        }
        return (change_interval){NULL, v, NULL};
    case CHANGE_TANH:
    case CHANGE_SINH:
        return (change_interval){NULL, v, NULL};
    case CHANGE_SINH_SQUARED:
        return (change_interval){zero, v, NULL};
    case CHANGE_COS:
        return (change_interval){zero, v, pi_times(K, 1, 1)};
    default: {
        const expr *right = pi_times(K, 1, 2);
        return (change_interval){change->kind == CHANGE_SIN_SQUARED ? zero : expr_neg(K, right), v,
                                 right};
    }
    }
}

/* Divides p by the identities' polynomials as often as they go, and returns the log of what it took
 * out. */
static form take_out_identities(poly *p, const variable_change *change) {
    field *K = change->ode.K;
    form logarithm = {0};
    for (slong i = 0; i < 2; i++) {
        const identity *rule = &CHANGES[change->kind].identities[i];
        const number *const c[] = {number_si(K, rule->c[0]), number_si(K, rule->c[1]),
                                   number_si(K, rule->c[2])};
        const poly base = poly_new(K, c, 3);
        while (base.length > 0 && p->length >= base.length && field_ok(K) &&
               poly_remainder(K, *p, base).length == 0) {
            const form log =
                form_call(K, FUNCTION_LOG, call_to(K, rule->function, change->angle, 1));
            logarithm = form_add(K, logarithm, form_scale(K, log, number_si(K, rule->power)));
            logarithm =
                form_add(K, logarithm, form_scale(K, change->angle, number_si(K, rule->rate)));
            *p = poly_quotient(K, *p, base);
        }
    }
    return logarithm;
}

static bool is_sum(const expr *e) {
    return e->kind == EXPR_ADD || e->kind == EXPR_SUB;
}

/* e = exp(logarithm)*rest, where the logarithm is real. */
static form split_positive(form *logarithm, const variable_change *change, const expr *e) {
    field *K = change->ode.K;
    poly top, bottom;
    *logarithm = (form){0};
    if ((is_sum(e) || e->kind == EXPR_VARIABLE) && expr_get_rational(&top, &bottom, K, e) &&
        bottom.length == 1) {
        *logarithm = take_out_identities(&top, change);
        e = logarithm->count > 0 ? expr_from_poly(K, top) : e;
    }
    return change_back(change, e);
}

static form power_of(const variable_change *change, const expr *e, const number *c) {
    field *K = change->ode.K;
    form logarithm;
    const form rest = split_positive(&logarithm, change, e);
    const bool stays_whole = rest.count > 1 && (is_sum(e) || !number_same(K, c, number_si(K, 1)));
    const form power =
        stays_whole ? form_of_atom(K, (form_atom){.kind = ATOM_BASE, .inner = rest, .power = c})
                    : form_pow(K, rest, c);
    return form_mul(K, form_call(K, FUNCTION_EXP, form_scale(K, logarithm, c)), power);
}

static form call_of(const variable_change *change, function f, const expr *argument) {
    field *K = change->ode.K;
    const change_kind kind = argument->kind == EXPR_VARIABLE ? change->kind : CHANGE_EXP;
    if (f == FUNCTION_LOG) {
        form logarithm;
        const form rest = split_positive(&logarithm, change, argument);
        return form_add(K, logarithm, form_call(K, f, rest));
    }
    if ((f == FUNCTION_ASIN && kind == CHANGE_SIN) || (f == FUNCTION_ATAN && kind == CHANGE_TAN) ||
        (f == FUNCTION_ASINH && kind == CHANGE_SINH)) {
        return change->angle;
    }
    if (f == FUNCTION_ASIN && kind == CHANGE_COS) {
        return form_sub(K, form_read(K, pi_times(K, 1, 2)), change->angle);
    }
    return form_call(K, f, change_back(change, argument));
}

form change_slope(const variable_change *change) {
    field *K = change->ode.K;
    const form v = change->angle, rate = form_derivative(K, v);
    switch (change->kind) {
    case CHANGE_TANH:
        return form_mul(K, rate, call_to(K, FUNCTION_COSH, v, -2));
    case CHANGE_TAN:
        return form_mul(K, rate, call_to(K, FUNCTION_COS, v, -2));
    case CHANGE_SINH:
        return form_mul(K, rate, call_to(K, FUNCTION_COSH, v, 1));
    case CHANGE_SINH_SQUARED:
        return form_mul(
            K, form_add(K, rate, rate),
            form_mul(K, call_to(K, FUNCTION_SINH, v, 1), call_to(K, FUNCTION_COSH, v, 1)));
    default:
        return form_derivative(K, change_value(K, change->kind, v));
    }
}

form change_back(const variable_change *change, const expr *e) {
    field *K = change->ode.K;
    switch (e->kind) {
    case EXPR_NUMBER:
        return form_number(K, e->value);
    case EXPR_VARIABLE:
        return change_value(K, change->kind, change->angle);
    case EXPR_CALL:
        return call_of(change, e->function, e->left);
    case EXPR_POW: /* form_write gives only constant exponents */
        return power_of(change, e->left, e->right->value);
    case EXPR_MUL:
    case EXPR_DIV: {
        const form left = power_of(change, e->left, number_si(K, 1));
        return form_mul(K, left,
                        power_of(change, e->right, number_si(K, e->kind == EXPR_MUL ? 1 : -1)));
    }
    case EXPR_INTEGRAL: {
        const form f = power_of(change, e->left, number_si(K, 1));
        return integrate_unevaluated(K, form_mul(K, f, change_slope(change)));
    }
    case EXPR_NEG:
        return form_sub(K, (form){0}, change_back(change, e->left));
    default: {
        const form left = change_back(change, e->left), right = change_back(change, e->right);
        return e->kind == EXPR_ADD ? form_add(K, left, right) : form_sub(K, left, right);
    }
    }
}
