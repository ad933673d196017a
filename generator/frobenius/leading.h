/* Reads a solution's weights from the start of its expansion. */
#ifndef FROBGEN_FROBENIUS_LEADING_H
#define FROBGEN_FROBENIUS_LEADING_H

#include "frobenius/basis.h"

/* The coefficients of `leading`, a tree in x, on the distinguished monomials.
 * Its other terms must agree with the solution that those give: every term of a finite sum, and
 * otherwise those up to the highest exponent. */
const number *const *leading_weights(const local_basis *basis, const expr *leading);

#endif
