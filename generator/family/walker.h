/* Runs a whole family for one value of the parameters: the start, then leg after leg. */
#ifndef FROBGEN_FAMILY_WALKER_H
#define FROBGEN_FAMILY_WALKER_H

#include "family/machine.h"

typedef struct {
    bound x;
    slong leg; /* that serves it; -1 for the start */
} sample;

typedef struct {
    const sample *samples; /* rising */
    slong count;
} sample_list;

typedef struct walker walker;

walker *walker_new(pool *memory, const family *f, sample_list inputs, arithmetic kind);

/* How many results a sample has: y, its derivatives, and y by the nested sum if there is one. */
slong walker_width(const family *f);

/* The results, sample after sample, until the next run. On balls only y's is set, to its radius. */
arf_srcptr walker_run(walker *w, const bound *parameters);

#endif
