/* The functions that only a number without parameters can be given: digamma, lgamma, zeta, abs,
 * arg, re and im; but see abs_by_reflection. Where no closed form is at hand, the value is a
 * generator. */
#include "number/field.h"

enum {
    EXACT_STEP_LIMIT = 100, /* closed forms are used up to this size of an argument or a shift */
    ZETA_ARGUMENT_LIMIT = 10000 /* the time that an enclosure takes grows with the argument */
};

static const number *adjoin_call(field *K, function f, const number *a, bool is_real) {
    return field_adjoin(
        K, &(generator){.kind = GENERATOR_CALL, .function = f, .argument = a, .is_real = is_real});
}

static const number *refuse_pole(field *K, function f, const number *a) {
    diag_fail(K->log, STATUS_BAD_INPUT, "%s has a pole at %s", function_name(f), number_text(K, a));
    return K->one;
}

static bool get_small_integer(slong *n, const number *a) {
    return number_get_si(n, a) && FLINT_ABS(*n) <= EXACT_STEP_LIMIT;
}

static bool is_pole_of_gamma(field *K, const number *a) {
    return number_is_plainly_integer(a) && number_sign(K, a) <= 0;
}

/* digamma(a + n) - digamma(a), from digamma(a + 1) = digamma(a) + 1/a. */
static const number *digamma_step(field *K, const number *a, slong n) {
    const number *sum = K->zero;
    for (slong k = FLINT_MIN(n, 0); k < FLINT_MAX(n, 0); k++) {
        sum = number_add(K, sum, number_inv(K, number_add_si(K, a, k)));
    }
    return n < 0 ? number_neg(K, sum) : sum;
}

static const number *number_digamma(field *K, const number *a) {
    slong n = 0;
    if (is_pole_of_gamma(K, a)) {
        return refuse_pole(K, FUNCTION_DIGAMMA, a);
    }
    if (get_small_integer(&n, a)) {
        return number_sub(K, digamma_step(K, K->one, n - 1), number_euler(K));
    }
    const number *half = number_ratio(K, 1, 2);
    if (get_small_integer(&n, number_sub(K, a, half))) {
        const number *shifted = number_sub(K, digamma_step(K, half, n), number_euler(K));
        return number_sub(K, shifted, number_log(K, number_si(K, 4)));
    }
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *other = &K->generators[g];
        if (other->kind == GENERATOR_CALL && other->function == FUNCTION_DIGAMMA &&
            get_small_integer(&n, number_sub(K, a, other->argument))) {
            return number_add(K, other->value, digamma_step(K, other->argument, n));
        }
    }
    return adjoin_call(K, FUNCTION_DIGAMMA, a, number_test_real(K, a) == TRUTH_YES);
}

/* The branch that is real on the positive axis, and analytic off the negative one. */
static const number *number_lgamma(field *K, const number *a) {
    if (is_pole_of_gamma(K, a)) {
        return refuse_pole(K, FUNCTION_LGAMMA, a);
    }
    const bool is_real = number_is_real(K, a);
    if (is_real && number_sign(K, a) < 0) {
        diag_fail(K->log, STATUS_BAD_INPUT, "systems differ on lgamma at %s, which is negative",
                  number_text(K, a));
        diag_remedy(K->log, "for the value that C gives, write log(abs(gamma(%s)))",
                    number_text(K, a));
        return K->one;
    }
    if (a->is_rational && number_compare(K, a, number_si(K, EXACT_STEP_LIMIT)) <= 0) {
        return number_log(K, number_apply_basic(K, FUNCTION_GAMMA, a));
    }
    return adjoin_call(K, FUNCTION_LGAMMA, a, is_real);
}

static const number *bernoulli_number(field *K, slong n) {
    fmpq_t value;
    fmpq_init(value);
    arith_bernoulli_number(value, (ulong)n);
    return number_take_fmpq(K, value);
}

static bool is_too_large_for_zeta(field *K, const number *a) {
    acb_t ball;
    mag_t size;
    acb_init(ball);
    mag_init(size);
    number_enclose(ball, K, a, QUICK_PRECISION);
    acb_div_ui(ball, ball, ZETA_ARGUMENT_LIMIT, QUICK_PRECISION);
    acb_get_mag_lower(size, ball);
    const bool too_large = !acb_is_finite(ball) || mag_cmp_2exp_si(size, 0) > 0;
    acb_clear(ball);
    mag_clear(size);
    return too_large;
}

/* zeta(-n) = (-1)^n*B(n + 1)/(n + 1), and for an even n > 0, zeta(n) = |B(n)|*(2*pi)^n/(2*n!). */
static const number *number_zeta(field *K, const number *a) {
    if (is_too_large_for_zeta(K, a)) {
        return field_over_limit(K, "the argument of zeta", ZETA_ARGUMENT_LIMIT);
    }
    slong n = 0;
    const bool is_whole = number_get_si(&n, a);
    if (is_whole && n == 1) {
        return refuse_pole(K, FUNCTION_ZETA, a);
    }
    if (is_whole && n <= 0) {
        return number_div_si(K, bernoulli_number(K, 1 - n), n % 2 == 0 ? 1 - n : n - 1);
    }
    if (is_whole && n % 2 == 0 && n <= EXACT_STEP_LIMIT) {
        const number *factorial = number_apply_basic(K, FUNCTION_GAMMA, number_si(K, n + 1));
        const number *weight = number_div_si(K, bernoulli_number(K, n), n % 4 == 0 ? -2 : 2);
        const number *power = number_pow_si(K, number_mul_si(K, number_pi(K), 2), n);
        return number_mul(K, number_div(K, weight, factorial), power);
    }
    return adjoin_call(K, FUNCTION_ZETA, a, number_test_real(K, a) == TRUTH_YES);
}

/* Whether `a` is written as x + I*y, where x and y are plainly real. */
static bool has_plain_parts(const field *K, const number *a) {
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *own = &K->generators[g];
        if (set_has(&a->uses, g) && !own->is_real && own->kind != GENERATOR_I) {
            return false;
        }
    }
    return true;
}

static const number *number_abs(field *K, const number *a) {
    if (number_test_real(K, a) == TRUTH_YES) {
        return number_mul_si(K, a, number_sign(K, a));
    }
    return has_plain_parts(K, a) ? number_sqrt(K, number_mul(K, a, number_conj(K, a)))
                                 : adjoin_call(K, FUNCTION_ABS, a, true);
}

/* In (-pi, pi]. A generator is made only off the real axis, where its enclosures converge. */
static const number *number_arg(field *K, const number *a) {
    if (number_is_zero(K, a)) {
        diag_fail(K->log, STATUS_BAD_INPUT, "arg has no value at 0");
        return K->zero;
    }
    if (number_is_real(K, a)) {
        return number_sign(K, a) < 0 ? number_pi(K) : K->zero;
    }
    return has_plain_parts(K, a) ? number_angle(K, a) : adjoin_call(K, FUNCTION_ARG, a, true);
}

/* `a`, written as an integer if it is one. */
static const number *with_integer_shown(field *K, const number *a) {
    fmpz_t whole;
    fmpz_init(whole);
    a = number_is_integer(whole, K, a) ? number_fmpz(K, whole) : a;
    fmpz_clear(whole);
    return a;
}

/* For a rational multiple of gamma(1 + t*I), whose squared modulus is pi*t/sinh(pi*t); else NULL.
 */
static const number *abs_by_reflection(field *K, const number *a) {
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *own = &K->generators[g];
        if (own->kind != GENERATOR_CALL || own->function != FUNCTION_GAMMA ||
            !number_has_parameters(K, own->argument) ||
            !number_is_plainly_integer(number_re(K, own->argument))) {
            continue;
        }
        const number *t = number_im(K, own->argument);
        const number *z = number_add_si(K, number_mul(K, t, number_i(K)), 1);
        const number *rest = number_div(K, a, number_apply(K, FUNCTION_GAMMA, z));
        const number *square = number_mul(K, rest, number_conj(K, rest));
        if (number_is_unrestricted(K, square)) {
            const number *angle = number_mul(K, number_pi(K), t);
            return number_sqrt(K, number_div(K, number_mul(K, square, angle),
                                             number_apply(K, FUNCTION_SINH, angle)));
        }
    }
    return NULL;
}

const number *number_special(field *K, function f, const number *a) {
    if (number_has_parameters(K, a)) {
        const number *modulus = f == FUNCTION_ABS ? abs_by_reflection(K, a) : NULL;
        if (modulus != NULL) {
            return modulus;
        }
        diag_fail(K->log, STATUS_CANNOT, "the function %s takes only a number, and not %s",
                  function_name(f), number_text(K, a));
        diag_remedy(K->log, "give the parameters in it fixed values");
        return K->one;
    }
    switch (f) {
    case FUNCTION_DIGAMMA:
        return number_digamma(K, with_integer_shown(K, a));
    case FUNCTION_LGAMMA:
        return number_lgamma(K, with_integer_shown(K, a));
    case FUNCTION_ZETA:
        return number_zeta(K, with_integer_shown(K, a));
    case FUNCTION_ABS:
        return number_abs(K, a);
    case FUNCTION_ARG:
        return number_arg(K, a);
    case FUNCTION_RE:
        return number_re(K, a);
    default:
        return number_im(K, a);
    }
}
