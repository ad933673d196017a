/* Holds one emitted function, in each of its builds, against Arb: at inputs of every size, next to
 * its zeros and ends, and outside its domain. */
#ifndef FROBGEN_TESTS_EMITTED_TRIAL_H
#define FROBGEN_TESTS_EMITTED_TRIAL_H

#include <float.h>
#include <math.h>

#include "emitted/drawn.h"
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
static inline double rounded(const format *type, double x) {
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, x);
    format_round(value, type, value, ARF_RND_NEAR);
    return arf_get_d(value, ARF_RND_NEAR);
}

static inline double advanced(const format *type, double x, slong steps) {
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, x);
    format_advance(value, type, value, steps);
    return arf_get_d(value, ARF_RND_NEAR);
}

static inline void add_input(trial *run, double x) {
    x = rounded(run->type, x);
    if (x >= run->low && x <= run->high) {
        *POOL_APPEND(&memory, run->inputs, run->input_count) = x;
    }
}

static inline void add_neighbourhood(trial *run, double x) {
    static const slong steps[] = {-100000, -300, -2, -1, 0, 1, 2, 300, 100000};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        add_input(run, advanced(run->type, rounded(run->type, x), steps[i]));
    }
}

static inline double computed(const compiled *f, double x, slong order) {
    return order == 0 ? compiled_value(f, x) : compiled_derivative(f, x, order);
}

/* Bisects wherever the result changes sign, or becomes infinite, between a and b. */
static inline void add_turning_point(trial *run, double a, double b, slong order) {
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
static inline void add_far_inputs(trial *run, uint64_t *seed, slong derivatives) {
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

static inline void choose_inputs(trial *run, slong derivatives) {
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

static inline void find_exact(arb_t y, const subject *about, slong order, double x) {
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

static inline void find_allowance(arb_t allowed, const trial *run, const arb_t y) {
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

static inline arf_srcptr arf_of(double x) {
    arf_ptr value = pool_arf(&memory, 1);
    arf_set_d(value, x);
    return value;
}

static inline bool needs_floor(const subject *about) {
    return about->amplitude != NULL ||
           (about->drawn != NULL && about->drawn->kind == DRAWN_BESSEL && isinf(about->high));
}

static inline double amplitude_at(const subject *about, double x) {
    return about->drawn != NULL ? drawn_amplitude(about->drawn, x) : about->amplitude(x);
}

/* The least and the greatest value of the type that the bound allows at x. */
static inline void find_range(double range[2], const trial *run, slong order, double x) {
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
        arb_mul_arf(allowed, allowed, arf_of(amplitude_at(run->about, x)), 64);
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

static inline bool is_allowed(const trial *run, const double range[2], double got, double x,
                              const char *what, size_t build) {
    if ((got >= range[0] && got <= range[1]) || (isnan(got) && isnan(range[0]))) {
        return true;
    }
    fprintf(stderr, "%s, %s, build %zu: at %a it is %a, not in [%a, %a]\n", run->about->name, what,
            build, x, got, range[0], range[1]);
    return false;
}

static inline bool is_accurate(const trial *run, slong order) {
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

static inline bool is_nan_outside(const trial *run, const compiled *f, slong derivatives) {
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

static inline bool has_limits(const trial *run, const compiled *f) {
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
static inline bool has_clean_tails(const trial *run, const compiled *f) {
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

static inline slong derivatives_of(const subject *about) {
    slong count = 0;
    while (count < MOST_DERIVATIVES && about->exact[count + 1] != NULL) {
        count++;
    }
    return count;
}

static inline double finite_end(const format *type, double end) {
    return isinf(end) ? copysign(type->type == TYPE_FLOAT ? FLT_MAX : DBL_MAX, end)
                      : rounded(type, end);
}

static inline const char *end_text(double end) {
    return isinf(end) ? (end < 0 ? "-math.huge" : "math.huge") : pool_format(&memory, "%g", end);
}

static inline void check_subject(const subject *about, const char *report, void *const *libraries) {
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
    if (!check_that((run.bound.floor > 0) == needs_floor(about) && run.bound.floor < 1e-4,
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

#endif
