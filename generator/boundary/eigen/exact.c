/* Guesses an eigenvalue that is a simple number, and checks the guess on solutions in closed form.
 * Balls could never decide what depends on its exact value, such as whether a series ends. */
#include "boundary/eigen/search.h"

#include "frobenius/elementary.h"
#include "number/exponential.h"
#include "number/local.h"

enum {
    GUESS_BITS = 192,
    HEIGHT_BITS = 128 /* of a numerator and its denominator together */
};

static const number *simple_rational(field *K, const arb_t x) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr end = pool_arf(&scratch, 1);
    fmpq *q = pool_fmpq(&scratch, 3);
    arb_get_lbound_arf(end, x, 2 * (slong)GUESS_BITS);
    arf_get_fmpq(q + 1, end);
    arb_get_ubound_arf(end, x, 2 * (slong)GUESS_BITS);
    arf_get_fmpq(q + 2, end);
    fmpq_simplest_between(q, q + 1, q + 2);
    const bool is_simple = fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q)) <= HEIGHT_BITS;
    const number *result = is_simple ? number_fmpq(K, q) : NULL;
    pool_clear(&scratch);
    return result;
}

/* A rational times 1, pi, pi^2 or pi^4, or the square root of a rational. */
static const number *simple_number(field *K, const arb_t x) {
    static const slong POWERS[] = {0, 2, 1, 4};
    const slong prec = 2 * (slong)GUESS_BITS;
    const number *result = NULL;
    arb_t part;
    arb_init(part);
    for (size_t i = 0; i < sizeof POWERS / sizeof *POWERS && result == NULL; i++) {
        arb_const_pi(part, prec);
        arb_pow_ui(part, part, (ulong)POWERS[i], prec);
        arb_div(part, x, part, prec);
        result = simple_rational(K, part);
        if (result != NULL && i > 0) {
            result = number_mul(K, result, number_pow_si(K, number_pi(K), POWERS[i]));
        }
    }
    arb_sqr(part, x, prec);
    const number *square = result == NULL ? simple_rational(K, part) : NULL;
    arb_clear(part);
    return square == NULL
               ? result
               : number_mul_si(K, number_apply(K, FUNCTION_SQRT, square), arf_sgn(arb_midref(x)));
}

const number *eigenvalue_guess(field *K, eigenvalue *found) {
    arb_t ball;
    arb_init(ball);
    found->value.enclose(ball, found, field_log(K), GUESS_BITS);
    const number *guess = NULL;
    if (arb_is_finite(ball)) {
        guess = arb_contains_zero(ball) ? number_si(K, 0) : simple_number(K, ball);
    }
    /* The bracket holds no other zero. */
    if (guess != NULL && (number_compare(K, guess, number_arf(K, found->zero.ends)) < 0 ||
                          number_compare(K, guess, number_arf(K, found->zero.ends + 1)) > 0)) {
        guess = NULL;
    }
    arb_clear(ball);
    return guess;
}

/* A monomial with no limit, in one term of the conditions. Its coefficient has to be 0. */
typedef struct {
    const condition_term *term;
    const number *exponent;
    slong log_power;
} unbounded_monomial;

typedef struct {
    field *K;
    const boundary_problem *problem;
    location last;
    unbounded_monomial *unbounded;
    slong unbounded_count;
} exact_check;

/* The conditions come first among the rows. */
static slong row_of(exact_check *check, const condition_term *term, const local_monomial *m) {
    slong i = 0;
    while (i < check->unbounded_count &&
           !(check->unbounded[i].term == term && check->unbounded[i].log_power == m->log_power &&
             number_equal(check->K, check->unbounded[i].exponent, m->exponent))) {
        i++;
    }
    if (i == check->unbounded_count) {
        *POOL_APPEND(field_pool(check->K), check->unbounded, check->unbounded_count) =
            (unbounded_monomial){term, m->exponent, m->log_power};
    }
    return check->problem->count + i;
}

static const expr *derivative_of(field *K, const expr *y, slong order) {
    for (slong i = 0; i < order; i++) {
        y = expr_derivative(K, y);
    }
    return y;
}

/* What the term takes the limit of, as a tree in its location's t; or NULL. */
static const expr *observe(const exact_check *check, const condition_term *term, const expr *y) {
    field *K = check->K;
    const observable *other = term->written_as;
    const expr *seen = other == NULL ? derivative_of(K, y, term->order) : other->rest;
    if (other != NULL && !expr_is_plainly_zero(seen)) {
        return NULL;
    }
    for (slong k = 0; other != NULL && k < other->count; k++) {
        seen = expr_add(K, seen, expr_mul(K, other->factors[k], derivative_of(K, y, k)));
    }
    const int inward = location_same(K, term->at, check->last) ? -1 : 1;
    return expr_localize(K, seen, term->at.point, term->at.point == NULL ? term->at.sign : inward);
}

/* Adds what y gives to one term of condition `index`. False if that is not known. */
static bool add_term(poly *column, exact_check *check, slong index, const condition_term *term,
                     const expr *y) {
    field *K = check->K;
    const expr *seen = observe(check, term, y);
    if (seen == NULL) {
        return false;
    }
    const exponential_form form = exponential_form_of(K, seen);
    for (slong i = 0; i < form.count; i++) {
        const bool decays = exponential_compare(K, form.terms[i].part, exponential_zero()) < 0;
        local_series series;
        if ((!decays && form.terms[i].part.Q.length > 0) ||
            local_series_of(&series, K, form.terms[i].factor, number_si(K, 0)) != LOCAL_FOUND) {
            return false;
        }
        for (slong k = 0; !decays && k < series.count; k++) {
            const local_monomial *m = &series.terms[k];
            const bool is_limit = m->log_power == 0 && number_is_zero(K, m->exponent);
            if (is_limit && check->problem->conditions[index].value != NULL) {
                const number *c = number_mul(K, m->coefficient, term->factor);
                *column = poly_add(K, *column, poly_monomial(K, c, index));
            } else if (!is_limit && number_sign(K, m->exponent) <= 0) {
                const slong row = row_of(check, term, m);
                *column = poly_add(K, *column, poly_monomial(K, m->coefficient, row));
            }
        }
    }
    return true;
}

/* The formal solution with this index as a tree, if its series ends; else NULL. */
static const expr *closed_solution(const formal_basis *far, slong index) {
    const formal_block *block = formal_block_holding(far, index);
    const recipe how = basis_recipe(&block->basis, index - block->first);
    const slong length = series_finite_length(&how);
    if (length == 0 || length > ELEMENTARY_TERM_LIMIT) {
        return NULL;
    }
    const log_series series = series_terms(&how, length);
    return elementary_form(how.op, &series);
}

/* Zero for a solution that cannot be used. */
static poly column_of(exact_check *check, const formal_basis *far, slong index) {
    field_attempt trial;
    attempt_begin(&trial, check->K);
    const expr *y = closed_solution(far, index);
    poly column = {0};
    bool is_known = y != NULL;
    for (slong i = 0; i < check->problem->count; i++) {
        const condition *own = &check->problem->conditions[i];
        for (slong j = 0; j < own->count && is_known; j++) {
            is_known = add_term(&column, check, i, &own->terms[j], y);
        }
    }
    return attempt_end(&trial, check->K) && is_known ? column : (poly){0};
}

static bool closed_forms_meet(const boundary_problem *guessed) {
    field *K = guessed->ode->K;
    formal_basis *far = POOL_NEW(field_pool(K), formal_basis, 1);
    shot_station *stations = NULL;
    const slong count = shooting_stations(&stations, guessed);
    if (formal_at(far, guessed->ode, NULL, 1) != STATUS_OK) {
        return false;
    }
    /* A lone station is approached from above. */
    exact_check check = {K, guessed, count > 1 ? stations[count - 1].at : (location){0}, NULL, 0};
    echelon columns = {.K = K};
    for (slong i = 0; i < guessed->ode->order; i++) {
        echelon_add(&columns, column_of(&check, far, i));
    }
    const number **values = number_vector(K, guessed->count);
    for (slong i = 0; i < guessed->count; i++) {
        values[i] = guessed->conditions[i].value != NULL ? guessed->conditions[i].value : values[i];
    }
    poly weights;
    return echelon_solve(&weights, &columns, poly_new(K, values, guessed->count));
}

bool eigenvalue_is_exact(const boundary_problem *guessed) {
    const equation *ode = guessed->ode;
    if (ode->polynomials == NULL || !equation_is_homogeneous(ode)) {
        return false;
    }
    field_attempt trial;
    attempt_begin(&trial, ode->K);
    const bool is_met = closed_forms_meet(guessed);
    return attempt_end(&trial, ode->K) && is_met;
}
