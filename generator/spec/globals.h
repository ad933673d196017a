/* What a spec finds when it reads a global that it has not set. */
#ifndef FROBGEN_SPEC_GLOBALS_H
#define FROBGEN_SPEC_GLOBALS_H

#include "base/definition.h"
#include "lua/sandbox.h"

/* Sets `defines`, and watches for the names that are likely slips. */
void globals_open(lua_State *L, const definition *definitions, size_t definition_count);

#endif
