/* The table `defines`, and the messages about globals that have no value. */
#include "spec/globals.h"

#include <string.h>

#include "spec/written.h"

/* The strings that fields take. */
static const char *const WORDS[] = {"auto",      "double", "float", "infinity", "pi",
                                    "piecewise", "series", "size",  "speed"};
enum { WORD_COUNT = sizeof WORDS / sizeof *WORDS };

/* In the registry: the names of the globals that were read while they had no value. */
static const char *const UNSET_NAMES = "frobgen.unset";

/* A value becomes a number only when nothing is lost by that. */
static void push_definition(lua_State *L, const char *value) {
    enum { EXACT_DIGITS = 15, LARGEST_EXPONENT_DIGITS = 2 };
    if (strcmp(value, "true") == 0 || strcmp(value, "false") == 0) {
        lua_pushboolean(L, *value == 't');
        return;
    }
    const char *digits = value + strspn(value, "+-");
    const size_t length = strspn(digits, "0123456789.");
    const char *exponent = digits + length + strspn(digits + length, "eE+-");
    const bool is_padded = digits[0] == '0' && strspn(digits, "0123456789") > 1;
    const bool is_short = length <= EXACT_DIGITS && strlen(exponent) <= LARGEST_EXPONENT_DIGITS &&
                          exponent[strspn(exponent, "0123456789")] == '\0';
    if (is_padded || !is_short || lua_stringtonumber(L, value) == 0) {
        lua_pushstring(L, value);
    }
}

/* Quotes around pi alone would not mend 2*pi. */
static const char *remedy_for_word(pool *memory, const char *word) {
    return strcmp(word, "pi") == 0 ? "put the whole formula in quotes, as in \"2*pi\""
                                   : pool_format(memory, "did you mean \"%s\", in quotes?", word);
}

static const char *remedy_for_unset(lua_State *L, const char *name) {
    pool *memory = sandbox_of(L)->memory;
    const char *word = text_nearest(name, WORDS, WORD_COUNT);
    const char *variable = sandbox_nearest_variable(L, name);
    if (word != NULL && variable == NULL) {
        return remedy_for_word(memory, word);
    }
    return variable != NULL ? pool_format(memory, "did you mean %s?", variable)
                            : "give it a value first; a name in a formula goes in quotes";
}

/* In a table, a misspelt variable is a field that is left out, which is often no error. */
static void warn_of_unset_item(lua_State *L, const char *name) {
    enum { STEPS_A_NAME = 200, MOST_WARNINGS = 20 };
    const sandbox *box = sandbox_of(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, UNSET_NAMES);
    if (lua_getfield(L, -1, name) != LUA_TNIL || box->log->warning_count >= MOST_WARNINGS) {
        return;
    }
    sandbox_charge(L, STEPS_A_NAME);
    lua_pushboolean(L, true);
    lua_setfield(L, -3, name);
    const place before = box->log->where;
    box->log->where = sandbox_place(L);
    if (written_as_item(&box->log->where, name)) {
        diag_warn(box->log,
                  pool_format(box->memory, "there is no variable %s, so this is nil", name),
                  remedy_for_unset(L, name));
    }
    box->log->where = before;
}

/* Without its quotes, type = float would read a global that is nil, and so ask for the default. */
static int guard_unset_global(lua_State *L) {
    const char *name = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
    for (size_t i = 0; i < WORD_COUNT; i++) {
        if (strcmp(name, WORDS[i]) == 0) {
            return luaL_error(L, "there is no variable `%s`" SANDBOX_HELP "%s", name,
                              remedy_for_word(sandbox_of(L)->memory, name));
        }
    }
    sandbox_resume(L);
    warn_of_unset_item(L, name);
    return 0;
}

void globals_open(lua_State *L, const definition *definitions, size_t definition_count) {
    lua_newtable(L);
    for (size_t i = 0; i < definition_count; i++) {
        push_definition(L, definitions[i].value);
        lua_setfield(L, -2, definitions[i].name);
    }
    lua_setglobal(L, "defines");

    lua_pushglobaltable(L);
    lua_getmetatable(L, -1);
    sandbox_guard(L, "__index", guard_unset_global);
    lua_pop(L, 2);
}
