/* Walks a kernel over a box of inputs, applying the rule of each step in turn. */
#ifndef FROBGEN_PROGRAM_WALK_H
#define FROBGEN_PROGRAM_WALK_H

#include "program/estimate.h"

typedef struct {
    const program *code;
    estimate *estimates; /* one a step */
    scale box;
    int component; /* of a complex kernel, the one that the functions below mean by its result */
} walker;

/* `row` holds the values that the kernel loads, and may be NULL when it loads none. */
walker walker_new(pool *memory, const program *code, const constant *row);

/* The estimate of the result for every float in `inputs`; its units are in self->box. */
estimate walker_run(walker *self, interval inputs);

/* The same for those at which the ideal value of the program's wave is in `range`. If that is one
 * number, only the result's ideal value means anything: it is what it would be with that wave. */
estimate walker_run_where(walker *self, interval inputs, interval range);

/* The estimate of one component of a floating-point result, from the last walk. */
estimate walker_result(const walker *self, int component);

#endif
