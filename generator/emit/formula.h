/* C expressions as text, with the brackets that keep every operation's operands as they were. */
#ifndef FROBGEN_EMIT_FORMULA_H
#define FROBGEN_EMIT_FORMULA_H

#include "emit/literal.h"

/* How tightly C binds an expression, loosest first. */
typedef enum { BINDS_AND, BINDS_SHIFT, BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_WHOLE } binding;

typedef struct {
    const char *text;
    binding binds;
} formula;

/* A name, an element or a call. */
formula formula_whole(const char *written);
/* A literal, which may have a sign, in every element of a value of the dialect. */
formula formula_literal(pool *memory, dialect kind, const char *digits);

formula formula_call(pool *memory, const char *name, const formula *operands, slong count);

/* A text of operations.def, with these operands in place of a, b, c and d. */
formula formula_apply(pool *memory, const char *pattern, const formula *operands);

/* Appends { type, name, value, note } to `list`, and returns the name. `note` may be NULL. */
formula formula_declare(pool *memory, json *list, const char *type, const char *name, formula value,
                        const char *note);

#endif
