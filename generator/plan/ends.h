/* Which real numbers the ends of a domain stand for. */
#ifndef FROBGEN_PLAN_ENDS_H
#define FROBGEN_PLAN_ENDS_H

#include "enclose/enclosure.h"
#include "kernel/interval.h"
#include "plan/request.h"

/* Each of `ends`, the values of the type that `given` round to, stands for every number that rounds
 * to it. But a number that the domain stops short of, both as it was given and as it was rounded,
 * is no end, unless the end was written as a decimal for it. */
const end_matcher *ends_by_rounding(field *K, const format *type, const number *const given[2],
                                    interval ends);

/* Whether an end that was `given` so stands for the solution's `point`, which rounds as it does. */
bool ends_stand_for_point(const request *wanted, const number *const given[2], int end);

#endif
