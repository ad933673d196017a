/* Looks for parameters at which open conditions do not fix one solution. */
#ifndef FROBGEN_PLAN_FAMILY_CONDITIONS_RESONANCE_H
#define FROBGEN_PLAN_FAMILY_CONDITIONS_RESONANCE_H

#include "plan/family/algebra.h"

/* Refuses the ranges if it proves that their determinant, a step that x is not in, is 0 somewhere.
 * One that it misses costs no correctness: there the quotient on balls is not finite. */
void resonance_refuse(const algebra *code, step_id determinant);

#endif
