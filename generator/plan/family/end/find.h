/* Finds the ends of a family's domain, other than the solution's point, at which the equation is
 * singular for all parameters. */
#ifndef FROBGEN_PLAN_FAMILY_END_FIND_H
#define FROBGEN_PLAN_FAMILY_END_FIND_H

#include "plan/family/end/basis.h"

/* Sets the `ends` of the steps, or refuses one that cannot be served. With a right-hand side, the
 * equation has order 1, and an end's basis is that of a homogeneous one of order 2. */
status ends_find(symbolic_solution *steps);

/* The coefficient of the highest derivative, without its zeros at those ends. */
poly ends_leading_without(const symbolic_solution *steps);

/* The request, with a domain that stops just short of them. */
const request *ends_short_of(const symbolic_solution *steps);

#endif
