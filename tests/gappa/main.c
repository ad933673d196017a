/* gappa_check SCRIPT ARGUMENT...: runs a Lua script that may require `arb`, of series.h, and
 * `bounds`, which holds what program/runtime_bounds.h hands to the prover. */
#include <stdio.h>

#include <lauxlib.h>
#include <lualib.h>

#include "program/runtime_bounds.h"
#include "series.h"

static const struct {
    const char *name;
    size_t op;
} operations[] = {
#define STRUCTURE(NAME, ...)
#define OPERATION(NAME, ...) {#NAME, OP_##NAME},
#include "program/operations.def"
};

/* Rounding down can only make a goal harder. */
static void set_number(lua_State *lua, const char *key, const arf_t value) {
    lua_pushnumber(lua, arf_get_d(value, ARF_RND_DOWN));
    lua_setfield(lua, -2, key);
}

static void set_integer(lua_State *lua, const char *key, slong value) {
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, key);
}

/* The bound of a power for each whole |c|, from 0 on. It is linear in between. */
static void push_power(lua_State *lua, pool *memory, const format *type) {
    arf_ptr c = pool_arf(memory, 2), error = c + 1;
    lua_newtable(lua);
    for (slong i = 0; i <= RUNTIME_MAX_POWER; i++) {
        arf_set_si(c, i);
        runtime_power_error(error, type, c);
        lua_pushnumber(lua, arf_get_d(error, ARF_RND_DOWN));
        lua_seti(lua, -2, i);
    }
}

/* The type's layout, and in `operations` the bound of each one that has any. */
static void push_type(lua_State *lua, pool *memory, const format *type) {
    arf_ptr relative = pool_arf(memory, 2), absolute = relative + 1;
    lua_newtable(lua);
    set_integer(lua, "precision", type->precision);
    set_integer(lua, "step_exponent", format_step_exponent(type));
    set_integer(lua, "max_exponent", type->max_exponent);
    lua_newtable(lua);
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
        const opcode op = (opcode)operations[i].op;
        runtime_error(relative, absolute, type, op);
        if (arf_is_finite(relative)) {
            lua_newtable(lua);
            set_number(lua, "relative", relative);
            set_number(lua, "absolute", absolute);
            set_integer(lua, "limit", runtime_limit(type, op));
            lua_setfield(lua, -2, operations[i].name);
        }
    }
    push_power(lua, memory, type);
    lua_setfield(lua, -2, "POWER");
    lua_setfield(lua, -2, "operations");
}

static int bounds_open(lua_State *lua) {
    pool memory;
    pool_init(&memory);
    lua_newtable(lua);
    for (value_type type = TYPE_DOUBLE; type <= TYPE_FLOAT; type++) {
        push_type(lua, &memory, format_of(type));
        lua_setfield(lua, -2, format_of(type)->name);
    }
    pool_clear(&memory);
    return 1;
}

int main(int count, char **arguments) {
    lua_State *lua = count > 1 ? luaL_newstate() : NULL;
    if (lua == NULL) {
        return 2;
    }
    luaL_openlibs(lua);
    luaL_requiref(lua, "arb", series_open, 0);
    luaL_requiref(lua, "bounds", bounds_open, 0);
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
