/* Intervals of bounds, with outward rounding. */
#ifndef FROBGEN_PROGRAM_INTERVAL_H
#define FROBGEN_PROGRAM_INTERVAL_H

#include "program/bound.h"

typedef struct {
    bound low;
    bound high;
} interval;

interval interval_point(bound a);
interval interval_between(arf_srcptr const ends[2]);
interval interval_of_ball(const arb_t x);
interval interval_widen(interval a, bound radius);

bound interval_most(interval a);  /* of |a| */
bound interval_least(interval a); /* of |a| */
bool interval_holds(interval a, bound x);
bool interval_is_point(interval a);
bool interval_is_finite(interval a);

/* From the least value of a fixed-point format to its greatest. */
interval interval_of_format(const format *type);

/* Moves each end of `a` to the nearest number in `limits`. */
interval interval_clamp(interval a, interval limits);

interval interval_neg(interval a);
interval interval_abs(interval a);
interval interval_hull(interval a, interval b);
interval interval_add(interval a, interval b);
interval interval_mul(interval a, interval b);
interval interval_inverse(interval a); /* `a` does not hold 0 */
interval interval_sqrt(interval a);    /* `a` is not negative */

interval interval_exp(interval a);
interval interval_log(interval a); /* `a` is positive */
interval interval_cos(interval a);
interval interval_sin(interval a);

#endif
