/* Prints numbers as products of powers and sums, and polynomials by falling powers. Factors are
 * sorted by their text, so the result does not depend on the order of the generators. */
#include "syntax/fragment.h"

#include <string.h>

#include "number/work.h"

/* base^power, or exp(base*power). */
typedef struct {
    const number *base;
    const number *power; /* rational */
    bool exponential;
    factor_rank rank;
    fragment_list terms; /* of a sum with a whole power */
    bool negated;        /* that sum is shown with the other sign */
    fragment shown;      /* the factor, or what divides */
    bool divides;
} printed_factor;

typedef struct {
    const number *coefficient;
    printed_factor *items;
    slong count;
} printed_factors;

static void merge_factor(expr_printer *P, printed_factors *list, printed_factor added) {
    field *K = P->K;
    for (slong i = 0; i < list->count; i++) {
        printed_factor *own = &list->items[i];
        if (own->exponential != added.exponential) {
            continue;
        }
        if (!own->exponential && !number_is_plainly_integer(own->power) &&
            number_is_plainly_integer(added.power) &&
            number_same(K, number_neg(K, own->base), added.base)) {
            added.base = own->base;
            list->coefficient =
                number_mul(K, list->coefficient, number_pow(K, number_si(K, -1), added.power));
        }
        if (number_same(K, own->base, added.base)) {
            own->power = number_add(K, own->power, added.power);
            return;
        }
    }
    *POOL_APPEND(&P->memory, list->items, list->count) = added;
}

/* Merges the roots of one base into one power, and then adds the integer powers of that base. */
static printed_factors gather_factors(expr_printer *P, const number *a, factoring depth) {
    field *K = P->K;
    const number_factors found = number_factor_parts(K, a, depth, FACTOR_IF_SMALL);
    printed_factors list = {.coefficient = found.unit};
    for (slong pass = 0; pass < 2; pass++) {
        for (slong i = 0; i < found.count; i++) {
            const number_power own = found.factors[i];
            const generator *g = number_get_generator(K, own.base);
            const bool is_root = g != NULL && g->argument != NULL && g->kind != GENERATOR_CALL;
            if (is_root && pass == 0) {
                merge_factor(P, &list,
                             (printed_factor){.base = g->argument,
                                              .power = number_ratio(K, own.power, g->index),
                                              .exponential = g->kind == GENERATOR_EXP});
            } else if (!is_root && pass == 1) {
                merge_factor(P, &list,
                             (printed_factor){.base = own.base, .power = number_si(K, own.power)});
            }
        }
    }
    return list;
}

static printed_factor *find_divisor(const field *K, printed_factors list, const number *base) {
    for (slong i = 0; i < list.count; i++) {
        printed_factor *own = &list.items[i];
        if (!own->exponential && number_is_plainly_integer(own->power) &&
            fmpq_sgn(&own->power->rational) < 0 && number_same(K, own->base, base)) {
            return own;
        }
    }
    return NULL;
}

/* The field writes 1/sin(a) as sin(a)/(1 - cos(a)^2); this undoes that. */
static void restore_sines(expr_printer *P, printed_factors *list) {
    field *K = P->K;
    for (slong g = 1; list->count > 1 && g < K->generator_count; g++) {
        const generator *sin = &K->generators[g];
        if (sin->kind != GENERATOR_CALL || sin->function != FUNCTION_SIN) {
            continue;
        }
        const number *cos = field_find(K, &(generator){.kind = GENERATOR_CALL,
                                                       .function = FUNCTION_COS,
                                                       .argument = sin->argument});
        printed_factor *above = find_divisor(K, *list, number_add_si(K, cos, 1));
        printed_factor *below = find_divisor(K, *list, number_add_si(K, cos, -1));
        if (above != NULL && below != NULL) {
            const number *shared =
                number_compare(K, above->power, below->power) > 0 ? above->power : below->power;
            above->power = number_sub(K, above->power, shared);
            below->power = number_sub(K, below->power, shared);
            list->coefficient =
                number_mul(K, list->coefficient, number_pow(K, number_si(K, -1), shared));
            merge_factor(
                P, list,
                (printed_factor){.base = sin->value, .power = number_mul_si(K, shared, 2)});
        }
    }
}

/* Brings the exponents of integers below 1, and multiplies bases with equal exponents: sqrt(6). */
static void join_surds(field *K, printed_factors *list) {
    for (slong i = 0; i < list->count; i++) {
        printed_factor *own = &list->items[i];
        if (own->exponential || !own->base->is_rational) {
            continue;
        }
        while (number_compare(K, own->power, K->one) >= 0) {
            own->power = number_add_si(K, own->power, -1);
            list->coefficient = number_mul(K, list->coefficient, own->base);
        }
        for (printed_factor *other = list->items; other < own; other++) {
            if (!other->exponential && other->base->is_rational &&
                number_same(K, other->power, own->power)) {
                other->base = number_mul(K, other->base, own->base);
                own->power = K->zero;
                break;
            }
        }
    }
}

fragment fragment_number_power(expr_printer *P, fragment base, const number *exponent) {
    if (exponent == P->K->one) {
        return base;
    }
    if (number_same(P->K, exponent, number_ratio(P->K, 1, 2))) {
        return fragment_call(P, FUNCTION_SQRT, base);
    }
    return fragment_power(P, base, fragment_number(P, exponent));
}

static void show_sum(expr_printer *P, printed_factor *own) {
    const number *size = own->divides ? number_neg(P->K, own->power) : own->power;
    own->shown =
        fragment_number_power(P, fragment_tidy_sum(P, own->base, own->terms, own->negated), size);
}

/* Returns whether the factor, as shown, has the other sign. */
static bool show_factor(expr_printer *P, printed_factor *own) {
    field *K = P->K;
    if (own->exponential) {
        own->rank = RANK_FUNCTION;
        own->shown = fragment_exp(P, own->base, own->power, &own->divides);
        return false;
    }
    own->divides = fmpq_sgn(&own->power->rational) < 0;
    const generator *g = number_get_generator(K, own->base);
    if (g == NULL && number_is_plainly_integer(own->power) && !own->base->is_rational &&
        number_term_count(own->base) > 1 && fmpz_mpoly_is_one(&own->base->fraction.den, K->ring)) {
        own->rank = RANK_SUM;
        fragment_append_terms(P, &own->terms, own->base);
        own->negated = own->terms.items[0].negative;
        show_sum(P, own);
        return own->negated && fmpz_is_odd(fmpq_numref(&own->power->rational));
    }
    own->rank = own->base->is_rational ? RANK_SURD : RANK_FUNCTION;
    if (g != NULL) {
        own->rank = generator_rank(K, g - K->generators);
    }
    const fragment base =
        g != NULL ? fragment_generator(P, g - K->generators) : fragment_number(P, own->base);
    own->shown =
        fragment_number_power(P, base, own->divides ? number_neg(K, own->power) : own->power);
    return false;
}

/* (1 - a)/2, rather than -(a - 1)/2, when there is one sum above the line to take the sign. */
static bool absorb_sign(expr_printer *P, printed_factors list) {
    printed_factor *sum = NULL;
    for (slong i = 0; i < list.count; i++) {
        if (list.items[i].rank == RANK_SUM && !list.items[i].divides) {
            if (sum != NULL) {
                return false;
            }
            sum = &list.items[i];
        }
    }
    if (sum == NULL || sum->power != P->K->one || sum->terms.count > 4 ||
        set_has(&sum->base->uses, INDETERMINATE)) {
        return false;
    }
    bool mixed = false;
    for (slong i = 1; i < sum->terms.count; i++) {
        mixed = mixed || sum->terms.items[i].negative != sum->terms.items[0].negative;
    }
    if (mixed) {
        sum->negated = !sum->negated;
        show_sum(P, sum);
    }
    return mixed;
}

static bool factor_precedes(const printed_factor *a, const printed_factor *b) {
    if (a->rank != b->rank) {
        return a->rank < b->rank;
    }
    const size_t left = strlen(a->shown.text), right = strlen(b->shown.text);
    if (a->rank == RANK_SUM && left != right) {
        return left < right;
    }
    return strcmp(a->shown.text, b->shown.text) < 0;
}

void product_add_number(expr_printer *P, printed_product *all, const number *a, factoring depth,
                        bool divides) {
    if (!work_allows(P->K, work_of_loop(20) + 8 * work_of_reading(a))) {
        a = P->K->one;
    }
    printed_factors list = gather_factors(P, a, depth);
    restore_sines(P, &list);
    join_surds(P->K, &list);
    bool flipped = false;
    slong count = 0;
    for (slong i = 0; i < list.count; i++) {
        printed_factor own = list.items[i];
        if (own.power != P->K->zero) {
            flipped = flipped != show_factor(P, &own);
            slong j = count++;
            for (; j > 0 && factor_precedes(&own, &list.items[j - 1]); j--) {
                list.items[j] = list.items[j - 1];
            }
            list.items[j] = own;
        }
    }
    list.count = count;
    fragment whole = fragment_integer(P, fmpq_numref(&list.coefficient->rational));
    whole.negative = whole.negative != flipped && !absorb_sign(P, list);
    product_add(P, all, whole, divides);
    product_add(P, all, fragment_integer(P, fmpq_denref(&list.coefficient->rational)), !divides);
    for (slong i = 0; i < list.count; i++) {
        product_add(P, all, list.items[i].shown, list.items[i].divides != divides);
    }
}

fragment fragment_factored(expr_printer *P, const number *a, factoring depth) {
    printed_product all = {0};
    product_add_number(P, &all, a, depth, false);
    return fragment_product(P, all);
}

static size_t width(fragment a) {
    const size_t sign = a.binds == BINDS_AS_SUM ? strlen("-()") : strlen("-");
    return strlen(a.text) + (a.negative ? sign : 0);
}

/* The first, in a tie. */
static fragment shorter(fragment a, fragment b) {
    return width(b) < width(a) ? b : a;
}

fragment fragment_number(expr_printer *P, const number *a) {
    const fragment best = fragment_factored(P, a, FACTOR_IF_SMALL);
    const slong count = number_term_count(a);
    if (count <= 1 || count > FLAT_SUM_LIMIT) {
        return best;
    }
    const bool symbolic = number_has_parameters(P->K, a);
    fragment other = fragment_factored(P, a, FACTOR_NEVER);
    if (fmpz_mpoly_is_fmpz(&a->fraction.den, P->K->ring)) {
        fragment_list terms = {0};
        fragment_append_terms(P, &terms, a);
        const fragment sum = fragment_tidy_sum(P, a, terms, false);
        if (!symbolic && !number_is_plainly_real(P->K, a)) {
            return sum; /* real and imaginary parts apart */
        }
        other = shorter(other, sum);
    }
    /* Factors in the parameters show where the number vanishes, which is worth some length. */
    const bool has_factors = symbolic && number_factor(P->K, number_numerator(P->K, a)).count > 1;
    return has_factors && width(best) <= 2 * width(other) ? best : shorter(best, other);
}

fragment fragment_poly(expr_printer *P, poly p, const char *variable) {
    fragment_list terms = {0};
    for (slong k = p.length - 1; k > 0; k--) {
        if (!number_is_plainly_zero(p.c[k])) {
            printed_product term = {0};
            product_add_number(P, &term, p.c[k], FACTOR_NEVER, false);
            product_add(P, &term,
                        fragment_number_power(P, fragment_name(P, variable), number_si(P->K, k)),
                        false);
            fragment_append(P, &terms, fragment_product(P, term));
        }
    }
    if (p.length > 0 && !number_is_plainly_zero(p.c[0])) {
        fragment_append(P, &terms, fragment_number(P, p.c[0]));
    }
    return fragment_sum(P, terms, false);
}
