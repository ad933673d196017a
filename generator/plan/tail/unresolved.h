/* The refusal of a solution whose dominant term seems to be absent. */
#ifndef FROBGEN_PLAN_TAIL_UNRESOLVED_H
#define FROBGEN_PLAN_TAIL_UNRESOLVED_H

#include "plan/tail/form.h"

/* Logs the failure, with the `point` and `leading` that would prove it absent. */
void refuse_unresolved(const job *work, const tail_form *form);

#endif
