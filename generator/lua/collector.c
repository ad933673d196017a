/* Collects garbage so that a script cannot tell when. A weak table would show it, and Lua makes one
 * of any table whose metatable has a __mode at the time. So the collector runs only from here, with
 * each __mode put aside. */
#include "lua/parts.h"

/* In the registry, with weak keys: each metatable, with its __mode while that is put aside. */
static const char *const METATABLES = "frobgen.metatables";

void collector_push_weak_table(lua_State *L) {
    lua_newtable(L);
    lua_newtable(L);
    lua_pushliteral(L, "k");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
}

void collector_open(lua_State *L) {
    lua_gc(L, LUA_GCSTOP);
    collector_push_weak_table(L);
    lua_setfield(L, LUA_REGISTRYINDEX, METATABLES);
}

void collector_watch(lua_State *L, int metatable) {
    metatable = lua_absindex(L, metatable);
    lua_getfield(L, LUA_REGISTRYINDEX, METATABLES);
    lua_pushvalue(L, metatable);
    lua_pushboolean(L, false);
    lua_rawset(L, -3);
    lua_pop(L, 1);
}

/* Exchanges each __mode with what the list holds for its metatable, if either is a string. */
static void swap_modes(lua_State *L) {
    lua_getfield(L, LUA_REGISTRYINDEX, METATABLES);
    const int list = lua_gettop(L);
    const int metatable = list + 1;
    const int held = list + 2;
    const int mode = list + 3;
    for (lua_pushnil(L); lua_next(L, list); lua_settop(L, metatable)) {
        lua_pushliteral(L, "__mode");
        if (lua_rawget(L, metatable) == LUA_TSTRING || lua_type(L, held) == LUA_TSTRING) {
            lua_pushliteral(L, "__mode");
            lua_pushvalue(L, held);
            lua_rawset(L, metatable);
            lua_pushvalue(L, metatable);
            lua_pushvalue(L, mode);
            lua_rawset(L, list);
        }
    }
    lua_pop(L, 1);
}

void collector_run(lua_State *L) {
    swap_modes(L);
    lua_gc(L, LUA_GCCOLLECT);
    swap_modes(L);
}
