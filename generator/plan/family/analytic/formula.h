/* A family that is given by a formula, and has no equation of its own. An elementary formula is a
 * start that serves the whole domain. Any other is a last program after the careful routes of the
 * request's `inner`. docs/proof/direct.md has the proofs. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_FORMULA_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_FORMULA_H

#include "plan/family/analytic/direct.h"
#include "plan/family/analytic/last.h"

/* As symbolic_at_point. It refuses a formula, or a derivative that is asked for, that is not shown
 * to be real and finite, or to have a limit at an end of the domain. */
status family_formula_start(symbolic_solution *out, const request *wanted);

/* As symbolic_at_centre. An elementary formula has no steps, and gets a count of 0. */
status family_formula_step(symbolic_solution *out, const request *wanted);

/* The same request with no equation of its own, so that its `inner` serves it. */
const request *family_formula_by_parts(const request *wanted);

/* The arguments at which the formula holds its one function, with no values yet. */
direct_call *family_formula_calls(slong *count, const request *wanted);

/* An interval that holds those, between two numbers of the type. It refuses an argument as
 * family_formula_start does a formula, and one with no such bounds. */
interval family_formula_range(const request *wanted);

/* The steps for the formula, and for the derivatives that are asked for. */
step_list family_formula_lower(algebra *code, const direct_call *calls, slong count, bound tail);

/* The highest derivative of its one function that the formula, and those derivatives, hold. */
slong family_formula_order(const request *wanted);

/* As path_build, for an elementary formula. */
bool family_formula_build(family *out, pool *memory, const path_request *way);

#endif
