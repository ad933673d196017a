/* The steps of a program that some of its values need. */
#ifndef FROBGEN_PROGRAM_SLICE_H
#define FROBGEN_PROGRAM_SLICE_H

#include "program/program.h"

/* Whether the second operand of OP_WIDEN counts, as it does on balls. */
typedef enum { WITHOUT_TAILS, WITH_TAILS } tails;

void step_list_add(pool *memory, step_list *list, step_id id);
/* The position of `id` in the list, or -1. */
slong step_list_find(step_list list, step_id id);

/* How many of its operands a step reads. */
slong slice_arity(const step *at, tails kind);

/* For each step, whether `results` read it, directly or not. What the steps of `given` read does
 * not count, nor does what is assigned to a carried value. */
bool *slice_marks(const program *code, step_list results, step_list given, tails kind);

/* The same steps as a rising list. */
step_list program_slice(const program *code, step_list results, step_list given, tails kind);

#endif
