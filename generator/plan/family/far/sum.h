/* The program that sums an expansion at infinity. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_SUM_H
#define FROBGEN_PLAN_FAMILY_FAR_SUM_H

#include "plan/family/far/start.h"
#include "plan/family/sum.h"

/* As sum_build, for any x in the domain that the cut serves. It has no loop, whatever the shape
 * says. The cut is from far_place, for as many derivatives as the state and the request have. */
family_series far_sum(pool *memory, const symbolic_solution *all, far_cut cut, sum_shape shape);

#endif
