/* The programs that evaluate a patch table, and the bound on their rounding. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_PROGRAM_H
#define FROBGEN_PLAN_FAMILY_PATCH_PROGRAM_H

#include "plan/family/patch_table.h"

/* The two programs that struct patch_table describes. */
const program *patch_polynomial(pool *memory, const format *type, slong blocks);
const program *patch_number(pool *memory, const request *wanted);

typedef struct {
    interval range;
    patch_axis axis;
} patch_side;

/* How far `polynomial` can be from the exact one with these coefficients, when it loads them
 * rounded to nearest. The sides are x and the parameter. Infinite if it may overflow. */
bound patch_rounding(const program *polynomial, const bound *coefficients,
                     const patch_side sides[2]);

#endif
