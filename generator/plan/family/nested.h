/* A strand whose recurrence has two terms, summed as one nested fraction with a single division. */
#ifndef FROBGEN_PLAN_FAMILY_NESTED_H
#define FROBGEN_PLAN_FAMILY_NESTED_H

#include "plan/family/strand.h"

/* The one j of such a recurrence, if the first term is the only seed; 0 for any other strand. */
slong nested_stride(const strand *series);

/* The sum of the first terms, over the very first. `power` is (t/scale)^j. */
node_id nested_sum(graph *code, const strand *series, const number *scale, node_id power,
                   slong terms);

#endif
