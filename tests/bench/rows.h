/* The functions that are timed. */
#ifndef FROBGEN_TESTS_BENCH_ROWS_H
#define FROBGEN_TESTS_BENCH_ROWS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/flint.h"

typedef enum { LIBM, GSL, BOOST, PEERS } library;

/* A library's function in each type. Both are NULL when it has none. */
typedef struct {
    double (*on_double)(double x);
    float (*on_float)(float x);
} peer;

typedef struct {
    const char *name; /* of the row in double; the one in float has _float after it */
    const char *title;
    const char *entry;  /* in the catalog; NULL for a formula */
    const char *domain; /* of the spec */
    double low, high;   /* of the inputs */
    void (*exact)(arb_t y, const arb_t x, slong prec);
    peer peers[PEERS];
    /* Scalar and batch speed-ups over the fastest peer; 0 for the usual ones, and NaN for none. */
    double targets[2];
    const char *formula;
    double series_tolerance; /* unless 0: one series with this relative error, in double alone */
    /* Its name in libmvec and SLEEF, or NULL; and the suffix of SLEEF's least accurate variant. */
    const char *vector_name, *sleef_accuracy;
    bool must_lead_libmvec; /* it counts toward the targets for vectors */
} row;

/* Ended by one with no name. */
extern const row rows[];

/* There must be one. */
const row *row_named(const char *name);

#endif
