/* Reads a program of algebra.h on Taylor models. A step that it cannot read, such as one of a loop,
 * has an unknown model, and so has whatever depends on it. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_READING_H
#define FROBGEN_PLAN_FAMILY_PATCH_READING_H

#include "plan/family/patch/bimodel.h"
#include "program/program.h"

typedef struct {
    const program *code;
    bimodel *models; /* one a step; the caller sets the inputs' */
    bimodel *spare;
    step_list fixed;     /* what the results need that does not vary with x */
    step_list first;     /* what else the first result needs */
    step_list together;  /* what else all of them need */
    const bimodel *twin; /* see bimodel_reader_share */
    const bool *has_state;
} bimodel_reader;

bimodel_reader bimodel_reader_new(pool *memory, const program *code, step_list results,
                                  slong order);

/* `twin` reads each list just before `self`, from the same inputs but for the state. So `self` will
 * copy the models that do not depend on that. */
void bimodel_reader_share(bimodel_reader *self, pool *memory, const bimodel_reader *twin,
                          step_id first_state);

/* Sets the models of one of those lists. Returns how many coefficients they have, as a measure of
 * the work. */
slong bimodel_read(const bimodel_reader *self, step_list steps);

#endif
