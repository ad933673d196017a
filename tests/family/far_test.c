/* Families that are pinned at infinity or by conditions: the balls of their routes hold Arb's value
 * at seeded arguments, also with series so short that their remainders are nearly all the error. */
#include <math.h>

#include "base/flint_poly.h"
#include "plan/family/careful.h"
#include "plan/family/far/limit.h"
#include "plan/family/far/pins.h"
#include "plan/family/follow.h"
#include "support/specs.h"

enum { PREC = 400, NUDGE_BITS = 80, SETS = 4, INPUTS = 5, SCRATCH = 9, SHORT_TAIL_BITS = 10 };

/* The exact value, from x and the parameters a and b. `t` has room for four numbers. */
typedef void reference(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t);

/* Arb's series cancels. */
static void bessel_k(arb_t y, arb_srcptr order, arb_srcptr x) {
    arb_indeterminate(y);
    for (slong prec = PREC; arb_rel_accuracy_bits(y) < PREC - 60 && prec <= 8 * (slong)PREC;
         prec *= 2) {
        arb_hypgeom_bessel_k(y, order, x, prec);
    }
}

/* K_a(b*x) */
static void macdonald(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, b, x, PREC);
    bessel_k(y, a, t);
}

/* Y_a(b*x) */
static void neumann(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, b, x, PREC);
    arb_hypgeom_bessel_y(y, a, t, PREC);
}

static void tricomi(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    (void)t;
    arb_hypgeom_u(y, a, b, x, PREC);
}

/* b*Gamma(a, x) */
static void upper_gamma(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_hypgeom_gamma_upper(t, a, x, 0, PREC);
    arb_mul(y, t, b, PREC);
}

/* b*Ai(x + a) */
static void airy(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_add(t, x, a, PREC);
    arb_hypgeom_airy(t + 1, NULL, NULL, NULL, t, PREC);
    arb_mul(y, t + 1, b, PREC);
}

/* Ci(a*x) + b */
static void cosine_integral(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, a, x, PREC);
    arb_hypgeom_ci(y, t, PREC);
    arb_add(y, y, b, PREC);
}

/* (-x)^-a*2F1(a, a + 1/2; a - b + 1; 1/x) */
static void gauss(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_set_d(t, 0.5);
    arb_add(t, t, a, PREC);
    arb_sub(t + 1, a, b, PREC);
    arb_add_si(t + 1, t + 1, 1, PREC);
    arb_inv(t + 2, x, PREC);
    arb_hypgeom_2f1(y, a, t, t + 1, t + 2, 0, PREC);
    arb_neg(t + 2, t + 2);
    arb_pow(t, t + 2, a, PREC);
    arb_mul(y, y, t, PREC);
}

/* b*K_a(x)/K_a(1) */
static void scaled_decay(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_one(t);
    bessel_k(t + 1, a, t);
    bessel_k(y, a, x);
    arb_div(y, y, t + 1, PREC);
    arb_mul(y, y, b, PREC);
}

/* 2*b*(x/2)^a*K_a(x)/gamma(a) */
static void matern(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    bessel_k(y, a, x);
    arb_mul_2exp_si(t, x, -1);
    arb_pow(t, t, a, PREC);
    arb_rgamma(t + 1, a, PREC);
    arb_mul(t, t, t + 1, PREC);
    arb_mul(t, t, b, PREC);
    arb_mul(y, y, t, PREC);
    arb_mul_2exp_si(y, y, 1);
}

/* b*(1 + erf(a*x))/2 */
static void front(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, a, x, PREC);
    arb_neg(t, t);
    arb_hypgeom_erfc(y, t, PREC);
    arb_mul(y, y, b, PREC);
    arb_mul_2exp_si(y, y, -1);
}

/* b*sin(a*x)/sin(a*pi/2) */
static void string(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, a, x, PREC);
    arb_sin(y, t, PREC);
    arb_mul_2exp_si(t, a, -1);
    arb_sin_pi(t, t, PREC);
    arb_div(y, y, t, PREC);
    arb_mul(y, y, b, PREC);
}

/* b*(sinh(a*x)/sinh(a) - x)/a^2, which has the same value and slope at -1 and 1 */
static void periodic(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, a, x, PREC);
    arb_sinh(y, t, PREC);
    arb_sinh(t, a, PREC);
    arb_div(y, y, t, PREC);
    arb_sub(y, y, x, PREC);
    arb_sqr(t, a, PREC);
    arb_div(y, y, t, PREC);
    arb_mul(y, y, b, PREC);
}

/* a*x*exp(-b*x)*1F1(1; 2; (b - a)*x), the second of a chain of decays */
static void daughter(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_sub(t, b, a, PREC);
    arb_mul(t, t, x, PREC);
    arb_one(t + 1);
    arb_set_si(t + 2, 2);
    arb_hypgeom_1f1(y, t + 1, t + 2, t, 0, PREC);
    arb_mul(t, b, x, PREC);
    arb_exp(t, t, PREC);
    arb_div(y, y, t, PREC);
    arb_mul(y, y, a, PREC);
    arb_mul(y, y, x, PREC);
}

/* b*exp(-a*x)*cos(x) */
static void damped(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_mul(t, a, x, PREC);
    arb_exp(t, t, PREC);
    arb_cos(y, x, PREC);
    arb_div(y, y, t, PREC);
    arb_mul(y, y, b, PREC);
}

/* b*exp(-a*x)*cos(sqrt(9 - a^2)*x) */
static void underdamped(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_set_si(t + 1, 9);
    arb_submul(t + 1, a, a, PREC);
    arb_sqrt(t + 1, t + 1, PREC);
    arb_mul(t + 2, t + 1, x, PREC);
    arb_div(t + 3, a, t + 1, PREC);
    damped(y, t + 2, t + 3, b, t);
}

typedef struct {
    const char *fields;
    double ranges[3][2]; /* of x, a and b */
    reference *exact;
} far_case;

#define FAR(ode, start) "equation = \"" ode "\", point = 'infinity', leading = '" start "'"
#define UNDER(ode, list) "equation = \"" ode "\", conditions = { " list " }"
#define MACDONALD FAR("x^2*y'' + x*y' = (b^2*x^2 + a^2)*y", "sqrt(pi/(2*b*x))*exp(-b*x)")

static const far_case EXPANSIONS[] = {
    {MACDONALD ", derivatives = 3", {{1, 600}, {0, 5}, {1, 2}}, macdonald},
    {FAR("x^2*y'' + x*y' + (b^2*x^2 - a^2)*y = 0",
         "sqrt(2/(pi*b*x))*sin(b*x - a*pi/2 - pi/4)") ", derivatives = 1, type = 'float'",
     {{2, 100}, {0, 3}, {1, 1.5}},
     neumann},
    {FAR("x*y'' + (b - x)*y' = a*y", "x^(-a)") ", type = 'float'",
     {{1, 200}, {0.5, 3}, {0, 2}},
     tricomi},
    {FAR("y' = -b*x^(a - 1)*exp(-x)", "0") ", derivatives = 2, type = 'float'",
     {{8, 80}, {-2, 4}, {1, 2}},
     upper_gamma},
    {FAR("y'' = (x + a)*y",
         "b*exp(-2/3*x^(3/2) - a*sqrt(x))/sqrt(4*pi)/x^(1/4)") ", type = 'float'",
     {{0, 20}, {0, 1}, {1, 2}},
     airy},
    {FAR("x*y''' + 2*y'' + a^2*x*y' = 0", "b + sin(a*x)/(a*x)") ", type = 'float'",
     {{4, 90}, {1, 2}, {1, 2}},
     cosine_integral},
    {"equation = \"x*(1 - x)*y'' + (1/2 - (a + b + 1)*x)*y' = a*b*y\", point = '-infinity', "
     "leading = '(-x)^(-a)', derivatives = 2",
     {{-50, -1}, {1, 2}, {0.5, 1.5}},
     gauss},
};

static const far_case CONDITIONS[] = {
    {UNDER("x^2*y'' + x*y' = (x^2 + a^2)*y", "'y(1) = b', 'y(infinity) = 0'") ", derivatives = 1",
     {{2, 60}, {0, 4}, {1, 2}},
     scaled_decay},
    {UNDER("x*y'' + (1 - 2*a)*y' = x*y", "'y(0) = b', 'y(infinity) = 0'") ", type = 'float'",
     {{0.25, 30}, {0.5, 3}, {1, 2}},
     matern},
    {UNDER("y'' + 2*a^2*x*y' = 0", "'y(-infinity) = 0', 'y(infinity) = b'") ", type = 'float'",
     {{-6, 2}, {1, 1.5}, {1, 2}},
     front},
    {UNDER("y'' + a^2*y = 0", "'y(0) = 0', 'y(pi/2) = b'"), {{0, 1}, {20.5, 21.5}, {1, 2}}, string},
    {UNDER("y'' = a^2*y + b*x", "'y(-1) = y(1)', \"y'(-1) = y'(1)\"") ", derivatives = 1",
     {{-1, 1}, {1, 3}, {1, 2}},
     periodic},
    {"equation = { \"u' = -a*u\", \"y' = a*u - b*y\" }, unknown = 'y', "
     "conditions = { 'u(0) = 1', 'y(0) = 0' }",
     {{0, 2}, {0.5, 2}, {0.5, 2}},
     daughter},
};

static const char *end_text(pool *memory, double end) {
    return isinf(end) ? (end > 0 ? "math.huge" : "-math.huge") : pool_format(memory, "%g", end);
}

static bool resolve(spec_bench *bench, const char *fields, const double ranges[3][2]) {
    bench_resolve(bench, pool_format(&bench->memory,
                                     "%s, domain = { %s, %s }, "
                                     "parameters = { { 'a', %g, %g }, { 'b', %g, %g } }",
                                     fields, end_text(&bench->memory, ranges[0][0]),
                                     end_text(&bench->memory, ranges[0][1]), ranges[1][0],
                                     ranges[1][1], ranges[2][0], ranges[2][1]));
    return bench->log.status == STATUS_OK;
}

static bool open_source(family_source *source, spec_bench *bench, const char *fields,
                        const double ranges[3][2]) {
    *source = (family_source){.wanted = &bench->resolved};
    return resolve(bench, fields, ranges) &&
           symbolic_at_point(&source->start, source->wanted) == STATUS_OK;
}

/* A multiple of 1/2, or of 1/64. */
static bound draw(uint64_t *seed, const double range[2]) {
    const double parts = check_random(seed, 2) == 0 ? 2 : 64;
    const slong count = (slong)((range[1] - range[0]) * parts) + 1;
    return bound_of_double(range[0] + (double)check_random(seed, count) / parts);
}

/* Derivative d, by a forward difference, in s[0]. */
static void exact_at(arb_ptr s, const far_case *own, bound x, const bound *parameters, slong d) {
    arb_zero(s);
    arb_set_arf(s + 3, AS_ARF(parameters[0]));
    arb_set_arf(s + 4, AS_ARF(parameters[1]));
    for (slong k = 0, times = d % 2 == 0 ? 1 : -1; k <= d; times *= k - d, times /= ++k) {
        arb_set_si(s + 2, k);
        arb_mul_2exp_si(s + 2, s + 2, -NUDGE_BITS);
        arb_add_arf(s + 2, s + 2, AS_ARF(x), PREC);
        own->exact(s + 1, s + 2, s + 3, s + 4, s + 5);
        arb_addmul_si(s, s + 1, times, PREC);
    }
    arb_mul_2exp_si(s, s, d * NUDGE_BITS);
}

/* The largest error and radius, each over the size of the exact value or its radius. */
typedef struct {
    bound error_in_radii;
    bound relative_radius;
} route_figures;

static route_figures check_route(pool *memory, const far_case *own, const family *route,
                                 const bound *x) {
    const slong width = route->wanted->derivatives + 1;
    arb_ptr s = pool_arb(memory, SCRATCH);
    followed_ball *balls = POOL_NEW(memory, followed_ball, width * INPUTS);
    follower *walker = follower_new(memory, route, x, INPUTS);
    route_figures out = {0};
    uint64_t seed = 3;
    for (slong set = 0; set < SETS; set++) {
        bound parameters[2] = {draw(&seed, own->ranges[1])};
        parameters[1] = draw(&seed, own->ranges[2]);
        follower_run(balls, walker, parameters);
        for (slong i = 0; i < width * INPUTS; i++) {
            exact_at(s, own, x[i / width], parameters, i % width);
            const bound value = bound_of(arb_midref(s), ARF_RND_NEAR);
            /* The midpoint has been rounded to 64 bits. */
            const bound radius = up_add(balls[i].radius, bound_scale(bound_abs(value), -60));
            const bound error = bound_abs(up_sub(balls[i].mid, value));
            if (!CHECK(arb_rel_accuracy_bits(s) > 64 && bound_is_finite(radius) &&
                       bound_less(error, radius))) {
                fprintf(stderr, "    %s: set %ld, result %ld\n", own->fields, (long)set, (long)i);
            }
            out.error_in_radii = bound_max(out.error_in_radii, up_div(error, radius));
            out.relative_radius =
                bound_max(out.relative_radius, up_div(balls[i].radius, bound_abs(value)));
        }
    }
    return out;
}

/* They rise, and crowd toward the end that is nearer to 0. */
static void place_inputs(bound *x, const format *type, interval range) {
    static const double shares[INPUTS] = {0x1p-12, 0x1p-6, 0.07, 0.3, 0.99};
    const bool is_negative = bound_sign(range.high) < 0;
    for (int i = 0; i < INPUTS; i++) {
        const bound share = bound_of_double(is_negative ? 1 - shares[INPUTS - 1 - i] : shares[i]);
        x[i] = bound_round(type, up_add(range.low, up_mul(share, box_width(range))), ARF_RND_NEAR);
    }
}

/* The last route has more than a double's precision, or beside a zero about a float's. */
static void check_precise(spec_bench *bench, const far_case *own, family_source *source) {
    const request *wanted = source->wanted;
    const witness_grid grid = witness_grid_of(&bench->memory, wanted);
    const family *route = careful_choose(field_pool(wanted->K), source, &grid, KIND_SCALED).route;
    bound x[INPUTS];
    place_inputs(x, wanted->type, interval_between(wanted->rounded_ends));
    if (CHECK(route != NULL) &&
        !CHECK(bound_less(check_route(&bench->memory, own, route, x).relative_radius,
                          bound_2exp(wanted->type->type == TYPE_FLOAT ? -20 : -53)))) {
        fprintf(stderr, "    %s\n", own->fields);
    }
}

/* Where a short series serves, its remainder must hold, and not be far larger than it need be. */
static void check_remainder(spec_bench *bench, const far_case *own, family_source *source) {
    path_request way = {.start_term_limit = 32,
                        .term_limit = 48,
                        .most = {bound_2exp(-SHORT_TAIL_BITS), bound_2exp(10), bound_si(1)},
                        .in_pairs = true,
                        .careful = KIND_SCALED};
    family route;
    bound reached, x[INPUTS];
    if (CHECK(family_source_serves(&way, source, true) &&
              path_build(&route, &reached, field_pool(source->wanted->K), &way))) {
        place_inputs(x, source->wanted->type, route.served);
        const route_figures found = check_route(&bench->memory, own, &route, x);
        if (!CHECK(bound_less(bound_2exp(-7), found.error_in_radii) &&
                   bound_less(bound_2exp(-26), found.relative_radius))) {
            fprintf(stderr, "    %s\n", own->fields);
        }
    }
}

static void test_values(spec_bench *bench, const far_case *cases, size_t count) {
    for (const far_case *own = cases; own < cases + count; own++) {
        family_source source;
        if (!open_source(&source, bench, own->fields, own->ranges)) {
            CHECK_TEXT(bench_messages(bench), "");
            continue;
        }
        check_precise(bench, own, &source);
        if (cases == EXPANSIONS) {
            check_remainder(bench, own, &source);
        }
    }
}

/* Far past underflow, where the exponent is too large for any exponential. */
static void test_underflow(spec_bench *bench) {
    const double ranges[3][2] = {{1, INFINITY}, {0, 2}, {1, 2}};
    family_source source;
    if (CHECK(open_source(&source, bench, MACDONALD, ranges))) {
        const witness_grid grid = witness_grid_of(&bench->memory, source.wanted);
        const family *route =
            careful_choose(field_pool(source.wanted->K), &source, &grid, KIND_SCALED).route;
        const bound x[] = {bound_si(800), bound_si(1000000000), bound_2exp(1023)};
        followed_ball got[3];
        follower_run(got, follower_new(&bench->memory, route, x, 3),
                     (const bound[]){bound_si(1), bound_si(1)});
        for (int i = 0; i < 3; i++) {
            CHECK(bound_less(up_add(bound_abs(got[i].mid), got[i].radius), bound_2exp(-1076)));
        }
    }
}

static void test_limits(spec_bench *bench) {
    static const struct {
        const char *fields;
        double low, limits[2];
    } rows[] = {
        {FAR("x*y' = -b*y", "x^(-b)"), 1, {NAN, 0}},
        {FAR("x*y' = -a*y", "x^(-a)"), 1, {NAN, NAN}},
        {FAR("y'' + b*y' = 0", "exp(-b*x)"), -INFINITY, {NAN, 0}},
        {FAR("y' = -2*b*x*y", "exp(-b*x^2)"), -INFINITY, {0, 0}},
        {FAR("x^2*y' = b*y", "3"), 1, {NAN, 3}},
        {FAR("x^2*y' = b*y", "1/3"), 1, {NAN, NAN}},
        {UNDER("x^2*y' = b*y", "'y(infinity) = 1 + a'"), 1, {NAN, NAN}},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const double ranges[3][2] = {{rows[i].low, INFINITY}, {0, 1}, {1, 2}};
        family_source source;
        const bool is_open = CHECK(open_source(&source, bench, rows[i].fields, ranges));
        for (int side = 0; is_open && side < 2; side++) {
            arf_srcptr got = far_limit(&source.start, side);
            const double wanted = rows[i].limits[side];
            CHECK(isnan(wanted) ? got == NULL : got != NULL && arf_cmp_d(got, wanted) == 0);
        }
    }
}

/* The pin at 0 serves a short domain that holds 0, and the far one a domain that it would cancel
 * on.
 */
static void test_pins(spec_bench *bench) {
    for (int is_far = 0; is_far < 2; is_far++) {
        const double ranges[3][2] = {
            {is_far ? 30 : 0, is_far ? 40 : 0.5}, {0.25, 0.5}, {0.25, 0.5}};
        plan made;
        CHECK(
            resolve(bench, "from = frobgen.catalog.tricomi_u('a', 'b'), type = 'float'", ranges) &&
            pins_plan(&made, &bench->resolved, NULL) == STATUS_OK &&
            (made.request == bench->resolved.pinned_far) == is_far);
    }
}

/* A closed form that is pinned at 0, or is a formula, has a pin at infinity too. */
static void test_closed_forms(spec_bench *bench) {
    static const far_case cases[] = {
        {"equation = \"y'' + 2*a*y' + (a^2 + 1)*y = 0\", initial = { 'b', '-a*b' }",
         {{0, INFINITY}, {1, 2}, {1, 2}},
         damped},
        {"formula = 'b*exp(-a*x)*cos(x)'", {{0, INFINITY}, {1, 2}, {1, 2}}, damped},
        {"equation = \"y'' + 2*a*y' + 9*y = 0\", initial = { 'b', '-a*b' }",
         {{0, INFINITY}, {1, 2}, {1, 2}},
         underdamped},
    };
    const bound x[INPUTS] = {bound_si(0), bound_si(1), bound_si(9), bound_si(80), bound_si(700)};
    for (const far_case *own = cases; own < cases + sizeof cases / sizeof *cases; own++) {
        plan made;
        if (CHECK(resolve(bench, own->fields, own->ranges) &&
                  pins_plan(&made, &bench->resolved, NULL) == STATUS_OK)) {
            const route_figures found = check_route(&bench->memory, own, made.family->on_scaled, x);
            CHECK(bound_less(found.relative_radius, bound_2exp(-53)));
        }
    }
}

static void test_refusals(spec_bench *bench) {
    static const char *const cases[][2] = {
        {UNDER("y'' + (b + 2)^2*y = 0", "'y(0) = 0', 'y(1) = 1'"),
         "b = 1.141593: their determinant"},
        {UNDER("y'' = (a + 1)*y", "\"y'(0) = 0\", \"y'(1) = 1\""),
         "at a = -1, b = 1: their determinant"},
        {FAR("y'' = a^2*y", "exp(-a*x)"), "the sign of a, and that can change near a = 0"},
        {FAR("x*y'' + y' = b^2*x*y", "exp(b*x)/sqrt(x)"), "exponentially smaller"},
        {FAR("x*y'' + y' = (b - 3)^2*x*y", "exp((3 - b)*x)/sqrt(x)"), "exponentially smaller"},
        {FAR("x*y'' + y' = (b - 1)^2*x*y", "exp((1 - b)*x)/sqrt(x)"), "not finite at b = 1"},
        {FAR("y'' + b^2*y = 0", "exp(I*b*x)"), "is not real"},
        {UNDER("x^4*y'' = b^2*y", "'y(0) = 0', 'y(1) = 1'"),
         "must be ordinary or regular singular"},
        {UNDER("x^4*y'' = (b^2 + x^4)*y + x^4", "'bounded at 0', 'bounded at infinity'"),
         "must be ordinary or regular singular"},
        {UNDER("y'' = b*sqrt(x)*y", "'y(0) = 1', 'y(1) = 1'"),
         "must be ordinary or regular singular"},
    };
    const double ranges[3][2] = {{1, 2}, {-1, 1}, {1, 2}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        family_source source;
        CHECK(!open_source(&source, bench, cases[i][0], ranges));
        CHECK_HOLDS(bench_messages(bench), cases[i][1]);
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    test_values(&bench, EXPANSIONS, sizeof EXPANSIONS / sizeof *EXPANSIONS);
    test_values(&bench, CONDITIONS, sizeof CONDITIONS / sizeof *CONDITIONS);
    test_underflow(&bench);
    test_limits(&bench);
    test_pins(&bench);
    test_closed_forms(&bench);
    test_refusals(&bench);
    bench_clear(&bench);
    return check_summary();
}
