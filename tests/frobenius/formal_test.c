/* Formal solutions: some from textbooks, and all of them put back into their equations. The
 * substitution uses d/dx, and so shares nothing with the operators in theta. */
#include "base/text.h"
#include "frobenius/notation.h"
#include "frobenius/series.h"
#include "number/local.h"
#include "number/ratfun.h"
#include "ode/fixture.h"

enum { ROUNDS = 150, MOST_ORDER = 3, TERMS = 7, MOST_LOGS = 6 };

/* exp(Q) * s^exponent * the sum of rows[k](s)*log(s)^k */
typedef struct {
    const number *exponent;
    ratfun rows[MOST_LOGS];
} trial;

static ratfun x_in_s(const local_operator *op) {
    field *K = op->ode->K;
    const ratfun power =
        ratfun_pow(K, ratfun_variable(K), op->point != NULL ? op->root : -op->root);
    const ratfun moved = ratfun_times(K, power, op->direction, 1);
    return op->point != NULL ? ratfun_add(K, moved, ratfun_number(K, op->point)) : moved;
}

static trial differentiated(const local_operator *op, trial y) {
    field *K = op->ode->K;
    const ratfun inverse = ratfun_pow(K, ratfun_variable(K), -1);
    const ratfun Q = ratfun_compose(K, ratfun_poly(K, op->exponential), inverse);
    const ratfun rate =
        ratfun_add(K, ratfun_derivative(K, Q), ratfun_scale(K, inverse, y.exponent));
    const ratfun speed = ratfun_derivative(K, x_in_s(op));
    for (slong k = 0; k < MOST_LOGS; k++) {
        ratfun sum = ratfun_derivative(K, y.rows[k]);
        sum = ratfun_add(K, sum, ratfun_mul(K, rate, y.rows[k]));
        if (k + 1 < MOST_LOGS) {
            const ratfun above = ratfun_times(K, y.rows[k + 1], k + 1, 1);
            sum = ratfun_add(K, sum, ratfun_mul(K, inverse, above));
        }
        y.rows[k] = ratfun_div(K, sum, speed);
    }
    return y;
}

static trial trial_of(field *K, const log_series *series) {
    trial y = {.exponent = series->exponent};
    for (slong k = 0; k < MOST_LOGS; k++) {
        const poly row =
            k < series->log_count ? poly_new(K, series->c[k], series->length) : (poly){0};
        y.rows[k] = ratfun_poly(K, row);
    }
    return y;
}

static trial left_side(const local_operator *op, trial y) {
    field *K = op->ode->K;
    trial sum = trial_of(K, &(log_series){.exponent = y.exponent});
    for (slong i = 0; i <= op->ode->order; i++) {
        y = i > 0 ? differentiated(op, y) : y;
        const ratfun a = ratfun_compose(K, ratfun_poly(K, op->ode->polynomials[i]), x_in_s(op));
        for (slong k = 0; k < MOST_LOGS; k++) {
            sum.rows[k] = ratfun_add(K, sum.rows[k], ratfun_mul(K, a, y.rows[k]));
        }
    }
    return sum;
}

static slong valuation_of(field *K, trial y) {
    slong least = WORD_MAX;
    for (slong k = 0; k < MOST_LOGS; k++) {
        if (!ratfun_is_zero(y.rows[k])) {
            const slong own =
                poly_valuation(K, y.rows[k].top) - poly_valuation(K, y.rows[k].bottom);
            least = FLINT_MIN(least, own);
        }
    }
    return least;
}

/* The right-hand side that a test wrote: exp(part) * t^power * log(t)^log_power * factor(t). */
typedef struct {
    exponential_part part;
    const number *power;
    slong log_power;
    ratfun factor;
} source;

static trial less_source(const local_operator *op, trial left, const source *f) {
    field *K = op->ode->K;
    slong gap = 0;
    CHECK(exponential_equal(K, operator_exponential(op), f->part));
    CHECK(basis_gap(&gap, K, number_mul_si(K, f->power, op->root), left.exponent));
    ratfun row = ratfun_compose(K, f->factor, ratfun_pow(K, ratfun_variable(K), op->root));
    row = ratfun_mul(K, row, ratfun_pow(K, ratfun_variable(K), gap));
    row = ratfun_scale(K, row, number_pow_si(K, number_si(K, op->root), f->log_power));
    left.rows[f->log_power] = ratfun_sub(K, left.rows[f->log_power], row);
    return left;
}

/* The first TERMS terms must leave no more than a term after them does whose exponent is no root.
 */
static void check_series(const recipe *how, const source *f) {
    const local_operator *op = how->op;
    field *K = op->ode->K;
    const log_series series = series_terms(how, TERMS);
    trial next = trial_of(K, &(log_series){0});
    next.exponent = number_add(K, how->exponent, number_ratio(K, 1, 101));
    next.rows[0] = ratfun_pow(K, ratfun_variable(K), TERMS);
    const trial y = trial_of(K, &series), left = left_side(op, y);
    CHECK(series.log_count <= MOST_LOGS && valuation_of(K, y) == 0);
    CHECK(valuation_of(K, f != NULL ? less_source(op, left, f) : left) >=
          valuation_of(K, left_side(op, next)));
}

static void check_basis(const formal_basis *formal) {
    field *K = formal->op.ode->K;
    slong count = 0;
    for (const formal_block *b = formal->blocks; b < formal->blocks + formal->block_count; b++) {
        CHECK(b->first == count && formal->ramification % b->basis.op.root == 0);
        CHECK(formal_block_of(formal, operator_exponential(&b->basis.op)) == b);
        for (slong i = 0; i < b->basis.count; i++, count++) {
            const recipe how = basis_recipe(&b->basis, i);
            check_series(&how, NULL);
        }
    }
    CHECK(count == formal->op.ode->order && field_ok(K));
}

/* `wanted` has "Q, ramification: exponents in s" for each block. */
static void check_known(const char *equation_text, const char *point, int direction,
                        const char *wanted) {
    fixture f;
    formal_basis formal = {0};
    if (fixture_open(&f, equation_text) == STATUS_OK &&
        formal_at(&formal, &f.ode, fixture_number(&f, point), direction) == STATUS_OK) {
        text got = text_new(&f.memory);
        for (slong i = 0; i < formal.block_count; i++) {
            const local_basis *basis = &formal.blocks[i].basis;
            text_format(&got, "%s%s, %ld:", i > 0 ? "; " : "",
                        wording_expr(&f.ode, notation_exponential(&basis->op), NOTATION_PLAIN),
                        (long)basis->op.root);
            for (slong k = 0; k < basis->count; k++) {
                text_format(&got, " %s", number_text(f.K, basis->monomials[k].exponent));
            }
        }
        CHECK_TEXT(got.data, wanted);
        check_basis(&formal);
    }
    CHECK(fixture_is_clean(&f));
    fixture_close(&f);
}

static void test_known(void) {
    check_known("y'' = x*y", "infinity", 1, "-2*x^(3/2)/3, 2: 1/2; 2*x^(3/2)/3, 2: 1/2");
    check_known("y'' = x*y", "infinity", -1, "-2*I*(-x)^(3/2)/3, 2: 1/2; 2*I*(-x)^(3/2)/3, 2: 1/2");
    check_known("x^2*y'' + x*y' + (x^2 - nu^2)*y = 0", "infinity", 1, "-I*x, 1: 1/2; I*x, 1: 1/2");
    check_known("x*y'' + (b - x)*y' - a*y = 0", "infinity", 1, "0, 1: a; x, 1: b - a");
    check_known("y' = 2*x*y", "infinity", -1, "x^2, 1: 0");
    check_known("x^2*y' = y", "0", 1, "-1/x, 1: 0");
    check_known("(x - 1)^3*y'' = y", "1", 1, "-2/sqrt(x - 1), 2: 3/2; 2/sqrt(x - 1), 2: 3/2");
    /* exp(x) times the solutions of x*w'' = w, and of x*w'' + w' = 0. */
    check_known("x*y'' - 2*x*y' + (x - 1)*y = 0", "infinity", 1,
                "x - 2*sqrt(x), 2: -1/2; x + 2*sqrt(x), 2: -1/2");
    check_known("x*y'' + (1 - 2*x)*y' + (x - 1)*y = 0", "infinity", 1, "x, 1: 0 0");
    check_known("y' = exp(-x^2)", "infinity", 1, "-x^2, 1:; 0, 1: 0");
    check_known("y' = sin(x)/x + exp(x)*exp(-x)", "infinity", 1, "-I*x, 1:; 0, 1: 0; I*x, 1:");
    check_known("x*y'' + y' + x*y = 0", "0", 1, "0, 1: 0 0");
}

/* DLMF 9.7.5: Ai's series is 1 - 5/48*x^(-3/2) + 385/4608*x^-3 - ... */
static void test_airy(void) {
    fixture f;
    formal_basis formal;
    fixture_open(&f, "y'' = x*y");
    if (CHECK(formal_at(&formal, &f.ode, NULL, 1) == STATUS_OK)) {
        const recipe how = basis_recipe(&formal.blocks->basis, 0);
        const log_series series = series_terms(&how, 7);
        CHECK(fixture_equals(&f, series.c[0][3], "-5/48"));
        CHECK(fixture_equals(&f, series.c[0][6], "385/4608"));
        CHECK(formal_conjugate(&formal, 0) == 0);
    }
    CHECK(formal_at(&formal, &f.ode, NULL, -1) == STATUS_OK && formal_conjugate(&formal, 0) == 1);
    fixture_close(&f);
}

static void check_refusal(const char *equation_text, const char *cause) {
    fixture f;
    formal_basis formal;
    const recipe *parts = NULL;
    fixture_open(&f, equation_text);
    if (formal_at(&formal, &f.ode, NULL, 1) == STATUS_OK) {
        formal_recipes(&parts, &formal, NULL, true);
    }
    CHECK(f.log.status == STATUS_CANNOT);
    CHECK_HOLDS(f.log.failure.cause, cause);
    fixture_close(&f);
}

static void test_refusals(void) {
    check_refusal("y' = x^100*y", "the degree of an exponential part");
    check_refusal("y' = exp(x^101)", "the degree of an exponential part");
    check_refusal("y' = (1 + exp(x))^1000000000", "over the limit");
    check_refusal("y' + y = exp(exp(x))", "the right-hand side");
    check_refusal("y' + y = 1/cos(x)", "the right-hand side");
    check_refusal("y' + y = sqrt(exp(I*x))", "the right-hand side");
    check_refusal("y'' = cos(x)*y", "irregular");
}

static slong draw_between(uint64_t *seed, slong low, slong high) {
    return low + check_random(seed, high - low + 1);
}

static ratfun draw_power(field *K, uint64_t *seed, slong low, slong high) {
    const slong power = draw_between(seed, low, high), size = draw_between(seed, -2, 2);
    return ratfun_times(K, ratfun_pow(K, ratfun_variable(K), power), size, 1);
}

/* The sum of a_i(t)*(t*d/dt + g(t))^i, written in x. A pole of g makes a repeated root, below which
 * the a_i bring logs or a ramification. `rate` is dt/dx, and `lead` gets the highest derivative's
 * coefficient; both are in t. */
static const char *draw_left_side(ratfun *lead, field *K, uint64_t *seed, const char *t,
                                  ratfun rate, ratfun g) {
    const slong order = draw_between(seed, 1, MOST_ORDER), pole = draw_between(seed, 0, 2);
    const ratfun stretch = ratfun_div(K, ratfun_variable(K), rate);
    ratfun power[MOST_ORDER + 1], sum[MOST_ORDER + 1];
    for (slong j = 0; j <= order; j++) {
        sum[j] = ratfun_si(K, 0);
        power[j] = ratfun_si(K, j == 0);
    }
    for (slong i = 0; i <= order; i++) {
        for (slong j = i; i > 0 && j >= 0; j--) {
            ratfun next = ratfun_mul(K, rate, ratfun_derivative(K, power[j]));
            next = ratfun_mul(K, stretch, j > 0 ? ratfun_add(K, next, power[j - 1]) : next);
            power[j] = ratfun_add(K, next, ratfun_mul(K, g, power[j]));
        }
        ratfun a = i < order ? draw_power(K, seed, -pole, 1) : ratfun_si(K, 1);
        a = ratfun_add(K, a, draw_power(K, seed, 1, 2));
        for (slong j = 0; j <= i; j++) {
            sum[j] = ratfun_add(K, sum[j], ratfun_mul(K, a, power[j]));
        }
    }
    *lead = sum[order];
    text out = text_new(field_pool(K));
    for (slong j = 0; j <= order; j++) {
        for (slong k = 0; k < sum[j].top.length; k++) {
            text_format(&out, "(%s)*%s^(%ld)*y%.*s + ", number_text(K, sum[j].top.c[k]), t,
                        (long)(k - poly_degree(sum[j].bottom)), (int)j, "'''");
        }
    }
    return out.data;
}

/* 1/(2 + t), scaled as equation_read has scaled the coefficient `lead`. */
static ratfun right_factor(const local_operator *op, ratfun lead) {
    field *K = op->ode->K;
    const ratfun top = ratfun_poly(K, op->ode->polynomials[op->ode->order]);
    const ratfun scale = ratfun_div(K, ratfun_compose(K, top, x_in_s(op)), lead);
    return ratfun_div(K, scale, ratfun_add(K, ratfun_variable(K), ratfun_si(K, 2)));
}

static void check_random_equation(uint64_t *seed) {
    fixture f;
    fixture_open(&f, "y' = y");
    field *K = f.K;
    const int direction = check_random(seed, 2) == 0 ? 1 : -1;
    const slong centre = draw_between(seed, -1, 2), root = draw_between(seed, 1, 2);
    const number *point = centre < 2 ? number_si(K, centre) : NULL;
    const char *t = point != NULL
                        ? pool_format(&f.memory, "(%d*(x - (%ld)))", direction, (long)centre)
                        : pool_format(&f.memory, "(%d/x)", direction);
    const ratfun rate = ratfun_pow(K, ratfun_variable(K), point != NULL ? 0 : 2);
    const slong degree = draw_between(seed, 1, 2), size = draw_between(seed, -1, 1);
    const ratfun g = ratfun_times(K, ratfun_pow(K, ratfun_variable(K), -degree), size * degree, 1);
    ratfun lead;
    const char *left = draw_left_side(
        &lead, K, seed, t, ratfun_times(K, rate, point != NULL ? direction : -direction, 1), g);
    const slong halves = draw_between(seed, -2, 2), log_power = draw_between(seed, 0, 1);
    const char *written = pool_format(
        &f.memory, "%s0 = exp(%ld*%s^(-%ld/%ld))*%s^(%ld/2)*log(%s)^%ld/(2 + %s)", left, (long)size,
        t, (long)degree, (long)root, t, (long)halves, t, (long)log_power, t);
    formal_basis formal;
    const int failures = check_failures;
    if (equation_read(&f.ode, K, f.names, written, "y", "x") == STATUS_OK &&
        formal_at(&formal, &f.ode, point, direction) == STATUS_OK) {
        check_basis(&formal);
        const recipe *parts = NULL;
        if (CHECK(formal_recipes(&parts, &formal, NULL, true) == 1)) {
            const source right = {exponential_monomial(K, number_si(K, size), degree, root),
                                  number_ratio(K, halves, 2), log_power,
                                  right_factor(&formal.op, lead)};
            check_series(parts, &right);
        }
    }
    if (!CHECK(fixture_is_clean(&f)) || check_failures > failures) {
        fprintf(stderr, "    in %s\n", written);
    }
    fixture_close(&f);
}

int main(void) {
    test_known();
    test_airy();
    test_refusals();
    uint64_t seed = 15;
    for (slong i = 0; i < ROUNDS; i++) {
        check_random_equation(&seed);
    }
    return check_summary();
}
