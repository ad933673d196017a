/* Eigenvalues against tridiagonal matrices, closed forms and Arb's special functions. */
#include "base/flint_poly.h"
#include "enclose/enclosure.h"
#include "support/specs.h"
#include "support/tridiagonal.h"

enum { BITS = 150, PREC = 400, MANY_BITS = 3000, RANDOM_CASES = 2, RANDOM_STRINGS = 6 };

static const char *const STRING = "[[y(0) = 0]], [[y'(0) = 1]], [[y(1) = 0]]";
static const char *const DECAYING = "[[y(0) = 0]], [[y'(0) = 1]], [[y(infinity) = 0]]";
static const char *const EVEN = "[[y(0) = 1]], [[y(-infinity) = 0]], [[y(infinity) = 0]]";
static const char *const PERIODIC = "[[y(1) = 1]], [[y(0) = y(pi)]], [[y'(0) = y'(pi)]]";

static const char *fields_of(spec_bench *bench, const char *ode, const char *list,
                             const char *near) {
    return pool_format(&bench->memory,
                       "equation = [[%s]], conditions = { %s }, domain = { 0, 1 }, "
                       "eigenvalue = { name = 'a', near = '%s' }",
                       ode, list, near);
}

static bool resolves(spec_bench *bench, const char *fields) {
    const bool is_fine = CHECK_TEXT(bench_resolve(bench, fields), "");
    if (!is_fine) {
        fprintf(stderr, "    in: %s\n", fields);
    }
    return is_fine;
}

static arb_ptr ball_of(spec_bench *bench, const char *constant, slong prec) {
    arb_ptr ball = pool_arb(&bench->memory, 1);
    number_enclose_real(ball, bench->resolved.K, parse_constant(bench->names, constant), prec);
    return ball;
}

static void check_same(spec_bench *bench, const arb_t found, const arb_t wanted, slong bits) {
    if (!CHECK(bench->log.status == STATUS_OK && arb_rel_accuracy_bits(found) >= bits &&
               arb_rel_accuracy_bits(wanted) >= bits && arb_overlaps(found, wanted))) {
        fprintf(stderr, "    %s, with %s: %s\n%s", bench->resolved.equation_text,
                bench->resolved.constants_text != NULL ? bench->resolved.constants_text : "",
                bench->resolved.eigenvalue_text, bench_messages(bench));
    }
}

static void check_value(spec_bench *bench, const char *x, const arb_t wanted) {
    arb_ptr value = pool_arb(&bench->memory, 1);
    enclosure_value(value, NULL, request_open(&bench->resolved, bench->resolved.ends),
                    parse_constant(bench->names, x), 0, BITS);
    check_same(bench, value, wanted, BITS);
}

/* The constant, which may use the eigenvalue, is `wanted`. */
static void check_constant(spec_bench *bench, const char *constant, const char *wanted) {
    check_same(bench, ball_of(bench, constant, BITS + 16), ball_of(bench, wanted, PREC), BITS);
}

static void test_mathieu(spec_bench *bench, bool is_sine, slong n, slong thirds) {
    if (!resolves(bench, pool_format(&bench->memory,
                                     "from = frobgen.catalog.mathieu_%s(%ld, '%ld/3'), "
                                     "domain = { -3, 3 }",
                                     is_sine ? "se" : "ce", (long)n, (long)thirds))) {
        return;
    }
    const mathieu_series f =
        mathieu_series_of(&bench->memory, is_sine, n, ball_of(bench, "q", TRIDIAGONAL_PREC));
    check_same(bench, ball_of(bench, "a_n", BITS + 16), f.eigenvalue, BITS);
    arb_ptr wanted = pool_arb(&bench->memory, 1);
    mathieu_value(wanted, &f, ball_of(bench, "-9/8", PREC), PREC);
    check_value(bench, "-9/8", wanted);
}

static bool resolve_prolate(spec_bench *bench, slong m, slong n, slong c) {
    return resolves(bench, pool_format(&bench->memory,
                                       "from = frobgen.catalog.prolate_s(%ld, %ld, %ld), "
                                       "domain = { -1, 1 }",
                                       (long)m, (long)n, (long)c));
}

static void test_prolate(spec_bench *bench, slong m, slong n, slong c) {
    arb_ptr wanted = pool_arb(&bench->memory, 1);
    if (resolve_prolate(bench, m, n, c)) {
        prolate_eigenvalue(wanted, &bench->memory, m, n, ball_of(bench, "c^2", PREC));
        check_same(bench, ball_of(bench, "lambda_mn", BITS + 16), wanted, BITS);
    }
}

/* An imaginary c lowers the eigenvalues. */
static void test_oblate(spec_bench *bench) {
    arb_ptr wanted = pool_arb(&bench->memory, 1);
    if (resolves(bench, "from = frobgen.catalog.prolate_s(0, 0, '2*I'), domain = { -1, 1 }")) {
        prolate_eigenvalue(wanted, &bench->memory, 0, 0, ball_of(bench, "c^2", PREC));
        check_same(bench, ball_of(bench, "lambda_mn", BITS + 16), wanted, BITS);
    }
}

/* At c = 0 it is Ferrers' function, up to the sign (-1)^m. */
static void test_prolate_scale(spec_bench *bench, slong m, slong n) {
    arb_ptr wanted = pool_arb(&bench->memory, 1);
    if (resolve_prolate(bench, m, n, 0)) {
        arb_hypgeom_legendre_p(wanted, ball_of(bench, "n", PREC), ball_of(bench, "m", PREC),
                               ball_of(bench, "1/4", PREC), 0, PREC);
        arb_mul_si(wanted, wanted, m % 2 == 0 ? 1 : -1, PREC);
        check_value(bench, "1/4", wanted);
    }
}

/* The eigenvalues are n^2, and `near` is anywhere but midway. */
static void test_closest(spec_bench *bench, uint64_t *seed) {
    const slong thirds = check_random(seed, 300) - 20;
    slong n = 1;
    while (2 * thirds > 3 * (n * n + (n + 1) * (n + 1))) {
        n++;
    }
    if (resolves(bench, fields_of(bench, "y'' + a*pi^2*y = 0", STRING,
                                  pool_format(&bench->memory, "%ld/3", (long)thirds)))) {
        CHECK_TEXT(bench->resolved.eigenvalue_digits,
                   pool_format(&bench->memory, "%ld", (long)(n * n)));
    }
}

static void test_exact(spec_bench *bench) {
    static const char *const LEGENDRE = "((1 - x^2)*y')' + a*y = 0";
    const char *const cases[][4] = {
        /* No even function has the eigenvalue 3. */
        {"y'' + (a - x^2)*y = 0", EVEN, "31/10", "5"},
        {"y'' + (a - 2*x^2)*y = 0", EVEN, "1", "sqrt(2)"},
        {"y'' + (a + 2/x)*y = 0", DECAYING, "-1/10", "-1/9"},
        {"x^2*y'' + (a*x - x^2 - 2)*y = 0", "[[bounded at 0]], [[y(1) = 1]], [[y(infinity) = 0]]",
         "13/2", "6"},
        {LEGENDRE, "[[y(1) = 1]], [[bounded at -1]]", "12", "12"},
        {LEGENDRE, "[[y(1) = 1]], [[bounded at -1]]", "1/2", "0"},
        {"y'' + a*y = 0", STRING, "40", "4*pi^2"},
        {"y'' + a*y = 0", "[[y(0) = 1]], [[y'(0) = 0]], [[y(0) = y(2*pi)]], [[y'(0) = y'(2*pi)]]",
         "3", "4"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (resolves(bench, fields_of(bench, cases[i][0], cases[i][1], cases[i][2]))) {
            CHECK(number_same(bench->resolved.K, parse_constant(bench->names, "a"),
                              parse_constant(bench->names, cases[i][3])));
        }
    }
}

/* Each is {equation, conditions, near, an expression in the eigenvalue, its value}. */
static void test_relations(spec_bench *bench) {
    const char *const cases[][5] = {
        {"y'''' = a^4*y",
         "[[y(0) = 0]], [[y'(0) = 0]], [[y''(0) = 1]], [[y''(1) = 0]], [[y'''(1) = 0]]", "9/2",
         "cos(a)*cosh(a)", "-1"},
        {"y'' + a^2*y = 0", "[[y(0) = 0]], [[y'(0) = 1]], [[y'(1) = a^2*y(1)]]", "3", "a*tan(a)",
         "1"},
        {"y'' + (a - 2/sin(x)^2)*y = 0", "[[y(0) = 0]], [[y(pi/2) = 1]], [[y(pi) = 0]]", "12", "a",
         "16"},
        /* The exponents at both ends move with it. */
        {"((1 - x^2)*y')' + (7 - a^2/(1 - x^2))*y = 0", "[[y(0) = 1]], [[y(-1) = 0]], [[y(1) = 0]]",
         "2", "a*(a + 1)", "7"},
        {"y'' = a*x", STRING, "0", "a", "-6"},
        {"y'' + 10^38*a*y = 0", STRING, "0", "10^38*a", "pi^2"},
        {"10^30*y'' + a*y = 0", STRING, "0", "a/10^30", "pi^2"},
        {"y' = a*y", "[[y(0) = 1]], [[y(1) = 2]]", "5", "a", "log(2)"},
        /* A finite irregular point: the solution is x*exp(-sqrt(a)/x). */
        {"x^4*y'' = a*y", "[[y(0) = 0]], [[y(1) = 1]], [[y'(1) = pi]]", "4", "a", "(pi - 1)^2"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (resolves(bench, fields_of(bench, cases[i][0], cases[i][1], cases[i][2]))) {
            check_constant(bench, cases[i][3], cases[i][4]);
        }
    }
}

/* The solution is sin(pi*x)/pi. With the denominator cleared, the steps would be too short. */
static void test_steep_well(spec_bench *bench) {
    if (resolves(bench, fields_of(bench, "y'' + (pi^2 + (a - 1)/cosh(x)^8)*y = 0",
                                  "[[y(0) = 0]], [[y'(0) = 1]], [[y(2) = 0]]", "1"))) {
        CHECK_TEXT(bench->resolved.eigenvalue_digits, "1");
    }
}

static void test_airy(spec_bench *bench) {
    arb_ptr wanted = pool_arb(&bench->memory, 1);
    fmpz *which = pool_fmpz(&bench->memory, 1);
    fmpz_set_si(which, 2);
    arb_hypgeom_airy_zero(wanted, NULL, NULL, NULL, which, PREC);
    if (resolves(bench, fields_of(bench, "y'' = (x + a)*y", DECAYING, "-7/2"))) {
        check_same(bench, ball_of(bench, "a", PREC), wanted, PREC - 16);
    }
}

/* J0 changes its sign within the ball, at thousands of bits. */
static void test_bessel(spec_bench *bench) {
    if (!resolves(bench, fields_of(bench, "x*y'' + y' + a^2*x*y = 0",
                                   "[[bounded at 0]], [[y(0) = 1]], [[y(1) = 0]]", "6"))) {
        return;
    }
    CHECK_TEXT(bench->resolved.eigenvalue_text,
               "a ~ 5.520078110286310649596604112813027425222, the closest to 6");
    arb_srcptr zero = ball_of(bench, "a", MANY_BITS);
    arb_ptr ends = pool_arb(&bench->memory, 3);
    arb_get_interval_arf(arb_midref(ends), arb_midref(ends + 1), zero, 2 * (slong)MANY_BITS);
    for (int i = 0; i < 2; i++) {
        arb_hypgeom_bessel_j(ends + i, ends + 2, ends + i, 2 * (slong)MANY_BITS);
    }
    CHECK(arb_rel_accuracy_bits(zero) > MANY_BITS - 8 && arb_is_negative(ends) &&
          arb_is_positive(ends + 1));
}

/* At this q, a_2 and b_2 are 3e-7 apart, and both have the period pi. */
static void test_close_pair(spec_bench *bench) {
    arb_ptr q = pool_arb(&bench->memory, 1);
    arb_set_d(q, 0x1p-10);
    for (int is_sine = 0; is_sine < 2; is_sine++) {
        if (resolves(bench, fields_of(bench, "y'' + (a - cos(2*x)/512)*y = 0", PERIODIC,
                                      is_sine ? "7/2" : "9/2"))) {
            check_same(bench, ball_of(bench, "a", BITS + 16),
                       mathieu_series_of(&bench->memory, is_sine, 2, q).eigenvalue, BITS);
        }
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    uint64_t seed = 16;
    test_mathieu(&bench, false, 2, 15);
    test_mathieu(&bench, true, 6, -2);
    for (int i = 0; i < RANDOM_CASES; i++) {
        const slong n = 1 + check_random(&seed, 5);
        test_mathieu(&bench, i % 2 == 0, n, 2 * check_random(&seed, 60) - 59);
        const slong m = check_random(&seed, 3);
        test_prolate(&bench, m, m + n, 1 + check_random(&seed, 12));
    }
    test_prolate(&bench, 0, 0, 20);
    test_prolate(&bench, 1, 4, 3);
    test_oblate(&bench);
    test_prolate_scale(&bench, 2, 4);
    test_prolate_scale(&bench, 0, 3);
    for (int i = 0; i < RANDOM_STRINGS; i++) {
        test_closest(&bench, &seed);
    }
    test_exact(&bench);
    test_relations(&bench);
    test_steep_well(&bench);
    test_airy(&bench);
    test_bessel(&bench);
    test_close_pair(&bench);
    bench_clear(&bench);
    return check_summary();
}
