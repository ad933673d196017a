/* Where a scope finds the functions that are not elementary. spec/catalog.h has the catalog's. */
#ifndef FROBGEN_SYNTAX_LIBRARY_H
#define FROBGEN_SYNTAX_LIBRARY_H

#include "syntax/parse.h"

/* What a name means before a bracket. Any member may be NULL. */
typedef struct {
    const char *name;           /* the library's own for that very function */
    const char *first_argument; /* as text, where the spelling holds it: the 0 of J_0 */
    const char *advice;         /* a remedy, for a name that is known but is not taken */
} function_spelling;

struct function_library {
    function_spelling (*look_up)(function_library *self, const char *spelling);
    /* The function with these arguments before x; NULL after a failure. The same arguments give the
     * same address. */
    const named_function *(*find)(function_library *self, field *K, const char *name,
                                  const number *const *arguments, slong count);
};

#endif
