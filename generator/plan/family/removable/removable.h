/* Numbers that divide 0 by 0 somewhere in the ranges, such as sin(a)/a. docs/proof/removable.md
 * says which are found, and why the steps hold their values. */
#ifndef FROBGEN_PLAN_FAMILY_REMOVABLE_REMOVABLE_H
#define FROBGEN_PLAN_FAMILY_REMOVABLE_REMOVABLE_H

#include "plan/family/lower.h"

/* `pole` is the first flaw of `value` as it is written. The result is finite all over the ranges,
 * or else it is STEP_NONE; then `pole` may be replaced by a flaw that is not removable. */
step_id removable_lower(algebra *code, const number *value, flaw *pole);

#endif
