/* A function of one symbol over its range, with a polynomial near each removable point. */
#ifndef FROBGEN_PLAN_FAMILY_REMOVABLE_LINE_H
#define FROBGEN_PLAN_FAMILY_REMOVABLE_LINE_H

#include "plan/family/lower.h"

/* The symbol, and the expression of the program's parameters that it stands for. */
typedef struct {
    const char *symbol;
    const number *meaning;
} line_variable;

/* The step for `value`, which has no parameter but the symbol. It is STEP_NONE if that has a flaw
 * that cannot be removed, which is then stored in `left`. */
step_id line_lower(algebra *code, const number *value, line_variable z, flaw *left);

#endif
