/* A braid is the strands that add up to the solution near one place. */
#ifndef FROBGEN_PLAN_FAMILY_BRAID_H
#define FROBGEN_PLAN_FAMILY_BRAID_H

#include "plan/family/strand.h"

enum { STRAND_SEED_LIMIT = 32 };

typedef struct {
    const request *wanted;
    const strand *strands;
    slong count;
    const number *centre; /* t = direction*(x - centre) */
    int direction;
    /* The state is y and its derivatives below the order. With a right-hand side it also has that
     * side's factor, 1, so that a step is a linear map. */
    slong state_size;
    bool is_step; /* the centre, the scale and the state are inputs */
} braid;

/* At the solution's point. It refuses ranges in which a coefficient has a pole, or is not real. */
status braid_at_point(braid *out, const request *wanted);

/* At any centre. It refuses a singular point on the way over the domain, for any parameters. */
status braid_at_centre(braid *out, const request *wanted);

#endif
