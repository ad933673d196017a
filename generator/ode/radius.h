/* The radius of convergence that is guaranteed for every series at an ordinary or regular singular
 * point: the distance, in t, to the nearest other singular point. */
#ifndef FROBGEN_ODE_RADIUS_H
#define FROBGEN_ODE_RADIUS_H

#include "ode/operator.h"

typedef struct {
    const number *point;    /* in x */
    const number *distance; /* with parameters, the distance is its absolute value */
} obstacle;

/* The radius is the least of the distances, and infinite when there are none. */
typedef struct {
    bool known;                /* false when the singular points cannot all be found */
    const obstacle *obstacles; /* only the first can be free of parameters */
    slong count;
} convergence;

convergence radius_of(const local_operator *op);

#endif
