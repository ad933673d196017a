/* A number as a function of one symbol, near a point at which it may divide 0 by 0.
 * docs/proof/removable.md derives the bound. */
#ifndef FROBGEN_PLAN_FAMILY_REMOVABLE_GERM_H
#define FROBGEN_PLAN_FAMILY_REMOVABLE_GERM_H

#include "number/tree.h"
#include "plan/family/algebra.h"

/* t^order * unit(t), where t is the symbol less the point. */
typedef struct {
    slong order;
    const expr *unit; /* an analytic tree of number/local.h; NULL when none was found */
} germ;

/* `value` has one parameter, the symbol. Every zero that the order counts is shown exactly. It may
 * fail through the field's log. */
germ germ_at(field *K, const number *value, const number *point);

/* Where |t| <= 2^scale, the unit is within `error` of the polynomial in t/2^scale. */
typedef struct {
    slong scale;
    arf_srcptr coefficients;
    slong count; /* 0 when no such radius was found */
    bound error;
} germ_polynomial;

/* One that is as accurate as a pair of `type`, with a scale of at most `most_scale`. */
germ_polynomial germ_approximate(field *K, const expr *unit, const format *type, slong most_scale);

/* The unit at the step t, widened by the error. That holds where `test` is negative. */
step_id germ_steps(step_id *test, algebra *code, germ_polynomial near, step_id t);

#endif
