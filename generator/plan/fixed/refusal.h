/* Says why a fixed-point request cannot be met, and what to ask for instead. */
#ifndef FROBGEN_PLAN_FIXED_REFUSAL_H
#define FROBGEN_PLAN_FIXED_REFUSAL_H

#include "plan/fixed/scan.h"

/* Refuses results that plainly overflow, and a tolerance that rounding alone would use up. */
status fixed_check_request(const job *work, const span_of_domain *domain, const fixed_scan *seen);

/* Whether a result, with the error that it is allowed, may pass the output's limit. */
bool fixed_is_near_limit(const job *work, const fixed_scan *seen);

/* Names an output format that holds this derivative and all the later ones. */
status fixed_refuse_size(const job *work, const span_of_domain *domain, const fixed_scan *seen);

status fixed_refuse_tolerance(const job *work, bound worst);

#endif
