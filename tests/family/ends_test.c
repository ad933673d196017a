/* Singular ends, starts across whole gaps, and removable points: the balls of each careful route
 * hold Arb's value at seeded arguments, and the last route's are tight. */
#include <math.h>

#include "base/flint_poly.h"
#include "frobenius/solution.h"
#include "plan/family/careful.h"
#include "plan/family/end/end.h"
#include "plan/family/follow.h"
#include "plan/family/removable/germ.h"
#include "support/specs.h"

enum { PREC = 640, NUDGE_BITS = 130, SETS = 14, INPUTS = 7, SCRATCH = 8 };

/* The exact value, from x and the parameters a and b. `t` has room for two numbers. */
typedef void reference(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t);

static void beta(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    (void)t;
    arb_hypgeom_beta_lower(y, a, b, x, 1, PREC);
}

static void gauss(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_set_d(t, 1.25);
    arb_hypgeom_2f1(y, a, t, b, x, 0, PREC);
}

/* b*cos(a*asin(x)) */
static void chebyshev(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_asin(t, x, PREC);
    arb_mul(t, t, a, PREC);
    arb_cos(t, t, PREC);
    arb_mul(y, t, b, PREC);
}

/* (1 - x)^a*(1 + x)^b */
static void weight(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_sub_si(t, x, 1, PREC);
    arb_neg(t, t);
    arb_pow(y, t, a, PREC);
    arb_add_si(t, x, 1, PREC);
    arb_pow(t, t, b, PREC);
    arb_mul(y, y, t, PREC);
}

static void macdonald(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_hypgeom_bessel_k(t, a, x, PREC);
    arb_mul(y, t, b, PREC);
}

/* U(3/4, a, -x)*b */
static void tricomi(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    arb_set_d(t, 0.75);
    arb_neg(t + 1, x);
    arb_hypgeom_u(y, t, a, t + 1, PREC);
    arb_mul(y, y, b, PREC);
}

/* The rest do not depend on x. */
static void coulomb(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    (void)x;
    arb_const_pi(t, PREC);
    arb_mul(t, t, a, PREC);
    arb_mul_2exp_si(t, t, 1);
    arb_expm1(y, t, PREC);
    arb_div(y, t, y, PREC);
    arb_sqrt(y, y, PREC);
    arb_sinc(t, b, PREC);
    arb_mul(y, y, t, PREC);
}

/* By the reflection formula. */
static void reflected(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    (void)x;
    arb_sub_si(t, a, 1, PREC);
    arb_neg(t, t);
    arb_rgamma(y, t, PREC);
    arb_sinc_pi(t, b, PREC);
    arb_div(y, y, t, PREC);
}

/* (sin(a) - sin(b))/(a - b), as a product. */
static void chord(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    (void)x;
    arb_sub(t, a, b, PREC);
    arb_mul_2exp_si(t, t, -1);
    arb_sinc(y, t, PREC);
    arb_add(t, t, b, PREC);
    arb_cos(t, t, PREC);
    arb_mul(y, y, t, PREC);
}

/* (b^a - 1)/a = log(b)*1F1(1; 2; a*log(b)) */
static void box_cox(arb_t y, arb_srcptr x, arb_srcptr a, arb_srcptr b, arb_ptr t) {
    (void)x;
    arb_log(y, b, PREC);
    arb_mul(y, y, a, PREC);
    arb_set_si(t, 1);
    arb_set_si(t + 1, 2);
    arb_hypgeom_1f1(y, t, t + 1, y, 0, PREC);
    arb_log(t, b, PREC);
    arb_mul(y, y, t, PREC);
}

typedef struct {
    const char *fields;
    double ranges[3][2]; /* of x, a and b */
    reference *exact;
} end_case;

#define CONSTANT(value) "equation = \"y' = 0\", initial = { '" value "' }"
#define GAUSS "from = frobgen.catalog.hyp2f1('a', '5/4', 'b')"
#define LEGENDRE "equation = \"(1 - x^2)*y'' = 2*x*y' - a*(a + 1)*y\", point = 1, leading = 'b'"
#define BETA "from = frobgen.catalog.beta_i('a', 'b')"
#define MACDONALD                                                                                  \
    "equation = \"x^2*y'' + x*y' = (x^2 + a^2)*y\", "                                              \
    "leading = 'b*gamma(a)/2*(x/2)^(-a) + b*gamma(-a)/2*(x/2)^a'"

static const end_case CASES[] = {
    {BETA, {{0, 1}, {0.5, 5}, {0.5, 5}}, beta},
    {"equation = \"y' = x^(a - 1)*(1 - x)^(b - 1)*gamma(a + b)/(gamma(a)*gamma(b))\", leading = "
     "'0', type = 'float'",
     {{0, 1}, {1, 2}, {0.5, 2}},
     beta},
    {GAUSS ", derivatives = 2", {{0, 1}, {-2, 3}, {0.5, 5}}, gauss},
    {"equation = \"(1 - x^2)*y'' = x*y' - a^2*y\", initial = { 'b', 0 }, type = 'float'",
     {{-1, 1}, {0, 5}, {1, 2}},
     chebyshev},
    {"equation = \"(1 - x^2)*y' = (b*(1 - x) - a*(1 + x))*y\", initial = { 1 }, derivatives = 1",
     {{-1, 1}, {-2, 3}, {0, 2}},
     weight},
    {MACDONALD ", derivatives = 1", {{0, 3}, {0, 2}, {1, 2}}, macdonald},
    {"equation = \"x*y'' + (a + x)*y' + 3/4*y = 0\", derivatives = 1, leading = "
     "'b*gamma(1 - a)/gamma(7/4 - a) + b*gamma(a - 1)/gamma(3/4)*(-x)^(1 - a)'",
     {{-1, 0}, {-1, 3}, {1, 2}},
     tricomi},
    {CONSTANT("sqrt(2*pi*a/(exp(2*pi*a) - 1))*sin(b)/b"), {{0, 1}, {-2, 2}, {-1, 1}}, coulomb},
    {CONSTANT("exp(-pi*a/2)*abs(gamma(2 + a*I))/sqrt(1 + a^2)*sin(b)/b"),
     {{0, 1}, {-2, 2}, {-1, 1}},
     coulomb},
    {CONSTANT("gamma(a)*sin(pi*a)*b/sin(pi*b)"), {{0, 1}, {-2, 1}, {-0.5, 0.5}}, reflected},
    {CONSTANT("(sin(a) - sin(b))/(a - b)") ", type = 'float'", {{0, 1}, {0, 1}, {0, 1}}, chord},
    {CONSTANT("(b^a - 1)/a"), {{0, 1}, {-1, 1}, {0.5, 2}}, box_cox},
};

static void resolve(spec_bench *bench, const char *fields, const double ranges[3][2]) {
    bench_resolve(bench, pool_format(&bench->memory,
                                     "%s, domain = { %g, %g }, "
                                     "parameters = { { 'a', %g, %g }, { 'b', %g, %g } }",
                                     fields, ranges[0][0], ranges[0][1], ranges[1][0], ranges[1][1],
                                     ranges[2][0], ranges[2][1]));
}

/* The careful route of the spec that was last resolved; NULL after a failure. */
static const family *route_on(spec_bench *bench, family_source *source, value_kind kind) {
    *source = (family_source){.wanted = &bench->resolved};
    if (bench->log.status != STATUS_OK ||
        symbolic_at_point(&source->start, source->wanted) != STATUS_OK) {
        return NULL;
    }
    pool *memory = field_pool(source->wanted->K);
    const witness_grid grid = witness_grid_of(memory, source->wanted);
    return careful_choose(memory, source, &grid, kind).route;
}

/* Mostly a multiple of 1/2, or just beside one. */
static bound draw(uint64_t *seed, const format *type, const double range[2]) {
    const double any = range[0] + (range[1] - range[0]) * (double)check_random(seed, 9973) / 9973;
    const slong kind = check_random(seed, 4);
    const double gap = ldexp((double)(kind - 1), -(int)check_random(seed, type->precision));
    const double value = kind == 3 ? any : round(2 * any) / 2 + gap;
    return bound_round(type, bound_of_double(fmin(fmax(value, range[0]), range[1])), ARF_RND_NEAR);
}

/* They rise, and crowd toward both ends. */
static void place_inputs(bound *x, const format *type, const double range[2]) {
    const double least = ldexp(1, 2 - (int)type->precision);
    const double shares[INPUTS] = {least, 0x1p-7, 0.3, 0.6, 0.9375, 1 - 0x1p-7, 1 - least};
    for (int i = 0; i < INPUTS; i++) {
        const double value = range[0] + (range[1] - range[0]) * shares[i];
        x[i] = bound_round(type, bound_of_double(value), ARF_RND_NEAR);
    }
}

/* Derivative d, by a forward difference, in s[0]. */
static void exact_at(arb_ptr s, const end_case *own, bound x, const bound *parameters, slong d) {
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

/* The midpoint has been rounded to 64 bits. */
static bool holds(followed_ball got, const arb_t exact) {
    const bound value = bound_of(arb_midref(exact), ARF_RND_NEAR);
    const bound slack = bound_scale(up_add(bound_abs(value), bound_2exp(-30)), -60);
    return arb_is_finite(exact) && bound_less(bound_of_mag(arb_radref(exact)), slack) &&
           bound_less(bound_abs(up_sub(got.mid, value)), up_add(got.radius, slack));
}

/* The last route must also have y to more than a single's precision. */
static void check_routes(pool *memory, const end_case *own, const family *const routes[3]) {
    const format *type = routes[2]->wanted->type;
    const slong width = routes[2]->wanted->derivatives + 1;
    arb_ptr s = pool_arb(memory, SCRATCH);
    followed_ball *balls = POOL_NEW(memory, followed_ball, 3 * width * INPUTS);
    bound x[INPUTS], parameters[2];
    uint64_t seed = 5;
    place_inputs(x, type, own->ranges[0]);
    for (slong set = 0; set < SETS; set++) {
        parameters[0] = draw(&seed, type, own->ranges[1]);
        parameters[1] = draw(&seed, type, own->ranges[2]);
        for (slong k = 0; k < 3; k++) {
            follower_run(balls + k * width * INPUTS, follower_new(memory, routes[k], x, INPUTS),
                         parameters);
        }
        for (slong i = 0; i < width * INPUTS; i++) {
            exact_at(s, own, x[i / width], parameters, i % width);
            const followed_ball last = balls[2 * width * INPUTS + i];
            const bound size = up_add(bound_abs(last.mid), bound_si(1));
            const bool is_inner = i / width > 0 && i / width < INPUTS - 1;
            const bool is_tight = bound_less(last.radius, bound_scale(size, -type->precision));
            if (!CHECK(holds(balls[i], s) && holds(balls[width * INPUTS + i], s) &&
                       holds(last, s) && (is_tight || !is_inner))) {
                fprintf(stderr, "    %s: set %ld, result %ld\n", own->fields, (long)set, (long)i);
            }
        }
    }
}

/* The route with sums at its ends that stop as soon as they may, so that their tails show. */
static const family *cut_short(pool *memory, const family *route, const family_source *source) {
    const path_request way = {.start = &source->start,
                              .step = &source->step,
                              .most.tail = bound_2exp(20),
                              .careful = KIND_SCALED};
    family *out = POOL_NEW(memory, family, 1);
    *out = *route;
    if (route->ends[0] != NULL || route->ends[1] != NULL) {
        const bound centres[] = {route->segments[0].centre,
                                 route->segments[route->segment_count - 1].centre};
        family longer = *route;
        end_add_segments(&longer, memory, &way, centres);
        memcpy(out->ends, longer.ends, sizeof out->ends);
    }
    return out;
}

static void test_values(spec_bench *bench) {
    for (const end_case *own = CASES; own < CASES + sizeof CASES / sizeof *CASES; own++) {
        family_source sources[2];
        resolve(bench, own->fields, own->ranges);
        const family *first = route_on(bench, sources, KIND_BALL);
        const family *last = route_on(bench, sources + 1, KIND_SCALED);
        if (CHECK_TEXT(bench_messages(bench), "") && CHECK(first != NULL && last != NULL)) {
            const family *const routes[] = {first, cut_short(&bench->memory, last, sources + 1),
                                            last};
            check_routes(&bench->memory, own, routes);
        }
    }
}

/* A limit that is infinite is a ball of one sign, far past overflow. */
static bool is_limit(followed_ball got, double limit) {
    if (isinf(limit)) {
        return bound_sign(got.mid) == (limit > 0 ? 1 : -1) &&
               bound_less(bound_2exp(2000), down_sub(bound_abs(got.mid), got.radius));
    }
    const bound miss = bound_abs(up_sub(got.mid, bound_of_double(limit)));
    return bound_less(up_add(miss, got.radius), bound_2exp(-46));
}

/* By Gauss's sum, the terms of a polynomial, and the leading terms at the end. */
static void test_limits(spec_bench *bench) {
    static const struct {
        const char *fields; /* NULL for those of the row before */
        double x, a, b, y, slope;
    } rows[] = {
        {GAUSS, 1, 1, 4.25, 1.625, 2.03125},
        {NULL, 1, 1, 3, 8.0 / 3, INFINITY},
        {NULL, 1, 1, 3.25, 2.25, INFINITY},
        {NULL, 1, 1, 2.25, INFINITY, INFINITY},
        {NULL, 1, 1, 2, INFINITY, INFINITY},
        {NULL, 1, -0.5, 0.5, -INFINITY, -INFINITY},
        {NULL, 1, 3, 0.5, INFINITY, INFINITY},
        {NULL, 1, -1, 0.5, -1.5, -2.5},
        {NULL, 1, 0, 0.5, 1, 0},
        {LEGENDRE, -1, 3, 1, -1, 6},
        {NULL, -1, 0.5, 1, -INFINITY, INFINITY},
        {NULL, -1, 1.5, 2, INFINITY, -INFINITY},
        {MACDONALD, 0, 0, 1, INFINITY, -INFINITY},
        {NULL, 0, 1, 1, INFINITY, -INFINITY},
    };
    family_source source;
    const family *f = NULL;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (rows[i].fields != NULL) {
            const double x = rows[i].x;
            const double ranges[3][2] = {
                {fmin(x, 0), 1}, {x > 0 ? -1 : 0, x == 0 ? 1 : 3}, {0.5, 5}};
            resolve(bench, pool_format(&bench->memory, "%s, derivatives = 1", rows[i].fields),
                    ranges);
            f = route_on(bench, &source, KIND_SCALED);
        }
        if (CHECK_TEXT(bench_messages(bench), "") && CHECK(f != NULL)) {
            const bound x = bound_of_double(rows[i].x);
            const bound parameters[] = {bound_of_double(rows[i].a), bound_of_double(rows[i].b)};
            followed_ball got[2];
            follower_run(got, follower_new(&bench->memory, f, &x, 1), parameters);
            if (!CHECK(is_limit(got[0], rows[i].y) && is_limit(got[1], rows[i].slope))) {
                fprintf(stderr, "    row %zu\n", i);
            }
        }
    }
}

/* (gamma(1 + a)*gamma(1 - a) - 1)/a^2 has a double zero over a double zero, and is
 * (1/sinc(pi*a) - 1)/a^2. The polynomial is worst at the ends of its interval. */
static void test_polynomial(spec_bench *bench) {
    const double ranges[3][2] = {{0, 1}, {-0.5, 0.5}, {0, 1}};
    resolve(bench, CONSTANT("b*(gamma(1 + a)*gamma(1 - a) - 1)/a^2"), ranges);
    field *K = bench->resolved.K;
    const number *value =
        number_substitute(K, bench->resolved.solution->weights[0], "b", number_si(K, 1));
    const germ own = germ_at(K, value, number_si(K, 0));
    if (!CHECK(own.unit != NULL && own.order == 0)) {
        return;
    }
    const germ_polynomial near = germ_approximate(K, own.unit, bench->resolved.type, 0);
    arb_ptr s = pool_arb(&bench->memory, 3), sum = s + 1, exact = s + 2;
    CHECK(near.count > 0 && near.scale > -12 && bound_less(near.error, bound_2exp(-104)));
    for (slong side = -1; side <= 1; side += 2) {
        arb_zero(sum);
        for (slong k = near.count - 1; k >= 0; k--) {
            arb_mul_si(sum, sum, side, PREC);
            arb_add_arf(sum, sum, near.coefficients + k, PREC);
        }
        arb_add_error_arf(sum, AS_ARF(near.error));
        arb_set_arf(s, AS_ARF(bound_scale(bound_si(side), near.scale)));
        arb_sinc_pi(exact, s, PREC);
        arb_inv(exact, exact, PREC);
        arb_sub_si(exact, exact, 1, PREC);
        arb_mul_2exp_si(exact, exact, -2 * near.scale);
        CHECK(arb_contains(sum, exact));
    }
}

/* log(y) tends to infinity where b <= a + 5/4, and must not come out as the log of what stands for
 * that. */
static void test_value_of_limit(spec_bench *bench) {
    const double ranges[3][2] = {{0, 1}, {0.5, 1}, {2, 2.5}};
    family_source source;
    resolve(bench, GAUSS ", value = 'log(y)'", ranges);
    const family *f = route_on(bench, &source, KIND_SCALED);
    if (CHECK_TEXT(bench_messages(bench), "") && CHECK(f != NULL)) {
        const bound x = bound_si(1);
        follower *walker = follower_new(&bench->memory, f, &x, 1);
        followed_ball got;
        follower_run(&got, walker, (const bound[]){x, bound_si(2)});
        CHECK(!bound_is_finite(got.radius));
        follower_run(&got, walker, (const bound[]){x, bound_of_double(2.5)});
        CHECK(is_limit(got, log(6)));
    }
}

static void test_refusals(spec_bench *bench) {
    static const char *const cases[][2] = {
        {CONSTANT("sin(pi*a)/(a*(2*a + 1))"), "not finite at a = -1/2,"},
        {CONSTANT("sin(a)/a^2"), "not finite at a = 0,"},
        {CONSTANT("(exp(a) - 1 + 10^(-60))/a"), "not finite at a = 0,"},
        {CONSTANT("(exp(a) - exp(b))/(a + b)"), "where a + b is 0"},
        {CONSTANT("gamma(a)*sin(pi*a/2)"), "not finite at a = -1,"},
        {"equation = \"x^2*y'' + x*y' = (x^2 + a^2)*y\", "
         "leading = 'gamma(a)*(x/2)^(-a) + 2*gamma(-a)*(x/2)^a'",
         "not finite at a = "},
        {"equation = \"(1 - x)^2*y' = a*y\", initial = { 1 }", "must be a regular singular point"},
        {"equation = \"(1 - x)*y' = a*y + sin(x)\", initial = { 1 }", "a product of powers"},
        {"equation = \"(1 - x)^2*y'' = a*y\", initial = { 1, 0 }",
         "is not real and finite at a = "},
        {"equation = \"(1 - x)*(2 - x - b)*y' = a*y\", initial = { 1 }", "b = 1"},
    };
    const double ranges[3][2] = {{0, 1}, {-1, 1}, {0, 1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        plan made;
        resolve(bench, cases[i][0], ranges);
        CHECK(bench->log.status == STATUS_OK &&
              family_plan(&made, &bench->resolved, NULL) == STATUS_CANNOT);
        CHECK_HOLDS(bench_messages(bench), cases[i][1]);
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    test_values(&bench);
    test_limits(&bench);
    test_value_of_limit(&bench);
    test_polynomial(&bench);
    test_refusals(&bench);
    bench_clear(&bench);
    return check_summary();
}
