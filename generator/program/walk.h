/* Walks a kernel over a box of inputs, applying the rule of each step in turn. */
#ifndef FROBGEN_PROGRAM_WALK_H
#define FROBGEN_PROGRAM_WALK_H

#include "program/estimate.h"

typedef struct {
    const program *code;
    estimate *estimates; /* one a step */
    scale box;
} walker;

/* `row` holds the values that the kernel loads, and may be NULL when it loads none. */
walker walker_new(pool *memory, const program *code, const constant *row);

/* The estimate of the result for every float in `inputs`; its units are in self->box. */
estimate walker_run(walker *self, interval inputs);

#endif
