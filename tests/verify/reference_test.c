/* The reference, its screen and the search for zeros agree with Arb's own special functions. */
#include "verify/reference.h"

#include <math.h>

#include "base/flint_poly.h"
#include "plan/family/family.h"
#include "support/specs.h"
#include "verify/inputs.h"
#include "verify/screen.h"
#include "verify/tails.h"

enum { PRECISION = 512 };

static spec_bench bench;
static plan made;
static subject about;

typedef void known_function(arb_t y, const arb_t x, slong prec);

static void bessel_y0(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_bessel_y(y, pool_arb(&bench.memory, 1), x, prec);
}

static void bessel_j0(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_bessel_j(y, pool_arb(&bench.memory, 1), x, prec);
}

static arb_srcptr known_value(known_function *f, double x) {
    arb_ptr y = pool_arb(&bench.memory, 1);
    arb_set_d(y, x);
    f(y, y, PRECISION);
    return y;
}

static reference open_solution(const char *fields, const double *parameters) {
    CHECK_TEXT(bench_resolve(&bench, fields), "");
    CHECK((parameters != NULL ? family_plan : plan_solution)(&made, &bench.resolved, NULL) ==
          STATUS_OK);
    about = subject_new(bench.loaded.solutions, &made, 0);
    reference exact;
    CHECK(reference_open(&exact, &bench.memory, &bench.log, &about, parameters) == STATUS_OK);
    return exact;
}

static arb_srcptr value_of_reference(const reference *exact, double x) {
    arb_ptr y = pool_arb(&bench.memory, 1);
    CHECK(reference_value(y, exact, x, 0) == STATUS_OK);
    return y;
}

static void check_values(const reference *exact, known_function *f, size_t count) {
    dice source = inputs_dice(1, 0);
    value_list inputs = {0};
    inputs_random(&inputs, &bench.memory, &about, &source, count);
    CHECK(inputs.count == count);
    for (size_t i = 0; i < count; i++) {
        arb_srcptr y = value_of_reference(exact, inputs.items[i]);
        arb_srcptr known = known_value(f, inputs.items[i]);
        CHECK(inputs.items[i] == 0 || (arb_is_finite(known) && arb_overlaps(y, known) &&
                                       arb_rel_accuracy_bits(y) >= 24 + 32));
    }
}

/* The slack holds, and is far below an ulp. */
static void check_screen(const reference *exact, known_function *f, double near) {
    enum { COUNT = 4096 };
    static double values[COUNT], ulps[COUNT];
    const format *type = exact->wanted.type;
    const slong first = value_rank(type, near) / COUNT * COUNT;
    screen polynomial;
    if (!CHECK(screen_make(&polynomial, exact, 0, first, COUNT))) {
        return;
    }
    screen_evaluate(values, &polynomial, COUNT);
    screen_ulps(ulps, values, polynomial.slack, type, COUNT);
    arb_ptr error = pool_arb(&bench.memory, 1);
    for (slong i = 0; i < COUNT; i += 195) {
        arb_srcptr y = known_value(f, value_at(type, first + i));
        arb_set_d(error, values[i]);
        arb_sub(error, error, y, PRECISION);
        CHECK(fabs(value_of(arb_midref(error))) <= polynomial.slack);
        CHECK(ulps[i] == ldexp(1, (int)format_ulp_exponent(type, arb_midref(y))));
    }
    CHECK(polynomial.slack < 1e-5 * ulps[0]);
}

static void test_bessel(void) {
    const reference exact = open_solution(
        "from = frobgen.catalog.bessel_y(0), domain = { 0, 11 }, type = 'float'", NULL);
    check_values(&exact, bessel_y0, 100);
    CHECK(arf_is_neg_inf(arb_midref(value_of_reference(&exact, 0))));
    CHECK(arf_is_nan(arb_midref(value_of_reference(&exact, 11.5))));
    static const double PLACES[] = {1e-39, 1e-20, 0.8935, 3.957, 10};
    for (size_t i = 0; i < sizeof PLACES / sizeof *PLACES; i++) {
        check_screen(&exact, bessel_y0, PLACES[i]);
    }
    value_list inputs = {0}, zeros = {0};
    CHECK(inputs_at_zeros(&inputs, &zeros, &bench.memory, &exact, 16) == STATUS_OK);
    CHECK(zeros.count == 4);
    for (size_t i = 0; i < zeros.count; i++) {
        const double next = nextafterf((float)zeros.items[i], INFINITY);
        CHECK(arb_is_positive(known_value(bessel_y0, zeros.items[i])) ==
              arb_is_negative(known_value(bessel_y0, next)));
    }
}

/* Far out, erfc is the difference of two numbers near 1, and no precision shows its first digit. */
static void test_underflow(void) {
    const reference exact = open_solution("from = frobgen.catalog.erfc(), type = 'float', "
                                          "domain = { 9, 'infinity' }",
                                          NULL);
    static const float PLACES[] = {10, 100, 1e4f, 1e30f};
    for (size_t i = 0; i < sizeof PLACES / sizeof *PLACES; i++) {
        arb_srcptr y = value_of_reference(&exact, PLACES[i]);
        CHECK(arb_overlaps(y, known_value(arb_hypgeom_erfc, PLACES[i])));
        CHECK(mag_cmp_2exp_si(arb_radref(y), -170) < 0);
    }
}

static bool holds_input(value_list inputs, double x) {
    bool is_found = false;
    for (size_t i = 0; i < inputs.count; i++) {
        is_found = is_found || inputs.items[i] == x;
    }
    return is_found;
}

/* 1 - cos(x) only touches the axis at 2*pi. */
static void test_double_zero(void) {
    const reference exact = open_solution(
        "equation = [[y'' + y = 1]], initial = { 0, 0 }, domain = { 5, 8 }, type = 'float'", NULL);
    value_list inputs = {0}, zeros = {0};
    inputs_at_zeros(&inputs, &zeros, &bench.memory, &exact, 16);
    CHECK(holds_input(inputs, 6.2831855f));
}

/* More distinct roots than a field can hold. */
static void test_closed_form(void) {
    const reference exact = open_solution(
        "equation = [[2*x*y' = y]], leading = 'sqrt(x)', domain = { 0, 9 }, type = 'float'", NULL);
    check_values(&exact, arb_sqrt, 400);
    check_screen(&exact, arb_sqrt, 2);
}

/* 1F1(a; 2a; x) tends to (1 + e^x)/2 as a tends to 0, where `leading` alone would give 1. */
static void test_family_limit(void) {
    const reference exact = open_solution(
        "equation = [[x*y'' + (2*a - x)*y' - a*y = 0]], leading = '1 + O(x^2)', domain = { 0, 1 }, "
        "parameters = { { 'a', 0, 1 } }, type = 'float'",
        (const double[]){0});
    CHECK(exact.parameters[0] > 0 && exact.parameters[0] < 1e-5);
    CHECK(fabs(value_of(arb_midref(value_of_reference(&exact, 1))) - (1 + exp(1)) / 2) < 1e-5);
}

/* The planner's view of an end plays no part: here it is made wrong, one way and then the other. */
static void test_ends(void) {
    reference exact = open_solution("equation = [[(1 + 2^(-70) - x)*y' = y]], point = '2^(-70)', "
                                    "initial = { 1 }, domain = { 0, 1 }, type = 'float'",
                                    NULL);
    exact.ends[1].stops_short = false;
    exact.wanted.ends[1] = exact.ends[1].position;
    CHECK(value_of(arb_midref(value_of_reference(&exact, 1))) == 0x1p70);

    exact = open_solution("equation = [[(0.7 - x)*y' = y]], initial = { 1 }, domain = { 0, 0.7 }, "
                          "type = 'float'",
                          NULL);
    exact.ends[1].stops_short = true;
    CHECK(arf_is_pos_inf(arb_midref(value_of_reference(&exact, 0.7f))));
}

/* The modulus of Y0 is that of a Hankel function. */
static void test_oscillating_tail(void) {
    const reference exact = open_solution(
        "from = frobgen.catalog.bessel_y(0), domain = { 1, 'infinity' }, type = 'float'", NULL);
    check_values(&exact, bessel_y0, 100);
    CHECK(arb_is_zero(value_of_reference(&exact, INFINITY)));
    CHECK(arf_is_nan(arb_midref(value_of_reference(&exact, -INFINITY))));
    check_screen(&exact, bessel_y0, 100);
    for (int decade = 0; decade < 38; decade += 4) {
        const double x = 8 * pow(10, decade);
        const double modulus = hypot(value_of(arb_midref(known_value(bessel_j0, x))),
                                     value_of(arb_midref(known_value(bessel_y0, x))));
        const double ratio = value_of(AS_ARF(tails_amplitude(&exact, x, 0))) / modulus;
        CHECK(ratio > 1 - 1e-15 && ratio < 1.25);
    }
}

static void test_steady_tails(void) {
    reference exact = open_solution("equation = [[y' = y]], initial = { 1 }, type = 'float', "
                                    "domain = { '-infinity', 'infinity' }",
                                    NULL);
    CHECK(bound_is_zero(tails_amplitude(&exact, 50, 0)));
    check_screen(&exact, arb_exp, -70);
    screen far;
    const format *type = exact.wanted.type;
    CHECK(screen_make(&far, &exact, 0, value_rank(type, 0x1p100), 1 << 17) &&
          far.coefficients[0] > 1e100);
    CHECK(screen_make(&far, &exact, 0, value_rank(type, -0x1p100), 1 << 17) &&
          fabs(far.coefficients[0]) + far.slack < 1e-60);
    value_list inputs = {0}, zeros = {0};
    CHECK(inputs_at_zeros(&inputs, &zeros, &bench.memory, &exact, 16) == STATUS_OK);
    CHECK(holds_input(inputs, (float)(128 * M_LN2)) && holds_input(inputs, (float)(-126 * M_LN2)) &&
          holds_input(inputs, (float)(-150 * M_LN2)));

    exact = open_solution("equation = [[(1 + x^2)*y' = 1]], initial = { 0 }, type = 'float', "
                          "domain = { 0, 'infinity' }",
                          NULL);
    check_screen(&exact, arb_atan, 40);
    check_screen(&exact, arb_atan, 1e30);
}

int main(void) {
    bench_init(&bench);
    test_bessel();
    test_underflow();
    test_double_zero();
    test_closed_form();
    test_family_limit();
    test_ends();
    test_oscillating_tail();
    test_steady_tails();
    bench_clear(&bench);
    return check_summary();
}
