/* How far a complex series with waves stays from 0. Boxes of t cannot show it, since a cosine and
 * a sine each pass 0 in nearly every one. */
#ifndef FROBGEN_PLAN_SERIES_CLEARANCE_H
#define FROBGEN_PLAN_SERIES_CLEARANCE_H

#include "plan/series/sum.h"

/* What `clearance` is for a complex sum that has parts, all settled. */
bound sum_clearance(field *K, const series_sum *sum);

#endif
