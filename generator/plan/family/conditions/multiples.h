/* Solves open conditions (boundary/open.h) at run time. The walks to the other stations and the
 * solution for the multiples are steps of the start's own program, so every reading of that has
 * them. docs/proof/family-conditions.md says what is proved. */
#ifndef FROBGEN_PLAN_FAMILY_CONDITIONS_MULTIPLES_H
#define FROBGEN_PLAN_FAMILY_CONDITIONS_MULTIPLES_H

#include "plan/family/symbolic.h"

enum { WALK_STEP_LIMIT = 40 }; /* in all the walks that one program holds */

/* For a request with open conditions. It refuses ranges in which it finds their determinant to be
 * 0, and returns NULL after a failure. */
multiples_plan *multiples_open(const request *wanted);

/* Whether the walks, with tails of about this relative size or less, take no more steps in all. */
bool multiples_fit(multiples_plan *self, bound tail, slong step_limit);

/* The multiple of each part of the request's solution. It fails if the walks are too long. */
const step_id *multiples_write(algebra *code, multiples_plan *self, bound tail);

/* Where the conditions need the pin's one solution, and its highest derivative there. */
typedef struct {
    bound at; /* a value of the type */
    slong derivative;
} open_probe;

/* NULL unless the solution is a multiple of one other, which is needed at only one such place. */
const open_probe *multiples_probe(const multiples_plan *self);

/* That multiple, given the other solution and its derivatives at the probe. */
step_id multiples_from_probe(algebra *code, multiples_plan *self, const step_id *state, bound tail);

#endif
