/* A kernel is a straight-line program from x to one value. The proof walks it and the printers
 * print it, so what is proved is what is printed.
 *
 * A value is a single (one float of the kernel's format) or a pair (an unevaluated sum hi + lo,
 * with hi the float nearest to it). Where a step wants a pair it also takes a single, as (a, 0).
 *
 * In a fixed-point kernel every value is an integer with a scale of its own, and the only steps
 * are the input, loads, OP_ADD, OP_MUL and OP_RESCALE. */
#ifndef FROBGEN_KERNEL_KERNEL_H
#define FROBGEN_KERNEL_KERNEL_H

#include "kernel/format.h"

typedef enum {
    OP_INPUT,    /* x */
    OP_CONSTANT, /* constant; a single or a pair */
    OP_LOAD,     /* row[column]; a pair has its lo in the next column */

    /* On singles. A compiler may fuse any product into the sums that use it. */
    OP_NEG,    /* -a */
    OP_ABS,    /* |a| */
    OP_FLIP,   /* a, negated when b is negative */
    OP_ADD,    /* a + b */
    OP_SUB,    /* a - b */
    OP_MUL,    /* a * b */
    OP_DIV,    /* a / b */
    OP_MULADD, /* a * b + c */

    OP_RESCALE, /* a, rounded down to this step's scale; in fixed point only */

    /* Calls into runtime/. */
    OP_EXACT_SUM,     /* pair: a + b, of singles */
    OP_EXACT_PRODUCT, /* pair: a * b, of singles */
    OP_PAIR_ADD,      /* pair: a + b */
    OP_PAIR_MUL,      /* pair: a * b */
    OP_RECIPROCAL,    /* pair: 1 / a, of a single */
    OP_HIGH,          /* single: the hi of the pair a */
    OP_LOG,           /* pair: log(a), of a pair a > 0 */
    OP_POWER,         /* single: a * b^c, of pairs, with b > 0 and c a constant */
    OP_COS,           /* single: cos(a), of a pair */
    OP_SIN            /* single: sin(a), of a pair */
} opcode;

/* A number that the kernel holds rounded. */
typedef struct {
    arf_srcptr hi;
    arf_srcptr lo;    /* NULL in a single */
    arb_srcptr ideal; /* what it stands for */
    const char *note; /* its exact value, where that is short; or NULL */
} constant;

/* A fixed-point value is a signed integer of `bits` bits, times 2^-fraction. */
typedef struct {
    slong bits;
    slong fraction;
} scaling;

/* An index into a kernel's steps. */
typedef slong step_id;

typedef struct {
    opcode op;
    bool is_pair;
    step_id operands[3]; /* a, b and c, all earlier steps */
    constant constant;   /* of OP_CONSTANT */
    slong column;        /* of OP_LOAD */
    scaling held;        /* in fixed point */
    /* A C identifier with a mathematical meaning (t, z2, c5, p4_7), unique in the kernel. NULL
     * for a step best written where it is used. */
    const char *name;
} step;

typedef struct {
    pool *memory;
    const format *type;   /* of the input, and in floating point of every step */
    const format *output; /* of the result */
    step *steps;          /* the last is the result, a single; every other one but x is used */
    slong count;
    step_id anchor; /* the step whose powers the proof measures sizes in; any step is sound */
} kernel;

slong opcode_arity(opcode op);
bool opcode_is_call(opcode op);
bool opcode_takes_pairs(opcode op);

#endif
