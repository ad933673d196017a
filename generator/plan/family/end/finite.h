/* Tells at run time whether the series at the solution's point ends, as Legendre's does for a whole
 * degree. Then the solution is analytic at a singular end, which no ball of a weight can show. */
#ifndef FROBGEN_PLAN_FAMILY_END_FINITE_H
#define FROBGEN_PLAN_FAMILY_END_FINITE_H

#include "plan/family/symbolic.h"

/* A step that is 0 or 1, and 0 only where the series ends. It is always 1 unless the start is one
 * series with no log, whose recurrence has two terms. */
step_id finite_unless(algebra *code, const symbolic_solution *start);

#endif
