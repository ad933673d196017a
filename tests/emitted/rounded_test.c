/* test_emitted_rounded quick|every: correctly rounded functions give the nearest float, with ties
 * to even. `quick` tries many kinds of function at the inputs where ties gather, in several builds.
 * `every` tries three at every float of their domains.
 *
 * The reference is a value in double from libm, and Arb wherever that is near a tie. */
#include <float.h>
#include <math.h>

#include "base/flint_poly.h"
#include "emitted/generated.h"

enum { RUN = 1 << 12, MOST_PRECISION = 1 << 12, RANDOM_INPUTS = 4000, OUTSIDE_STRIDE = 4099 };

/* Far more than the error of any reference here, relative to its value and its `scale`. */
static const double MARGIN = 0x1p-46;

typedef struct {
    const char *name;
    const char *fields;
    float low, high;
    double (*near)(double x);
    void (*exact)(arb_t y, const arb_t x, slong prec);
    double scale; /* of the terms that cancel in `near` */
    float hard;   /* an input to try, with its neighbours */
} subject;

static void exact_j(arb_t y, slong order, const arb_t x, slong prec) {
    arb_set_si(y, order);
    arb_hypgeom_bessel_j(y, y, x, prec);
}

#define REFERENCE(name, in_double, ...)                                                            \
    static double near_##name(double x) {                                                          \
        return in_double;                                                                          \
    }                                                                                              \
    static void exact_##name(arb_t y, const arb_t x, slong prec) {                                 \
        __VA_ARGS__;                                                                               \
    }

/* log(x/(3*2^20)) + 1 + 2^-24, which is a tie at one input but for a nudge of 2^-80. */
static void planted(arb_t y, const arb_t x, int nudge, slong prec) {
    arb_div_ui(y, x, 3U << 20U, prec);
    arb_log(y, y, prec);
    arb_mul_2exp_si(y, y, 24);
    arb_add_ui(y, y, (1U << 24U) + 1, prec);
    arb_mul_2exp_si(y, y, 56);
    arb_add_si(y, y, nudge, prec);
    arb_mul_2exp_si(y, y, -80);
}

/* clang-format off */
REFERENCE(erf, erf(x), arb_hypgeom_erf(y, x, prec))
REFERENCE(j0, j0(x), exact_j(y, 0, x, prec))
REFERENCE(j1, j1(x), exact_j(y, 1, x, prec))
REFERENCE(power, x * sqrt(x), arb_sqrt(y, x, prec), arb_mul(y, y, x, prec))
REFERENCE(triple, 3 * x, arb_mul_si(y, x, 3, prec))
REFERENCE(square, x * x, arb_sqr(y, x, prec))
REFERENCE(exp2, exp2(x), arb_set_si(y, 2), arb_pow(y, y, x, prec))
REFERENCE(tan, tan(x), arb_tan(y, x, prec))
REFERENCE(cubic, x * (1.5 + x * x), arb_sqr(y, x, prec), arb_mul_2exp_si(y, y, 1),
          arb_add_si(y, y, 3, prec), arb_mul(y, y, x, prec), arb_mul_2exp_si(y, y, -1))
REFERENCE(above, log(x / 0x3p20) + 1 + 0x1p-24, planted(y, x, 1, prec))
REFERENCE(below, log(x / 0x3p20) + 1 + 0x1p-24, planted(y, x, -1, prec))
/* clang-format on */

#define OF(name) near_##name, exact_##name
#define PLANTED "domain = { 2^21, 2^22 }, formula = 'log(x/(3*2^20)) + 1 + 2^(-24)"

static const subject QUICK[] = {
    /* Millions of ties, and overflow. */
    {"triple", "formula = '3*x', domain = { '-infinity', 'infinity' }", -FLT_MAX, FLT_MAX,
     OF(triple), 0, 0x1.555554p126f},
    /* Thousands of ties, with subnormal results among them. */
    {"square", "equation = [[x*y' = 2*y]], leading = 'x^2', domain = { 2^-76, 2^-62 }", 0x1p-76f,
     0x1p-62f, OF(square), 0, 0x1p-75f},
    {"power", "formula = 'x^(3/2)', domain = { 1, 4 }, optimize = 'size'", 1, 4, OF(power), 0,
     0x1.0201p0f},
    /* Millions of values that only just miss a tie, on either side of it. */
    {"cubic", "formula = '1.5*x + x^3', domain = { -2^-12, 2^-11 }", -0x1p-12f, 0x1p-11f, OF(cubic),
     0, 0x1p-149f},
    {"bessel_1", "from = frobgen.catalog.bessel_j(1), domain = { -2^-10, 2^-120 }", -0x1p-10f,
     0x1p-120f, OF(j1), 0, 0x3p-149f},
    /* A tie at the least subnormal, and one at a single input. */
    {"two_to", "formula = '2^x', domain = { -200, -128 }", -200, -128, OF(exp2), 0, -150},
    {"above", PLANTED " + 2^(-80)'", 0x1p21f, 0x1p22f, OF(above), 1, 0x3p20f},
    {"below", PLANTED " - 2^(-80)'", 0x1p21f, 0x1p22f, OF(below), 1, 0x3p20f},
    /* Its end stands for the pole; check_special_inputs has that. */
    {"tangent", "formula = 'tan(x)', domain = { 1, 'pi/2' }, derivatives = 1", 1, 0x1.921fb4p0f,
     OF(tan), 0, 0x1.921fb4p0f}};

static const subject EVERY[] = {
    {"error_function", "from = frobgen.catalog.erf(), domain = { 0, 'infinity' }", 0, INFINITY,
     OF(erf), 0, 0},
    {"bessel_0", "from = frobgen.catalog.bessel_j(0), domain = { 0, 50 }", 0, 50, OF(j0), 0.25, 0},
    /* Exact ties, and subnormal results. */
    {"power", "equation = [[2*x*y' = 3*y]], leading = 'x^(3/2)', domain = { 2^-102, 2^-78 }",
     0x1p-102f, 0x1p-78f, OF(power), 0, 0}};

static pool memory;

/* NaN if Arb cannot tell. */
static float nearest_by_arb(const subject *about, float x) {
    arb_t at, y;
    arf_t rounded;
    arb_init(at);
    arb_init(y);
    arf_init(rounded);
    arb_set_d(at, (double)x);
    bool is_decided = false;
    for (slong prec = 128; prec <= MOST_PRECISION && !is_decided; prec *= 2) {
        about->exact(y, at, prec);
        is_decided = format_round_ball(rounded, format_of(TYPE_FLOAT), y);
    }
    const float found = is_decided ? (float)arf_get_d(rounded, ARF_RND_NEAR) : NAN;
    arb_clear(at);
    arb_clear(y);
    arf_clear(rounded);
    return found;
}

static float nearest(const subject *about, float x) {
    const double y = about->near((double)x);
    const double slack = (fabs(y) + about->scale) * MARGIN;
    const float low = (float)(y - slack);
    return low == (float)(y + slack) ? (float)y : nearest_by_arb(about, x);
}

static uint32_t bits_of(float x) {
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static float float_of(uint32_t bits) {
    float x = 0;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Bit for bit, so zeros have their signs. The batch runs in place. */
static bool check_run(const subject *about, const compiled *builds, size_t build_count,
                      const float *x, size_t count) {
    static float expected[RUN], batch[RUN];
    for (size_t i = 0; i < count; i++) {
        expected[i] = nearest(about, x[i]);
    }
    for (const compiled *f = builds; f < builds + build_count; f++) {
        memcpy(batch, x, count * sizeof *x);
        compiled_raw_batch(f, count, batch, batch);
        for (size_t i = 0; i < count; i++) {
            const float y = ((float (*)(float))f->value)(x[i]);
            if (y != expected[i] || bits_of(batch[i]) != bits_of(y) ||
                (x[i] != 0 && bits_of(y) != bits_of(expected[i]))) {
                return check_that(false,
                                  pool_format(&memory, "%s(%a) is %a, or %a in a batch, not %a",
                                              about->name, (double)x[i], (double)y,
                                              (double)batch[i], (double)expected[i]),
                                  __FILE__, __LINE__);
            }
        }
    }
    return CHECK(count > 0);
}

/* Floats of every size in the domain, with all their bits, or so few that their squares tie. */
static void check_samples(const subject *about, const compiled *builds, size_t build_count) {
    static float x[RUN];
    size_t count = 0;
    for (uint32_t bits = bits_of(about->hard) - 1; bits != bits_of(about->hard) + 2; bits++) {
        x[count] = float_of(bits);
        count += x[count] >= about->low && x[count] <= about->high;
    }
    const format *type = format_of(TYPE_FLOAT);
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, (double)about->low);
    const slong first = format_rank(type, value);
    arf_set_d(value, (double)about->high);
    const slong ranks = format_rank(type, value) - first + 1;
    uint64_t seed = 1;
    for (int i = 0; i < RANDOM_INPUTS; i++) {
        format_unrank(value, type, first + check_random(&seed, ranks));
        const uint32_t bits = bits_of((float)arf_get_d(value, ARF_RND_NEAR));
        const uint32_t kinds[] = {bits, bits & ~0x7FFU, bits & 0x807FFFFFU};
        x[count] = float_of(kinds[i % 3]);
        count += x[count] >= about->low && x[count] <= about->high;
    }
    check_run(about, builds, build_count, x, count);
}

static const char *generate_all(const subject *subjects, size_t count) {
    const char *folder = scratch_folder(&memory);
    const char *spec = "";
    for (const subject *about = subjects; about < subjects + count; about++) {
        spec = pool_format(&memory,
                           "%ssolution '%s' { type = 'float', tolerance = { ulp = 0.5 }, %s }\n",
                           spec, about->name, about->fields);
    }
    const char *report = generate(&memory, folder, "f", spec);
    for (size_t i = 0; i < count && report != NULL; i++) {
        CHECK(reported(&memory, report, subjects[i].name).ulp == 0.5);
    }
    return report != NULL ? folder : NULL;
}

static void check_special_inputs(void *library) {
    const compiled tangent = compiled_find(library, "tangent", format_of(TYPE_FLOAT));
    const compiled triple = compiled_find(library, "triple", format_of(TYPE_FLOAT));
    const double x[] = {0x1.921fb6p0, 0x1.921fb8p0, 0.5, NAN, 1, 1, 1, 1};
    const double *y = compiled_batch(&memory, &tangent, 8, x);
    CHECK(y[0] == INFINITY && isnan(y[1]) && isnan(y[2]) && isnan(y[3]));
    CHECK(compiled_derivative(&tangent, x[0], 1) == INFINITY);
    CHECK(compiled_derivative(&tangent, 1.25, 1) == (double)(float)pow(cos(1.25), -2));
    CHECK(compiled_value(&triple, -INFINITY) == -INFINITY);
    CHECK(signbit(compiled_value(&triple, -0.0)));
}

static void check_quick(void) {
    static const char *const ways[][2] = {{TEST_COMPILER, "-std=c99 -O0 -DFROBGEN_SIMD=0"},
                                          {TEST_CLANG, "-O2 -ffp-contract=fast " TEST_NATIVE}};
    enum { WAYS = sizeof ways / sizeof *ways, COUNT = sizeof QUICK / sizeof *QUICK };
    const char *folder = generate_all(QUICK, COUNT);
    void *libraries[WAYS] = {0};
    for (size_t i = 0; i < WAYS; i++) {
        const char *name = pool_format(&memory, "f%zu", i);
        const char *compiler = *ways[i][0] != '\0' ? ways[i][0] : ways[0][0];
        libraries[i] =
            folder != NULL ? compile(&memory, folder, "f", name, compiler, ways[i][1]) : NULL;
        if (libraries[i] == NULL) {
            return;
        }
        check_special_inputs(libraries[i]);
    }
    for (const subject *about = QUICK; about < QUICK + COUNT; about++) {
        compiled builds[WAYS];
        for (size_t i = 0; i < WAYS; i++) {
            builds[i] = compiled_find(libraries[i], about->name, format_of(TYPE_FLOAT));
        }
        check_samples(about, builds, WAYS);
    }
}

/* The domain has no negative input. The proof of the choice of a region covers the floats outside
 * it. */
static void check_every_float(const subject *about, const compiled *f) {
    static float x[RUN];
    const uint32_t end = bits_of(about->high) + 1;
    for (uint32_t first = bits_of(about->low); first < end; first += RUN) {
        for (uint32_t i = 0; i < RUN; i++) {
            x[i] = float_of(first + i);
        }
        if (!check_run(about, f, 1, x, FLINT_MIN(RUN, end - first))) {
            return;
        }
    }
    for (uint64_t bits = end; bits <= UINT32_MAX; bits += OUTSIDE_STRIDE) {
        const double outside = (double)float_of((uint32_t)bits);
        if (!CHECK(outside == 0 || isnan(compiled_value(f, outside)))) {
            return;
        }
    }
    printf("%s: %u floats are correctly rounded\n", about->name, end - bits_of(about->low));
}

static void check_every(void) {
    enum { COUNT = sizeof EVERY / sizeof *EVERY };
    const char *folder = generate_all(EVERY, COUNT);
    void *library =
        folder != NULL ? compile(&memory, folder, "f", "f", TEST_COMPILER, "-O2") : NULL;
    for (const subject *about = EVERY; about < EVERY + COUNT && library != NULL; about++) {
        const compiled f = compiled_find(library, about->name, format_of(TYPE_FLOAT));
        check_every_float(about, &f);
    }
}

int main(int count, char **arguments) {
    pool_init(&memory);
    (count > 1 && strcmp(arguments[1], "every") == 0 ? check_every : check_quick)();
    pool_clear(&memory);
    return check_summary();
}
