/* The gamma function as a program of its own. Where series cancel so much that they need pairs,
 * the few ulp that libm loses in their first coefficients would be most of the error. */
#ifndef FROBGEN_PLAN_FAMILY_GAMMA_H
#define FROBGEN_PLAN_FAMILY_GAMMA_H

#include "plan/family/box.h"

/* 1/gamma(z) to the accuracy of a pair, for z in `range`, widened by what it may be off by.
 * STEP_NONE when the range is too wide for one Taylor polynomial. */
step_id gamma_reciprocal(algebra *code, step_id z, interval range);

#endif
