/* From a first-order system to one equation for a combination of its unknowns. */
#ifndef FROBGEN_ODE_ELIMINATE_H
#define FROBGEN_ODE_ELIMINATE_H

#include "ode/equation.h"

typedef struct {
    equation ode;
    /* derivatives[k], for k up to the order, is the k-th derivative; it holds no NULL. */
    const combination *derivatives;
} elimination;

/* The equation of least order that `wanted` satisfies for every solution Y, with `unknown` as its
 * name. Each solution of that equation is `wanted` for some Y, unless u is zero: then the equation
 * is y' = v'. It fails (STATUS_CANNOT) past the limits on size, order and work, and on a
 * coefficient that cannot be told from zero. */
status eliminate(elimination *out, field *K, const first_order_system *system, combination wanted,
                 const char *unknown);

typedef struct eliminator eliminator;

/* Prepares to write other combinations in the solution y of an equation that was derived from the
 * system, for a u that is not zero. It is freed with `scratch`. */
eliminator *eliminate_open(pool *scratch, field *K, const first_order_system *system,
                           const elimination *from);

/* A derivative of `target` as a combination of y, y', ..., below the equation's order. False when y
 * does not determine it. `out` may be NULL. */
bool eliminate_express(combination *out, eliminator *E, combination target, slong order);

#endif
