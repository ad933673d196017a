/* Inputs for one function, with its exact values there, and the loops that run code on them. */
#ifndef FROBGEN_TESTS_BENCH_SAMPLES_H
#define FROBGEN_TESTS_BENCH_SAMPLES_H

#include "emitted.h"
#include "program/format.h"
#include "rows.h"

typedef struct {
    const format *type;
    size_t count;
    void *x, *y;    /* arrays of the type; y is where results are written */
    size_t checked; /* this many of the first inputs have an exact value */
    arb_ptr exact;
} samples;

typedef enum {
    EACH,    /* a call for each input, none waiting for another */
    CHAINED, /* each call's input waits for the result before it */
    BATCH,   /* one call for all */
    VECTORS  /* a call for each whole vector, which is passed in a register */
} calling;

/* A function of the samples' type, and how to call it. */
typedef struct {
    any_function f;
    calling how;
    size_t vector_bytes;
} evaluator;

/* 65,536 seeded inputs, uniform inside the domain. */
samples samples_at_random(pool *memory, const row *function, value_type type);

/* The values of the type around each zero inside the domain; perhaps none. */
samples samples_at_zeros(pool *memory, const row *function, value_type type);

/* Sets y from x. */
void samples_evaluate(const samples *at, evaluator with);

/* Evaluates, and gives the worst error in ulp of the exact value, rounded up to hundredths; NaN
 * with no inputs. */
double samples_worst_error(const samples *at, evaluator with);

#endif
