/* Reads the table of one `solution` call. */
#ifndef FROBGEN_SPEC_FIELDS_H
#define FROBGEN_SPEC_FIELDS_H

#include "lua/sandbox.h"
#include "spec/spec.h"

/* Fills in `out`, whose name and place are set, from the table at `index`. A fault stops the
 * sandbox. */
void fields_read(spec_solution *out, lua_State *L, int index);
/* The same for a function that is only to be evaluated, so that `domain` may be missing. */
void fields_read_function(spec_solution *out, lua_State *L, int index);

#endif
