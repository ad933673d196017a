/* Checks the shape of Lua values, and says what was expected of them. */
#include "spec/value.h"

#include <math.h>
#include <string.h>

#include "base/utf8.h"
#include "spec/numeral.h"
#include "spec/spec.h"
#include "spec/written.h"

enum { LONGEST_QUOTE = 40 };

_Noreturn void value_refuse(const value_reader *r, const char *cause, const char *remedy) {
    diag_fail(r->log, STATUS_BAD_INPUT, "%s", cause);
    diag_remedy(r->log, "%s", remedy);
    sandbox_stop(r->L);
}

const char *value_example(const value_reader *r) {
    return pool_format(r->memory, "write it as in %s = %s", r->log->where.field, r->example);
}

static const char *describe_top(const value_reader *r) {
    const int type = lua_type(r->L, -1);
    if (type == LUA_TSTRING) {
        const char *string = lua_tostring(r->L, -1);
        if (strlen(string) != lua_rawlen(r->L, -1)) {
            return "a string that holds a NUL";
        }
        return strlen(string) > LONGEST_QUOTE ? "a long string"
                                              : pool_format(r->memory, "\"%s\"", string);
    }
    if (type == LUA_TNUMBER && isnan(lua_tonumber(r->L, -1))) {
        return "NaN";
    }
    if (type == LUA_TNUMBER || type == LUA_TBOOLEAN || type == LUA_TNIL) {
        return luaL_tolstring(r->L, -1, NULL);
    }
    return pool_format(r->memory, "a %s", lua_typename(r->L, type));
}

_Noreturn void value_refuse_kind(const value_reader *r, const char *wanted) {
    value_refuse(r, pool_format(r->memory, "expected %s, not %s", wanted, describe_top(r)),
                 value_example(r));
}

static const char *choices_text(const value_reader *r, const char *const *names, size_t count) {
    text list = text_new(r->memory);
    for (size_t i = 0; i < count; i++) {
        const char *separator = i + 1 < count ? ", " : " or ";
        text_format(&list, "%s\"%s\"", i > 0 ? separator : "", names[i]);
    }
    return list.data;
}

size_t value_choice(const value_reader *r, const char *what, const char *const *names,
                    size_t count) {
    const char *name = lua_type(r->L, -1) == LUA_TSTRING ? numeral_read(r->L, -1).text : NULL;
    for (size_t i = 0; name != NULL && i < count; i++) {
        if (strcmp(name, names[i]) == 0) {
            return i;
        }
    }
    if (name != NULL) {
        written_word(&r->log->where, name);
    }
    const char *nearest = name != NULL ? text_nearest(name, names, count) : NULL;
    value_refuse(r, pool_format(r->memory, "%s is not a known %s", describe_top(r), what),
                 nearest != NULL ? pool_format(r->memory, "did you mean \"%s\"?", nearest)
                                 : pool_format(r->memory, "use %s", choices_text(r, names, count)));
}

/* Warns of what befell a string on its way from the editor, and mends what can be. */
static const char *checked_text(const value_reader *r, const char *string) {
    const place where = r->log->where;
    if (strpbrk(string, "\a\b\f\n\r\t\v") != NULL && written_latex(&r->log->where)) {
        diag_warn(r->log, "between quotes, Lua reads the start of this as a control character",
                  "put LaTeX between [[ and ]]");
        r->log->where = where;
    }
    const char *repaired = utf8_repair(r->memory, string);
    if (repaired != string) {
        diag_warn(r->log,
                  pool_format(r->memory, "this is not UTF-8, and is read as Latin-1: %s", repaired),
                  "save the spec as UTF-8");
    }
    return repaired;
}

const char *value_string(const value_reader *r) {
    const char *string = lua_type(r->L, -1) == LUA_TSTRING ? numeral_read(r->L, -1).text : NULL;
    if (string == NULL) {
        value_refuse_kind(r, "a string");
    }
    return checked_text(r, string);
}

bool value_spells_infinity(const value_reader *r) {
    return lua_type(r->L, -1) == LUA_TSTRING && spec_infinity_sign(lua_tostring(r->L, -1)) != 0;
}

const char *value_number(const value_reader *r, rounding effect) {
    const numeral value = numeral_read(r->L, -1);
    if (value.text == NULL || value_spells_infinity(r)) {
        value_refuse_kind(r, "a finite number, or a string that holds one");
    }
    if (value.is_rounded && effect == ROUNDING_MATTERS) {
        numeral_warn(r->log, value);
    }
    return checked_text(r, value.text);
}

const char *value_end(const value_reader *r) {
    if (value_spells_infinity(r)) {
        return *lua_tostring(r->L, -1) == '-' ? "-infinity" : "infinity";
    }
    if (lua_type(r->L, -1) == LUA_TNUMBER && isinf(lua_tonumber(r->L, -1))) {
        return lua_tonumber(r->L, -1) < 0 ? "-infinity" : "infinity";
    }
    const char *written = numeral_read(r->L, -1).text;
    if (written == NULL) {
        value_refuse_kind(r, "a number, \"infinity\" or \"-infinity\"");
    }
    return checked_text(r, written);
}

const char **value_list(const value_reader *r, size_t *count,
                        const char *(*read)(const value_reader *r)) {
    lua_State *L = r->L;
    if (!lua_istable(L, -1)) {
        value_refuse_kind(r, "a list");
    }
    *count = (size_t)sandbox_push_keys(L, -1);
    lua_pop(L, 1);
    const char **items = POOL_NEW(r->memory, const char *, *count);
    for (size_t i = 0; i < *count; i++) {
        if (lua_rawgeti(L, -1, (lua_Integer)i + 1) == LUA_TNIL) {
            value_refuse(r,
                         pool_format(r->memory, "expected a list, but item %zu is missing", i + 1),
                         value_example(r));
        }
        items[i] = read(r);
        lua_pop(L, 1);
    }
    return items;
}
