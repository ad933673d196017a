/* Systems in specs: random ones against the matrix exponential and by substitution, known ones, and
 * frobgen.eval. */
#include "base/flint_poly.h"
#include "enclose/enclosure.h"
#include "enclose/vector_series.h"
#include "explain/explain.h"
#include "support/specs.h"

enum { BITS = 100, PREC = 400, MOST = 4, CONSTANT_CASES = 16, VARIABLE_CASES = 9 };

/* NULL if the spec is refused, or warned of. */
static enclosure *open_spec(spec_bench *bench, const char *fields) {
    if (!CHECK_TEXT(bench_resolve(bench, fields), "")) {
        fprintf(stderr, "    in: %s\n", fields);
        return NULL;
    }
    return request_open(&bench->resolved, bench->resolved.ends);
}

static arb_srcptr ball_of(spec_bench *bench, const char *constant) {
    arb_ptr ball = pool_arb(&bench->memory, 1);
    number_enclose_real(ball, bench->resolved.K, parse_constant(bench->names, constant), PREC);
    return ball;
}

static void check_ball(spec_bench *bench, const arb_t value, const arb_t wanted, const char *x) {
    const bool holds = bench->log.status == STATUS_OK && arb_rel_accuracy_bits(value) >= BITS &&
                       arb_rel_accuracy_bits(wanted) >= BITS && arb_overlaps(value, wanted);
    if (!CHECK(holds)) {
        fprintf(stderr, "    at %s: %s, with %s\n%s", x, bench->resolved.equation_text,
                bench->resolved.conditions_text, bench_messages(bench));
    }
}

static void check_value(spec_bench *bench, enclosure *y, const char *x, const arb_t wanted) {
    arb_ptr value = pool_arb(&bench->memory, 1);
    enclosure_value(value, NULL, y, parse_constant(bench->names, x), 0, BITS);
    check_ball(bench, value, wanted, x);
}

/* Entry `wanted` of exp(A*x) times `start`. */
static void solve_by_exponential(arb_t out, const slong *A, const slong *start, slong size,
                                 slong wanted, const arb_t x) {
    arb_mat_t flow;
    arb_mat_init(flow, size, size);
    for (slong i = 0; i < size * size; i++) {
        arb_mul_si(arb_mat_entry(flow, i / size, i % size), x, A[i], PREC);
    }
    arb_mat_exp(flow, flow, PREC);
    for (slong j = 0; j < size; j++) {
        arb_addmul_si(out, arb_mat_entry(flow, wanted, j), start[j], PREC);
    }
    arb_mat_clear(flow);
}

/* Few and small entries make uncoupled parts and equal rates common. Each equation has the next one
 * added to it, so the derivatives are mixed. */
static void test_constant_system(spec_bench *bench, uint64_t *seed) {
    pool *memory = &bench->memory;
    const slong size = 2 + check_random(seed, MOST - 1), wanted = check_random(seed, size);
    slong A[MOST * MOST] = {0}, start[MOST] = {0};
    for (slong i = 0; i < size * size; i++) {
        A[i] = check_random(seed, 2) == 0 ? 0 : check_random(seed, 4) - 2;
    }
    text fields = text_new(memory), list = text_new(memory);
    for (slong i = 0; i < size; i++) {
        const slong next = i + 1 < size;
        text_format(&fields, "\"u%ld' + %ld*u%ld' = 0", (long)i, (long)next, (long)(i + next));
        for (slong j = 0; j < size; j++) {
            const slong entry = A[i * size + j] + next * A[(i + next) * size + j];
            text_format(&fields, " + (%ld)*u%ld", (long)entry, (long)j);
        }
        text_add(&fields, "\", ");
        start[i] = 1 + check_random(seed, 9);
        text_format(&list, "'u%ld(0) = %ld', ", (long)i, (long)start[i]);
    }
    enclosure *y = open_spec(
        bench, pool_format(memory, "equation = { %s}, unknown = 'u%ld', conditions = { %s}, %s",
                           fields.data, (long)wanted, list.data, "domain = { -2, 2 }"));
    if (y != NULL) {
        arb_ptr value = pool_arb(memory, 1);
        solve_by_exponential(value, A, start, size, wanted, ball_of(bench, "13/7"));
        check_value(bench, y, "13/7", value);
    }
}

/* The Taylor series about a dyadic centre, summed at the edge of its disc. */
static void check_series(spec_bench *bench, enclosure *y, slong halves) {
    pool *memory = &bench->memory;
    arf_ptr centre = pool_arf(memory, 2), radius = centre + 1;
    arb_ptr sum = pool_arb(memory, 2), t = sum + 1;
    arf_set_si_2exp_si(centre, halves, -1);
    arf_set_si_2exp_si(radius, 1, -2);
    arb_set_arf(t, radius);
    expansion found;
    const expansion_request wanted = {{SITE_CENTRE, centre}, radius, 0, BITS + 16};
    if (CHECK(enclosure_expand(&found, memory, y, &wanted) == EXPAND_DONE) &&
        CHECK(found.part_count == 1 && number_is_plainly_zero(found.parts->exponent))) {
        _arb_poly_evaluate(sum, found.parts->coefficients, found.parts->length, t, PREC);
        arb_add_error_mag(sum, found.parts->tail);
        const char *x = pool_format(memory, "(%ld/2 + 1/4)", (long)halves);
        check_ball(bench, sum, ball_of(bench, pool_format(memory, "exp%s", x)), x);
    }
}

/* The right-hand sides are chosen so that u_i = exp(x/(i + 1)). The coupling vanishes at 1/2, at
 * sqrt(2) or where cos(x) = x, which makes that an apparent singular point. The conditions are at
 * random points, and those may be among them. */
static void test_variable_system(spec_bench *bench, uint64_t *seed, slong kind) {
    static const char *const COUPLINGS[] = {"(2*x - 1)", "(x^2 - 2)", "(cos(x) - x)"};
    static const char *const POINTS[] = {"1/2", "0", "-1/3", "1", "sqrt(2)"};
    pool *memory = &bench->memory;
    const slong size = kind == 2 ? 2 : 2 + check_random(seed, 2);
    text fields = text_new(memory), list = text_new(memory);
    for (long i = 0; i < size; i++) {
        text_format(&fields, "\"u%ld' - exp(x/%ld)/%ld = 0", i, i + 1, i + 1);
        for (long j = 0; j < size; j++) {
            const long factor = j == (i + 1) % size ? 1 : check_random(seed, 3) - 1;
            text_format(&fields, " + (%ld)*%s*(u%ld - exp(x/%ld))", factor,
                        i == 0 && j > 0 ? COUPLINGS[kind] : "1", j, j + 1);
        }
        text_add(&fields, "\", ");
        const char *x = POINTS[check_random(seed, kind == 1 ? 5 : 4)];
        text_format(&list, "'u%ld(%s) = exp((%s)/%ld)', ", i, x, x, i + 1);
    }
    enclosure *y = open_spec(
        bench, pool_format(memory, "equation = { %s}, unknown = 'u0', conditions = { %s}, %s",
                           fields.data, list.data, "domain = { -2, 2 }"));
    if (y != NULL) {
        check_value(bench, y, "2", ball_of(bench, "exp(2)"));
        check_value(bench, y, "sqrt(2)", ball_of(bench, "exp(sqrt(2))"));
        check_series(bench, y, 1);
    }
}

static model line_model(model_space *space, slong constant, slong slope) {
    acb_ptr c = pool_acb(space->memory, 2);
    acb_set_si(c, constant);
    acb_set_si(c + 1, slope);
    return model_polynomial(space, c, 2);
}

/* With (1 - t)*u' = 1000*v and 1000*(1 - t)*v' = 4*u, u is ((1 - t)^-2 + (1 - t)^2)/2. Its terms
 * are positive past the third, so its tail at t = 1/2 is 17/8 less their sum. */
static void test_tail(pool *memory, slong terms) {
    mag_ptr radius = pool_mag(memory, 2), tail = radius + 1;
    mag_set_ui_2exp_si(radius, 1, -1);
    model_space space = {memory, radius, terms, PREC, MODEL_FINE, 0};
    model d[3], B[9] = {{0}};
    d[0] = line_model(&space, 1, -1);
    d[1] = line_model(&space, 1000, -1000);
    d[2] = B[6] = model_si(&space, 1);
    B[1] = line_model(&space, 0, 1000);
    B[3] = line_model(&space, 0, 4);
    vector_equation system = {.size = 2, .d = d, .B = B};
    vector_divide(&system, &space);
    const model u = vector_column(&space, &system, 0);
    acb_ptr sum = pool_acb(memory, 2), t = sum + 1;
    acb_set_d(t, 0.5);
    _acb_poly_evaluate(sum, u.c, u.length, t, PREC);
    acb_set_d(t, 2.125);
    acb_sub(sum, t, sum, PREC);
    acb_get_mag(tail, sum);
    CHECK(space.trouble == MODEL_FINE && mag_cmp(tail, u.rest) <= 0);
    mag_mul_2exp_si(tail, tail, 4);
    CHECK(mag_cmp(u.rest, tail) <= 0);
}

#define CHAIN                                                                                      \
    "equation = { [[a' = -a]], [[b' = a - 3*b]] }, conditions = { 'a(0) = 1', 'b(0) = 0' }, "
#define TWINS                                                                                      \
    "equation = { [[a'' = -a]], [[b'' = -b]] }, conditions = { 'a(0) = 0', 'a(1) = 1', "           \
    "'b(0) = 1', [[b(1) + a'(0) = 0]] }, "

/* Fields, and the value at 2. */
static const char *const KNOWN[][2] = {
    {CHAIN "unknown = 'a'", "exp(-2)"},
    {CHAIN "value = [[a + b']]", "(exp(-2) + 3*exp(-6))/2"},
    {CHAIN "value = 'sqrt(a^2 + b^2)'", "sqrt(exp(-4) + (exp(-2) - exp(-6))^2/4)"},
    {TWINS "unknown = 'a'", "sin(2)/sin(1)"},
    {TWINS "unknown = 'b'", "cos(2) - sin(2)*(1/sin(1) + cos(1))/sin(1)"},
    {"equation = [[S' = -S; I' = S - I; R' = I]], unknown = 'R', "
     "conditions = { 'S(0) = 1', 'I(0) = 0', 'R(0) = 0' }",
     "1 - 3*exp(-2)"},
    {"equation = { [[a' + b' = -a]], 'a - b = 2*t' }, unknown = 'b', conditions = { 'a(0) = 1' }",
     "-2 - exp(-1)"},
    {"equation = { [[dq/dt = 1 - v]], 'v = 2*q' }, unknown = 'v', conditions = { 'q(0) = 0' }",
     "1 - exp(-4)"},
    {"equation = { [[a'' = a]], [[b'' = 4*b + a]] }, unknown = 'a', "
     "conditions = { 'a(0) = 1', 'b(0) = 0', 'bounded at infinity' }",
     "exp(-2)"},
    {"equation = { [[a' = cos(t)*b]], [[b' = -cos(t)*a]] }, unknown = 'a', "
     "conditions = { 'a(pi/2) = cos(1)', 'b(pi/2) = -sin(1)' }",
     "cos(sin(2))"},
    {"equation = { [[u' = -v]], [[v' = u - 2*v/x]] }, unknown = 'v', "
     "conditions = { 'bounded at 0', 'u(0) = 1' }",
     "sin(2)/4 - cos(2)/2"},
    /* At 3, a root branches or an unknown has a pole, which the equation that is solved lacks. */
    {"equation = { [[a' = -a]], 'v = a*sqrt((x - 3)^2)/(x - 3)' }, unknown = 'a', "
     "conditions = { 'v(3) = 1' }",
     "-exp(1)"},
    {"equation = { [[a' = -a]], [[b' = b]], 'v = a*sqrt((x - 3)^2)' }, unknown = 'v', "
     "conditions = { 'a(3) = 1', 'b(3) = 1' }",
     "exp(1)"},
    {"equation = { [[a' = -a]], [[b' = b]], 'v = a/(x - 3)' }, unknown = 'v', "
     "conditions = { 'a(3) = 1', 'b(3) = 1' }",
     "-exp(1)"},
    /* Two channels, and the ground state of Dirac's equation, where E = 4/5. */
    {"equation = { [[b - a'' = E*a]], [[a + 3*b - b'' = E*b]] }, unknown = 'b', "
     "eigenvalue = { name = 'E', near = 0.7 }, "
     "conditions = { 'a(0) = 0', 'b(0) = 0', 'a(pi) = 0', 'b(pi) = 0', [[a'(0) = 1]] }",
     "(3 - sqrt(13))/2*sin(2)"},
    {"equation = { [[g' = g/x + (E + 1 + 3/5/x)*f]], [[f' = -f/x - (E - 1 + 3/5/x)*g]] }, "
     "unknown = 'f', eigenvalue = { name = 'E', near = 0.801 }, "
     "conditions = { 'bounded at 0', 'f(infinity) = 0', 'g(1) = 1' }",
     "-2^(4/5)*exp(-3/5)/3"},
};

static void test_known(spec_bench *bench) {
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++) {
        enclosure *y =
            open_spec(bench, pool_format(&bench->memory, "%s, domain = { 0, 3 }", KNOWN[i][0]));
        if (y != NULL) {
            check_value(bench, y, "2", ball_of(bench, KNOWN[i][1]));
        }
    }
}

/* Each of these cancels from the equation for a, whose solution would pass its kink or jump. */
static void test_hidden_branches(spec_bench *bench) {
    static const char *const SYSTEMS[] = {"a' = sqrt(x^2)*b; b' = -sqrt(x^2)*a",
                                          "a' = sqrt(I*x - 1)*b; b' = sqrt(I*x - 1)*a",
                                          "a = b + atan(1/x) - pi/4; b' = 0"};
    for (size_t i = 0; i < sizeof SYSTEMS / sizeof *SYSTEMS; i++) {
        const char *fields = pool_format(
            &bench->memory,
            "equation = [[%s]], unknown = 'a', type = 'complex double', domain = { -2, -1 }, "
            "conditions = { 'a(1) = 1', 'b(1) = 1' }",
            SYSTEMS[i]);
        CHECK_HOLDS(bench_resolve(bench, fields), "free of branch points between -2 and 1");
    }
}

/* A condition makes the value exactly 0, although it was solved for another unknown. */
static void test_exact_zero(spec_bench *bench) {
    enclosure *y = open_spec(bench, "equation = { [[a'' = -a]], [[b' = a + b]] }, unknown = 'a', "
                                    "conditions = { 'b(0) = 1', 'b(2) = 0', 'a(1) = 0' }, "
                                    "domain = { 0, 1 }");
    arb_ptr value = pool_arb(&bench->memory, 1);
    CHECK(y != NULL &&
          enclosure_value(value, NULL, y, number_si(bench->resolved.K, 1), 0, BITS) == STATUS_OK &&
          arb_is_zero(value));
}

static const char *answer_of(spec_bench *bench, const json *answer) {
    text written = text_new(&bench->memory);
    if (CHECK(answer != NULL)) {
        json_write(&written, answer);
    }
    return written.data;
}

static void test_commands(spec_bench *bench) {
    bench_reset(bench);
    question asked = {.equation = "u' = (x^2 - 2)*v, v' = -u/x"};
    const char *points =
        answer_of(bench, explain_analyze_json(&bench->memory, &bench->log, &asked));
    CHECK_HOLDS(points, "\"equation\": \"x*(x^2 - 2)*u'' - 2*x^2*u' + (x^2 - 2)^2*u = 0\"");
    CHECK_HOLDS(points, "\"point\": \"0\"");
    CHECK(strstr(points, "sqrt(2)") == NULL);
    asked = (question){.equation = "u' = v/x^3; v' = u/x^2"};
    points = answer_of(bench, explain_analyze_json(&bench->memory, &bench->log, &asked));
    CHECK(strstr(points, "\"point\": \"0\"") != NULL && strstr(points, "infinity") == NULL);
    asked = (question){.equation = "{u' = v, v' = x*u}", .unknown = "v"};
    const char *series = answer_of(bench, explain_series_json(&bench->memory, &bench->log, &asked));
    CHECK_HOLDS(series, "\"kind\": \"ordinary\"");
    CHECK_HOLDS(series, "\"radius\": \"infinity\"");
}

/* The digits reach a constant of a solution. */
static void check_digits(spec_bench *bench, const char *call, const char *wanted) {
    const char *lua = pool_format(
        &bench->memory,
        "solution 'g' { equation = [[y' = a*y]], initial = { 1 }, parameters = { { 'a', 0, 2 } }, "
        "domain = { 0, 1 } } solution 'f' { formula = 'c*x', domain = { 0, 1 }, "
        "constants = { c = frobgen.eval(%s) } }",
        call);
    if (CHECK_TEXT(bench_load(bench, lua), "")) {
        CHECK_TEXT(bench->loaded.solutions[1].constants->value, wanted);
    }
}

/* The values are e, J0(1), J1(1), sqrt(3/4) and 1/e, from tables. */
static void test_eval(spec_bench *bench) {
    check_digits(bench, "'g', '1/2', { parameters = { a = 2 } }",
                 "2.718281828459045235360287471352662497757");
    check_digits(bench, "frobgen.catalog.bessel_j(0), 1, 10", "0.7651976866");
    check_digits(bench, "frobgen.catalog.bessel_j(0), -1, { digits = 10, derivative = 1 }",
                 "0.4400505857");
    check_digits(bench, "frobgen.catalog.erf, math.huge, 3", "1.00");
    check_digits(bench, "{ equation = [[2*(x - 1)*y' = y]], initial = { 1 } }, 0.25, 5", "0.86603");
    check_digits(bench, "{ equation = [[2*(x - 1)*y' = y]], initial = { 1 } }, 1", "0");
    check_digits(bench, "{ " CHAIN "unknown = 'a' }, 1, 5", "0.36788");
    CHECK_HOLDS(bench_load(bench, "frobgen.eval(frobgen.catalog.bessel_y(0), 0)"),
                "no finite value at 0");
    CHECK_HOLDS(bench_load(bench, "frobgen.eval(frobgen.catalog.erf, 1, 0)"), "from 1 to 10000");
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    uint64_t seed = 1616;
    for (slong i = 0; i < CONSTANT_CASES; i++) {
        test_constant_system(&bench, &seed);
    }
    for (slong i = 0; i < VARIABLE_CASES; i++) {
        test_variable_system(&bench, &seed, i % 3);
    }
    test_tail(&bench.memory, 12);
    test_tail(&bench.memory, 60);
    test_known(&bench);
    test_hidden_branches(&bench);
    test_exact_zero(&bench);
    test_commands(&bench);
    test_eval(&bench);
    bench_clear(&bench);
    return check_summary();
}
