/* Pinning a solution down by the start of an asymptotic expansion. The expansions are those of the
 * DLMF: 9.7 (Airy), 10.17 and 10.40 (Bessel), 7.12 (erfc), 6.12 (E1), 13.7 (U), 33.11 (Coulomb). */
#include "frobenius/solution.h"
#include "ode/fixture.h"
#include "ode/singular.h"

static const char MODIFIED[] = "x*y'' + y' - x*y = 0";
static const char BESSEL[] = "x*y'' + y' + x*y = 0";
static const char AIRY[] = "y'' = x*y";
static const char ERFCX[] = "y' = 2*x*y - 2/sqrt(pi)";
/* Its solutions are exp(-x) and exp(-x)/x^3. */
static const char TWO_POWERS[] = "x*y'' + (2*x + 4)*y' + (x + 4)*y = 0";

typedef struct {
    const char *equation;
    const char *leading; /* NULL for `initial` */
    const char *point;   /* NULL for "infinity" */
    const char *low;     /* NULL for 1 */
    const char *high;    /* NULL for "infinity" */
} spec;

static const number *real_or_infinite(fixture *f, const char *source) {
    return source == NULL || strcmp(source, "-infinity") == 0 ? NULL : fixture_number(f, source);
}

static const local_solution *pin(fixture *f, spec s) {
    if (fixture_open(f, s.equation) != STATUS_OK) {
        return NULL;
    }
    conditions given = {.point = real_or_infinite(f, s.point),
                        .at_minus_infinity = s.point != NULL && strcmp(s.point, "-infinity") == 0};
    given.ends[0] = real_or_infinite(f, s.low != NULL ? s.low : "1");
    given.ends[1] = real_or_infinite(f, s.high);
    if (s.leading != NULL) {
        given.leading = parse_expansion(&given.leading_context.order, scope_new(f->K, SCOPE_CLOSED),
                                        s.leading, "x");
    } else {
        given.initial = number_vector(f->K, f->ode.order);
        given.initial_count = f->ode.order;
    }
    return solution_pin(&f->ode, &given);
}

/* The equation has order 1 if `second` is NULL. */
static void check_weights(spec s, int direction, const char *first, const char *second) {
    fixture f;
    const local_solution *y = pin(&f, s);
    if (CHECK(fixture_is_clean(&f) && f.log.warning_count == 0) && y != NULL) {
        CHECK(y->formal != NULL && y->basis.op.direction == direction);
        CHECK(!y->analytic && !y->ends && y->symmetry == PARITY_NONE);
        CHECK(fixture_equals(&f, y->weights[0], first));
        CHECK(second == NULL || fixture_equals(&f, y->weights[1], second));
    }
    fixture_close(&f);
}

static void check_leading(const char *equation_text, const char *leading, const char *first,
                          const char *second) {
    check_weights((spec){equation_text, .leading = leading}, 1, first, second);
}

static void test_weights(void) {
    check_leading(MODIFIED, "sqrt(pi/(2*x))*exp(-x)", "sqrt(pi/2)", "0");
    check_leading(MODIFIED, "(1 - 1/(8*x) + 9/(128*x^2))/(sqrt(x)*exp(x))", "1", "0");
    check_leading(MODIFIED, "exp(-x - log(x)/2)*(1 + O(1/x))", "1", "0");
    check_leading(MODIFIED, "(cosh(x) - sinh(x))/sqrt(x + 1)", "1", "0");
    check_leading(MODIFIED, "exp(-sqrt(x^2 + 1))/sqrt(x)", "1", "0");
    check_leading(AIRY, "exp(-2/3*x^(3/2))/(2*sqrt(pi)*x^(1/4))", "1/(2*sqrt(pi))", "0");
    check_leading(AIRY, "exp(-2/3*x*sqrt(x))*x^(-1/4)*(1 - 5/48*x^(-3/2))", "1", "0");
    check_leading(BESSEL, "sqrt(2/(pi*x))*cos(x - pi/4)", "(1 + I)/(2*sqrt(pi))",
                  "(1 - I)/(2*sqrt(pi))");
    check_leading(BESSEL, "(cos(x) + sin(x)/(8*x))/sqrt(x) + O(x^(-5/2))", "1/2", "1/2");
    check_leading("y'' + (1 - 4/x)*y = 0", "cos(x - 2*log(2*x) + arg(gamma(1 + 2*I)))",
                  "exp(I*(2*log(2) - arg(gamma(1 + 2*I))))/2",
                  "exp(I*(arg(gamma(1 + 2*I)) - 2*log(2)))/2");
    check_leading("x*y'' + (1 - x)*y' - 0.7*y = 0", "x^(-0.7)*(1 - 0.49/x)", "1", "0");
    check_leading("x*y'' + (x + 1)*y' = 0", "exp(-x)/x*(1 - 1/x)", "1", "0");
    check_leading("x*y'' + (2*x + 1)*y' + (x + 1)*y = 0", "exp(-x)*(2 + log(x))", "2", "-1");
    check_leading("y' = -log(2)*y", "2^(1 - x)", "2", NULL);
    check_leading(TWO_POWERS, "exp(-x)*(1 + O(1/x^4))", "0", "1");
}

static void test_right_sides(void) {
    check_leading(ERFCX, "1/(sqrt(pi)*x)", "0", NULL);
    check_leading(ERFCX, "0", "0", NULL);
    check_leading(ERFCX, "2*exp(x^2) + (1 - 1/(2*x^2))/(sqrt(pi)*x)", "2", NULL);
    check_leading("y' = 2/sqrt(pi)*exp(-x^2)", "1", "1", NULL);
    check_leading("y' = -exp(-x)/x", "exp(-x)/x*(1 - 1/x)", "0", NULL);
    check_leading("y' = sin(x)/x", "pi/2 - cos(x)/x - sin(x)/x^2", "pi/2", NULL);
    check_leading("y' = sqrt(exp(-x))", "-2*exp(-x/2)", "0", NULL);
    check_leading("y' + y = exp(-x)", "(x + 3)*exp(-x)", "3", NULL);
}

static void test_sides(void) {
    check_weights((spec){AIRY, "exp(-2/3*x^(3/2))/x^(1/4)", NULL, "-10", "-1"}, 1, "1", "0");
    check_weights((spec){AIRY, "(-x)^(-1/4)*sin(2/3*(-x)^(3/2))", "-infinity", "-infinity", NULL},
                  -1, "I/2", "-I/2");
    check_weights((spec){"y' = exp(-x^2)", "0", "-infinity", NULL, NULL}, -1, "0", NULL);
    check_weights((spec){"x^2*y' = y", "exp(-1/x)", "0", "0", "10"}, 1, "1", NULL);
    check_weights((spec){"x^2*y' = y", "3*exp(-1/x)", "0", "-infinity", "0"}, -1, "3", NULL);
    check_weights((spec){"y' = exp(-1/x)", "x^2*exp(-1/x)", "0", "0", "1"}, 1, "0", NULL);

    /* A regular infinity is on the side of the domain, unless it has a sign. */
    const spec regular[] = {{"(1 + x^2)*y' = 1", "1", NULL, "-infinity", "0"},
                            {"(1 + x^2)*y' = 1", "1", "-infinity", "-infinity", NULL},
                            {"(1 + x^2)*y' = 1", "1", NULL, "-infinity", NULL}};
    for (int i = 0; i < 3; i++) {
        fixture f;
        const local_solution *y = pin(&f, regular[i]);
        CHECK(y != NULL && y->formal == NULL && y->basis.op.direction == (i < 2 ? -1 : 1));
        fixture_close(&f);
    }
}

static void check_refused(spec s, const char *cause) {
    fixture f;
    CHECK(pin(&f, s) == NULL && f.log.warning_count == 0 && f.log.failure.remedy != NULL);
    CHECK_HOLDS(f.log.failure.cause, cause);
    fixture_close(&f);
}

static void check_leading_refused(const char *equation_text, const char *leading,
                                  const char *cause) {
    check_refused((spec){equation_text, .leading = leading}, cause);
}

static void test_refusals(void) {
    check_leading_refused(MODIFIED, "exp(x)/sqrt(2*pi*x)",
                          "does not fix one solution: any multiple of the one that starts with "
                          "exp(-x)/sqrt(x)");
    check_leading_refused("y'' + 2*x*y' = 0", "1", "does not fix");
    check_leading_refused("y'' + 2*x*y' = 0", "1 - exp(-x^2)/(sqrt(pi)*x)", "does not fix");
    check_leading_refused("y'' = y", "cosh(x)", "does not fix");
    check_leading_refused("y' + y = 1/x", "1/x", "does not fix");
    check_leading_refused("y' + y = 1/x", "exp(-x)", "does not fix");
    check_leading_refused(MODIFIED, "exp(-x)/sqrt(x)*(1 + 1/(8*x))", "has -1/8");
    check_leading_refused(BESSEL, "(cos(x) - sin(x)/(8*x))/sqrt(x)", "that starts so has");
    check_leading_refused(ERFCX, "1/x", "has 1/sqrt(pi)");
    check_leading_refused(ERFCX, "1/(x + 1)", "has 1/sqrt(pi)");
    check_leading_refused(ERFCX, "1", "a particular solution with 1/x");
    check_leading_refused(MODIFIED, "exp(-x)", "no solution starts with exp(-x): ");
    check_leading_refused(MODIFIED, "exp(-x)/(x + 1)", "no solution starts with exp(-x)/x");
    check_leading_refused(MODIFIED, "exp(-2*x)/sqrt(x)", "no solution starts with exp(-2*x)");
    check_leading_refused(MODIFIED, "exp(-x)/sqrt(x) + 1", "no solution starts with 1");
    check_leading_refused(MODIFIED, "x^(-x)", "does not expand");
    check_leading_refused(MODIFIED, "1/cosh(x)", "does not expand");
    check_leading_refused(MODIFIED, "0", "0 everywhere");
    check_leading_refused(MODIFIED, "exp(-x)/sqrt(x) + O(1/x^9)", "no larger than the O(...)");
    check_leading_refused(MODIFIED, "I*exp(-x)/sqrt(x)", "not real");
    check_leading_refused(BESSEL, "exp(I*x)/sqrt(x)", "not real");
    check_leading_refused("y' = sqrt(1 + exp(-x))", "x", "the right-hand side is no sum");
    check_leading_refused("y' = sqrt(1 - exp(x))", "0", "equation is not real");
    check_leading_refused("y' = sqrt(1/2 + cos(x))", "0", "equation is not real");
    check_leading_refused(BESSEL, NULL, "`initial` needs");
    check_refused((spec){"x^2*y' = y", NULL, "0", "0", "1"}, "x = 0 is a singular point");
    check_refused((spec){"y' = exp(-1/x)", NULL, "0", "0", "1"}, "x = 0 is a singular point");
    check_refused((spec){"x^2*y' = y", "exp(-1/x)", "0", "-1", "1"}, "inside the domain");
    check_refused((spec){AIRY, "exp(-2/3*x^(3/2))/x^(1/4)", "-infinity", NULL, NULL}, "not real");
}

static void check_warning(const char *equation_text, const char *leading, const char *cause,
                          const char *remedy) {
    fixture f;
    if (CHECK(pin(&f, (spec){equation_text, .leading = leading}) != NULL &&
              f.log.warning_count == 1)) {
        CHECK_HOLDS(f.log.warnings->cause, cause);
        CHECK_HOLDS(f.log.warnings->remedy, remedy);
    }
    fixture_close(&f);
}

static void test_warnings(void) {
    check_warning(TWO_POWERS, "exp(-x)", "of exp(-x)/x^3 is free", "O(exp(-x)/x^4)");
    check_warning(TWO_POWERS, "exp(-x)*(1 + O(1/x))", "of exp(-x)/x^3 is free", "O(exp(-x)/x^4)");
    /* Its solutions are 1 and the integrals of cos(x)/x^2 and sin(x)/x^2. */
    check_warning("x^2*y''' + 4*x*y'' + (x^2 + 2)*y' = 0", "1", "exp(I*x)/x^2 are free",
                  "O(1/x^3)");
}

static void check_banner(const char *equation_text, const char *leading, const char *roots,
                         const char *recurrence) {
    fixture f;
    const local_solution *y = pin(&f, (spec){equation_text, .leading = leading});
    if (CHECK(y != NULL)) {
        CHECK_TEXT(solution_roots_text(y), roots);
        CHECK_HOLDS(solution_recurrence_text(y), recurrence);
        CHECK(solution_zero_weights_text(y) == NULL);
    }
    fixture_close(&f);
}

static void test_banner(void) {
    check_banner(BESSEL, "cos(x)/sqrt(x)", "1/2 with exp(-I*x); 1/2 with exp(I*x)",
                 "asymptotically, 8*I*n*c[n] = (2*n - 1)^2*c[n - 1], for w = sum of c[n]*t^(n + "
                 "1/2) with t = 1/x, times exp(I*x); and its complex conjugate");
    check_banner(AIRY, "exp(-2/3*x^(3/2))/x^(1/4)",
                 "1/2 with exp(-2*x^(3/2)/3); 1/2 with exp(2*x^(3/2)/3)",
                 "16*n*c[n] = -(2*n - 1)*(2*n - 5)*c[n - 3], for w = sum of c[n]*s^(n + 1/2) with "
                 "s = 1/sqrt(x), times exp(-2*x^(3/2)/3)");
    check_banner("y' = exp(-x^2)", "1", "0", "; and in a further term, ");
}

static void test_infinite_intervals(void) {
    fixture f;
    singular_list found;
    fixture_open(&f, "x*(x - 2)*(x + 3)*y' = y");
    CHECK(singular_points_between(&found, &f.ode, NULL, NULL) == STATUS_OK && found.count == 3);
    singular_points_between(&found, &f.ode, NULL, number_si(f.K, 0));
    CHECK(found.count == 2 && fixture_equals(&f, found.points->point, "-3"));
    singular_points_between(&found, &f.ode, number_si(f.K, 1), NULL);
    CHECK(found.count == 1 && fixture_equals(&f, found.points->point, "2"));
    fixture_close(&f);
    fixture_open(&f, "cos(x)*y' = y");
    CHECK(singular_points_between(&found, &f.ode, number_si(f.K, 1), NULL) == STATUS_CANNOT);
    fixture_close(&f);
}

int main(void) {
    test_weights();
    test_right_sides();
    test_sides();
    test_refusals();
    test_warnings();
    test_banner();
    test_infinite_intervals();
    return check_summary();
}
