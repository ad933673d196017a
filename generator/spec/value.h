/* Reads the Lua value at the top of the stack, and leaves it there. One of the wrong shape stops
 * the sandbox, with a failure at the log's present place. */
#ifndef FROBGEN_SPEC_VALUE_H
#define FROBGEN_SPEC_VALUE_H

#include "lua/sandbox.h"

typedef struct {
    lua_State *L;
    pool *memory;
    diag *log;
    const char *example; /* a good value for the field that the log's place names */
} value_reader;

/* Whether a float such as math.pi deserves a warning. */
typedef enum { ROUNDING_MATTERS, ROUNDING_HARMLESS } rounding;

const char *value_string(const value_reader *r);
/* As text in the equation syntax. */
const char *value_number(const value_reader *r, rounding effect);
/* A number, or else "infinity" or "-infinity", however it was spelt. */
const char *value_end(const value_reader *r);
/* Reads each item with `read`. */
const char **value_list(const value_reader *r, size_t *count,
                        const char *(*read)(const value_reader *r));
/* The position of the string among `names`. `what` is the kind of thing that they name. */
size_t value_choice(const value_reader *r, const char *what, const char *const *names,
                    size_t count);
bool value_spells_infinity(const value_reader *r);

/* A remedy that shows the example. */
const char *value_example(const value_reader *r);
_Noreturn void value_refuse(const value_reader *r, const char *cause, const char *remedy);
/* "expected WANTED, not ..." */
_Noreturn void value_refuse_kind(const value_reader *r, const char *wanted);

#endif
