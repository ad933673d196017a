/* The catalog's functions in the formula of a family. Their arguments may hold run-time parameters,
 * so they are only named here, and never enclosed. */
#ifndef FROBGEN_SPEC_CALLS_H
#define FROBGEN_SPEC_CALLS_H

#include "spec/entry.h"
#include "syntax/parse.h"

typedef struct call_library call_library;

/* Takes the place of the scope's library, for all that is parsed from now on. */
call_library *calls_open(field *K, scope *names);

/* The one function that a tree calls, or NULL if there is none. It fails on two, or on one within
 * another. A call that has parameters but no variable was parsed as a constant, and becomes a node
 * of `tree` here. */
const catalog_entry *calls_find(const expr **tree, call_library *library);

#endif
