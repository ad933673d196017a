/* Chooses inputs, and measures errors against Arb. */
#include "samples.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    RANDOM_INPUTS = 65536,
    MOST_CHECKED = 4096,
    ZERO_SEARCH_CELLS = 256, /* one zero is sought in each */
    NEIGHBOURS = 16,         /* on each side of a zero */
    EXACT_BITS = 70,
    FIRST_PRECISION = 128,
    LAST_PRECISION = 4096
};

static void exact_value(arb_t y, const row *function, double x) {
    arb_t input;
    arb_init(input);
    arb_set_d(input, x);
    for (slong prec = FIRST_PRECISION; prec <= LAST_PRECISION; prec *= 2) {
        function->exact(y, input, prec);
        if (arb_rel_accuracy_bits(y) >= EXACT_BITS) {
            break;
        }
    }
    arb_clear(input);
}

static double narrow(value_type type, double x) {
    return type == TYPE_FLOAT ? (float)x : x;
}

/* An array that starts on a cache line, so that no run differs from another by chance. */
static void *aligned_array(pool *memory, size_t bytes) {
    enum { LINE = 64 };
    char *start = pool_alloc(memory, bytes + LINE, 1);
    return start + (LINE - (uintptr_t)start % LINE);
}

static samples samples_from(pool *memory, const row *function, value_type type, const double *x,
                            size_t count) {
    samples made = {format_of(type), count, .checked = FLINT_MIN(count, MOST_CHECKED)};
    made.x = aligned_array(memory, count * (size_t)made.type->bytes);
    made.y = aligned_array(memory, count * (size_t)made.type->bytes);
    made.exact = pool_arb(memory, (slong)made.checked);
    for (size_t i = 0; i < count; i++) {
        if (type == TYPE_FLOAT) {
            ((float *)made.x)[i] = (float)x[i];
        } else {
            ((double *)made.x)[i] = x[i];
        }
    }
    for (size_t i = 0; i < made.checked; i++) {
        exact_value(made.exact + i, function, narrow(type, x[i]));
    }
    return made;
}

samples samples_at_random(pool *memory, const row *function, value_type type) {
    double *x = POOL_NEW(memory, double, RANDOM_INPUTS);
    uint64_t state = 1;
    for (size_t i = 0; i < RANDOM_INPUTS; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const double share = ldexp((double)(state >> 11U | 1U), -53);
        x[i] = function->low + (function->high - function->low) * share;
    }
    return samples_from(memory, function, type, x, RANDOM_INPUTS);
}

static bool is_positive_at(const row *function, double x) {
    arb_t y;
    arb_init(y);
    exact_value(y, function, x);
    const bool positive = arb_is_positive(y);
    arb_clear(y);
    return positive;
}

/* The last value of the type, from `low` on, before the sign changes. */
static double bisect(const row *function, value_type type, double low, double high) {
    const bool starts_positive = is_positive_at(function, low);
    for (;;) {
        const double middle = narrow(type, (low + high) / 2);
        if (middle <= low || middle >= high) {
            return low;
        }
        if (is_positive_at(function, middle) == starts_positive) {
            low = middle;
        } else {
            high = middle;
        }
    }
}

samples samples_at_zeros(pool *memory, const row *function, value_type type) {
    const double width = (function->high - function->low) / ZERO_SEARCH_CELLS;
    arf_ptr zero = pool_arf(memory, 1), neighbour = pool_arf(memory, 1);
    double *x = NULL;
    size_t count = 0;
    /* The outer cells are left out, since a function may be singular at an end. */
    for (int cell = 1; cell + 1 < ZERO_SEARCH_CELLS; cell++) {
        const double low = narrow(type, function->low + width * cell);
        const double high = narrow(type, function->low + width * (cell + 1));
        if (is_positive_at(function, low) == is_positive_at(function, high)) {
            continue;
        }
        arf_set_d(zero, bisect(function, type, low, high));
        for (slong steps = 1 - NEIGHBOURS; steps <= NEIGHBOURS; steps++) {
            format_advance(neighbour, format_of(type), zero, steps);
            *POOL_APPEND(memory, x, count) = arf_get_d(neighbour, ARF_RND_NEAR);
        }
    }
    return samples_from(memory, function, type, x, count);
}

/* A chain adds 0 times the last result to each input, which the compiler may not leave out. */
#define DEFINE_LOOPS(name, type)                                                                   \
    static void name(evaluator with, size_t count, const type x[], type y[]) {                     \
        type (*const f)(type) = (type(*)(type))with.f;                                             \
        if (with.how == EACH) {                                                                    \
            for (size_t i = 0; i < count; i++) {                                                   \
                y[i] = f(x[i]);                                                                    \
            }                                                                                      \
        } else if (with.how == CHAINED) {                                                          \
            type last = 0;                                                                         \
            for (size_t i = 0; i < count; i++) {                                                   \
                last = y[i] = f(x[i] + 0 * last);                                                  \
            }                                                                                      \
        } else {                                                                                   \
            ((void (*)(size_t, const type[], type[]))with.f)(count, x, y);                         \
        }                                                                                          \
    }

DEFINE_LOOPS(evaluate_doubles, double)
DEFINE_LOOPS(evaluate_floats, float)

/* Vectors of floats are passed as those of doubles are. */
#define DEFINE_VECTOR_LOOP(name, attributes, bytes)                                                \
    attributes static void name(any_function f, size_t count, const void *x, void *y) {            \
        typedef double vector __attribute__((vector_size(bytes), may_alias));                      \
        for (size_t i = 0; i < count; i++) {                                                       \
            ((vector *)y)[i] = ((vector(*)(vector))f)(((const vector *)x)[i]);                     \
        }                                                                                          \
    }

#ifdef __x86_64__
DEFINE_VECTOR_LOOP(evaluate_256, __attribute__((target("avx2"))), 32)
DEFINE_VECTOR_LOOP(evaluate_512, __attribute__((target("avx512f"))), 64)
#else
DEFINE_VECTOR_LOOP(evaluate_128, , 16)
#endif

static void evaluate_vectors(const samples *at, evaluator with) {
    const size_t count = at->count * (size_t)at->type->bytes / with.vector_bytes;
#ifdef __x86_64__
    (with.vector_bytes == 64 ? evaluate_512 : evaluate_256)(with.f, count, at->x, at->y);
#else
    evaluate_128(with.f, count, at->x, at->y);
#endif
}

void samples_evaluate(const samples *at, evaluator with) {
    if (with.how == VECTORS) {
        evaluate_vectors(at, with);
    } else if (at->type->type == TYPE_FLOAT) {
        evaluate_floats(with, at->count, at->x, at->y);
    } else {
        evaluate_doubles(with, at->count, at->x, at->y);
    }
}

double samples_worst_error(const samples *at, evaluator with) {
    /* All ones is a NaN, so a result that is never written cannot pass for another's. */
    memset(at->y, 0xff, at->count * (size_t)at->type->bytes);
    samples_evaluate(at, with);
    arf_t error;
    arf_init(error);
    double worst = NAN;
    for (size_t i = 0; i < at->checked; i++) {
        arf_srcptr exact = arb_midref(at->exact + i);
        arf_set_d(error, at->type->type == TYPE_FLOAT ? ((float *)at->y)[i] : ((double *)at->y)[i]);
        arf_sub(error, error, exact, EXACT_BITS, ARF_RND_UP);
        arf_mul_2exp_si(error, error, -format_ulp_exponent(at->type, exact));
        worst = fmax(worst, arf_is_nan(error) ? INFINITY : fabs(arf_get_d(error, ARF_RND_UP)));
    }
    arf_clear(error);
    return ceil(100 * worst) / 100;
}
