/* Reading equations, the kinds of points, and finding the singular ones. */
#include "ode/fixture.h"
#include "ode/radius.h"
#include "ode/singular.h"
#include "ode/wording.h"

static void check_refused(const char *source, const char *cause, const char *marked) {
    fixture f;
    CHECK(fixture_open(&f, source) == STATUS_BAD_INPUT);
    CHECK_HOLDS(f.log.failure.cause, cause);
    CHECK(f.log.failure.remedy != NULL);
    const span where = f.log.failure.marked;
    if (marked != NULL && CHECK(where.source != NULL)) {
        CHECK_TEXT(pool_string(&f.memory, where.source + where.start, where.length), marked);
    }
    fixture_close(&f);
}

static void test_refusals(void) {
    check_refused("y'' + y^2 = 0", "not linear", "y^2");
    check_refused("y'' + 3 + y*y' = 0", "not linear", "y*y'");
    check_refused("y'' = sin(y)", "not linear", "sin(y)");
    check_refused("y' = x/y", "not linear", "x/y");
    check_refused("y' + x*y = y'", "no derivative", NULL);
}

static void test_common_factors_cancel(void) {
    fixture f;
    fixture_open(&f, "(x^2 - 1)*y'' + (x - 1)/x*y = x - 1");
    if (CHECK(f.ode.order == 2 && f.ode.polynomials != NULL)) {
        const number *three = number_si(f.K, 3);
        CHECK(fixture_equals(&f, poly_evaluate(f.K, f.ode.polynomials[2], three), "12"));
        CHECK(fixture_equals(&f, poly_evaluate(f.K, f.ode.polynomials[0], three), "1"));
        CHECK(fixture_equals(&f, expr_evaluate(f.K, f.ode.right, three), "3"));
    }
    fixture_close(&f);

    fixture_open(&f, "x*exp(-x)*y'' + (exp(-x) - x*exp(-x))*y' + 2*exp(-x)*y = 0");
    CHECK(f.ode.polynomials != NULL);
    fixture_close(&f);

    fixture_open(&f, "(x - x)*y'' + y' = y");
    CHECK(f.ode.order == 1);
    fixture_close(&f);
}

static void check_kind(const char *source, const char *point, point_kind kind, const char *why) {
    for (int direction = -1; direction <= 1; direction += 2) {
        fixture f;
        local_operator op;
        fixture_open(&f, source);
        operator_at(&op, &f.ode, fixture_number(&f, point), direction);
        CHECK(fixture_is_clean(&f));
        CHECK_TEXT(wording_kind(op.kind), wording_kind(kind));
        if (why != NULL && op.kind == kind) {
            CHECK_HOLDS(wording_fault(&op, NOTATION_PLAIN), why);
        }
        fixture_close(&f);
    }
}

static void test_kinds(void) {
    check_kind("x*y'' + sin(x)*y = 0", "0", POINT_ORDINARY, NULL);
    check_kind("x^4*y'' + 2*x^3*y' + y = 0", "infinity", POINT_ORDINARY, NULL);
    check_kind("y'' = 0", "infinity", POINT_REGULAR, NULL);
    check_kind("y'' + cot(x)*y' + y = 0", "3*pi", POINT_REGULAR, NULL);
    check_kind("(x^2 + 1)*y'' + y = 0", "I", POINT_REGULAR, NULL);
    check_kind("(x - a)*y' = y", "a", POINT_REGULAR, NULL);
    check_kind("x^3*y'' + y = 0", "0", POINT_IRREGULAR, "pole of order 3");
    check_kind("y'' = x*y", "infinity", POINT_IRREGULAR, "behaves as x,");
    check_kind("y' = log(x)*y", "0", POINT_IRREGULAR, "neither analytic");
    check_kind("y' = exp(1/x)*y", "0", POINT_IRREGULAR, "neither analytic");
    check_kind("y' = tan(x)*y", "infinity", POINT_IRREGULAR, "neither analytic");
    check_kind("x^2*y' = (sin(x)^2 + cos(x)^2)*y", "infinity", POINT_UNDECIDED, NULL);
    check_kind("y' = cos(sqrt(x))*y", "0", POINT_ORDINARY, NULL);
    check_kind("y' = exp(1/x)*exp(-1/x)*y", "0", POINT_UNDECIDED, "can be expanded");
}

/* The first are not meromorphic at infinity. The second are, in disguise, and fall as 1/x^2. */
static void test_coefficients_without_expansion(void) {
    static const char *const WILD[] = {"a - 2*q*cos(2*x)", "exp(-x^2)/x",
                                       "1/cosh(x)^2",      "sin(x)/(x + cos(x))",
                                       "2^x + x^a",        "(1 + exp(x))/(2 + exp(x))",
                                       "1/log(x)",         "exp(exp(x))",
                                       "sqrt(2 + sin(x))", "x^x",
                                       "1 + sin(sqrt(x))", "log(log(x))",
                                       "atan(exp(x))",     "exp(sin(x))/x",
                                       "cos(x^2 + 1/x)^2"};
    static const char *const TAME[] = {
        "exp(a*x)*exp(-a*x)", "cosh(a*x)^2 - sinh(a*x)^2", "(2 + 2*exp(x))/(1 + exp(x))",
        "log(exp(x))/x",      "sqrt(exp(2*x))/exp(x)",     "sin(2*x)/(sin(x)*cos(x))",
        "exp(x^2)/exp(x^2)",  "exp(log(log(x)))/log(x)",   "atan(exp(x)) + atan(exp(-x))",
        "exp(x + a/x)/exp(x)"};
    char source[80];
    for (size_t i = 0; i < sizeof WILD / sizeof *WILD; i++) {
        snprintf(source, sizeof source, "x^2*y' = (%s)*y", WILD[i]);
        check_kind(source, "infinity", POINT_IRREGULAR, "neither analytic");
    }
    for (size_t i = 0; i < sizeof TAME / sizeof *TAME; i++) {
        snprintf(source, sizeof source, "x^2*y' = (%s)*y", TAME[i]);
        check_kind(source, "infinity", POINT_UNDECIDED, NULL);
    }
}

static void check_list(fixture *f, singular_list found, const char *const *wanted, slong count) {
    if (CHECK(fixture_is_clean(f)) && CHECK(found.count == count)) {
        for (slong i = 0; i < count; i++) {
            CHECK(fixture_equals(f, found.points[i].point, wanted[i]));
        }
    }
    fixture_close(f);
}

#define CHECK_POINTS(f, found, ...)                                                                \
    check_list((f), (found), (const char *[]){__VA_ARGS__},                                        \
               (slong)(sizeof((const char *[]){__VA_ARGS__}) / sizeof(const char *)))

static singular_list all_points(fixture *f, const char *source, bool complete) {
    singular_list found;
    fixture_open(f, source);
    singular_points(&found, &f->ode);
    CHECK(found.complete == complete);
    return found;
}

static singular_list points_between(fixture *f, const char *source, slong low, slong high) {
    singular_list found;
    fixture_open(f, source);
    singular_points_between(&found, &f->ode, number_si(f->K, low), number_si(f->K, high));
    CHECK(found.complete);
    return found;
}

static void test_singular_points(void) {
    fixture f;
    CHECK_POINTS(&f, all_points(&f, "x*(x^2 + 2)*y'' + y = 0", true), "-sqrt(2)*I", "0",
                 "sqrt(2)*I", "infinity");
    CHECK_POINTS(&f, all_points(&f, "y' = log(1 + x)/x*y", true), "-1", "infinity");
    CHECK_POINTS(&f, all_points(&f, "(1 - cos(x))*y'' + y = 0", false), "-4*pi", "-2*pi", "0",
                 "2*pi", "4*pi", "infinity");
    CHECK_POINTS(&f, all_points(&f, "(x - sin(x))*y' + y = 0", false), "0", "infinity");
    CHECK_POINTS(&f, points_between(&f, "y' = tan(2*x)*y + 1/(x - 10)", 9, 12), "10", "13*pi/4",
                 "15*pi/4");
    CHECK_POINTS(&f, points_between(&f, "(exp(x) - 2)*(2 + cos(x))*y' = y", -9, 9), "log(2)");
    CHECK_POINTS(&f, points_between(&f, "(sin(x) + cos(x))*y' = y", -1, 3), "-pi/4", "3*pi/4");
    CHECK_POINTS(&f, points_between(&f, "(exp(x) - 4*exp(-x))*y' = y", -1, 3), "log(2)");
    CHECK_POINTS(&f, points_between(&f, "y' = sqrt(x^2)", -1, 1), "0");
}

static void check_radius(const char *source, const char *point, const char *wanted) {
    fixture f;
    local_operator op;
    fixture_open(&f, source);
    operator_at(&op, &f.ode, fixture_number(&f, point), 1);
    const convergence found = radius_of(&op);
    CHECK(found.known && found.count <= 1);
    CHECK(fixture_equals(&f, found.count > 0 ? found.obstacles[0].distance : NULL, wanted));
    fixture_close(&f);
}

static void test_radius(void) {
    check_radius("x*y'' + y = 0", "0", "infinity");
    check_radius("(x^2 + 1)*(x - 5)*y' = y", "1", "sqrt(2)");
    check_radius("(1 - x - x^2)*y' = y", "0", "(sqrt(5) - 1)/2");
    check_radius("x*(x - 1)*(x + 4)*y' = y", "infinity", "1/4");
    check_radius("sin(x)*y' = y", "10", "10 - 3*pi");
    check_radius("cosh(x)*y' = y", "0", "pi/2");
    check_radius("y' - y = 1/(3 - x)", "0", "3");
}

int main(void) {
    test_refusals();
    test_common_factors_cancel();
    test_kinds();
    test_singular_points();
    test_radius();
    test_coefficients_without_expansion();
    return check_summary();
}
