/* A series whose recurrence has two terms, summed as one nested fraction with a single division. */
#ifndef FROBGEN_PLAN_FAMILY_NESTED_H
#define FROBGEN_PLAN_FAMILY_NESTED_H

#include "plan/family/coefficients.h"

/* The one j of such a recurrence, if the first term is the only seed; 0 for any other series. */
slong nested_stride(const symbolic_series *series);

/* The sum of the first terms, over the very first. `power` is (t/scale)^j. */
step_id nested_sum(algebra *code, const symbolic_series *series, const number *scale, step_id power,
                   slong terms);

#endif
