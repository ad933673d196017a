/* Runs a program that has several inputs or a loop, many times over. It has no select and no call.
 * What does not vary with x is kept from one run to the next. */
#ifndef FROBGEN_PROGRAM_INTERPRET_H
#define FROBGEN_PROGRAM_INTERPRET_H

#include "program/run.h"

typedef enum {
    RUN_UNFUSED, /* bit for bit as the scalar C, but for underflow in radii */
    RUN_FUSED,   /* each MULADD rounds once */
    RUN_EXACT    /* by exact.h, for a program on singles */
} run_mode;

typedef struct interpreter interpreter;

struct interpreter {
    const program *code;
    run_mode mode;
    slong precision;        /* of RUN_EXACT */
    const interpreter *row; /* its results are what the program loads; they vary as inputs do */
    datum *values;          /* by step; NULL in RUN_EXACT */
    arf_ptr exact;          /* in their place */
    slong index;            /* of the loop */
    bool is_stale;          /* an input other than x was set since the last run */
};

interpreter *interpreter_new(pool *memory, const program *code, run_mode mode, slong precision);

/* `value` is one of the type, unless the mode is RUN_EXACT. */
void interpreter_set(interpreter *self, step_id input, bound value);
/* Sets an input to a result of `from`, or to its midpoint. */
void interpreter_pass(interpreter *self, step_id input, const interpreter *from, slong result);

void interpreter_run(interpreter *self);

/* A result, but not in RUN_EXACT. */
datum interpreter_result(const interpreter *self, slong result);
/* A result in any mode. If it is the hi of a pair, this is the whole pair. */
void interpreter_unrounded(arf_t out, const interpreter *self, slong result);

#endif
