/* Runs a kernel in double on many inputs, bit for bit as run.h does, and several times as fast. */
#ifndef FROBGEN_PROGRAM_RUN_MANY_H
#define FROBGEN_PROGRAM_RUN_MANY_H

#include "program/run.h"

typedef struct {
    const program *code;
    slong width;
    datum *values; /* `width` for each step; the caller sets the first ones, which are of x */
} many_runs;

/* `row` is what the kernel loads from, or NULL. */
many_runs many_runs_new(pool *memory, const program *kernel, const constant *row, slong width);

/* Returns the results. */
const datum *many_runs_compute(const many_runs *self);

#endif
