/* Plans an evaluator in pieces: a series at each singular end and around a multiple zero at
 * `point`, and tables between them. */
#ifndef FROBGEN_PLAN_PIECEWISE_H
#define FROBGEN_PLAN_PIECEWISE_H

#include "plan/job.h"

/* The inputs that the regions must cover, for the enclosure of the job. */
typedef struct {
    interval inputs;
    domain_end ends[2];
    symmetry symmetry; /* of the solution itself; the inputs then start at 0 */
} span_of_domain;

attempt piecewise_plan(draft *out, const job *work, const span_of_domain *domain);

#endif
