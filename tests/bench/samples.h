/* Inputs for one function, with its exact values there. */
#ifndef FROBGEN_TESTS_BENCH_SAMPLES_H
#define FROBGEN_TESTS_BENCH_SAMPLES_H

#include "rows.h"

typedef struct {
    const format *type;
    size_t count;
    void *x, *y; /* arrays of the type; y is where an evaluator writes */
    arb_ptr exact;
} samples;

/* 65,536 seeded inputs, uniform inside the domain. */
samples samples_at_random(pool *memory, const row *function);

/* The values of the type around each zero inside the domain; perhaps none. */
samples samples_at_zeros(pool *memory, const row *function);

/* Sets y from x. */
void samples_evaluate(const samples *at, const evaluator *with);

/* Evaluates, and gives the worst error in ulp of the exact value. */
double samples_worst_error(const samples *at, const evaluator *with);

#endif
