/* Chooses a family's plain route: the cheapest one that is proved on nearly all of the box. */
#ifndef FROBGEN_PLAN_FAMILY_PLAIN_H
#define FROBGEN_PLAN_FAMILY_PLAIN_H

#include "plan/family/careful.h"

typedef struct {
    pool *memory; /* of all that follows; NULL if there is no route */
    family route; /* with its thresholds, unless too little of it is proved */
    path_request way;
    witness_result found;
} plain_choice;

/* The templates of version 1 run the route with no guard, so one that passes at the witnesses is
 * preferred. None does for a solution that has zeros and a tolerance with no `abs`. */
plain_choice plain_choose(family_source *source, const witness_grid *grid,
                          const witness_balls *exact);

#endif
