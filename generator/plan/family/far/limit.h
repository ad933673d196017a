/* What an infinite input gives. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_LIMIT_H
#define FROBGEN_PLAN_FAMILY_FAR_LIMIT_H

#include "plan/family/symbolic.h"

/* The solution's limit at the low end of the domain (side 0) or the high one, if that is infinite
 * and the limit is one value of the type for all parameters; else NULL. Each derivative then tends
 * to 0. */
arf_srcptr far_limit(const symbolic_solution *start, int side);

#endif
