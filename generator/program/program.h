/* The one form of everything that is emitted: a list of steps, each an operation of operations.def
 * on earlier steps. It is proved (prove.h, range.h), run (run.h), costed (cost.h), dumped (dump.h)
 * and printed (emit/) from here, so what is proved is what is printed.
 *
 * A function is a program that tests its input and calls others: for each region a kernel, which
 * computes the value, and for each table a row number. */
#ifndef FROBGEN_PROGRAM_PROGRAM_H
#define FROBGEN_PROGRAM_PROGRAM_H

#include "program/format.h"
#include "program/opcode.h"

/* A number that the program holds rounded. */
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

typedef struct {
    arf_srcptr low; /* the inputs that the row is proved for; both NULL when there are none */
    arf_srcptr high;
    const constant *entries; /* a single a column: only `hi` is printed */
    /* In fixed point, the row is proved for the argument first_t + slope*(x - low), in integers. */
    slong first_t;
    slong slope;
} table_row;

typedef struct {
    const table_row *rows;
    slong row_count;
    slong column_count;
    slong row_bytes;
} table;

/* An index into a program's steps. */
typedef slong step_id;

typedef struct program program;

typedef struct {
    opcode op;
    value_kind kind;
    step_id operands[MOST_OPERANDS]; /* a, b and c, all earlier steps */
    constant constant;               /* of OP_CONSTANT */
    slong integer;                   /* the value of OP_INTEGER, or the column of OP_LOAD */
    const program *callee;           /* of OP_ROW_NUMBER, OP_CALL and OP_CALL_ROW */
    const table *table;              /* of OP_ROW */
    scaling held;                    /* of KIND_FIXED */
    /* A C identifier with a mathematical meaning (t, z2, c5, p4_7), unique in the program. NULL
     * for a step best written where it is used. */
    const char *name;
} step;

struct program {
    pool *memory;
    const format *type;   /* of the input, and in floating point of every step */
    const format *output; /* of the result */
    step *steps;          /* the last is the result; every other one but x is used */
    slong count;
    step_id anchor; /* the step whose powers the proof measures sizes in; any step is sound */
    /* What vector code computes instead, under a proof of its own; or NULL for the same steps. */
    const program *for_vectors;
};

static inline slong step_arity(const step *at) {
    return operation_of(at->op)->arity;
}

static inline const program *program_for_vectors(const program *code) {
    return code->for_vectors != NULL ? code->for_vectors : code;
}

#endif
