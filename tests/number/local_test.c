/* Operations on trees, and expansions, which are checked against the function's own values. */
#include "number/fixture.h"
#include "number/local.h"

static void test_derivatives_and_fractions(void) {
    static const char *const cases[][2] = {{"x^3/(1 + x)", "x^2*(3 + 2*x)/(1 + x)^2"},
                                           {"tan(x) + csc(x)", "sec(x)^2 - cot(x)*csc(x)"},
                                           {"x^x", "x^x*(log(x) + 1)"},
                                           {"asin(x)", "(1 - x^2)^(-1/2)"},
                                           {"atanh(x) + atan(x)", "2/(1 - x^4)"},
                                           {"asinh(x)", "1/sqrt(1 + x^2)"},
                                           {"-coth(2*x)", "2/sinh(2*x)^2"},
                                           {"x^(-3/2)*exp(x)", "(x - 3/2)*exp(x)/x^2.5"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const number *x = number_ratio(K, 1, 3);
        const expr *slope = expr_derivative(K, parse_expression(own.names, cases[i][0], "x"));
        const expr *wanted = parse_expression(own.names, cases[i][1], "x");
        const number *value = expr_evaluate(K, wanted, x);
        CHECK_CASE(&own, number_equal(K, expr_evaluate(K, slope, x), value), cases[i][0]);
        const expr *top = NULL, *bottom = NULL;
        expr_get_fraction(&top, &bottom, K, wanted);
        CHECK_CASE(&own, number_equal(K, expr_evaluate(K, expr_div(K, top, bottom), x), value),
                   cases[i][1]);
        fixture_close(&own);
    }
}

static void test_clearing(void) {
    fixture own;
    field *K = fixture_open(&own);
    const expr *top = NULL, *bottom = NULL;
    expr_get_fraction(&top, &bottom, K, parse_expression(own.names, "tan(x)/x + x^-2", "x"));
    CHECK_TEXT(fixture_text(&own, top), "sin(x)*x^2 + cos(x)*x");
    CHECK_TEXT(fixture_text(&own, bottom), "cos(x)*x*x^2");
    fixture_close(&own);
}

static void test_parity(void) {
    static const struct {
        const char *source;
        parity wanted;
    } cases[] = {{"(x + 1)*(x - 1)", PARITY_EVEN},
                 {"x/(x^2 + 1)", PARITY_ODD},
                 {"sin(x)^3*cos(2*x)", PARITY_ODD},
                 {"exp(-x^2)*x*tan(x)", PARITY_EVEN},
                 {"sqrt(x)", PARITY_NONE},
                 {"x + cos(x)", PARITY_NONE},
                 {"2^x", PARITY_NONE},
                 {"acos(x)", PARITY_NONE}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const expr *e = parse_expression(own.names, cases[i].source, "x");
        CHECK_CASE(&own, expr_parity(K, e) == cases[i].wanted, cases[i].source);
        fixture_close(&own);
    }
}

static const char *describe_form(fixture *own, const expr *e) {
    local_form form;
    const local_outcome outcome = local_form_of(&form, own->K, e);
    if (outcome != LOCAL_FOUND) {
        return outcome == LOCAL_NONE ? "none" : own->log.failure.cause;
    }
    const char *all = "=";
    for (slong i = 0; i < form.count; i++) {
        const poly start = local_taylor(own->K, form.terms[i].factor, 3);
        all = pool_format(&own->memory, "%s [%s, %ld: %s]", all,
                          number_text(own->K, form.terms[i].exponent), form.terms[i].log_power,
                          print_poly(own->K, start, "t", NOTATION_PLAIN, POSITION_ALONE));
    }
    return pool_format(&own->memory, "%s.", all);
}

static void test_forms(void) {
    static const char *const cases[][3] = {
        {"1 - cos(x)", "2*pi", "= [2, 0: -t^2/24 + 1/2]."},
        {"(1 - cos(x))^100*2^100", "0", "= [200, 0: -25*t^2/3 + 1]."},
        {"cot(x) - 1/x", "0", "= [1, 0: -t^2/45 - 1/3]."},
        {"(x^2 - 2)^3", "sqrt(2)", "= [3, 0: 6*sqrt(2)*t^2 + 24*t + 16*sqrt(2)]."},
        {"cos(2*log(x))", "0", "= [2*I, 0: 1/2] [-2*I, 0: 1/2]."},
        {"(x/2)^nu*exp(x)", "0", "= [nu, 0: t^2/(2*2^nu) + t/2^nu + 1/2^nu]."},
        {"x*log(x/2)", "0", "= [1, 1: 1] [1, 0: -log(2)]."},
        {"atan(x)", NULL, "= [0, 0: -t + pi/2]."},
        {"sqrt(1 + x^2)", NULL, "= [-1, 0: t^2/2 + 1]."},
        {"(1 + sqrt(x))^40", "0",
         "= [0, 0: 91390*t^2 + 780*t + 1] [1/2, 0: 658008*t^2 + 9880*t + 40]."},
        {"sin(x)^2 + cos(x)^2 - 1", "0", "=."},
        {"exp(1/x)", "0", "none"},
        {"sin(sqrt(x))", "0", "= [1/2, 0: t^2/120 - t/6 + 1]."},
        {"cos(sqrt(x))", "0", "= [0, 0: t^2/24 - t/2 + 1]."},
        {"acos(1 - x)/sqrt(2)", "0", "= [1/2, 0: 3*t^2/160 + t/12 + 1]."},
        {"cosh(2*acosh(x))", "1", "= [0, 0: 2*t^2 + 4*t + 1]."},
        {"log(x + sqrt(x))", "0",
         "= [0, 1: 1/2] [1, 0: -t^2/6 - t/4 - 1/2] [1/2, 0: t^2/5 + t/3 + 1]."},
        {"sin(x^pi)", "0", "none"},
        {"1/log(x)", "0", "none"},
        {"sqrt(x^I)", "0", "none"},
        {"1/(sin(x) - sin(x))", "0", "division by zero"},
        {"1/(atan(x) + atan(1/3) - pi/4)", "1/2", "cannot decide"},
        {"atan(1/x) + atan(x) - pi/2", "0", "=."},
        {"atan(1/(x - x^2)) + atan(x - x^2) - pi/2", "0", "cannot decide"},
        {"atan(x - 5) + atan(1/(x - 5)) - pi/2", NULL, "cannot decide"},
        {"atan(tan(x)) - x", "0", "its first 128 Taylor coefficients"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const expr *e = parse_expression(own.names, cases[i][0], "x");
        const number *point = cases[i][1] != NULL ? parse_constant(own.names, cases[i][1]) : NULL;
        CHECK_HOLDS(describe_form(&own, expr_localize(K, e, point, 1)), cases[i][2]);
        fixture_close(&own);
    }
}

/* At t = 2^-60, the terms up to t^3 leave less than t^3.2. */
static bool series_matches(field *K, const expr *e, local_series series) {
    enum { PREC = 2048 };
    const number *t = number_pow_si(K, number_si(K, 2), -60);
    acb_ptr ball = pool_acb(field_pool(K), 4);
    acb_ptr miss = ball + 1, log = ball + 2, term = ball + 3;
    number_enclose(miss, K, expr_evaluate(K, e, t), PREC);
    number_enclose(log, K, t, PREC);
    acb_log(log, log, PREC);
    for (slong i = 0; i < series.count; i++) {
        number_enclose(term, K, series.terms[i].exponent, PREC);
        acb_mul(term, term, log, PREC);
        acb_exp(term, term, PREC);
        acb_pow_si(ball, log, series.terms[i].log_power, PREC);
        acb_mul(term, term, ball, PREC);
        number_enclose(ball, K, series.terms[i].coefficient, PREC);
        acb_submul(miss, term, ball, PREC);
    }
    mag_ptr size = pool_mag(field_pool(K), 1);
    acb_get_mag(size, miss);
    return mag_cmp_2exp_si(size, -192) < 0;
}

static void test_series(void) {
    static const char *const cases[] = {"sin(x)*log(tan(x/2))",
                                        "exp(sqrt(x))",
                                        "x^x",
                                        "acos(1 - x)",
                                        "1/(exp(sqrt(x)) - 1 - sqrt(x))",
                                        "sin(sqrt(x) + log(x))",
                                        "atan(1/sqrt(x))",
                                        "log(1 + x*log(x))",
                                        "cos(log(x)/2 + x)/x",
                                        "sqrt(x - 1)",
                                        "log(x - 2)",
                                        "(2 + x)^(1/3)*2^x",
                                        "asin(1/2 + x)",
                                        "acosh(2 + x)",
                                        "asinh(1/x)",
                                        "atanh(1 - x)",
                                        "atan(x + 1 + I)",
                                        "atan(-1/x)",
                                        "sinh(1 + x^2)/cos(1 + x)",
                                        "tanh(x)*csc(x)^2",
                                        "(x + x^2)^(1/2 + I)",
                                        "sinh(log(x) + x)",
                                        "(1 + x^(1/2))^(-3/2)"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const expr *e = parse_expression(own.names, cases[i], "x");
        local_series series;
        CHECK_CASE(&own, local_series_of(&series, K, e, number_si(K, 3)) == LOCAL_FOUND, cases[i]);
        CHECK_CASE(&own, !series.complete && series_matches(K, e, series), cases[i]);
        fixture_close(&own);
    }
    fixture own;
    field *K = fixture_open(&own);
    local_series series;
    const number *zero = number_si(K, 0);
    const expr *finite = parse_expression(own.names, "1 + x^5*log(x/2)", "x");
    CHECK(local_series_of(&series, K, finite, zero) == LOCAL_FOUND && series.complete &&
          series.count == 3);
    CHECK(local_series_of(&series, K, parse_expression(own.names, "exp(-1/x)", "x"), zero) ==
          LOCAL_NONE);
    CHECK(local_series_of(&series, K, parse_expression(own.names, "x^nu", "x"), zero) ==
          LOCAL_NONE);
    CHECK(own.log.status == STATUS_OK);
    fixture_close(&own);
}

static void test_derivative_of_a_removable_singularity(void) {
    fixture own;
    field *K = fixture_open(&own);
    local_form form;
    CHECK(local_form_of(&form, K, parse_expression(own.names, "1 - cos(x)", "x")) == LOCAL_FOUND);
    const expr *factor = form.terms[0].factor;
    const poly direct = poly_derivative(K, local_taylor(K, factor, 12));
    CHECK(direct.length == 10);
    CHECK(poly_sub(K, local_taylor(K, expr_derivative(K, factor), 11), direct).length == 0);
    fixture_close(&own);
}

int main(void) {
    test_derivatives_and_fractions();
    test_clearing();
    test_parity();
    test_forms();
    test_series();
    test_derivative_of_a_removable_singularity();
    return check_summary();
}
