/* Measures the multiply-add rate with the instructions that f_batch would choose. */
#include "machine.h"

#include <string.h>

#include "timing.h"

/* Enough chains to fill every unit, and few enough to stay in 16 registers. */
enum { CHAINS = 12, STEPS = 4096 };

double empty_call(double x) {
    return x;
}

float empty_callf(float x) {
    return x;
}

void empty_batch(size_t n, const double *x, double *y) {
    memcpy(y, x, n * sizeof *x);
}

void empty_batchf(size_t n, const float *x, float *y) {
    memcpy(y, x, n * sizeof *x);
}

/* Each chain tends to 1, so no value is ever subnormal. */
#define DEFINE_CHAINS(name, attributes, bytes)                                                     \
    attributes static void name(const void *context, size_t contestant) {                          \
        typedef double vector __attribute__((vector_size(bytes)));                                 \
        const double half = *(const double *)context;                                              \
        vector chain[CHAINS];                                                                      \
        for (size_t i = 0; i < CHAINS; i++) {                                                      \
            chain[i] = (vector){0} + (double)(i + contestant);                                     \
        }                                                                                          \
        for (int step = 0; step < STEPS; step++) {                                                 \
            _Pragma("GCC unroll 12") for (size_t i = 0; i < CHAINS; i++) {                         \
                chain[i] = chain[i] * half + half;                                                 \
            }                                                                                      \
        }                                                                                          \
        _Pragma("GCC unroll 12") for (size_t i = 0; i < CHAINS; i++) {                             \
            const volatile vector kept = chain[i];                                                 \
            (void)kept;                                                                            \
        }                                                                                          \
    }

DEFINE_CHAINS(chains_128, , 16)
#ifdef __x86_64__
DEFINE_CHAINS(chains_256, __attribute__((target("avx2,fma"))), 32)
DEFINE_CHAINS(chains_512, __attribute__((target("avx512f"))), 64)
#endif

typedef struct {
    const char *name;
    size_t doubles;
    pass_function *chains;
} vectors;

static vectors widest(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) {
        return (vectors){"AVX-512", 8, chains_512};
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return (vectors){"AVX2", 4, chains_256};
    }
#endif
    return (vectors){"128-bit vectors", 2, chains_128};
}

double multiply_add_nanoseconds(void) {
    const double half = 0.5;
    double nanoseconds = 0;
    time_in_turns(&nanoseconds, 1, widest().chains, &half, widest().doubles * CHAINS * STEPS);
    return nanoseconds;
}

const char *widest_vectors(void) {
    return widest().name;
}
