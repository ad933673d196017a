/* The stages of reading text: lexer.c cuts it into tokens, names.c settles what the names in them
 * are, and parse.c builds the tree. Another spelling of the syntax belongs in the first two. */
#ifndef FROBGEN_EXPR_TOKEN_H
#define FROBGEN_EXPR_TOKEN_H

#include "expr/parse.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_PRIME,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_OVER,
    TOKEN_POWER,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_EQUALS
} token_kind;

typedef struct {
    token_kind kind;
    span where;
    const char *name;
    const number *value;
} token;

/* The last one is TOKEN_END. */
typedef struct {
    token *items;
    size_t count;
} token_list;

/* The list lives in `memory`; the copy of the text that its spans point to, in the field's pool. */
status lexer_read(token_list *out, pool *memory, field *K, const char *source);
bool lexer_is_name(const char *name);

/* The names that play a part in one text; either may be NULL. */
typedef struct {
    const char *variable;
    const char *unknown;
} roles;

/* scope.c */
field *scope_field(const scope *names);
bool scope_is_closed(const scope *names);
bool scope_declares(const scope *names, const char *name);
/* As scope_value, and notes that the name was used. */
const number *scope_use(scope *names, const char *name);
/* The declared name that `name` is most likely a misspelling of, or NULL. */
const char *scope_nearest(const scope *names, const char *name);

/* names.c */
bool name_is(const char *name, const char *other);
bool name_is_greek(const char *name);
bool name_is_builtin_constant(const char *name);
bool name_get_function(function *out, const char *name);
/* Fills in the roles of an equation that were not given. */
status names_find_roles(roles *found, const scope *names, token_list tokens);
/* Takes apart names that were run together, such as xy. */
status names_split(token_list *tokens, pool *memory, const scope *names, roles given);

#endif
