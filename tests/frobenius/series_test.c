/* Builds equations with chosen exponents, and puts every series back into them. The substitution
 * uses d/dx and plain rationals, and so shares nothing with the recurrence in theta. */
#include "base/flint_poly.h"
#include "base/text.h"
#include "frobenius/series.h"
#include "ode/fixture.h"

enum { ROUNDS = 240, MOST_ORDER = 4, REACH = 2, TERMS = 12, MOST_LOGS = 8 };

/* The sum over i and j of a[i][j]*t^j * u^i*y^(i) = t^source*log(t)^source_logs, where u = x -
 * point and t = direction*u, or u = x and t = direction/x at infinity. */
typedef struct {
    slong order;
    bool at_infinity;
    slong point;
    int direction;
    fmpq *exponents;
    fmpq *a[MOST_ORDER + 1];
    bool forced;
    fmpq *source;
    slong source_logs;
} made_equation;

/* Sixths from a few classes, so that repeats and integer gaps are common. */
static void draw_exponent(fmpq_t out, uint64_t *seed) {
    static const slong FRACTIONS[] = {0, 0, 0, 3, 2};
    const slong whole = check_random(seed, 4) - 1;
    fmpq_set_si(out, 6 * whole + FRACTIONS[check_random(seed, 5)], 6);
}

/* u^i*y^(i) takes u^s to s*(s - 1)*...*(s - i + 1) times it. So a[i][0] are Newton's coefficients
 * of the polynomial whose roots are the exponents in u. */
static void impose_exponents(made_equation *m) {
    fmpq_poly_t p, linear;
    fmpq_poly_init(p);
    fmpq_poly_init(linear);
    fmpq_poly_one(p);
    for (slong i = 0; i < m->order; i++) {
        fmpq_poly_set_fmpq(linear, m->exponents + i);
        fmpq_poly_set_coeff_si(linear, 1, m->at_infinity ? 1 : -1);
        fmpq_poly_mul(p, p, linear);
    }
    for (slong i = 0; i <= m->order; i++) {
        const fmpz at = i;
        fmpq_poly_evaluate_fmpz(m->a[i], p, &at);
        fmpq_poly_set_si(linear, -i);
        fmpq_poly_set_coeff_si(linear, 1, 1);
        fmpq_poly_div(p, p, linear);
    }
    fmpq_poly_clear(p);
    fmpq_poly_clear(linear);
}

static made_equation draw_equation(pool *memory, uint64_t *seed) {
    made_equation m = {.exponents = pool_fmpq(memory, MOST_ORDER), .source = pool_fmpq(memory, 1)};
    m.order = 1 + check_random(seed, MOST_ORDER);
    m.at_infinity = check_random(seed, 4) == 0;
    m.point = check_random(seed, 5) - 2;
    m.direction = check_random(seed, 2) == 0 ? 1 : -1;
    m.forced = check_random(seed, 2) == 0;
    m.source_logs = check_random(seed, 3);
    draw_exponent(m.source, seed);
    for (slong i = 0; i <= m.order; i++) {
        m.a[i] = pool_fmpq(memory, REACH + 1);
        for (slong j = 1; j <= REACH; j++) {
            fmpq_set_si(m.a[i] + j, check_random(seed, 7) - 3, 1);
        }
        draw_exponent(m.exponents + i % m.order, seed);
    }
    impose_exponents(&m);
    return m;
}

static const char *rational_text(pool *memory, const fmpq_t q) {
    return pool_format(memory, "(%ld/%ld)", (long)fmpz_get_si(fmpq_numref(q)),
                       (long)fmpz_get_si(fmpq_denref(q)));
}

static const char *equation_text(pool *memory, const made_equation *m) {
    const char *u = m->at_infinity ? "x" : pool_format(memory, "(x - (%ld))", (long)m->point);
    const char *t = pool_format(memory, "(%d%s%s)", m->direction, m->at_infinity ? "/" : "*", u);
    text out = text_new(memory);
    for (slong i = 0; i <= m->order; i++) {
        for (slong j = 0; j <= REACH; j++) {
            text_format(&out, "%s*%s^%ld*%s^%ld*y%.*s + ", rational_text(memory, m->a[i] + j), t,
                        (long)j, u, (long)i, (int)i, "''''");
        }
    }
    text_format(&out, "0 = %d*%s^%s*log(%s)^%ld", m->forced, t, rational_text(memory, m->source), t,
                (long)m->source_logs);
    return out.data;
}

/* From u^i*y^(i) to u^(i + 1)*y^(i + 1), which is u*d/du - i of it. */
static void differentiate(fmpq *c, const made_equation *m, const fmpq_t exponent, slong i) {
    const slong sign = m->at_infinity ? -1 : 1;
    fmpq_t factor;
    fmpq_init(factor);
    for (slong at = 0; at < (slong)MOST_LOGS * TERMS; at++) {
        const slong k = at / TERMS;
        fmpq_add_si(factor, exponent, at % TERMS);
        fmpq_mul_si(factor, factor, sign);
        fmpq_sub_si(factor, factor, i);
        fmpq_mul(c + at, c + at, factor);
        if (k + 1 < MOST_LOGS) {
            fmpq_set_si(factor, sign * (k + 1), 1);
            fmpq_addmul(c + at, c + at + TERMS, factor);
        }
    }
    fmpq_clear(factor);
}

static bool solves(pool *memory, const made_equation *m, const log_series *y, bool forced) {
    const slong size = (slong)MOST_LOGS * TERMS;
    fmpq *c = pool_fmpq(memory, size), *residual = pool_fmpq(memory, size);
    fmpq *exponent = pool_fmpq(memory, 1);
    bool holds = number_get_fmpq(exponent, y->exponent);
    for (slong at = 0; at < y->log_count * TERMS; at++) {
        holds = holds && number_get_fmpq(c + at, y->c[at / TERMS][at % TERMS]);
    }
    for (slong i = 0; i <= m->order; i++) {
        for (slong at = 0; at < size; at++) {
            for (slong j = 0; j <= REACH && j <= at % TERMS; j++) {
                fmpq_addmul(residual + at, m->a[i] + j, c + at - j);
            }
        }
        differentiate(c, m, exponent, i);
    }
    if (forced) {
        holds = holds && fmpq_equal(exponent, m->source);
        fmpq_sub_si(residual + m->source_logs * TERMS, residual + m->source_logs * TERMS, 1);
    }
    for (slong at = 0; at < size; at++) {
        holds = holds && fmpq_is_zero(residual + at);
    }
    return holds;
}

/* The coefficients on the distinguished monomials are 1 on `own` and 0 on the others. For a whole
 * basis that is the identity matrix, which shows it to be independent. */
static bool has_unit_weights(const local_basis *basis, const log_series *y, slong own) {
    field *K = basis->op.ode->K;
    bool holds = true;
    for (slong i = 0; i < basis->op.ode->order; i++) {
        const monomial *m = &basis->monomials[i];
        slong n = 0;
        const bool present = number_get_si(&n, number_sub(K, m->exponent, y->exponent)) && n >= 0 &&
                             m->log_power < y->log_count;
        const number *weight = present ? y->c[m->log_power][n] : number_si(K, 0);
        holds = holds && number_equal(K, weight, number_si(K, i == own));
    }
    return holds;
}

static bool has_chosen_exponents(const local_basis *basis, const made_equation *m) {
    field *K = basis->op.ode->K;
    bool holds = true;
    for (slong i = 0; i < m->order; i++) {
        slong surplus = 0;
        for (slong j = 0; j < m->order; j++) {
            surplus += fmpq_equal(m->exponents + i, m->exponents + j);
            surplus -=
                number_equal(K, number_fmpq(K, m->exponents + i), basis->monomials[j].exponent);
        }
        holds = holds && surplus == 0;
    }
    return holds;
}

/* Returns how many of the series have more logs than their first term. */
static slong check_equation(pool *memory, const made_equation *m) {
    fixture f;
    local_basis basis;
    slong gained_logs = 0;
    const char *source = equation_text(memory, m);
    const int failures = check_failures;
    if (fixture_open(&f, source) == STATUS_OK &&
        basis_at(&basis, &f.ode, m->at_infinity ? NULL : number_si(f.K, m->point), m->direction) ==
            STATUS_OK) {
        CHECK(has_chosen_exponents(&basis, m));
        for (slong i = 0; i < m->order; i++) {
            const recipe how = basis_recipe(&basis, i);
            const log_series y = series_terms(&how, TERMS);
            CHECK(solves(memory, m, &y, false) && has_unit_weights(&basis, &y, i));
            CHECK(series_log_count(&how) == y.log_count);
            gained_logs += y.log_count > basis.monomials[i].log_power + 1;
        }
        const recipe *parts = NULL;
        if (CHECK(basis_recipes(&parts, &basis, NULL, true) == m->forced) && m->forced) {
            const log_series y = series_terms(parts, TERMS);
            CHECK(solves(memory, m, &y, true) && has_unit_weights(&basis, &y, -1));
        }
    }
    if (!CHECK(fixture_is_clean(&f)) || check_failures > failures) {
        fprintf(stderr, "    in %s\n", source);
    }
    fixture_close(&f);
    return gained_logs;
}

static void test_random_equations(void) {
    uint64_t seed = 1873;
    slong gained_logs = 0;
    for (slong round = 0; round < ROUNDS; round++) {
        pool memory;
        pool_init(&memory);
        const made_equation m = draw_equation(&memory, &seed);
        gained_logs += check_equation(&memory, &m);
        pool_clear(&memory);
    }
    CHECK(gained_logs > ROUNDS / 8);
}

static void check_length(const char *source, const char *point, slong index, slong wanted) {
    fixture f;
    local_basis basis;
    fixture_open(&f, source);
    if (CHECK(basis_at(&basis, &f.ode, fixture_number(&f, point), 1) == STATUS_OK)) {
        const recipe how = basis_recipe(&basis, index);
        CHECK(series_finite_length(&how) == wanted);
    }
    fixture_close(&f);
}

static void test_endings(void) {
    check_length("(1 - x^2)*y'' - 2*x*y' + 100*101*y = 0", "0", 0, 101);
    check_length("(1 - x^2)*y'' - 2*x*y' + 100*101*y = 0", "0", 1, 0);
    check_length("(1 - x^2)*y'' - 2*x*y' + 12*y = 0", "1", 0, 4);
    check_length("x*y'' + (a + 1 - x)*y' + 5*y = 0", "0", 0, 6);
    check_length("x*y'' + (1 - x)*y' + p*y = 0", "0", 0, 0);
    check_length("x^2*y'' + x*y' + 2*y = 0", "0", 1, 1);
    check_length("y'' + x*sin(x)*y' - sin(x)*y = 0", "0", 1, 1);
    /* A long run of zeros is no end. */
    check_length("y' = x^40*y", "0", 0, 0);
    check_length("y' = sin(x)^20*y", "0", 0, 0);
}

static void check_apparent(const char *source, bool wanted) {
    fixture f;
    local_basis basis;
    fixture_open(&f, source);
    CHECK(basis_at(&basis, &f.ode, number_si(f.K, 0), 1) == STATUS_OK &&
          basis_is_analytic(&basis) == wanted);
    fixture_close(&f);
}

static void test_apparent_points(void) {
    check_apparent("x*y'' - (x + 1)*y' + y = 0", true); /* exp(x) and 1 + x */
    check_apparent("x*y'' - (x + 1)*y' + 3*y = 0", false);
    check_apparent("x*y' - y = x^2", true);
    check_apparent("x*y' - y = x", false);
    check_apparent("x*y' + y = 0", false);
}

static void test_analytic_coefficients(void) {
    fixture f;
    local_basis basis;
    fixture_open(&f, "sin(x)^2*y'' - sin(x)*cos(x)*y' + y = 0");
    if (CHECK(basis_at(&basis, &f.ode, number_pi(f.K), 1) == STATUS_OK)) {
        /* sin(t)*log(2*tan(t/2)) */
        const recipe how = basis_recipe(&basis, 1);
        const log_series y = series_terms(&how, 5);
        CHECK(y.log_count == 2 && fixture_equals(&f, y.c[1][4], "1/120"));
        CHECK(fixture_equals(&f, y.c[0][2], "1/12"));
        CHECK(fixture_equals(&f, y.c[0][4], "7/1440 - 1/72"));
    }
    fixture_close(&f);
}

int main(void) {
    test_random_equations();
    test_endings();
    test_apparent_points();
    test_analytic_coefficients();
    return check_summary();
}
