/* The solution that `conditions` fix. docs/proof/conditions.md has the argument.
 *
 * The unknowns are the solution's weights at each location. The conditions are exact equations in
 * them, and are solved exactly for some. The rest are *free*, and have to make the solutions from
 * neighbouring locations *match* between them: those equations have balls for coefficients. */
#ifndef FROBGEN_BOUNDARY_BOUNDARY_H
#define FROBGEN_BOUNDARY_BOUNDARY_H

#include "boundary/condition.h"
#include "frobenius/solution.h"

typedef struct {
    const equation *ode;
    /* Each term is of the equation's own unknown, or has its `written_as`. */
    const condition *conditions;
    slong count;
    const number *ends[2]; /* of the domain, with NULL for an infinite one */
    /* There may be more conditions than it takes, and the caller has proved that all can be met: so
     * it is when the equation holds an eigenvalue. */
    bool is_consistent;
    bool is_complex; /* the equation and the solution need not be real */
    /* NULL, or the equation of another unknown of the same system, to pin down instead. */
    const equation *other;
    const observable *other_written_as;
} boundary_problem;

/* The same problem in another field. */
const boundary_problem *boundary_import(field *K, const boundary_problem *problem);

/* Fills in the point, direction, weights and known weights of `pin`, for solution_pin. */
status boundary_solve(conditions *pin, const boundary_problem *problem);

#endif
