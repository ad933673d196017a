/* Lists the families, and solves the linear equation for P in each. */
#include "closed/kovacic/search.h"

#include <stdlib.h>

#include "number/echelon.h"

typedef struct {
    slong number; /* its choices, as digits */
    slong degree; /* past the limit, one more than that */
} viable_family;

static void pick(pole_choice *picked, const family_search *search, slong count, slong digits) {
    for (slong i = 0; i < count; i++) {
        picked[i] = search->choices[i].items[digits % search->choices[i].count];
        digits /= search->choices[i].count;
    }
}

/* -1 when d is not a natural number. */
static slong degree_of(field *K, const pole_list *at, const pole_choice *picked, fmpz_t scratch) {
    const size_t mark = field_mark(K);
    const number *d = picked[at->count - 1].exponent;
    for (slong i = 0; i < at->count - 1; i++) {
        d = number_sub(K, d, number_mul_si(K, picked[i].exponent, poly_degree(at->items[i].base)));
    }
    const bool natural = number_is_integer(scratch, K, d) && fmpz_sgn(scratch) >= 0;
    field_release(K, mark, NULL, 0);
    if (!natural) {
        return -1;
    }
    return fmpz_cmp_si(scratch, ANSATZ_DEGREE_LIMIT) > 0 ? ANSATZ_DEGREE_LIMIT + 1
                                                         : fmpz_get_si(scratch);
}

static int compare_families(const void *a, const void *b) {
    const viable_family *x = a, *y = b;
    const slong gap = x->degree != y->degree ? x->degree - y->degree : x->number - y->number;
    return (gap > 0) - (gap < 0);
}

/* The coefficients of P, P', ... in the equation that u must solve. Let S*theta and S^2*r be
 * polynomials. With B_n = P and
 *
 *     B_(i-1) = -S*B_i' + ((n - i)*S' - S*theta)*B_i - (n - i)*(i + 1)*S^2*r*B_(i+1),
 *
 * the equation is B_(-1) = 0. Each B_i is held as an operator on P. */
static const poly *operator_for(field *K, const pole_list *at, slong n, ratfun theta) {
    poly S = poly_constant(K, number_si(K, 1));
    for (slong i = 0; i < at->count - 1; i++) {
        S = poly_mul(K, S, poly_pow(K, at->items[i].base, (at->items[i].order + 1) / 2));
    }
    const poly S_theta = poly_mul(K, theta.top, poly_quotient(K, S, theta.bottom));
    const poly S2_r = poly_mul(K, at->r.top, poly_quotient(K, poly_mul(K, S, S), at->r.bottom));
    poly *before = POOL_NEW(field_pool(K), poly, n + 2),
         *now = POOL_NEW(field_pool(K), poly, n + 2);
    now[0] = poly_constant(K, number_si(K, 1));
    for (slong i = n; i >= 0 && field_ok(K); i--) {
        const poly own =
            poly_sub(K, poly_scale(K, poly_derivative(K, S), number_si(K, n - i)), S_theta);
        const poly earlier = poly_scale(K, S2_r, number_si(K, (n - i) * (i + 1)));
        for (slong k = 0; k <= n - i + 1; k++) {
            const poly slope =
                poly_add(K, poly_derivative(K, now[k]), k > 0 ? now[k - 1] : (poly){0});
            const poly subtracted =
                poly_add(K, poly_mul(K, S, slope), poly_mul(K, earlier, before[k]));
            before[k] = poly_sub(K, poly_mul(K, own, now[k]), subtracted);
        }
        poly *next = before;
        before = now;
        now = next;
    }
    return now;
}

static void try_family(family_search *search, field *K, const pole_list *at, slong degree) {
    search->theta = ratfun_si(K, 0);
    for (slong i = 0; i < at->count; i++) {
        search->theta = ratfun_add(K, search->theta, search->picked[i].part);
    }
    const poly *op = operator_for(K, at, search->n, search->theta);
    echelon columns = {.K = K};
    for (slong j = 0; j <= degree && !search->found && field_ok(K); j++) {
        search->P = echelon_add(&columns, echelon_image(K, op, search->n + 1, j));
        search->found = search->P.length > 0 && field_ok(K);
    }
}

static void refuse(field *K, const char *what, slong limit) {
    diag_fail(field_log(K), STATUS_CANNOT,
              "the search for a closed form was not finished: %s is over the limit of %ld", what,
              (long)limit);
    diag_remedy(field_log(K), "give a solution with --known, or use `frobgen series`");
}

static void list_choices(family_search *search, field *K, const pole_list *at) {
    pole_choices *choices = POOL_NEW(field_pool(K), pole_choices, at->count);
    search->choices = choices;
    search->family_count = 1;
    for (slong i = 0; i < at->count && field_ok(K); i++) {
        choices[i] = search->n == 1
                         ? poles_solution_choices(K, at, &at->items[i])
                         : poles_product_choices(K, &at->items[i], search->n, search->index);
        search->family_count = FLINT_MIN(search->family_count * choices[i].count, FAMILY_LIMIT + 1);
    }
    if (search->family_count > FAMILY_LIMIT) {
        refuse(K, "the number of families", FAMILY_LIMIT);
    }
}

family_search search_families(field *K, const pole_list *at, slong n, slong index) {
    family_search search = {.n = n, .index = index};
    list_choices(&search, K, at);
    pole_choice *picked = POOL_NEW(field_pool(K), pole_choice, at->count);
    viable_family *viable = POOL_NEW(field_pool(K), viable_family, search.family_count);
    fmpz *scratch = pool_fmpz(field_pool(K), 1);
    for (slong i = 0; i < search.family_count && field_ok(K); i++) {
        pick(picked, &search, at->count, i);
        viable[search.viable_count] = (viable_family){i, degree_of(K, at, picked, scratch)};
        search.viable_count += viable[search.viable_count].degree >= 0 ? 1 : 0;
    }
    qsort(viable, (size_t)search.viable_count, sizeof *viable, compare_families);
    search.picked = picked;
    slong unknowns = 0;
    for (slong i = 0; i < search.viable_count && !search.found && field_ok(K); i++) {
        unknowns += viable[i].degree + 1;
        if (viable[i].degree > ANSATZ_DEGREE_LIMIT) {
            refuse(K, "the degree of a polynomial to be found", ANSATZ_DEGREE_LIMIT);
        } else if (i >= FAMILY_TRIAL_LIMIT) {
            refuse(K, "the number of families to be tried", FAMILY_TRIAL_LIMIT);
        } else if (unknowns > FAMILY_UNKNOWN_LIMIT) {
            refuse(K, "the number of unknown coefficients", FAMILY_UNKNOWN_LIMIT);
        } else {
            const size_t mark = field_mark(K);
            pick(picked, &search, at->count, viable[i].number);
            try_family(&search, K, at, viable[i].degree);
            if (!search.found) {
                field_release(K, mark, NULL, 0);
            }
        }
    }
    return search;
}
