/* Hands a tree of plain data to Lua. */
#include <stdlib.h>

#include "lua/sandbox.h"

void sandbox_push_json(lua_State *L, const json *value) {
    luaL_checkstack(L, 2, "the data is nested too deeply");
    switch (value->kind) {
    case JSON_BOOLEAN:
        lua_pushboolean(L, value->integer != 0);
        break;
    case JSON_INTEGER:
        lua_pushinteger(L, value->integer);
        break;
    case JSON_DECIMAL:
        lua_pushnumber(L, strtod(value->string, NULL));
        break;
    case JSON_STRING:
        lua_pushstring(L, value->string);
        break;
    case JSON_ARRAY:
        lua_createtable(L, (int)value->count, 0);
        for (size_t i = 0; i < value->count; i++) {
            sandbox_push_json(L, value->members[i].value);
            lua_rawseti(L, -2, (lua_Integer)i + 1);
        }
        break;
    case JSON_OBJECT:
        lua_createtable(L, 0, (int)value->count);
        for (size_t i = 0; i < value->count; i++) {
            sandbox_push_json(L, value->members[i].value);
            lua_setfield(L, -2, value->members[i].key);
        }
        break;
    }
}
