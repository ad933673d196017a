/* A series that ends is a finite sum of terms c * u^mu * log(u)^k, where u = direction*(x - origin)
 * and the origin is `point`, or 0 when that is infinity. It needs no continuation, and singular
 * points of the equation do not concern it. */
#ifndef FROBGEN_ENCLOSE_CLOSED_H
#define FROBGEN_ENCLOSE_CLOSED_H

#include "enclose/cells.h"
#include "enclose/frame.h"

/* One derivative of the sum. */
typedef struct {
    const series_head *series; /* in u */
    cell_tree ***rows;         /* [series][power of the log]; NULL for a short series */
} closed_sum;

typedef struct {
    problem *eq;
    spot origin;
    int direction;
    bool polynomial; /* else it holds only for u > 0 */
    slong count;
    closed_sum *derivatives; /* each has `count` series; made as they are needed */
    slong derivative_count;
} closed_form;

/* NULL when the solution is not one. */
closed_form *closed_form_of(problem *eq, const local_solution *y);

/* A derivative about the origin, in u. */
germ closed_form_at_origin(pool *memory, closed_form *y, slong derivative, const mag_t radius,
                           slong prec);

/* The Taylor series of a derivative about x, where it is analytic up to the radius. The tail is at
 * most 2^-bits of the norm, or below what the precision can tell. The norm counts as no less than
 * the problem's least. */
expand_outcome closed_form_expand(germ *out, pool *memory, closed_form *y, spot x, slong derivative,
                                  const mag_t radius, slong bits);

/* A radius in t = direction/x within which the series about infinity converge quickly. */
void closed_form_far_reach(mag_t out, const closed_form *y);

/* A derivative about infinity, on a side where it holds. A failure is logged. */
germ closed_form_at_infinity(pool *memory, closed_form *y, int direction, slong derivative,
                             const mag_t radius, slong bits);

/* The value of a derivative at x, not the origin; NULL unless the powers are simple and rational.
 */
const number *closed_form_value(closed_form *y, const number *x, slong derivative);

#endif
