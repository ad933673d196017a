/* The Taylor series of an elementary tree at t = 0, as steps: its first coefficients, and a bound
 * on all of them together. docs/proof/convolution.md derives the bound.
 *
 * A tree is lowered, and may hold EXPR_SHIFT. Where it is not analytic the balls are infinite. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_JET_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_JET_H

#include "plan/family/analytic/elementary.h"

/* The coefficients of s^0 to s^(count - 1), where t = scale*s. */
const step_id *jet_coefficients(algebra *code, const expr *e, step_id scale, slong count);

/* The tree's value at 0. */
step_id jet_value(algebra *code, const expr *e);

/* At least the sum over j >= 1 of |coefficient of t^j| * radius^j, for a positive radius. */
step_id jet_spread(algebra *code, const expr *e, step_id radius);

/* The same with j = 0 too. */
step_id jet_norm(algebra *code, const expr *e, step_id radius);

#endif
