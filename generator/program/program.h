/* The one form of everything that is emitted: a list of steps, each an operation of operations.def
 * on earlier steps. It is proved (prove.h, range.h), run (run.h), costed (cost.h), dumped (dump.h)
 * and printed (emit/) from here, so what is proved is what is printed.
 *
 * A function is a program that tests its input and calls others: for each region a kernel, which
 * computes the value, and for each table a row number. The functions of a family are programs too,
 * with several inputs and results and at most one loop. */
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

typedef struct {
    step_id *ids;
    slong count;
} step_list;

/* A turn of the loop handles LOOP_TURN_TERMS terms. The steps that run for each of them do not wait
 * for one another, so compilers put them in vectors. */
typedef enum { RUNS_ONCE, RUNS_EACH_TURN, RUNS_EACH_TERM } repetition;

enum { LOOP_TURN_TERMS = 4, LOOP_INDEX_LIMIT = 4096 };

/* The loop is the steps that do not run once. It ends at OP_WHILE, or at its limit. */
typedef struct {
    slong first_index;
    slong stride; /* from one term's index to the next */
    slong limit;  /* of the index; at most LOOP_INDEX_LIMIT, which it is on balls */
} loop_range;

typedef struct program program;

typedef struct {
    opcode op;
    value_kind kind;
    step_id operands[MOST_OPERANDS]; /* a, b and c, all earlier steps */
    constant constant;               /* of OP_CONSTANT */
    slong integer;                   /* what operations.def calls d */
    const program *callee;           /* of OP_ROW_NUMBER and the calls */
    const table *table;              /* of OP_ROW */
    scaling held;                    /* of KIND_FIXED */
    /* A C identifier with a mathematical meaning (t, z2, c5, p4_7), unique in the program. NULL
     * for a step best written where it is used. */
    const char *name;
    const char *role;     /* what to name it after if it needs a name after all; or NULL */
    const char *variable; /* a C variable that named steps may share; or NULL */
    repetition runs;
    bool varies; /* with x; only program_append sets it */
} step;

struct program {
    pool *memory;
    const format *type;   /* of the input, and in floating point of every step */
    const format *output; /* of the result */
    step *steps;          /* the last is the result; every other one but x is used */
    slong count;
    step_id anchor; /* the step whose powers the proof measures sizes in; any step is sound */
    step_id wave; /* the step whose zeros are those of the result, if it has some; else the input */
    step_id imaginary_wave; /* the same for the imaginary part of a complex result */
    /* What vector code computes instead, under a proof of its own; or NULL for the same steps. */
    const program *for_vectors;

    slong input_count; /* the first steps are the inputs, from x on */
    step_list results;
    /* Of the results, where a narrower one is widened. With KIND_NONE the last step is the result.
     */
    value_kind result_kind;
    loop_range loop;

    /* Of a fixed-point kernel. */
    slong zero_bits; /* t is proved only where this many of its lowest bits are 0 */
    bool saturates;  /* its error is from its ideal value clamped to the output's format */
};

static inline slong step_arity(const step *at) {
    return operation_of(at->op)->arity;
}

static inline bool program_is_fixed(const program *code) {
    return code->type->type == TYPE_FIXED;
}

static inline bool program_is_complex(const program *code) {
    return code->steps[code->count - 1].kind == KIND_COMPLEX;
}

static inline const program *program_for_vectors(const program *code) {
    return code->for_vectors != NULL ? code->for_vectors : code;
}

#endif
