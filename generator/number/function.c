/* The functions of the equation syntax, on numbers. */
#include "number/field.h"

/* gamma(a + n) is written in gamma(a) up to these n, for a rational and for any other a. */
enum { FACTORIAL_LIMIT = 10000, GAMMA_SHIFT_LIMIT = 100 };

const char *function_name(function f) {
    static const char *const names[] = {
        "exp",     "log",    "sqrt", "sin",  "cos",  "tan",  "cot",   "sec",   "csc",    "sinh",
        "cosh",    "tanh",   "coth", "asin", "acos", "atan", "asinh", "acosh", "atanh",  "gamma",
        "digamma", "lgamma", "zeta", "abs",  "arg",  "re",   "im",    "erf",   "KummerM"};
    return names[f];
}

/* gamma(a + n)/gamma(a) */
static const number *rising_factorial(field *K, const number *a, slong n) {
    if (n < 0) {
        return number_inv(K, rising_factorial(K, number_add_si(K, a, n), -n));
    }
    if (n <= 1) {
        return n == 0 ? K->one : a;
    }
    const number *first = rising_factorial(K, a, n / 2);
    return number_mul(K, first, rising_factorial(K, number_add_si(K, a, n / 2), n - n / 2));
}

static generator gamma_of(const field *K, const number *a) {
    return (generator){.kind = GENERATOR_CALL,
                       .function = FUNCTION_GAMMA,
                       .argument = a,
                       .is_real = number_is_plainly_real(K, a)};
}

/* For a rational in (0, 1]. */
static const number *gamma_of_fraction(field *K, const number *a) {
    const number *complement = number_sub(K, K->one, a);
    if (complement == K->zero || number_same(K, a, complement)) {
        return complement == K->zero ? K->one : number_sqrt(K, number_pi(K));
    }
    const generator mirrored = gamma_of(K, complement);
    const number *known = field_find(K, &mirrored);
    if (known != NULL) {
        const number *sin = number_apply_basic(K, FUNCTION_SIN, number_mul(K, number_pi(K), a));
        return number_div(K, number_pi(K), number_mul(K, sin, known));
    }
    const generator own = gamma_of(K, a);
    return field_adjoin(K, &own);
}

static const number *gamma_of_rational(field *K, const number *a) {
    fmpz_t ceiling;
    fmpz_init(ceiling);
    fmpz_cdiv_q(ceiling, fmpq_numref(&a->rational), fmpq_denref(&a->rational));
    const number *steps = number_add_si(K, number_fmpz(K, ceiling), -1);
    fmpz_clear(ceiling);
    slong n = 0;
    if (!number_get_si(&n, steps) || FLINT_ABS(n) > FACTORIAL_LIMIT) {
        return field_over_limit(K, "the argument of gamma", FACTORIAL_LIMIT);
    }
    const number *fraction = number_sub(K, a, steps);
    return number_mul(K, gamma_of_fraction(K, fraction), rising_factorial(K, fraction, n));
}

/* The first argument met stands for its class, so 1/gamma(nu + 1) keeps its value at nu = 0. */
static const number *number_gamma(field *K, const number *a) {
    fmpz_t whole;
    fmpz_init(whole);
    if (number_is_integer(whole, K, a)) {
        a = number_fmpz(K, whole);
        if (fmpz_sgn(whole) <= 0) {
            diag_fail(K->log, STATUS_BAD_INPUT, "gamma has a pole at %s", number_text(K, a));
            a = K->one;
        }
    }
    fmpz_clear(whole);
    if (a->is_rational) {
        return gamma_of_rational(K, a);
    }
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *other = &K->generators[g];
        slong n = 0;
        if (other->kind == GENERATOR_CALL && other->function == FUNCTION_GAMMA &&
            number_get_si(&n, number_sub(K, a, other->argument)) &&
            FLINT_ABS(n) <= GAMMA_SHIFT_LIMIT) {
            return number_mul(K, other->value, rising_factorial(K, other->argument, n));
        }
    }
    const generator own = gamma_of(K, a);
    return field_adjoin(K, &own);
}

/* (exp(a) + sign*exp(-a))/2 */
static const number *exp_mean(field *K, const number *a, slong sign) {
    const number *forward = number_exp(K, a);
    const number *backward = number_mul_si(K, number_exp(K, number_neg(K, a)), sign);
    return number_div_si(K, number_add(K, forward, backward), 2);
}

static const number *apply(field *K, function f, const number *a) {
    switch (f) {
    case FUNCTION_EXP:
        return number_exp(K, a);
    case FUNCTION_LOG:
        return number_log(K, a);
    case FUNCTION_COSH:
        return exp_mean(K, a, 1);
    case FUNCTION_SINH:
        return exp_mean(K, a, -1);
    case FUNCTION_COS:
        return exp_mean(K, number_mul(K, number_i(K), a), 1);
    case FUNCTION_SIN: {
        const number *i = number_i(K);
        return number_div(K, exp_mean(K, number_mul(K, i, a), -1), i);
    }
    case FUNCTION_ATAN:
        return number_atan(K, a);
    case FUNCTION_GAMMA:
        return number_gamma(K, a);
    default:
        return number_special(K, f, a);
    }
}

const number *number_apply_basic(field *K, function f, const number *a) {
    const size_t mark = field_mark(K);
    return field_keep(K, mark, apply(K, f, a));
}
