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
    /* There is one condition more than it takes, and the caller has proved that all can be met: so
     * it is when the equation holds an eigenvalue, as a computed constant. */
    bool is_consistent;
    bool is_complex; /* the equation and the solution need not be real */
} boundary_problem;

/* The same problem in another field. */
const boundary_problem *boundary_import(field *K, const boundary_problem *problem);

/* Fills in the point, direction, weights and known weights of `pin`, for solution_pin. */
status boundary_solve(conditions *pin, const boundary_problem *problem);

typedef struct boundary_system boundary_system;

/* Does all that is exact. NULL after a failure, such as conditions that conflict at one location.
 * With `keeps_shape`, no use is made of series that end, so the system's size does not change at
 * special values of a constant in the equation. */
boundary_system *boundary_open(const boundary_problem *problem, bool keeps_shape);

slong boundary_free_count(const boundary_system *system);
slong boundary_match_count(const boundary_system *system);

/* The matching equations, as a matrix that takes (free weights, 1) to 0. It has a row for each
 * match, and a column for each free weight and one more; so with one condition too many it is
 * square, and singular just where they can all be met. Its columns have about `bits` of accuracy
 * beside their largest entries, so its determinant may have far fewer. It is real if the equation,
 * the conditions and the monomials are. With an irregular location, where the match is made depends
 * on `bits`, which scales the determinant by a ratio of Wronskians. */
status boundary_matrix(acb_mat_t out, boundary_system *system, slong bits);

#endif
