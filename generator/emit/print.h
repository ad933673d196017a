/* The printers: the only code that turns arithmetic into C. Each gives the body of a function of
 * `x`, as { constants, loads, steps, result, uses_x }, which docs/templates.md describes. */
#ifndef FROBGEN_EMIT_PRINT_H
#define FROBGEN_EMIT_PRINT_H

#include "emit/literal.h"
#include "plan/plan.h"

/* A kernel or a row number, as { scalar, vector }. A load reads the array `row`. */
json *print_program(pool *memory, const program *code);

/* The evaluator's function, as { steps, branches, otherwise }. The templates put their names for a
 * region's parts in place of $kernel, $row_number and $table. */
json *print_choice(pool *memory, const evaluator *source);

/* { steps, result, takes_high_product }, a function of `t` and of the struct that `row` points to.
 */
json *print_fixed_kernel(pool *memory, const program *code);

#endif
