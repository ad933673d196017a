/* A formula's derived equation has the formula as its solution. Its values are compared with Arb's
 * for the formula itself, also next to singular points and far out, where known weights serve. */

#include "formula/derived.h"
#include "formula/reference.h"
#include "frobenius/solution.h"
#include "plan/plan.h"
#include "spec/decimals.h"

enum { BITS = 70, LAST_PRECISION = 1 << 14, RANDOM_FORMULAS = 12 };

#define LINE "'-infinity', 'infinity'"
#define HALF_LINE "0, 'infinity'"
#define K0 "from = frobgen.catalog.bessel_k(0), "

static spec_bench bench;

typedef struct {
    const char *formula;
    const char *domain;
    slong order;           /* of the equation, at most */
    const char *limits[2]; /* at the ends, where they are to be checked */
    const char *fields;    /* in place of `formula`, which is then only the reference */
} example;

static const example EXAMPLES[] = {
    {"x*(1 + erf(x/sqrt(2)))/2", LINE, 2, {"0", "inf"}, NULL},
    {"exp(-x)*bessel_i(1, x)", HALF_LINE, 2, {"0", "0"}, NULL},
    {"exp(x)*bessel_k(0, x)", HALF_LINE, 2, {"inf", "0"}, NULL},
    {"bessel_i(0, x)*bessel_k(0, x)", HALF_LINE, 3, {"inf", "0"}, NULL},
    {"exp(x^2)*erfc(x)", LINE, 2, {"inf", "0"}, NULL},
    {"x^(4/3)*bessel_k(4/3, x)", HALF_LINE, 2, {NULL, "0"}, NULL},
    {"x^3*bessel_k(3, x)", HALF_LINE, 2, {"8", "0"}, NULL},
    {"(2*bessel_j(1, x)/x)^2", LINE, 3, {"0", "0"}, NULL},
    {"bessel_i(0, 8.6*sqrt(1 - x^2))/bessel_i(0, 8.6)", "-1, 1", 2, {NULL, NULL}, NULL},
    {"exp(1/x)*bessel_k(1, 1/x)", HALF_LINE, 2, {"0", "inf"}, NULL},
    {"bessel_j(0, x - 1/3)*sin(x - 1/3)/(x - 1/3)", "-2, 3", 4, {NULL, NULL}, NULL},
    {"(1 - cos(x))/x^2", LINE, 2, {"0", "0"}, NULL},
    {"sin(pi*x)/(x*(1 - x^2))", "-4.5, 1", 2, {NULL, "pi/2"}, NULL},
    {"1.055*x^(1/2.4) - 0.055", "0.0031308, 1", 1, {NULL, "1"}, NULL},
    {"sqrt(1 + x^2) - x", LINE, 1, {"inf", "0"}, NULL},
    {"1/(1 + x^(1/3))", HALF_LINE, 2, {"1", "0"}, NULL},
    {"log(1 + x)/x", "-1, 'infinity'", 1, {"inf", "0"}, NULL},
    {"log(x)/(x - 1)", HALF_LINE, 1, {"inf", "0"}, NULL},
    {"atan(x)/x", LINE, 1, {"0", "0"}, NULL},
    {"acos(x)/sqrt(1 - x^2)", "-1, 1", 1, {"inf", "1"}, NULL},
    {"cos(3*acos(x))", "-1, 1", 2, {"-1", "1"}, NULL},
    {"exp(-1/x)*2^x", "0, 3", 1, {"0", NULL}, NULL},
    {"exp(x) - 1 - x", LINE, 1, {"inf", "inf"}, NULL},
    {"(x^3 - 8)/(x - 2)", "-3, 3", 1, {"7", "19"}, NULL},
    {"pi + 0*x", LINE, 1, {"pi", "pi"}, NULL},
    {"exp(x)*bessel_k(0, x)", HALF_LINE, 2, {"inf", "0"}, K0 "value = 'exp(x)*y'"},
    {"-x*bessel_k(1, x)", "0, 5", 2, {"-1", NULL}, K0 "value = [[x*y']]"},
    {"exp(x)*exp(x)",
     "-3, 3",
     1,
     {NULL, NULL},
     "equation = [[y' = y]], initial = { 1 }, value = [[y*y''']]"}};

/* Each solves its equation on both sides of a point, but is not one analytic function, or is not
 * real. */
static const char *const TRAPS[] = {"sqrt(x^2)",
                                    "(x^2)^(7/2)",
                                    "x*atan(1/x)",
                                    "exp(-1/x^2)",
                                    "sqrt(x^2*(2 + x))",
                                    "sin(sqrt(x^2))",
                                    "1/(x - 1/3)",
                                    "acos(1 - x^2)",
                                    "log(x^2)*x^4",
                                    "sqrt(x)^2 + 1",
                                    "x*sqrt(x - 1/2)",
                                    "erf(1/x)",
                                    "x^2*bessel_k(0, x^2)",
                                    "bessel_j(1, sqrt(x^2))"};

static bool is_close(const arb_t got, const arb_t exact) {
    return arb_is_finite(got) && arb_is_finite(exact) && arb_overlaps(got, exact) &&
           (arb_rel_accuracy_bits(got) >= BITS - 2 || arb_is_zero(exact));
}

static void check_value(enclosure *y, const expr *tree, const char *formula, double at) {
    field *K = bench.resolved.K;
    arb_ptr x = pool_arb(&bench.memory, 3), got = x + 1, exact = x + 2;
    arb_set_d(x, at);
    arb_indeterminate(exact);
    for (slong prec = 256; prec <= LAST_PRECISION && arb_rel_accuracy_bits(exact) < BITS;
         prec *= 4) {
        formula_by_arb(exact, &bench, tree, x, prec);
    }
    enclosure_renew_budget(y);
    const bool is_right =
        enclosure_value(got, NULL, y, number_arf(K, arb_midref(x)), 0, BITS) == STATUS_OK &&
        arb_rel_accuracy_bits(exact) >= BITS && is_close(got, exact);
    check_that(is_right,
               pool_format(&bench.memory, "%s at %g %s", formula, at, bench_messages(&bench)),
               __FILE__, __LINE__);
}

static void check_limit(enclosure *y, const example *own, int end) {
    field *K = bench.resolved.K;
    const number *x = bench.resolved.ends[end];
    arb_ptr got = pool_arb(&bench.memory, 2), exact = got + 1;
    bool is_right = (x != NULL ? enclosure_value(got, NULL, y, x, 0, BITS)
                               : enclosure_limit(got, y, end, 0, BITS, -BITS)) == STATUS_OK;
    if (strcmp(own->limits[end], "inf") == 0) {
        is_right = is_right && arf_is_pos_inf(arb_midref(got));
    } else {
        number_enclose_real(exact, K, parse_constant(bench.names, own->limits[end]), BITS);
        is_right = is_right && is_close(got, exact);
    }
    check_that(
        is_right,
        pool_format(&bench.memory, "%s at end %d %s", own->formula, end, bench_messages(&bench)),
        __FILE__, __LINE__);
}

static void check_example(const example *own) {
    static const double SIZES[] = {1e-12, 0.31, 0.9999999, 2.4, 70.3};
    const request *wanted = &bench.resolved;
    const char *fields = own->fields != NULL
                             ? own->fields
                             : pool_format(&bench.memory, "formula = '%s'", own->formula);
    fields = pool_format(&bench.memory, "%s, domain = { %s }", fields, own->domain);
    if (!CHECK_TEXT(bench_resolve(&bench, fields), "") ||
        !check_that(wanted->solution != NULL && wanted->derived_text != NULL &&
                        wanted->solution->basis.op.ode->order <= own->order,
                    fields, __FILE__, __LINE__)) {
        return;
    }
    const char *variable = "x";
    const expr *tree = parse_formula(&variable, bench.names, own->formula);
    enclosure *y = request_open(wanted, wanted->ends);
    for (size_t i = 0; i < 2 * sizeof SIZES / sizeof *SIZES; i++) {
        const double x = i % 2 == 0 ? SIZES[i / 2] : -SIZES[i / 2];
        if (arf_cmp_d(wanted->rounded_ends[0], x) < 0 &&
            arf_cmp_d(wanted->rounded_ends[1], x) > 0) {
            check_value(y, tree, own->formula, x);
        }
    }
    for (int end = 0; end < 2; end++) {
        if (own->limits[end] != NULL) {
            check_limit(y, own, end);
        }
    }
}

static void test_traps(void) {
    const request *wanted = &bench.resolved;
    for (size_t i = 0; i < sizeof TRAPS / sizeof *TRAPS; i++) {
        if (CHECK_TEXT(bench_resolve(&bench, "formula = 'x', domain = { -1, 1 }"), "")) {
            formula_request trap = {.unknown = "y", .ends = wanted->ends};
            trap.tree = parse_formula(&trap.variable, bench.names, TRAPS[i]);
            CHECK_TEXT(bench_messages(&bench), "");
            check_that(derived_solution(wanted->K, &trap) == NULL, TRAPS[i], __FILE__, __LINE__);
            CHECK_TEXT(bench_messages(&bench), "");
        }
    }
}

/* The banner's equation, or "" if the plan does without one. */
static const char *planned_equation(const char *fields) {
    plan made;
    if (!CHECK_TEXT(bench_resolve(&bench, fields), "") ||
        !CHECK(bench.resolved.derived_text != NULL) ||
        plan_solution(&made, &bench.resolved, NULL) != STATUS_OK) {
        return bench_messages(&bench);
    }
    return made.request->derived_text != NULL ? made.request->derived_text : "";
}

static void test_plans(void) {
    CHECK_HOLDS(
        planned_equation("formula = 'exp(I*t)/t', type = 'complex float', domain = { 1, 2 }"),
        "I*t*y' + (t + I)*y = 0; at t = 0, the coefficient of 1/t is 1");
    CHECK_HOLDS(planned_equation("formula = 'atan(x)', method = 'series', domain = { 0.9, 1.1 }"),
                "y' = 1/(x^2 + 1); at x = 1, the constant term is pi/4");
    CHECK_TEXT(planned_equation("formula = 'x*normal_cdf(x)', type = 'q16.16', saturate = true, "
                                "domain = { " LINE " }"),
               "");
    /* The float nearest to 1/3 is past the kink, where 1/3 - x has the wrong sign. */
    CHECK_TEXT(
        bench_resolve(
            &bench, "formula = 'exp(x)*sqrt((x - 1/3)^2)', type = 'float', domain = { 0, '1/3' }"),
        "");
    CHECK(bench.resolved.derived_text == NULL);
    /* This end is past the kink as it is written, though not as it is rounded. */
    CHECK_TEXT(bench_resolve(&bench, "formula = 'sqrt((x - 1)^2)', domain = { 0, '1 + 1e-20' }"),
               "");
    CHECK(bench.resolved.derived_text == NULL);
    /* A wave that decays steeply would take its equation too many pieces. */
    CHECK_TEXT(
        planned_equation("formula = 'exp(-1000*x^2)*cos(x)', type = 'float', domain = { 0, 100 }"),
        "");
    /* The parts have no expansion at infinity, which would hide the true cause. */
    CHECK_HOLDS(planned_equation("formula = 'sin(x)', type = 'float', tolerance = { ulp = 0.3 }, "
                                 "domain = { " HALF_LINE " }"),
                "out of reach");
    /* Its exact series is too costly, which must leave the field fit for other work. */
    CHECK_TEXT(bench_resolve(&bench, "formula = 'asinh((2 + 0.7*x)^(-2/3))', domain = { -1, 1 }"),
               "");
    /* The growing terms cancel, but the catalog does not know their exact weights. */
    const char *refusal = planned_equation(
        "formula = 'struve_l(0, x) - bessel_i(0, x)', type = 'float', domain = { " HALF_LINE " }");
    CHECK_HOLDS(refusal, "the formula");
    CHECK(strstr(refusal, "pin") == NULL);
}

/* (1 - 2*I*x)^(-3/2)*log(2 + I*x), whose arguments cross the real axis at 0. */
static void test_complex(void) {
    const request *wanted = &bench.resolved;
    if (!CHECK_TEXT(bench_resolve(&bench, "formula = '(1 - 2*I*x)^(-3/2)*log(2 + I*x)', "
                                          "type = 'complex double', domain = { -4, 4 }"),
                    "")) {
        return;
    }
    enclosure *y = request_open(wanted, wanted->ends);
    acb_ptr got = pool_acb(&bench.memory, 3), exact = got + 1, factor = got + 2;
    for (slong x = -3; x <= 3; x += 6) {
        acb_set_si_si(factor, 1, -2 * x);
        acb_rsqrt(factor, factor, BITS);
        acb_pow_si(factor, factor, 3, BITS);
        acb_set_si_si(exact, 2, x);
        acb_log(exact, exact, BITS);
        acb_mul(exact, exact, factor, BITS);
        const number *at = number_si(wanted->K, x);
        enclosure_value(acb_realref(got), NULL, y, at, 0, BITS);
        enclosure_value(acb_imagref(got), NULL, enclosure_imaginary_part(y), at, 0, BITS);
        CHECK(field_ok(wanted->K) && acb_rel_accuracy_bits(got) > BITS / 2 &&
              acb_overlaps(got, exact));
    }
    CHECK_HOLDS(bench_resolve(&bench, "formula = 'sqrt(I*(x - 1/2) - 1)', type = 'complex double', "
                                      "domain = { -1, 1 }"),
                "branch cut at x = 1/2");
}

static void test_rounded_decimal(void) {
    bench_resolve(&bench, "formula = 'exp(x) - 2.718281828*exp(x - 1)', domain = { 0, 1 }");
    decimals_warn(&bench.log, bench.loaded.solutions, &bench.resolved);
    CHECK_HOLDS(bench_messages(&bench), "formula: 2.718281828 looks rounded");
}

static const char *drawn(uint64_t *seed, const char *const *list, size_t count) {
    return list[check_random(seed, (slong)count)];
}
#define DRAWN(seed, list) drawn(seed, list, sizeof(list) / sizeof *(list))

/* factor*f(argument) + rest, on the positive numbers. */
static void test_random_formulas(uint64_t seed) {
    static const char *const FACTORS[] = {"1",     "exp(-x)",          "x^(2/3)",
                                          "1/x^2", "exp(x/2)/(1 + x)", "(2 - x)"};
    static const char *const CALLS[] = {"exp(-",          "sin(",        "cosh(", "log(1 + ",
                                        "atan(",          "asinh(",      "erfc(", "bessel_k(1, ",
                                        "bessel_j(1/3, ", "bessel_i(0, "};
    static const char *const ARGUMENTS[] = {"x",       "x/3",       "x^2/50",
                                            "sqrt(x)", "x/(1 + x)", "sqrt(1 + x^2)"};
    static const char *const RESTS[] = {"", " - 1", " + x", " - 1/x", " - exp(-x)"};
    for (int i = 0; i < RANDOM_FORMULAS; i++) {
        const char *factor = DRAWN(&seed, FACTORS);
        const char *call = DRAWN(&seed, CALLS);
        const char *argument = DRAWN(&seed, ARGUMENTS);
        const char *rest = DRAWN(&seed, RESTS);
        const char *formula =
            pool_format(&bench.memory, "%s*%s%s)%s", factor, call, argument, rest);
        check_example(&(example){formula, HALF_LINE, 5, {NULL, NULL}, NULL});
    }
}

/* An argument is the seed. */
int main(int count, char **arguments) {
    bench_init(&bench);
    for (size_t i = 0; count == 1 && i < sizeof EXAMPLES / sizeof *EXAMPLES; i++) {
        check_example(&EXAMPLES[i]);
    }
    test_traps();
    test_plans();
    test_complex();
    test_rounded_decimal();
    test_random_formulas(count > 1 ? strtoull(arguments[1], NULL, 10) : 1);
    bench_clear(&bench);
    return check_summary();
}
