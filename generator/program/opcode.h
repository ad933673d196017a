/* The operations of operations.def, and the kinds of value that they work on. */
#ifndef FROBGEN_PROGRAM_OPCODE_H
#define FROBGEN_PROGRAM_OPCODE_H

#include <stdbool.h>

typedef enum {
#define STRUCTURE(name, ...) OP_##name,
#define OPERATION(name, ...) OP_##name,
#include "program/operations.def"
    OPCODE_COUNT
} opcode;

enum { MOST_OPERANDS = 3, MOST_COMPONENTS = 2 };

typedef enum {
    KIND_NONE,
    KIND_SINGLE, /* one float of the program's format */
    /* An unevaluated sum hi + lo, with hi the float nearest to it. An operation that wants a pair
     * also takes a single, as (a, 0). */
    KIND_PAIR,
    KIND_COMPLEX, /* two singles, which are its *components*: the real and the imaginary part */
    KIND_BALL,    /* a single with a radius; an operation that wants one also takes a single */
    KIND_WIDE, /* a pair with a radius; an operation that wants one also takes a single or a pair */
    KIND_SCALED, /* a wide ball with an exponent of its own; it takes the same */
    KIND_FIXED,  /* an integer with a scale of its own */
    KIND_WORD,   /* an unsigned integer as wide as a single */
    KIND_UINT32, /* in the index of a fixed-point table */
    KIND_UINT64,
    KIND_MASK,
    KIND_ROW, /* of a table */
    KIND_SIGNED = KIND_WORD,
    KIND_INT32 = KIND_FIXED
} value_kind;

/* When the results on ranges of operands lie between those at the ranges' ends. range.c checks each
 * condition, and docs/proof/choice.md says why it is enough. */
typedef enum {
    RANGE_NONE,
    RANGE_MONOTONE,    /* always */
    RANGE_CLAMP,       /* b is not negative */
    RANGE_UNSIGNED,    /* the sign bit of a is clear */
    RANGE_COUNTS,      /* the operands are small, so that nothing wraps */
    RANGE_INDEX,       /* both of those */
    RANGE_TRUNCATE,    /* the integer part is small, and in vectors is not negative */
    RANGE_SIZE,        /* a keeps one sign; else the least result is 0 */
    RANGE_WITHIN,      /* a lies inside [b, c], or on one side of it */
    RANGE_RIGHT_SHIFT, /* b is one number, from 0 to 31 */
    /* Under the last three rules the result is also linear in x. The operation is convex, concave,
     * or linear modulo its result's width, in each operand. */
    RANGE_LINEAR,     /* one operand is linear and the other constant, and three results line up */
    RANGE_LEFT_SHIFT, /* that, and b is one number, from 0 to 31 */
    RANGE_NEGATES     /* that, and -a is an int32_t */
} range_rule;

typedef struct {
    int work;    /* a mean of scalar and vector code */
    int latency; /* what the step adds to a chain of dependent steps */
    int bytes;   /* at each use */
    int shared;  /* bytes of the function that it calls */
} operation_cost;

typedef struct {
    const char *name;
    const char *text; /* NULL for a structure */
    const char *vector_text;
    int arity;
    value_kind result;                  /* KIND_NONE for a structure, whose step has its own */
    value_kind operands[MOST_OPERANDS]; /* likewise */
    range_rule range;
    operation_cost cost;
} operation;

const operation *operation_of(opcode op);

#endif
