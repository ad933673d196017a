/* Plans an evaluator in pieces: a series at each singular end and around a multiple zero at
 * `point`, and tables between them. */
#ifndef FROBGEN_PLAN_TABLE_PIECEWISE_H
#define FROBGEN_PLAN_TABLE_PIECEWISE_H

#include "plan/job.h"

attempt piecewise_plan(draft *out, const job *work, const span_of_domain *domain);

#endif
