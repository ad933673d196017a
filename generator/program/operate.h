/* One operation on the host's floats, by the very text that is printed. IEEE 754's operations give
 * the same bits on every machine as long as none is fused, which the build sees to. */
#ifndef FROBGEN_PROGRAM_OPERATE_H
#define FROBGEN_PROGRAM_OPERATE_H

#include <stdint.h>

#include "program/opcode.h"

/* A value of any kind. A float is held exactly in a double, a word with its sign bit extended, and
 * a mask as 0 or 1. A complex value has its imaginary part in `lo`, and a scaled ball its exponent
 * in `integer`. What a kind does not use is 0.
 */
typedef struct {
    double hi;
    double lo;
    int64_t integer;
    double radius;
} datum;

/* `op` is no structure, and `d` is the step's integer. */
datum operate_double(opcode op, const datum operands[MOST_OPERANDS], int d);
datum operate_float(opcode op, const datum operands[MOST_OPERANDS], int d);

/* operate_double on `count` sets of operands, for an operation that gives a single or a pair. */
void operate_on_many(datum *out, opcode op, const datum *const operands[MOST_OPERANDS], long count);

#endif
