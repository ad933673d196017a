/* What the files of the sandbox share. */
#ifndef FROBGEN_LUA_PARTS_H
#define FROBGEN_LUA_PARTS_H

#include "lua/sandbox.h"

/* Returns if the run may go on after a protected call gave `result`; a limit or a stop is final. */
void sandbox_check_caught(lua_State *L, int result);

/* Fails at once when a block of this size could not fit in the memory limit. */
void sandbox_reserve(lua_State *L, lua_Number bytes);

/* Each of these installs its share of the global environment; library_open calls the others. */
void library_open(lua_State *L);
void modules_open(lua_State *L);
void order_open(lua_State *L);
void pattern_open(lua_State *L);

/* As luaL_tolstring, but it never shows an address. */
const char *library_push_text(lua_State *L, int index, size_t *length);

/* The file that a message of Lua's starts with, as "NAME:LINE: ", and the rest of the message; or
 * no file, and all of it. */
const char *modules_locate(place *out, const sandbox *box, const char *message);

#endif
