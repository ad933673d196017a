/* A solution and its derivatives from its weights on a regular basis, in some variable z that is a
 * positive multiple of t. */
#ifndef FROBGEN_PLAN_FAMILY_END_VALUE_H
#define FROBGEN_PLAN_FAMILY_END_VALUE_H

#include "plan/family/end/rows.h"

typedef struct {
    step_id of_g, of_h;
} basis_weights;

/* Derivative d in z, for z > 0. The sums `at_s` are at z. */
step_id basis_value(const basis_rows *self, const row_sums *sums, basis_weights weights, step_id z,
                    slong d);

/* Its limit as z = t/radius tends to 0. That is linear in the weights, so an infinite limit is the
 * weight that decides it times a power of OP_VAST's number. `may_diverge`
 * is 1, or else is 0 where the solution is analytic and the basis's `exponent` is 0. */
step_id basis_limit(const basis_rows *self, basis_weights weights, step_id may_diverge, slong d);

/* a, which is undefined if it may be such a multiple. */
step_id basis_unless_vast(algebra *code, step_id a);

#endif
