/* The far part of a tail on which every result is the same: a limit, 0, or an overflow. */
#ifndef FROBGEN_PLAN_TAIL_CONSTANT_H
#define FROBGEN_PLAN_TAIL_CONSTANT_H

#include "plan/tail/form.h"

/* How far from t.low, toward t.high, one constant serves; 0 if nowhere. */
bound constant_reach(const job *work, const tail_form *form, interval t);

/* How far from t.low the function stays within `drift` of a constant; `out` holds it there. */
bound constant_range(arb_t out, const tail_form *form, bound drift, interval t);

/* How far from t.low the function's size stays above `limit`. `out` is the infinity of its sign. */
bound constant_excess(bound *out, const tail_form *form, bound limit, interval t);

/* Adds the region for inputs whose t is within that reach. */
attempt constant_plan(draft *out, const job *work, const tail_form *form, interval inputs);

#endif
