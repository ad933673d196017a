/* Powers, exp and log in normal form.
 *
 * A positive number is split into primes and irreducible factors, over which log and powers
 * distribute. A rational exponent is split into partial fractions, so b^(7/100) is a product of
 * powers of b^(1/4) and b^(1/25), each built on the root before it by a step of prime degree. Any
 * two rational powers of b then share their generators. exp(c*m) is treated like (exp(m))^c. */
#include "number/field.h"

/* An exponent past these gets a free generator, with no relation to other powers of its base. */
enum { RADICAL_INDEX_LIMIT = 1000, EXP_MULTIPLE_LIMIT = 1000 };
enum { TRIAL_DIVISOR_LIMIT = 10000, PRIME_FACTOR_LIMIT = 12, EXP_TERM_LIMIT = 8 };

bool partial_fractions_of(partial_fractions *out, field *K, const number *c, slong limit) {
    if (fmpz_cmp_si(fmpq_denref(&c->rational), limit) > 0) {
        return false;
    }
    const ulong denominator = fmpz_get_ui(fmpq_denref(&c->rational));
    *out = (partial_fractions){.whole = c};
    ulong rest = denominator;
    for (ulong prime = 2; rest > 1; prime++) {
        ulong part = 1;
        for (; rest % prime == 0; rest /= prime) {
            part *= prime;
        }
        if (part > 1) {
            const ulong numerator = fmpz_fdiv_ui(fmpq_numref(&c->rational), part) *
                                    n_invmod(denominator / part % part, part) % part;
            const partial_fraction found = {(slong)numerator, (slong)prime, (slong)part};
            out->parts[out->count++] = found;
            out->whole =
                number_sub(K, out->whole, number_ratio(K, found.numerator, found.denominator));
        }
    }
    return true;
}

static const number *integer_power(field *K, const number *a, const number *n) {
    slong small = 0;
    if (number_get_si(&small, n)) {
        return number_pow_si(K, a, small);
    }
    if (a->is_rational && fmpq_height_bits(&a->rational) == 1) { /* 0, 1 or -1 */
        const fmpz *large = fmpq_numref(&n->rational);
        return number_pow_si(K, a, (slong)fmpz_sgn(large) * (fmpz_is_even(large) ? 2 : 1));
    }
    return field_over_limit(K, "the size of a power, in bits,", NUMBER_POWER_BITS_LIMIT);
}

/* whole^exponent, as a product of roots of `whole`. `family` defines each root, except for its
 * index.
 */
static const number *tower_power(field *K, generator family, const number *whole,
                                 const partial_fractions *exponent) {
    const number *power = integer_power(K, whole, exponent->whole);
    for (slong i = 0; i < exponent->count; i++) {
        const partial_fraction part = exponent->parts[i];
        const number *root = whole;
        for (family.index = part.prime; family.index <= part.denominator;
             family.index *= part.prime) {
            const number *known = field_find(K, &family);
            if (known == NULL) {
                family.minimal =
                    poly_sub(K, poly_monomial(K, K->one, part.prime), poly_constant(K, root));
            }
            root = known != NULL ? known : field_adjoin(K, &family);
        }
        power = number_mul(K, power, number_pow_si(K, root, part.numerator));
    }
    return power;
}

static generator exp_of(const field *K, const number *a) {
    return (generator){
        .kind = GENERATOR_EXP, .argument = a, .index = 1, .is_real = number_is_plainly_real(K, a)};
}

static const number *exp_term(field *K, const number *c, const number *m) {
    const generator *own = number_get_generator(K, m);
    partial_fractions exponent;
    const bool simple = partial_fractions_of(&exponent, K, c, RADICAL_INDEX_LIMIT);
    if (simple && own != NULL && own->kind == GENERATOR_CALL && own->function == FUNCTION_LOG) {
        return number_pow(K, own->argument, c);
    }
    slong whole = 0;
    if (simple && number_get_si(&whole, exponent.whole) && FLINT_ABS(whole) <= EXP_MULTIPLE_LIMIT) {
        const generator family = exp_of(K, m);
        return tower_power(K, family, field_adjoin(K, &family), &exponent);
    }
    const slong sign = fmpq_sgn(&c->rational);
    const generator alone = exp_of(K, number_mul_si(K, number_mul(K, c, m), sign));
    return number_pow_si(K, field_adjoin(K, &alone), sign);
}

/* The product of f(c, m) over the terms c*m of `a`. */
static const number *over_terms(field *K, const number *a,
                                const number *(*f)(field *, const number *, const number *)) {
    const number **terms = &a;
    slong count = FLINT_MIN(number_term_count(a), 1);
    if (!a->is_rational && a->fraction.den.length == 1 && number_term_count(a) <= EXP_TERM_LIMIT) {
        count = number_terms(&terms, K, a);
    }
    const number *product = K->one;
    for (slong i = 0; i < count; i++) {
        const number *c = number_content(K, terms[i]);
        product = number_mul(K, product, f(K, c, number_div(K, terms[i], c)));
    }
    return product;
}

const number *number_exp(field *K, const number *a) {
    for (slong g = 0; g < K->generator_count; g++) {
        if (K->generators[g].kind == GENERATOR_I && set_has(&a->uses, g)) {
            const poly parts = number_collect(K, a, g);
            const number *modulus = over_terms(K, parts.c[0], exp_term);
            return number_mul(K, modulus, over_terms(K, parts.c[1], number_cis));
        }
    }
    return over_terms(K, a, exp_term);
}

static void add_factor(number_factors *out, field *K, const number *base, slong power) {
    *POOL_APPEND(K->memory, out->factors, out->count) = (number_power){base, power};
}

/* Small primes, then what is left as a power of one integer. Factoring stops by a rule of our own,
 * so that it stops at the same place with any FLINT. */
static void add_primes(number_factors *out, field *K, const fmpz_t n, slong sign) {
    fmpz_t rest, divisor;
    fmpz_init(rest);
    fmpz_init(divisor);
    fmpz_abs(rest, n);
    const slong most = out->count + PRIME_FACTOR_LIMIT;
    for (ulong p = 2; p < TRIAL_DIVISOR_LIMIT && !fmpz_is_one(rest) && out->count < most; p++) {
        if (fmpz_fdiv_ui(rest, p) == 0) {
            fmpz_set_ui(divisor, p);
            add_factor(out, K, number_fmpz(K, divisor), sign * fmpz_remove(rest, rest, divisor));
        }
    }
    for (; !fmpz_is_one(rest) && fmpz_is_square(rest); sign *= 2) {
        fmpz_sqrt(rest, rest);
    }
    for (slong k = 3; k < 16 && !fmpz_is_one(rest);) {
        fmpz_root(divisor, rest, k);
        fmpz_pow_ui(divisor, divisor, (ulong)k);
        if (fmpz_equal(divisor, rest)) {
            fmpz_root(rest, rest, k);
            sign *= k;
        } else {
            k += 2;
        }
    }
    if (!fmpz_is_one(rest)) {
        add_factor(out, K, number_fmpz(K, rest), sign);
    }
    fmpz_clear(rest);
    fmpz_clear(divisor);
}

static bool is_positive_radical(const generator *own) {
    return own != NULL && own->is_real &&
           (own->kind == GENERATOR_EXP || own->kind == GENERATOR_POWER);
}

/* A non-zero `a` as powers of positive numbers, times a `unit` that is 1, -1, not real, or holds
 * parameters. */
static number_factors positive_factors(field *K, const number *a) {
    const number_factors all = number_factor(K, a);
    number_factors out = {.unit = number_si(K, fmpq_sgn(&all.unit->rational))};
    add_primes(&out, K, fmpq_numref(&all.unit->rational), 1);
    add_primes(&out, K, fmpq_denref(&all.unit->rational), -1);
    for (slong i = 0; i < all.count; i++) {
        const number_power factor = all.factors[i];
        slong sign = is_positive_radical(number_get_generator(K, factor.base)) ? 1 : 0;
        if (sign == 0 && !number_has_parameters(K, factor.base) &&
            number_is_plainly_real(K, factor.base)) {
            sign = number_sign(K, factor.base);
        }
        if (sign != 0) {
            add_factor(&out, K, number_mul_si(K, factor.base, sign), factor.power);
        }
        const number *left = sign != 0 ? number_si(K, sign) : factor.base;
        out.unit = number_mul(K, out.unit, number_pow_si(K, left, factor.power));
    }
    if (!out.unit->is_rational && !number_has_parameters(K, out.unit) &&
        number_is_real(K, out.unit)) {
        const slong sign = number_sign(K, out.unit) < 0 ? -1 : 1;
        add_factor(&out, K, number_mul_si(K, out.unit, sign), 1);
        out.unit = number_si(K, sign);
    }
    return out;
}

/* base^c for a base that is not split further, and is not negative. */
static const number *radical(field *K, const number *base, const number *c, bool positive) {
    const generator *own = number_get_generator(K, base);
    if (own != NULL && (own->kind == GENERATOR_POWER || is_positive_radical(own))) {
        c = number_div_si(K, c, own->index);
        return own->kind == GENERATOR_EXP ? number_exp(K, number_mul(K, own->argument, c))
                                          : radical(K, own->argument, c, own->is_real);
    }
    partial_fractions exponent;
    if (!partial_fractions_of(&exponent, K, c, RADICAL_INDEX_LIMIT)) {
        return number_exp(K, number_mul(K, c, number_log(K, base)));
    }
    const generator family = {.kind = GENERATOR_POWER, .argument = base, .is_real = positive};
    return tower_power(K, family, base, &exponent);
}

/* The principal square root of `a` if it lies in the field of a's generators, or NULL. */
static const number *denested_root(field *K, const number *a) {
    if (field_last_algebraic(K, &a->uses) < 0 || number_has_parameters(K, a)) {
        return NULL;
    }
    field_attempt trial;
    attempt_begin(&trial, K);
    const number *root = NULL;
    poly_power *factors = NULL;
    const poly square = poly_new(K, (const number *[]){number_neg(K, a), K->zero, K->one}, 3);
    if (poly_factor(&factors, K, square) == 2) {
        root = factors[0].base.c[0];
        int sign = number_sign(K, root);
        sign = sign != 0 ? sign : number_sign(K, number_im(K, root));
        root = number_mul_si(K, root, sign);
    }
    return attempt_end(&trial, K) ? root : NULL;
}

static const number *rational_power(field *K, const number *a, const number *c) {
    if (fmpz_is_even(fmpq_denref(&c->rational))) {
        const number *root = denested_root(K, a);
        if (root != NULL) {
            return number_pow(K, root, number_mul_si(K, c, 2));
        }
    }
    const number_factors split = positive_factors(K, a);
    const number *power = K->one;
    if (!split.unit->is_rational) {
        power = radical(K, split.unit, c, false);
    } else if (split.unit != K->one) {
        power = number_cis(K, c, number_pi(K));
    }
    for (slong i = 0; i < split.count && field_ok(K); i++) {
        const number *exponent = number_mul_si(K, c, split.factors[i].power);
        power = number_mul(K, power, radical(K, split.factors[i].base, exponent, true));
    }
    return power;
}

const number *number_pow(field *K, const number *a, const number *b) {
    if (number_is_plainly_integer(b)) {
        return integer_power(K, a, b);
    }
    if (number_is_zero(K, a)) {
        return number_sign(K, b) > 0 ? K->zero : field_divide_by_zero(K);
    }
    const size_t mark = field_mark(K);
    return field_keep(K, mark,
                      b->is_rational ? rational_power(K, a, b)
                                     : number_exp(K, number_mul(K, b, number_log(K, a))));
}

const number *number_sqrt(field *K, const number *a) {
    return number_pow(K, a, number_ratio(K, 1, 2));
}

/* The log of a base that is not split further, and is positive or holds parameters. */
static const number *log_of_factor(field *K, const number *base, bool positive) {
    const generator *own = number_get_generator(K, base);
    if (own != NULL && (own->kind == GENERATOR_POWER || is_positive_radical(own))) {
        const number *whole =
            own->kind == GENERATOR_EXP ? own->argument : number_log(K, own->argument);
        return number_div_si(K, whole, own->index);
    }
    const generator log = {
        .kind = GENERATOR_CALL, .function = FUNCTION_LOG, .argument = base, .is_real = positive};
    if (field_find(K, &log) == NULL && positive && field_last_algebraic(K, &base->uses) >= 0) {
        /* Reuse a log whose argument is a rational over this base: log(sqrt(2) - 1) is -log(sqrt(2)
         * + 1). */
        for (slong g = 0; g < K->generator_count; g++) {
            const generator *other = &K->generators[g];
            if (other->kind == GENERATOR_CALL && other->function == FUNCTION_LOG &&
                other->is_real) {
                const number *product = number_mul(K, base, other->argument);
                if (product->is_rational) {
                    return number_sub(K, number_log(K, product), other->value);
                }
            }
        }
    }
    return field_adjoin(K, &log);
}

const number *number_angle(field *K, const number *a) {
    const number *x = number_re(K, a);
    const number *y = number_im(K, a);
    const int side = number_sign(K, x);
    const number *half_turn = number_mul_si(K, number_pi(K), number_sign(K, y));
    if (!field_ok(K)) {
        return K->zero;
    }
    const number *angle =
        side == 0 ? number_div_si(K, half_turn, 2) : number_atan(K, number_div(K, y, x));
    return side < 0 ? number_add(K, angle, half_turn) : angle;
}

/* For a number off the real axis. */
static const number *complex_log(field *K, const number *a) {
    const number *angle = number_angle(K, a);
    if (!field_ok(K)) {
        return K->zero;
    }
    const number *norm = number_mul(K, a, number_conj(K, a));
    const number *real = number_div_si(K, number_log(K, norm), 2);
    return number_add(K, real, number_mul(K, number_i(K), angle));
}

const number *number_log(field *K, const number *a) {
    if (number_is_zero(K, a)) {
        diag_fail(K->log, STATUS_BAD_INPUT, "the log of zero is not finite");
        return K->zero;
    }
    const number_factors split = positive_factors(K, a);
    const number *sum = K->zero;
    if (number_has_parameters(K, split.unit)) {
        sum = log_of_factor(K, split.unit, false);
    } else if (!split.unit->is_rational) {
        sum = complex_log(K, split.unit);
    } else if (split.unit != K->one) {
        const number *i = number_i(K);
        sum = number_mul(K, i, number_pi(K));
    }
    for (slong i = 0; i < split.count && field_ok(K); i++) {
        const number *log = log_of_factor(K, split.factors[i].base, true);
        sum = number_add(K, sum, number_mul_si(K, log, split.factors[i].power));
    }
    return sum;
}
