/* The catalog's functions in the formula of a family. Their arguments may hold run-time parameters,
 * so they are only named here, and never enclosed. */
#ifndef FROBGEN_SPEC_CALLS_H
#define FROBGEN_SPEC_CALLS_H

#include "spec/entry.h"
#include "syntax/parse.h"

typedef struct call_library call_library;

/* Takes the place of the scope's library, for all that is parsed from now on. */
call_library *calls_open(field *K, scope *names);

/* The one function that a tree calls. */
typedef struct {
    const catalog_entry *entry; /* NULL if it calls none */
    const expr *argument;
} family_call;

/* A call whose last argument has parameters but no variable was parsed as a constant, and becomes a
 * node of `tree` here. It fails on calls of two functions, or at two arguments. */
family_call calls_find(const expr **tree, call_library *library);

#endif
