/* Chooses inputs, and measures errors against Arb. */
#include "samples.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    RANDOM_INPUTS = 65536,
    ZERO_SEARCH_CELLS = 1024, /* each holds at most one zero */
    NEIGHBOURS = 16,          /* on each side of a zero */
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

static double narrow(const row *function, double x) {
    return function->type == TYPE_FLOAT ? (float)x : x;
}

static samples samples_from(pool *memory, const row *function, const double *x, size_t count) {
    const format *type = format_of(function->type);
    const size_t bytes = (size_t)type->bytes;
    const samples made = {type, count, pool_alloc(memory, count, bytes),
                          pool_alloc(memory, count, bytes), pool_arb(memory, (slong)count)};
    for (size_t i = 0; i < count; i++) {
        if (function->type == TYPE_FLOAT) {
            ((float *)made.x)[i] = (float)x[i];
        } else {
            ((double *)made.x)[i] = x[i];
        }
        exact_value(made.exact + i, function, narrow(function, x[i]));
    }
    return made;
}

samples samples_at_random(pool *memory, const row *function) {
    double *x = POOL_NEW(memory, double, RANDOM_INPUTS);
    uint64_t state = 1;
    for (size_t i = 0; i < RANDOM_INPUTS; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const double share = ldexp((double)(state >> 11U | 1U), -53);
        x[i] = function->low + (function->high - function->low) * share;
    }
    return samples_from(memory, function, x, RANDOM_INPUTS);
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
static double bisect(const row *function, double low, double high) {
    const bool starts_positive = is_positive_at(function, low);
    for (;;) {
        const double middle = narrow(function, (low + high) / 2);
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

samples samples_at_zeros(pool *memory, const row *function) {
    const double width = (function->high - function->low) / ZERO_SEARCH_CELLS;
    arf_ptr zero = pool_arf(memory, 1), neighbour = pool_arf(memory, 1);
    double *x = NULL;
    size_t count = 0;
    /* The first cell is left out: a function may be singular at its left end. */
    for (int cell = 1; cell < ZERO_SEARCH_CELLS; cell++) {
        const double low = narrow(function, function->low + width * cell);
        const double high = narrow(function, function->low + width * (cell + 1));
        if (is_positive_at(function, low) == is_positive_at(function, high)) {
            continue;
        }
        arf_set_d(zero, bisect(function, low, high));
        for (slong steps = 1 - NEIGHBOURS; steps <= NEIGHBOURS; steps++) {
            format_advance(neighbour, format_of(function->type), zero, steps);
            *POOL_APPEND(memory, x, count) = arf_get_d(neighbour, ARF_RND_NEAR);
        }
    }
    return samples_from(memory, function, x, count);
}

void samples_evaluate(const samples *at, const evaluator *with) {
    const size_t count = at->count;
    if (with->on_double != NULL) {
        double (*const f)(double) = with->on_double;
        const double *x = at->x;
        double *y = at->y;
        for (size_t i = 0; i < count; i++) {
            y[i] = f(x[i]);
        }
    } else if (with->on_float != NULL) {
        float (*const f)(float) = with->on_float;
        const float *x = at->x;
        float *y = at->y;
        for (size_t i = 0; i < count; i++) {
            y[i] = f(x[i]);
        }
    } else if (with->on_doubles != NULL) {
        with->on_doubles(count, at->x, at->y);
    } else {
        with->on_floats(count, at->x, at->y);
    }
}

double samples_worst_error(const samples *at, const evaluator *with) {
    /* All ones is a NaN, so a result that is never written cannot pass for another's. */
    memset(at->y, 0xff, at->count * (size_t)at->type->bytes);
    samples_evaluate(at, with);
    arf_t error;
    arf_init(error);
    double worst = 0;
    for (size_t i = 0; i < at->count; i++) {
        arf_srcptr exact = arb_midref(at->exact + i);
        arf_set_d(error, at->type->type == TYPE_FLOAT ? ((float *)at->y)[i] : ((double *)at->y)[i]);
        arf_sub(error, error, exact, EXACT_BITS, ARF_RND_UP);
        arf_mul_2exp_si(error, error, -format_ulp_exponent(at->type, exact));
        worst = fmax(worst, arf_is_nan(error) ? INFINITY : fabs(arf_get_d(error, ARF_RND_UP)));
    }
    arf_clear(error);
    return worst;
}
