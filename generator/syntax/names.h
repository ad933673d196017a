/* The vocabulary of the equation syntax: its letters, constants and functions. */
#ifndef FROBGEN_SYNTAX_NAMES_H
#define FROBGEN_SYNTAX_NAMES_H

#include "number/number.h"

enum { NAME_LENGTH_LIMIT = 64 };

/* LaTeX's second forms of some letters. Each reads as the name after its "var". */
#define VARIANT_LETTERS "varepsilon vartheta varkappa varrho varsigma varphi"

/* Not <ctype.h>, whose answers depend on the locale. */
static inline bool char_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool char_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

size_t count_digits(const char *at);
size_t count_letters(const char *at);
/* The length of the identifier at `at`, or 0. */
size_t name_length(const char *at);
bool name_is_valid(const char *name);

/* In all that follow, a name may be NULL. */
bool name_is(const char *name, const char *other);
/* `list` is names with a space between them. */
bool name_is_among(const char *name, const char *list);
/* These are LaTeX commands too. */
bool name_is_greek(const char *name);
/* The one that `name` is most likely a misspelling of, or NULL. */
const char *name_nearest_greek(pool *memory, const char *name);
/* One Latin or Greek letter. */
bool name_is_letter(const char *name);
/* The clean name of a built-in constant, from any system's name for it; otherwise NULL. */
const char *name_get_constant(const char *name);

typedef enum {
    CALL_PLAIN,
    CALL_RECIPROCAL, /* 1/f(u) */
    CALL_BASE_2,     /* f(u)/log(2) */
    CALL_BASE_10,
    CALL_FACTORIAL /* f(u + 1) */
} call_kind;

typedef struct {
    function f;
    call_kind kind;
    bool is_clean; /* the clean syntax has this name, and it is a function even if declared */
} callee;

/* `out` may be NULL. */
bool name_get_function(callee *out, const char *name);
/* The functions that take only a number. Their names are not reserved, so name_get_function does
 * not know them: see naming_get_special. */
bool name_get_special(function *out, const char *name);
/* The function that `name` is most likely a misspelling of, or NULL. */
const char *name_nearest_function(const char *name);

#endif
