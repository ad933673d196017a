/* Plans an evaluator in pieces: a tail toward each end that needs one, and the core between them.
 */
#ifndef FROBGEN_PLAN_PIECEWISE_H
#define FROBGEN_PLAN_PIECEWISE_H

#include "plan/job.h"

attempt piecewise_plan(draft *out, const job *work, const span_of_domain *domain);

#endif
