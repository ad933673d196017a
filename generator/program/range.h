/* Proves where a function sends all the inputs of an interval, from the ranges of its steps.
 * docs/proof/choice.md has the argument. */
#ifndef FROBGEN_PROGRAM_RANGE_H
#define FROBGEN_PROGRAM_RANGE_H

#include "program/interval.h"
#include "program/program.h"

/* The result is a constant, or that of a kernel at x, at |x|, or in fixed point at some t. */
typedef struct {
    const step *source;   /* an OP_CONSTANT, an OP_COMPLEX of two, an OP_INTEGER or a call */
    const program *quick; /* what an OP_OR_CALL tries first, at the same argument; or NULL */
    bool takes_size;      /* the kernel is given |x| */
    bool takes_sign;      /* and its result is negated when x is negative */
    const table_row *row; /* that it loads from, in scalar and in vector code; or NULL */
    slong
        t[2]; /* in fixed point, t at the first input and at the last; it is linear between them */
} input_route;

/* False unless every input is shown to take one route, and in floating point to meet the test of
 * no other. */
bool range_route(input_route *out, const program *function, interval inputs);

#endif
