/* The global environment: Lua's own libraries, less what reaches outside, and with guards on what
 * could show an address, vary between runs, or get round a limit. */
#include <lualib.h>
#include <math.h>
#include <string.h>

#include "base/utf8.h"
#include "lua/parts.h"

typedef struct {
    const char *name;
    const char *remedy;
} absent_name;

static const absent_name ABSENT_NAMES[] = {
    {"os", "pass values in with -D NAME=VALUE, and read them from `defines`"},
    {"io", "keep data in a module and `require` it; `print` writes to standard error"},
    {"debug", "`print` writes to standard error"},
    {"package", "`require` looks beside the spec"},
    {"dofile", "use `require`"},
    {"loadfile", "use `require`"},
    {"coroutine", "use a closure"},
    {"collectgarbage", "memory is collected without it"},
    {"warn", "use `print`"},
};

void sandbox_guard(lua_State *L, const char *name, lua_CFunction guard) {
    lua_getfield(L, -1, name);
    lua_pushcclosure(L, guard, 1);
    lua_setfield(L, -2, name);
}

/* Calling it in this frame keeps its name and the caller's line in its errors. That is sound for a
 * function with no upvalues. */
int sandbox_resume(lua_State *L) {
    return lua_tocfunction(L, lua_upvalueindex(1))(L);
}

const char *library_push_text(lua_State *L, int index, size_t *length) {
    index = lua_absindex(L, index);
    const int type = lua_type(L, index);
    if (luaL_getmetafield(L, index, "__tostring") != LUA_TNIL) {
        lua_pop(L, 1);
    } else if (type != LUA_TSTRING && lua_topointer(L, index) != NULL) {
        lua_pushstring(L, lua_typename(L, type));
        return lua_tolstring(L, -1, length);
    } else if (type == LUA_TNUMBER && isnan(lua_tonumber(L, index))) {
        lua_pushliteral(L, "nan"); /* its sign depends on the processor */
        return lua_tolstring(L, -1, length);
    }
    return luaL_tolstring(L, index, length);
}

static int plain_tostring(lua_State *L) {
    luaL_checkany(L, 1);
    library_push_text(L, 1, NULL);
    return 1;
}

static int print_to_standard_error(lua_State *L) {
    enum { STEPS_A_WRITE = 500, STEPS_A_BYTE = 4 };
    const int count = lua_gettop(L);
    luaL_Buffer line;
    luaL_buffinit(L, &line);
    for (int i = 1; i <= count; i++) {
        luaL_addstring(&line, i > 1 ? "\t" : "");
        library_push_text(L, i, NULL);
        luaL_addvalue(&line);
    }
    luaL_addchar(&line, '\n');
    sandbox_charge(L, STEPS_A_WRITE + STEPS_A_BYTE * (int64_t)luaL_bufflen(&line));
    pool scratch;
    pool_init(&scratch);
    text plain = text_new(&scratch);
    utf8_add_plain(&plain, luaL_buffaddr(&line), luaL_bufflen(&line));
    fputs(plain.data, stderr);
    pool_clear(&scratch);
    return 0;
}

static int finish_protected_call(lua_State *L, int handler) {
    const int result = lua_pcall(L, lua_gettop(L) - handler - 1, LUA_MULTRET, handler);
    sandbox_check_caught(L, result);
    lua_pushboolean(L, result == LUA_OK);
    lua_insert(L, handler + 1);
    return lua_gettop(L) - handler;
}

static int limited_pcall(lua_State *L) {
    luaL_checkany(L, 1);
    return finish_protected_call(L, 0);
}

/* After a stop from the hook, a handler would run with the hook switched off. */
static int limited_handler(lua_State *L) {
    if (sandbox_of(L)->log->status == STATUS_OK) {
        lua_pushvalue(L, lua_upvalueindex(1));
        lua_insert(L, 1);
        lua_call(L, 1, 1);
    }
    return 1;
}

static int limited_xpcall(lua_State *L) {
    luaL_checktype(L, 2, LUA_TFUNCTION);
    lua_pushvalue(L, 2);
    lua_pushcclosure(L, limited_handler, 1);
    lua_insert(L, 1);
    lua_remove(L, 3);
    return finish_protected_call(L, 1);
}

static int guard_load(lua_State *L) {
    enum { SOURCE = 1, NAME, MODE };
    size_t length = 0;
    const char *source = luaL_checklstring(L, SOURCE, &length);
    sandbox_charge(L, (int64_t)length);
    const int count = FLINT_MAX(lua_gettop(L), MODE);
    lua_settop(L, count);
    lua_pushliteral(L, "t");
    lua_replace(L, MODE);
    const int results = sandbox_resume(L);
    if (results != 1 || memchr(source, '#', length) == NULL) {
        return results;
    }
    lua_settop(L, count);
    if (lua_isnil(L, NAME)) {
        lua_copy(L, SOURCE, NAME);
    }
    length_push_chunk(L, source, &length);
    lua_replace(L, SOURCE);
    return sandbox_resume(L);
}

static int guard_setmetatable(lua_State *L) {
    static const char *const COLLECTOR_KEYS[] = {"__gc", "__mode"};
    for (size_t i = 0; i < 2 && lua_istable(L, 2); i++) {
        lua_pushstring(L, COLLECTOR_KEYS[i]);
        if (lua_rawget(L, 2) != LUA_TNIL) {
            return luaL_error(L, "%s is not available: its effect varies from run to run",
                              COLLECTOR_KEYS[i]);
        }
        lua_pop(L, 1);
    }
    if (lua_istable(L, 2)) {
        collector_watch(L, 2);
    }
    return sandbox_resume(L);
}

static int guard_format(lua_State *L) {
    size_t length = 0;
    const char *form = luaL_checklstring(L, 1, &length);
    int argument = 1;
    for (size_t i = 0; i < length; i++) {
        if (form[i] != '%' || form[++i] == '%') {
            continue;
        }
        argument++;
        i += strspn(form + i, "-+ #0123456789.");
        if (form[i] == 'p') {
            return luaL_error(L, "%%p is not available: an address varies from run to run");
        }
        if (form[i] == 's' && argument <= lua_gettop(L)) {
            library_push_text(L, argument, NULL);
            lua_replace(L, argument);
        }
    }
    sandbox_resume(L);
    sandbox_charge(L, (int64_t)lua_rawlen(L, -1) / 2);
    return 1;
}

/* With no argument, Lua's own would take the time and an address. */
static int guard_randomseed(lua_State *L) {
    if (lua_isnone(L, 1)) {
        lua_pushinteger(L, 0);
    }
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
}

static int explain_absent_global(lua_State *L) {
    const char *name = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    for (size_t i = 0; i < sizeof ABSENT_NAMES / sizeof *ABSENT_NAMES; i++) {
        if (strcmp(name, ABSENT_NAMES[i].name) == 0) {
            return luaL_error(L, "`%s` is not available in the sandbox" SANDBOX_HELP "%s", name,
                              ABSENT_NAMES[i].remedy);
        }
    }
    return 0;
}

static void open_base(lua_State *L) {
    static const luaL_Reg REPLACEMENTS[] = {{"tostring", plain_tostring},
                                            {"print", print_to_standard_error},
                                            {"pcall", limited_pcall},
                                            {"xpcall", limited_xpcall},
                                            {NULL, NULL}};
    luaL_requiref(L, LUA_GNAME, luaopen_base, true);
    luaL_setfuncs(L, REPLACEMENTS, 0);
    sandbox_guard(L, "load", guard_load);
    sandbox_guard(L, "setmetatable", guard_setmetatable);
    for (size_t i = 0; i < sizeof ABSENT_NAMES / sizeof *ABSENT_NAMES; i++) {
        lua_pushnil(L);
        lua_setfield(L, -2, ABSENT_NAMES[i].name);
    }
    lua_newtable(L);
    lua_pushcfunction(L, explain_absent_global);
    lua_setfield(L, -2, "__index");
    collector_watch(L, -1);
    lua_setmetatable(L, -2);
}

void library_open(lua_State *L) {
    open_base(L);

    luaL_requiref(L, LUA_STRLIBNAME, luaopen_string, true);
    sandbox_guard(L, "format", guard_format);
    lua_pushnil(L);
    lua_setfield(L, -2, "dump");

    luaL_requiref(L, LUA_TABLIBNAME, luaopen_table, true);

    luaL_requiref(L, LUA_MATHLIBNAME, luaopen_math, true);
    sandbox_guard(L, "randomseed", guard_randomseed);
    lua_getfield(L, -1, "randomseed");
    lua_call(L, 0, 0);

    luaL_requiref(L, LUA_UTF8LIBNAME, luaopen_utf8, true);

    length_open(L);
    modules_open(L);
    order_open(L);
    pattern_open(L);
    work_open(L);
}
