/* The catalog's entries as functions in expressions. Each question runs the catalog's Lua in a
 * sandbox of its own, so libraries share nothing, and may serve different threads. */
#ifndef FROBGEN_SPEC_CATALOG_H
#define FROBGEN_SPEC_CATALOG_H

#include "base/json.h"
#include "syntax/parse.h"

/* It lives in `memory`, and serves one field, whose pool that is. Opening is cheap. */
function_library *catalog_open(pool *memory);

/* The entry with these arguments before x, which may hold the parameters of `names`. NULL after a
 * failure. */
const struct catalog_entry *catalog_instance(field *K, scope *names, const char *name,
                                             const number *const *arguments, slong count);

/* An array with an object for each entry, sorted by name; NULL after a failure. */
const json *catalog_list(pool *memory, diag *log);

#endif
