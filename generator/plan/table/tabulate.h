/* Plans a region as one table: the cheapest layout and shape with which every piece is proved. */
#ifndef FROBGEN_PLAN_TABLE_TABULATE_H
#define FROBGEN_PLAN_TABLE_TABULATE_H

#include "plan/job.h"

enum { MOST_PIECES = 16384 };

/* Inputs on which the function is analytic. */
typedef struct {
    interval inputs;
    bool has_focus[2]; /* pieces may have to shrink toward that end */
    bound foci[2];     /* floats beyond the ends */
    const bound *zero; /* a float at which the function is exactly 0, or NULL */
} stretch;

/* Adds the region to `out`, and its cost to `cost`. It has at most `most_rows` rows. */
attempt tabulate(draft *out, slong *cost, const job *work, const stretch *task, slong most_rows);

/* Whether the most careful shape meets the tolerance with these inputs as one piece. */
attempt tabulate_one(const job *work, const stretch *task, interval inputs);

#endif
