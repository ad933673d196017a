/* Solves open conditions (boundary/open.h) at run time. The walks to the other stations and the
 * solution for the multiples are steps of the start's own program, so every reading of that has
 * them. docs/proof/family-conditions.md says what is proved. */
#ifndef FROBGEN_PLAN_FAMILY_CONDITIONS_MULTIPLES_H
#define FROBGEN_PLAN_FAMILY_CONDITIONS_MULTIPLES_H

#include "plan/family/symbolic.h"

/* For a request with open conditions. It refuses ranges in which it finds their determinant to be
 * 0, and returns NULL after a failure. */
multiples_plan *multiples_open(const request *wanted);

/* The multiple of each part of the request's solution, with tails of about this relative size or
 * less. It may fail, if the walks are too long for that. */
const step_id *multiples_write(algebra *code, multiples_plan *self, bound tail);

#endif
