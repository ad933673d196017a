/* The elementary functions as steps of a family's program, and trees that are made of them. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_ELEMENTARY_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_ELEMENTARY_H

#include "number/tree.h"
#include "plan/family/lower.h"

/* `f` is one of those that expr_lower leaves. */
step_id elementary_call(algebra *code, function f, step_id u);

/* 1/g. Its ball is infinite unless g is positive. */
step_id elementary_positive_inverse(algebra *code, step_id g);

/* The declared box, with x and the centre in `inputs`. */
interval *elementary_box(const algebra *code, interval inputs);

/* The first part of a tree that is not elementary, or NULL. */
const expr *elementary_exception(const expr *e);

/* The rest take a lowered tree that has no such part. */

/* Its value at the step x. `unknowns` are for y, y', ... in it, and may be NULL if it has none. */
step_id elementary_value(algebra *code, const expr *e, step_id x, const step_id *unknowns);

/* Searches `inputs` and the ranges for a place where a part of the tree is not real and analytic.
 */
flaw elementary_verify(const request *wanted, const expr *e, interval inputs);

#endif
