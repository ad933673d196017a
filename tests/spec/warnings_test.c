/* The warnings of a spec that may not be the function that was meant, and O(...). */
#include "frobenius/solution.h"
#include "spec/decimals.h"
#include "support/specs.h"

#define MATERN "equation = [[x*y'' - 8/5*y' - 13/5*x*y = 0]], domain = { 0, 20 }, "
#define BESSEL(nu) "equation = [[x^2*y'' + x*y' + (x^2 - (" nu ")^2)*y = 0]], domain = { 0, 2 }, "
#define WAVE "equation = [[y'' + y = 0]], domain = { 0, 2 }, "
#define KUMMER "equation = [[x*y'' + (b - x)*y' - y = 0]], domain = { 0, 1 }, "
#define FAR "equation = [[x^2*y'' + 4*x*y' + (2 + 1/x)*y = 0]], point = 'infinity', "
#define AIRY "equation = [[y'' = x*y]], "
#define AI "initial = { '0.35502805388781724', '-0.25881940379280680' }, "

static spec_bench bench;

static const char *messages_of(const char *fields) {
    bench_resolve(&bench, fields);
    if (bench.log.status == STATUS_OK) {
        decimals_warn(&bench.log, bench.loaded.solutions, &bench.resolved);
    }
    return bench_messages(&bench);
}

/* Each is the fields, `leading`, and the monomials that the warning names. The O(...) that it
 * suggests must end it, and leave the solution as it was. */
static void test_open_terms(void) {
    static const char *const CASES[][3] = {
        {MATERN, "1", "of x^(13/5) is"},
        {MATERN, "1 - 13/6*x^2", "of x^(13/5) is"},
        {BESSEL("0"), "log(x)", "of 1 is"},
        {BESSEL("1"), "1/x - x*log(x)/2", "of x is"},
        {BESSEL("1/3"), "x^(-1/3)", "of x^(1/3) is"},
        {WAVE, "1", "of x is"},
        {WAVE, "cosh(x)", "of x is"},
        {"equation = [[y''' = y]], point = 1, domain = { 0, 1 }, ", "1", "1 - x and (1 - x)^2 are"},
        {FAR "domain = { 1, 2 }, ", "1/x", "^2 is"},
        {FAR "domain = { -2, -1 }, ", "1/x", "^2 is"},
        {KUMMER "parameters = { { 'b', -2.5, -2.25 } }, ", "1", "of x^(1 - b) is"},
        {KUMMER "parameters = { { 'b', 0.5, 10 } }, ", "1", "for some values"},
        {"from = frobgen.catalog.bessel_j(1/3), domain = { 0, 1 }, ", "x^(-nu)", "x^(1/3) is"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const char *fields =
            pool_format(&bench.memory, "%sleading = '%s", CASES[i][0], CASES[i][1]);
        if (!CHECK_HOLDS(messages_of(pool_format(&bench.memory, "%s'", fields)), CASES[i][2]) ||
            !CHECK(bench.log.status == STATUS_OK && bench.log.warning_count == 1)) {
            continue;
        }
        const request before = bench.resolved;
        const char *order = strstr(bench.log.warnings->remedy, " + O(");
        if (!CHECK_TEXT(messages_of(pool_format(&bench.memory, "%s%s'", fields, order)), "")) {
            continue;
        }
        for (slong k = 0; k < before.solution->basis.op.ode->order; k++) {
            CHECK_TEXT(number_text(bench.resolved.K, bench.resolved.solution->weights[k]),
                       number_text(before.K, before.solution->weights[k]));
        }
    }
}

static void test_quiet(void) {
    static const char *const CASES[] = {
        MATERN "leading = 'x^(13/5)'",
        MATERN "leading = '1 - 2*x^(13/5)'",
        MATERN "leading = '2*(1 + O(x^2.7))/(1 + x)^0'",
        MATERN "leading = '1 - O[x]^3'",
        MATERN "leading = 'x^(13/5)*(exp(x) + O(x))'",
        BESSEL("0") "leading = '1'",
        "equation = [[(1 + 1e-20 - x)*y' = y]], initial = { '1.234567890123' }, domain = { 0, 1 }",
        BESSEL("1") "leading = '1/x + O(x^2*log(x))'",
        BESSEL("2*I") "leading = 'cos(2*log(x))'",
        WAVE "leading = 'cos(x)'",
        WAVE "leading = 'x'",
        WAVE "initial = { 1, 0 }",
        WAVE "constants = { O = 2 }, leading = 'O(1 + x)'",
        "equation = [[y'' + y = 1]], domain = { 0, 1 }, leading = '0'",
        KUMMER "parameters = { { 'b', 1, 10 } }, leading = '1'",
        BESSEL("a") "parameters = { { 'a', 0, 0.75 } }, leading = 'x^a*(1 + O(x^2))'",
        "from = { from = frobgen.catalog.bessel_j(-1/3) }, point = 0, domain = { 0, 1 }",
        "from = frobgen.catalog.hyp1f1(1, 'b'), parameters = { { 'b', 0.1, 2 } }, domain = { 0, 1 "
        "}",
        "from = frobgen.catalog.chebyshev_t(0.3), domain = { 0, 1 }",
        "from = frobgen.catalog.hyp1f1('-2.0000000001', 1), domain = { 0, 50 }",

        AIRY AI "domain = { -10, 0 }",
        AIRY AI "domain = { -2.338107410459767, 4 }", /* from a zero */
        AIRY "initial = { '0.355028054', '-0.258819404' }, domain = { 0, 10 }",
        AIRY
        "initial = { '35502805388781724/10^17', '-25881940379280680/10^17' }, domain = { 0, 9 }",
        AIRY "initial = { '0.355028053887817239260063186004183176397979174', "
             "'-0.258819403792806798405183560189203963479091138' }, domain = { 0, 10 }",
        "equation = [[y'' = y]], initial = { '1.2345678901', '-1.2345678901' }, domain = { 0, 30 }",
        "equation = [[y'' + 9.869604401089358*y = 0]], initial = { 0, 1 }, domain = { 0, 8 }",
        "equation = [[(0.1234567891234 - x)*y' = y]], initial = { 1 }, "
        "domain = { 0, '0.1234567891234' }",
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        if (!CHECK_TEXT(messages_of(CASES[i]), "")) {
            fprintf(stderr, "    for: %s\n", CASES[i]);
        }
    }
}

static void test_messages(void) {
    static const char *const CASES[][2] = {
        {MATERN "leading = '1 + O(x^(13/5))'", "of x^(13/5) is free"},
        {BESSEL("1") "leading = '1/x + O(x*log(x))'", "of x is free"},
        {MATERN "leading = '1 + x^(13/5) + O(x^2)'", "2 spec.lua:1: error: "},
        {MATERN "leading = '1 + x + O(x^3)'", "has the coefficient 1 on x"},
        {MATERN "leading = '1 + O(exp(-1/x))'", "needs a power of x"},
        {MATERN "leading = '1 + O(O(x))'", "only once"},
        {MATERN "leading = '1/(1 + O(x))'", "a divisor"},
        {MATERN "leading = 'O(x^3)'", "0 everywhere"},
        {WAVE "point = 1, leading = '1 + O(x^2)'", "does not tend to 0 at x = 1"},
        {WAVE "initial = { 1, 'O(1)' }", "only in `leading`"},
        {KUMMER "parameters = { { 'b', 1, 3 } }, leading = '1 + O(x^(2 - b))'", "can be no larger"},

        /* A change of d in y(0) adds d*cosh(x) to exp(-x), and cosh(10)/exp(-9.96) is 2.3e8. */
        {"equation = [[y'' = y]], initial = { '1.00000000000000', -1 }, domain = { 0, 10 }",
         "initial: 1.00000000000000 looks rounded, and the solution amplifies that 2.3e+08 times"},
        {AIRY AI "domain = { -1, 8 }", "0.25881940379280680 looks rounded"},
        {"from = frobgen.catalog.airy_ai(), " AI "domain = { 0, 8 }", "near x = 8 "},
        {AIRY "constants = { a = '3.5502805388781724e-1' }, domain = { 0, 8 }, "
              "initial = { 'a', '-3^(-1/3)/gamma(1/3)' }",
         "constants: 3.5502805388781724e-1 looks"},
        {"equation = [[y'' = (x^2 - .99999999999999)*y]], initial = { 1, 0 }, domain = { 0, 6 }",
         "equation: .99999999999999 looks"},
        /* J1, with a little of Y1. */
        {BESSEL("1") "point = 1, initial = { '0.4400505857449335', '0.3251471008130330' }",
         "0.4400505857449335 looks"},
        {"equation = [[y'' = y]], initial = { '1.00000000000*a', '-a' }, domain = { 0, 10 }, "
         "parameters = { { 'a', 1, 2 } }",
         "1.00000000000 looks"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        CHECK_HOLDS(messages_of(CASES[i][0]), CASES[i][1]);
    }
}

/* Of many decimals, the one that matters is found, wherever it stands. */
static void test_one_among_many(void) {
    enum { COUNT = 20 };
    uint64_t seed = 1;
    for (int trial = 0; trial < 3; trial++) {
        const slong culprit = check_random(&seed, COUNT);
        text constants = text_new(&bench.memory);
        text scale = text_new(&bench.memory);
        for (slong k = 0; k < COUNT; k++) {
            text_format(&constants, "c%02ld = '1.0000000000%02ld%s', ", (long)k, (long)k,
                        k % 2 == 0 ? "" : "00000");
            if (k != culprit) {
                text_format(&scale, "c%02ld*", (long)k);
            }
        }
        const char *got = messages_of(
            pool_format(&bench.memory,
                        "equation = [[y'' = y]], domain = { 0, 10 }, constants = { %s }, "
                        "initial = { '%sc%02ld', '-%s1' }",
                        constants.data, scale.data, (long)culprit, scale.data));
        CHECK_HOLDS(got, pool_format(&bench.memory, "constants: 1.0000000000%02ld", (long)culprit));
        CHECK(bench.log.warning_count == 1);
    }
}

int main(void) {
    bench_init(&bench);
    test_open_terms();
    test_quiet();
    test_messages();
    test_one_among_many();
    bench_clear(&bench);
    return check_summary();
}
