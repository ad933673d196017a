/* Sums the series in a loop, which stops once the terms are small: the one x and the
 * parameters that it is given mostly need far fewer than the worst. docs/proof/parameters.md bounds
 * the tail. */
#ifndef FROBGEN_PLAN_FAMILY_LOOP_H
#define FROBGEN_PLAN_FAMILY_LOOP_H

#include "plan/family/symbolic.h"

/* From where a loop may stop, the majorant's q is at most 1 - 2^-LOOP_GAP_BITS. */
enum { LOOP_GAP_BITS = 4 };

typedef struct {
    step_id t;
    step_id least;    /* the terms that it sums in any case */
    bound tail;       /* what it may leave out, relative to the first terms */
    slong derivative; /* the highest that is wanted */
    bool is_lowered;  /* the terms are carried over t^derivative, so that none is divided by t */
} loop_request;

/* Entry [series][k*(derivative + 1) + d] is t^d times derivative d of row k of that series, widened
 * by its tail. The row of an analytic series is taken with its whole power of t, which is then
 * divided out again. If it is lowered, the entry is just that derivative, with the whole power. */
const step_id *const *loop_build(algebra *code, const symbolic_solution *all, loop_request asked);

#endif
