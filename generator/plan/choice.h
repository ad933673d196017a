/* The program that takes x to its region, and the proof that it does so for every input. */
#ifndef FROBGEN_PLAN_CHOICE_H
#define FROBGEN_PLAN_CHOICE_H

#include "plan/plan.h"
#include "program/interval.h"

/* A special input of the domain, or its mirror image. */
typedef struct {
    bound x;
    bound value[MOST_COMPONENTS]; /* the second is 0 unless it is complex */
} special_case;

/* Candidate 2i is special input i, and 2i + 1 its mirror image. False for one that is no input. */
bool special_case_at(special_case *out, const evaluator *source, interval domain, slong candidate);

/* Whether the region, with its mirror image, takes in some x outside the domain. */
bool region_overhangs(const evaluator *source, interval domain, const region *part);

/* The whole function: a chain of selections, of which at most one is made. */
const program *choice_new(pool *memory, const request *wanted, const evaluator *source);

/* Whether source->function gives each input of the domain its special value, or the kernel and row
 * that were proved for it; and every other input NaN, or in fixed point the result at the
 * nearer end. If not, `worst` is near the fault. */
bool choice_prove(bound *worst, const request *wanted, const evaluator *source);

/* Gives each evaluator its function, and proves it. Failures go to the log of the request's field.
 */
status plan_link(plan *made);

#endif
