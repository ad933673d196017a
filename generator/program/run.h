/* Runs a program bit for bit as its scalar C does when the compiler fuses nothing. */
#ifndef FROBGEN_PROGRAM_RUN_H
#define FROBGEN_PROGRAM_RUN_H

#include "program/bound.h"
#include "program/operate.h"
#include "program/program.h"

/* A value of the format, as a step of that format holds it. */
datum datum_of(const format *type, bound x);

datum datum_of_constant(const constant *value);

/* One operation in the program's format. */
datum run_operation(const program *code, opcode op, const datum operands[MOST_OPERANDS]);

/* The value of one step. `row` is what the program loads from, and may be NULL if it loads none. */
datum run_step(const program *code, step_id id, datum x, const constant *row);

/* The result of a program that loads nothing. */
datum run_program(const program *code, datum x);

#endif
