/* Plans an evaluator in fixed point: docs/fixed-point.md. There are so few inputs next to a
 * singular end that pieces can shrink right down to it, so every region is a table of polynomials,
 * and no log or power is ever computed. */
#ifndef FROBGEN_PLAN_FIXED_FIXED_H
#define FROBGEN_PLAN_FIXED_FIXED_H

#include "plan/job.h"

status fixed_plan(draft *out, const job *work, const span_of_domain *domain);

#endif
