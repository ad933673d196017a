/* From a spec's text to a request, and the faults that only mathematics finds. */
#include <float.h>

#include "frobenius/solution.h"
#include "support/specs.h"

#define EXP "equation = \"y' = y\", initial = { 1 }, domain = { 0, 1 }, "
#define BESSEL "equation = \"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0\", "

static spec_bench bench;
static const request *const got = &bench.resolved;

static bool resolves(const char *fields) {
    return CHECK_TEXT(bench_resolve(&bench, fields), "");
}

static bool is_fraction(const fmpq *value, const char *wanted) {
    fmpq *other = pool_fmpq(&bench.memory, 1);
    return value != NULL && fmpq_set_str(other, wanted, 10) == 0 && fmpq_equal(value, other);
}

static void test_requests(void) {
    if (resolves(BESSEL "constants = { nu = 'a/3', a = 1 }, leading = 'x^nu', domain = { 0, "
                        "'pi*a' }, tolerance = { rel = 2e-15, abs = 0 }, type = 'float'")) {
        CHECK_TEXT(got->constants_text, "a = 1, nu = a/3");
        CHECK_TEXT(got->conditions_text,
                   "y ~ x^nu as x -> 0, where the coefficient of 1/x^(1/3) is 0");
        CHECK_TEXT(number_text(got->K, got->ends[1]), "pi");
        CHECK(arf_cmp_d(got->rounded_ends[1], 0x1.921fb6p1) == 0);
        CHECK(is_fraction(got->tolerance.rel, "1/500000000000000"));
        CHECK(got->tolerance.abs == NULL && got->tolerance.ulp == NULL);
        CHECK(!got->solution->analytic);
    }
    if (resolves("equation = \"x'' + x = 0\", point = 0.1, initial = { 1, '1/2' }, "
                 "domain = { -0.1, 2 }")) {
        CHECK_TEXT(got->conditions_text, "x(1/10) = 1, x'(1/10) = 1/2");
        CHECK(got->constants_text == NULL && is_fraction(got->tolerance.ulp, "4"));
        CHECK(arf_cmp_d(got->rounded_ends[0], -0.1) == 0);
    }
    if (resolves("equation = \"u' = s*u + t\", variable = 's', unknown = 'u', constants = { t = 1 "
                 "}, initial = { 1 }, domain = { 0, 1 }, tolerance = { ulp = 'sqrt(2)' }")) {
        fmpq *square = pool_fmpq(&bench.memory, 1);
        fmpq_mul(square, got->tolerance.ulp, got->tolerance.ulp);
        CHECK(fmpq_cmp_ui(square, 2) < 0 && fmpq_get_d(square) > 1.999999);
    }
    if (resolves("equation = \"x^3*y'' + x^2*y' + y = 0\", point = 'infinity', leading = 1, "
                 "domain = { 2, 9 }")) {
        CHECK_TEXT(got->conditions_text,
                   "y ~ 1 as x -> infinity, where the coefficient of log(1/x) is 0");
    }
    /* math.pi is below pi, so but for this rule the singular point would be inside the domain. */
    if (resolves("equation = \"(x - pi)*y' = y/2\", point = 'pi', leading = 'sqrt(x - pi)', "
                 "domain = { math.pi, 4 }")) {
        CHECK_TEXT(number_text(got->K, got->ends[0]), "pi");
    }
    /* A tie goes to the even neighbour. */
    if (resolves(EXP "type = 'float', domain = { 0, '1 + 2^(-24)' }")) {
        CHECK(arf_is_one(got->rounded_ends[1]));
    }
}

static void test_infinite_ends(void) {
    static const char *const SPELLINGS[] = {"'-infinity', 'infinity'", "-math.huge, math.huge",
                                            "'-inf', '+infinity'", "'-oo', 'oo'"};
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++) {
        if (resolves(pool_format(&bench.memory, EXP "domain = { %s }", SPELLINGS[i]))) {
            CHECK(got->ends[0] == NULL && got->ends[1] == NULL);
            CHECK(arf_cmp_d(got->rounded_ends[0], -DBL_MAX) == 0);
            CHECK(arf_cmp_d(got->rounded_ends[1], DBL_MAX) == 0);
        }
    }
    if (resolves(EXP "domain = { 'pi', 'infinity' }, type = 'float'")) {
        CHECK(got->ends[0] != NULL && got->ends[1] == NULL);
        CHECK(arf_cmp_d(got->rounded_ends[1], FLT_MAX) == 0);
    }
    if (resolves(EXP "domain = { '-infinity', 'infinity' }, type = 'q4.28'")) {
        CHECK_TEXT(number_text(got->K, got->ends[0]), "-8");
        CHECK_TEXT(number_text(got->K, got->ends[1]), "2147483647/268435456");
    }
}

static void test_floors(void) {
    if (resolves(EXP "tolerance = { ulp = 2, floor = 2^-40 }")) {
        CHECK(is_fraction(got->floor, "1/1099511627776") && is_fraction(got->tolerance.ulp, "2"));
    }
    if (resolves(EXP "tolerance = { floor = 0 }")) {
        CHECK(is_fraction(got->floor, "0") && is_fraction(got->tolerance.ulp, "4"));
    }
    if (resolves(EXP "tolerance = { rel = 1e-9, floor = 1e-6 }")) {
        CHECK(is_fraction(got->floor, "1/1000000"));
    }
    CHECK(resolves(EXP) && got->floor == NULL);
    CHECK(resolves(EXP "type = 'q4.28', tolerance = { floor = 1 }") && got->floor == NULL);
}

static void test_faults(void) {
    static const char *const CASES[][2] = {
        {EXP "\n" BESSEL, "2 spec.lua:2: error: solution \"f\", equation: "},
        {EXP BESSEL, "constants"},
        {EXP "\n\nconstants = { a = '1/0' }", "spec.lua:3: error: solution \"f\", constants"},
        {EXP "constants = { ['a b'] = 1 }", "2 spec.lua:1: error: solution \"f\", constants"},
        {EXP "constants = { a = 1 }", "warning: solution \"f\", constants: a is never used"},
        {EXP "point = 'I'", "point: I is not a real number"},
        {EXP "domain = { 0, 'sqrt(-1)' }", "domain: sqrt(-1) is not a real number"},
        {EXP "domain = { 0, 'b' }", "2 spec.lua:1: error: solution \"f\", domain: "},
        {EXP "domain = { 2, 0 }", "domain: the low end is above the high end"},
        {EXP "domain = { 1, '1 + 1e-9' }, type = 'float'", "both ends are the same float"},
        {EXP "domain = { 0, 1e39 }, type = 'float'", "1e39 is too large for a float"},
        {EXP "tolerance = { rel = -1 }", "tolerance: rel is negative"},
        {EXP "tolerance = { ulp = 0 }", "leaves no room for rounding"},
        {EXP "tolerance = { abs = 'exp(-1000)' }", "cannot be rounded to a double"},
        {EXP "\ninitial = { 1, 2 }", "2 spec.lua:2: error: solution \"f\", initial: "},
        {EXP "initial = nil,\nleading = '1 +'", "2 spec.lua:2: error: solution \"f\", leading: "},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        CHECK_HOLDS(bench_resolve(&bench, CASES[i][0]), CASES[i][1]);
    }
    resolves(EXP "from = { constants = { spare = 1 } }");
}

static void test_commands_in_lua(void) {
    static const char *const CASES[][2] = {
        {"local a = frobgen.analyze(\"x^2*y'' + x*y' + (x^2 - nu^2)*y\", { constants = { nu = 1/3 "
         "} }) local p = a.singular_points table.sort(p[1].exponents) "
         "error(a.order .. p[1].exponents[1] .. p[2].kind .. tostring(a.complete))",
         "error: 2-1/3irregulartrue"},
        {"local s = frobgen.series(\"x*y' = -y\", { point = 2, terms = 3 }) "
         "error(table.concat(s.solutions[1].coefficients[1], ' '))",
         "error: 1 -1/2 1/4\n"},
        {"local s = frobgen.solve(\"y'' = k*y\", { constants = { k = 4 }, known = 'exp(2*x)' }) "
         "error(s.solutions[2] .. s.degree .. tostring(s.liouvillian))",
         "error: exp(-2*x)1true\n"},
        {"\nfrobgen.series(\"x^2*y' = cos(x)*y\")", "3 spec.lua:2: error: "},
        {"frobgen.analyze(\"y' = y^2\")", "^~"},
        {"assert(not pcall(frobgen.series, \"x^2*y' = cos(x)*y\")) error('on')",
         "2 spec.lua:1: error: on"},
        {"frobgen.series(\"y' = y\", { term = 3 })", "\"term\" is not a known option"},
        {"frobgen.series(\"y' = y\", { terms = 0 })", "`terms` must be a whole number"},
        {"frobgen.series(\"y' = y\", { constants = { a = {} } })", "a must be a finite number"},
        {"frobgen.analyze(\"y' = y\", { point = 1 })", "not a known option"},
        {"frobgen.analyze()", "string expected"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        CHECK_HOLDS(bench_load(&bench, CASES[i][0]), CASES[i][1]);
    }
}

int main(void) {
    bench_init(&bench);
    test_requests();
    test_infinite_ends();
    test_floors();
    test_faults();
    test_commands_in_lua();
    bench_clear(&bench);
    return check_summary();
}
