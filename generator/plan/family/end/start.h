/* A start on a regular basis, for a solution whose two series have poles that cancel where the
 * exponents are a whole number apart. Its weights have removable points there. */
#ifndef FROBGEN_PLAN_FAMILY_END_START_H
#define FROBGEN_PLAN_FAMILY_END_START_H

#include "plan/family/end/basis.h"
#include "plan/family/sum.h"

/* NULL, with nothing in the log, unless the weights are finite all over the ranges. */
const regular_start *regular_start_find(const request *wanted);

/* Sets `end` as near to `goal` as the start serves; false when it goes nowhere. */
bool regular_start_reach(bound *end, const regular_start *start, bound goal, bound growth);

/* The program of a careful route. */
family_series regular_start_sum(pool *memory, const regular_start *start, sum_shape form);

#endif
