/* test_family_emitted [FLAGS]: generates families, compiles them, and holds f, f_e, f_batch and
 * f_derivatives against Arb's special functions at seeded arguments. The batch runs on each path
 * that this processor has. */
#include <math.h>

#include "base/flint_poly.h"
#include "base/text.h"
#include "emitted/generated.h"

enum { PREC = 320, SETS = 24, INPUTS = 19, LEVELS = 3 };

/* The exact value, from x and two parameters. */
typedef void reference(arb_t y, const arb_t x, const arb_t a, const arb_t b);

static void kummer(arb_t y, const arb_t x, const arb_t a, const arb_t b) {
    arb_hypgeom_1f1(y, a, b, x, 0, PREC);
}

static void gauss(arb_t y, const arb_t x, const arb_t a, const arb_t c) {
    arb_set_d(y, 0.75);
    arb_t b;
    arb_init(b);
    arb_swap(b, y);
    arb_hypgeom_2f1(y, a, b, c, x, 0, PREC);
    arb_clear(b);
}

/* J_nu(k*x) */
static void bessel(arb_t y, const arb_t x, const arb_t nu, const arb_t k) {
    arb_t z;
    arb_init(z);
    arb_mul(z, k, x, PREC);
    if (arb_is_zero(z)) {
        arb_set_si(y, arb_is_zero(nu));
    } else {
        arb_hypgeom_bessel_j(y, nu, z, PREC);
    }
    arb_clear(z);
}

/* w*Y_0(k*x) */
static void neumann(arb_t y, const arb_t x, const arb_t k, const arb_t w) {
    arb_t z, order;
    arb_init(z);
    arb_init(order);
    arb_mul(z, k, x, PREC);
    arb_hypgeom_bessel_y(y, order, z, PREC);
    arb_mul(y, y, w, PREC);
    arb_clear(z);
    arb_clear(order);
}

static void hermite(arb_t y, const arb_t x, const arb_t n, const arb_t w) {
    arb_hypgeom_hermite_h(y, n, x, PREC);
    arb_mul(y, y, w, PREC);
}

/* 1 + (a - 1)*cos(w*x) */
static void forced(arb_t y, const arb_t x, const arb_t w, const arb_t a) {
    arb_t cos;
    arb_init(cos);
    arb_mul(cos, w, x, PREC);
    arb_cos(cos, cos, PREC);
    arb_sub_si(y, a, 1, PREC);
    arb_mul(y, y, cos, PREC);
    arb_add_si(y, y, 1, PREC);
    arb_clear(cos);
}

/* cos(a*asin(x))*sin(k)/k */
static void two_ends(arb_t y, const arb_t x, const arb_t a, const arb_t k) {
    arb_t weight;
    arb_init(weight);
    arb_sinc(weight, k, PREC);
    arb_asin(y, x, PREC);
    arb_mul(y, y, a, PREC);
    arb_cos(y, y, PREC);
    arb_mul(y, y, weight, PREC);
    arb_clear(weight);
}

/* exp(k*x) + sin(n) */
static void third_order(arb_t y, const arb_t x, const arb_t k, const arb_t n) {
    arb_t sin;
    arb_init(sin);
    arb_sin(sin, n, PREC);
    arb_mul(y, k, x, PREC);
    arb_exp(y, y, PREC);
    arb_add(y, y, sin, PREC);
    arb_clear(sin);
}

/* (x^nu + x^(-nu/2))*(1 + x)^w, from two series */
static void two_powers(arb_t y, const arb_t x, const arb_t nu, const arb_t w) {
    arb_t other;
    arb_init(other);
    arb_mul_2exp_si(other, nu, -1);
    arb_neg(other, other);
    arb_pow(other, x, other, PREC);
    arb_pow(y, x, nu, PREC);
    arb_add(other, other, y, PREC);
    arb_add_si(y, x, 1, PREC);
    arb_pow(y, y, w, PREC);
    arb_mul(y, y, other, PREC);
    arb_clear(other);
}

static void shifted_erf(arb_t y, const arb_t x, const arb_t a, const arb_t b) {
    arb_sub(y, x, a, PREC);
    arb_div(y, y, b, PREC);
    arb_hypgeom_erf(y, y, PREC);
}

typedef struct {
    const char *name;
    const char *fields;
    const char *names[2];
    double ranges[3][2]; /* of x, then of the two parameters */
    double tolerance;
    value_type type;
    int derivatives;
    reference *exact;
} family_case;

#define KUMMER "from = frobgen.catalog.hyp1f1('a', 'b')"

static const family_case CASES[] = {
    {"nested", KUMMER, {"a", "b"}, {{-2, 2}, {-5, 5}, {0.5, 10}}, 1e-12, TYPE_DOUBLE, 2, kummer},
    /* Here the tail is nearly all of the error. */
    {"loose", KUMMER, {"a", "b"}, {{-1, 1}, {0, 2}, {1, 2}}, 1e-3, TYPE_DOUBLE, 0, kummer},
    /* f_e has a local of this name. */
    {"value", KUMMER, {"a", "b"}, {{0, 0.125}, {0, 1}, {1, 2}}, 1e-3, TYPE_FLOAT, 0, kummer},
    {"in_pairs", KUMMER, {"a", "b"}, {{-9, 9}, {-5, 5}, {0.5, 10}}, 1e-5, TYPE_FLOAT, 1, kummer},
    {"past_the_disc",
     "from = frobgen.catalog.hyp2f1('a', '3/4', 'c')",
     {"a", "c"},
     {{-3, 0.75}, {-2, 2}, {0.5, 4}},
     1e-6,
     TYPE_DOUBLE,
     1,
     gauss},
    {"any_order",
     "equation = \"x^2*y'' + x*y' + (k^2*x^2 - nu^2)*y = 0\","
     "leading = '(k*x/2)^nu/gamma(nu + 1)'",
     {"nu", "k"},
     {{0, 8}, {0, 3}, {0.5, 1.5}},
     1e-5,
     TYPE_FLOAT,
     0,
     bessel},
    {"with_log",
     "equation = \"x*y'' + y' + k^2*x*y = 0\", leading = '2*w/pi*(log(k*x/2) + euler)'",
     {"k", "w"},
     {{0.125, 2}, {0.5, 1}, {-1, 1}},
     1e-12,
     TYPE_DOUBLE,
     2,
     neumann},
    {"log_in_a_loop",
     "equation = \"x*y'' + y' + k^2*x*y = 0\", leading = '2*w/pi*(log(k*x/2) + euler)'",
     {"k", "w"},
     {{0.125, 9}, {0.5, 1}, {-1, 1}},
     1e-5,
     TYPE_FLOAT,
     0,
     neumann},
    /* One loop sums both series, and its tail is nearly all of the error. */
    {"two_series",
     "equation = \"x^2*(y'' - 2*w/(1 + x)*y' + w*(w + 1)/(1 + x)^2*y) + "
     "(1 - nu/2)*x*(y' - w/(1 + x)*y) = nu^2/2*y\", leading = '(x^nu + x^(-nu/2))*(1 + x)^w'",
     {"nu", "w"},
     {{0.125, 1}, {0.125, 0.5}, {-1, 1}},
     1e-3,
     TYPE_DOUBLE,
     0,
     two_powers},
    /* The even and odd parts cancel, and 1/gamma passes through its zeros. */
    {"any_degree",
     "equation = \"y'' - 2*x*y' + 2*n*y = 0\", initial = "
     "{ 'w*2^n*sqrt(pi)/gamma((1 - n)/2)', '-w*2^(n + 1)*sqrt(pi)/gamma(-n/2)' }",
     {"n", "w"},
     {{-2, 2}, {0, 5}, {0.5, 1}},
     1e-5,
     TYPE_FLOAT,
     0,
     hermite},
    /* A radius for each entry of the state would grow past the promise on this path. */
    {"long_way",
     "equation = \"y'' + w^2*y = w^2\", initial = { 'a', 0 }",
     {"w", "a"},
     {{4, 200}, {0.5, 1}, {-1, 3}},
     1e-7,
     TYPE_DOUBLE,
     0,
     forced},
    /* Both ends are singular, and k = 0 is a removable point. */
    {"two_ends",
     "equation = \"(1 - x^2)*y'' = x*y' - a^2*y\", initial = { 'sin(k)/k', 0 }",
     {"a", "k"},
     {{-1, 1}, {0, 2}, {-1, 1}},
     1e-5,
     TYPE_FLOAT,
     0,
     two_ends},
    /* It has a last program, and an argument that is not x. */
    {"shifted",
     "formula = 'erf((x - a)/b)'",
     {"a", "b"},
     {{-1, 1}, {-1, 1}, {2, 3}},
     1e-5,
     TYPE_FLOAT,
     0,
     shifted_erf},
    {"third_order",
     "equation = \"y''' = k^2*y'\", initial = { '1 + sin(n)', 'k', 'k^2' }",
     {"k", "n"},
     {{-1, 1}, {-2, 2}, {-3, 3}},
     1e-5,
     TYPE_FLOAT,
     3,
     third_order},
};

enum { CASE_COUNT = sizeof CASES / sizeof *CASES };

typedef struct {
    const family_case *own;
    compiled f;
    any_function batches[LEVELS]; /* by FROBGEN_SIMD; NULL past the processor's widest path */
    any_function bounded;
    double a, b;
    arb_ptr scratch;
} subject;

static const char *spec_text(pool *memory) {
    text spec = text_new(memory);
    for (const family_case *c = CASES; c < CASES + CASE_COUNT; c++) {
        text_format(&spec,
                    "solution '%s' { %s, domain = { %g, %g }, parameters = { { '%s', %g, %g }, "
                    "{ '%s', %g, %g } }, type = '%s', tolerance = { rel = %g, abs = %g }, "
                    "derivatives = %d }\n",
                    c->name, c->fields, c->ranges[0][0], c->ranges[0][1], c->names[0],
                    c->ranges[1][0], c->ranges[1][1], c->names[1], c->ranges[2][0], c->ranges[2][1],
                    format_of(c->type)->name, c->tolerance, c->tolerance, c->derivatives);
    }
    return spec.data;
}

static double value_of(const subject *s, double x) {
    return s->own->type == TYPE_DOUBLE
               ? ((double (*)(double, double, double))s->f.value)(x, s->a, s->b)
               : ((float (*)(float, float, float))s->f.value)((float)x, (float)s->a, (float)s->b);
}

static double bounded_of(const subject *s, double x, double *error) {
    if (s->own->type == TYPE_DOUBLE) {
        return ((double (*)(double, double, double, double *))s->bounded)(x, s->a, s->b, error);
    }
    float narrow = 0;
    const float y = ((float (*)(float, float, float, float *))s->bounded)((float)x, (float)s->a,
                                                                          (float)s->b, &narrow);
    *error = narrow;
    return y;
}

static double derivative_of(const subject *s, double x, int order) {
    double wide[4];
    float narrow[4];
    if (s->own->type == TYPE_DOUBLE) {
        ((void (*)(double, double, double, double *))s->f.derivatives)(x, s->a, s->b, wide);
        return wide[order];
    }
    ((void (*)(float, float, float, float *))s->f.derivatives)((float)x, (float)s->a, (float)s->b,
                                                               narrow);
    return narrow[order];
}

/* In place. */
static void run_batch(pool *memory, const subject *s, int level, double *y, const double *x) {
    void *array = pool_alloc(memory, INPUTS, sizeof(double));
    values_put(s->f.type, array, INPUTS, x);
    if (s->own->type == TYPE_DOUBLE) {
        ((void (*)(size_t, const double *, double *, double, double))s->batches[level])(
            INPUTS, array, array, s->a, s->b);
    } else {
        ((void (*)(size_t, const float *, float *, float, float))s->batches[level])(
            INPUTS, array, array, (float)s->a, (float)s->b);
    }
    for (size_t i = 0; i < INPUTS; i++) {
        y[i] = value_at(s->f.type, array, i);
    }
}

/* Infinite for a result that is not finite. Derivatives are forward differences with a step of
 * 2^-70. */
static double error_of(const subject *s, double got, double x, int order, double *allowed) {
    arb_ptr sum = s->scratch, y = sum + 1, at = sum + 2, a = sum + 3, b = sum + 4;
    arb_zero(sum);
    arb_set_d(a, s->a);
    arb_set_d(b, s->b);
    for (slong k = 0, weight = order % 2 == 0 ? 1 : -1; k <= order; k++) {
        arb_set_d(at, x);
        arb_set_d(y, ldexp((double)k, -70));
        arb_add(at, at, y, PREC);
        s->own->exact(y, at, a, b);
        arb_addmul_si(sum, y, weight, PREC);
        weight = -weight * (order - k) / (k + 1);
    }
    arb_mul_2exp_si(sum, sum, 70 * (slong)order);
    CHECK(arb_is_finite(sum) && mag_cmp_2exp_si(arb_radref(sum), -60) < 0);
    *allowed = s->own->tolerance * (1 + fabs(arf_get_d(arb_midref(sum), ARF_RND_NEAR)));
    if (!isfinite(got)) {
        return INFINITY;
    }
    arb_set_d(y, got);
    arb_sub(y, y, sum, PREC);
    return arb_contains_zero(y) ? 0 : fabs(arf_get_d(arb_midref(y), ARF_RND_DOWN));
}

static void expect(bool holds, const subject *s, const char *what, double x) {
    if (!check_that(holds, what, __FILE__, __LINE__)) {
        fprintf(stderr, "    %s(%a, %a, %a)\n", s->own->name, x, s->a, s->b);
    }
}

static void check_input(const subject *s, double x) {
    double allowed = 0, stated = 0;
    const double error = error_of(s, bounded_of(s, x, &stated), x, 0, &allowed);
    expect(error <= stated, s, "f_e does not understate", x);
    expect(stated <= 1000 * allowed, s, "f_e is within 1000 tolerances", x);
    expect(error_of(s, value_of(s, x), x, 0, &allowed) <= allowed, s, "f", x);
    for (int order = 1; order <= s->own->derivatives; order++) {
        const double missed = error_of(s, derivative_of(s, x, order), x, order, &allowed);
        expect(missed <= allowed, s, "f_derivatives", x);
    }
}

static void check_batches(pool *memory, const subject *s, const double *x) {
    static const char *const NAMES[LEVELS] = {"plain f_batch", "f_batch at level 1",
                                              "f_batch at level 2"};
    for (int level = 0; level < LEVELS && s->batches[level] != NULL; level++) {
        double y[INPUTS], allowed = 0;
        run_batch(memory, s, level, y, x);
        for (int i = 0; i < INPUTS; i++) {
            const double error = error_of(s, y[i], x[i], 0, &allowed);
            expect(error <= allowed, s, NAMES[level], x[i]);
        }
    }
}

/* An end, an integer, or any value of the type. */
static double draw(uint64_t *seed, const family_case *own, int k) {
    const double *range = own->ranges[k];
    const double any =
        range[0] + (range[1] - range[0]) * ldexp((double)check_random(seed, WORD(1) << 53), -53);
    const slong kind = check_random(seed, 8);
    const double value =
        kind < 2 ? range[kind] : fmin(fmax(kind == 2 ? round(any) : any, range[0]), range[1]);
    return own->type == TYPE_FLOAT ? (float)value : value;
}

static void check_out_of_range(pool *memory, subject s, int level) {
    const double(*ranges)[2] = s.own->ranges;
    double x[INPUTS], y[INPUTS], error = 0;
    for (int i = 0; i < INPUTS; i++) {
        const double outside[] = {ranges[0][0] - 0.001, ranges[0][1] + 0.001, NAN, INFINITY,
                                  ranges[0][1]};
        x[i] = outside[i % 5];
    }
    for (int fault = 0; fault < 3; fault++) {
        s.a = fault == 1 ? ranges[1][1] + 0.001 : ranges[1][0];
        s.b = fault == 2 ? NAN : ranges[2][1];
        run_batch(memory, &s, level, y, x);
        for (int i = 0; i < INPUTS; i++) {
            const bool is_outside = fault > 0 || i % 5 < 4;
            expect(!isnan(y[i]) != is_outside && !isnan(value_of(&s, x[i])) != is_outside, &s,
                   "NaN", x[i]);
            expect(!is_outside || (isnan(bounded_of(&s, x[i], &error)) && isnan(error)), &s,
                   "f_e is NaN", x[i]);
            expect(!is_outside || s.own->derivatives == 0 || isnan(derivative_of(&s, x[i], 1)), &s,
                   "NaN slope", x[i]);
        }
    }
}

static void check_case(pool *memory, void *const *libraries, const family_case *own) {
    void *library = libraries[0];
    subject s = {.own = own,
                 .f = compiled_find(library, own->name, format_of(own->type)),
                 .bounded = find_function(library, own->name, "_e"),
                 .scratch = pool_arb(memory, 5)};
    for (int level = 0; level < LEVELS && libraries[level] != NULL; level++) {
        s.batches[level] = find_function(libraries[level], own->name, "_batch");
        if (CHECK(s.batches[level] != NULL)) {
            check_out_of_range(memory, s, level);
        }
    }
    uint64_t seed = 7;
    for (int set = 0; set < SETS; set++) {
        double x[INPUTS];
        s.a = draw(&seed, own, 1);
        s.b = draw(&seed, own, 2);
        for (int i = 0; i < INPUTS; i++) {
            x[i] = draw(&seed, own, 0);
            check_input(&s, x[i]);
        }
        check_batches(memory, &s, x);
    }
}

/* x^p*(1 + x) and its derivatives at 0: each limit depends on p. */
static void check_limits(void *library) {
    void (*const slopes)(double, double, double *) =
        (void (*)(double, double, double *))find_function(library, "ending", "_derivatives");
    static const double limits[][4] = {{-0.5, INFINITY, -INFINITY, INFINITY},
                                       {0, 1, 1, 0},
                                       {0.5, 0, INFINITY, -INFINITY},
                                       {1, 0, 1, 2},
                                       {2, 0, 0, 2},
                                       {2.5, 0, 0, 0}};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        double out[3];
        slopes(0, limits[i][0], out);
        CHECK(out[0] == limits[i][1] && out[1] == limits[i][2] && out[2] == limits[i][3]);
    }
}

/* With one parameter, most x are served by a table. Its patches meet at multiples of 1/8 of the
 * range, and are worst at their edges. */
static void check_patches(pool *memory, void *library) {
    double (*const bounded)(double, double, double *) =
        (double (*)(double, double, double *))find_function(library, "patched", "_e");
    arb_ptr y = pool_arb(memory, 4), x = y + 1, nu = y + 2, one = y + 3;
    arb_one(one);
    uint64_t seed = 3;
    for (int i = 0; i < 33 * 65; i++) {
        const double shift = i % 2 == 0 ? 0 : ldexp((double)check_random(&seed, 1024), -13);
        const double order = fmin(-0.5 + i % 33 / 8.0 + shift, 3.5);
        const double input = fmax(floor(i / 33.0) / 8 - shift, 0.0625);
        double stated = 0;
        const double got = bounded(input, order, &stated);
        arb_set_d(x, input);
        arb_set_d(nu, order);
        bessel(y, x, nu, one);
        const double exact = arf_get_d(arb_midref(y), ARF_RND_NEAR);
        CHECK(fabs(got - exact) <= 1e-9 * (1 + fabs(exact)));
        CHECK(fabs(got - exact) <= stated + 0x1p-53 * fabs(exact) && stated < 1e-6);
    }
}

/* Batches of each length, in place, against f. Some inputs are outside the domain, and a long run
 * of them is so near the point that no patch has it. */
static void check_patched_batches(void *library) {
    enum { LONGEST = 701 };
    static const size_t lengths[] = {0, 1, 7, 40, 257, LONGEST};
    static const double orders[] = {-0.5, 0, 3.5, 1.3, 3.75, 0.6};
    double (*const f)(double, double) =
        (double (*)(double, double))find_function(library, "patched", "");
    void (*const batch)(size_t, const double *, double *, double) =
        (void (*)(size_t, const double *, double *, double))find_function(library, "patched",
                                                                          "_batch");
    uint64_t seed = 5;
    for (size_t k = 0; k < sizeof lengths / sizeof *lengths; k++) {
        double x[LONGEST + 1], y[LONGEST + 1];
        for (size_t i = 0; i <= LONGEST; i++) {
            x[i] = ldexp((double)check_random(&seed, 1 << 20), i / 100 == 3 ? -25 : -17);
            y[i] = x[i] = i % 29 == 5 ? NAN : i % 31 == 6 ? 8 - x[i] * 2 : i % 37 == 7 ? 9 : x[i];
        }
        batch(lengths[k], y, y, orders[k]);
        for (size_t i = 0; i <= LONGEST; i++) {
            const double wanted = i < lengths[k] ? f(x[i], orders[k]) : x[i];
            CHECK(isnan(wanted) ? isnan(y[i]) : fabs(y[i] - wanted) <= 1e-13 + 2e-9 * (x[i] < 0.1));
        }
    }
}

/* Each is 1 at the top of a peak, and within the tolerance of 0 on a grid that does not look for
 * it: the peak is in x, in a power of the parameter, and in a quotient. */
static const struct {
    const char *name, *fields;
    double x, parameter;
} PEAKS[] = {
    {"peak_in_x",
     "equation = \"(10^(-5) + x^2)*y' + 2*x*y = 0\", point = -1, initial = { 'a/(1 + 10^5)' }, "
     "domain = { -1, 2 }, parameters = { { 'a', 0.5, 1 } }",
     0, 1},
    {"peak_of_power",
     "equation = \"(1 + x)*y' = y\", initial = { 'exp(-1000*a^2)/4' }, domain = { 0, 3 }, "
     "parameters = { { 'a', -1, 0.875 } }",
     3, 0},
    {"peak_of_quotient",
     "equation = \"(1 + x)*y' = y\", initial = { '1/(4 + 10^10*a^2)' }, domain = { 0, 3 }, "
     "parameters = { { 'a', -1, 0.875 } }",
     3, 0},
};

enum { PEAK_COUNT = sizeof PEAKS / sizeof *PEAKS };

static void check_peaks(void *library) {
    for (int i = 0; i < PEAK_COUNT; i++) {
        double (*const f)(double, double) =
            (double (*)(double, double))find_function(library, PEAKS[i].name, "");
        check_that(fabs(f(PEAKS[i].x, PEAKS[i].parameter) - 1) <= 0.04, PEAKS[i].name, __FILE__,
                   __LINE__);
    }
}

/* The highest FROBGEN_SIMD that gives another path than the one below it. */
static int widest_level(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) {
        return 2;
    }
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return 1;
#endif
}

static void check_builds(pool *memory, const char *folder, const char *flags) {
    void *libraries[LEVELS] = {0};
    for (int level = 0; level <= widest_level(); level++) {
        libraries[level] =
            compile(memory, folder, "families", pool_format(memory, "level%d", level),
                    TEST_COMPILER, pool_format(memory, "%s -DFROBGEN_SIMD=%d", flags, level));
    }
    if (libraries[0] != NULL) {
        for (int i = 0; i < CASE_COUNT; i++) {
            check_case(memory, libraries, &CASES[i]);
        }
        check_limits(libraries[0]);
        check_patches(memory, libraries[0]);
        check_peaks(libraries[0]);
    }
    for (int level = 0; level < LEVELS; level++) {
        if (libraries[level] != NULL) {
            check_patched_batches(libraries[level]);
        }
        CHECK(libraries[level] == NULL || dlclose(libraries[level]) == 0);
    }
}

int main(int count, char **arguments) {
    pool memory;
    pool_init(&memory);
    const char *folder = scratch_folder(&memory);
    const char *spec =
        pool_format(&memory,
                    "%s solution 'ending' { equation = \"x*(1 + x)*y' = (p*(1 + x) + x)*y\", "
                    "leading = 'x^p', domain = { 0, 0.25 }, derivatives = 2, "
                    "parameters = { { 'p', -1, 3 } }, tolerance = { rel = 1e-6, abs = 1e-6 } }",
                    spec_text(&memory));
    spec = pool_format(&memory,
                       "%s solution 'patched' { from = frobgen.catalog.bessel_j('nu'), "
                       "domain = { 0, 8 }, parameters = { { 'nu', -0.5, 3.5 } }, "
                       "tolerance = { rel = 1e-9, abs = 1e-9 } }",
                       spec);
    for (int i = 0; i < PEAK_COUNT; i++) {
        spec =
            pool_format(&memory, "%s solution '%s' { %s, tolerance = { rel = 0.02, abs = 0.02 } }",
                        spec, PEAKS[i].name, PEAKS[i].fields);
    }
    /* It only has to compile: each name is also one of C's or of the emitted code's. */
    spec =
        pool_format(&memory,
                    "%s solution 'h' { equation = \"y' = (c1 + int + h + REAL + above + p)*y\", "
                    "initial = { 'atan(p)' }, domain = { 0, 0.01 }, type = 'float', parameters = { "
                    "{ 'c1', 0, 1 }, { 'int', 0, 1 }, { 'h', 0, 1 }, { 'REAL', 0, 1 }, "
                    "{ 'above', 0, 1 }, { 'p', 0, 1 } } }",
                    spec);
    const char *report = generate(&memory, folder, "families", spec);
    if (CHECK(report != NULL && strstr(report, "proved") != NULL)) {
        check_builds(&memory, folder, count > 1 ? arguments[1] : "-std=c99 -O0");
    }
    pool_clear(&memory);
    return check_summary();
}
