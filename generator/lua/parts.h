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
void length_open(lua_State *L);
void modules_open(lua_State *L);
void order_open(lua_State *L);
void pattern_open(lua_State *L);
void work_open(lua_State *L);

/* As luaL_tolstring, but it never shows an address. */
const char *library_push_text(lua_State *L, int index, size_t *length);

/* As luaL_len on an argument that must be a table, but the same on every run. */
lua_Integer length_of_list(lua_State *L, int argument);

/* Pushes and gives `source` with each `#` made to repeat too, on the same lines, and updates
 * `size`. The source must be valid Lua, with a NUL after it. */
const char *length_push_chunk(lua_State *L, const char *source, size_t *size);

/* Records the error at index 1 in the log. The frames that raised it must still be there. */
void errors_record(lua_State *L);

/* Switches Lua's own collection off; collector_run makes a full one. */
void collector_open(lua_State *L);
void collector_run(lua_State *L);
/* Must be told of each metatable that a script can change. */
void collector_watch(lua_State *L, int metatable);
/* A table with weak keys, which no script may see. */
void collector_push_weak_table(lua_State *L);

#endif
