/* Runs a whole family for one value of the parameters: the start, then leg after leg. */
#ifndef FROBGEN_PLAN_FAMILY_JOURNEY_H
#define FROBGEN_PLAN_FAMILY_JOURNEY_H

#include "plan/family/machine.h"

typedef struct {
    bound x;
    slong leg; /* that serves it; -1 for the start */
} sample;

typedef struct {
    const sample *samples; /* rising */
    slong count;
} sample_list;

/* x, with what serves it. */
sample journey_sample(const family *f, bound x);

typedef struct journey journey;

journey *journey_new(pool *memory, const family *f, sample_list inputs, arithmetic kind);

/* How many series a run expands. */
slong journey_length(const journey *j);

/* How many results a sample has: y, its derivatives, and y by the nested sum if there is one. */
slong journey_width(const family *f);

/* The results, sample after sample, until the next run. On balls only y's is set, to its radius. */
arf_srcptr journey_run(journey *j, const bound *parameters);

#endif
