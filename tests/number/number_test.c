/* The field: identities, decisions, and arithmetic against Arb. */
#include "number/fixture.h"

static void check_zero_tests(const char *const *sources, size_t count, truth wanted) {
    for (size_t i = 0; i < count; i++) {
        fixture own;
        field *K = fixture_open(&own);
        CHECK_CASE(&own, number_test_zero(K, parse_constant(own.names, sources[i])) == wanted,
                   sources[i]);
        fixture_close(&own);
    }
}

static void test_zero(void) {
    static const char *const zeros[] = {
        "(a^2 - b^2)/(a - b) - a - b",
        "log(12) - 2*log(2) - log(3)",
        "log(pi*sqrt(6)) - log(pi) - log(6)/2",
        "log(1 + sqrt(2)) + log(sqrt(2) - 1)",
        "log(-2) - log(2) - I*pi",
        "log(2^nu) - nu*log(2)",
        "exp(log(2)/3 + a) - 2^(1/3)*e^a",
        "2^(1/6)*2^(1/3) - sqrt(2)",
        "(2^(7/100))^100 - 128",
        "(10007^3)^(1/3) - 10007",
        "4^nu - (2^nu)^2",
        "exp(1/2)^2 - e",
        "exp(I*pi) + 1",
        "tanh(0.37)^2 + 1/cosh(0.37)^2 - 1",
        "sin(a + b) - sin(a)*cos(b) - cos(a)*sin(b)",
        "sin(2) - 2*sin(1)*cos(1)",
        "2*sin(1)*cos(1) - sin(2)",
        "sin(7/3)^2 + cos(7/3)^2 - 1",
        "cosh(a)^2 - sinh(a)^2 - 1",
        "sin(1000001*pi)",
        "cos(pi/5) - (1 + sqrt(5))/4",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "sin(pi/101) - sin(100*pi/101)",
        "asin(1/2) + acos(sqrt(2)/2) + atan(2 - sqrt(3)) - pi/2",
        "atan(2) + atan(1/2) - pi/2",
        "sin(asin(1/3)) - 1/3",
        "sinh(asinh(2)) - 2",
        "gamma(1/2)^2 - pi",
        "gamma(nu + 2) - nu*(nu + 1)*gamma(nu)",
        "gamma(-2/3) + 3/2*gamma(1/3)",
        "gamma(1/3)*gamma(2/3) - 2*pi/sqrt(3)",
        "gamma(21) - 2432902008176640000",
        "digamma(3) - 3/2 + euler",
        "digamma(-1/2) - 2 + euler + 2*log(2)",
        "digamma(1/3 + I) - digamma(-2/3 + I) - 1/(-2/3 + I)",
        "lgamma(5) - log(24)",
        "zeta(4) - pi^4/90",
        "zeta(0) + zeta(-1) + zeta(-200) + 7/12",
        "abs(-2) + abs(3 - 4*I) + abs(1 - sqrt(2)) - 6 - sqrt(2)",
        "arg(-1 - I) + arg(-2) + arg(2) - pi/4",
        "re(gamma(I)) + I*im(gamma(I)) - gamma(I)",
        "im(arg(gamma(1 + 2*I)) + abs(gamma(1 + 2*I)) + zeta(3) + lgamma(pi) + digamma(0.7))",
        "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
        "sqrt(2 + sqrt(3)) - (sqrt(2) + sqrt(6))/2",
        "rootof(z^3 - 2, 1.3) - 2^(1/3)",
        "rootof(z^3 - z - 1, 1) + rootof(z^3 - z - 1, I) + rootof(z^3 - z - 1, -I)",
        "1/(rootof(z^3 - 2, 1.3) + 2^(1/3)) - 2^(-4/3)",
        "1/(sqrt(2 + sqrt(3)) + (sqrt(2) + sqrt(6))/2) - 1/(sqrt(2) + sqrt(6))"};
    static const char *const others[] = {"exp(pi*sqrt(163)) - 262537412640768744",
                                         "exp(1e-300) - 1",
                                         "exp(-exp(exp(10)))",
                                         "sqrt(2) - sqrt(2 + 1e-1000)",
                                         "sqrt(a) - a",
                                         "2^a - 3^a",
                                         "rootof(z^3 - 2, I) - 2^(1/3)"};
    /* Zero for a reason that the field does not know, or zero for half of all parameters. */
    static const char *const unknowns[] = {"atan(1/2) + atan(1/3) - pi/4", "sqrt(a^2) - a",
                                           "log(a^2) - 2*log(a)"};
    check_zero_tests(zeros, COUNT(zeros), TRUTH_YES);
    check_zero_tests(others, COUNT(others), TRUTH_NO);
    check_zero_tests(unknowns, COUNT(unknowns), TRUTH_UNKNOWN);
}

static void test_decisions(void) {
    fixture own;
    field *K = fixture_open(&own);
    scope *names = own.names;
    fmpz *whole = pool_fmpz(&own.memory, 1);
    const number *three = parse_constant(names, "3 + rootof(z^3 - 2, 1.3) - 2^(1/3)");
    CHECK(number_is_integer(whole, K, three) && fmpz_equal_si(whole, 3));
    CHECK(!number_is_integer(NULL, K, parse_constant(names, "2*nu")));
    CHECK(!number_is_integer(NULL, K, parse_constant(names, "exp(pi*sqrt(163))")));

    const number *root = parse_constant(names, "rootof(z^3 - z - 1, I)");
    CHECK(!number_is_real(K, root) && number_is_real(K, number_re(K, root)));
    CHECK(number_equal(K, number_re(K, root), parse_constant(names, "-rootof(z^3 - z - 1, 1)/2")));
    CHECK(number_sign(K, root) == -1 && number_sign(K, number_im(K, root)) == 1);
    CHECK(number_sign(K, parse_constant(names, "rootof(z^4 - 2*z^2 - 1, I)")) == 0);
    CHECK(number_compare(K, parse_constant(names, "e^pi"), parse_constant(names, "pi^e")) == 1);
    CHECK(number_test_real(K, parse_constant(names, "sqrt(a)")) == TRUTH_UNKNOWN);
    CHECK(own.log.status == STATUS_OK);
    number_sign(K, number_parameter(K, "a"));
    CHECK(own.log.status == STATUS_CANNOT);
    fixture_close(&own);
}

static void test_parameters(void) {
    fixture own;
    field *K = fixture_open(&own);
    const number *a = parse_constant(own.names, "sqrt(nu)/(2^nu*gamma(b + 1))");
    const char *const *names = NULL;
    CHECK(number_parameters(&names, K, a) == 2 && strcmp(names[0], "b") == 0);
    a = number_substitute(K, number_substitute(K, a, "nu", number_si(K, 4)), "b", number_si(K, 3));
    CHECK(number_same(K, a, number_ratio(K, 1, 48)));

    const number *b = parse_constant(own.names, "-6*(nu^2 - 1)/(4*(b^2 + 2*b + 1))");
    const number_factors found = number_factor(K, b);
    const number *product = found.unit;
    for (slong i = 0; i < found.count; i++) {
        product =
            number_mul(K, product, number_pow_si(K, found.factors[i].base, found.factors[i].power));
    }
    CHECK(found.count == 3 && number_same(K, product, b));
    CHECK(own.log.status == STATUS_OK);
    number_substitute(K, b, "b", number_si(K, -1));
    CHECK_HOLDS(own.log.failure.cause, "division by zero");
    fixture_close(&own);
}

/* It is irreducible, but has forty linear factors at m = 0. */
static void test_factoring_near_a_split(void) {
    fixture own;
    field *K = fixture_open(&own);
    const number *l = number_parameter(K, "l");
    const number *m = number_parameter(K, "m");
    const number *product = number_si(K, 1);
    for (slong k = -20; k < 20; k++) {
        product = number_mul(K, product, number_add_si(K, l, k));
    }
    const number *a = number_add(K, product, number_mul(K, m, number_add(K, m, l)));
    const number_factors found = number_factor(K, number_mul(K, a, number_sub(K, l, m)));
    CHECK(found.count == 2 && number_same(K, found.factors[1].base, a));
    fixture_close(&own);
}

static void test_release(void) {
    fixture own;
    field *K = fixture_open(&own);
    const size_t mark = field_mark(K);
    const number *kept = parse_constant(own.names, "rootof(z^3 - z - 1, 1) + sqrt(2)");
    for (slong n = 1; n <= 400; n++) {
        number_apply(K, FUNCTION_SIN, number_ratio(K, n, 1009));
        field_release(K, mark, &kept, 1);
    }
    CHECK(own.log.status == STATUS_OK);
    CHECK_TEXT(number_text(K, kept), "sqrt(2) + rootof(z^3 - z - 1, 1.3247179572)");
    for (slong n = 1; n <= 400; n++) {
        number_apply(K, FUNCTION_ATAN, number_ratio(K, n, 1009));
    }
    CHECK_HOLDS(own.log.failure.cause, "limit of 256");
    fixture_close(&own);
}

static void test_against_arb(void) {
    uint64_t seed = 1;
    slong compared = 0;
    for (slong i = 0; i < 600; i++) {
        fixture own;
        field *K = fixture_open(&own);
        acb_ptr balls = pool_acb(&own.memory, 2);
        const char *source = random_constant(balls, &own.memory, &seed, 1 + i % 3, i % 2 == 0);
        if (acb_is_finite(balls)) {
            const number *a = parse_constant(own.names, source);
            a = number_substitute(K, a, "a", number_ratio(K, 3, 7));
            a = number_substitute(K, a, "nu", number_ratio(K, -5, 7));
            number_enclose(balls + 1, K, a, TEST_PREC);
            CHECK_CASE(&own, agrees(balls + 1, balls), source);
            number_enclose(balls + 1, K, number_conj(K, a), TEST_PREC);
            acb_conj(balls, balls);
            CHECK_CASE(&own, agrees(balls + 1, balls), source);
            compared++;
        }
        fixture_close(&own);
    }
    CHECK(compared > 400);
}

static void abs_of(acb_t out, const acb_t z, slong prec) {
    acb_abs(acb_realref(out), z, prec);
}

static void arg_of(acb_t out, const acb_t z, slong prec) {
    acb_arg(acb_realref(out), z, prec);
}

static void re_of(acb_t out, const acb_t z, slong prec) {
    arb_set_round(acb_realref(out), acb_realref(z), prec);
}

static void im_of(acb_t out, const acb_t z, slong prec) {
    arb_set_round(acb_realref(out), acb_imagref(z), prec);
}

static void test_special_against_arb(void) {
    static const struct {
        const char *name;
        void (*apply)(acb_t, const acb_t, slong);
    } calls[] = {
        {"digamma", acb_digamma}, {"lgamma", acb_lgamma}, {"zeta", acb_zeta}, {"abs", abs_of},
        {"arg", arg_of},          {"re", re_of},          {"im", im_of}};
    uint64_t seed = 2;
    slong compared = 0;
    for (size_t i = 0; i < 420; i++) {
        fixture own;
        field *K = fixture_open(&own);
        acb_ptr z = pool_acb(&own.memory, 3), wanted = z + 1, got = z + 2;
        const char *name = calls[i % COUNT(calls)].name;
        const char *source =
            pool_format(&own.memory, "%s(%s)", name,
                        random_constant(z, &own.memory, &seed, (slong)i % 3, false));
        calls[i % COUNT(calls)].apply(wanted, z, TEST_PREC);
        const bool on_cut = arb_contains_zero(acb_imagref(z)) && !arb_is_positive(acb_realref(z));
        const bool is_refused = (strcmp(name, "lgamma") == 0 && on_cut) ||
                                (strcmp(name, "arg") == 0 && acb_contains_zero(z));
        if (acb_is_finite(z) && agrees(wanted, wanted) && !is_refused) {
            const number *a = parse_constant(own.names, source);
            number_enclose(got, K, parse_constant(own.names, number_text(K, a)), TEST_PREC);
            CHECK_CASE(&own, agrees(got, wanted), source);
            number_enclose(got, K, number_conj(K, a), TEST_PREC);
            acb_conj(wanted, wanted);
            CHECK_CASE(&own, agrees(got, wanted), source);
            compared++;
        }
        fixture_close(&own);
    }
    CHECK(compared > 300);
}

/* Each is read as the second text is printed, or refused with it. */
static void test_special_names(void) {
    static const char *const cases[][2] = {
        {"zeta(2)", "pi^2/6"},
        {"Abs[-2]", "2"},
        {"zeta(a)", "a*zeta"},
        {"zeta(2) + zeta", "3*zeta"},
        {"re(1 + 2) + re", "4*re"},
        {"abs(a + 1)", "the function abs takes only a number"},
        {"digamma(0)", "digamma has a pole at 0"},
        {"lgamma(log(1/4)/log(2))", "lgamma has a pole at -2"},
        {"zeta(1)", "zeta has a pole at 1"},
        {"arg(0)", "arg has no value at 0"},
        {"arg(-1 + I*(atan(1/2) + atan(1/3) - pi/4))", "cannot decide"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const number *a = parse_constant(own.names, cases[i][0]);
        if (field_ok(K)) {
            CHECK_TEXT(number_text(K, a), cases[i][1]);
        } else {
            CHECK_HOLDS(own.log.failure.cause, cases[i][1]);
        }
        fixture_close(&own);
    }
    fixture own;
    field *K = fixture_open(&own);
    scope_add_text(own.names, "zeta", "5");
    CHECK_TEXT(number_text(K, parse_constant(own.names, "zeta(2)")), "10");
    fixture_close(&own);
}

static void enclose_catalan(arb_t out, void *context, diag *log, slong prec) {
    (void)context;
    (void)log;
    arb_const_catalan(out, prec);
}

static void test_import(void) {
    static const computed_constant CATALAN = {"G", enclose_catalan, NULL};
    static const char *const sources[] = {"7/3", "(1 + sqrt(2))/(pi - I*exp(1/3))",
                                          "gamma(1/3)*cos(pi/7) + log(6)*euler",
                                          "2^(1/6)/(1 + sin(1))"};
    for (size_t i = 0; i < COUNT(sources); i++) {
        fixture own, other;
        field *K = fixture_open(&own), *L = fixture_open(&other);
        const number *wanted =
            number_add(L, number_computed(L, &CATALAN), parse_constant(other.names, sources[i]));
        const number *a =
            number_add(K, parse_constant(own.names, sources[i]), number_computed(K, &CATALAN));
        CHECK_CASE(&other, number_equal(L, number_import(L, K, a), wanted), sources[i]);
        const number *gap = number_sub(K, number_computed(K, &CATALAN),
                                       parse_constant(own.names, "0.915965594177219015"));
        CHECK(number_sign(K, gap) == 1);
        fixture_close(&other);
        fixture_close(&own);
    }
}

int main(void) {
    test_import();
    test_zero();
    test_decisions();
    test_parameters();
    test_factoring_near_a_split();
    test_release();
    test_against_arb();
    test_special_against_arb();
    test_special_names();
    return check_summary();
}
