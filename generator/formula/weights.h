/* Reads the weights of a formula, as a solution of its equation, from its exact expansion. */
#ifndef FROBGEN_FORMULA_WEIGHTS_H
#define FROBGEN_FORMULA_WEIGHTS_H

#include "frobenius/formal.h"

/* The coefficients of `tree` on the distinguished monomials, with NULL for each that is not known.
 * The tree's parts are analytic from the basis's point to `inside`, which lies in its direction,
 * and its named functions are only added, multiplied and raised to natural powers. After a failure
 * the result means nothing. */
const number *const *formula_weights(const formal_basis *formal, const expr *tree,
                                     const number *inside);

/* The first terms of one series, as a tree in x. */
const expr *formula_series_start(const recipe *part, slong length);

#endif
