/* The functions of `frobgen`. Each reads its arguments, then computes with no call to Lua, then
 * pushes the result. */
#include "spec/script.h"

#include <string.h>

#include "explain/explain.h"
#include "spec/catalog.h"
#include "spec/numeral.h"
#include "syntax/parse.h"
#include "syntax/print.h"

/* What calls cost against the limit on steps; they have their own limits besides. */
enum {
    STEPS_A_CONSTANT = 2000,
    STEPS_A_CONSTANT_BYTE = 16,
    STEPS_A_COMMAND = 20000,
    STEPS_A_RESULT_BYTE = 4,
    STEPS_A_LIMIT_MET =
        1000000 /* such a call may have worked for seconds, and pcall can repeat it */
};

void script_init(script_state *state) {
    pool_init(&state->memory);
    diag_init(&state->log);
    state->raised = NULL;
}

static void clear_state(script_state *state) {
    pool_clear(&state->memory);
    diag_clear(&state->log);
}

void script_finish(script_state *state, diag *log) {
    if (state->raised != NULL && log->status != STATUS_OK &&
        strcmp(log->failure.cause, state->raised) == 0) {
        const diag_message *failure = &state->log.failure;
        log->where = log->failure.where;
        diag_forgive(log);
        diag_fail(log, state->log.status, "%s", failure->cause);
        diag_mark(log, failure->marked);
        if (failure->remedy != NULL) {
            diag_remedy(log, "%s", failure->remedy);
        }
    }
    clear_state(state);
}

script_state *script_start_call(lua_State *L, int64_t steps) {
    script_state *state = lua_touserdata(L, lua_upvalueindex(1));
    sandbox_charge(L, steps);
    clear_state(state);
    script_init(state);
    return state;
}

const char *script_read_number(lua_State *L, int index, const char *what) {
    const numeral value = numeral_read(L, index);
    if (value.text == NULL) {
        luaL_error(L, "%s must be a finite number or a string", what);
    }
    if (value.is_rounded) {
        sandbox_of(L)->log->where = sandbox_place(L);
        numeral_warn(sandbox_of(L)->log, value);
    }
    return value.text;
}

int script_raise(lua_State *L, script_state *state) {
    state->raised = state->log.failure.cause;
    sandbox_charge(L, strstr(state->raised, "limit") != NULL ? STEPS_A_LIMIT_MET : 0);
    return luaL_error(L, "%s", state->raised);
}

static void read_definitions(question *asked, lua_State *L, pool *memory) {
    const int table = lua_gettop(L);
    if (!lua_istable(L, table)) {
        luaL_error(L, "`constants` must be a table, as in { nu = \"1/3\" }");
    }
    const lua_Integer count = sandbox_push_keys(L, table);
    definition *list = POOL_NEW(memory, definition, count);
    for (lua_Integer i = 0; i < count; i++) {
        if (lua_rawgeti(L, table + 1, i + 1) != LUA_TSTRING) {
            luaL_error(L, "a constant has no name" SANDBOX_HELP "write it as in { nu = \"1/3\" }");
        }
        list[i].name = script_read_number(L, -1, "a constant's name");
        lua_rawget(L, table);
        list[i].value = script_read_number(L, -1, list[i].name);
        lua_pop(L, 1);
    }
    asked->definitions = list;
    asked->definition_count = (size_t)count;
}

typedef struct {
    const json *(*answer)(pool *memory, diag *log, const question *asked);
    bool expands; /* it takes `point` and `terms` */
    bool reduces; /* it takes `known` */
} lua_command;

static void read_option(question *asked, lua_State *L, pool *memory, const lua_command *command,
                        const char *name) {
    if (strcmp(name, "constants") == 0) {
        read_definitions(asked, L, memory);
    } else if (strcmp(name, "unknown") == 0) {
        asked->unknown = script_read_number(L, -1, "`unknown`");
    } else if (command->expands && strcmp(name, "point") == 0) {
        asked->point = script_read_number(L, -1, "`point`");
    } else if (command->expands && strcmp(name, "terms") == 0) {
        asked->terms = (slong)lua_tointeger(L, -1);
        if (asked->terms < 1) {
            luaL_error(L, "`terms` must be a whole number of at least 1");
        }
    } else if (command->reduces && strcmp(name, "known") == 0) {
        asked->known = script_read_number(L, -1, "`known`");
    } else {
        luaL_error(L, "\"%s\" is not a known option" SANDBOX_HELP "use %s", name,
                   command->expands   ? "constants, unknown, point or terms"
                   : command->reduces ? "constants, unknown or known"
                                      : "constants or unknown");
    }
}

static int call_command(lua_State *L, const lua_command *command) {
    enum { EQUATION = 1, OPTIONS, KEYS };
    script_state *state = script_start_call(L, STEPS_A_COMMAND);
    luaL_checktype(L, EQUATION, LUA_TSTRING);
    question asked = {.equation = script_read_number(L, EQUATION, "the equation"),
                      .open_library = catalog_open};
    lua_settop(L, OPTIONS);
    luaL_argexpected(L, lua_isnil(L, OPTIONS) || lua_istable(L, OPTIONS), OPTIONS, "table");
    const lua_Integer count = lua_istable(L, OPTIONS) ? sandbox_push_keys(L, OPTIONS) : 0;
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(L, KEYS, i);
        const char *name = script_read_number(L, -1, "an option's name");
        lua_rawget(L, OPTIONS);
        read_option(&asked, L, &state->memory, command, name);
        lua_settop(L, KEYS);
    }

    const json *result = command->answer(&state->memory, &state->log, &asked);
    if (result == NULL) {
        return script_raise(L, state);
    }
    text written = text_new(&state->memory);
    json_write(&written, result);
    sandbox_charge(L, STEPS_A_RESULT_BYTE * (int64_t)written.length);
    sandbox_push_json(L, result);
    return 1;
}

static int call_analyze(lua_State *L) {
    return call_command(L, &(const lua_command){.answer = explain_analyze_json});
}

static int call_series(lua_State *L) {
    return call_command(L, &(const lua_command){.answer = explain_series_json, .expands = true});
}

static int call_solve(lua_State *L) {
    return call_command(L, &(const lua_command){.answer = explain_solve_json, .reduces = true});
}

/* For the catalog, whose formulas depend on the exact values of its arguments. Gives a table with
 * `text`, `symbolic` and, for an integer, `integer`; or else nil and a message. */
static int call_exact(lua_State *L) {
    script_state *state = script_start_call(L, STEPS_A_CONSTANT);
    const char *source = numeral_read(L, 1).text;
    if (source == NULL) {
        diag_fail(&state->log, STATUS_BAD_INPUT, "it must be a finite number, or a string");
    }
    sandbox_charge(L, source != NULL ? STEPS_A_CONSTANT_BYTE * (int64_t)strlen(source) : 0);
    field *K = field_new(&state->memory, &state->log, &PLAIN_PRINTER);
    const number *value = parse_constant(scope_new(K, SCOPE_OPEN), source != NULL ? source : "0");
    const bool symbolic = number_has_parameters(K, value);
    fmpz *whole = pool_fmpz(&state->memory, 1);
    const bool is_whole = !symbolic && number_is_integer(whole, K, value);
    if (is_whole && fmpz_bits(whole) >= FLINT_BITS / 2) {
        diag_fail(&state->log, STATUS_CANNOT, "it is over the limit of 2^%d", FLINT_BITS / 2 - 1);
    }
    json *result = json_object(&state->memory);
    json_set_string(result, "text", number_text(K, value));
    json_set_boolean(result, "symbolic", symbolic);
    if (state->log.status != STATUS_OK) {
        lua_pushnil(L);
        lua_pushstring(L, state->log.failure.cause);
        return 2;
    }
    if (is_whole) {
        json_set_integer(result, "integer", fmpz_get_si(whole));
    }
    sandbox_push_json(L, result);
    return 1;
}

/* Runs a file of catalog/, named by the first argument, on the other arguments. */
static int run_catalog_file(lua_State *L) {
    const char *path = lua_pushfstring(L, "catalog/%s.lua", luaL_checkstring(L, 1));
    luaL_argcheck(L, sandbox_load_embedded(L, path), 1, "no such file");
    lua_replace(L, 1);
    lua_pop(L, 1);
    lua_call(L, lua_gettop(L) - 1, 1);
    return 1;
}

static void push_functions(lua_State *L, script_state *state, const luaL_Reg *functions) {
    lua_newtable(L);
    lua_pushlightuserdata(L, state);
    luaL_setfuncs(L, functions, 1);
}

void script_open(lua_State *L, script_state *state) {
    static const luaL_Reg COMMANDS[] = {{"analyze", call_analyze},
                                        {"series", call_series},
                                        {"solve", call_solve},
                                        {"eval", script_eval},
                                        {NULL, NULL}};
    static const luaL_Reg CATALOG_TOOLS[] = {
        {"exact", call_exact}, {"run", run_catalog_file}, {NULL, NULL}};
    push_functions(L, state, COMMANDS);
    lua_pushliteral(L, FROBGEN_VERSION);
    lua_setfield(L, -2, "version");

    lua_pushcfunction(L, run_catalog_file);
    lua_pushliteral(L, "init");
    push_functions(L, state, CATALOG_TOOLS);
    lua_call(L, 2, 1);
    lua_setfield(L, -2, "catalog");
    lua_setglobal(L, "frobgen");
}
