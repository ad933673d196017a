/* A few arguments at which the ways to compute a family are compared. They choose among those, and
 * show when a box is too wide. No proof rests on them. */
#ifndef FROBGEN_PLAN_FAMILY_WITNESS_H
#define FROBGEN_PLAN_FAMILY_WITNESS_H

#include "plan/family/follow.h"

/* Each input goes with each set of parameters. The ends of the domain, corners and integers are
 * special: a dip that is too thin to matter may well lie there. The others are ordinary. */
typedef struct {
    const request *wanted;
    const bound *inputs; /* rising; only the first and the last are special */
    slong input_count;
    const bound *sets; /* one after another; the ordinary ones come first */
    slong set_count;
    slong ordinary_sets;
} witness_grid;

witness_grid witness_grid_of(pool *memory, const request *wanted);

/* The largest share of the tolerance that something took, and where. */
typedef struct {
    bound share;
    bound x;
    const bound *parameters;
    slong derivative;
} extreme;

/* What a careful route gives at the witnesses. */
typedef struct {
    const followed_ball *balls; /* by set, then input, then derivative */
    slong count;
    slong misses;                          /* how many do not meet the tolerance */
    slong ordinary_count, ordinary_misses; /* the same, of the ordinary ones */
    extreme worst;                         /* of the ordinary ones */
} witness_balls;

witness_balls witness_careful(pool *memory, const witness_grid *grid, const family *route);

/* How a plain route compares with those. */
typedef struct {
    bool passed; /* it is likely to meet the tolerance at nearly all arguments */
    bool errs;   /* the error is too large; any other failure is the running bound's */
    bound limit; /* of the share of the error if so, and else of the running bound */
    extreme error;
    extreme stated; /* the running bound */
} witness_result;

witness_result witness_plain(pool *memory, const witness_grid *grid, const witness_balls *exact,
                             const family *route);

#endif
