/* A family that is given by a formula, and has no equation of its own. An elementary formula is a
 * start that serves the whole domain. Any other is a last program after the careful routes of the
 * request's `inner`. docs/proof/direct.md has the proofs. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_FORMULA_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_FORMULA_H

#include "number/tree.h"
#include "plan/family/path.h"

/* As symbolic_at_point. It refuses a formula, or a derivative that is asked for, that is not shown
 * to be real and finite, or to have a limit at an end of the domain. */
status family_formula_start(symbolic_solution *out, const request *wanted);

/* As symbolic_at_centre. An elementary formula has no steps, and gets a count of 0. */
status family_formula_step(symbolic_solution *out, const request *wanted);

/* The same request with no equation of its own, so that its `inner` serves it. */
const request *family_formula_by_parts(const request *wanted);

/* An interval that holds the tree's values, between two numbers of the type. It refuses a tree as
 * family_formula_start does, and one with no such bounds. */
interval family_formula_range(const request *wanted, const expr *tree);

/* The highest derivative of its one function that the formula, and those derivatives, hold. */
slong family_formula_order(const request *wanted);

/* As path_build, for an elementary formula. */
bool family_formula_build(family *out, pool *memory, const path_request *way);

struct last_program {
    /* On singles: the input of the inner route, near the request's `argument`. NULL if that is x.
     */
    const program *argument;
    /* On the route's balls: the formula and its derivatives, from the inner route's results as the
     * state, and its input as the centre. */
    const program *finish;
    /* Or NULL. The inner route's results there follow the others in that state. */
    arf_srcptr probe;
};

/* Makes a careful route of `outer->inner` one of `outer`. It leaves any other as it is. */
void family_formula_finish(family *route, pool *memory, const request *outer,
                           const path_request *way);

#endif
