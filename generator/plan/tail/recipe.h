/* Finds and proves the cheapest kernel for some inputs of a tail. */
#ifndef FROBGEN_PLAN_TAIL_RECIPE_H
#define FROBGEN_PLAN_TAIL_RECIPE_H

#include "plan/tail/fit.h"

typedef struct {
    const tail_form *form;
    const fitted_term *terms; /* the lead first; the form's others are negligible on all inputs */
    slong term_count;
    /* Of the waves as large as the lead, the largest. The function has zeros far out only if there
     * is one. Else NULL. */
    const fitted_term *wave;
    interval inputs;
    const fmpq *floor; /* to hold the tolerance against; NULL for none */
    bound clearance;   /* of a complex function with such a wave, for use with no floor; or 0 */
    bool is_mirrored;  /* the inputs stand for |x|, of a function that is even or odd */
} tail_task;

/* Whether the function may have zeros, and the tolerance leaves no room next to them. */
bool task_has_bare_zeros(const job *work, const tail_task *task);

/* The error, relative to the size of a result, that is left once that result is rounded. */
bound relative_leeway(const job *work, bound size);

/* Whether no input that is tried refutes the most careful kernel. */
bool recipe_is_likely(const job *work, const tail_task *task);

/* Adds the region to `out`, and sets its cost. */
attempt recipe_plan(draft *out, slong *cost, const job *work, const tail_task *task);

#endif
