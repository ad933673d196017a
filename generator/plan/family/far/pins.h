/* Chooses between the two pins of a catalog entry whose argument is a run-time parameter. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_PINS_H
#define FROBGEN_PLAN_FAMILY_FAR_PINS_H

#include "plan/family/family.h"

/* As family_plan, for the request or else its `pinned_far`; the plan says which. If neither can be
 * served, the refusal is that of the likelier one. */
status pins_plan(plan *out, const request *wanted, const progress *watcher);

#endif
