/* Plans a region as one unrolled series: the cheapest order of evaluation that meets the
 * tolerance, with the fewest terms. */
#ifndef FROBGEN_PLAN_SERIES_SERIES_H
#define FROBGEN_PLAN_SERIES_SERIES_H

#include "plan/series/sum.h"

/* Steps for a series that has to succeed, and for one that has an alternative. */
enum { STEPS_IF_REQUIRED = 4000000, STEPS_IF_OPTIONAL = 100000 };

typedef struct {
    const series_sum *sum; /* its radius covers the inputs */
    interval inputs;
    bool is_singular; /* an input that the centre rounds to stands for it, and gets the limit */
    slong most_terms; /* of any part */
    slong most_steps; /* that the proofs may walk, in all */
    bool stops_short; /* that input is short of the centre, and gets its own value instead */
} series_task;

/* The least radius, with few bits, that covers the inputs. `centre` is NULL for infinity. */
bound series_radius(const job *work, arb_srcptr centre, interval inputs);

/* Adds the region and its special input to `out`, and its cost to `cost`. */
attempt series_plan(draft *out, slong *cost, const job *work, const series_task *task);

/* The least share of the job's tolerance that can be proved with all the terms allowed and the
 * most careful kernel; infinite if none can. */
bound series_best_share(const job *work, const series_task *task);

#endif
