/* Emitted code for complex solutions keeps the modulus of its error within the reported bound. The
 * argument is "quick", "slow", or "drawn", which a seed and a count may follow. */
#include "base/text.h"
#include "emitted/complex_subjects.h"

enum { SPREAD_INPUTS = 120, CHECK_BITS = 256 };

typedef struct {
    double parts[2];
} complex_value;

static complex_value complex_at(const format *type, const void *array, size_t i) {
    return (complex_value){{value_at(type, array, 2 * i), value_at(type, array, 2 * i + 1)}};
}

/* `called` is f or f_derivatives. */
static complex_value call(const format *type, any_function called, double x, size_t order) {
    double wide[4] = {0};
    float narrow[4] = {0};
    if (type->type == TYPE_DOUBLE) {
        ((void (*)(double, double *))called)(x, wide);
        return complex_at(type, wide, order);
    }
    ((void (*)(float, float *))called)((float)x, narrow);
    return complex_at(type, narrow, order);
}

/* The results are off alignment, between values that must stay as they are. */
static const void *batch_of(const compiled *f, size_t n, const double *x) {
    const size_t bytes = (size_t)f->type->bytes;
    const double fence = 7;
    void *inputs = pool_alloc(&memory, n + 1, bytes);
    char *room = pool_alloc(&memory, 2 * n + 2, bytes);
    values_put(f->type, inputs, n, x);
    values_put(f->type, room, 1, &fence);
    values_put(f->type, room + (2 * n + 1) * bytes, 1, &fence);
    compiled_raw_batch(f, n, inputs, room + bytes);
    CHECK(value_at(f->type, room, 0) == fence && value_at(f->type, room, 2 * n + 1) == fence);
    return room + bytes;
}

static bool are_same(complex_value a, complex_value b) {
    bool same = true;
    for (int k = 0; k < 2; k++) {
        same = same && (a.parts[k] == b.parts[k] || (isnan(a.parts[k]) && isnan(b.parts[k])));
    }
    return same;
}

/* The sign of the real part, and whether it is 0 or infinite. */
static int class_at(const trial *run, double x) {
    const double real = call(run->type, run->builds->value, x, 0).parts[0];
    return (real > 0) + 2 * (real == 0) + 4 * (isinf(real) != 0);
}

/* Adds a, and the inputs around a place before b where the class changes. */
static void add_change(trial *run, double a, double b) {
    add_input(run, a);
    if (fmin(a, b) < run->low || fmax(a, b) > run->high || class_at(run, a) == class_at(run, b)) {
        return;
    }
    for (int i = 0; i < 70; i++) {
        const double middle = rounded(run->type, a / 2 + b / 2);
        *(class_at(run, middle) == class_at(run, a) ? &a : &b) = middle;
    }
    for (slong steps = -1; steps <= 2; steps++) {
        add_input(run, advanced(run->type, a, steps));
    }
}

static void choose_complex_inputs(trial *run) {
    const double low = fmax(run->low, fmin(run->high, 0) - CORE);
    const double width = fmin(run->high, CORE) - low;
    uint64_t seed = 1;
    for (int i = 0; i < SPREAD_INPUTS; i++) {
        const double x =
            low + width * (i + (double)check_random(&seed, 9973) / 9973) / SPREAD_INPUTS;
        add_change(run, x, x + width / SPREAD_INPUTS);
    }
    for (int scale = 0; scale < 1075; scale += 1 + scale / 6) {
        const double size = 1 + (double)check_random(&seed, 999983) / 999983;
        for (int sign = -1; sign <= 1; sign += 2) {
            add_input(run, ldexp(sign * size, -scale));
            add_change(run, ldexp(sign * size, scale), ldexp(sign * size, scale + 1));
        }
    }
    add_neighbourhood(run, run->low);
    add_neighbourhood(run, run->high);
    add_neighbourhood(run, 0);
}

static void find_complex_exact(acb_t y, const complex_subject *about, size_t order, double x) {
    acb_t input;
    acb_init(input);
    acb_set_d(input, x);
    for (slong prec = 128; prec <= MOST_PRECISION; prec *= 2) {
        if (about->exact[0] != NULL) {
            about->exact[order](y, input, prec);
        } else {
            exponentials_value(y, &about->formula, input, prec);
        }
        if (acb_rel_accuracy_bits(y) >= 90 || x == 0) {
            break;
        }
    }
    acb_clear(input);
}

/* An infinite part stands for the nearest number of its sign that is past the type's range. */
static bool is_within(const trial *run, const complex_subject *about, const acb_t y, double x,
                      complex_value got) {
    acb_ptr error = pool_acb(&memory, 1);
    arb_ptr size = pool_arb(&memory, 3);
    arb_ptr allowed = size + 1;
    arb_ptr edge = size + 2;
    acb_abs(size, y, CHECK_BITS);
    if (run->bound.floor > 0 && fabs(x) >= run->bound.floor_from) {
        arb_set_d(edge, run->bound.floor * about->amplitude);
        arb_max(size, size, edge, CHECK_BITS);
    }
    find_allowance(allowed, run, size);
    for (int k = 0; k < 2; k++) {
        arb_ptr part = k == 0 ? acb_realref(error) : acb_imagref(error);
        arb_set_d(edge, finite_end(run->type, got.parts[k]));
        arb_sub(part, k == 0 ? acb_realref(y) : acb_imagref(y), edge, CHECK_BITS);
        if (isinf(got.parts[k]) && (got.parts[k] > 0 ? arb_is_positive : arb_is_negative)(part)) {
            arb_zero(part);
        }
    }
    acb_abs(size, error, CHECK_BITS);
    return arb_is_finite(size) && arb_le(size, allowed);
}

static bool is_right(const trial *run, const complex_subject *about, const acb_t y, double x,
                     complex_value got) {
    const double *limit = about->limits[x > run->low];
    const bool holds = acb_is_finite(y)
                           ? is_within(run, about, y, x, got)
                           : x == 0 && are_same(got, (complex_value){{limit[0], limit[1]}});
    if (!holds) {
        fprintf(stderr, "%s: at %a it is (%a, %a)\n", about->name, x, got.parts[0], got.parts[1]);
    }
    return holds;
}

static bool is_complex_accurate(const trial *run, const complex_subject *about, size_t order) {
    const void *batches[WAYS] = {0};
    for (size_t b = 0; b < run->build_count; b++) {
        batches[b] = batch_of(&run->builds[b], run->input_count, run->inputs);
    }
    acb_ptr y = pool_acb(&memory, 1);
    bool holds = true;
    for (size_t i = 0; i < run->input_count && holds; i++) {
        const double x = run->inputs[i];
        find_complex_exact(y, about, order, x);
        for (size_t b = 0; b < run->build_count && holds; b++) {
            const compiled *f = &run->builds[b];
            holds = f->derivatives == NULL ||
                    is_right(run, about, y, x, call(f->type, f->derivatives, x, order));
            if (order == 0) {
                holds = holds && is_right(run, about, y, x, call(f->type, f->value, x, 0)) &&
                        is_right(run, about, y, x, complex_at(f->type, batches[b], i));
            }
        }
    }
    return holds;
}

/* The limits at infinite ends, and NaN in both parts outside the domain. */
static bool has_right_ends(const trial *run, const complex_subject *about, const compiled *f) {
    const double x[] = {isinf(about->low) ? about->low : advanced(f->type, run->low, -1),
                        isinf(about->high) ? about->high : advanced(f->type, run->high, 1), NAN};
    const void *batch = batch_of(f, 3, x);
    bool holds = true;
    for (size_t i = 0; i < 3; i++) {
        const complex_value wanted =
            isinf(x[i]) ? (complex_value){{about->limits[i][0], about->limits[i][1]}}
                        : (complex_value){{NAN, NAN}};
        holds = holds && are_same(call(f->type, f->value, x[i], 0), wanted) &&
                are_same(complex_at(f->type, batch, i), wanted);
    }
    return holds;
}

static bool has_right_short_batches(const trial *run, const compiled *f) {
    const void *wanted = batch_of(f, LONGEST_TAIL, run->inputs);
    bool holds = true;
    for (size_t n = 0; n < LONGEST_TAIL; n++) {
        const void *got = batch_of(f, n, run->inputs);
        for (size_t i = 0; i < n; i++) {
            holds = holds && are_same(complex_at(f->type, got, i), complex_at(f->type, wanted, i));
        }
    }
    return holds;
}

static void check_complex(const complex_subject *about, const char *report,
                          void *const *libraries) {
    const format *type = format_of(about->type);
    trial run = {.type = type,
                 .low = finite_end(type, about->low),
                 .high = finite_end(type, about->high),
                 .bound = reported(&memory, report, about->name)};
    for (size_t i = 0; i < WAYS; i++) {
        if (libraries[i] != NULL) {
            run.builds[run.build_count++] = compiled_find(libraries[i], about->name, type);
        }
    }
    choose_complex_inputs(&run);
    bool holds = (run.bound.floor > 0) == (about->amplitude > 0) &&
                 run.bound.floor <= about->floor && is_complex_accurate(&run, about, 0) &&
                 (about->exact[1] == NULL || is_complex_accurate(&run, about, 1));
    for (size_t b = 0; b < run.build_count; b++) {
        holds = holds && has_right_ends(&run, about, &run.builds[b]) &&
                has_right_short_batches(&run, &run.builds[b]);
    }
    check_that(holds, about->name, __FILE__, __LINE__);
}

/* `chosen` has a bit for each of the ways to build, and `flags` follow their own. */
static void check_group(const complex_subject *subjects, unsigned chosen, const char *flags) {
    const char *folder = scratch_folder(&memory);
    text spec = text_new(&memory);
    for (const complex_subject *about = subjects; about->name != NULL; about++) {
        text_format(&spec,
                    "solution '%s' { type = 'complex %s', domain = { %s, %s }, derivatives = %d, "
                    "%s }\n",
                    about->name, format_of(about->type)->name, end_text(about->low),
                    end_text(about->high), about->exact[1] != NULL, about->fields);
    }
    const char *report = generate(&memory, folder, "subjects", spec.data);
    void *libraries[WAYS] = {0};
    for (size_t i = 0; report != NULL && i < WAYS; i++) {
        if ((chosen >> i & 1U) != 0 && *ways[i].compiler != '\0') {
            libraries[i] =
                compile(&memory, folder, "subjects", pool_format(&memory, "way%zu", i),
                        ways[i].compiler, pool_format(&memory, "%s %s", ways[i].flags, flags));
        }
    }
    for (const complex_subject *about = subjects; libraries[1] != NULL && about->name != NULL;
         about++) {
        check_complex(about, report, libraries);
    }
}

int main(int count, char **arguments) {
    enum { WIDEST_C = 1 << 0, AVX2_C = 1 << 1, CLANG_CXX = 1 << 6 };
    pool_init(&memory);
    if (CHECK(count >= 2) && strcmp(arguments[1], "quick") == 0) {
        check_group(QUICK_SUBJECTS, WIDEST_C | AVX2_C, "");
    } else if (count >= 2 && strcmp(arguments[1], "slow") == 0) {
        check_group(SLOW_SUBJECTS, AVX2_C | CLANG_CXX, "-O0");
    } else if (count >= 2) {
        const uint64_t seed = count > 2 ? strtoull(arguments[2], NULL, 10) : 1;
        const long drawn = count > 3 ? strtol(arguments[3], NULL, 10) : 2;
        check_group(drawn_complex_subjects(seed, (int)drawn), AVX2_C, "");
    }
    pool_clear(&memory);
    return check_summary();
}
