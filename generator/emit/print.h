/* The printers: the only code that turns arithmetic into C. Each gives the body of a function of
 * `x`, as { constants, loads, steps, result, uses_x }, which docs/templates.md describes. */
#ifndef FROBGEN_EMIT_PRINT_H
#define FROBGEN_EMIT_PRINT_H

#include "emit/literal.h"
#include "plan/plan.h"

/* Every operation is the kernel's, on the kernel's operands. A load reads the array `row`. */
json *print_kernel(pool *memory, const kernel *code, dialect kind);

/* The number of the row of the region's table that serves x, as BITS. */
json *print_row_number(pool *memory, const region *part, dialect kind);

/* { steps, result, takes_high_product }, a function of `t` and of the struct that `row` points to.
 */
json *print_fixed_kernel(pool *memory, const kernel *code);

#endif
