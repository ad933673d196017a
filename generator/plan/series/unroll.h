/* Unrolls a series into a kernel. With its ideal constants the kernel is the function itself. */
#ifndef FROBGEN_PLAN_SERIES_UNROLL_H
#define FROBGEN_PLAN_SERIES_UNROLL_H

#include "plan/scheme.h"
#include "plan/series/sum.h"

typedef struct {
    scheme order;
    bool careful;       /* the variable, and the factors outside the polynomials, are pairs */
    bool is_full;       /* and logs, powers and waves have the precision of pairs */
    const slong *terms; /* how many each part keeps: at least 1 */
} unrolling;

typedef struct {
    program *code;
    const char *formula;
    slong degree;
    bool needs_nonzero_t; /* the centre itself must be a special input */
} unrolled;

/* `two_sided` says that t takes both signs, or only the negative one. */
unrolled unroll_series(pool *memory, const job *work, const series_sum *sum, unrolling how,
                       bool two_sided);

#endif
