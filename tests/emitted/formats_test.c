/* Fixed-point code of 16 bits, of mixed widths, and that saturates, held against Arb: at every
 * input where there are 16 bits of them. An argument is the seed of the random subjects. */
#include <math.h>

#include "base/text.h"
#include "emitted/drawn.h"
#include "emitted/fields.h"
#include "emitted/generated.h"

enum { MOST_INPUTS = 1 << 16, WIDE_INPUTS = 1 << 13, DRAWN = 2 * DRAWN_KINDS, PRECISION = 128 };

typedef struct {
    int whole, fraction;
} q_format;

typedef struct {
    const char *name;
    q_format input, output;
    double low, high;
    const char *fields;
    reference exact[2];
    const drawn_equation *drawn;
} subject;

static void loud_sine(arb_t y, const arb_t x, slong prec) {
    arb_sin(y, x, prec);
    arb_mul_ui(y, y, 3, prec);
}

static void loud_cosine(arb_t y, const arb_t x, slong prec) {
    arb_cos(y, x, prec);
    arb_mul_ui(y, y, 3, prec);
}

static void minus_inverse(arb_t y, const arb_t x, slong prec) {
    arb_inv(y, x, prec);
    arb_neg(y, y);
}

static void exp_times_sine(arb_t y, const arb_t x, slong prec) {
    arb_t factor;
    arb_init(factor);
    arb_exp(factor, x, prec);
    arb_sin(y, x, prec);
    arb_mul(y, y, factor, prec);
    arb_clear(factor);
}

#define TRAPPING "-std=c99 -O1 -fsanitize=undefined -fsanitize-undefined-trap-on-error"
#define SATURATE "saturate = true, "
#define SMALL "optimize = 'size', "
#define SIN_PI "equation = [[y'' = -pi^2*y]], initial = { 0, 'pi' }, " SATURATE
#define COS_PI "equation = [[y'' = -pi^2*y]], initial = { 1, 0 }, " SATURATE
#define LOUD "equation = [[y'' = -y]], initial = { 0, 3 }, " SATURATE
#define ROOT "equation = [[2*x*y' = y]], leading = 'sqrt(x)', "
#define ERF "equation = [[y'' = -2*x*y']], initial = { 0, '2/sqrt(pi)' }, "
#define POLE "equation = [[x*y' = -y]], leading = '-1/x', " SATURATE
#define WILD "equation = [[y'' - 2*y' + 2*y = 0]], initial = { 0, 1 }, " SATURATE

static const subject listed[] = {
    {"sine", {1, 15}, {1, 15}, -1, 1, SIN_PI SMALL ULP("1"), {arb_sin_pi}},
    {"sine_tight", {1, 15}, {1, 15}, -1, 1, SIN_PI ULP("0.55"), {arb_sin_pi}},
    {"sine_inside", {1, 15}, {1, 15}, -0.75, 0.75, SIN_PI ULP("1"), {arb_sin_pi}},
    {"cosine_even", {2, 14}, {1, 15}, -1.5, 1.5, COS_PI SMALL, {arb_cos_pi}},
    {"sine_q31", {1, 31}, {1, 31}, -1, 1, SIN_PI SMALL ULP("1"), {arb_sin_pi}},
    {"cosine_q31", {1, 15}, {1, 31}, -1, 1, COS_PI SMALL, {arb_cos_pi}},
    {"root", {1, 15}, {1, 15}, 0, 1, ROOT SATURATE ULP("1"), {arb_sqrt}},
    {"whole_root", {16, 0}, {9, 7}, 0, 30000, ROOT SMALL ULP("1"), {arb_sqrt}},
    {"odd", {4, 12}, {2, 14}, -3, 2, ERF ULP("1"), {arb_hypgeom_erf}},
    {"widening", {4, 12}, {1, 31}, -9, 9, ERF SATURATE SMALL, {arb_hypgeom_erf}},
    {"narrowing", {8, 24}, {1, 15}, 0, 20, J0 SATURATE, {bessel_j0, minus_bessel_j1}},
    {"series", {2, 14}, {2, 14}, -1, 1, EXP SATURATE "method = 'series'", {arb_exp}},
    {"growth", {8, 8}, {8, 8}, -200, 200, EXP SATURATE ULP("1"), {arb_exp, arb_exp}},
    {"relative", {4, 12}, {8, 8}, -8, 8, EXP SATURATE "tolerance = { rel = 0.01 }", {arb_exp}},
    {"growth_wide", {16, 16}, {16, 16}, -20, 60, EXP SATURATE ULP("1"), {arb_exp}},
    {"growth_far", {20, 12}, {8, 8}, -1e6, 1e6, EXP SATURATE, {arb_exp}},
    {"settled_tight", {8, 8}, {2, 14}, -128, 128, ERF SATURATE ULP("0.52"), {arb_hypgeom_erf}},
    {"settled_slowly", {32, 0}, {13, 3}, 0, 2e9, J0 ULP("1"), {bessel_j0}},
    {"essential", {2, 14}, {8, 8}, 0, 2, EXP_OF_INVERSE SATURATE, {exp_of_inverse}},
    {"pole", {8, 8}, {4, 12}, 0, 128, POLE ULP("1"), {minus_inverse}},
    {"pole_wide", {2, 14}, {8, 24}, 0, 2, POLE SMALL, {minus_inverse}},
    {"logarithm", {1, 15}, {4, 12}, 0, 1, LOG SATURATE ULP("1"), {arb_log}},
    {"loud", {8, 8}, {1, 15}, -128, 128, LOUD SMALL ULP("1"), {loud_sine}},
    {"loud_wide", {5, 11}, {1, 31}, -9, 9, LOUD ULP("1"), {loud_sine, loud_cosine}},
    {"loud_often", {9, 7}, {1, 31}, -110, 110, LOUD SMALL, {loud_sine}},
    {"wild", {8, 8}, {8, 8}, 0, 60, WILD ULP("1"), {exp_times_sine}},
};

enum { LISTED = sizeof listed / sizeof *listed };

static pool memory;

static int width_of(q_format type) {
    return type.whole + type.fraction;
}

static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

/* In steps of the format. */
static double saturated(q_format type, double steps) {
    const double size = ldexp(1, width_of(type) - 1);
    return clamp(steps, -size, size - 1);
}

/* Declares NAME_all(x, out), which gives f, f_batch and each of f_derivatives as 32-bit values. */
static void add_caller(text *out, const subject *about) {
    const char *name = about->name;
    text_format(out,
                "void %s_all(int32_t given, int32_t *out);\n"
                "void %s_all(int32_t given, int32_t *out) {\n"
                "    const int%d_t x = (int%d_t)given;\n"
                "    int%d_t y[3] = {0, 0, 0};\n"
                "    %s_batch(1, &x, y);\n",
                name, name, width_of(about->input), width_of(about->input), width_of(about->output),
                name);
    if (about->exact[1] != NULL) {
        text_format(out, "    %s_derivatives(x, y + 1);\n", name);
    }
    text_format(out, "    out[0] = %s(x), out[1] = y[0], out[2] = y[1], out[3] = y[2];\n}\n", name);
}

/* In steps of the output. At 0, a point just above it stands for a limit. */
static double exact_at(const subject *about, int order, double x) {
    arb_ptr values = _arb_vec_init(2);
    arb_set_d(values, x == 0 ? 0x1p-900 : x);
    if (about->drawn != NULL) {
        drawn_value(values + 1, about->drawn, values, PRECISION);
    } else {
        about->exact[order](values + 1, values, x == 0 ? 10 * PRECISION : PRECISION);
    }
    arb_mul_2exp_si(values + 1, values + 1, about->output.fraction);
    const double y = arf_get_d(arb_midref(values + 1), ARF_RND_NEAR);
    _arb_vec_clear(values, 2);
    return saturated(about->output, y);
}

static bool is_within(const subject *about, reported_bound proved, int32_t got, double exact) {
    const double allowed =
        proved.ulp + ldexp(proved.abs, about->output.fraction) + proved.rel * fabs(exact);
    return fabs(got - exact) <= (proved.rel > 0 ? fmax(allowed, 1) : allowed);
}

static void check_subject(const subject *about, const char *report, void *library) {
    void (*all)(int32_t, int32_t *) =
        (void (*)(int32_t, int32_t *))find_function(library, about->name, "_all");
    const reported_bound proved = reported(&memory, report, about->name);
    const double low = saturated(about->input, round(ldexp(about->low, about->input.fraction)));
    const double high = saturated(about->input, round(ldexp(about->high, about->input.fraction)));
    const bool is_wide = width_of(about->input) == 32;
    const int count = is_wide ? WIDE_INPUTS + 1 : MOST_INPUTS;
    bool holds = true;
    double last = NAN, exact[2] = {NAN, NAN};
    for (int i = 0; i < count && holds; i++) {
        const double x = is_wide ? round(low + (high - low) * i / WIDE_INPUTS) : i + INT16_MIN;
        const double inside = clamp(x, low, high);
        for (int k = 0; k <= (about->exact[1] != NULL) && inside != last; k++) {
            exact[k] = exact_at(about, k, ldexp(inside, -about->input.fraction));
        }
        last = inside;
        int32_t got[4];
        all((int32_t)x, got);
        holds = is_within(about, proved, got[0], exact[0]) && got[1] == got[0] &&
                (about->exact[1] == NULL ||
                 (got[2] == got[0] && is_within(about, proved, got[3], exact[1])));
        if (!holds) {
            fprintf(stderr, "%s: at %.0f it is %d, not %.3f\n", about->name, x, got[0], exact[0]);
        }
    }
    check_that(holds, about->name, __FILE__, __LINE__);
}

/* The output is often too small for the values, some of which are infinite at 0. */
static subject drawn_subject(uint64_t *seed, int i) {
    static const char *const tolerances[] = {"ulp = 4", "ulp = 1", "ulp = 0.7", "rel = 1e-3"};
    drawn_equation *drawn = POOL_NEW(&memory, drawn_equation, 1);
    *drawn = drawn_equation_new(seed, (drawn_kind)(i % DRAWN_KINDS));
    const slong *n = drawn->sevenths;
    subject out = {.name = pool_format(&memory, "drawn%d", i), .drawn = drawn};
    out.input.fraction = (int)(4 + check_random(seed, 6));
    out.input.whole = 16 - out.input.fraction;
    out.output.whole = (int)(1 + check_random(seed, 4));
    out.output.fraction = (i < DRAWN_KINDS ? 16 : 32) - out.output.whole;
    const bool is_singular = drawn->kind == DRAWN_PRODUCT || drawn->kind == DRAWN_BESSEL;
    out.low = is_singular ? 0 : -(double)check_random(seed, 8);
    out.high = (double)(1 + check_random(seed, 12));
    const char *goal = check_random(seed, 2) == 0 ? "size" : "speed";
    out.fields = pool_format(&memory,
                             "%s, constants = { a = '%ld/7', b = '%ld/7', c = '%ld/7' }, " SATURATE
                             "tolerance = { %s }, optimize = '%s'",
                             DRAWN_FIELDS[drawn->kind], n[0], n[1], n[2],
                             tolerances[check_random(seed, 4)], goal);
    return out;
}

/* The limits are reached, and the macros stop at them. */
static void check_limits(const char *folder) {
    scratch_write(folder, "limits.c",
                  "#include \"subjects.c\"\n"
                  "static const int16_t v[] = {sine_FROM_REAL(0.5), sine_FROM_REAL(1),\n"
                  "    sine_FROM_REAL(-7), sine_FROM_REAL(0.99998)};\n"
                  "int main(void) {\n"
                  "    return !(v[0] == 16384 && v[1] == 32767 && v[2] == -32768 &&\n"
                  "        v[3] == 32767 && sine(16384) == 32767 && sine(-16384) == -32768 &&\n"
                  "        sine_q31(1 << 30) == INT32_MAX && sine_q31(-(1 << 30)) == INT32_MIN &&\n"
                  "        pole(0) == -32768 && sine_TO_DOUBLE(-32768) == -1);\n"
                  "}\n");
    CHECK(shell(folder,
                TEST_COMPILER " -std=c99 " STRICT_WARNINGS " limits.c -o limits && ./limits"));
}

static void add_solution(text *out, const subject *about) {
    text_format(out,
                "solution '%s' { type = { input = 'q%d.%d', output = 'q%d.%d' }, "
                "domain = { %a, %a }, derivatives = %d, %s }\n",
                about->name, about->input.whole, about->input.fraction, about->output.whole,
                about->output.fraction, about->low, about->high, about->exact[1] != NULL,
                about->fields);
}

int main(int count, char **arguments) {
    pool_init(&memory);
    uint64_t seed = count > 1 ? strtoull(arguments[1], NULL, 10) : 1;
    subject subjects[LISTED + DRAWN];
    text spec = text_new(&memory), narrow = text_new(&memory), callers = text_new(&memory);
    text_add(&callers, "#include \"subjects.c\"\n");
    for (int i = 0; i < LISTED + DRAWN; i++) {
        const subject *about = &subjects[i];
        subjects[i] = i < LISTED ? listed[i] : drawn_subject(&seed, i - LISTED);
        add_solution(&spec, about);
        add_caller(&callers, about);
        if (width_of(about->input) + width_of(about->output) == 32 &&
            strstr(about->fields, "series") == NULL) {
            add_solution(&narrow, about);
        }
    }
    const char *folder = scratch_folder(&memory);
    const char *report = generate(&memory, folder, "subjects", spec.data);
    scratch_write(folder, "callers.c", callers.data);
    void *library = compile(&memory, folder, "callers", "all", TEST_COMPILER, TRAPPING);
    for (int i = 0; report != NULL && library != NULL && i < LISTED + DRAWN; i++) {
        check_subject(&subjects[i], report, library);
    }
    check_limits(folder);
    CHECK(generate(&memory, folder, "narrow", narrow.data) != NULL &&
          shell(folder, "! grep -e high_product -e 'int64_t)[cdr]' narrow.c"));
    pool_clear(&memory);
    return check_summary();
}
