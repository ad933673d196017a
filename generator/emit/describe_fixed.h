/* What the templates need to lay out a fixed-point evaluator; templates/types.lua has its shape. */
#ifndef FROBGEN_EMIT_DESCRIBE_FIXED_H
#define FROBGEN_EMIT_DESCRIBE_FIXED_H

#include "base/json.h"
#include "plan/plan.h"

/* The solution's formats, the ends of its domain as integers, and each evaluator's regions and
 * choice. */
json *describe_fixed(pool *memory, const plan *solution);

#endif
