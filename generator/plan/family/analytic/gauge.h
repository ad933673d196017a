/* Estimates how far convolved series reach, from their terms at a few values of the parameters.
 * That only lays out the path: the program bounds its own tail. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_GAUGE_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_GAUGE_H

#include "plan/family/tail.h"

/* These stand for their namesakes in tail.h. */
typedef struct gauge_program gauge_program;
typedef struct gauge gauge;

gauge_program *gauge_program_new(pool *memory, const symbolic_solution *all, slong term_limit,
                                 slong derivative);
gauge *gauge_at(gauge_program *g, bound centre);
bool gauge_allows(const gauge *m, slong terms, bound radius, truncation_limits most);

/* The least power of two that is no less than the radius, so that |s| <= 1. */
slong gauge_scale(bound radius);

#endif
