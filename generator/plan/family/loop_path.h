/* A quicker way for one x. Unrolled series are as long as the worst case needs, and their segments
 * as short, which suits a batch. A single call does better with loops, and far fewer segments. */
#ifndef FROBGEN_PLAN_FAMILY_LOOP_PATH_H
#define FROBGEN_PLAN_FAMILY_LOOP_PATH_H

#include "plan/family/check.h"
#include "plan/family/path.h"

/* `f` was built by `way`, and passed the check with `found`. The result is y alone by loops, which
 * passed the same check, and `found` then covers both. NULL if none did, or none would gain. */
const family *loop_path_find(check_result *found, pool *memory, const family *f,
                             const path_request *way);

#endif
