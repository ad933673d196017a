/* Finds the cheapest layout of one kind for a fixed-point region, and proves its table. */
#ifndef FROBGEN_PLAN_FIXED_TABULATE_H
#define FROBGEN_PLAN_FIXED_TABULATE_H

#include "plan/fixed/table.h"

typedef struct {
    const fixed_scan *seen;
    fixed_inputs inputs;
    int direction; /* from `origin` to the inputs, for graded pieces; 0 for even ones */
    slong origin;
    slong cost_limit; /* a table that costs this much is a miss */
} fixed_task;

/* The table may leave out a few inputs, as its layout does. On a miss, *worst is an input at which
 * it happened. */
attempt fixed_tabulate(fixed_table *out, bound *worst, pool *memory, const job *work,
                       const fixed_task *task);

#endif
