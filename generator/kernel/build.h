/* Builds a kernel, step by step. */
#ifndef FROBGEN_KERNEL_BUILD_H
#define FROBGEN_KERNEL_BUILD_H

#include "kernel/bound.h"
#include "kernel/kernel.h"

/* Every kernel starts with its input. */
enum { STEP_INPUT = 0, STEP_NONE = -1 };

kernel *kernel_new(pool *memory, const format *type);

/* Its input is t, with -1 <= t < 1, in q1.31. */
kernel *kernel_new_fixed(pool *memory, const format *output);

/* Gives a step of a fixed-point kernel its width and scale, and returns it. */
step_id kernel_hold(kernel *code, step_id id, scaling held);

/* The fixed-point value `a`, rounded down to a coarser scale. */
step_id kernel_rescale(kernel *code, step_id a, scaling held);

/* Rounds the midpoint of `ideal`, which is copied, to a single or a pair. */
constant constant_new(pool *memory, const format *type, const arb_t ideal, bool is_pair);

/* The two singles whose sum stands for `ideal`: the first is exact, the second takes the rest. */
void constant_split(constant halves[2], pool *memory, const format *type, const arb_t ideal);

step_id kernel_constant(kernel *code, constant value);
step_id kernel_load(kernel *code, slong column, bool is_pair);
step_id kernel_unary(kernel *code, opcode op, step_id a);
step_id kernel_binary(kernel *code, opcode op, step_id a, step_id b);
step_id kernel_ternary(kernel *code, opcode op, step_id a, step_id b, step_id c);

/* `a` itself when it is a single, and else its hi. */
step_id kernel_single(kernel *code, step_id a);

/* A value of the format, which may be infinite or NaN; and a word. */
step_id kernel_float(kernel *code, bound value);
step_id kernel_integer(kernel *code, slong value);

step_id kernel_select(kernel *code, step_id mask, step_id chosen, step_id otherwise);

/* The row that the program `number` gives for x. */
step_id kernel_row(kernel *code, const table *rows, const kernel *number, step_id x);

/* `row` is STEP_NONE for a callee that loads nothing. */
step_id kernel_call(kernel *code, const kernel *callee, step_id x, step_id row);

/* The calls that suit the operands, which may be singles, pairs or bare products. */
step_id kernel_wide_sum(kernel *code, step_id a, step_id b);
step_id kernel_wide_product(kernel *code, step_id a, step_id b);
step_id kernel_times_power(kernel *code, step_id a, step_id base, step_id exponent);

/* Names a step that has no name yet, and returns it. */
step_id kernel_name(kernel *code, step_id id, const char *pattern, ...) PRINTF_LIKE(3, 4);

/* Makes `result` the last step and drops the steps that it does not use; step ids change. */
void kernel_finish(kernel *code, step_id result);

#endif
