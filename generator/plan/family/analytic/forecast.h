/* Estimates how far convolved series reach, from their terms at a few values of the parameters.
 * That only lays out the path: the program bounds its own tail. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_FORECAST_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_FORECAST_H

#include "plan/family/tail.h"

/* These stand for their namesakes in tail.h. */
typedef struct forecast_program forecast_program;
typedef struct forecast forecast;

forecast_program *forecast_program_new(pool *memory, const symbolic_solution *all, slong term_limit,
                                       slong derivative);
forecast *forecast_at(forecast_program *g, bound centre);
bool forecast_allows(const forecast *m, slong terms, bound radius, truncation_limits most);

/* The least power of two that is no less than the radius, so that |s| <= 1. */
slong forecast_scale(bound radius);

#endif
