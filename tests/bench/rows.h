/* The functions that are timed. */
#ifndef FROBGEN_TESTS_BENCH_ROWS_H
#define FROBGEN_TESTS_BENCH_ROWS_H

#include <stddef.h>

#include "kernel/format.h"

/* One way to compute a function. Just one of the pointers is set. */
typedef struct {
    const char *name;
    double (*on_double)(double x);
    float (*on_float)(float x);
    void (*on_doubles)(size_t n, const double *x, double *y);
    void (*on_floats)(size_t n, const float *x, float *y);
} evaluator;

enum { MAX_PEERS = 3 };

typedef struct {
    const char *title;
    const char *stem; /* specs/STEM.lua defines the solution f, with this type and domain */
    value_type type;
    double low, high;
    double tolerance;                   /* the spec's, in ulp */
    double scalar_target, batch_target; /* speed-ups over the fastest peer; 0 for none */
    void (*exact)(arb_t y, const arb_t x, slong prec);
    evaluator peers[MAX_PEERS]; /* those left out have no name */
} row;

/* Ended by one with no title. */
extern const row rows[];

#endif
