/* Which real numbers the ends of a domain stand for. */
#ifndef FROBGEN_PLAN_ENDS_H
#define FROBGEN_PLAN_ENDS_H

#include "enclose/enclosure.h"
#include "kernel/interval.h"

/* Each of `ends`, the values of the type that `given` round to, stands for every number that rounds
 * to it. A fixed-point step is too coarse for that: a number that the domain stops short of, both
 * as it was given and as it was rounded, is no end. */
const end_matcher *ends_by_rounding(field *K, const format *type, const number *const given[2],
                                    interval ends);

#endif
