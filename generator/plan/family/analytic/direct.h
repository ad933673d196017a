/* An elementary formula in x and the parameters, as steps that compute it directly.
 * docs/proof/direct.md shows that they hold its value, also where it divides 0 by 0. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_DIRECT_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_DIRECT_H

#include "plan/family/analytic/elementary.h"

/* A formula's one function that is not elementary, at one argument. */
typedef struct {
    const expr *argument;
    const step_id *values; /* by the order of the derivative */
} direct_call;

/* The argument of a node that is the unknown, or a named function. */
const expr *direct_argument(field *K, const expr *call);

/* `value` as an argument that a named function does not fold into a number. */
const expr *direct_constant_argument(field *K, const number *value);

typedef struct {
    const expr *tree;         /* lowered */
    const direct_call *calls; /* all that it holds */
    slong call_count;
    bound tail; /* what a series in it may leave out, relative to its value */
} direct_request;

/* Its value at the input x, or its limit at an end of the domain. Unless `first` is NULL, it
 * receives any place where that is not shown to exist; what depends on a call is not judged. */
step_id direct_lower(algebra *code, direct_request formula, flaw *first);

#endif
