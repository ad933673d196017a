/* What enclosure.h promises besides enclosure: exact structure, reach, refusals, ends and limits.
 */
#include <math.h>

#include "enclose/continuation.h"
#include "enclose/fixture.h"

static const site AT_POINT = {SITE_POINT, NULL};
static const example J0 = {"x*y'' + y' + x*y = 0", NULL, "1", {0}, "-50", "50"};
static const example ELLIPTIC_K = {
    "x*(1 - x)*y'' + (1 - 2*x)*y' - y/4 = 0", NULL, "pi/2", {0}, "0", "1"};

static bool is_number(fixture *f, const number *got, const char *wanted) {
    return got != NULL && number_equal(f->K, got, parse_constant(f->names, wanted));
}

static void test_exact_structure(void) {
    fixture f;
    expansion e;
    fixture_open(&f, &J0);
    if (CHECK(expand(&e, &f, AT_POINT, 20, 1, 200) == EXPAND_DONE)) {
        CHECK(e.analytic && e.part_count == 1 && is_number(&f, e.parts->exponent, "1"));
        CHECK(e.parts->exact_count > 2 && is_number(&f, e.parts->exact[2], "1/16"));
        for (slong n = 0; n < e.parts->length; n++) {
            CHECK(arb_is_zero(e.parts->coefficients + n) == (n % 2 == 1));
        }
    }
    CHECK(enclosure_parity(f.y) == 1);
    fixture_close(&f);

    /* The derivative of pi*(x*log(x) - x) is pi*log(x), with no constant. */
    fixture_open(&f, &(example){"x*y'' = pi*(1 + x*exp(x))", NULL, "-pi*x", {0}, "0", "1"});
    if (CHECK(expand(&e, &f, AT_POINT, 1, 1, 100) == EXPAND_DONE) && CHECK(e.part_count == 2)) {
        CHECK(e.parts[0].log_power == 1 && is_number(&f, e.parts[0].exponent, "0"));
        CHECK(e.parts[1].log_power == 0 && is_number(&f, e.parts[1].exponent, "1"));
    }
    fixture_close(&f);

    fixture_open(&f, &(example){"y'' + (3 - 4*cos(2*x))*y = 0", NULL, NULL, {"0", "1"}, "-6", "6"});
    if (CHECK(expand(&e, &f, AT_POINT, 1, 0, 160) == EXPAND_DONE)) {
        for (slong n = 1; n < e.parts->length; n += 2) {
            CHECK(arb_is_zero(e.parts->coefficients + n));
        }
    }
    CHECK(enclosure_parity(f.y) == -1);
    fixture_close(&f);

    /* It is x^2, but only up to the branch point 2. */
    fixture_open(&f, &(example){"y' + log(2 - x)*(y - x^2) = 2*x", NULL, "0", {0}, "-3", "1"});
    CHECK(f.solution->ends && enclosure_parity(f.y) == 0);
    fixture_close(&f);

    fixture_open(&f, &(example){"(1 - x^2)*y'' - 2*x*y' + 6*y = 0", NULL, "-1/2", {0}, "-1", "1"});
    CHECK(expand(&e, &f, AT_POINT, 1e6, 0, 100) == EXPAND_DONE && e.parts->length == 3 &&
          mag_is_zero(e.parts->tail));
    CHECK(enclosure_parity(f.y) == 1);
    CHECK(expand(&e, &f, AT_POINT, 1, 3, 100) == EXPAND_DONE && e.part_count == 0);
    CHECK(expand(&e, &f, centre_at(&f, 0.5), 1, 3, 100) == EXPAND_DONE && e.part_count == 0);
    fixture_close(&f);
}

static double reach(const example *given, site_kind kind, double centre) {
    fixture f;
    fixture_open(&f, given);
    arf_ptr found = pool_arf(&f.memory, 1);
    CHECK(enclosure_reach(found, f.y, (site){kind, dyadic(&f, centre)}) == STATUS_OK);
    CHECK(arf_bits(found) <= 8);
    const double result = arf_is_finite(found) ? arf_get_d(found, ARF_RND_NEAR) : -1;
    fixture_close(&f);
    return result;
}

static void test_reach(void) {
    const example arctangent = {"(1 + x^2)*y' = 1", NULL, "0", {0}, "0", "9"};
    const example tangent = {"y' = tan(x)*y", NULL, "1", {0}, "0", "1"};
    CHECK(reach(&J0, SITE_POINT, 0) == -1 && reach(&J0, SITE_CENTRE, 1e-9) == -1);
    CHECK(reach(&ELLIPTIC_K, SITE_POINT, 0) == 255.0 / 256);
    CHECK(reach(&ELLIPTIC_K, SITE_HIGH_END, 0) == 255.0 / 256);
    CHECK(reach(&ELLIPTIC_K, SITE_CENTRE, 0.25) == 191.0 / 256);
    CHECK(reach(&arctangent, SITE_CENTRE, 1) == 181.0 / 128);
    const double probed = reach(&tangent, SITE_POINT, 0);
    CHECK(probed > 1.4 && probed < 1.5707);
    const double moved = reach(&tangent, SITE_CENTRE, 1);
    CHECK(moved > 0.45 && moved < 0.5707);
}

static void check_radius(const example *given, double radius, expand_outcome wanted,
                         const char *message) {
    fixture f;
    expansion e;
    fixture_open(&f, given);
    CHECK(expand(&e, &f, AT_POINT, radius, 0, 160) == wanted && f.log.status == STATUS_CANNOT);
    CHECK_HOLDS(f.log.failure.cause, message);
    fixture_close(&f);
}

static void test_radius_out_of_reach(void) {
    check_radius(&ELLIPTIC_K, 1, EXPAND_DIVERGES, "convergence of 1, set by the singular point 1");
    check_radius(&(example){"(4 + x^2)*y' = y", NULL, "1", {0}, "0", "3"}, 3, EXPAND_DIVERGES,
                 "of 2, set by the singular point 2*I");
    check_radius(&(example){"y' = tan(x)*y", NULL, "1", {0}, "0", "1"}, 1.6, EXPAND_DIVERGES,
                 "pi/2");
    check_radius(&ELLIPTIC_K, 0.999, EXPAND_TOO_LONG, "converges too slowly at 0.999");
    check_radius(&J0, 1e6, EXPAND_TOO_LONG, "too many terms");
}

static void check_refusal(example given, const char *cause, const char *remedy) {
    fixture f;
    domain_end ends[2];
    if (fixture_open(&f, &given)) {
        CHECK(enclosure_check_domain(ends, f.y, NULL) == STATUS_CANNOT);
        CHECK_HOLDS(f.log.failure.cause, cause);
        CHECK_HOLDS(f.log.failure.remedy, remedy);
    }
    fixture_close(&f);
}

static void test_refused_domains(void) {
    check_refusal((example){ELLIPTIC_K.equation, NULL, "1", {0}, "0", "2"},
                  "x = 1 lies inside the domain", "{ 0, 1 } and { 1, 2 }");
    check_refusal((example){ELLIPTIC_K.equation, NULL, "1", {0}, "1", "2"}, "x = 1 lies on the way",
                  "pin the solution down at 1");
    check_refusal((example){"x^2*y' = cos(x)*y", "1", NULL, {"1"}, "0", "2"}, "to x = 0",
                  "short of");
    check_refusal((example){"y'' + cos(x)*y = 0", NULL, "x", {0}, "-infinity", "2"},
                  "to x = -infinity", "short of");
    check_refusal((example){"y' = exp(exp(x))", NULL, NULL, {"1"}, "0", "infinity"},
                  "right-hand side", "short of");
    check_refusal((example){"y' = tan(x)*y", NULL, "1", {0}, "0", "infinity"},
                  "more singular points", "pi apart");
    check_refusal((example){"(x - 5)*y' = y/2", NULL, "1", {0}, "-infinity", "infinity"},
                  "x = 5 lies inside", "{ \"-infinity\", 5 } and { 5, \"infinity\" }");
    check_refusal((example){"y' = tan(x)*y", NULL, "1", {0}, "0", "2"}, "pi/2", "split");
    check_refusal((example){"y' = y + 1/(x - 1)", NULL, "1", {0}, "0", "2"}, "x = 1", "split");
    check_refusal((example){"y' = sqrt((x - 1)^2)*y", NULL, "1", {0}, "0", "2"}, "x = 1", "split");
    check_refusal((example){"(x - cos(x))*y' = y", NULL, "1", {0}, "0", "2"}, "0.739085", "split");
    check_refusal((example){"x*y' + y = 0", "infinity", "1/x", {0}, "-1", "2"}, "x = 0", "split");
}

static void check_failure(example given, double centre, const char *cause) {
    fixture f;
    expansion e;
    fixture_open(&f, &given);
    CHECK(expand(&e, &f, centre_at(&f, centre), 0.01, 0, 100) == EXPAND_FAILED);
    CHECK_HOLDS(f.log.failure.cause, cause);
    fixture_close(&f);
}

static void test_hopeless_requests(void) {
    check_failure((example){"(2e9 - x)*(y'' + y) = y", NULL, "x", {0}, "0", "1e9"}, 1e9, "steps");
    check_failure(ELLIPTIC_K, 1, "not known to be analytic");
    check_failure(ELLIPTIC_K, 1.125, "not known to be analytic");
}

static void test_short_expansions(void) {
    fixture f;
    expansion e;
    fixture_open(&f, &(example){"y'' + 1001*y' + 1000*y = 0", NULL, NULL, {"0", "999"}, "0", "4"});
    expansion_request wanted = {centre_at(&f, 2), dyadic(&f, 1), 0, 100};
    CHECK(enclosure_expand_short(&e, &f.memory, f.y, &wanted, NULL) == EXPAND_TOO_LONG);
    diag_forgive(&f.log);
    CHECK(enclosure_expand(&e, &f.memory, f.y, &wanted) == EXPAND_DONE && is_tight(&f, &e, 100));
    wanted.radius = dyadic(&f, 0.125);
    CHECK(enclosure_expand_short(&e, &f.memory, f.y, &wanted, NULL) == EXPAND_DONE &&
          is_tight(&f, &e, 100));
    fixture_close(&f);
}

/* Each call alone is within the budget; without a renewal, they are not. */
static void test_budget_is_shared(void) {
    fixture f;
    expansion e;
    fixture_open(&f, &J0);
    CHECK(expand(&e, &f, AT_POINT, 40, 0, 100) == EXPAND_DONE);
    const slong one_call = continuation_of(f.y)->eq.work;
    CHECK(one_call > 0);
    continuation_of(f.y)->eq.work = ENCLOSE_WORK_LIMIT - one_call * 3 / 2;
    CHECK(expand(&e, &f, AT_POINT, 40, 0, 100) == EXPAND_DONE);
    CHECK(expand(&e, &f, AT_POINT, 40, 0, 100) == EXPAND_FAILED);
    CHECK_HOLDS(f.log.failure.cause, "products of balls");
    diag_forgive(&f.log);
    enclosure_renew_budget(f.y);
    CHECK(expand(&e, &f, AT_POINT, 40, 0, 100) == EXPAND_DONE);
    fixture_close(&f);
}

/* The value at 1 is -1, although 1 and the point agree to thousands of bits. */
static void test_centre_beside_the_point(void) {
    fixture f;
    expansion e;
    fixture_open(&f, &(example){"y' = 1e2000", "1 + 1e-2000", NULL, {"0"}, "0", "2"});
    if (CHECK(expand(&e, &f, centre_at(&f, 1), 0.5, 0, 8000) == EXPAND_DONE)) {
        CHECK(is_number(&f, e.centre, "1") && is_number(&f, e.parts->exponent, "0"));
        CHECK(arb_contains_si(e.parts->coefficients, -1) &&
              arb_rel_accuracy_bits(e.parts->coefficients) > 53);
    }
    fixture_close(&f);
}

/* The ends 0 and `high`, where the inputs are whole numbers. */
static status check_whole_ends(domain_end out[2], fixture *f, slong high) {
    rounded_end *rounded = POOL_NEW(&f->memory, rounded_end, 2);
    for (slong end = 0; end < 2; end++) {
        const slong input = end * high;
        rounded[end] = (rounded_end){
            number_si(f->K, input),
            {number_ratio(f->K, 2 * input - 1, 2), number_ratio(f->K, 2 * input + 1, 2)},
            input % 2 == 0};
    }
    return enclosure_check_domain(out, f->y, rounded);
}

/* The branch point p and the high end, which rounds to 3. */
static void check_branch_point(const char *p, const char *high, bool singular, bool stops_short) {
    char equation[64];
    snprintf(equation, sizeof equation, "2*(x - (%s))*y' = y", p);
    fixture f;
    domain_end ends[2];
    fixture_open(&f, &(example){equation, NULL, "1", {0}, "0", high});
    CHECK(check_whole_ends(ends, &f, 3) == STATUS_OK);
    CHECK(ends[0].is_point && !ends[0].singular && ends[0].analytic);
    CHECK(ends[1].singular == singular && ends[1].analytic != singular);
    CHECK(ends[1].stops_short == stops_short);
    CHECK(number_equal(f.K, ends[1].position, parse_constant(f.names, singular ? p : high)));
    fixture_close(&f);
}

static void test_ends(void) {
    check_branch_point("pi", "pi", true, false);
    check_branch_point("pi", "pi + 1e-900", true, false);
    check_branch_point("pi", "pi - 1e-900", true, true);
    check_branch_point("3", "2.9", true, false);
    check_branch_point("3 + 1e-900", "2.9", true, true);
    check_branch_point("3.5", "3", false, false);

    fixture f;
    /* The solution is exp(x), but only exact arithmetic at 0 could show that the log is absent. */
    expansion e;
    fixture_open(&f, &(example){"x*y'' + y' = (x + 1)*y", "1", NULL, {"e", "e"}, "0", "1"});
    if (CHECK(expand(&e, &f, (site){SITE_LOW_END, NULL}, 0.5, 0, 64) == EXPAND_DONE)) {
        CHECK(e.part_count == 2 && e.parts->log_power == 1);
        CHECK(arb_contains_zero(e.parts->coefficients) &&
              mag_cmp_2exp_si(arb_radref(e.parts->coefficients), -2000) < 0);
        CHECK(arb_contains_si(e.parts[1].coefficients, 1) &&
              arb_rel_accuracy_bits(e.parts[1].coefficients) > 53);
    }
    fixture_close(&f);
}

static void check_coarse_end(example given, slong high, int end, const char *position) {
    fixture f;
    domain_end ends[2];
    fixture_open(&f, &given);
    CHECK(check_whole_ends(ends, &f, high) == STATUS_OK);
    CHECK(is_number(&f, ends[end].position, position));
    fixture_close(&f);
}

static void test_apparent_singular_point_near_an_end(void) {
    const char *at_pi = "(x - pi)*y' = (x - pi + 1)*y";
    check_coarse_end((example){at_pi, NULL, "1", {0}, "0", "3"}, 3, 1, "3");
    check_coarse_end((example){at_pi, NULL, "1", {0}, "0", "3.2"}, 3, 1, "3.2");
    check_coarse_end((example){at_pi, NULL, "1", {0}, "0", "pi"}, 3, 1, "pi");
    /* The end is a singular point itself, past the apparent one at 1/4. */
    const char *two = "y'/(1 + 1/(2*x) + 1/(x - 1/4)) = y";
    check_coarse_end((example){two, "2", NULL, {"1"}, "0", "2"}, 2, 0, "0");
    check_coarse_end((example){two, NULL, "sqrt(x)", {0}, "0", "2"}, 2, 0, "0");
}

/* `wanted` is a constant, "inf", "-inf" or "nan". */
static void check_value(example given, const char *x, slong derivative, const char *wanted,
                        bool is_exact) {
    fixture f;
    fixture_open(&f, &given);
    arb_ptr got = pool_arb(&f.memory, 2);
    const number *exact = NULL;
    enclosure_value(got, &exact, f.y, parse_constant(f.names, x), derivative, 300);
    fixture_is_sound(&f, given.equation);
    if (strcmp(wanted, "nan") == 0) {
        CHECK(arf_is_nan(arb_midref(got)));
    } else if (strstr(wanted, "inf") != NULL) {
        CHECK(wanted[0] == '-' ? arf_is_neg_inf(arb_midref(got)) : arf_is_pos_inf(arb_midref(got)));
    } else {
        number_enclose_real(got + 1, f.K, parse_constant(f.names, wanted), 600);
        CHECK(arb_overlaps(got, got + 1) && (exact != NULL) == is_exact);
        CHECK(arb_is_zero(got + 1) ? mag_cmp_2exp_si(arb_radref(got), -4000) < 0
                                   : arb_rel_accuracy_bits(got) >= 300);
    }
    fixture_close(&f);
}

static void test_values(void) {
    const example sine = {"y'' + y = 0", NULL, "x", {0}, "0", "100"};
    const example waving = {"x^2*y'' + x*y' + y = 0", NULL, "cos(log(x))", {0}, "0", "2"};
    const example root = {"2*x*y' = y", NULL, "sqrt(x)", {0}, "0", "4"};
    check_value(sine, "100", 1, "cos(100)", false);
    check_value(sine, "1e-200", 0, "sin(1e-200)", false);
    check_value(sine, "0", 0, "0", true);
    check_value((example){"y'' + y/1e6 = 0", NULL, "x", {0}, "0", "1e5"}, "1e5", 0, "1000*sin(100)",
                false);
    check_value(sine, "pi", 0, "0", false);
    check_value(ELLIPTIC_K, "0", 1, "pi/8", true);
    check_value(ELLIPTIC_K, "1/2", 0, "gamma(1/4)^2/(4*sqrt(pi))", false);
    check_value(ELLIPTIC_K, "1", 0, "inf", false);
    check_value((example){"x*y' = -log(1 - x)", NULL, "0", {0}, "0", "1"}, "1", 0, "pi^2/6", false);
    check_value((example){"x*y' = 1", NULL, "0", {0}, "0", "2"}, "0", 0, "-inf", false);
    check_value(waving, "0", 0, "nan", false);
    check_value(waving, "2", 0, "cos(log(2))", false);
    check_value(root, "9/4", 0, "3/2", true);
    check_value(root, "0", 2, "-inf", false);
    /* These series about infinity converge right up to the branch point 0. */
    check_value((example){"y' = x^(-3/2)", "infinity", "0", {0}, "1", "4"}, "4", 0, "-1", false);
    check_value((example){"y' = log(-x)", "infinity", "1", {0}, "-3", "0"}, "-1e-20", 0,
                "1 + 1e-20*(1 + 20*log(10))", false);
    check_value((example){"y' = sqrt(x)", "infinity", "1", {0}, "0", "3"}, "0", 0, "1", false);
}

int main(void) {
    test_exact_structure();
    test_reach();
    test_radius_out_of_reach();
    test_refused_domains();
    test_hopeless_requests();
    test_short_expansions();
    test_budget_is_shared();
    test_centre_beside_the_point();
    test_ends();
    test_apparent_singular_point_near_an_end();
    test_values();
    return check_summary();
}
