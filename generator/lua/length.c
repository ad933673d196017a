/* The length of a table, from its keys alone.
 *
 * Lua's own `#` may give any border of a table with holes, and which one depends on the seed of its
 * hashes. Lua has no hook on `#` for a table without a metatable, so each `#v` in a chunk is
 * compiled as `"\0#v"^v`, and the strings' __pow gives the length. That parses the same way: `^`
 * groups to the right, takes a unary operator there, and alone binds tighter than `#`. */
#include <ctype.h>
#include <string.h>

#include "lua/parts.h"

/* A search goes on past this many missing keys in a row, so that { 1, nil, 3 } has the length 3. */
enum { LONGEST_GAP = 8, STEPS_A_GAP = 16 };

static bool has_key(lua_State *L, int table, lua_Unsigned key) {
    if (key > LUA_MAXINTEGER) {
        return false;
    }
    const bool is_there = lua_rawgeti(L, table, (lua_Integer)key) != LUA_TNIL;
    lua_pop(L, 1);
    return is_there;
}

/* A key from `present` on whose successor is missing, by doubling and then bisection. */
static lua_Unsigned border_from(lua_State *L, int table, lua_Unsigned present) {
    lua_Unsigned step = 1;
    for (; has_key(L, table, present + step); step *= 2) {
        present += step;
    }
    for (step /= 2; step > 0; step /= 2) {
        present += has_key(L, table, present + step) ? step : 0;
    }
    return present;
}

static lua_Integer raw_length(lua_State *L, int table) {
    lua_Unsigned border = border_from(L, table, 0);
    for (lua_Unsigned gap = 1; gap <= LONGEST_GAP; gap++) {
        if (has_key(L, table, border + gap + 1)) {
            sandbox_charge(L, STEPS_A_GAP);
            border = border_from(L, table, border + gap + 1);
            gap = 0;
        }
    }
    return (lua_Integer)border;
}

static bool has_own_length(lua_State *L, int index) {
    if (luaL_getmetafield(L, index, "__len") == LUA_TNIL) {
        return false;
    }
    lua_pop(L, 1);
    return true;
}

lua_Integer length_of_list(lua_State *L, int argument) {
    luaL_checktype(L, argument, LUA_TTABLE);
    return has_own_length(L, argument) ? luaL_len(L, argument) : raw_length(L, argument);
}

static int guard_rawlen(lua_State *L) {
    if (!lua_istable(L, 1)) {
        return sandbox_resume(L);
    }
    lua_pushinteger(L, raw_length(L, 1));
    return 1;
}

/* What the Lua caller means by `name`, in the words of Lua's own errors. */
static const char *kind_of_variable(lua_State *L, const char *name) {
    lua_Debug frame;
    const char *other = NULL;
    if (lua_getstack(L, 1, &frame)) {
        for (int i = 1; (other = lua_getlocal(L, &frame, i)) != NULL; i++) {
            lua_pop(L, 1);
            if (strcmp(other, name) == 0) {
                return "local";
            }
        }
        lua_getinfo(L, "f", &frame);
        for (int i = 1; (other = lua_getupvalue(L, -1, i)) != NULL; i++) {
            lua_pop(L, 1);
            if (strcmp(other, name) == 0) {
                return "upvalue";
            }
        }
    }
    return "global";
}

/* `path` is the operand's text, such as "a.b", or "" if it is no such name. */
static int refuse_operand(lua_State *L, const char *path) {
    const char *type = luaL_typename(L, 2);
    const char *dot = strrchr(path, '.');
    if (*path == '\0') {
        return luaL_error(L, "attempt to get length of a %s value", type);
    }
    return luaL_error(L, "attempt to get length of a %s value (%s '%s')", type,
                      dot != NULL ? "field" : kind_of_variable(L, path),
                      dot != NULL ? dot + 1 : path);
}

static int guard_power(lua_State *L) {
    size_t size = 0;
    const char *mark = lua_type(L, 1) == LUA_TSTRING ? lua_tolstring(L, 1, &size) : "";
    if (size < 2 || mark[0] != '\0' || mark[1] != '#') {
        return sandbox_resume(L);
    }
    if (lua_type(L, 2) == LUA_TSTRING || has_own_length(L, 2)) {
        lua_len(L, 2);
    } else if (lua_istable(L, 2)) {
        lua_pushinteger(L, raw_length(L, 2));
    } else {
        return refuse_operand(L, mark + 2);
    }
    return 1;
}

/* The end of the long bracket, such as [==[ ... ]==], that starts at `at`; or `at` if none does. */
static const char *skip_long_bracket(const char *at, const char *end) {
    const size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[') {
        return at;
    }
    for (at += level + 2; at < end; at++) {
        if (*at == ']' && strspn(at + 1, "=") == level && at[level + 1] == ']') {
            return at + level + 2;
        }
    }
    return end;
}

/* The end of the string or comment that starts at `at`, or else of that one character. */
static const char *skip_item(const char *at, const char *end) {
    if (*at == '"' || *at == '\'') {
        const char quote = *at++;
        while (at < end && *at != quote) {
            at += *at == '\\' ? 2 : 1;
        }
        return at + 1;
    }
    const bool is_comment = at[0] == '-' && at[1] == '-';
    const char *start = is_comment ? at + 2 : at;
    const char *after = skip_long_bracket(start, end);
    while (is_comment && after == start && at < end && *at != '\n' && *at != '\r') {
        at++;
    }
    return after != start ? after : at + !is_comment;
}

/* The size of the operand at `at`, if it is only names with dots between them; or 0. */
static size_t path_size(const char *at) {
    const char *end = at;
    while (isalpha((unsigned char)*end) || *end == '_' ||
           (end > at && isdigit((unsigned char)*end)) ||
           (end > at && end[0] == '.' && end[1] != '.' && end[-1] != '.')) {
        end++;
    }
    const char *next = end + strspn(end, " \t");
    const bool goes_on = *next != '\0' && strchr("([{\"':^", *next) != NULL;
    return goes_on ? 0 : (size_t)(end - at);
}

const char *length_push_chunk(lua_State *L, const char *source, size_t *size) {
    const char *end = source + *size;
    luaL_Buffer out;
    luaL_buffinit(L, &out);
    for (const char *at = source; at < end; at = skip_item(at, end)) {
        if (*at == '#') {
            luaL_addlstring(&out, source, (size_t)(at - source));
            source = at + 1;
            luaL_addstring(&out, "\"\\0#");
            luaL_addlstring(&out, source, path_size(source));
            luaL_addstring(&out, "\"^");
        }
    }
    luaL_addlstring(&out, source, (size_t)(end - source));
    luaL_pushresult(&out);
    return lua_tolstring(L, -1, size);
}

void length_open(lua_State *L) {
    lua_pushglobaltable(L);
    sandbox_guard(L, "rawlen", guard_rawlen);
    lua_pushliteral(L, "");
    lua_getmetatable(L, -1);
    sandbox_guard(L, "__pow", guard_power);
    lua_pop(L, 3);
}
