/* The table of declared names, as the stages of reading use it. parse.h has its public part. */
#ifndef FROBGEN_SYNTAX_SCOPE_H
#define FROBGEN_SYNTAX_SCOPE_H

#include "syntax/parse.h"

/* Text that gives a constant, and the function that reads it when its value is first needed. */
typedef struct {
    const char *source;
    const number *(*read)(scope *names, const char *source);
} constant_text;

/* `spelling` is `name` as the user wrote it. A parameter has no `given.source`. */
status scope_declare(scope *names, const char *name, const char *spelling, constant_text given);

/* Declares a constant whose value is known. `name` is as for scope_add_text. */
status scope_add_number(scope *names, const char *name, const number *value);

field *scope_field(const scope *names);
/* NULL if there is none. */
function_library *scope_library(const scope *names);
bool scope_is_closed(const scope *names);
bool scope_declares(const scope *names, const char *name);
/* As scope_value, and notes that the name was used. */
const number *scope_use(scope *names, const char *name);
/* The declared or built-in name that `name` is most likely a misspelling of, or NULL. */
const char *scope_nearest(const scope *names, const char *name);

/* The names that an equation gave its parts, for messages about the texts that are read after it.
 */
typedef struct {
    const char *unknown; /* both are NULL until an equation is read */
    const char *variable;
    const char *const *unknowns; /* all those of a system; else none */
    slong unknown_count;
    bool is_variable_assumed; /* neither the equation nor the caller named it */
} equation_names;

equation_names *scope_equation_names(scope *names);

#endif
