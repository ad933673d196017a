/* Reads the equation syntax of docs/equations.md. A failure goes to the field's log, with a caret
 * under the text; the result is then some valid tree or number. Text is copied. */
#ifndef FROBGEN_SYNTAX_PARSE_H
#define FROBGEN_SYNTAX_PARSE_H

#include "number/tree.h"

/* What names mean. It lives in the field's pool. */
typedef struct scope scope;

typedef enum {
    SCOPE_OPEN,  /* a name that was not declared is a parameter */
    SCOPE_CLOSED /* it is an error */
} scope_kind;

typedef struct function_library function_library; /* syntax/library.h */

scope *scope_new(field *K, scope_kind kind);
/* Until this is called, a scope has only the elementary functions. */
void scope_set_library(scope *names, function_library *library);
/* These two take a name in any of its spellings, such as \nu. They fail on an invalid name, or one
 * that was declared already. */
status scope_add_parameter(scope *names, const char *name);
/* A constant given as text, which may use constants that are added later. It is read when first
 * needed, and its failures are reported at the log's present place. */
status scope_add_text(scope *names, const char *name, const char *source);
/* Reads every constant given as text. Call it after the last is added, and before any field_mark.
 */
status scope_resolve(scope *names);
/* The value of a declared name, or NULL. */
const number *scope_value(scope *names, const char *name);
/* Whether any text read so far has used this declared name. */
bool scope_was_used(const scope *names, const char *name);

const number *parse_constant(scope *names, const char *source);
/* An expression in `variable`. */
const expr *parse_expression(scope *names, const char *source, const char *variable);
/* The same, but it may hold one O(g). That is an EXPR_UNKNOWN in the tree, and g is stored in
 * `order`, which starts as NULL. */
const expr *parse_expansion(const expr **order, scope *names, const char *source,
                            const char *variable);

/* An expression that stands in place of an equation. Unless `*variable` names the variable, that is
 * found from the text, and stored there. */
const expr *parse_formula(const char **variable, scope *names, const char *source);
/* An expression in the variable and the unknown of the equation that was read last. */
const expr *parse_value(scope *names, const char *source);

typedef struct {
    const expr *left;
    const expr *right; /* 0 when there is no "=" */
    const char *unknown;
    const char *variable;
} parsed_equation;

/* `unknown` and `variable` may be NULL, and are then found from the text. Every node has its span.
 * The equation is not checked for being linear. */
status parse_equation(parsed_equation *out, scope *names, const char *source, const char *unknown,
                      const char *variable);

typedef struct {
    const parsed_equation *equations; /* each EXPR_UNKNOWN in them points to one of `unknowns` */
    const char *const *unknowns;
    slong count;  /* of each */
    slong chosen; /* the index of `unknown`; 0 without one */
    const char *variable;
} parsed_system;

/* Whether the text is equations in several unknowns, with semicolons or commas between them. */
bool parse_is_system(const char *source);
/* As parse_equation. It fails unless there are as many equations as unknowns. */
status parse_system(parsed_system *out, scope *names, const char *source, const char *unknown,
                    const char *variable);

#endif
