/* Follows a solution to one fixed point, in steps of another program. */
#ifndef FROBGEN_PLAN_FAMILY_CONDITIONS_WALK_H
#define FROBGEN_PLAN_FAMILY_CONDITIONS_WALK_H

#include "plan/family/path.h"

typedef struct {
    const local_solution *y;
    bool is_forced;     /* y has the equation's right-hand side */
    const number *goal; /* an ordinary point */
    bool is_wide;       /* it is to be accurate to twice the type's precision */
} walk_request;

/* A route that ends at the goal, with the ranges of `wanted`. NULL after a failure, or with nothing
 * in the log if no path gets there. */
const family *walk_plan(const request *wanted, walk_request asked);

/* The place nearest to the goal that the solution's own series serves. */
const number *walk_reach(const request *wanted, walk_request asked);

/* y and its derivatives below the order, at the goal. `route` is from walk_plan. */
const step_id *walk_write(algebra *code, const family *route, walk_request asked);

#endif
