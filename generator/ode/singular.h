/* The singular points of an equation. With rational coefficients they are roots of a polynomial.
 * With others, they are found where an equation such as 1 - cos(2*x) = 0 can be solved by undoing
 * one operation after another, or as a polynomial in one exponential. The apparent
 * singular points of a derived equation are never listed. */
#ifndef FROBGEN_ODE_SINGULAR_H
#define FROBGEN_ODE_SINGULAR_H

#include "ode/operator.h"

enum { SINGULAR_POINT_LIMIT = 256 }; /* of one periodic family in an interval */

typedef struct {
    const local_operator *points; /* each with direction +1 */
    slong count;
    bool complete; /* there are no others */
} singular_list;

/* The points that are not ordinary: the finite ones, rising by number_order, then infinity. Of a
 * periodic family, only those within two periods of its first member are listed. */
status singular_points(singular_list *out, const equation *ode);

/* The finite points at which the left-hand side is ordinary but the right-hand side is singular. */
status singular_points_of_right_side(singular_list *out, const equation *ode);

/* The real points from `low` to `high`, both included, at which either side is singular; rising.
 * An infinite end is NULL, and is not listed. The equation has no parameters. */
status singular_points_between(singular_list *out, const equation *ode, const number *low,
                               const number *high);

/* The finite singular points of either side that may be the nearest to `point`, other than itself;
 * for infinity, the farthest from 0. Here `complete` means that none is nearer than all of these.
 * To make that so, two members of each periodic family are listed even if they are ordinary. */
status singular_points_around(singular_list *out, const equation *ode, const number *point);

/* Whether the point is singular only because elimination made it so: the equation is derived, and
 * its system is shown to be analytic there. */
bool singular_is_made(const local_operator *op);

#endif
