/* The solution at points that are independent of a patch table's grids. A grid alone can step over
 * a narrow peak, and then sees a solution that is smooth and nearly 0. */
#ifndef FROBGEN_PLAN_FAMILY_PROBES_H
#define FROBGEN_PLAN_FAMILY_PROBES_H

#include "plan/family/evaluate.h"

enum { PROBE_LINES = 65 };

/* y for one value of the parameter, at each of the inputs. */
typedef struct {
    bound parameter;
    const bound *values;
} probe_line;

typedef struct {
    sample_list
        inputs; /* several on each segment, and segments are short where y can change quickly */
    probe_line lines[PROBE_LINES]; /* evenly spaced, from one end of the range to the other */
} probes;

/* For a family with one parameter. NULL if a peak may lie between two lines. */
const probes *probes_take(pool *memory, const family *reference);

#endif
