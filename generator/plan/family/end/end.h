/* A regular singular end of the domain, other than the solution's point. The last segment on that
 * side is a step of its own kind: it finds the weights on the basis at the end from the state at
 * its centre, and sums that basis. docs/proof/ends.md has the proof. */
#ifndef FROBGEN_PLAN_FAMILY_END_END_H
#define FROBGEN_PLAN_FAMILY_END_END_H

#include "plan/family/end/basis.h"
#include "plan/family/path.h"

/* The singular end that a route has on this side; or NULL. */
static inline const regular_basis *end_of_way(const path_request *way, int side) {
    return way->step != NULL ? way->step->ends[side] : NULL;
}

/* False if the route needs a regular basis and is not a careful one; at the point, in loops. */
bool end_suits(const path_request *way);

/* Sets where ordinary steps stop: at the domain's end, or at the centre of a singular end's
 * segment, which is less than halfway to `point`. False if there is no such centre. */
bool end_goals(bound goals[2], const path_request *way, interval point);

/* Adds those segments, and their programs, to a route that has reached the goals by steps. */
void end_add_segments(family *route, pool *memory, const path_request *way, const bound goals[2]);

/* The request for what a careful route serves short of those segments, which a plain route may
 * serve too. NULL if it has none of them, or nothing else. */
const request *end_stretch(const family *route);

/* The results of a careful route, for a program that computes with them. What stands for an
 * infinite limit is no number, so it is made undefined. */
const step_id *end_finite_results(algebra *code, const path_request *way, const step_id *results,
                                  slong count);

#endif
