/* Emitted code, built in every way that is at hand, stays within the bound that frobgen reported.
 * The argument names the group of subjects: "series", "piecewise", "tails", "waves", or "auto" for
 * random ones. */
#include <float.h>
#include <math.h>

#include "base/text.h"
#include "emitted/drawn.h"
#include "emitted/far.h"
#include "emitted/fields.h"
#include "emitted/generated.h"

enum { MOST_DERIVATIVES = 2, RANDOM_INPUTS = 300, LONGEST_TAIL = 34, MOST_PRECISION = 1 << 13 };
enum { CORE = 150 }; /* a wider domain is sampled evenly this far, and by powers of two beyond */

typedef struct {
    const char *name;
    value_type type;
    double low, high;
    const char *fields;
    reference exact[MOST_DERIVATIVES + 1]; /* the function, and each derivative to be emitted */
    double limit;                  /* at an end where `exact` is not finite; 1 stands for none */
    const drawn_equation *drawn;   /* in place of `exact`, or NULL */
    double at_infinity[2];         /* the limits at infinite ends, of the function itself */
    double (*amplitude)(double x); /* no less than that of its oscillation, if it has a floor */
} subject;

static const subject series[] = {
    {"j0_near", TYPE_DOUBLE, 0, 2, J0 "tolerance = { rel = 2e-15 }", {bessel_j0}, 1},
    {"j0_slope", TYPE_FLOAT, -1, 1, J0, {bessel_j0, minus_bessel_j1}, 1},
    {"j_third", TYPE_DOUBLE, 0, 1, J_THIRD, {bessel_j_third}, 1},
    {"j_third_f", TYPE_FLOAT, 0, 1, J_THIRD, {bessel_j_third}, 1},
    {"j5", TYPE_DOUBLE, -1, 1, J5 ULP("8"), {bessel_j5}, 1},
    {"y0_near", TYPE_DOUBLE, 0, 0.5, Y0 ULP("8"), {bessel_y0}, -INFINITY},
    {"y1_near", TYPE_FLOAT, 0, 1, Y1 ULP("8"), {bessel_y1}, -INFINITY},
    {"ai", TYPE_DOUBLE, -1, 1, AI MIXED("1e-14"), {airy_ai, airy_ai_prime, airy_ai_second}, 1},
    {"si", TYPE_DOUBLE, -1, 2, SI, {arb_hypgeom_si}, 1},
    {"versine", TYPE_FLOAT, -1, 1, VERSINE ULP("6"), {one_minus_cos}, 1},
    {"spiral", TYPE_DOUBLE, 0, 3, COS_2_LOG MIXED("1e-13"), {cos_2_log}, NAN},
    {"damped", TYPE_FLOAT, 0, 2, X_SIN_LOG MIXED("1e-5"), {x_sin_log}, 0},
    {"p5", TYPE_DOUBLE, -3, 3, P5 MIXED("1e-13"), {legendre_p5}, 1},
    {"far", TYPE_DOUBLE, 2, 1e300, EXP_OF_INVERSE, {exp_of_inverse}, 1},
    {0}};

static const subject piecewise[] = {
    {"j0_wide", TYPE_DOUBLE, 0, 50, J0, {bessel_j0}, 1},
    {"j0_tight", TYPE_DOUBLE, 0, 6, J0 ULP("1"), {bessel_j0}, 1},
    {"j1_odd", TYPE_FLOAT, -20, 12, J1 ULP("2"), {bessel_j1}, 1},
    {"j_third", TYPE_DOUBLE, 0, 7, J_THIRD, {bessel_j_third}, 1},
    {"y0_wide", TYPE_DOUBLE, 0, 8, Y0, {bessel_y0}, -INFINITY},
    {"y1_small", TYPE_FLOAT, 0, 10, Y1 "optimize = 'size'", {bessel_y1}, -INFINITY},
    {"k0", TYPE_FLOAT, 0, 110, K0, {bessel_k0}, INFINITY},
    {"ai", TYPE_DOUBLE, -6, 4, AI, {airy_ai, airy_ai_prime}, 1},
    {"erfc_tail", TYPE_DOUBLE, 26, 27.5, ERFC, {arb_hypgeom_erfc}, 1},
    {"exp_all", TYPE_FLOAT, -105, 90, EXP, {arb_exp}, 1},
    {"si", TYPE_DOUBLE, 0, 12, SI, {arb_hypgeom_si}, 1},
    {"versine", TYPE_DOUBLE, -1, 7, VERSINE, {one_minus_cos}, 1},
    {"sin_to_one", TYPE_DOUBLE, 0, 20, SIN "tolerance = { abs = 1e-16 }", {arb_sin}, 1},
    {"j0_to_one", TYPE_FLOAT, -1, 1, J0 "tolerance = { abs = 4e-8 }", {bessel_j0}, 1},
    {"k", TYPE_DOUBLE, 0, 1, ELLIPTIC_K, {elliptic_k}, INFINITY},
    {"spiral", TYPE_FLOAT, 0.25, 4, COS_2_LOG, {cos_2_log}, 1},
    {0}};

#define ALL -INFINITY, INFINITY

static const subject tails[] = {
    {"erfc_all", TYPE_DOUBLE, ALL, ERFC, {far_erfc}, 1, NULL, {2, 0}},
    {"exp_all", TYPE_FLOAT, ALL, EXP ULP("1"), {far_exp, far_exp}, 1, NULL, {0, INFINITY}},
    {"k0_all", TYPE_DOUBLE, 0, INFINITY, K0_FROM_INFINITY, {far_k0}, INFINITY},
    {"k0_wide", TYPE_FLOAT, 1, 300, K0 "optimize = 'size'", {bessel_k0}, 1},
    {"atan_all", TYPE_DOUBLE, ALL, ATAN ULP("0.6"), {arb_atan}, 1, NULL, {-HALF_PI, HALF_PI}},
    {"log_all", TYPE_FLOAT, 0, INFINITY, LOG, {arb_log, arb_inv}, -INFINITY, NULL, {0, INFINITY}},
    {"p5_all", TYPE_DOUBLE, ALL, P5, {legendre_p5}, 1, NULL, {-INFINITY, INFINITY}},
    {"k_left", TYPE_DOUBLE, -INFINITY, 0.5, ELLIPTIC_K, {elliptic_k}, 1},
    {"flat", TYPE_DOUBLE, 0, INFINITY, FLAT, {far_flat}, 0, NULL, {0, 1}},
    {0}};

static const subject waves[] = {
    {"j0_all", TYPE_DOUBLE, ALL, J0, {bessel_j0}, 1, NULL, {0, 0}, bessel_amplitude},
    {"j1_all", TYPE_FLOAT, ALL, J1 ULP("2"), {bessel_j1}, 1, NULL, {0, 0}, bessel_amplitude},
    {"sin_all", TYPE_DOUBLE, ALL, SIN ULP("1"), {arb_sin}, 1, NULL, {NAN, NAN}, unit_amplitude},
    {"sin_abs",
     TYPE_FLOAT,
     0,
     INFINITY,
     SIN "tolerance = { abs = 1e-6 }",
     {arb_sin},
     1,
     NULL,
     {0, NAN}},
    {"si_all", TYPE_DOUBLE, ALL, SI_RATIONAL, {arb_hypgeom_si}, 1, NULL, {-HALF_PI, HALF_PI}},
    {"versine",
     TYPE_DOUBLE,
     1,
     INFINITY,
     VERSINE,
     {one_minus_cos},
     1,
     NULL,
     {0, NAN},
     unit_amplitude},
    {"ai_left", TYPE_FLOAT, -1e6, 0, AI, {airy_ai}, 1, NULL, {0, 0}, airy_amplitude},
    {"spiral", TYPE_DOUBLE, 1, INFINITY, COS_2_LOG, {cos_2_log}, 1, NULL, {0, NAN}, unit_amplitude},
    {0}};

typedef struct {
    const char *compiler; /* empty when it is not installed */
    const char *flags;
} way_to_build;

static const way_to_build ways[] = {
    {TEST_COMPILER, "-std=c99 -O2"},
    {TEST_COMPILER, "-std=c99 -O0 -DFROBGEN_SIMD=1"},
    {TEST_COMPILER, "-O2 -ffp-contract=fast -DFROBGEN_SIMD=0 " TEST_NATIVE},
    {TEST_CLANG, "-std=c99 -O3 -ffp-contract=fast " TEST_NATIVE},
    {TEST_CLANG, "-std=c99 -O1 -ffp-contract=off -DFROBGEN_SIMD=1"},
    {TEST_GXX, "-std=c++17 -O2 -ffp-contract=fast"},
    {TEST_CLANGXX, "-x c++ -std=c++17 -Os"}};

enum { WAYS = sizeof ways / sizeof *ways };

static pool memory;

typedef struct {
    const subject *about;
    const format *type;
    double low, high; /* rounded */
    reported_bound bound;
    compiled builds[WAYS];
    size_t build_count;
    double *inputs;
    size_t input_count;
} trial;

/* Not by casts, which GCC 12 drops when it vectorises two of them. */
static double rounded(const format *type, double x) {
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, x);
    format_round(value, type, value, ARF_RND_NEAR);
    return arf_get_d(value, ARF_RND_NEAR);
}

static double advanced(const format *type, double x, slong steps) {
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, x);
    format_advance(value, type, value, steps);
    return arf_get_d(value, ARF_RND_NEAR);
}

static void add_input(trial *run, double x) {
    x = rounded(run->type, x);
    if (x >= run->low && x <= run->high) {
        *POOL_APPEND(&memory, run->inputs, run->input_count) = x;
    }
}

static void add_neighbourhood(trial *run, double x) {
    static const slong steps[] = {-100000, -300, -2, -1, 0, 1, 2, 300, 100000};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        add_input(run, advanced(run->type, rounded(run->type, x), steps[i]));
    }
}

static double computed(const compiled *f, double x, slong order) {
    return order == 0 ? compiled_value(f, x) : compiled_derivative(f, x, order);
}

/* Bisects wherever the result changes sign, or becomes infinite, between a and b. */
static void add_turning_point(trial *run, double a, double b, slong order) {
    const double first = computed(run->builds, a, order);
    const double last = computed(run->builds, b, order);
    if ((first > 0) == (last > 0) && isinf(first) == isinf(last)) {
        return;
    }
    for (int i = 0; i < 70; i++) {
        const double middle = rounded(run->type, a / 2 + b / 2);
        const double value = computed(run->builds, middle, order);
        *((value > 0) == (first > 0) && isinf(value) == isinf(first) ? &a : &b) = middle;
    }
    add_neighbourhood(run, a);
}

/* Every size past the core, with the zeros and the overflows that lie near each. */
static void add_far_inputs(trial *run, uint64_t *seed, slong derivatives) {
    double last = 1;
    for (int scale = 0; scale < run->type->max_exponent; scale += 1 + scale / 24) {
        const double size = ldexp(1 + (double)check_random(seed, 999983) / 999983, scale);
        for (int sign = -1; sign <= 1; sign += 2) {
            const double x = rounded(run->type, sign * size);
            add_input(run, x);
            add_neighbourhood(run, ldexp(sign, scale));
            for (slong order = 0; x >= run->low && x <= run->high && order <= derivatives;
                 order++) {
                add_turning_point(run, x, fmax(fmin(sign * last, run->high), run->low), order);
            }
        }
        last = size;
    }
}

static void choose_inputs(trial *run, slong derivatives) {
    const bool is_wide = run->high - run->low > 2 * CORE;
    const double low = is_wide ? fmax(run->low, -CORE) : run->low;
    const double width = (is_wide ? fmin(run->high, CORE) : run->high) - low;
    uint64_t seed = 1;
    for (int i = 0; i < RANDOM_INPUTS; i++) {
        add_input(run, low + width * ldexp((double)check_random(&seed, WORD(1) << 52), -52));
    }
    /* Toward each end and 0 through every scale, the subnormals too. */
    const double targets[] = {run->low, run->high, 0};
    for (int i = 0; i < 3; i++) {
        add_neighbourhood(run, targets[i]);
        for (int scale = 0; scale < 1080; scale += 1 + scale / 16) {
            const double gap = ldexp(1 + (double)check_random(&seed, 9973) / 9973, -scale);
            if (rounded(run->type, targets[i] + gap) != targets[i]) {
                add_input(run, targets[i] + gap);
                add_input(run, targets[i] - gap);
            }
        }
    }
    /* Pieces meet at short binary fractions. */
    for (int i = 0; i < 100; i++) {
        const double from = low + width * i / 100;
        const double joint = rounded(run->type, floor(from * 8) / 8);
        add_input(run, joint);
        add_input(run, advanced(run->type, joint, -1));
        for (slong order = 0; order <= derivatives; order++) {
            add_turning_point(run, from, fmin(from + width / 100, run->high), order);
        }
    }
    if (is_wide) {
        add_far_inputs(run, &seed, derivatives);
    }
    add_neighbourhood(run, 6.283185307179586); /* the double zero of 1 - cos(x) */
}

static void find_exact(arb_t y, const subject *about, slong order, double x) {
    arb_t input;
    arb_init(input);
    arb_set_d(input, x);
    for (slong prec = 128; prec <= MOST_PRECISION; prec *= 2) {
        if (about->drawn != NULL) {
            drawn_value(y, about->drawn, input, prec);
        } else {
            about->exact[order](y, input, prec);
        }
        if (arb_rel_accuracy_bits(y) >= 90) {
            break;
        }
    }
    arb_clear(input);
}

static void find_allowance(arb_t allowed, const trial *run, const arb_t y) {
    enum { PRECISION = 128 };
    arb_t term;
    arb_init(term);
    arb_set_d(allowed, run->bound.ulp);
    arb_mul_2exp_si(allowed, allowed, format_ulp_exponent(run->type, arb_midref(y)));
    arb_set_d(term, run->bound.rel);
    arb_mul(term, term, y, PRECISION);
    arb_abs(term, term);
    arb_add(allowed, allowed, term, PRECISION);
    arb_set_d(term, run->bound.abs);
    arb_add(allowed, allowed, term, PRECISION);
    arb_one(term);
    arb_mul_2exp_si(term, term, format_step_exponent(run->type));
    arb_max(allowed, allowed, term, PRECISION);
    arb_clear(term);
}

static arf_srcptr arf_of(double x) {
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, x);
    return value;
}

/* The least and the greatest value of the type that the bound allows at x. */
static void find_range(double range[2], const trial *run, slong order, double x) {
    arb_ptr y = pool_arb(&memory, 3);
    arb_ptr allowed = y + 1;
    arb_ptr edge = y + 2;
    find_exact(y, run->about, order, x);
    if (!arb_is_finite(y)) {
        CHECK((x == run->low || x == run->high) && run->about->limit != 1);
        range[0] = range[1] = run->about->limit;
        return;
    }
    arb_abs(edge, y);
    if (run->bound.floor > 0 && fabs(x) >= run->bound.floor_from) {
        arb_set_d(allowed, run->bound.floor);
        arb_mul_arf(allowed, allowed, arf_of(run->about->amplitude(x)), 64);
        arb_max(edge, edge, allowed, 256);
    }
    find_allowance(allowed, run, edge);
    for (int side = 0; side < 2; side++) {
        (side == 0 ? arb_sub : arb_add)(edge, y, allowed, 256);
        format_round(arb_midref(edge), run->type, arb_midref(edge),
                     side == 0 ? ARF_RND_CEIL : ARF_RND_FLOOR);
        range[side] = arf_get_d(arb_midref(edge), ARF_RND_NEAR);
    }
}

static bool is_allowed(const trial *run, const double range[2], double got, double x,
                       const char *what, size_t build) {
    if ((got >= range[0] && got <= range[1]) || (isnan(got) && isnan(range[0]))) {
        return true;
    }
    fprintf(stderr, "%s, %s, build %zu: at %a it is %a, not in [%a, %a]\n", run->about->name, what,
            build, x, got, range[0], range[1]);
    return false;
}

static bool is_accurate(const trial *run, slong order) {
    const double *batches[WAYS];
    for (size_t b = 0; b < run->build_count; b++) {
        batches[b] = compiled_batch(&memory, &run->builds[b], run->input_count, run->inputs);
    }
    for (size_t i = 0; i < run->input_count; i++) {
        const double x = run->inputs[i];
        double range[2];
        find_range(range, run, order, x);
        for (size_t b = 0; b < run->build_count; b++) {
            const compiled *f = &run->builds[b];
            if ((order == 0 && !is_allowed(run, range, compiled_value(f, x), x, "value", b)) ||
                (order == 0 && !is_allowed(run, range, batches[b][i], x, "batch", b)) ||
                (f->derivatives != NULL &&
                 !is_allowed(run, range, compiled_derivative(f, x, order), x, "derivative", b))) {
                return false;
            }
        }
    }
    return true;
}

static bool is_nan_outside(const trial *run, const compiled *f, slong derivatives) {
    const bool has[2] = {isinf(run->about->low), isinf(run->about->high)};
    const double outside[] = {has[0] ? NAN : advanced(run->type, run->low, -1),
                              has[1] ? NAN : advanced(run->type, run->high, 1),
                              has[0] ? NAN : -INFINITY,
                              has[1] ? NAN : INFINITY,
                              NAN,
                              -NAN};
    const size_t count = sizeof outside / sizeof *outside;
    const double *batch = compiled_batch(&memory, f, count, outside);
    bool holds = true;
    for (size_t i = 0; i < count; i++) {
        holds = holds && isnan(batch[i]) && isnan(compiled_value(f, outside[i])) &&
                isnan(computed(f, outside[i], derivatives));
    }
    return holds;
}

static bool has_limits(const trial *run, const compiled *f) {
    const double ends[] = {run->about->low, run->about->high};
    const double *batch = compiled_batch(&memory, f, 2, ends);
    bool holds = true;
    for (int i = 0; i < 2; i++) {
        const double limit = rounded(run->type, run->about->at_infinity[i]);
        const double got = compiled_value(f, ends[i]);
        holds = holds && (isfinite(ends[i]) || (got == limit && batch[i] == limit) ||
                          (isnan(limit) && isnan(got) && isnan(batch[i])));
    }
    return holds;
}

/* Each short length, in place and off alignment, gives what a long batch does, and no more. */
static bool has_clean_tails(const trial *run, const compiled *f) {
    const double *x = run->inputs + RANDOM_INPUTS - LONGEST_TAIL / 2;
    const double *wanted = compiled_batch(&memory, f, LONGEST_TAIL + 2, x);
    char *array = pool_alloc(&memory, LONGEST_TAIL + 2, sizeof(double));
    bool holds = true;
    for (size_t n = 0; n <= LONGEST_TAIL; n++) {
        values_put(run->type, array, LONGEST_TAIL + 2, x);
        compiled_raw_batch(f, n, array + run->type->bytes, array + run->type->bytes);
        for (size_t i = 0; i < LONGEST_TAIL + 2; i++) {
            const double got = value_at(run->type, array, i);
            const double expected = i >= 1 && i <= n ? wanted[i] : x[i];
            holds = holds && (got == expected || (isnan(got) && isnan(expected)));
        }
    }
    return holds;
}

static slong derivatives_of(const subject *about) {
    slong count = 0;
    while (count < MOST_DERIVATIVES && about->exact[count + 1] != NULL) {
        count++;
    }
    return count;
}

static double finite_end(const format *type, double end) {
    return isinf(end) ? copysign(type->type == TYPE_FLOAT ? FLT_MAX : DBL_MAX, end)
                      : rounded(type, end);
}

static const char *end_text(double end) {
    return isinf(end) ? (end < 0 ? "-math.huge" : "math.huge") : pool_format(&memory, "%g", end);
}

static void check_subject(const subject *about, const char *report, void *const *libraries) {
    const format *type = format_of(about->type);
    trial run = {.about = about,
                 .type = type,
                 .low = finite_end(type, about->low),
                 .high = finite_end(type, about->high),
                 .bound = reported(&memory, report, about->name)};
    for (size_t i = 0; i < WAYS; i++) {
        if (libraries[i] != NULL) {
            run.builds[run.build_count++] = compiled_find(libraries[i], about->name, type);
        }
    }
    if (!check_that((run.bound.floor > 0) == (about->amplitude != NULL) && run.bound.floor < 1e-4,
                    about->name, __FILE__, __LINE__)) {
        return;
    }
    const slong derivatives = derivatives_of(about);
    choose_inputs(&run, derivatives);
    for (slong order = 0; order <= derivatives; order++) {
        check_that(is_accurate(&run, order), about->name, __FILE__, __LINE__);
    }
    for (size_t b = 0; b < run.build_count; b++) {
        check_that(is_nan_outside(&run, &run.builds[b], derivatives), about->name, __FILE__,
                   __LINE__);
        check_that(has_limits(&run, &run.builds[b]), about->name, __FILE__, __LINE__);
        check_that(has_clean_tails(&run, &run.builds[b]), about->name, __FILE__, __LINE__);
    }
}

static void check_group(const subject *subjects, const char *method) {
    const char *folder = scratch_folder(&memory);
    text spec = text_new(&memory);
    for (const subject *about = subjects; about->name != NULL; about++) {
        text_format(&spec,
                    "solution '%s' { type = '%s', domain = { %s, %s }, method = '%s', "
                    "derivatives = %ld, %s }\n",
                    about->name, format_of(about->type)->name, end_text(about->low),
                    end_text(about->high), method, derivatives_of(about), about->fields);
    }
    const char *report = generate(&memory, folder, "subjects", spec.data);
    void *libraries[WAYS] = {0};
    for (size_t i = 0; report != NULL && i < WAYS; i++) {
        if (*ways[i].compiler != '\0') {
            libraries[i] = compile(&memory, folder, "subjects", pool_format(&memory, "way%zu", i),
                                   ways[i].compiler, ways[i].flags);
        }
    }
    if (libraries[0] == NULL) {
        return;
    }
    /* What is left comes with the compiler: the processor's features, and the stack's guard. */
    CHECK(shell(folder, "nm -u way0.o way1.o way2.o > needed && ! grep -v -e __cpu_ -e __stack_chk "
                        "-e _GLOBAL_OFFSET_TABLE_ -e '^way' -e '^$' needed"));
    CHECK(shell(folder, "nm way0.o > symbols && ! grep ' [bBdDC] ' symbols"));
    CHECK(*TEST_CLANG == '\0' || *TEST_NATIVE == '\0' ||
          shell(folder, TEST_CLANG " -fsyntax-only -freciprocal-math subjects.c 2>&1 | "
                                   "grep -q 'fails under -fassociative-math'"));
    for (const subject *about = subjects; about->name != NULL; about++) {
        check_subject(about, report, libraries);
    }
}

static const subject *drawn_subjects(uint64_t seed) {
    static const char *const tolerances[] = {"ulp = 4", "ulp = 1", "ulp = 2.5", "rel = 3e-7",
                                             "rel = 1e-5, abs = 1e-6"};
    enum { COUNT = 3 * DRAWN_KINDS };
    subject *subjects = POOL_NEW(&memory, subject, COUNT + 1);
    for (int i = 0; i < COUNT; i++) {
        drawn_equation *drawn = POOL_NEW(&memory, drawn_equation, 1);
        *drawn = drawn_equation_new(&seed, (drawn_kind)(i % DRAWN_KINDS));
        const bool is_singular = drawn->kind == DRAWN_PRODUCT || drawn->kind == DRAWN_BESSEL;
        const slong *n = drawn->sevenths;
        subject *next = &subjects[i];
        *next = (subject){.name = pool_format(&memory, "drawn%d", i), .drawn = drawn};
        next->type = check_random(&seed, 2) == 0 ? TYPE_DOUBLE : TYPE_FLOAT;
        next->low = is_singular ? 0 : -(double)check_random(&seed, 40) / 10;
        next->high = (double)(1 + check_random(&seed, 60)) / 10;
        const char *goal = check_random(&seed, 3) == 0 ? "size" : "speed";
        next->fields = pool_format(&memory,
                                   "%s, constants = { a = '%ld/7', b = '%ld/7', c = '%ld/7' }, "
                                   "tolerance = { %s }, optimize = '%s'",
                                   DRAWN_FIELDS[drawn->kind], n[0], n[1], n[2],
                                   tolerances[check_random(&seed, 5)], goal);
    }
    return subjects;
}

/* A second argument is the seed. */
int main(int count, char **arguments) {
    pool_init(&memory);
    if (CHECK(count >= 2) && strcmp(arguments[1], "auto") == 0) {
        check_group(drawn_subjects(count > 2 ? strtoull(arguments[2], NULL, 10) : 1), "auto");
    } else if (count >= 2 && strcmp(arguments[1], "tails") == 0) {
        check_group(tails, "auto");
    } else if (count >= 2 && strcmp(arguments[1], "waves") == 0) {
        check_group(waves, "auto");
    } else if (count >= 2) {
        check_group(strcmp(arguments[1], "series") == 0 ? series : piecewise, arguments[1]);
    }
    pool_clear(&memory);
    return check_summary();
}
