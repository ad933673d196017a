/* A number as a fraction of polynomials in the generators: its parts, terms and factors. */
#include "number/field.h"
#include "number/work.h"

/* A polynomial past either of these is not factored: that is slow, and the result is too long to
 * read. */
enum { FACTOR_TERM_LIMIT = 1000, FACTOR_DEGREE_LIMIT = 80 };
enum { MOVED_DEGREE = 8, MOVED_TERM_LIMIT = 20000 };

const number *number_numerator(field *K, const number *a) {
    return a->is_rational ? number_fmpz(K, fmpq_numref(&a->rational))
                          : number_from_mpoly(K, &a->fraction.num);
}

const number *number_denominator(field *K, const number *a) {
    return a->is_rational ? number_fmpz(K, fmpq_denref(&a->rational))
                          : number_from_mpoly(K, &a->fraction.den);
}

const number *number_content(field *K, const number *a) {
    if (a->is_rational) {
        return a;
    }
    fmpq_t content;
    fmpq_init(content);
    _fmpz_vec_content(fmpq_numref(content), a->fraction.num.coeffs, a->fraction.num.length);
    _fmpz_vec_content(fmpq_denref(content), a->fraction.den.coeffs, a->fraction.den.length);
    if (fmpz_sgn(a->fraction.num.coeffs) < 0) {
        fmpq_neg(content, content);
    }
    return number_take_fmpq(K, content);
}

slong number_terms(const number ***terms, field *K, const number *a) {
    const slong count = number_term_count(a);
    *terms = number_vector(K, count);
    for (slong i = 0; i < count; i++) {
        if (count == 1) {
            (*terms)[i] = a;
            break;
        }
        fmpz_mpoly_q_t term;
        fmpz_mpoly_q_init(term, K->ring);
        fmpz_mpoly_get_term(&term->num, &a->fraction.num, i, K->ring);
        fmpz_mpoly_set(&term->den, &a->fraction.den, K->ring);
        fmpz_mpoly_q_canonicalise(term, K->ring);
        (*terms)[i] = number_take_fraction(K, term);
    }
    return count;
}

/* By length, then term by term: an order of our own, where FLINT's may change. */
static int compare_polynomials(const field *K, const number *a, const number *b) {
    const fmpz_mpoly_struct *p = &a->fraction.num;
    const fmpz_mpoly_struct *q = &b->fraction.num;
    if (p->length != q->length) {
        return p->length < q->length ? -1 : 1;
    }
    ulong left[GENERATOR_LIMIT], right[GENERATOR_LIMIT];
    for (slong i = 0; i < p->length; i++) {
        fmpz_mpoly_get_term_exp_ui(left, p, i, K->ring);
        fmpz_mpoly_get_term_exp_ui(right, q, i, K->ring);
        for (slong g = K->generator_count - 1; g >= 0; g--) {
            if (left[g] != right[g]) {
                return left[g] < right[g] ? -1 : 1;
            }
        }
        if (!fmpz_equal(p->coeffs + i, q->coeffs + i)) {
            return fmpz_cmp(p->coeffs + i, q->coeffs + i);
        }
    }
    return 0;
}

/* The base is made primitive, with a positive leading term; what that takes out is not recorded. */
static void insert_factor(number_factors *out, field *K, const fmpz_mpoly_t p, slong power) {
    const number *base = number_from_mpoly(K, p);
    if (base->is_rational) {
        return;
    }
    base = number_mul(K, base, number_inv_rational(K, number_content(K, base)));
    (void)POOL_APPEND(K->memory, out->factors, out->count);
    slong i = out->count - 1;
    for (; i > 0 && compare_polynomials(K, out->factors[i - 1].base, base) > 0; i--) {
        out->factors[i] = out->factors[i - 1];
    }
    out->factors[i] = (number_power){base, power};
}

/* FLINT lifts the factors that a polynomial has at a small point, and may try all their subsets.
 * Series coefficients split completely at small points, as Legendre's do at m = 0, so the origin is
 * moved away first, unless that would fill in too many terms. */
static bool worth_moving(const field *K, const fmpz_mpoly_t p) {
    slong degrees[GENERATOR_LIMIT];
    fmpz_mpoly_degrees_si(degrees, p, K->ring);
    slong dense = 1, highest = 0;
    for (slong g = 0; g < K->generator_count; g++) {
        dense = FLINT_MIN(dense * (degrees[g] + 1), MOVED_TERM_LIMIT + 1);
        highest = FLINT_MAX(highest, degrees[g]);
    }
    return highest >= MOVED_DEGREE && dense > highest + 1 && dense <= MOVED_TERM_LIMIT;
}

static void move_origin(fmpz_mpoly_t out, const field *K, const fmpz_mpoly_t p, slong direction) {
    fmpz_mpoly_struct images[GENERATOR_LIMIT];
    fmpz_mpoly_struct *addresses[GENERATOR_LIMIT] = {NULL};
    const slong width = fmpz_mpoly_ctx_nvars(K->ring);
    for (slong g = 0; g < width; g++) {
        addresses[g] = &images[g];
        fmpz_mpoly_init(addresses[g], K->ring);
        fmpz_mpoly_gen(addresses[g], g, K->ring);
        fmpz_mpoly_add_si(addresses[g], addresses[g], direction * (1009 + 7919 * g * g), K->ring);
    }
    /* It fails only on exponents far past the limit on degrees. */
    fmpz_mpoly_compose_fmpz_mpoly(out, p, addresses, K->ring, K->ring);
    for (slong g = 0; g < width; g++) {
        fmpz_mpoly_clear(addresses[g], K->ring);
    }
}

static void insert_irreducibles(number_factors *out, field *K, const fmpz_mpoly_t p, slong sign) {
    fmpz_mpoly_factor_t found;
    fmpz_mpoly_t moved;
    fmpz_mpoly_factor_init(found, K->ring);
    fmpz_mpoly_init(moved, K->ring);
    const bool moving = worth_moving(K, p);
    if (moving) {
        move_origin(moved, K, p, 1);
    }
    if (fmpz_mpoly_factor(found, moving ? moved : p, K->ring)) {
        for (slong i = 0; i < found->num; i++) {
            if (moving) {
                move_origin(moved, K, found->poly + i, -1);
            }
            insert_factor(out, K, moving ? moved : found->poly + i,
                          sign * fmpz_get_si(found->exp + i));
        }
    } else {
        insert_factor(out, K, p, sign);
    }
    fmpz_mpoly_clear(moved, K->ring);
    fmpz_mpoly_factor_clear(found, K->ring);
}

static void insert_part(number_factors *out, field *K, const fmpz_mpoly_t p, slong sign,
                        factoring depth) {
    ulong exponents[GENERATOR_LIMIT];
    fmpz_mpoly_t rest;
    fmpz_mpoly_init(rest, K->ring);
    fmpz_mpoly_term_content(rest, p, K->ring);
    fmpz_mpoly_get_term_exp_ui(exponents, rest, 0, K->ring);
    for (slong g = 0; g < K->generator_count; g++) {
        if (exponents[g] != 0) {
            insert_factor(out, K, &K->generators[g].value->fraction.num,
                          sign * (slong)exponents[g]);
        }
    }
    fmpz_mpoly_divides(rest, p, rest, K->ring);
    const slong degree = fmpz_mpoly_total_degree_si(rest, K->ring);
    const bool small = rest->length <= FACTOR_TERM_LIMIT && degree <= FACTOR_DEGREE_LIMIT;
    if (degree > 1 && (depth == FACTOR_ALWAYS || (depth == FACTOR_IF_SMALL && small)) &&
        work_allows(K, work_of_mpoly_factors(K, rest))) {
        insert_irreducibles(out, K, rest, sign);
    } else {
        insert_factor(out, K, rest, sign);
    }
    fmpz_mpoly_clear(rest, K->ring);
}

number_factors number_factor_parts(field *K, const number *a, factoring numerator,
                                   factoring denominator) {
    /* By Gauss's lemma, a product of primitive bases leaves just the content. */
    number_factors out = {.unit = number_content(K, a)};
    if (!a->is_rational) {
        insert_part(&out, K, &a->fraction.num, 1, numerator);
        insert_part(&out, K, &a->fraction.den, -1, denominator);
    }
    return out;
}

number_factors number_factor(field *K, const number *a) {
    return number_factor_parts(K, a, FACTOR_IF_SMALL, FACTOR_IF_SMALL);
}
