/* Values of the partial sums of a real solution's series, in its local variable t. */
#ifndef FROBGEN_PLOT_PARTIAL_H
#define FROBGEN_PLOT_PARTIAL_H

#include "enclose/series_ball.h"
#include "frobenius/solution.h"

typedef struct {
    const series_ball *parts; /* polynomials: each has no tail, and an infinite radius */
    slong part_count;
    slong length; /* of each part: a few terms more than were asked for, or all of a finite one */
    slong prec;
} partial_sums;

/* For sums of up to `terms` terms. It lives in the solution's field, and fails in that one's log.
 */
partial_sums partial_prepare(const local_solution *y, slong terms);

/* t is positive, unless the solution is analytic. */
double partial_value(const partial_sums *p, slong terms, double t);

/* Whether term number n is other than 0. */
bool partial_has_term(const partial_sums *p, slong n);

/* The t at which the terms after these reach a quarter of the solution's recent size; or infinity.
 */
double partial_departure(const partial_sums *p, slong terms);

#endif
