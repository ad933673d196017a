/* Recognises a solution as a sum of formal solutions that end. Balls cannot show that the weight of
 * a growing solution is 0, but here exact arithmetic does: so it is for exp(-x^2/2) times a Hermite
 * polynomial. "Series that end" in docs/proof/formal.md has the argument. */
#ifndef FROBGEN_FROBENIUS_ELEMENTARY_H
#define FROBGEN_FROBENIUS_ELEMENTARY_H

#include "frobenius/solution.h"

enum { ELEMENTARY_TERM_LIMIT = 128 }; /* a longer series is not tried */

/* These terms of a series, with the operator's exponential factor, as a tree in x. */
const expr *elementary_form(const local_operator *op, const log_series *series);

/* The same solution as a sum of the formal solutions `far`, which are at infinity. It has only its
 * `formal`, weights and parts, which all end. NULL if it is not shown to be such a sum, or has no
 * weight that is 0. Nothing is logged. */
const local_solution *elementary_solution(const local_solution *y, const formal_basis *far);

/* Its weights on `far`, whether or not one is 0; NULL if it is not shown to be such a sum. */
const number *const *elementary_weights(const local_solution *y, const formal_basis *far);

#endif
