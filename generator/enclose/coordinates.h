/* Carries the solution's coordinates along a path. docs/proof/continuation.md explains how. */
#ifndef FROBGEN_ENCLOSE_COORDINATES_H
#define FROBGEN_ENCLOSE_COORDINATES_H

#include "base/flint_poly.h"
#include "enclose/path.h"

/* The coordinates at a node, and a last entry of 1. Their radii are below 2^-bits of their size,
 * when each is weighted by the norm of its column; or of the problem's least norm, if that is more.
 */
status coordinates_at(acb_ptr out, path_node *at, mag_srcptr norms, slong bits);

/* The matrix that takes the coordinates at the start of the path, which are as many as the order,
 * to the first Taylor coefficients at an ordinary x in the disc of `near`. Each step has `bits`;
 * what their product loses is not made up for. */
status coordinates_transfer(acb_mat_t out, path_node *near, spot x, slong bits);

#endif
