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

/* The route passes at the witnesses too, since the templates of version 1 run it with no guard. */
plain_choice plain_choose(family_source *source, const witness_grid *grid,
                          const witness_balls *exact);

#endif
