/* A solution's values at the ends and the middle of its domain, for the report of `generate`. */
#ifndef FROBGEN_CLI_PREVIEW_H
#define FROBGEN_CLI_PREVIEW_H

#include "plan/plan.h"
#include "spec/complex.h"
#include "spec/spec.h"

enum { PREVIEW_POINTS = 3 };

typedef struct {
    struct {
        const char *x;
        complex_digits value; /* of the exact solution, correctly rounded; or inf, -inf or nan */
    } points[PREVIEW_POINTS];
    int count;                    /* a value that cannot be had within the limits is left out */
    const definition *parameters; /* the values that the run-time parameters were given */
} preview;

/* It lives in the pool of the request's field, and never fails. */
preview preview_of(const spec_solution *given, const plan *made);

#endif
