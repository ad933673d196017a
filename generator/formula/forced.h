/* Serves an equation L(y) = r at infinity when r holds named functions, which have no expansion
 * there that a right-hand side may have. If r solves M(r) = v, then y solves the *raised* equation
 * M(L(y)) = v, whose coefficients are polynomials. "A right-hand side that solves an equation" in
 * docs/proof/derived.md has the argument. */
#ifndef FROBGEN_FORMULA_FORCED_H
#define FROBGEN_FORMULA_FORCED_H

#include "boundary/boundary.h"

typedef struct {
    const equation *original;
    const local_solution *right; /* r, as a solution of M */
    const equation *raised;
} raised_equation;

/* For use between the two ends, where NULL is infinite. It is NULL, and nothing is logged, if the
 * right-hand side has no named function or no equation there, or L is not rational. */
const raised_equation *forced_raise(const equation *ode, const number *const ends[2]);

/* A solution of the original equation as one of the raised, for a domain with these ends. It is
 * pinned down by series that converge. NULL after a failure. */
const local_solution *forced_solution(const raised_equation *both, const local_solution *y,
                                      const number *const ends[2]);

/* One place, as seen from one side. */
typedef struct {
    formal_basis of_right;
    /* For each weight of r: the row in the weights of y that gives it, with its constant last. */
    const number ***rows;
} weight_map;

/* NULL after a failure. */
const weight_map *forced_map(const raised_equation *both, const number *point, int direction);

/* Adds to pin->known what follows from each place where something is known of r. */
void forced_add_known(conditions *pin, const raised_equation *both);

/* Whether a condition is at the infinity of this sign. */
bool forced_names_infinity(const boundary_problem *problem, int sign);

/* As boundary_solve, for a problem of the original equation with a condition at infinity; `pin` is
 * for the raised one. */
status forced_solve(conditions *pin, const raised_equation *both, const boundary_problem *problem);

#endif
