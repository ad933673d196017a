/* Steps that the kernels of series and of tails both take. With `is_wide` they are in pairs. */
#ifndef FROBGEN_PLAN_STEPS_H
#define FROBGEN_PLAN_STEPS_H

#include "number/number.h"
#include "program/build.h"

step_id steps_product(program *code, step_id a, step_id b, bool is_wide);

/* direction * (x - centre), from the step for direction * x. A centre that is not a float is taken
 * off in two parts, the first of them exactly wherever the result is small. */
step_id steps_offset(program *code, step_id signed_x, const arb_t centre, int direction,
                     bool is_wide);

/* The note of a constant that stands for this number: its text, or NULL if that is long. */
const char *steps_note(field *K, const number *exact);

/* What sets a step's name apart from that of the other component: "_re", "_im", or else "". */
const char *component_suffix(slong component, slong count);

/* sin(pi*a), or with `is_full` the same to twice the precision. */
step_id steps_sine(program *code, step_id a, bool is_full);

/* sin(pi*(a + quarters/2)), which is a number of quarter turns ahead of that. */
step_id steps_turned_sine(program *code, step_id a, slong quarters, bool is_full);

#endif
