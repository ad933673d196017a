/* How many terms a loop must sum before its last ones bound its tail: from then on, the majorant's
 * q is within a limit. Every station has to be so at its gauge's most terms. */
#ifndef FROBGEN_PLAN_FAMILY_PACE_H
#define FROBGEN_PLAN_FAMILY_PACE_H

#include "plan/family/sum.h"
#include "plan/family/tail.h"

bound pace_q_limit(void);

/* The fewest terms from which the multipliers are finite at every station. */
slong pace_least(const gauge *g, const station *stations, slong count);

/* The scale for a loop with the `least` and `power` of that shape; a short value of the type. */
bound pace_scale(const format *type, const station *at, loop_shape shape);

/* All of a loop's shape but its tail. */
loop_shape pace_of_start(const format *type, const gauge *g, const station *start);

#endif
