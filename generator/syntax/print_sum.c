/* Prints the terms of a number. They are sorted by the text of their generators, so the result does
 * not depend on the order in which those were added. */
#include "syntax/fragment.h"

#include <string.h>

factor_rank generator_rank(const field *K, slong g) {
    const generator *own = &K->generators[g];
    switch (own->kind) {
    case GENERATOR_I:
        return RANK_UNIT;
    case GENERATOR_PI:
    case GENERATOR_EULER:
        return RANK_CONSTANT;
    case GENERATOR_PARAMETER:
        return g == INDETERMINATE ? RANK_VARIABLE : RANK_PARAMETER;
    default:
        return own->kind == GENERATOR_POWER && own->argument->is_rational ? RANK_SURD
                                                                          : RANK_FUNCTION;
    }
}

static bool generator_precedes(expr_printer *P, slong g, slong h) {
    if (generator_rank(P->K, g) != generator_rank(P->K, h)) {
        return generator_rank(P->K, g) < generator_rank(P->K, h);
    }
    return strcmp(fragment_generator(P, g).text, fragment_generator(P, h).text) < 0;
}

static void exponents_of(slong *exponents, const field *K, const number *term) {
    memset(exponents, 0, (size_t)K->generator_count * sizeof *exponents);
    if (!term->is_rational) {
        fmpz_mpoly_get_term_exp_si(exponents, &term->fraction.num, 0, K->ring);
    }
}

/* Falling powers of the variable; real before imaginary; rising powers of constants; and falling
 * degree in the parameters: n^2 + a*b - a + 1 + sqrt(2) + I. */
static bool term_precedes(expr_printer *P, const number *a, const number *b) {
    slong left[GENERATOR_LIMIT], right[GENERATOR_LIMIT];
    exponents_of(left, P->K, a);
    exponents_of(right, P->K, b);
    if (left[INDETERMINATE] != right[INDETERMINATE]) {
        return left[INDETERMINATE] > right[INDETERMINATE];
    }
    slong constant = -1, parameter = -1, excess = 0;
    for (slong g = 0; g < P->K->generator_count; g++) {
        if (left[g] == right[g]) {
            continue;
        }
        if (generator_rank(P->K, g) == RANK_UNIT) {
            return left[g] < right[g];
        }
        if (generator_rank(P->K, g) == RANK_PARAMETER) {
            excess += left[g] - right[g];
            parameter = parameter < 0 || generator_precedes(P, g, parameter) ? g : parameter;
        } else if (constant < 0 || generator_precedes(P, constant, g)) {
            constant = g;
        }
    }
    if (constant >= 0) {
        return left[constant] < right[constant];
    }
    return excess != 0 ? excess > 0 : parameter >= 0 && left[parameter] > right[parameter];
}

/* Most terms of a long sum are an integer times powers of parameters, which need no merging. */
static fragment fragment_term(expr_printer *P, const number *term) {
    const field *K = P->K;
    if (term->is_rational || !fmpz_mpoly_is_one(&term->fraction.den, K->ring)) {
        return fragment_factored(P, term, FACTOR_NEVER);
    }
    slong exponents[GENERATOR_LIMIT], order[GENERATOR_LIMIT], count = 0;
    exponents_of(exponents, K, term);
    for (slong g = 0; g < K->generator_count; g++) {
        if (exponents[g] == 0) {
            continue;
        }
        if (generator_rank(K, g) != RANK_PARAMETER) {
            return fragment_factored(P, term, FACTOR_NEVER);
        }
        slong j = count++;
        for (; j > 0 && generator_precedes(P, g, order[j - 1]); j--) {
            order[j] = order[j - 1];
        }
        order[j] = g;
    }
    printed_product all = {0};
    product_add(P, &all, fragment_integer(P, term->fraction.num.coeffs), false);
    for (slong i = 0; i < count; i++) {
        const fmpz power = exponents[order[i]]; /* small, so it needs no clearing */
        const fragment base = fragment_generator(P, order[i]);
        product_add(P, &all,
                    power == 1 ? base : fragment_power(P, base, fragment_integer(P, &power)),
                    false);
    }
    return fragment_product(P, all);
}

/* The generator by which to nest a sum, or -1 when it has only one. */
static slong nesting_generator(expr_printer *P, const number *a) {
    slong best = -1, count = 0;
    for (slong g = 0; g < P->K->generator_count; g++) {
        if (set_has(&a->uses, g)) {
            count++;
            best = best < 0 || (best != INDETERMINATE && generator_precedes(P, g, best)) ? g : best;
        }
    }
    return count > 1 ? best : -1;
}

void fragment_append_terms(expr_printer *P, fragment_list *out, const number *a) {
    field *K = P->K;
    const slong g = number_term_count(a) > FLAT_SUM_LIMIT ? nesting_generator(P, a) : -1;
    if (g >= 0) {
        const poly p = number_collect(K, a, g);
        for (slong k = p.length - 1; k > 0; k--) {
            if (p.c[k] != K->zero) {
                const size_t mark = field_mark(K);
                const number *term =
                    number_mul(K, p.c[k], number_pow_si(K, K->generators[g].value, k));
                fragment_append(P, out, fragment_factored(P, term, FACTOR_NEVER));
                field_release(K, mark, NULL, 0);
            }
        }
        fragment_append_terms(P, out, p.c[0]);
        return;
    }
    const number **terms = NULL;
    const slong count = number_terms(&terms, K, a);
    for (slong i = 1; i < count && count <= 4 * (slong)FLAT_SUM_LIMIT; i++) {
        const number *moved = terms[i];
        slong j = i;
        for (; j > 0 && term_precedes(P, moved, terms[j - 1]); j--) {
            terms[j] = terms[j - 1];
        }
        terms[j] = moved;
    }
    for (slong i = 0; i < count; i++) {
        fragment_append(P, out, fragment_term(P, terms[i]));
    }
}

fragment fragment_tidy_sum(expr_printer *P, const number *a, fragment_list terms, bool negated) {
    if (terms.count == 2 && terms.items[0].negative != negated &&
        terms.items[1].negative == negated &&
        (number_is_plainly_real(P->K, a) || number_has_parameters(P->K, a))) {
        fragment swapped[] = {terms.items[1], terms.items[0]};
        return fragment_sum(P, (fragment_list){swapped, 2}, negated);
    }
    return fragment_sum(P, terms, negated);
}
