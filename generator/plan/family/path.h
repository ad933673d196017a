/* Chooses the segments of a family and the lengths of its series, and builds its programs. */
#ifndef FROBGEN_PLAN_FAMILY_PATH_H
#define FROBGEN_PLAN_FAMILY_PATH_H

#include "plan/family/family.h"
#include "plan/family/tail.h"

enum { PATH_STEP_LIMIT = 256 };

typedef struct {
    const symbolic_solution *start;
    const symbolic_solution *step; /* NULL for one series */
    slong start_term_limit;
    slong term_limit; /* of a step */
    truncation_limits most;
    /* In loops, these stand for most.growth. They are by side, from below the point: where the
     * start serves, and on the way to what the segments serve. */
    bound near_growth[2], far_growth[2];
    bool in_pairs;
    bool may_nest;
    bool in_loops;
    bool is_unprinted;  /* only the generator reads it, so its programs may be long */
    value_kind careful; /* as in sum_shape; KIND_SCALED goes with `in_pairs` */
} path_request;

/* False, with nothing in the log, when the series cannot serve the domain within the limits; then
 * `reached` is about how far they do. */
bool path_build(family *out, bound *reached, pool *memory, const path_request *way);

#endif
