/* Builds a family's program from exact numbers. The program is written on real numbers, from x and
 * the parameters to any number of values, with at most one loop. box.h bounds it over the ranges,
 * and functions.h makes the emitted functions from it. */
#ifndef FROBGEN_PLAN_FAMILY_ALGEBRA_H
#define FROBGEN_PLAN_FAMILY_ALGEBRA_H

#include "plan/request.h"
#include "program/build.h"
#include "program/slice.h"

/* The inputs are these, then the parameters, then the state at the centre. */
enum { INPUT_X = STEP_INPUT, INPUT_CENTRE, INPUT_SCALE, INPUT_PARAMETERS };

typedef struct {
    program form;
    const request *wanted;
    pool *memory;
    step_id zero;
    step_id one;
    const char *role; /* of the steps that are being added */
    bool in_pairs;    /* whether it is to be computed in them */
} algebra;

algebra *algebra_new(pool *memory, const request *wanted, slong state_size);
step_id algebra_state_input(const algebra *code, slong k);

/* Whether it calls runtime/ for a result that is one single, even among pairs. */
bool opcode_is_function(opcode op);

/* The builders leave out terms of 0 and factors of 1, and never repeat a step. */

/* `value` is real, and has no parameters. */
step_id algebra_constant(algebra *code, const number *value);
step_id algebra_integer(algebra *code, slong value);
step_id algebra_neg(algebra *code, step_id a);
step_id algebra_abs(algebra *code, step_id a);
step_id algebra_add(algebra *code, step_id a, step_id b);
step_id algebra_sub(algebra *code, step_id a, step_id b);
step_id algebra_mul(algebra *code, step_id a, step_id b);
step_id algebra_div(algebra *code, step_id a, step_id b);
step_id algebra_muladd(algebra *code, step_id a, step_id b, step_id c);
step_id algebra_power(algebra *code, step_id a, slong n);
step_id algebra_widen(algebra *code, step_id a, step_id by);
step_id algebra_term(algebra *code, step_id a, step_id base, step_id exponent, slong log_power);
step_id algebra_less(algebra *code, step_id a, step_id b);
step_id algebra_prevail(algebra *code, step_id a, step_id b);
/* b where a < 0, and else c. The one that is not chosen may be undefined. */
step_id algebra_choose(algebra *code, step_id a, step_id b, step_id c);
step_id algebra_call(algebra *code, opcode op, step_id a);
/* A step of another straight-line program with the same inputs, given operands of this one. */
step_id algebra_copy(algebra *code, step source);

/* The index of the turn or the term, plus a number with no parameters. */
step_id algebra_index(algebra *code, repetition runs, const number *offset);
step_id algebra_of_term(algebra *code, step_id a, slong position);
/* A new value for the loop to carry. Assignments take place in the order that they are made, and
 * the loop goes on while the mask of any value that is needed is set. */
step_id algebra_carried(algebra *code, step_id first, const char *name);
void algebra_assign(algebra *code, step_id carried, step_id next, step_id goes_on);

/* Says what the steps that follow compute. It needs an underscore, which no parameter has there. */
void algebra_role(algebra *code, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* Names an operation that has no name yet, and returns it. */
step_id algebra_name(algebra *code, step_id id, const char *pattern, ...) PRINTF_LIKE(3, 4);

#endif
