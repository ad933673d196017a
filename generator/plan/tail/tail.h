/* Plans the inputs next to an infinite or irregular end of the domain, or the far ones of a wide
 * domain, from the solution's asymptotic expansion. docs/proof/planning.md has the choices. */
#ifndef FROBGEN_PLAN_TAIL_TAIL_H
#define FROBGEN_PLAN_TAIL_TAIL_H

#include "plan/job.h"

typedef enum {
    FLOOR_UNWANTED, /* on a finite side, unless the spec gives one or no table can hold its zeros */
    FLOOR_DECLINED, /* and such a side was left to the tables for that reason */
    FLOOR_WANTED
} floor_use;

/* Adds the regions of one end, and takes their inputs out of `core`, which may be left with none.
 * A finite end that gains nothing from a tail is left as it is. */
attempt tail_plan(draft *out, span_of_domain *core, floor_use *floors, const job *work, int end);

#endif
