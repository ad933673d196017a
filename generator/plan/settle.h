/* Turns balls into ones that do not depend on how FLINT computed them. A ball is first computed
 * with SETTLE_GUARD bits to spare, then rounded to a grid, so any correct enclosure settles to the
 * same midpoint and radius, short of a value within 2^-SETTLE_GUARD grid steps of a tie. */
#ifndef FROBGEN_PLAN_SETTLE_H
#define FROBGEN_PLAN_SETTLE_H

#include "enclose/expansion.h"
#include "program/interval.h"

enum { SETTLE_GUARD = 40 };

/* A ball that holds x, whose midpoint is a multiple of 2^grid and whose radius is a power of two,
 * 2^grid unless x is wider than half of that. An exact x on the grid stays as it is. */
void settle(arb_t out, const arb_t x, slong grid);

/* The real number a, to more bits than two pairs hold; exact when it is a short dyadic. */
arb_srcptr settle_number(pool *memory, field *K, const number *a);

/* About the binary logarithm of the largest term |c[n]| * radius^n. */
slong settle_size(const series_part *part, bound radius);

/* A power of two that bounds the part's tail: 2^grid, unless the tail is larger; or 0. */
bound settle_tail(const series_part *part, slong grid);

bound ball_most(const arb_t x);

/* Adds to the radius, rounding it up to a few bits. */
void ball_widen(arb_t x, bound error);

#endif
