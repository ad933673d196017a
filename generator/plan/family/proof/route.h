/* Reads a family's plain route for a box of parameters: the start, and then step after step. */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_ROUTE_H
#define FROBGEN_PLAN_FAMILY_PROOF_ROUTE_H

#include "plan/family/family.h"
#include "plan/family/proof/tracked.h"

typedef struct route_reader route_reader;

/* Inputs that one series serves. */
typedef struct {
    extent x;
    slong segment; /* -1 for the start */
} route_stretch;

/* `which` is SERIES_VALUE, SERIES_DERIVATIVES or SERIES_NESTED, and `f` has that function. `work`
 * is as for reading_new. */
route_reader *route_reader_new(pool *memory, const family *f, series_function which, slong *work);
slong route_result_count(const route_reader *self);

/* Stretches that cover the domain, in the order that is quickest to read; returns their count. */
slong route_stretches(route_stretch **out, pool *memory, const family *f);

/* One range for each parameter. */
void route_set_parameters(route_reader *self, const extent *ranges);

/* The function's results over a part of one of those stretches, until the next call. */
const tracked *route_read(route_reader *self, route_stretch where);

#endif
