/* Reads a plain program over a cell, as interpret.h runs it at a point. What does not vary with x
 * is kept from one reading to the next. */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_READING_H
#define FROBGEN_PLAN_FAMILY_PROOF_READING_H

#include "plan/family/proof/tracked.h"

typedef struct cell_reading cell_reading;

/* `code` is on singles or pairs, and loads nothing. The errors include its tails if it is from
 * program_specialise_with_tails. `work` counts about the steps that are read. */
cell_reading *reading_new(pool *memory, const program *code, slong *work);

/* An input is 0 until it is set. One that has no error must be a single. */
void reading_set(cell_reading *self, step_id input, tracked value);

/* The results, until the next call. */
const tracked *reading_run(cell_reading *self);
/* The same, but only their `exact` is known, which takes a loop fewer turns. */
const tracked *reading_enclose(cell_reading *self);

#endif
