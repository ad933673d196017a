/* The answers of analyze and series. General coefficients are read back from their text, and held
 * against the terms that the recurrence gave. */
#include "explain/explain.h"
#include "ode/fixture.h"

enum { TERMS = 13, ROUNDS = 60 };

static const char BESSEL[] = "x^2*y'' + x*y' + (x^2 - nu^2)*y = 0";
static const char LEGENDRE[] = "(1 - x^2)*y'' - 2*x*y' + p*(p + 1)*y = 0";
static const char FIBONACCI[] = "(1 - x - x^2)*y'' - 2*(1 + 2*x)*y' - 2*y = 0";

static const json *item(const json *array, size_t i) {
    return array != NULL && i < array->count ? array->members[i].value : NULL;
}

static const json *member(const json *object, const char *key) {
    return object != NULL ? json_get(object, key) : NULL;
}

static const char *string_of(const json *value) {
    return value != NULL ? value->string : NULL;
}

static const json *series_of(fixture *f, question asked) {
    fixture_open(f, "y' = 0");
    return explain_series_json(&f->memory, &f->log, &asked);
}

static bool general_term_holds(fixture *f, const json *series) {
    const json *general = member(series, "general"), *row = item(member(series, "coefficients"), 0);
    const json *length = member(series, "length");
    const slong step = member(general, "step")->integer;
    const slong end = length != NULL ? FLINT_MIN(length->integer, TERMS) : TERMS;
    bool holds = true;
    for (slong n = member(general, "from")->integer; n < end; n++) {
        scope *names = scope_new(f->K, SCOPE_OPEN);
        scope_add_text(names, string_of(member(general, "index")),
                       number_text(f->K, number_si(f->K, n / step)));
        const char *formula = n % step == 0 ? string_of(member(general, "coefficient")) : "0";
        holds = holds &&
                fixture_equals(f, parse_constant(names, formula), item(row, (size_t)n)->string);
    }
    return holds;
}

/* Returns how many series had a general coefficient. */
static slong check_general_terms(const char *source, const char *point) {
    fixture f;
    const json *answer = series_of(&f, (question){source, .point = point, .terms = TERMS});
    slong count = 0;
    for (int forced = 0; forced <= 1; forced++) {
        const json *list = member(answer, forced ? "particular" : "solutions");
        for (size_t i = 0; item(list, i) != NULL; i++) {
            if (member(item(list, i), "general") != NULL) {
                count++;
                check_that(general_term_holds(&f, item(list, i)), source, __FILE__, __LINE__);
            }
        }
    }
    CHECK(fixture_is_clean(&f));
    fixture_close(&f);
    return count;
}

static void test_general_terms(void) {
    CHECK(check_general_terms("y'' + omega^2*y = 0", "0") == 2);
    CHECK(check_general_terms("y'' = x*y", "0") == 2);
    CHECK(check_general_terms("(1 + x)*y' = p*y", "0") == 1);
    CHECK(check_general_terms("(1 + x^2)*y'' + 2*x*y' = 0", "0") == 1);
    CHECK(check_general_terms("y'' - 2*x*y' + 20*y = 0", "0") == 2);
    CHECK(check_general_terms("x*y'' + y' + x*y = 2/pi", "0") == 2);
    CHECK(check_general_terms(BESSEL, "0") == 2);
    CHECK(check_general_terms(LEGENDRE, "infinity") == 2);
    CHECK(check_general_terms(FIBONACCI, "0") == 2);
    CHECK(check_general_terms("(1 - x)^2*y'' - 4*(1 - x)*y' + 2*y = 0", "0") == 2);
    CHECK(check_general_terms("y''' - 3*y' + 2*y = 0", "1") == 3);
    CHECK(check_general_terms("y'' + y' + y = 0", "0") == 2);
    CHECK(check_general_terms("y'' = x*y", "infinity") == 2);
    CHECK(check_general_terms(BESSEL, "-infinity") == 2);
    CHECK(check_general_terms("x^2*y' + y = x", "0") == 1);
}

/* (theta - a)*(theta - b) + z*x^step*(theta - c)*(theta - d), with halves for a to d. */
static void test_random_general_terms(void) {
    uint64_t seed = 1812;
    slong count = 0;
    for (slong round = 0; round < ROUNDS; round++) {
        long drawn[6];
        for (size_t i = 0; i < 6; i++) {
            drawn[i] = (long)check_random(&seed, 13) - 6;
        }
        char source[200];
        snprintf(source, sizeof source,
                 "4*x^2*y'' + (%ld)*x*y' + (%ld)*y + (%ld/3)*x^%ld*(4*x^2*y'' + (%ld)*x*y' + "
                 "(%ld)*y) = 0",
                 4 - 2 * (drawn[0] + drawn[1]), drawn[0] * drawn[1], 2 * drawn[4] + 1,
                 1 + (drawn[5] + 6) % 3, 4 - 2 * (drawn[2] + drawn[3]), drawn[2] * drawn[3]);
        count += check_general_terms(source, "0");
    }
    CHECK(count > ROUNDS);
}

static void check_key(question asked, const char *key, const char *wanted) {
    fixture f;
    CHECK_TEXT(string_of(member(series_of(&f, asked), key)), wanted);
    fixture_close(&f);
}

static question bessel_of_order(const definition *order) {
    return (question){BESSEL, order, .definition_count = 1};
}

static void test_cases(void) {
    check_key((question){.equation = BESSEL}, "case", "distinct");
    check_key(bessel_of_order(&(definition){"nu", "0"}), "case", "repeated");
    check_key(bessel_of_order(&(definition){"nu", "20"}), "case", "integer gap with log");
    check_key(bessel_of_order(&(definition){"nu", "3/2"}), "case", "integer gap without log");
    check_key(bessel_of_order(&(definition){"nu", "100000"}), "case", "integer gap");
    check_key((question){.equation = BESSEL}, "recurrence",
              "(n + r + nu)*(n + r - nu)*c[n] = -c[n - 2]");
    check_key((question){.equation = FIBONACCI}, "recurrence", "c[n + 2] = c[n + 1] + c[n]");
    check_key((question){.equation = "x*(x - 1)*(x - a)*y' = y"}, "radius", "min(1, abs(a))");
    check_key((question){.equation = "(1 + x - sin(x))*y' = y"}, "radius", "unknown");
}

static void check_text_holds(question asked, bool is_series, notation style, const char *part) {
    fixture f;
    fixture_open(&f, "y' = 0");
    text out = text_new(&f.memory);
    (is_series ? explain_series_text : explain_analyze_text)(&out, &f.log, &asked, style);
    for (char *line_end = strchr(out.data, '\n'); line_end != NULL;
         line_end = strchr(line_end, '\n')) {
        *line_end = ' ';
    }
    CHECK_HOLDS(out.data, part);
    fixture_close(&f);
}

static void check_says(const char *source, const char *part) {
    check_text_holds((question){.equation = source}, true, NOTATION_PLAIN, part);
}

static void test_text(void) {
    check_says(BESSEL, "2*nu is an integer");
    check_says(BESSEL, "x^nu*0F1(; nu + 1; -x^2/4)");
    check_says("x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' - a*b*y = 0", "when c is an integer");
    check_says("(x - a)*y' = y", "when a is 0");
    check_says("x*y' - y = x^s", "may resonate");
    check_says(LEGENDRE, "polynomial of degree 2*N + 1 when");
    check_says(LEGENDRE, "p = 2*N + 1");
    check_says("y'' - 2*x*y' + lambda*y = 0", "lambda = 4*N,");
    check_says("x*y'' + (1 - x)*y' + n*y = 0", "n = N,");
    check_says("(1 - x^2)*y'' - x*y' + 9*y = 0", "polynomial of degree 3");
    check_says("(1 + x)*y' = p*y", "binomial(p, k)");
    check_says("y'' + y = 0", "(-1)^k/(2*k + 1)!");
    check_text_holds((question){.equation = "x*y'' - (x + 1)*y' + y = 0"}, false, NOTATION_PLAIN,
                     "It is apparent");
    check_text_holds((question){.equation = BESSEL}, true, NOTATION_LATEX, "\\end{document}");
}

static void test_analysis(void) {
    fixture f;
    fixture_open(&f, "y' = 0");
    const json *answer = explain_analyze_json(&f.memory, &f.log, &(question){.equation = BESSEL});
    const json *points = member(answer, "singular_points");
    CHECK(item(points, 2) == NULL);
    CHECK_TEXT(string_of(item(member(item(points, 0), "exponents"), 1)), "-nu");
    CHECK_TEXT(string_of(member(item(points, 1), "point")), "infinity");
    CHECK_TEXT(string_of(member(item(points, 1), "kind")), "irregular");
    CHECK_TEXT(string_of(member(item(member(item(points, 1), "solutions"), 1), "behaviour")),
               "exp(I*x)/sqrt(x)");
    fixture_close(&f);
}

/* The sum of some series in a list of the answer, as a formula in x. */
static const char *formula_of(fixture *f, const json *list, size_t from, size_t to, const char *t) {
    text sum = text_new(&f->memory);
    text_add(&sum, "0");
    for (size_t i = from; i < to; i++) {
        const json *series = item(list, i), *rows = member(series, "coefficients");
        for (size_t k = 0; item(rows, k) != NULL; k++) {
            for (size_t n = 0; item(item(rows, k), n) != NULL; n++) {
                text_format(&sum, " + (%s)*exp(%s)*(%s)^(%s + %zu/%ld)*log(%s)^%zu",
                            item(item(rows, k), n)->string, member(series, "exponential")->string,
                            t, member(series, "exponent")->string, n,
                            (long)member(series, "ramification")->integer, t, k);
            }
        }
    }
    return sum.data;
}

/* At x, the sum of the equation's terms is far below its highest derivative's. */
static bool nearly_solves(fixture *f, const char *formula, const char *x, bool is_forced) {
    field *K = f->K;
    scope *names = scope_new(K, SCOPE_OPEN);
    const number *at = parse_constant(names, x);
    const expr *y = parse_expression(names, formula, "x");
    acb_ptr sum = pool_acb(&f->memory, 2), term = sum + 1;
    if (is_forced) {
        number_enclose(sum, K, number_neg(K, expr_evaluate(K, f->ode.right, at)), 256);
    }
    for (slong i = 0; i <= f->ode.order; i++, y = expr_derivative(K, y)) {
        number_enclose(term, K, expr_evaluate(K, expr_mul(K, f->ode.coefficients[i], y), at), 256);
        acb_add(sum, sum, term, 256);
    }
    mag_ptr size = pool_mag(&f->memory, 1);
    if (!acb_is_zero(sum)) {
        acb_div(sum, sum, term, 256);
    }
    acb_get_mag(size, sum);
    return mag_cmp_2exp_si(size, -30) < 0 && fixture_is_clean(f);
}

/* JSON's formal solutions, read as docs/series.md says, are put into the equation. */
static void test_formal_solutions(void) {
    static const char *const CASES[][4] = {
        /* the equation, the point, t, and an x near the point */
        {"y'' = x*y", "infinity", "1/x", "4096"},
        {"y'' = x*y", "-infinity", "-1/x", "-4096"},
        {"x*y''' + 2*y'' + x*y' = 0", "infinity", "1/x", "4096"},
        {"(x - 1)^3*y'' = x*y", "1", "x - 1", "1 + 1/4096"},
        {"x^4*y'' + (x^3 - 2*x^2)*y' + (1 + x + x^3)*y = 0", "0", "x", "1/4096"},
        {"y' + y/x = exp(sqrt(x))*log(x)", "infinity", "1/x", "4096"},
        {"y'' + y = cos(x)/x + 1/x^2", "infinity", "1/x", "4096"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        fixture f;
        fixture_open(&f, CASES[i][0]);
        const question asked = {CASES[i][0], .point = CASES[i][1], .terms = 12};
        const json *answer = explain_series_json(&f.memory, &f.log, &asked);
        const json *solutions = member(answer, "solutions"),
                   *particular = member(answer, "particular");
        bool holds = solutions != NULL && solutions->count == (size_t)f.ode.order;
        for (size_t k = 0; holds && k < solutions->count; k++) {
            holds = nearly_solves(&f, formula_of(&f, solutions, k, k + 1, CASES[i][2]), CASES[i][3],
                                  false);
        }
        if (holds && particular != NULL) {
            holds = nearly_solves(&f, formula_of(&f, particular, 0, particular->count, CASES[i][2]),
                                  CASES[i][3], true);
        }
        check_that(holds, CASES[i][0], __FILE__, __LINE__);
        fixture_close(&f);
    }
}

static void check_says_at_infinity(const char *source, const char *part) {
    check_text_holds((question){source, .point = "infinity"}, true, NOTATION_PLAIN, part);
}

static void test_formal_text(void) {
    check_says_at_infinity("y'' = x*y", "slope 3/2 gives 2 solutions");
    check_says_at_infinity("y'' = x*y", "(3*q + 2)*(3*q - 2) = 0");
    check_says_at_infinity("y'' = x*y", "y_1 ~ exp(-2*x^(3/2)/3)*s^(1/2)*(1 - 5/48*s^3");
    check_says_at_infinity("y'' = x*y", "asymptotic");
    check_says_at_infinity("y'' - 2*x*y' + 4*y = 0", "polynomial of degree 2");
    check_says_at_infinity("y'' - (a + b)*y' + a*b*y = 0", "when a - b is 0");
    check_says_at_infinity("y'' = a*y", "when a is 0");
    check_says_at_infinity("y' - y = exp(a*x)", "when a - 1 is 0");
    check_text_holds((question){.equation = "x^2*y' = y"}, false, NOTATION_PLAIN, "exp(-1/x)");
}

static void check_refused(question asked, status kind, const char *cause, const char *remedy) {
    fixture f;
    CHECK(series_of(&f, asked) == NULL && f.log.status == kind);
    CHECK_HOLDS(f.log.failure.cause, cause);
    CHECK_HOLDS(f.log.failure.remedy, remedy);
    fixture_close(&f);
}

static void test_refusals(void) {
    check_refused((question){.equation = "x^2*(x - 1)*y'' + cos(x)*y' = 0"}, STATUS_CANNOT,
                  "rational coefficients", "x = -1");
    check_refused((question){"y' = y + exp(exp(x))", .point = "infinity"}, STATUS_CANNOT,
                  "right-hand side", "x = 0");
    check_refused(bessel_of_order(&(definition){"mu", "1"}), STATUS_BAD_INPUT, "no parameter",
                  "nu");
    check_refused((question){BESSEL, .point = "x"}, STATUS_BAD_INPUT, "constant", "value alone");
    check_refused((question){BESSEL, .point = "infinty"}, STATUS_BAD_INPUT, "infinty", "infinity");
    check_refused((question){BESSEL, .point = "1 - oo"}, STATUS_BAD_INPUT, "oo", "alone");
    check_refused((question){BESSEL, .terms = 5000}, STATUS_CANNOT, "grow too large", "fewer");
    check_refused((question){"y' = (1 + x)^99*y", .terms = 5000}, STATUS_CANNOT, "limit", "fewer");
    check_refused((question){"y' = sin(x)*y", .terms = 5000}, STATUS_CANNOT, "limit", "fewer");
}

/* cos(s) is 0F1(; 1/2; -s^2/4), whatever the variable is called. */
static void test_named_series(void) {
    fixture f;
    const json *answer = series_of(&f, (question){"u''(s) + u(s) = 0", .terms = TERMS});
    const json *general = member(item(member(answer, "solutions"), 0), "general");
    const json *named = member(general, "hypergeometric");
    CHECK_TEXT(string_of(item(member(named, "lower"), 0)), "1/2");
    CHECK_TEXT(string_of(member(named, "scale")), "-1/4");
    fixture_close(&f);
}

int main(void) {
    test_named_series();
    test_general_terms();
    test_random_general_terms();
    test_cases();
    test_text();
    test_analysis();
    test_formal_solutions();
    test_formal_text();
    test_refusals();
    return check_summary();
}
