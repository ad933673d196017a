/* What the files behind boundary/eigenvalue.h share. */
#ifndef FROBGEN_BOUNDARY_EIGEN_SEARCH_H
#define FROBGEN_BOUNDARY_EIGEN_SEARCH_H

#include "boundary/eigen/roots.h"
#include "boundary/eigenvalue.h"

struct eigenvalue {
    field *K;
    const char *name;
    shooting *whole;   /* the problem as it was posed */
    bracket zero;      /* of the determinant of that problem, or of its fold */
    const mesh *route; /* of `whole`, for that bracket */
    eigenvalue *below;
    computed_constant value;
    computed_constant normaliser;
    arb_ptr square;    /* its integral, as last enclosed */
    slong square_loss; /* the bits that this lost */
};

/* fold.c. If the problem is symmetric about the middle of its stations, the problem on one half,
 * which can be met for just the same eigenvalues; else NULL. Nothing is logged. */
const boundary_problem *fold_problem(shooting *whole, const boundary_problem *posed);

/* search.c. Sets the `zero` and the `route` that the choice means. `s` has a square matrix. */
status search_eigenvalue(eigenvalue *out, shooting *s, const eigenvalue_choice *choice);

/* Whether the whole problem's matrix, less its constant column, is shown to have full rank all over
 * the bracket. If so, `unknowns` encloses the solution at the eigenvalue. */
bool search_solve(acb_ptr unknowns, const eigenvalue *found, slong bits);

#endif
