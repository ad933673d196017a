/* run_lua SCRIPT ARGUMENT...: runs a Lua script, so that the tests need only Lua's library. */
#include <stdio.h>

#include <lauxlib.h>
#include <lualib.h>

int main(int count, char **arguments) {
    lua_State *lua = count > 1 ? luaL_newstate() : NULL;
    if (lua == NULL) {
        return 2;
    }
    luaL_openlibs(lua);
    int status = luaL_loadfile(lua, arguments[1]);
    if (status == LUA_OK) {
        for (int i = 2; i < count; i++) {
            lua_pushstring(lua, arguments[i]);
        }
        status = lua_pcall(lua, count - 2, 0, 0);
    }
    if (status != LUA_OK) {
        fprintf(stderr, "%s\n", lua_tostring(lua, -1));
    }
    lua_close(lua);
    return status != LUA_OK;
}
