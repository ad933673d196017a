/* Which real numbers the ends of a domain stand for. */
#ifndef FROBGEN_PLAN_ENDS_H
#define FROBGEN_PLAN_ENDS_H

#include "enclose/enclosure.h"
#include "kernel/interval.h"

/* Each end, a value of the type, stands for every number that rounds to it. */
const end_matcher *ends_by_rounding(pool *memory, const format *type, interval ends);

#endif
