/* Chooses the legs of a family and the lengths of its series, and builds its programs. */
#ifndef FROBGEN_PLAN_FAMILY_PATH_H
#define FROBGEN_PLAN_FAMILY_PATH_H

#include "plan/family/family.h"
#include "plan/family/tail.h"

enum { PATH_LEG_LIMIT = 256 };

typedef struct {
    const braid *start;
    const braid *step; /* NULL for one series */
    slong start_term_limit;
    slong term_limit; /* of a step */
    allowance most;
    /* In loops, these stand for most.growth. They are by side, from below the point: where the
     * start serves, and on the way to what the legs serve. */
    bound near_growth[2], far_growth[2];
    bool in_pairs;
    bool may_nest;
    bool in_loops;
} route;

/* False, with nothing in the log, when the series cannot serve the domain within the limits; then
 * `reached` is about how far they do. */
bool path_build(family *out, bound *reached, pool *memory, const route *way);

/* The same family with longer series, to measure it against. */
family path_lengthen(const family *f, pool *memory, const route *way);

#endif
