/* What the planner chooses, and what it says when it cannot. tests/emitted/ checks the values. */
#include <math.h>

#include "plan/job.h"
#include "support/specs.h"

#define J0 "equation = [[x*y'' + y' + x*y = 0]], leading = '1', "
#define SINE "equation = [[y'' + y = 0]], initial = { 0, 1 }, "
#define EXP "equation = [[y' = y]], initial = { 1 }, "
#define SERIES "method = 'series', "

static spec_bench bench;
static plan made;

static const char *plan_fields(const char *fields) {
    if (CHECK_TEXT(bench_resolve(&bench, fields), "")) {
        plan_solution(&made, &bench.resolved, NULL);
    }
    return bench_messages(&bench);
}

static bool is_planned(const char *fields) {
    return CHECK_TEXT(plan_fields(fields), "");
}

static bool uses(opcode op) {
    const evaluator *value = made.evaluators;
    for (slong r = 0; r < value->region_count; r++) {
        for (step_id i = 0; i < value->regions[r].kernel->count; i++) {
            if (value->regions[r].kernel->steps[i].op == op) {
                return true;
            }
        }
    }
    return false;
}

/* On [0, 1], exp's terms from degree 10 on add up to 3.03e-7, and those from 9 on to 3.06e-6. */
static void test_fewest_terms(void) {
    CHECK(is_planned(EXP SERIES "domain = { 0, 1 }, tolerance = { abs = 3.1e-7 }") &&
          made.degree == 9);
    CHECK(is_planned(EXP SERIES "domain = { 0, 1 }, tolerance = { abs = 3e-7 }") &&
          made.degree == 10);
    CHECK(is_planned("equation = [[y'' - 2*x*y' + 8*y = 0]], initial = { 12, 0 }, " SERIES
                     "domain = { 10, 1e9 }") &&
          made.degree == 4);
}

static void test_one_series_to_infinity(void) {
    if (is_planned("equation = [[(1 + x^2)*y' = 1]], point = 'infinity', leading = 'pi/2', " SERIES
                   "domain = { 4, 'infinity' }") &&
        CHECK(made.evaluators->region_count == 1 && made.evaluators->special_count == 1)) {
        CHECK(arf_is_pos_inf(made.evaluators->specials->x));
        CHECK(arf_equal_d(made.evaluators->specials->value, M_PI_2));
    }
    CHECK_HOLDS(plan_fields(EXP SERIES "domain = { 0, 'infinity' }"), "only if it ends");
    CHECK_HOLDS(
        plan_fields("equation = [[y' = 3]], initial = { 1 }, " SERIES "domain = { 0, 'infinity' }"),
        "its terms leave the range of the type");
}

static void test_pairs_only_where_needed(void) {
    CHECK(is_planned(SINE SERIES "domain = { -1, 1 }") && !uses(OP_PAIR_MUL) && !uses(OP_HIGH));
    CHECK(is_planned(SINE SERIES "domain = { -3.14, 3.14 }") && uses(OP_PAIR_MUL));
}

static void test_choices(void) {
    CHECK(is_planned(EXP "domain = { -0.001, 0.001 }") && made.method == METHOD_SERIES);
    CHECK(is_planned(SINE "domain = { -7, 4 }, type = 'float', derivatives = 1") &&
          made.method == METHOD_PIECEWISE && made.evaluators[0].symmetry == SYMMETRY_ODD &&
          made.evaluators[1].symmetry == SYMMETRY_EVEN);
    CHECK(is_planned(J0 "domain = { 0, 10 }, type = 'float'"));
    const plan fast = made;
    CHECK(is_planned(J0 "domain = { 0, 10 }, type = 'float', optimize = 'size'") &&
          made.table_bytes < fast.table_bytes / 2 && made.degree > fast.degree);
    /* The degree may rise until its error fits in what the last rounding leaves of 0.501 ulp. */
    CHECK(is_planned("from = frobgen.catalog.erfc(), domain = { 9, 9.5 }, method = 'piecewise', "
                     "tolerance = { ulp = 0.501 }") &&
          made.table_bytes < 50000);
}

/* A peak 1e-4 wide needs no table of 60,000 even pieces. */
static void test_hard_spot(void) {
    CHECK(is_planned("equation = [[(1 + 10^8*x^2)*y' + 2*10^8*x*y = 0]], initial = { 1 }, "
                     "domain = { 0, 1000 }, type = 'float'") &&
          made.pieces < 1000);
}

/* The layer of exp(-1000*x) at 0 needs no table of 10,000 even pieces. */
static void test_boundary_layer(void) {
    CHECK(is_planned(
              "equation = [[y' + y = 999*exp(-1000*x)]], initial = { 0 }, domain = { 0, 10 }") &&
          made.pieces < 1000);
}

static double limit_at_low_end(const char *fields) {
    const bool has_limit = is_planned(fields) && CHECK(made.evaluators->special_count == 1);
    return has_limit ? arf_get_d(made.evaluators->specials->value, ARF_RND_NEAR) : 1;
}

#define WAVES                                                                                      \
    "equation = [[x^3*y''' + 6*x^2*y'' + 8*x*y' + 2*y = 0]], domain = { 0, 1 }, "                  \
    "tolerance = { rel = 1e-9, abs = 1e-9 }, " SERIES

static void test_limits(void) {
    CHECK(limit_at_low_end(WAVES "leading = '(cos(log(x)) - 2)/x'") == -INFINITY);
    CHECK(isnan(limit_at_low_end("equation = [[x^2*y'' + x*y' + y = 0]], domain = { 0, 1 }, "
                                 "leading = 'sin(log(x))', tolerance = { abs = 1e-9 }")));
    /* This is exp(x), whose waves at 0 vanish for no reason that exact arithmetic sees. */
    CHECK_HOLDS(plan_fields("equation = [[x^2*y'' + x*y' + y = (x^2 + x + 1)*exp(x)]], point = 1, "
                            "initial = { 'e', 'e' }, domain = { 0, 1 }, type = 'float'"),
                "cannot be told from 0");
    /* x^2 - 1/9 is even, but only its upper end stands for a singular point. */
    CHECK(is_planned("equation = [[(x - 1/3)*y' - y = (x - 1/3)^2]], point = '1/3', "
                     "leading = '2/3*(x - 1/3)', domain = { '-1/3', '1/3' }, type = 'float'") &&
          made.evaluators->symmetry == SYMMETRY_NONE);
}

/* The singular point rounds to an end, but lies beyond it or leaves the solution analytic. */
static void test_ends_with_their_own_value(void) {
    static const char *const cases[] = {
        "equation = [[2*(x - 1 - 1e-9)*y' = y]], point = '1 + 1e-9', "
        "leading = 'sqrt(1 + 1e-9 - x)', domain = { 0, 1 }",
        "equation = [[(x - 1 + 1e-9)*y' = (x + 1e-9)*y]], point = '1 - 1e-9', "
        "leading = 'x - 1 + 1e-9', domain = { 0, 1 }"};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(is_planned(pool_format(&bench.memory, "%s, type = 'float'", cases[i])));
        for (slong k = 0; k < made.evaluators->special_count; k++) {
            CHECK(arf_is_normal(made.evaluators->specials[k].value));
        }
    }
    /* log(1 - x/1.001) is finite at 1. */
    CHECK(is_planned("equation = [[(x - 1.001)*y' = 1]], initial = { 0 }, domain = { 0, 1 }, "
                     "type = 'q24.8'"));
}

/* y(0) is -1e-20, although the centre rounds to 0. */
static void test_centre_below_the_least_float(void) {
    CHECK_HOLDS(plan_fields("equation = [[y'' = 0]], point = '1e-50', initial = { 0, '1e30' }, "
                            "domain = { 0, 1 }, type = 'float', " SERIES),
                "out of reach");
}

static void test_refusal_names_what_is_reached(const char *fields, const char *tolerance,
                                               const char *key) {
    pool *memory = &bench.memory;
    const char *message = plan_fields(pool_format(memory, "%s tolerance = %s", fields, tolerance));
    CHECK_HOLDS(message, "3 spec.lua:1: error: solution \"f\", tolerance: ");
    const char *offer =
        strstr(strstr(message, "help:"), pool_format(memory, "tolerance = { %s = ", key));
    if (CHECK_HOLDS(offer, "}")) {
        const int length = (int)(strchr(offer, '}') - offer) + 1;
        CHECK(is_planned(pool_format(memory, "%s %.*s", fields, length, offer)));
    }
}

static void test_refusals(void) {
    test_refusal_names_what_is_reached(J0 SERIES "domain = { 0, 2 },", "{ rel = 1e-30 }", "rel");
    test_refusal_names_what_is_reached(J0 SERIES "domain = { 0, 3 },", "{ ulp = 4 }", "abs");
    test_refusal_names_what_is_reached(EXP "domain = { 0, 2 }, type = 'float',", "{ ulp = 0.4 }",
                                       "ulp");
    test_refusal_names_what_is_reached(SINE "domain = { 0, 9 },", "{ abs = 1e-17 }", "ulp");
    test_refusal_names_what_is_reached("equation = [[x^2*y'' + x*y' + y = 0]], domain = { 0, 1 }, "
                                       "leading = 'cos(log(x))',",
                                       "{ abs = 1e-20 }", "rel");
    CHECK_HOLDS(plan_fields(J0 SERIES "domain = { 0, 3 }"), "near x = 2.40482555");
    CHECK_HOLDS(
        plan_fields("equation = [[x*y'' + y' = (x + 1)*y]], point = 1, initial = { 'e', 'e' }, "
                    "domain = { 0, 1 }"),
        "cannot be told from 0");
    CHECK_HOLDS(
        plan_fields("equation = [[y'' + 10^4*y = 0]], initial = { 0, 1 }, "
                    "domain = { 0, 1000 }, type = 'float', tolerance = { ulp = 4, floor = 0 }"),
        "more pieces than the limit");
}

static void test_work_limit(void) {
    CHECK_TEXT(bench_resolve(&bench, EXP "domain = { 0, 1 }"), "");
    slong spent = 0;
    const char *refusal = NULL;
    const job work = {
        .wanted = &bench.resolved, .log = &bench.log, .spent = &spent, .refusal = &refusal};
    CHECK(job_charge(&work, 1 << 27) && !job_charge(&work, 1));
    CHECK_HOLDS(bench_messages(&bench), "limit of 134217728 steps");
}

int main(void) {
    bench_init(&bench);
    test_fewest_terms();
    test_one_series_to_infinity();
    test_pairs_only_where_needed();
    test_choices();
    test_hard_spot();
    test_boundary_layer();
    test_limits();
    test_ends_with_their_own_value();
    test_centre_below_the_least_float();
    test_refusals();
    test_work_limit();
    bench_clear(&bench);
    return check_summary();
}
