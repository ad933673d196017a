/* Builds a program, step by step. */
#ifndef FROBGEN_PROGRAM_BUILD_H
#define FROBGEN_PROGRAM_BUILD_H

#include "program/bound.h"
#include "program/program.h"

/* Every program starts with its input. */
enum { STEP_INPUT = 0, STEP_NONE = -1 };

program *program_new(pool *memory, const format *type);

/* One more input. They come before all other steps. */
step_id program_input(program *code, value_kind kind, const char *name);

/* Any step, as it is given. */
step_id program_append(program *code, step next);

/* A kernel. Its input is t, with -1 <= t < 1, in q1.31. */
program *program_new_fixed(pool *memory, const format *output);

/* Gives a step of a fixed-point kernel its width and scale, and returns it. */
step_id program_hold(program *code, step_id id, scaling held);

/* The fixed-point value `a`, rounded down to 32 bits with this many of fraction. */
step_id program_rescale(program *code, step_id a, slong fraction);

/* The same for a*b, where the product has `bits` bits: 32 or 64. */
step_id program_scaled_product(program *code, step_id a, step_id b, slong bits, slong fraction);

/* Rounds the midpoint of `ideal`, which is copied, to a single or a pair. */
constant constant_new(pool *memory, const format *type, const arb_t ideal, bool is_pair);

/* The two singles whose sum stands for `ideal`: the first is exact, the second takes the rest. */
void constant_split(constant halves[2], pool *memory, const format *type, const arb_t ideal);

step_id program_constant(program *code, constant value);
step_id program_load(program *code, slong column, bool is_pair);
step_id program_unary(program *code, opcode op, step_id a);
step_id program_binary(program *code, opcode op, step_id a, step_id b);
step_id program_ternary(program *code, opcode op, step_id a, step_id b, step_id c);

/* `a` itself when it is a single, and else its hi. */
step_id program_single(program *code, step_id a);

/* A value of the format, which may be infinite or NaN; and a word. */
step_id program_float(program *code, bound value);
step_id program_integer(program *code, slong value);

/* The value with these components, which are singles: one if it is real, and two if it is complex.
 */
step_id program_join(program *code, const step_id *components, slong count);
step_id program_floats(program *code, const bound *components, slong count);

step_id program_select(program *code, step_id mask, step_id chosen, step_id otherwise);

/* The row that the program `number` gives for x. */
step_id program_row(program *code, const table *rows, const program *number, step_id x);

step_id program_row_at(program *code, const table *rows, step_id number);

/* `row` is STEP_NONE for a callee that loads nothing. */
step_id program_call(program *code, const program *callee, step_id x, step_id row);

/* `a` itself, unless it is a product. Adding 0 makes that the result of a sum, which is a float
 * whether or not they are fused. */
step_id program_rounded(program *code, step_id a);

/* The calls that suit the operands, which may be singles, pairs or bare products. */
step_id program_wide_sum(program *code, step_id a, step_id b);
step_id program_wide_product(program *code, step_id a, step_id b);
step_id program_times_power(program *code, step_id a, step_id base, step_id exponent);

/* Names a step that has no name yet, and returns it. */
step_id program_name(program *code, step_id id, const char *pattern, ...) PRINTF_LIKE(3, 4);

/* Makes `result` the last step and drops the steps that it does not use; step ids change. */
void program_finish(program *code, step_id result);

#endif
