/* Bounds on what a part of an expansion at infinity leaves out, which hold for all parameters in a
 * cell. docs/proof/family-infinity.md derives them. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_REMAINDER_H
#define FROBGEN_PLAN_FAMILY_FAR_REMAINDER_H

#include "plan/family/far/expansion.h"

enum { FAR_ORDER_LIMIT = 8 }; /* of the equation, unless every series ends */

typedef struct far_remainder far_remainder;

/* Refuses a series that does not end, and beside which some solution is exponentially smaller. */
const far_remainder *remainder_open(const far_expansion *all, const cell_list *cells);

/* For 0 < s <= R, derivative d of a part whose series is cut to N terms is off by at most
 *
 *     |weight*exp(Q)*s^exponent| * (s/R)^orders[d]
 *                                * sum of factors[d*reach + i - 1] * |c[N - i]| * R^(stride*(N -
 * i))
 *
 * over 1 <= i <= reach. The caller provides both arrays. */
typedef struct {
    bound *factors;
    slong *orders;
} remainder_bound;

/* Where to cut a series, and how far out that is to hold. */
typedef struct {
    slong part;
    slong terms; /* N, no fewer than the seeds */
    bound R;
    slong derivative; /* the highest that is wanted */
} series_cut;

/* False when there is no such bound. The series does not end. */
bool remainder_on(remainder_bound out, const far_remainder *of, series_cut cut, slong cell);

#endif
