/* The seeded points at which a family is checked. All are values of its type. */
#ifndef FROBGEN_PLAN_FAMILY_SAMPLES_H
#define FROBGEN_PLAN_FAMILY_SAMPLES_H

#include "plan/family/evaluate.h"

/* The ends of each piece of the domain, points between them, and points ever nearer to `point`. */
sample_list samples_of_inputs(pool *memory, const family *f);

/* `count` sets of parameters, one after another. The corners come first. Then each value is in turn
 * an integer or a half, one just beside an integer, an end, or any other. */
const bound *samples_of_parameters(pool *memory, const request *wanted, slong count);

/* Set number `index` of those around `centre`. It moves one value to an end, or by a share of its
 * range that is as likely to be tiny as large. */
const bound *samples_around(pool *memory, const request *wanted, const bound *centre, slong index);

/* The set that is this share of the way from one set to another. */
const bound *samples_between(pool *memory, const request *wanted, const bound *from,
                             const bound *to, bound share);

/* How many of the first sets are corners, when there is room. */
slong samples_corner_count(const request *wanted);

#endif
