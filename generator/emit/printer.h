/* Prints the steps of a program as C, from the texts of operations.def. The
 * functions of print.h lay them out. */
#ifndef FROBGEN_EMIT_PRINTER_H
#define FROBGEN_EMIT_PRINTER_H

#include "emit/formula.h"
#include "program/program.h"

typedef struct {
    pool *memory;
    const program *code;
    dialect kind;
    const program *quick; /* a callee that is no region's own kernel */
    const char *input;
    const char *row;   /* the array that a load reads */
    dialect row_holds; /* scalars, if vector code has to spread them */
    formula *printed;  /* how each step is referred to; no text until it is printed */
    slong *operations; /* in that text */
    slong *uses;
    slong names_made;
    json *roles; /* the names that were made from them */
    json *constants;
    json *loads;
    json *steps; /* NULL where nothing may be declared */
} printer;

printer printer_new(pool *memory, const program *code, dialect kind);

const char *printer_type(value_kind kind);

/* The expression for a step whose operands are printed. */
formula print_operation(printer *out, const step *at);

/* How to refer to such a step. It is declared if it needs a name. */
formula print_step(printer *out, step_id id);

/* A step that is printed, as a value of this kind or of its own, whichever is wider. */
formula print_widened(const printer *out, step_id id, value_kind kind);

#endif
