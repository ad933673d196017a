/* Counts the work of library functions that loop in C, where no hook sees it. What only allocates
 * is counted by the allocator, and pattern.c counts searches. Those on lists also get their
 * length from length.c here. */
#include <lualib.h>

#include "lua/parts.h"

/* For a function that goes through the string that is its first argument. */
static int guard_scan(lua_State *L) {
    enum { BYTES_A_STEP = 16 };
    sandbox_charge(L, lua_type(L, 1) == LUA_TSTRING ? (int64_t)lua_rawlen(L, 1) / BYTES_A_STEP : 0);
    return sandbox_resume(L);
}

/* For a function whose work is in the number of its results. */
static int guard_results(lua_State *L) {
    const int count = sandbox_resume(L);
    sandbox_charge(L, count / 2);
    return count;
}

static int guard_rep(lua_State *L) {
    size_t length = 0;
    size_t separator = 0;
    luaL_checklstring(L, 1, &length);
    const lua_Integer count = luaL_checkinteger(L, 2);
    luaL_optlstring(L, 3, "", &separator);
    if (count > 0) {
        sandbox_reserve(L, (lua_Number)count * (lua_Number)(length + separator));
        sandbox_charge(L, count / 2);
    }
    return sandbox_resume(L);
}

static void charge_range(lua_State *L, lua_Integer first, lua_Integer last) {
    if (last > first) {
        const lua_Unsigned count = (lua_Unsigned)last - (lua_Unsigned)first;
        sandbox_charge(L, count < INT64_MAX ? (int64_t)count : INT64_MAX);
    }
}

/* The positions from argument `first` to the argument after it, which default to the whole list. */
static int resume_over_range(lua_State *L, int first) {
    luaL_checktype(L, 1, LUA_TTABLE);
    if (lua_isnoneornil(L, first + 1)) {
        lua_settop(L, first);
        lua_pushinteger(L, length_of_list(L, 1));
    }
    charge_range(L, luaL_optinteger(L, first, 1), luaL_checkinteger(L, first + 1));
    return sandbox_resume(L);
}

static int guard_concat(lua_State *L) {
    return resume_over_range(L, 3);
}

static int guard_unpack(lua_State *L) {
    return resume_over_range(L, 2);
}

static int guard_move(lua_State *L) {
    const lua_Integer first = luaL_checkinteger(L, 2);
    charge_range(L, first, luaL_checkinteger(L, 3));
    return sandbox_resume(L);
}

/* Lua's own insert and remove cannot be told the length. */
static int insert_entry(lua_State *L) {
    const lua_Integer end = (lua_Integer)((lua_Unsigned)length_of_list(L, 1) + 1);
    const int count = lua_gettop(L);
    if (count != 2 && count != 3) {
        return luaL_error(L, "wrong number of arguments to 'insert'");
    }
    const lua_Integer position = count == 3 ? luaL_checkinteger(L, 2) : end;
    luaL_argcheck(L, count == 2 || (position >= 1 && position <= end), 2, "position out of bounds");
    charge_range(L, position, end);
    for (lua_Integer i = end; i > position; i--) {
        lua_geti(L, 1, i - 1);
        lua_seti(L, 1, i);
    }
    lua_seti(L, 1, position);
    return 0;
}

static int remove_entry(lua_State *L) {
    const lua_Integer last = length_of_list(L, 1);
    lua_Integer position = luaL_optinteger(L, 2, last);
    luaL_argcheck(L, position == last || (position >= 1 && position - 1 <= last), 2,
                  "position out of bounds");
    charge_range(L, position, last);
    lua_geti(L, 1, position);
    for (; position < last; position++) {
        lua_geti(L, 1, position + 1);
        lua_seti(L, 1, position);
    }
    lua_pushnil(L);
    lua_seti(L, 1, position);
    return 1;
}

void work_open(lua_State *L) {
    static const struct {
        const char *library;
        const char *name;
        lua_CFunction guard;
    } GUARDS[] = {
        {LUA_GNAME, "tonumber", guard_scan},
        {LUA_STRLIBNAME, "byte", guard_results},
        {LUA_STRLIBNAME, "rep", guard_rep},
        {LUA_TABLIBNAME, "concat", guard_concat},
        {LUA_TABLIBNAME, "insert", insert_entry},
        {LUA_TABLIBNAME, "move", guard_move},
        {LUA_TABLIBNAME, "remove", remove_entry},
        {LUA_TABLIBNAME, "unpack", guard_unpack},
        {LUA_UTF8LIBNAME, "codepoint", guard_results},
        {LUA_UTF8LIBNAME, "len", guard_scan},
    };
    for (size_t i = 0; i < sizeof GUARDS / sizeof *GUARDS; i++) {
        lua_getglobal(L, GUARDS[i].library);
        sandbox_guard(L, GUARDS[i].name, GUARDS[i].guard);
        lua_pop(L, 1);
    }
}
