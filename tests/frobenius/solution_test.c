/* Pinning a solution down with `initial` and `leading`, and what is refused. */
#include "frobenius/solution.h"
#include "ode/fixture.h"

static const char BESSEL_0[] = "x^2*y'' + x*y' + x^2*y = 0";
static const char LEGENDRE_3[] = "(1 - x^2)*y'' - 2*x*y' + 12*y = 0";

typedef struct {
    const char *equation;
    const char *point; /* NULL for 0 */
    const char *leading;
    const char *initial[4];
    slong domain[2];
} spec;

static const local_solution *pin(fixture *f, spec s) {
    if (fixture_open(f, s.equation) != STATUS_OK) {
        return NULL;
    }
    conditions given = {.point = fixture_number(f, s.point != NULL ? s.point : "0"),
                        .ends = {number_si(f->K, s.domain[0]), number_si(f->K, s.domain[1])}};
    const number **initial = number_vector(f->K, 4);
    for (; s.initial[given.initial_count] != NULL; given.initial_count++) {
        initial[given.initial_count] = fixture_number(f, s.initial[given.initial_count]);
    }
    given.initial = s.leading == NULL ? initial : NULL;
    given.leading = s.leading != NULL ? parse_expression(f->names, s.leading, "x") : NULL;
    return solution_pin(&f->ode, &given);
}

/* In the first part. */
static void check_term(spec s, int direction, const char *exponent, slong k, slong n,
                       const char *wanted) {
    fixture f;
    const local_solution *y = pin(&f, s);
    if (CHECK(fixture_is_clean(&f)) && y != NULL) {
        const log_series series = series_terms(y->parts, n + 1);
        CHECK(y->basis.op.direction == direction);
        CHECK(fixture_equals(&f, series.exponent, exponent));
        CHECK(k < series.log_count && fixture_equals(&f, series.c[k][n], wanted));
    }
    fixture_close(&f);
}

static void test_terms(void) {
    check_term((spec){BESSEL_0, .leading = "2/pi*(log(x/2) + euler)", .domain = {0, 1}}, 1, "0", 0,
               2, "(1 - euler + log(2))/(2*pi)");
    check_term((spec){BESSEL_0, .leading = "cos(x)", .domain = {0, 1}}, 1, "0", 0, 2, "-1/4");
    check_term((spec){BESSEL_0, .leading = "log(-x)", .domain = {-1, 0}}, -1, "0", 1, 2, "-1/4");
    check_term((spec){"y''' = y", "2", .initial = {"1", "1", "1"}, .domain = {0, 1}}, 1, "0", 0, 5,
               "1/120");
    check_term((spec){LEGENDRE_3, "1", "1", .domain = {-1, 1}}, 1, "0", 0, 1, "6");
    check_term((spec){"x*y'' + y' + x*y = 2/pi", .leading = "0", .domain = {0, 1}}, 1, "1", 0, 2,
               "-2/(9*pi)");
    check_term((spec){"y' = 1/sqrt(x)", .initial = {"0"}, .domain = {0, 1}}, 1, "1/2", 0, 0, "2");
    check_term((spec){"x^2*y'' + x*y' + 4*y = 0", .leading = "sin(2*log(x))", .domain = {1, 2}}, 1,
               "2*I", 0, 0, "-I/2");
    check_term((spec){"(1 + x)*y' = -y", "infinity", "1/x", .domain = {-9, -2}}, -1, "1", 0, 1,
               "-1");
    check_term((spec){"x*y'' + 2*y' + x*y = 0", .leading = "1/x", .domain = {-2, -1}}, -1, "-1", 0,
               2, "1/2");
}

static void check_facts(spec s, bool ends, bool is_analytic, parity symmetry) {
    fixture f;
    const local_solution *y = pin(&f, s);
    if (CHECK(fixture_is_clean(&f)) && y != NULL) {
        CHECK(y->ends == ends && y->analytic == is_analytic && y->symmetry == symmetry);
    }
    fixture_close(&f);
}

static void test_facts(void) {
    check_facts((spec){BESSEL_0, .leading = "1", .domain = {-1, 1}}, false, true, PARITY_EVEN);
    check_facts((spec){BESSEL_0, .leading = "log(x)", .domain = {0, 1}}, false, false, PARITY_NONE);
    check_facts((spec){LEGENDRE_3, "1", "1", .domain = {-2, 2}}, true, true, PARITY_ODD);
    check_facts((spec){"y' = exp(-x^2)", .initial = {"0"}, .domain = {-1, 1}}, false, true,
                PARITY_ODD);
    check_facts((spec){"y' = exp(-x^2)", .initial = {"1"}, .domain = {-1, 1}}, false, true,
                PARITY_NONE);
    check_facts((spec){"y'' + y = 0", .initial = {"1", "1"}, .domain = {-1, 1}}, false, true,
                PARITY_NONE);
    check_facts((spec){"y'' = x*y", .initial = {"1", "0"}, .domain = {-1, 1}}, false, true,
                PARITY_NONE);
    check_facts((spec){"y'' + y = 0", "1", .initial = {"1", "0"}, .domain = {-1, 1}}, false, true,
                PARITY_NONE);
    /* No basis solution ends, but this sum with the particular one does: x^2 - 2. */
    check_facts((spec){"y'' + y = x^2", .initial = {"-2", "0"}, .domain = {0, 1}}, true, true,
                PARITY_EVEN);
}

static void check_refused(spec s, status kind, const char *cause, const char *remedy) {
    fixture f;
    CHECK(pin(&f, s) == NULL && f.log.status == kind);
    CHECK_HOLDS(f.log.failure.cause, cause);
    CHECK_HOLDS(f.log.failure.remedy, remedy);
    fixture_close(&f);
}

static void check_leading_refused(const char *leading, const char *cause, const char *remedy) {
    check_refused((spec){BESSEL_0, .leading = leading, .domain = {0, 1}}, STATUS_BAD_INPUT, cause,
                  remedy);
}

static void test_refusals(void) {
    check_leading_refused("1 + x^2/4", "1/4 on x^2, where the solution that starts so has -1/4",
                          "leave it out");
    check_leading_refused("1 - x^2/4 + x^6", "-1/2304", "leave it out");
    check_leading_refused("sqrt(x)", "exponents at x = 0 are 0, 0", "1, log(x)");
    check_leading_refused("x", "no solution starts with x", "1, log(x)");
    check_leading_refused("log(x)^2", "no solution starts with log(x)^2", "1, log(x)");
    check_leading_refused("exp(1/x)", "does not expand", "1, log(x)");
    check_leading_refused("0", "0 everywhere", "exponents");
    check_leading_refused("I", "not real", "real values");
    check_leading_refused("a", "a has no value", "constants");
    check_refused((spec){BESSEL_0, .leading = "log(x)", .domain = {-2, -1}}, STATUS_BAD_INPUT,
                  "not real", "logs of -x");
    check_refused((spec){"x^2*y'' + x*y' + y = 0", .leading = "x^I", .domain = {1, 2}},
                  STATUS_BAD_INPUT, "not real", "real form");
    check_refused((spec){"y' = sqrt(x - 2)*y", .initial = {"1"}, .domain = {0, 1}},
                  STATUS_BAD_INPUT, "equation is not real", "positive");
    check_refused((spec){BESSEL_0, .initial = {"1", "0"}, .domain = {0, 1}}, STATUS_BAD_INPUT,
                  "singular point", "`leading`");
    check_refused((spec){"y'' = y", .initial = {"1"}, .domain = {0, 1}}, STATUS_BAD_INPUT,
                  "needs 2 initial values", "{ y, y' }");
    check_refused((spec){"x^2*y' = cos(x)*y", .leading = "1", .domain = {0, 1}}, STATUS_CANNOT,
                  "need rational coefficients", "x = 1");
    check_refused((spec){"y' = 1/log(x/2)", .leading = "1", .domain = {0, 1}}, STATUS_CANNOT,
                  "right-hand side", "x = 1");
    check_refused((spec){BESSEL_0, .leading = "log(x)", .domain = {-1, 1}}, STATUS_CANNOT,
                  "inside the domain", "split");
    check_refused((spec){"y' = sqrt(x^2)", .initial = {"1"}, .domain = {-1, 1}}, STATUS_CANNOT,
                  "inside the domain", "split");
}

static void test_banner(void) {
    fixture f;
    const local_solution *y = pin(
        &f, (spec){"x^2*y'' + x*y' + (x^2 - 1/9)*y = 0", .leading = "x^(1/3)", .domain = {0, 1}});
    if (CHECK(y != NULL)) {
        CHECK_TEXT(solution_roots_text(y), "1/3, -1/3");
        CHECK_HOLDS(solution_recurrence_text(y), "n*(3*n + 2)*c[n] = -3*c[n - 2]");
    }
    fixture_close(&f);
}

int main(void) {
    test_terms();
    test_facts();
    test_refusals();
    test_banner();
    return check_summary();
}
