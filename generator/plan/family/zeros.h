/* Finds parameters at which the solution, or a derivative, is 0 at one of the sampled inputs.
 *
 * Around such a zero only the absolute tolerance is left, while the errors may be as large as where
 * the solution is huge. That region can be far too thin for any sample to hit: a growing solution
 * that decays for just one value of a parameter has it. */
#ifndef FROBGEN_PLAN_FAMILY_ZEROS_H
#define FROBGEN_PLAN_FAMILY_ZEROS_H

#include "plan/family/evaluate.h"

typedef struct zero_search zero_search;

/* `reference` gives `count` results a run. A result no larger than `small` is as good as 0. */
zero_search *zeros_new(pool *memory, const request *wanted, family_runner *reference, slong count,
                       bound small);

/* Takes note of one run of the reference, and of the signs that changed since the one before. */
void zeros_note(zero_search *search, const bound *parameters, arf_srcptr results);

/* Parameters at the zero within the steepest change of sign that was noted since the last call, or
 * NULL if there was none. It runs the reference, which overwrites its results. */
const bound *zeros_locate(zero_search *search);

#endif
