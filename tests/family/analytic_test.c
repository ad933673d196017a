/* Families whose equations are not rational, and formulas with parameters: the balls of their
 * routes hold Arb's value at seeded arguments. That includes a route whose series are cut so short
 * that the bounds on their tails are all of the radius. */
#include <math.h>
#include <stdlib.h>

#include "base/flint_poly.h"
#include "plan/family/analytic/last.h"
#include "plan/family/careful.h"
#include "support/specs.h"

enum { PREC = 1100, NUDGE_BITS = 150, SETS = 6, INPUTS = 7, DEPTH = 8, SHORT_TAIL_BITS = 12 };

typedef enum { BY_EQUATION, BY_FORMULA, BY_PARTS } served_by;

typedef struct {
    served_by way;
    const char *fields;
    double ranges[3][2]; /* of x, a and b */
    const char *exact;   /* in postfix, of x, a, b, digits and the letters of `apply` */
} analytic_case;

#define EQUATION(text, start) BY_EQUATION, "equation = [[" text "]], " start
#define FORMULA(way, text) way, "formula = '" text "'"
#define RELATIVE ", tolerance = { rel = 1e-12 }"

static const analytic_case CASES[] = {
    /* Each rule for a series and its spread, in a coefficient and on the right. */
    {EQUATION("y' = -a*sin(b*x)*y", "initial = { 1 }, derivatives = 2"),
     {{-2, 2}, {0, 4}, {0.5, 1}},
     "bx*c1-a*b/e"},
    {EQUATION("y'' = (a*cosh(x) + a^2*sinh(x)^2)*y", "initial = { 'b', 0 }"),
     {{-0.5, 0.5}, {-1, 1}, {1, 2}},
     "xh1-a*eb*"},
    {EQUATION("(2 + cos(x))*y' = -a*sin(x)*y", "initial = { 'b*3^a' }, type = 'float'"),
     {{0, 2}, {-2, 2}, {1, 2}},
     "2xc+a^b*"},
    {EQUATION("y'' + a^2*y = sin(b*x)", "initial = { 0, 0 }"),
     {{0, 6}, {0, 2}, {0, 2}},
     "bx*sax*sb*a/-aa*bb*-/"},
    {EQUATION("y' = x^(a - 1)*exp(-b*x)*b^a/gamma(a)", "leading = '0'" RELATIVE),
     {{0, 12}, {0.5, 6}, {0.5, 1}},
     "abx*P"},
    {EQUATION("y' = b*sin(a*x)/x", "initial = { 0 }"), {{-3, 8}, {0, 2}, {1, 2}}, "ax*Sb*"},
    {EQUATION("y' = b*sqrt(1 - cos(a*x))", "initial = { 0 }"),
     {{-1, 0}, {-2, -1}, {1, 2}},
     "1ax*2/c-812/^*a/b*"},
    {EQUATION("y' = b*atan(x/a)", "initial = { 0 }"),
     {{-1, 2}, {1, 2}, {1, 2}},
     "xa/tx*xa/2^1+la*2/-b*"},
    {EQUATION("y' = b*log(a + x)", "initial = { 0 }"),
     {{-0.5, 2}, {1, 2}, {1, 2}},
     "ax+lax+*x-ala*-b*"},
    {EQUATION("y' + b*y = x^a*exp(-b*x)*log(x)", "leading = '0'"),
     {{0, 3}, {0.5, 2}, {0.5, 1}},
     "xl1a1+/-xa1+^*a1+/bx*e/"},
    {EQUATION("x*y' = (a + b*x*cos(x))*y", "leading = 'x^a'"),
     {{0, 2}, {0, 3}, {-1, 1}},
     "xa^xsb*e*"},

    {FORMULA(BY_FORMULA, "exp(-a*x)*cos(b*x)") ", derivatives = 2",
     {{0, 10}, {0, 200}, {0, 9}},
     "bx*cax*e/"},
    {FORMULA(BY_FORMULA, "b*(x^a - 1)/a") RELATIVE, {{0.125, 8}, {-2, 2}, {1, 2}}, "xa^1-a/b*"},
    {FORMULA(BY_FORMULA, "(1 - cos(a*x))/(b*x^2)") ", derivatives = 1",
     {{-4, 4}, {-2, 2}, {1, 2}},
     "1ax*c-b/x2^/"},
    {FORMULA(BY_FORMULA, "(exp(-a*x) - exp(-b*x))/(b - a)") RELATIVE,
     {{0, 60}, {0.5, 2}, {0.5, 2}},
     "0ax*-e0bx*-e-ba-/"},
    {FORMULA(BY_FORMULA, "(exp(a*x) - 1)/(b^a - 1)"), {{0, 1}, {-1, 1}, {2, 3}}, "ax*e1-ba^1-/"},
    {FORMULA(BY_FORMULA, "b*sin(a*x)/sin(a)"), {{0, 1}, {0, 1}, {1, 2}}, "ax*sas/b*"},
    {FORMULA(BY_FORMULA, "(1 + a*x)^(-b/a)") ", type = 'float'",
     {{0, 1}, {-0.5, 1}, {1, 2}},
     "ax*1+0ba/-^"},
    {FORMULA(BY_FORMULA, "b*(atan(a*x) - a*x)/x^3") RELATIVE,
     {{-2, 2}, {0.5, 2}, {1, 2}},
     "ax*tax*-x3^/b*"},
    {FORMULA(BY_FORMULA, "log(1 + exp(a*x))/b") RELATIVE, {{-99, 99}, {1, 2}, {1, 2}}, "ax*e1+lb/"},
    {FORMULA(BY_FORMULA, "b*asinh(a*x)/a") RELATIVE,
     {{-99, 99}, {0, 9}, {1, 2}},
     "ax*2^1+12/^ax*+la/b*"},
    {FORMULA(BY_FORMULA, "x^(a - 1)*(1 - x)^(b - 1)") RELATIVE,
     {{0, 1}, {0.5, 3}, {0.5, 3}},
     "xa1-^1x-b1-^*"},

    {FORMULA(BY_EQUATION, "exp(-b*x)*bessel_i(a, b*x)"), {{0, 6}, {0, 3}, {0.5, 1}}, "abx*Ibx*e/"},
    {FORMULA(BY_EQUATION, "2^(1 - a)/gamma(a)*(x/b)^a*bessel_k(a, x/b)"),
     {{0.125, 4}, {0.25, 0.75}, {1, 2}},
     "21a-^ag/xb/a^*axb/K*"},
    {FORMULA(BY_EQUATION, "gamma_p(a, b*x^2)"), {{0, 2}, {0.5, 3}, {1, 2}}, "abx2^*P"},
    {FORMULA(BY_PARTS, "gamma_p(1/2, b*x^2)*a"), {{-2, 2}, {0.5, 3}, {1, 2}}, "12/bx2^*Pa*"},
    {FORMULA(BY_PARTS, "erf((x - a)/b)") ", derivatives = 2", {{-3, 3}, {-1, 1}, {1, 2}}, "xa-b/E"},
    {FORMULA(BY_PARTS, "log(bessel_i(a, x/b))") ", type = 'float'",
     {{0, 6}, {0, 3}, {1, 3}},
     "axb/Il"},
    {FORMULA(BY_PARTS, "b*exp(a*cos(x))/bessel_i(0, a)") ", derivatives = 1",
     {{-3, 3}, {0, 9}, {1, 2}},
     "xca*e0aI/b*"},
    {FORMULA(BY_PARTS, "bessel_i(0, a*sqrt(b - x^2))/bessel_i(0, a)"),
     {{-1, 1}, {0, 9}, {1.5, 2}},
     "0bx2^-12/^a*I0aI/"},
    {FORMULA(BY_PARTS, "erf(x + a) - b*erf(x)") ", derivatives = 1",
     {{-2, 2}, {0, 1}, {1, 2}},
     "xa+ExEb*-"},
    {BY_PARTS,
     "equation = [[y'' + a^2*y = 0]], initial = { 'b', 0 }, value = [[x*y*y']]",
     {{-2, 5}, {0, 2}, {1, 2}},
     "0ax*cax*s*a*b2^*x*-"},
};

/* Returns how many operands it took, of which y is the last. */
static slong apply(char letter, arb_ptr y) {
    static const struct {
        char letter;
        void (*f)(arb_t, const arb_t, slong);
    } unary[] = {{'e', arb_exp},   {'l', arb_log},         {'s', arb_sin},
                 {'c', arb_cos},   {'h', arb_cosh},        {'t', arb_atan},
                 {'g', arb_gamma}, {'E', arb_hypgeom_erf}, {'S', arb_hypgeom_si}};
    static const struct {
        char letter;
        void (*f)(arb_t, const arb_t, const arb_t, slong);
    } binary[] = {{'+', arb_add},
                  {'-', arb_sub},
                  {'*', arb_mul},
                  {'/', arb_div},
                  {'^', arb_pow},
                  {'I', arb_hypgeom_bessel_i},
                  {'K', arb_hypgeom_bessel_k}};
    for (size_t i = 0; i < sizeof unary / sizeof *unary; i++) {
        if (unary[i].letter == letter) {
            unary[i].f(y, y, PREC);
            return 1;
        }
    }
    for (size_t i = 0; i < sizeof binary / sizeof *binary; i++) {
        if (binary[i].letter == letter) {
            binary[i].f(y - 1, y - 1, y, PREC);
            return 2;
        }
    }
    CHECK(letter == 'P');
    arb_hypgeom_gamma_lower(y - 1, y - 1, y, 1, PREC);
    return 2;
}

/* Leaves the value in stack[0]. */
static void evaluate(arb_ptr stack, const char *postfix, arb_srcptr at) {
    for (slong count = 0; *postfix != '\0'; postfix++) {
        if (*postfix >= '0' && *postfix <= '9') {
            arb_set_si(stack + count++, *postfix - '0');
        } else if (*postfix == 'x' || *postfix == 'a' || *postfix == 'b') {
            arb_set(stack + count++, at + (*postfix == 'x' ? 0 : 1 + *postfix - 'a'));
        } else {
            count -= apply(*postfix, stack + count - 1) - 1;
        }
    }
}

/* Derivative d by a forward difference, just beside the arguments, where nothing is 0/0. */
static void exact_at(arb_t y, pool *memory, const char *postfix, const bound at[3], slong d) {
    arb_ptr stack = pool_arb(memory, DEPTH), moved = pool_arb(memory, 3);
    arb_zero(y);
    for (slong k = 0, times = d % 2 == 0 ? 1 : -1; k <= d; times *= k - d, times /= ++k) {
        for (slong i = 0; i < 3; i++) {
            arb_set_si(moved + i, i == 0 ? k + 1 : i);
            arb_mul_2exp_si(moved + i, moved + i, -NUDGE_BITS);
            arb_add_arf(moved + i, moved + i, AS_ARF(at[i]), PREC);
        }
        evaluate(stack, postfix, moved);
        arb_addmul_si(y, stack, times, PREC);
    }
    arb_mul_2exp_si(y, y, d * NUDGE_BITS);
}

static void resolve(spec_bench *bench, const char *fields, const double ranges[3][2]) {
    bench_resolve(bench, pool_format(&bench->memory,
                                     "%s, domain = { %a, %a }, "
                                     "parameters = { { 'a', %a, %a }, { 'b', %a, %a } }",
                                     fields, ranges[0][0], ranges[0][1], ranges[1][0], ranges[1][1],
                                     ranges[2][0], ranges[2][1]));
}

/* One on scaled balls, unrolled, that leaves out 2^-bits. NULL after a failure. */
static const family *route_of(spec_bench *bench, slong bits) {
    const request *wanted = &bench->resolved;
    pool *memory = field_pool(wanted->K);
    family_source *source = POOL_NEW(memory, family_source, 1);
    family *route = POOL_NEW(memory, family, 1);
    path_request way = {.start_term_limit = bits,
                        .term_limit = bits,
                        .most = {bound_2exp(-bits), bound_2exp(4), bound_si(1)},
                        .in_pairs = true,
                        .careful = KIND_SCALED};
    bound reached;
    source->wanted = wanted;
    if (bench->log.status != STATUS_OK || symbolic_at_point(&source->start, wanted) != STATUS_OK ||
        !family_source_serves(&way, source, !source->start.is_formula) ||
        !path_build(route, &reached, memory, &way)) {
        return NULL;
    }
    last_program_add(route, memory, wanted, &way);
    return route;
}

/* Mostly a multiple of 1/2, or just beside one. */
static bound draw(uint64_t *seed, const format *type, const double range[2]) {
    const double any = range[0] + (range[1] - range[0]) * (double)check_random(seed, 9973) / 9973;
    const slong kind = check_random(seed, 4);
    const double gap = ldexp((double)(kind - 1), -(int)check_random(seed, type->precision));
    const double value = kind == 3 ? any : round(2 * any) / 2 + gap;
    return bound_round(type, bound_of_double(fmin(fmax(value, range[0]), range[1])), ARF_RND_NEAR);
}

/* Whether the ball, whose midpoint has been rounded to 64 bits, holds the value, and has a radius
 * of at most 2^-bits times that or `unit`. */
static bool holds(followed_ball got, const arb_t exact, slong bits, bound unit) {
    const bound value = bound_of(arb_midref(exact), ARF_RND_NEAR);
    const bound size = up_add(bound_abs(value), bound_2exp(-70));
    const bound slack = bound_scale(size, -60);
    return arb_is_finite(exact) && bound_less(bound_of_mag(arb_radref(exact)), slack) &&
           bound_less(bound_abs(up_sub(got.mid, value)), up_add(got.radius, slack)) &&
           bound_less(got.radius, bound_scale(up_add(size, unit), -bits));
}

static void check_route(pool *memory, const analytic_case *own, const family *route, slong bits) {
    static const double shares[INPUTS] = {0x1p-20, 0x1p-6, 0.3, 0.5, 0.52, 0.8, 1 - 0x1p-20};
    const request *wanted = route->wanted;
    const slong width = wanted->derivatives + 1;
    const bound unit = bound_si(wanted->tolerance.abs != NULL);
    followed_ball *balls = POOL_NEW(memory, followed_ball, width * INPUTS);
    arb_ptr exact = pool_arb(memory, 1);
    bound x[INPUTS], at[3];
    uint64_t seed = (uint64_t)bits + 1;
    for (int i = 0; i < INPUTS; i++) {
        const double value =
            own->ranges[0][0] + shares[i] * (own->ranges[0][1] - own->ranges[0][0]);
        x[i] = bound_round(wanted->type, bound_of_double(value), ARF_RND_NEAR);
    }
    follower *walker = follower_new(memory, route, x, INPUTS);
    for (slong set = 0; set < SETS; set++) {
        at[1] = draw(&seed, wanted->type, own->ranges[1]);
        at[2] = draw(&seed, wanted->type, own->ranges[2]);
        follower_run(balls, walker, at + 1);
        for (slong i = 0; i < width * INPUTS; i++) {
            at[0] = x[i / width];
            exact_at(exact, memory, own->exact, at, i % width);
            if (!CHECK(holds(balls[i], exact, bits, unit))) {
                printf("%s: set %ld, result %ld, %ld bits\n", own->fields, (long)set, (long)i,
                       (long)bits);
            }
        }
    }
}

static served_by way_of(const request *wanted) {
    return wanted->solution != NULL ? BY_EQUATION : wanted->inner != NULL ? BY_PARTS : BY_FORMULA;
}

static void test_values(spec_bench *bench) {
    for (const analytic_case *own = CASES; own < CASES + sizeof CASES / sizeof *CASES; own++) {
        resolve(bench, own->fields, own->ranges);
        const slong precision = bench->resolved.type->precision;
        for (int is_short = 0; is_short < 2; is_short++) {
            const family *route = route_of(bench, is_short ? SHORT_TAIL_BITS : precision + 4);
            if (CHECK(route != NULL && way_of(&bench->resolved) == own->way)) {
                check_route(&bench->memory, own, route, is_short ? 0 : 3 * precision / 4);
            } else {
                printf("%s: %s\n", own->fields, bench_messages(bench));
            }
        }
    }
}

static void test_limits(spec_bench *bench) {
    static const struct {
        const char *formula;
        double x, a, b, limit;
    } rows[] = {
        {"x^(a - 1)*exp(-b*x)/gamma(a)", 0, 0.5, 1, INFINITY},
        {"x^(a - 1)*exp(-b*x)/gamma(a)", 0, 1, 1, 1},
        {"x^(a - 1)*exp(-b*x)/gamma(a)", 0, 1.5, 1, 0},
        {"x^(a - 2)*sin(b*x)", 0, 1, 2, 2},
        {"x^(a - 1)*(1 - x^2)^(b - 1)", 1, 0.5, 1, 1},
        {"-x^(a - 1)*(1 - x^2)^(b - 1)", 1, 0.5, 0.5, -INFINITY},
        {"b*x^(a - 1)*log(x)", 0, 1, 1, -INFINITY},
        {"b*x^(a - 1)*log(x)", 0, 2, 1, 0},
    };
    const double ranges[3][2] = {{0, 1}, {0.5, 2}, {0.5, 2}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        resolve(bench, pool_format(&bench->memory, "formula = '%s'", rows[i].formula), ranges);
        const family *route = route_of(bench, 60);
        const bound at[] = {bound_of_double(rows[i].x), bound_of_double(rows[i].a),
                            bound_of_double(rows[i].b)};
        const bound limit = bound_of_double(rows[i].limit);
        followed_ball got = {bound_nan(), bound_nan()};
        if (route != NULL) {
            follower_run(&got, follower_new(&bench->memory, route, at, 1), at + 1);
        }
        CHECK(bound_less(got.radius, bound_2exp(-50)));
        CHECK(bound_equal(got.mid, limit) ||
              bound_less(bound_abs(up_sub(got.mid, limit)), bound_2exp(-50)));
    }
}

static void test_refusals(spec_bench *bench) {
    static const char *const cases[][2] = {
        {"formula = 'b*(exp(a*x) - 2)/a'", "at a = 0, where it divides by 0"},
        {"formula = 'b*sin(a*x)/(1 - cos(a))'", "divides by 0"},
        {"formula = 'b*sin(x)/(x - a)'", "divides by 0"},
        {"formula = 'b*log(x + a)'", "not positive"},
        {"formula = 'b*(x + a)/x^2'", "at x = 0, a = 0, where its limit is not found"},
        {"formula = 'a*b*sqrt(x)*exp(x) + sqrt(x)', derivatives = 1",
         "derivative 1 of the formula"},
        {"formula = 'erf(a*x)*erfc(b*x)'", "only one function"},
        {"formula = 'erf(a*erf(b*x))'", "only one function"},
        {"formula = 'b*bessel_k(0, x - a)'", "at every argument from -1 to 2"},
        {"formula = 'x*erf(erf(a*b))'", "only one function"},
        {"formula = 'x*bessel_j(erf(a), b)'", "before its last argument"},
        {"equation = [[y' = a*b*y]], initial = { 1 }, value = 'y*erf(x)'", "only one function"},
        {"equation = [[y' = b*sin(a*x)/(a*x)]], initial = { 0 }", "singular at a = 0"},
        {"equation = [[y' = b*y/(a + cos(x))]], initial = { 1 }", "singular at a = -1"},
    };
    const double ranges[3][2] = {{0, 1}, {-1, 1}, {1, 2}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        resolve(bench, cases[i][0], ranges);
        CHECK(route_of(bench, SHORT_TAIL_BITS) == NULL && bench->log.status == STATUS_CANNOT);
        CHECK_HOLDS(bench_messages(bench), cases[i][1]);
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    test_values(&bench);
    test_limits(&bench);
    test_refusals(&bench);
    bench_clear(&bench);
    return check_summary();
}
