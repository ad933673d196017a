/* How many terms a loop must sum before its last ones bound its tail: from then on, the majorant's
 * q is within a limit. On every disc it must be so at majorant_most_terms. */
#ifndef FROBGEN_PLAN_FAMILY_STOPPING_H
#define FROBGEN_PLAN_FAMILY_STOPPING_H

#include "plan/family/sum.h"
#include "plan/family/tail.h"

bound stopping_q_limit(void);

/* The fewest terms from which the multipliers are finite at every disc. */
slong stopping_least(const majorant_program *g, const series_disc *discs, slong count);

/* The scale for a loop with the `least` and `power` of that shape; a short value of the type. */
bound stopping_scale(const format *type, const series_disc *at, loop_shape shape);

/* All of a loop's shape but its tail. */
loop_shape stopping_of_start(const format *type, const majorant_program *g,
                             const series_disc *start);

#endif
