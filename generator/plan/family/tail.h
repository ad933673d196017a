/* Bounds on what a series leaves out, which hold for all parameters in the declared ranges.
 * docs/proof/parameters.md derives them. */
#ifndef FROBGEN_PLAN_FAMILY_TAIL_H
#define FROBGEN_PLAN_FAMILY_TAIL_H

#include "plan/family/symbolic.h"

/* The coefficients of the series as a program, ready to be bounded at any centre. */
typedef struct majorant_program majorant_program;
/* Their bounds at one centre, on each cell of the ranges. */
typedef struct majorant majorant;

/* Sizes over whole cells are bounds. Those at a corner of each are only estimates, but do not grow
 * as intervals do: they are for a loop, which bounds its tail by the terms that it has. */
typedef enum { SIZES_OVER_CELLS, SIZES_AT_CORNERS } sizing;

/* For sums of up to `term_limit` terms, and their derivatives up to this order. */
majorant_program *majorant_program_new(pool *memory, const symbolic_solution *all, slong term_limit,
                                       slong derivative, sizing kind);
/* The fewest terms that a sum may have, and the most. */
slong majorant_least_terms(const majorant_program *g);
slong majorant_most_terms(const majorant_program *g);

/* Only a step takes notice of `centre`. */
majorant *majorant_at(const majorant_program *g, bound centre);

/* A place where a series is summed, out to a radius. */
typedef struct {
    majorant *sizes;
    bound radius;
    slong scale;
} series_disc;

/* The first two are relative to the largest of the first terms. */
typedef struct {
    bound tail;   /* what may be left out */
    bound growth; /* how large the terms may become, which is what cancellation can cost */
    bound q;      /* the most that majorant_q may be */
} truncation_limits;

/* The q of docs/proof/parameters.md, for all n >= terms and |t| <= radius: the sum of the largest
 * multipliers of the recurrence, each times its power of t. */
bound majorant_q(majorant *m, slong terms, bound radius);

/* Whether a sum of this many terms stays within the limits for |t| <= radius. */
bool majorant_allows(majorant *m, slong terms, bound radius, truncation_limits most);

/* Raises each of factors[i - 1], for 1 <= i <= reach, until for |t| <= radius, with s = t/2^scale,
 * derivative d in s of each row of the series leaves out at most
 *
 *     terms*(terms - 1)*...*(terms - d + 1) * |s|^(terms - d) * sum of factors[i - 1]*|c[k][terms -
 * i]|
 *
 * over all i and k, where c holds the coefficients of the powers of s. */
void majorant_raise_factors(bound *factors, majorant *m, slong series_index, slong terms,
                            bound radius, slong scale);

#endif
