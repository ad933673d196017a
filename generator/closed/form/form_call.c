/* Quotients, powers, functions and derivatives of forms. */
#include "closed/form/form.h"

enum { SUM_POWER_LIMIT = 64 }; /* a higher power of a sum is not multiplied out */

static form constant(field *K, slong numerator, slong denominator) {
    return form_number(K, number_ratio(K, numerator, denominator));
}

static form base_to(field *K, form base, const number *power) {
    return form_of_atom(K, (form_atom){.kind = ATOM_BASE, .inner = base, .power = power});
}

static form call_atom(field *K, function f, form argument) {
    return form_of_atom(K, (form_atom){ATOM_CALL, f, argument, number_si(K, 1)});
}

/* The term's exponent and atoms to the power c, times `factor`. */
static form spread_power(field *K, form_term term, const number *c, ratfun factor) {
    form_atom *atoms = POOL_NEW(field_pool(K), form_atom, term.atom_count);
    for (slong i = 0; i < term.atom_count; i++) {
        atoms[i] = term.atoms[i];
        atoms[i].power = number_mul(K, atoms[i].power, c);
    }
    return form_of_term(
        K, (form_term){factor, form_scale(K, term.exponent, c), atoms, term.atom_count});
}

static bool is_algebraic_pair(field *K, form f) {
    bool algebraic = f.count == 2;
    for (slong i = 0; algebraic && i < 2; i++) {
        const form term = {&f.terms[i], 1};
        algebraic = form_get_ratfun(NULL, K, form_mul(K, term, term));
    }
    return algebraic;
}

/* The rational function that leaves the factors of a sum as coprime polynomials. */
static ratfun common_factor(field *K, form f) {
    poly top = {0}, bottom = poly_constant(K, number_si(K, 1));
    for (slong i = 0; i < f.count; i++) {
        const ratfun own = f.terms[i].factor;
        top = poly_gcd(K, top, own.top);
        bottom = poly_lcm(K, bottom, own.bottom);
    }
    const ratfun common = ratfun_new(K, top, bottom);
    return ratfun_scale(K, common, form_content(K, form_times(K, f, ratfun_pow(K, common, -1))));
}

static form inverse_of(field *K, form f) {
    const number *minus_one = number_si(K, -1);
    if (f.count == 1) {
        return spread_power(K, f.terms[0], minus_one, ratfun_pow(K, f.terms[0].factor, -1));
    }
    if (form_is_zero(K, f)) {
        return form_number(K, number_inv(K, number_si(K, 0)));
    }
    if (is_algebraic_pair(K, f)) {
        const form conjugate = form_sub(K, (form){f.terms, 1}, (form){f.terms + 1, 1});
        const form norm = form_mul(K, f, conjugate);
        if (norm.count == 1) {
            return form_mul(K, conjugate, inverse_of(K, norm));
        }
    }
    const ratfun inverse = ratfun_pow(K, common_factor(K, f), -1);
    return form_times(K, base_to(K, form_times(K, f, inverse), minus_one), inverse);
}

form form_div(field *K, form a, form b) {
    for (slong i = 0; b.count > 1 && a.count == b.count && i < a.count; i++) {
        const form guess = form_div(K, (form){&a.terms[i], 1}, (form){b.terms, 1});
        if (form_same(K, a, form_mul(K, guess, b))) {
            return guess;
        }
    }
    return form_mul(K, a, inverse_of(K, b));
}

static bool is_positive(field *K, const number *a) {
    return a != NULL && !number_has_parameters(K, a) && number_test_real(K, a) == TRUTH_YES &&
           number_order(K, a, number_si(K, 0)) > 0;
}

/* A positive constant is taken out of the base, so that equal roots are written alike. The rule
 * (1/u)^c = u^-c fails for a negative u, so it is used only if u is positive just right of 0. */
static form rational_power(field *K, ratfun base, const number *c) {
    const number *first = poly_coefficient(K, base.bottom, poly_valuation(K, base.bottom));
    if (base.top.length == 1 && is_positive(K, number_div(K, base.top.c[0], first))) {
        return rational_power(K, ratfun_pow(K, base, -1), number_neg(K, c));
    }
    const number *size = form_content(K, form_ratfun(K, base));
    size = scalar_looks_negative(K, size) ? number_neg(K, size) : size;
    size = is_positive(K, size) ? size : number_si(K, 1);
    base = ratfun_scale(K, base, number_inv(K, size));
    const slong degree = poly_degree(base.top);
    const bool odd_power =
        degree % 2 == 1 && ratfun_equal(K, base, ratfun_pow(K, ratfun_variable(K), degree));
    const form power = odd_power ? base_to(K, form_variable(K), number_mul_si(K, c, degree))
                                 : base_to(K, form_ratfun(K, base), c);
    return form_scale(K, power, number_pow(K, size, c));
}

/* Whether the term is a positive constant times a real exponential, or times one atom to a power
 * from above -1 to 1. Then its log is the sum of their logs. */
static bool splits_log(field *K, const form_term *term) {
    form re, im;
    if (!is_positive(K, ratfun_constant(K, term->factor))) {
        return false;
    }
    if (term->atom_count == 0) {
        return form_parts(&re, &im, K, term->exponent) && im.count == 0;
    }
    const number *power = term->atoms[0].power;
    return term->atom_count == 1 && term->exponent.count == 0 && number_get_fmpq(NULL, power) &&
           number_compare(K, power, number_si(K, -1)) > 0 &&
           number_compare(K, power, number_si(K, 1)) <= 0;
}

static form whole_power(field *K, form f, slong n) {
    if (f.count == 1 && f.terms[0].atom_count + f.terms[0].exponent.count > 0) {
        const form factor = form_pow(K, form_ratfun(K, f.terms[0].factor), number_si(K, n));
        return form_mul(K, factor, spread_power(K, f.terms[0], number_si(K, n), ratfun_si(K, 1)));
    }
    if (f.count == 1 || FLINT_ABS(n) > SUM_POWER_LIMIT) {
        return base_to(K, f, number_si(K, n));
    }
    const form base = n < 0 ? inverse_of(K, f) : f;
    form power = constant(K, 1, 1);
    for (slong k = 0; k < FLINT_ABS(n); k++) {
        power = form_mul(K, power, base);
    }
    return power;
}

form form_pow(field *K, form f, const number *c) {
    const number *value = form_constant(K, f);
    slong n = 0;
    ratfun base;
    if (value != NULL) {
        return form_number(K, number_pow(K, value, c));
    }
    if (number_get_si(&n, c)) {
        return whole_power(K, f, n);
    }
    if (form_get_ratfun(&base, K, f)) {
        return rational_power(K, base, c);
    }
    if (f.count == 1 && splits_log(K, f.terms)) {
        const number *size = number_pow(K, ratfun_constant(K, f.terms[0].factor), c);
        return spread_power(K, f.terms[0], c, ratfun_number(K, size));
    }
    return base_to(K, f, c);
}

const number *form_log_coefficient(field *K, const form_term *term) {
    const form_atom *atom = term->atoms;
    return term->atom_count == 1 && term->exponent.count == 0 && atom->kind == ATOM_CALL &&
                   atom->function == FUNCTION_LOG && number_same(K, atom->power, number_si(K, 1))
               ? ratfun_constant(K, term->factor)
               : NULL;
}

static form exp_of(field *K, form f) {
    form powers = constant(K, 1, 1), exponent = {0};
    for (slong i = 0; i < f.count; i++) {
        const number *c = form_log_coefficient(K, &f.terms[i]);
        if (c != NULL) {
            powers = form_mul(K, powers, form_pow(K, f.terms[i].atoms[0].inner, c));
        } else {
            exponent = form_add(K, exponent, (form){&f.terms[i], 1});
        }
    }
    const form_term rest = {.factor = ratfun_si(K, 1), .exponent = exponent};
    return form_mul(K, powers, form_of_term(K, rest));
}

static form log_of(field *K, form f) {
    const form_term *term = f.terms;
    if (f.count > 1 || !splits_log(K, term)) {
        return call_atom(K, FUNCTION_LOG, f);
    }
    form rest = term->exponent;
    if (term->atom_count > 0) {
        form_atom plain = term->atoms[0];
        plain.power = number_si(K, 1);
        rest =
            form_scale(K, call_atom(K, FUNCTION_LOG, form_of_atom(K, plain)), term->atoms[0].power);
    }
    return form_add(K, form_call(K, FUNCTION_LOG, form_ratfun(K, term->factor)), rest);
}

/* sin, cos, atan and erf, with the argument's sign taken out. */
static form symmetric_call(field *K, function f, form argument) {
    const bool flips = scalar_looks_negative(K, form_content(K, argument));
    const form value = call_atom(K, f, flips ? form_sub(K, (form){0}, argument) : argument);
    return flips && f != FUNCTION_COS ? form_sub(K, (form){0}, value) : value;
}

static form hyperbolic(field *K, form argument, slong sign) {
    const form falling = exp_of(K, form_sub(K, (form){0}, argument));
    const form sum = form_add(K, exp_of(K, argument), form_scale(K, falling, number_si(K, sign)));
    return form_scale(K, sum, number_ratio(K, 1, 2));
}

form form_call(field *K, function f, form argument) {
    const number *value = form_constant(K, argument);
    if (value != NULL) {
        return form_number(K, number_apply(K, f, value));
    }
    switch (f) {
    case FUNCTION_EXP:
        return exp_of(K, argument);
    case FUNCTION_LOG:
        return log_of(K, argument);
    case FUNCTION_SQRT:
        return form_pow(K, argument, number_ratio(K, 1, 2));
    case FUNCTION_SIN:
    case FUNCTION_COS:
    case FUNCTION_ATAN:
    case FUNCTION_ERF:
        return symmetric_call(K, f, argument);
    case FUNCTION_TAN:
        return form_div(K, form_call(K, FUNCTION_SIN, argument),
                        form_call(K, FUNCTION_COS, argument));
    case FUNCTION_COT:
        return inverse_of(K, form_call(K, FUNCTION_TAN, argument));
    case FUNCTION_SEC:
    case FUNCTION_CSC:
        return inverse_of(K,
                          form_call(K, f == FUNCTION_SEC ? FUNCTION_COS : FUNCTION_SIN, argument));
    case FUNCTION_SINH:
    case FUNCTION_COSH:
        return hyperbolic(K, argument, f == FUNCTION_COSH ? 1 : -1);
    case FUNCTION_TANH:
    case FUNCTION_COTH: {
        const slong sign = f == FUNCTION_COTH ? 1 : -1;
        return form_div(K, hyperbolic(K, argument, sign), hyperbolic(K, argument, -sign));
    }
    default:
        return call_atom(K, f, argument);
    }
}

form form_integral(field *K, form f) {
    const form_atom atom = {.kind = ATOM_INTEGRAL, .inner = f, .power = number_si(K, 1)};
    return f.count == 0 ? f : form_of_atom(K, atom);
}

/* The derivative of an atom's function, at u. */
static form derivative_of_function(field *K, function f, form u) {
    if (f == FUNCTION_LOG) {
        return inverse_of(K, u);
    }
    if (f == FUNCTION_SIN || f == FUNCTION_COS) {
        return f == FUNCTION_SIN ? call_atom(K, FUNCTION_COS, u)
                                 : form_sub(K, (form){0}, call_atom(K, FUNCTION_SIN, u));
    }
    if (f == FUNCTION_KUMMER_HALF) {
        return form_div(K, form_sub(K, exp_of(K, u), call_atom(K, f, u)), form_add(K, u, u));
    }
    const form one = constant(K, 1, 1), square = form_mul(K, u, u);
    if (f == FUNCTION_ERF) {
        const number *root = number_apply(K, FUNCTION_SQRT, number_pi(K));
        return form_scale(K, exp_of(K, form_sub(K, (form){0}, square)),
                          number_div(K, number_si(K, 2), root));
    }
    const form base = f == FUNCTION_ATAN || f == FUNCTION_ASINH ? form_add(K, one, square)
                      : f == FUNCTION_ACOSH                     ? form_sub(K, square, one)
                                                                : form_sub(K, one, square);
    const bool tangent = f == FUNCTION_ATAN || f == FUNCTION_ATANH;
    return form_scale(K, form_pow(K, base, number_ratio(K, -1, tangent ? 1 : 2)),
                      number_si(K, f == FUNCTION_ACOS ? -1 : 1));
}

static form atom_log_derivative(field *K, form_atom atom) {
    const number *power = atom.power;
    form slope = atom.kind == ATOM_INTEGRAL ? atom.inner : form_derivative(K, atom.inner);
    if (atom.kind == ATOM_BASE) {
        return form_scale(K, form_div(K, slope, atom.inner), power);
    }
    if (atom.kind == ATOM_CALL) {
        slope = form_mul(K, slope, derivative_of_function(K, atom.function, atom.inner));
    }
    atom.power = number_si(K, -1);
    return form_scale(K, form_mul(K, slope, form_of_atom(K, atom)), power);
}

form form_log_derivative(field *K, const form_term *term) {
    form log_derivative = form_derivative(K, term->exponent);
    for (slong i = 0; i < term->atom_count; i++) {
        log_derivative = form_add(K, log_derivative, atom_log_derivative(K, term->atoms[i]));
    }
    return log_derivative;
}

form form_derivative(field *K, form f) {
    form sum = {0};
    for (slong i = 0; i < f.count && field_ok(K); i++) {
        form_term direct = f.terms[i];
        direct.factor = ratfun_derivative(K, direct.factor);
        sum = form_add(K, sum, form_of_term(K, direct));
        sum = form_add(K, sum,
                       form_mul(K, (form){&f.terms[i], 1}, form_log_derivative(K, &f.terms[i])));
    }
    return sum;
}
