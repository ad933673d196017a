/* The whole of a fixed-point function, as a program. plan/choice.h proves it. */
#ifndef FROBGEN_PLAN_FIXED_FUNCTION_H
#define FROBGEN_PLAN_FIXED_FUNCTION_H

#include "plan/plan.h"

/* It clamps x to the domain, and then tests it against each region and special input, rising. */
const program *fixed_function_new(pool *memory, const request *wanted, const evaluator *source);

#endif
