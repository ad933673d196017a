/* Factors polynomials over the field: square-free parts by Yun's algorithm, then FLINT's factors
 * over the free generators, then Trager's norms for the algebraic ones. */
#include "number/field.h"
#include "number/work.h"

enum { SYMBOLIC_NORM_DEGREE_LIMIT = 16, SHIFT_TRIES = 6, SPLIT_DEGREE_LIMIT = 300 };

typedef struct {
    poly_power *items;
    slong count;
} poly_factors;

/* A multiple of p with no algebraic generator: the product of its conjugates. */
static poly poly_norm(field *K, poly p) {
    const number *norm = number_numerator(K, poly_as_number(K, p));
    for (slong g = field_last_algebraic(K, &norm->uses); g >= 0 && field_ok(K);
         g = field_last_algebraic(K, &norm->uses)) {
        const fmpz_mpoly_struct *relation = &K->generators[g].relation->fraction.num;
        if (!work_allows(K, work_of_resultant(K, relation, &norm->fraction.num, g))) {
            return p;
        }
        fmpz_mpoly_q_t resultant;
        fmpz_mpoly_q_init(resultant, K->ring);
        if (!fmpz_mpoly_resultant(&resultant->num, relation, &norm->fraction.num, g, K->ring)) {
            field_over_limit(K, "the degree of a symbolic number", NUMBER_DEGREE_LIMIT);
        }
        norm = number_numerator(K, number_take_unreduced(K, resultant));
    }
    return number_as_poly(K, norm);
}

static int compare_factors(field *K, poly p, poly q) {
    int order = (p.length > q.length) - (p.length < q.length);
    for (slong k = p.length - 1; order == 0 && k >= 0; k--) {
        order = number_order(K, p.c[k], q.c[k]);
    }
    return order;
}

static void insert(poly_factors *list, field *K, poly base, slong power) {
    (void)POOL_APPEND(K->memory, list->items, list->count);
    slong i = list->count - 1;
    for (; i > 0 && compare_factors(K, list->items[i - 1].base, base) > 0; i--) {
        list->items[i] = list->items[i - 1];
    }
    list->items[i] = (poly_power){base, power};
}

/* The monic factors of p when every generator is treated as an independent variable. */
static poly_factors written_factors(field *K, poly p) {
    poly_factors list = {0};
    const number_factors found =
        number_factor_parts(K, poly_as_number(K, p), FACTOR_ALWAYS, FACTOR_NEVER);
    for (slong i = 0; i < found.count; i++) {
        if (set_has(&found.factors[i].base->uses, INDETERMINATE)) {
            insert(&list, K, poly_monic(K, number_as_poly(K, found.factors[i].base)),
                   found.factors[i].power);
        }
    }
    return list;
}

static const number *tower_element(field *K, const generator_set *tower, slong weight) {
    const number *sum = K->zero;
    for (slong g = 0; g < K->generator_count; g++) {
        if (set_has(tower, g)) {
            sum = number_mul_si(K, number_add(K, sum, K->generators[g].value), weight);
        }
    }
    return sum;
}

/* When the norm of q(z) = p(z + shift) is square-free, the irreducible factors of q are its gcds
 * with those of the norm. */
static bool split_by_norm(poly_factors *out, field *K, poly p, slong power, const number *shift) {
    poly rest = poly_shift(K, p, shift);
    const poly_factors norm = written_factors(K, poly_norm(K, rest));
    for (slong i = 0; i < norm.count; i++) {
        if (norm.items[i].power > 1) {
            return false;
        }
    }
    for (slong i = 0; i < norm.count && rest.length > 1; i++) {
        const poly factor = i == norm.count - 1 ? rest : poly_gcd(K, norm.items[i].base, rest);
        if (factor.length > 1) {
            insert(out, K, poly_shift(K, factor, number_neg(K, shift)), power);
            rest = poly_quotient(K, rest, factor);
        }
    }
    return true;
}

static void split_over_tower(poly_factors *out, field *K, poly p, slong power,
                             const generator_set *uses) {
    generator_set tower;
    const slong degree = field_tower(&tower, K, uses);
    const slong limit = poly_has_parameters(K, p) ? SYMBOLIC_NORM_DEGREE_LIMIT : NORM_DEGREE_LIMIT;
    if (p.length > 2 && degree > 1 && degree * poly_degree(p) <= limit) {
        /* An odd weight: with 1 or 2 the shift often cancels a generator in p. */
        for (slong weight = 3; weight < 3 + 2 * SHIFT_TRIES && field_ok(K); weight += 2) {
            if (split_by_norm(out, K, p, power, tower_element(K, &tower, weight))) {
                return;
            }
        }
    }
    insert(out, K, p, power);
}

static void split_square_free(poly_factors *out, field *K, poly p, slong power,
                              const generator_set *uses) {
    if (p.length == 2) {
        insert(out, K, p, power);
    } else if (poly_degree(p) > SPLIT_DEGREE_LIMIT) {
        field_over_limit(K, "the degree of a polynomial to be factored", SPLIT_DEGREE_LIMIT);
    } else if (p.length > 2) {
        const poly_factors written = written_factors(K, p);
        for (slong i = 0; i < written.count; i++) {
            split_over_tower(out, K, written.items[i].base, power, uses);
        }
    }
}

slong poly_factor(poly_power **factors, field *K, poly p) {
    poly_factors list = {0};
    /* With parameters, even the square-free parts are too slow to find past the limit. */
    if (poly_degree(p) - poly_valuation(K, p) > SPLIT_DEGREE_LIMIT && poly_has_parameters(K, p)) {
        field_over_limit(K, "the degree of a polynomial to be factored", SPLIT_DEGREE_LIMIT);
    }
    p = poly_monic(K, p);
    const generator_set uses = poly_uses(p);
    poly slope = poly_derivative(K, p);
    for (slong power = 0; p.length > 1 && field_ok(K); power++) {
        const poly part = poly_gcd(K, p, slope);
        if (power > 0) {
            split_square_free(&list, K, part, power, &uses);
        }
        p = poly_quotient(K, p, part);
        slope = poly_sub(K, poly_quotient(K, slope, part), poly_derivative(K, p));
    }
    *factors = list.items;
    return field_ok(K) ? list.count : 0;
}
