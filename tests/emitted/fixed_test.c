/* Fixed-point code stays within the bound that frobgen reported, and traps on no input when it is
 * built to trap on overflow. An argument is the seed of the random subjects. */
#include <math.h>

#include "base/text.h"
#include "emitted/drawn.h"
#include "emitted/fields.h"
#include "emitted/generated.h"

enum { RANDOM_INPUTS = 200, SWEPT_INPUTS = 1 << 17, DRAWN = 3 * DRAWN_KINDS };

typedef struct {
    const char *name;
    int input, output; /* fraction bits */
    double low, high;
    const char *fields;
    reference exact[2];
    double (*quick)(double); /* libm's, for a sweep over many inputs; or NULL */
    const drawn_equation *drawn;
} subject;

static void arcsine(arb_t y, const arb_t x, slong prec) {
    arb_asin(y, x, prec);
}

static double settling(double x) {
    return -expm1(-x);
}

static double onset(double x) {
    return x > 0 ? exp(-1 / x) : 0;
}

static double sharp_step(double x) {
    return atan(1000 * (x - 0.25)) + atan(250);
}

static double root_from_third(double x) {
    return x > 0.3334 ? sqrt(x - 1.0 / 3) : 0;
}

static double root_from_tenths(double x) {
    return sqrt(x - 0.3);
}

static double line_past_third(double x) {
    return x - 1.0 / 3;
}

/* The first input stands for 1/3. */
static double line_from_third(double x) {
    return x > 0.34 ? x - 1.0 / 3 : 0;
}

/* The first input stands for -1/3, and the last for itself. */
static double lopsided_arc(double x) {
    return x > -0.3 ? sqrt(1 - 9 * x * x) : 0;
}

#define TRAPPING "-std=c99 -O1 -fsanitize=undefined -fsanitize-undefined-trap-on-error"
#define SMALL "optimize = 'size', "
#define SINE "equation = [[y'' = -y]], initial = { 0, 1 }, "
#define LOG "equation = [[x*y' = 1]], point = 1, initial = { 0 }, "

static const subject listed[] = {
    {"j0_small", 24, 30, 0, 20, J0 SMALL, {bessel_j0, minus_bessel_j1}, j0},
    {"j0_tight", 24, 30, -12, 20, J0 ULP("1"), {bessel_j0}, j0},
    {"j0_series", 28, 30, -1, 2, J0 "method = 'series'", {bessel_j0}, j0},
    {"j1_odd", 16, 31, -20, 12, J1 ULP("0.75"), {bessel_j1}, j1},
    {"j_third", 24, 30, 0, 20, J_THIRD ULP("1"), {bessel_j_third}},
    {"j_third_small", 16, 16, 0, 9, J_THIRD SMALL, {bessel_j_third}},
    {"y0_near", 16, 24, 0x1p-16, 8, Y0, {bessel_y0}, y0},
    {"ai", 26, 29, -10, 6, AI MIXED("1e-6"), {airy_ai, airy_ai_prime}},
    {"exp_all", 16, 16, -11, 10.25, EXP ULP("1"), {arb_exp}, exp},
    {"exp_loose", 16, 16, -5, 5, EXP SMALL "tolerance = { rel = 1e-3 }", {arb_exp}, exp},
    {"log_wide", 8, 26, 0x1p-8, 8e6, LOG, {arb_log}, log},
    {"damped", 29, 30, 0, 2, X_SIN_LOG "tolerance = { abs = 1e-7 }", {x_sin_log}},
    {"arcsine",
     30,
     30,
     -1,
     1,
     "equation = [[(1 - x^2)*y'' = x*y']], initial = { 0, 1 }",
     {arcsine},
     asin},
    {"sine_full", 31, 31, -1, 1 - 0x1p-31, SINE ULP("1"), {arb_sin}, sin},
    {"sine_coarse", 0, 14, -40, 90, SINE, {arb_sin}, sin},
    {"flat", 16, 0, 1, 2, SINE SMALL, {arb_sin}, sin},
    {"p5", 30, 30, -1, 1, P5, {legendre_p5}},
    {"sharp",
     28,
     28,
     -1,
     1,
     "equation = [[(1 + 1e6*(x - 1/4)^2)*y' = 1000]], initial = { 0 }",
     {0},
     sharp_step},
    {"root",
     10,
     24,
     341.0 / 1024,
     3,
     "equation = [[2*(x - 1/3)*y' = y]], point = '4/3', initial = { 1 }",
     {0},
     root_from_third},
    {"short_of_root",
     4,
     28,
     0.3125,
     2,
     "equation = [[2*(x - 0.3)*y' = y]], point = 1.3, initial = { 1 }",
     {0},
     root_from_tenths},
    {"series_past_third",
     4,
     28,
     0.3125,
     2,
     "equation = [[(x - 1/3)*y' = y]], point = '1/3', leading = 'x - 1/3', method = 'series'",
     {0},
     line_past_third},
    {"series_from_third",
     4,
     28,
     1.0 / 3,
     2,
     "equation = [[(x - 1/3)*y' = y]], point = '1/3', leading = 'x - 1/3', method = 'series'",
     {0},
     line_from_third},
    {"lopsided",
     4,
     30,
     -1.0 / 3,
     0.3125,
     "equation = [[(1 - 9*x^2)*y' = -9*x*y]], initial = { 1 }",
     {0},
     lopsided_arc},
    {"erf_brim",
     28,
     31,
     0,
     4,
     "equation = [[y'' = -2*x*y']], initial = { 0, '2/sqrt(pi)' }",
     {0},
     erf},
    {"exp_tail", 16, 24, -600, 2, EXP ULP("1"), {arb_exp}, exp},
    {"settling",
     16,
     20,
     0,
     3000,
     "equation = [[y' = 1 - y]], initial = { 0 }, " ULP("1"),
     {0},
     settling},
    /* Flat toward both ends of the format, and toward an irregular end. */
    {"erf_whole",
     16,
     30,
     -32768,
     32768 - 0x1p-16,
     "equation = [[y'' = -2*x*y']], initial = { 0, '2/sqrt(pi)' }, " ULP("1"),
     {arb_hypgeom_erf},
     erf},
    {"onset",
     30,
     30,
     0,
     1,
     "equation = [[x^2*y' = y]], point = 1, initial = { 'exp(-1)' }",
     {0},
     onset},
    /* Names that the emitted functions also use for their parameters. */
    {"x", 16, 16, 0, 1, EXP, {arb_exp, arb_exp}},
    {"y", 16, 16, 0, 1, EXP, {arb_exp}},
};

enum { LISTED = sizeof listed / sizeof *listed };

typedef struct {
    const subject *about;
    reported_bound bound;
    int32_t (*value)(int32_t);
    void (*batch)(size_t, const int32_t *, int32_t *);
    void (*derivatives)(int32_t, int32_t *);
    int64_t low, high;
    double worst; /* share of the bound */
} trial;

static pool memory;

static void judge(trial *run, int64_t x, int32_t got, double exact) {
    const double step = ldexp(1, -run->about->output);
    double allowed = run->bound.ulp * step + run->bound.abs + run->bound.rel * fabs(exact);
    allowed = strstr(run->about->fields, "rel") != NULL ? fmax(allowed, step) : allowed;
    const double share = fabs(got * step - exact) / allowed;
    if (!(share <= 1) && run->worst <= 1) {
        fprintf(stderr, "%s: at %lld it is %d, not %.3f\n", run->about->name, (long long)x, got,
                exact / step);
    }
    run->worst = isnan(share) ? INFINITY : fmax(run->worst, share);
}

static double exact_at(const subject *about, int order, double x) {
    if (about->exact[order] == NULL && about->drawn == NULL) {
        return about->quick(x);
    }
    arb_ptr values = _arb_vec_init(2);
    /* Every singular end here has a limit that this is near enough to. */
    arb_set_d(values, x == 0 ? 0x1p-900 : x);
    if (about->drawn != NULL) {
        drawn_value(values + 1, about->drawn, values, 128);
    } else {
        about->exact[order](values + 1, values, 128);
    }
    const double y = arf_get_d(arb_midref(values + 1), ARF_RND_NEAR);
    _arb_vec_clear(values, 2);
    return y;
}

static void try_input(trial *run, int64_t x) {
    if (x < run->low || x > run->high) {
        return;
    }
    const double real = ldexp((double)x, -run->about->input);
    int32_t held[2] = {(int32_t)x, 7};
    judge(run, x, run->value(held[0]), exact_at(run->about, 0, real));
    run->batch(1, held, held);
    run->worst = held[0] == run->value((int32_t)x) && held[1] == 7 ? run->worst : INFINITY;
    if (run->derivatives != NULL) {
        run->derivatives((int32_t)x, held);
        judge(run, x, held[1], exact_at(run->about, 1, real));
    }
}

static void check_subject(const subject *about, const char *report, void *library) {
    trial run = {
        about,
        reported(&memory, report, about->name),
        (int32_t(*)(int32_t))find_function(library, about->name, ""),
        (void (*)(size_t, const int32_t *, int32_t *))find_function(library, about->name, "_batch"),
        (void (*)(int32_t, int32_t *))find_function(library, about->name, "_derivatives"),
        llround(ldexp(about->low, about->input)),
        llround(ldexp(about->high, about->input))};
    uint64_t seed = 1;
    for (int i = 0; i < RANDOM_INPUTS; i++) {
        try_input(&run, run.low + check_random(&seed, run.high - run.low + 1));
    }
    /* Graded pieces meet at powers of two from an end. */
    for (int64_t gap = 1; gap <= run.high - run.low; gap *= 2) {
        for (int near = -1; near <= 0; near++) {
            try_input(&run, run.low + gap + near);
            try_input(&run, run.high - gap - near);
        }
    }
    const int64_t stride = (run.high - run.low) / SWEPT_INPUTS | 1;
    for (int64_t x = run.low; x <= run.high; x += stride) {
        const int32_t got = run.value((int32_t)x);
        if (about->quick != NULL) {
            judge(&run, x, got, about->quick(ldexp((double)x, -about->input)));
        }
    }
    check_that(run.worst <= 1, about->name, __FILE__, __LINE__);
    CHECK(run.value(INT32_MIN) == run.value((int32_t)run.low));
    CHECK(run.value(INT32_MAX) == run.value((int32_t)run.high));
}

/* The output has room for any of them, from 1/2 on where they may be infinite at 0. */
static subject drawn_subject(uint64_t *seed, int i) {
    static const char *const tolerances[] = {"ulp = 4", "ulp = 1", "ulp = 2.5", "abs = 0.01",
                                             "rel = 1e-4, abs = 1e-5"};
    drawn_equation *drawn = POOL_NEW(&memory, drawn_equation, 1);
    *drawn = drawn_equation_new(seed, (drawn_kind)(i % DRAWN_KINDS));
    const slong *n = drawn->sevenths;
    subject out = {.name = pool_format(&memory, "drawn%d", i), .drawn = drawn};
    out.input = (int)(4 + check_random(seed, 25));
    out.output = (int)(8 + check_random(seed, 10));
    out.low = drawn->kind == DRAWN_PRODUCT || drawn->kind == DRAWN_BESSEL
                  ? 0.25
                  : -(double)check_random(seed, 16) / 8;
    out.high = (double)(4 + check_random(seed, 16)) / 8;
    const char *goal = check_random(seed, 2) == 0 ? "size" : "speed";
    out.fields = pool_format(&memory,
                             "%s, constants = { a = '%ld/7', b = '%ld/7', c = '%ld/7' }, "
                             "tolerance = { %s }, optimize = '%s'",
                             DRAWN_FIELDS[drawn->kind], n[0], n[1], n[2],
                             tolerances[check_random(seed, 5)], goal);
    return out;
}

static void check_macros(const char *folder) {
    scratch_write(
        folder, "macros.c",
        "#include \"subjects.h\"\n"
        "static const int32_t v[] = {j0_small_FROM_REAL(1.5), j0_small_FROM_REAL(-1e-7),\n"
        "    j0_small_FROM_REAL(128), j0_small_FROM_REAL(-1e30),\n"
        "    j0_small_FROM_REAL(0x1.fffffffffffffp-26), j0_small_FROM_REAL(-0x1p-25)};\n"
        "int main(void) {\n"
        "    return !(v[0] == 3 << 23 && v[1] == -2 && v[2] == INT32_MAX &&\n"
        "        v[3] == INT32_MIN && v[4] == 0 && v[5] == -1 &&\n"
        "        j0_small_TO_DOUBLE(-(1 << 29)) == -0.5 &&\n"
        "        j0_small_TO_FLOAT(1 << 28) == 0.25f && j0_small_INPUT_FRACTION_BITS == 24);\n"
        "}\n");
    CHECK(shell(folder,
                TEST_COMPILER " -std=c99 " STRICT_WARNINGS " macros.c -o macros && ./macros"));
}

int main(int count, char **arguments) {
    pool_init(&memory);
    uint64_t seed = count > 1 ? strtoull(arguments[1], NULL, 10) : 1;
    subject subjects[LISTED + DRAWN];
    text spec = text_new(&memory);
    for (int i = 0; i < LISTED + DRAWN; i++) {
        const subject *about = &subjects[i];
        subjects[i] = i < LISTED ? listed[i] : drawn_subject(&seed, i - LISTED);
        text_format(&spec,
                    "solution '%s' { type = { input = 'q%d.%d', output = 'q%d.%d' }, "
                    "domain = { %a, %a }, derivatives = %d, %s }\n",
                    about->name, 32 - about->input, about->input, 32 - about->output, about->output,
                    about->low, about->high, about->exact[1] != NULL, about->fields);
    }
    const char *folder = scratch_folder(&memory);
    const char *report = generate(&memory, folder, "subjects", spec.data);
    for (int way = 0; report != NULL && way < 2; way++) {
        void *library =
            compile(&memory, folder, "subjects", way == 0 ? "long" : "short", TEST_COMPILER,
                    way == 0 ? TRAPPING : TRAPPING " -DFROBGEN_SHORT_PRODUCTS");
        for (int i = 0; library != NULL && i < LISTED + DRAWN; i++) {
            check_subject(&subjects[i], report, library);
        }
    }
    CHECK(shell(folder,
                TEST_COMPILER " -E -P subjects.c > expanded && "
                              "! sed -n '/frobgen_/,$p' expanded | grep -w -e float -e double"));
    CHECK(*TEST_CLANGXX == '\0' ||
          shell(folder, TEST_CLANGXX " -x c++ -fsyntax-only " STRICT_WARNINGS " subjects.c"));
    CHECK(shell(folder, "tr -d '\\n*' < subjects.h | tr -s ' ' | "
                        "grep -q 'The end 0.333 stands for the singular point 1/3'"));
    check_macros(folder);
    pool_clear(&memory);
    return check_summary();
}
