/* Calls the functions of specs/ on the inputs most likely to lead outside a table, in each rounding
 * mode, with and without subnormals. any_input.sh compiles those with other flags than this file,
 * and under sanitizers, which end the run at a stray read. */
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#define DECLARE(shape)                                                                             \
    double shape##_double(double);                                                                 \
    float shape##_float(float);                                                                    \
    void shape##_double_batch(size_t, const double *, double *);                                   \
    void shape##_float_batch(size_t, const float *, float *)
#define FUNCTIONS(shape) shape##_double, shape##_float, shape##_double_batch, shape##_float_batch

#define DECLARE_FAMILY(name)                                                                       \
    double name(double, double);                                                                   \
    double name##_e(double, double, double *);                                                     \
    void name##_derivatives(double, double, double *);                                             \
    void name##_batch(size_t, const double *, double *, double)
#define FAMILY(name) name, name##_e, name##_derivatives, name##_batch

DECLARE(uniform);
DECLARE(odd);
DECLARE(arc);
DECLARE(graded);
DECLARE(falling);
DECLARE_FAMILY(charted);
DECLARE_FAMILY(both_ways);
float tiny_float(float);
void tiny_float_batch(size_t, const float *, float *);
int32_t fixed_sine(int32_t);
int32_t fixed_decay(int32_t);

/* Each has its value y at one x, to show that the right code ran. */
static const struct {
    double (*wide)(double);
    float (*narrow)(float);
    void (*wide_batch)(size_t, const double *, double *);
    void (*narrow_batch)(size_t, const float *, float *);
    double x, y;
} TABLES[] = {{FUNCTIONS(uniform), 1, 2.718282},
              {FUNCTIONS(odd), -1, -0.841471},
              {FUNCTIONS(arc), 0.6, 0.8},
              {FUNCTIONS(graded), 10, 2.302585},
              {FUNCTIONS(falling), -4, 0.25}};

static const struct {
    double (*value)(double, double);
    double (*bounded)(double, double, double *);
    void (*derivatives)(double, double, double *);
    void (*batch)(size_t, const double *, double *, double);
    double y; /* at x = 2, where the parameter is 1 */
} FAMILIES[] = {{FAMILY(charted), 0.576725}, {FAMILY(both_ways), 0.2}};

enum {
    TABLE_COUNT = sizeof TABLES / sizeof *TABLES,
    FAMILY_COUNT = sizeof FAMILIES / sizeof *FAMILIES,
    INPUTS = 1000
};

static double wide[INPUTS];
static float narrow[INPUTS];
static size_t special_count;

/* Special values and every end of a domain or range, with their neighbours, then random bits. */
static void choose_inputs(void) {
    static const double sizes[] = {NAN,     INFINITY, DBL_MAX,  FLT_MAX, 0x1p31, 0x1p63, DBL_MIN,
                                   FLT_MIN, 0,        0x1p-125, 1e-3,    1e-2,   0.5,    1,
                                   2,       3,        6,        8,       9,      1e6};
    special_count = 6 * (sizeof sizes / sizeof *sizes);
    for (size_t i = 0; i < special_count; i++) {
        const double x = copysign(sizes[i / 6], i % 2 == 0 ? 1 : -1);
        const float toward = i % 3 == 1 ? INFINITY : -INFINITY;
        wide[i] = i % 3 == 0 ? x : nextafter(x, toward);
        narrow[i] = i % 3 == 0 ? (float)x : nextafterf((float)x, toward);
    }
    uint64_t bits = 1;
    for (size_t i = special_count; i < INPUTS; i++) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        /* One in eight is a NaN with a payload, which may be signalling. */
        const uint64_t word = i % 8 == 0 ? bits | 0x7ff0000000000000U : bits;
        const uint32_t half = (uint32_t)(word >> 32U);
        memcpy(&wide[i], &word, sizeof word);
        memcpy(&narrow[i], &half, sizeof half);
    }
}

static void call_everything(void) {
    static double wide_out[INPUTS];
    static float narrow_out[INPUTS];
    for (size_t k = 0; k < TABLE_COUNT; k++) {
        TABLES[k].wide_batch(INPUTS, wide, wide_out);
        TABLES[k].narrow_batch(INPUTS, narrow, narrow_out);
        for (size_t i = 0; i < INPUTS; i++) {
            TABLES[k].wide(wide[i]);
            TABLES[k].narrow(narrow[i]);
        }
    }
    tiny_float_batch(INPUTS, narrow, narrow_out);
    for (size_t i = 0; i < INPUTS; i++) {
        tiny_float(narrow[i]);
    }
    for (size_t k = 0; k < FAMILY_COUNT; k++) {
        for (size_t j = 0; j < special_count; j++) {
            FAMILIES[k].batch(INPUTS, wide, wide_out, wide[j]);
            for (size_t i = 0; i < 2 * special_count; i++) {
                FAMILIES[k].value(wide[i], wide[j]);
                FAMILIES[k].bounded(wide[i], wide[j], wide_out);
                FAMILIES[k].derivatives(wide[i], wide[j], wide_out);
            }
        }
    }
}

static void flush_subnormals(void) {
#if defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | 0x8040U); /* in results, and in operands */
#elif defined(__aarch64__)
    uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1U << 24U));
#endif
}

static bool is_near(double got, double wanted) {
    const bool holds = fabs(got - wanted) < 0.005;
    if (!holds) {
        printf("got %g, not %g\n", got, wanted);
    }
    return holds;
}

static bool gives_known_values(void) {
    bool holds = is_near(fixed_sine(1 << 16) / 65536.0, 0.841471) &&
                 is_near(fixed_decay(1 << 16) / 65536.0, 0.367879);
    for (size_t k = 0; k < TABLE_COUNT; k++) {
        const float x = (float)TABLES[k].x;
        double wide_y = 0;
        float narrow_y = 0;
        TABLES[k].wide_batch(1, &TABLES[k].x, &wide_y);
        TABLES[k].narrow_batch(1, &x, &narrow_y);
        holds = holds && is_near(TABLES[k].wide(TABLES[k].x), TABLES[k].y) &&
                is_near(TABLES[k].narrow(x), TABLES[k].y) && is_near(wide_y, TABLES[k].y) &&
                is_near(narrow_y, TABLES[k].y);
    }
    for (size_t k = 0; k < FAMILY_COUNT; k++) {
        holds = holds && is_near(FAMILIES[k].value(2, 1), FAMILIES[k].y);
    }
    return holds;
}

int main(void) {
    static const int ROUNDINGS[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    choose_inputs();
    const bool is_right = gives_known_values();
    for (int turn = 0; turn < 8; turn++) {
        if (turn == 4) {
            flush_subnormals();
        }
        fesetround(ROUNDINGS[turn % 4]);
        call_everything();
    }
    return !is_right;
}
