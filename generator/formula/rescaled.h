/* Serves h(x)*y(c*x^m), where y is a solution with run-time parameters and h is a product of powers
 * and exponentials, as the solution of an equation of its own. docs/proof/direct.md shows that the
 * two are the same function. */
#ifndef FROBGEN_FORMULA_RESCALED_H
#define FROBGEN_FORMULA_RESCALED_H

#include "frobenius/solution.h"

typedef struct {
    const expr *tree;     /* y is its unknown, or its one named function */
    const expr *argument; /* of y */
    int sign;             /* of c, all over the ranges; 0 if it has no one sign */
    const char *variable;
    const char *unknown;
    const number *const *ends; /* of the domain, as in `conditions` */
} rescaling;

/* c, or NULL if the argument is not c*x or c*x^2. */
const number *rescaling_factor(field *K, const expr *argument);

/* NULL, with nothing logged, if the tree has no such form, or it would bring a singular point that
 * y lacks, other than 0 or y's own point. */
const local_solution *rescaled_solution(const local_solution *y, const rescaling *wanted);

#endif
