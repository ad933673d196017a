/* Poses known solutions through `conditions`, and gets them back. */
#include "base/flint_poly.h"
#include "enclose/enclosure.h"
#include "frobenius/solution.h"
#include "support/specs.h"

enum { BITS = 150, PREC = 400, RANDOM_CASES = 12, RANDOM_BESSELS = 4 };

/* NULL if the spec is refused, or warned of. */
static enclosure *open_spec(spec_bench *bench, const char *fields) {
    if (!CHECK_TEXT(bench_resolve(bench, fields), "")) {
        fprintf(stderr, "    in: %s\n", fields);
        return NULL;
    }
    return request_open(&bench->resolved, bench->resolved.ends);
}

static void check_value(spec_bench *bench, enclosure *y, const char *x, slong derivative,
                        const arb_t wanted) {
    arb_ptr value = pool_arb(&bench->memory, 1);
    enclosure_value(value, NULL, y, parse_constant(bench->names, x), derivative, BITS);
    const bool holds = bench->log.status == STATUS_OK && arb_rel_accuracy_bits(value) >= BITS &&
                       arb_rel_accuracy_bits(wanted) >= BITS && arb_overlaps(value, wanted);
    if (!CHECK(holds)) {
        fprintf(stderr, "    at %s: %s, with %s\n%s", x, bench->resolved.equation_text,
                bench->resolved.conditions_text, bench_messages(bench));
    }
}

/* A constant in elementary functions, which Arb evaluates. */
static arb_srcptr ball_of(spec_bench *bench, const char *constant) {
    arb_ptr ball = pool_arb(&bench->memory, 1);
    number_enclose_real(ball, bench->resolved.K, parse_constant(bench->names, constant), PREC);
    return ball;
}

static const char *random_ratio(pool *memory, uint64_t *seed, slong most, slong denominator) {
    const slong size = 1 + check_random(seed, most);
    return pool_format(memory, "(%ld/%ld)", (long)(check_random(seed, 2) == 0 ? size : -size),
                       (long)denominator);
}

/* Derivative k of exp(a*x) + sin(b*x). */
static const char *known_text(pool *memory, const char *const rates[2], slong k, const char *x) {
    return pool_format(memory, "(%s^%ld*exp(%s*%s) + %s^%ld*sin(%s*%s + %ld*pi/2))", rates[0],
                       (long)k, rates[0], x, rates[1], (long)k, rates[1], x, (long)k);
}

/* A random operator, with the right-hand side and the mixtures of values that the function has. */
static void test_random_conditions(spec_bench *bench, uint64_t *seed) {
    pool *memory = &bench->memory;
    const slong order = 1 + check_random(seed, 4);
    const char *rates[2];
    rates[0] = random_ratio(memory, seed, 6, 3);
    rates[1] = random_ratio(memory, seed, 6, 2);
    text sides[2] = {text_new(memory), text_new(memory)};
    for (slong k = 0; k <= order; k++) {
        const char *c = random_ratio(memory, seed, 9, 4);
        const char *factor = k == order ? "(4 + x^2)" : pool_format(memory, "(%s + x)", c);
        text_format(&sides[0], "+ %s*y^(%ld)", factor, (long)k);
        text_format(&sides[1], "+ %s*%s", factor, known_text(memory, rates, k, "x"));
    }
    text list = text_new(memory);
    for (slong i = 0; i < order; i++) {
        text value = text_new(memory);
        text_add(&list, "'");
        for (slong terms = 1 + check_random(seed, 3); terms > 0; terms--) {
            const char *factor = random_ratio(memory, seed, 9, 2);
            const char *x = random_ratio(memory, seed, 200, 101);
            const slong k = check_random(seed, order + 1);
            text_format(&list, "+ %s*y^(%ld)%s", factor, (long)k, x);
            text_format(&value, "+ %s*%s", factor, known_text(memory, rates, k, x));
        }
        text_format(&list, " = %s', ", value.data);
    }
    enclosure *y = open_spec(
        bench, pool_format(memory, "equation = '%s = %s', conditions = { %s }, domain = { -1, 1 }",
                           sides[0].data, sides[1].data, list.data));
    const char *x = random_ratio(memory, seed, 16, 16);
    for (slong k = 0; k < 2 && y != NULL; k++) {
        check_value(bench, y, x, k, ball_of(bench, known_text(memory, rates, k, x)));
    }
}

/* I(nu, x) is bounded at 0, and K(nu, x) at infinity. */
static void test_random_bessel(spec_bench *bench, uint64_t *seed, bool is_k) {
    pool *memory = &bench->memory;
    const char *nu = pool_format(memory, "%ld/3", (long)check_random(seed, 10));
    const char *at = pool_format(memory, "%ld/7", (long)(1 + check_random(seed, 60)));
    enclosure *y = open_spec(
        bench, pool_format(memory,
                           "equation = [[x^2*y'' + x*y' = (x^2 + (%s)^2)*y]], conditions = "
                           "{ 'bounded at %s', 'y(%s) = 1' }, domain = { 0, 'infinity' }",
                           nu, is_k ? "infinity" : "0", at));
    static const char *const INPUTS[] = {"1/1000", "3", "10^6"};
    arb_ptr wanted = pool_arb(memory, 2);
    for (size_t i = 0; i < sizeof INPUTS / sizeof *INPUTS && y != NULL; i++) {
        for (int j = 0; j < 2; j++) {
            (is_k ? arb_hypgeom_bessel_k : arb_hypgeom_bessel_i)(
                wanted + j, ball_of(bench, nu), ball_of(bench, j == 0 ? INPUTS[i] : at), PREC);
        }
        arb_div(wanted, wanted, wanted + 1, PREC);
        check_value(bench, y, INPUTS[i], 0, wanted);
    }
}

typedef struct {
    const char *equation;
    const char *conditions;
    const char *domain;
    const char *x;
    const char *value;
} example;

static const example EXAMPLES[] = {
    /* Boundary layers. */
    {"y'' = 10^6*y", "'y(0) = 1', 'y(1) = 0'", "0, 1", "9/10", "sinh(100)/sinh(1000)"},
    {"1e-3*y'' - y' = 1", "'y(0) = 0', 'y(1) = 0'", "0, 1", "999/1000",
     "(exp(999) - 1)/(exp(1000) - 1) - 999/1000"},
    /* Periodic; and with weights that are 0 in disguise. */
    {"y'' - y = cos(x)", "'y(0) = y(2*pi)', [[y'(0) = y'(2*pi)]]", "0, 6", "1", "-cos(1)/2"},
    {"y'' + y = 0", "'y(0) = 1', 'y(pi) = -1 + y(pi/2)'", "0, 3", "1", "cos(1)"},
    {"y'' = (y - x)/(3 + x)", "'y(0) = 0', 'y(1) = 1'", "0, 1", "1/3", "1/3"},
    /* Through singular points at which only this solution is analytic, from both sides. */
    {"((1 - x^2)*y')' + 5*y = (6 - 2*x - x^2)*exp(x)", "'bounded at -1', 'bounded at 1'", "-3, 3",
     "5/2", "exp(5/2)"},
    {"((1 - x^2)*y')' + 5*y = (6 - 2*x - x^2)*exp(x)", "'bounded at -1', 'bounded at 1'", "-3, 3",
     "-5/2", "exp(-5/2)"},
    {"x*y'' + 2*y' = x*y", "'bounded at 0', 'y(-1) + y(2) = 1'", "-1, 1", "-1/2",
     "2*sinh(1/2)/(sinh(1) + sinh(2)/2)"},
    /* Limits: of a derivative, at a regular infinity, and where a coefficient branches. */
    {"x*y'' + 2*y' = x*y", "[[y''(0) = 1]]", "0, 1", "1", "3*sinh(1)"},
    {"(1 + x^2)*y'' + 2*x*y' = 0", "'y(-infinity) = 0', 'y(infinity) = pi'", "-9, 9", "2",
     "atan(2) + pi/2"},
    /* At 0 the equation is that of the left side. */
    {"y' = sqrt(x^2)*y", "'y(0) = 1'", "-1, 0", "-1", "exp(-1/2)"},
    {"y'' = (2 + sqrt(x^2) + x)*y/2", "'y(0) = 1', [[y(-1) + y'(-1) = 0]]", "-2, -1", "-2",
     "exp(2)"},
    {"y' = sqrt(x)*y", "'y(0) = 2'", "0, 1", "1", "2*exp(2/3)"},
    /* Irregular points: a finite one, two solutions that decay, and a right-hand side. */
    {"x^4*y'' = y", "'y(0) = 0', 'y(1) = 1'", "0, 2", "1/1000", "exp(-999)/1000"},
    {"y'''' - 5*y'' + 4*y = 0", "'y(0) = 2', [[y'(0) = -3]], 'y(infinity) = 0'", "0, 'infinity'",
     "1000", "exp(-1000) + exp(-2000)"},
    {"y'' - y = (6*x^2 - 2)/(1 + x^2)^3 - 1/(1 + x^2)", "'y(-oo) = 0', 'y(oo) = 0'",
     "'-infinity', 'infinity'", "10^9", "1/(1 + 10^18)"},
    /* More conditions than the order, which series that end are shown to meet. */
    {"((1 - x^2)*y')' + 6*y = 0", "'bounded at -1', 'bounded at 1', 'y(1) = 1'", "-2, 2", "2",
     "11/2"},
    {"y'' = (x^2 - 3)*y", "'y(-oo) = 0', 'y(oo) = 0', [[y'(0) = 1]]", "'-infinity', 'infinity'",
     "-100", "-100*exp(-5000)"},
};

static enclosure *open_problem(spec_bench *bench, const char *equation_text, const char *list,
                               const char *domain) {
    return open_spec(bench, pool_format(&bench->memory,
                                        "equation = [[%s]], conditions = { %s }, domain = { %s }",
                                        equation_text, list, domain));
}

static void test_examples(spec_bench *bench) {
    for (size_t i = 0; i < sizeof EXAMPLES / sizeof *EXAMPLES; i++) {
        const example *own = &EXAMPLES[i];
        enclosure *y = open_problem(bench, own->equation, own->conditions, own->domain);
        if (y != NULL) {
            check_value(bench, y, own->x, 0, ball_of(bench, own->value));
        }
    }
}

/* erfc: the constant solution is larger than it at infinity, and is known to be absent. */
static void test_limit_at_infinity(spec_bench *bench) {
    enclosure *y =
        open_problem(bench, "y'' + 2*x*y' = 0", "'y(0) = 1', 'y(infinity) = 0'", "0, 'infinity'");
    arb_ptr wanted = pool_arb(&bench->memory, 1);
    if (y != NULL) {
        arb_hypgeom_erfc(wanted, ball_of(bench, "10^4"), PREC);
        check_value(bench, y, "10^4", 0, wanted);
        CHECK(enclosure_limit(wanted, y, 1, 0, BITS, -BITS) == STATUS_OK && arb_is_zero(wanted));
    }
}

/* At each point that the conditions name, and not only where the solution is pinned down. */
static void test_exact_zeros(spec_bench *bench) {
    enclosure *y =
        open_problem(bench, "y''' + x*y = 1", "'y(0) = 0', 'y(1/2) = 0', 'y(2) = 0'", "0, 2");
    arb_ptr value = pool_arb(&bench->memory, 1);
    arf_ptr x = pool_arf(&bench->memory, 2);
    arf_set_d(x + 1, 0.125);
    static const double ZEROS[] = {0, 0.5, 2};
    for (size_t i = 0; i < sizeof ZEROS / sizeof *ZEROS && y != NULL; i++) {
        arf_set_d(x, ZEROS[i]);
        enclosure_value(value, NULL, y, number_arf(bench->resolved.K, x), 0, BITS);
        CHECK(bench->log.status == STATUS_OK && arb_is_zero(value));
        expansion near;
        slong exponent = 0;
        const expansion_request wanted = {{SITE_CENTRE, x}, x + 1, 0, BITS};
        CHECK(enclosure_expand(&near, &bench->memory, y, &wanted) == EXPAND_DONE &&
              number_get_si(&exponent, near.parts->exponent) && exponent == 1);
    }
}

static void test_symmetry(spec_bench *bench) {
    static const struct {
        const char *equation;
        const char *conditions;
        int parity;
    } CASES[] = {{"y'' = x^2*y", "'y(-1) = 1', 'y(1) = 1'", 1},
                 {"y'' = x^2*y", "[[y'(-1) = 1]], [[y'(1) = 1]]", -1},
                 {"y'' = x^2*y + x", "'y(-oo) = 0', 'y(oo) = 0'", -1},
                 {"y'' = x^2*y", "[[y'(0) = 0]], 'y(1) = 1'", 1},
                 {"y'' = x^2*y", "'y(-1) = 1', 'y(1) = 2'", 0},
                 {"y'' = x^2*y + x", "'y(-1) = 1', 'y(1) = 1'", 0},
                 {"y'' = x*y", "'y(-1) = 1', 'y(1) = 1'", 0}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        enclosure *y = open_problem(bench, CASES[i].equation, CASES[i].conditions, "-1, 1");
        CHECK(y != NULL && enclosure_parity(y) == CASES[i].parity);
    }
}

static void test_one_point_is_exact(spec_bench *bench) {
    if (open_problem(bench, "y''' = x*y", "[[y''(1) = pi]], [[y(1) + y'(1) = 3]], 'y(1) = 1'",
                     "-1, 0") != NULL) {
        const local_solution *y = bench->resolved.solution;
        static const char *const WEIGHTS[] = {"1", "2", "pi/2"};
        for (int i = 0; i < 3; i++) {
            CHECK_TEXT(number_text(bench->resolved.K, y->weights[i]), WEIGHTS[i]);
        }
        CHECK(y->known.count == 0 && y->basis.op.direction == 1);
    }
}

/* exp(I*x) */
static void test_complex(spec_bench *bench) {
    enclosure *y = open_spec(bench, "equation = [[y'' + x*y' + (1 - I*x)*y = 0]], conditions = { "
                                    "'y(0) = 1', 'y(pi/2) = I' }, domain = { 0, 2 }, type = "
                                    "'complex double'");
    if (y != NULL) {
        check_value(bench, y, "1", 0, ball_of(bench, "cos(1)"));
        check_value(bench, enclosure_imaginary_part(y), "1", 0, ball_of(bench, "sin(1)"));
    }
}

static void test_refusals(spec_bench *bench) {
    static const char *const CASES[][3] = {
        {"y''' = y", "'y(0) = 1'", "2 constants are free"},
        {"y'' + y = 0", "'y(0) = 1', 'bounded at infinity'", "1 constant is free"},
        {"y'' + y = 0", "'y(0) = 1', 'y(infinity) = 0'", "no solution of the equation meets"},
        {"y'' = y", "'y(0) = 1', 'y(1) = 1', '2*y(0) = 1'",
         "meets \"y(0) = 1\" and \"2*y(0) = 1\""},
        {"y'' = y + exp(2*x)", "'y(0) = 1', 'bounded at oo'", "meets \"bounded at oo\"\n"},
        {"x*y' = 1", "'bounded at 0'", "meets \"bounded at 0\"\n"},
        {"x^2*y'' + x*y' + y = 0", "'y(0) = 1'", "meets \"y(0) = 1\"\n"},
        {"y'' + y = 0", "'y(0) = 0', 'y(pi) = 1'", "determinant cannot be told from 0"},
        {"y'' + y = 0", "'y(0) = 1', 'y(pi) = -1'", "determinant cannot be told from 0"},
        {"y'' = x*y", "'y(0) = 1', 'y(1) = 1', 'y(2) = 1'", "1 more than it takes"},
        {"y'' = y", "'y(0) = 0', 'y(1) = 0'", "0 everywhere"},
        {"y' = y", "'y(0)*y(1) = 1'", "not linear"},
        {"y' = y", "[[(y(0))' = 1]]", "only finite numbers, and values at points"},
        {"y' = y", "'y(0) = x'", "only finite numbers, and values at points"},
        {"y' = y", "'y(oo) = oo'", "only finite numbers, and values at points"},
        {"y' = y", "'y = 1'", "needs the point"},
        {"y' = y", "'y(I) = 1'", "not a real number"},
        {"y' = y", "'y(0) = y(1) = 1'", "exactly one \"=\""},
        {"y' = y", "'z(0) = 1'", "no value of y"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const char *fields =
            pool_format(&bench->memory, "equation = [[%s]], conditions = { %s }, domain = { 0, 1 }",
                        CASES[i][0], CASES[i][1]);
        CHECK_HOLDS(bench_resolve(bench, fields), CASES[i][2]);
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    uint64_t seed = 16;
    for (int i = 0; i < RANDOM_CASES; i++) {
        test_random_conditions(&bench, &seed);
    }
    for (int i = 0; i < RANDOM_BESSELS; i++) {
        test_random_bessel(&bench, &seed, i % 2 == 0);
    }
    test_examples(&bench);
    test_limit_at_infinity(&bench);
    test_exact_zeros(&bench);
    test_symmetry(&bench);
    test_one_point_is_exact(&bench);
    test_complex(&bench);
    test_refusals(&bench);
    bench_clear(&bench);
    return check_summary();
}
