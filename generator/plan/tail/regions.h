/* Divides the inputs of a tail that need a kernel into regions, and gives each its floor. */
#ifndef FROBGEN_PLAN_TAIL_REGIONS_H
#define FROBGEN_PLAN_TAIL_REGIONS_H

#include "plan/tail/recipe.h"

/* The floor that a spec gets when it needs one and gives none. */
const fmpq *usual_floor(const job *work);

/* About the size of a term's phase at t, in half turns. */
bound half_turns_at(const job *work, const tail_form *form, const tail_term *term, bound t);

/* `task->floor` is the most that may be used, unless the spec gave none: that one is raised as far
 * as a large phase needs. A phase that is too large for any floor is a failure. */
attempt regions_plan(draft *out, const job *work, const tail_task *task);

#endif
