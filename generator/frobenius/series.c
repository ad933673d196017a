/* Runs the recurrence exactly. While it runs, row k holds the coefficients of log(t)^k/k!, so that
 * D is a shift from each row to the one before it. */
#include "frobenius/series.h"

#include <stdint.h>

typedef struct {
    field *K;
    const recipe *how;
    slong length;
    const poly *Q; /* Q_j(exponent + z) */
    slong reach;
    const poly *sources; /* the Taylor coefficients of each */
    const number *zero;

    const number ***rows;
    slong row_count; /* those that are in use so far */
    slong row_limit;
    const number **balance; /* by row: what Q_0(exponent + n + D) c_n must equal */
    uint64_t work;          /* in bits of the terms that were multiplied */
} recurrence;

static const number *factorial(field *K, slong k) {
    const number *product = number_si(K, 1);
    for (slong i = 2; i <= k; i++) {
        product = number_mul_si(K, product, i);
    }
    return product;
}

static const number *times_factorial(field *K, const number *a, slong k) {
    return k < 2 ? a : number_mul(K, a, factorial(K, k));
}

/* Leaves the first `count` Taylor coefficients of q at z in `out`, by Horner's rule; returns how
 * many of those there are. */
static slong taylor_at(const number **out, field *K, poly q, slong z, slong count) {
    count = FLINT_MIN(count, q.length);
    for (slong i = 0; i < q.length; i++) {
        out[i] = q.c[i];
    }
    for (slong done = 0; done < count; done++) {
        for (slong i = q.length - 2; i >= done; i--) {
            out[i] = number_add(K, out[i], number_mul_si(K, out[i + 1], z));
        }
    }
    return count;
}

/* A gcd of polynomials costs many times that of integers of the same size. */
static uint64_t work_on(const number *term) {
    enum { SYMBOLIC_WEIGHT = 16 };
    return (uint64_t)number_size(term) * (number_get_fmpq(NULL, term) ? 1U : SYMBOLIC_WEIGHT);
}

/* sum - the sum over first <= i < count of q[i]*rows[k + i][n] */
static const number *subtract_products(recurrence *r, const number *sum, const number *const *q,
                                       slong first, slong count, slong k, slong n) {
    for (slong i = first; i < count && k + i < r->row_count; i++) {
        const number *c = r->rows[k + i][n];
        if (!number_is_plainly_zero(c) && !number_is_plainly_zero(q[i])) {
            sum = number_sub(r->K, sum, number_mul(r->K, q[i], c));
            r->work += work_on(c);
        }
    }
    return sum;
}

/* How many rows there are up to the last whose n-th term is not plainly zero. */
static slong height_at(const recurrence *r, slong n) {
    slong height = r->row_count;
    while (height > 0 && number_is_plainly_zero(r->rows[height - 1][n])) {
        height--;
    }
    return height;
}

static void find_balance(recurrence *r, slong n) {
    field *K = r->K;
    for (slong k = 0; k < r->row_limit; k++) {
        r->balance[k] = r->zero;
    }
    for (slong i = 0; i < r->how->source_count; i++) {
        const recipe_source *f = &r->how->sources[i];
        const slong k = f->term->log_power;
        r->balance[k] = times_factorial(K, poly_coefficient(K, r->sources[i], n - f->offset), k);
    }
    for (slong j = FLINT_MIN(n, r->reach); j >= 1; j--) {
        const number *q[EQUATION_ORDER_LIMIT + 1];
        const slong height = height_at(r, n - j);
        const slong count = taylor_at(q, K, r->Q[j], n - j, height);
        for (slong k = 0; k < height; k++) {
            r->balance[k] = subtract_products(r, r->balance[k], q, 0, count, k, n - j);
        }
    }
}

/* Stores a term. It opens a new row only if it is truly not zero. */
static void store(recurrence *r, slong k, slong n, const number *value) {
    if (k >= r->row_count && number_is_zero(r->K, value)) {
        return;
    }
    for (; r->row_count <= k; r->row_count++) {
        r->rows[r->row_count] = POOL_NEW(field_pool(r->K), const number *, r->length);
        for (slong i = 0; i < r->length; i++) {
            r->rows[r->row_count][i] = r->zero;
        }
    }
    r->rows[k][n] = value;
}

/* At a root of multiplicity m, Q_0(exponent + n + D) is D^m times a unit: the balance fixes the
 * rows from m on, from the top down, and the weights fix the others. */
static void solve_term(recurrence *r, slong n, const resonance *root) {
    field *K = r->K;
    const slong m = root != NULL ? root->multiplicity : 0;
    slong height = r->row_limit - m;
    while (height > 0 && number_is_plainly_zero(r->balance[height - 1])) {
        height--;
    }
    const number *q[EQUATION_ORDER_LIMIT + 1] = {NULL};
    const slong count = taylor_at(q, K, r->Q[0], n, height + m);
    for (slong k = height - 1; k >= 0; k--) {
        const number *rest = subtract_products(r, r->balance[k], q, m + 1, count, k, n);
        store(r, k + m, n, number_div(K, rest, q[m]));
    }
    for (slong k = 0; k < m; k++) {
        store(r, k, n, times_factorial(K, root->weights[k], k));
    }
}

static void advance(recurrence *r, slong n, const resonance *root) {
    const size_t mark = field_mark(r->K);
    find_balance(r, n);
    solve_term(r, n, root);
    for (slong k = 0; k < r->row_count; k++) {
        r->balance[k] = r->rows[k][n];
    }
    field_release(r->K, mark, r->balance, r->row_count);
    if (r->work >> 20U > SERIES_MEGABIT_LIMIT) {
        diag_fail(field_log(r->K), STATUS_CANNOT,
                  "the exact coefficients grow too large: the limit of %d megabits of work is "
                  "reached at term %ld of %ld",
                  SERIES_MEGABIT_LIMIT, (long)n + 1, (long)r->length);
        diag_remedy(field_log(r->K), "ask for fewer terms, or give the parameters values");
    }
}

bool series_has_polynomial_data(const recipe *how) {
    bool polynomial = how->op->reach >= 0;
    for (slong i = 0; i < how->source_count; i++) {
        polynomial = polynomial && how->sources[i].term->factor.is_polynomial;
    }
    return polynomial;
}

slong series_term_limit(const recipe *how) {
    if (!series_has_polynomial_data(how)) {
        return SERIES_ANALYTIC_TERM_LIMIT;
    }
    /* A long recurrence is allowed as many products as one that has no end. */
    const slong products = (slong)SERIES_ANALYTIC_TERM_LIMIT * SERIES_ANALYTIC_TERM_LIMIT;
    const slong length = products / FLINT_MAX(how->op->reach, 1);
    return FLINT_MIN(FLINT_MAX(length, SERIES_ANALYTIC_TERM_LIMIT), SERIES_TERM_LIMIT);
}

static void prepare(recurrence *r) {
    field *K = r->K;
    pool *memory = field_pool(K);
    const recipe *how = r->how;
    r->reach = how->op->reach >= 0 ? FLINT_MIN(how->op->reach, r->length - 1) : r->length - 1;
    const poly *unshifted = operator_recurrence(how->op, r->reach + 1);
    poly *Q = POOL_NEW(memory, poly, r->reach + 1);
    for (slong j = 0; j <= r->reach; j++) {
        Q[j] = poly_shift(K, unshifted[j], how->exponent);
    }
    r->Q = Q;
    poly *sources = POOL_NEW(memory, poly, how->source_count);
    for (slong i = 0; i < how->source_count; i++) {
        const recipe_source *f = &how->sources[i];
        if (f->offset < r->length) {
            sources[i] = analytic_taylor(K, &f->term->factor, r->length - f->offset);
        }
    }
    r->sources = sources;
}

static recurrence recurrence_new(const recipe *how, slong length) {
    field *K = how->op->ode->K;
    recurrence r = {.K = K, .how = how, .length = length, .zero = number_si(K, 0)};
    for (slong i = 0; i < how->source_count; i++) {
        r.row_limit = FLINT_MAX(r.row_limit, how->sources[i].term->log_power);
    }
    r.row_limit += how->op->ode->order + 1;
    r.rows = POOL_NEW(field_pool(K), const number **, r.row_limit);
    r.balance = POOL_NEW(field_pool(K), const number *, r.row_limit);
    r.rows[r.row_count++] = number_vector(K, length);
    return r;
}

log_series series_terms(const recipe *how, slong length) {
    field *K = how->op->ode->K;
    if (length > series_term_limit(how)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "%ld exact terms are needed, and the limit for this equation is %ld",
                  (long)length, (long)series_term_limit(how));
        diag_remedy(field_log(K), "ask for fewer; where exponents lie that far apart, expand at an "
                                  "ordinary point");
        length = 1;
    }
    recurrence r = recurrence_new(how, length);
    prepare(&r);
    for (slong n = 0, passed = 0; n < length && field_status(K) == STATUS_OK; n++) {
        const bool at_root = passed < how->resonance_count && how->resonances[passed].offset == n;
        advance(&r, n, at_root ? &how->resonances[passed++] : NULL);
    }
    for (slong k = 2; k < r.row_count; k++) {
        const number *divisor = factorial(K, k);
        for (slong n = 0; n < length; n++) {
            r.rows[k][n] = number_div(K, r.rows[k][n], divisor);
        }
    }
    return (log_series){.exponent = how->exponent,
                        .c = (const number *const *const *)r.rows,
                        .log_count = r.row_count,
                        .length = length};
}

slong series_log_count(const recipe *how) {
    /* Past the last resonance, only a source can bring a higher power: its own. */
    const slong length = FLINT_MAX(how->last_resonance, 0) + 1;
    const size_t mark = field_mark(how->op->ode->K);
    slong count = series_terms(how, length).log_count;
    field_release(how->op->ode->K, mark, NULL, 0);
    for (slong i = 0; i < how->source_count; i++) {
        count = FLINT_MAX(count, how->sources[i].term->log_power + 1);
    }
    return count;
}

bool series_are_analytic(const recipe *parts, slong count) {
    if (count != 1) {
        return count == 0;
    }
    field *K = parts->op->ode->K;
    return number_is_integer(NULL, K, parts->exponent) && number_sign(K, parts->exponent) >= 0 &&
           series_log_count(parts) == 1 && field_status(K) == STATUS_OK;
}

bool basis_is_analytic(const local_basis *basis) {
    if (!basis->op.right_expands || !operator_is_single_valued(&basis->op)) {
        return false;
    }
    for (slong i = 0; i < basis->op.ode->order; i++) {
        const recipe how = basis_recipe(basis, i);
        if (!series_are_analytic(&how, 1)) {
            return false;
        }
    }
    const recipe *parts = NULL;
    const slong count = basis_recipes(&parts, basis, NULL, true);
    return series_are_analytic(parts, count);
}
