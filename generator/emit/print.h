/* The printers: the only code that turns arithmetic into C. Each gives the body of a function of
 * `x`, as { constants, loads, steps, result, uses_x }, which docs/templates.md describes. */
#ifndef FROBGEN_EMIT_PRINT_H
#define FROBGEN_EMIT_PRINT_H

#include "emit/literal.h"
#include "plan/plan.h"

/* A kernel or a row number, as { scalar, vector }. A load reads the array `row`. In fixed point
 * there is no vector, the input is `t`, and `row` points to a struct. */
json *print_program(pool *memory, const program *code);

/* The evaluator's function, as { steps, branches, otherwise }. The templates put their names for a
 * region's parts in place of $kernel, $quick, $row_number and $table, and in fixed point of $row,
 * the struct. There the last branch has no condition, and takes the place of `otherwise`; and with
 * `result`, the branches set `y`, from which that is computed. */
json *print_choice(pool *memory, const evaluator *source);

typedef enum {
    FUNCTION_SCALAR,
    FUNCTION_IN_PLACE, /* scalar, and steps share the variables that they name where they can */
    FUNCTION_VECTOR,
    FUNCTION_VECTOR_OF_SCALARS /* what it loads is the same for every element */
} function_style;

/* A function of a family, as { constants, loads, steps, loop, results, reads }. A load reads the
 * array `coefficient`. */
json *print_function(pool *memory, const program *code, function_style style);

#endif
