/* A quicker way for one x. Unrolled series are as long as the worst case needs, and their segments
 * as short, which suits a batch. A single call does better with loops, and far fewer segments. */
#ifndef FROBGEN_PLAN_FAMILY_LOOP_PATH_H
#define FROBGEN_PLAN_FAMILY_LOOP_PATH_H

#include "plan/family/path.h"
#include "plan/family/witness.h"

/* `f` was built by `way`, and gave `found` at the witnesses. The result is y alone by loops, with
 * thresholds. It passes at the witnesses if `f` did, and `found` then covers both. NULL if there is
 * none, or none would gain. */
const family *loop_path_find(witness_result *found, pool *memory, const family *f,
                             const path_request *way, const witness_grid *grid,
                             const witness_balls *exact);

#endif
