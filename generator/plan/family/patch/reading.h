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
    step_list fixed;    /* what the results need that does not vary with x */
    step_list first;    /* what else the first result needs */
    step_list together; /* what else all of them need */
} bimodel_reader;

bimodel_reader bimodel_reader_new(pool *memory, const program *code, step_list results,
                                  slong order);

/* Sets the models of one of those lists. Returns how many coefficients they have, as a measure of
 * the work. */
slong bimodel_read(const bimodel_reader *self, step_list steps);

#endif
