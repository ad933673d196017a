/* Proves that a function is neither analytic at a point nor has a pole there. */
#ifndef FROBGEN_ODE_MEROMORPHIC_H
#define FROBGEN_ODE_MEROMORPHIC_H

#include "number/tree.h"

/* True only if no function that is meromorphic at t = 0 equals the tree for small t > 0, with
 * generic parameters. False says nothing. It leaves no failure in the log. */
bool shown_not_meromorphic(field *K, const expr *e);

#endif
