/* A family's tolerance, in the forms that its planner and its emitted code need. */
#ifndef FROBGEN_PLAN_FAMILY_ALLOWED_H
#define FROBGEN_PLAN_FAMILY_ALLOWED_H

#include "plan/plan.h"
#include "program/bound.h"

/* About the error that is allowed in a result of this size: for choosing, never for proving. */
bound tolerance_allowed(const request *wanted, bound size);
/* The least of the tolerance's parts, as a share of 1. */
bound tolerance_tightest(const request *wanted);

/* As decimals. */
proved_bound tolerance_stated(pool *memory, const request *wanted);

/* What rt_ball_result and rt_scaled_result are given: values of the type, lowered as
 * docs/proof/careful.md requires. */
typedef struct {
    bound absolute;
    bound relative;
    bound ulps;
} tolerance_test;

tolerance_test tolerance_test_of(const request *wanted);

/* A result v that meets the tolerance errs by at most  absolute + relative*|v|,  or else by the
 * least subnormal value. Each is a value of the type, which may be infinite; `ulps` is unused. */
tolerance_test tolerance_around_result(const request *wanted);

#endif
