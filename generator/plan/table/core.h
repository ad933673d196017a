/* Plans the inputs that no tail serves: a series at each singular end and around a multiple zero at
 * `point`, and tables between them. */
#ifndef FROBGEN_PLAN_TABLE_CORE_H
#define FROBGEN_PLAN_TABLE_CORE_H

#include "plan/job.h"

attempt core_plan(draft *out, const job *work, const span_of_domain *domain);

#endif
