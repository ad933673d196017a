/* The value of a constant at which `conditions` can all be met. docs/proof/eigenvalue.md shows that
 * the one found is one, and is the one that was asked for. */
#ifndef FROBGEN_BOUNDARY_EIGENVALUE_H
#define FROBGEN_BOUNDARY_EIGENVALUE_H

#include "boundary/boundary.h"

enum {
    EIGENVALUE_CLOSEST = -1,
    EIGENVALUE_BITS_LIMIT = 1 << 15 /* its enclosures get no narrower */
};

typedef struct {
    const char *name;
    const number *start; /* real, and without the eigenvalue */
    slong index; /* EIGENVALUE_CLOSEST, or how many eigenvalues lie between `start` and this one */
} eigenvalue_choice;

typedef struct eigenvalue eigenvalue;

/* The eigenvalue is the one parameter of the problem's field, which must serve nothing else from
 * here on. At the value found, exactly one solution meets the conditions. NULL after a failure. */
eigenvalue *eigenvalue_find(const boundary_problem *posed, const eigenvalue_choice *choice);

/* The one before it among those that `index` counted, or NULL. */
eigenvalue *eigenvalue_below(const eigenvalue *found);

/* For number_computed, in any other field. */
const computed_constant *eigenvalue_constant(eigenvalue *found);

/* The positive factor by which to multiply that solution, so that the integral of its square from
 * the first location of the conditions to the last is 1. NULL after a failure. */
const computed_constant *eigenvalue_normaliser(eigenvalue *found);

/* A simple number of K that agrees with it to many digits, such as 5 or 4*pi^2; or NULL. If the
 * conditions can be met at that number, it is the eigenvalue. */
const number *eigenvalue_guess(field *K, eigenvalue *found);

/* Whether a solution in closed form is shown exactly to meet the conditions. The problem is one
 * that eigenvalue_find took, with a guess for its parameter. Nothing is logged. */
bool eigenvalue_is_exact(const boundary_problem *guessed);

#endif
