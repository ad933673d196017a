/* An elementary formula in x and the parameters, as steps that compute it directly.
 * docs/proof/direct.md shows that they hold its value, also where it divides 0 by 0. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_DIRECT_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_DIRECT_H

#include "plan/family/analytic/elementary.h"

typedef struct {
    const expr *tree;        /* lowered */
    const step_id *unknowns; /* by order, for its one function that is not elementary; or NULL */
    bound tail;              /* what a series in it may leave out, relative to its value */
} direct_request;

/* Its value at the input x, or its limit at an end of the domain. Unless `first` is NULL, it
 * receives any place where that is not shown to exist; what depends on an unknown is not judged. */
step_id direct_lower(algebra *code, direct_request formula, flaw *first);

#endif
