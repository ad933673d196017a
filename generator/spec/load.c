/* Runs a spec, and gathers the solutions that it declares. */
#include <string.h>

#include "base/filename.h"
#include "spec/fields.h"
#include "spec/globals.h"
#include "spec/names.h"
#include "spec/numeral.h"
#include "spec/script.h"
#include "spec/written.h"

/* The functions and macros that a solution brings, as endings of its name. */
static const char *const COMMON_ENDINGS[] = {"", "_batch", "_derivatives", NULL};
static const char *const FAMILY_ENDINGS[] = {"_e", NULL};
static const char *const EIGENVALUE_ENDINGS[] = {"_EIGENVALUE", NULL};
static const char *const FIXED_ENDINGS[] = {
    "_FROM_REAL", "_TO_DOUBLE", "_TO_FLOAT", "_INPUT_FRACTION_BITS", "_OUTPUT_FRACTION_BITS", NULL};

/* In the registry: each such name, with the number of the solution that has it. */
static const char *const TAKEN_NAMES = "frobgen.taken";

typedef struct {
    spec *out;
    const char *path;
    const definition *definitions;
    size_t definition_count;
    script_state script;
} loader;

static void claim_names(lua_State *L, const spec *out, size_t index, const char *const *endings) {
    diag *log = sandbox_of(L)->log;
    luaL_getsubtable(L, LUA_REGISTRYINDEX, TAKEN_NAMES);
    for (; *endings != NULL; endings++) {
        const char *wanted = lua_pushfstring(L, "%s%s", out->solutions[index].name, *endings);
        if (lua_getfield(L, -2, wanted) != LUA_TNIL) {
            const spec_solution *other = &out->solutions[lua_tointeger(L, -1)];
            diag_fail(log, STATUS_BAD_INPUT, "the name %s is taken by solution \"%s\" at %s:%d",
                      wanted, other->name, other->where.file, other->where.line);
            diag_remedy(log, "rename one; a solution f also brings names such as f_batch");
            sandbox_stop(L);
        }
        lua_pop(L, 1);
        lua_pushinteger(L, (lua_Integer)index);
        lua_rawset(L, -3);
    }
    lua_pop(L, 1);
}

/* The second call of solution "name" { ... }. Its upvalue is the solution's number. */
static int take_fields(lua_State *L) {
    const sandbox *box = sandbox_of(L);
    const loader *state = box->context;
    const lua_Integer index = lua_tointeger(L, lua_upvalueindex(1));
    /* A copy, since the spec's own code may run meanwhile and declare more. */
    spec_solution declared = state->out->solutions[index];
    box->log->where = declared.where;
    if (declared.type != NULL || lua_gettop(L) != 1 || !lua_istable(L, 1)) {
        diag_fail(box->log, STATUS_BAD_INPUT, "expected one table of fields after the name");
        diag_remedy(box->log, "write solution \"%s\" { equation = ..., ... }", declared.name);
        sandbox_stop(L);
    }
    fields_read(&declared, L, 1);
    state->out->solutions[index] = declared;
    box->log->where = declared.where;
    if (declared.parameter_count > 0) {
        claim_names(L, state->out, (size_t)index, FAMILY_ENDINGS);
    }
    if (declared.eigenvalue != NULL) {
        claim_names(L, state->out, (size_t)index, EIGENVALUE_ENDINGS);
    }
    if (declared.type->type == TYPE_FIXED) {
        claim_names(L, state->out, (size_t)index, FIXED_ENDINGS);
    }
    return 0;
}

static int take_name(lua_State *L) {
    const sandbox *box = sandbox_of(L);
    spec *out = ((const loader *)box->context)->out;
    place where = sandbox_place(L);
    box->log->where = where;
    const char *name = lua_type(L, 1) == LUA_TSTRING ? numeral_read(L, 1).text : NULL;
    if (name == NULL) {
        diag_fail(box->log, STATUS_BAD_INPUT, "a solution needs a name");
        diag_remedy(box->log, "write solution \"name\" { ... }, or solution(\"j\" .. n) { ... }");
    } else if (out->solution_count == SPEC_SOLUTION_LIMIT) {
        diag_fail(box->log, STATUS_CANNOT, "the spec is over the limit of %d solutions",
                  SPEC_SOLUTION_LIMIT);
        diag_remedy(box->log, "split it into several specs");
    }
    if (name != NULL) {
        written_word(&box->log->where, name);
    }
    if (name == NULL || box->log->status != STATUS_OK || names_check(box->log, name) != STATUS_OK) {
        sandbox_stop(L);
    }
    where.solution = name;
    const size_t index = out->solution_count;
    *POOL_APPEND(box->memory, out->solutions, out->solution_count) =
        (spec_solution){.name = name, .where = where};
    claim_names(L, out, index, COMMON_ENDINGS);
    lua_pushinteger(L, (lua_Integer)index);
    lua_pushcclosure(L, take_fields, 1);
    lua_replace(L, 1);
    if (lua_gettop(L) == 1) {
        return 1;
    }
    lua_call(L, lua_gettop(L) - 1, 0);
    return 0;
}

static int run_spec(lua_State *L) {
    loader *state = sandbox_of(L)->context;
    lua_register(L, "solution", take_name);
    globals_open(L, state->definitions, state->definition_count);
    script_open(L, &state->script);
    sandbox_load(L, state->path);
    lua_call(L, 0, 0);
    return 0;
}

static void check_complete(const loader *state, diag *log) {
    const spec *out = state->out;
    if (out->solution_count == 0) {
        log->where = (place){.file = state->path};
        diag_fail(log, STATUS_BAD_INPUT, "the spec declares no solution");
        diag_remedy(log, "add one, as in solution \"f\" { equation = \"y' = y\", initial = { 1 }, "
                         "domain = { 0, 1 } }");
    }
    for (size_t i = 0; i < out->solution_count; i++) {
        if (out->solutions[i].type == NULL) {
            log->where = out->solutions[i].where;
            diag_fail(log, STATUS_BAD_INPUT, "no table of fields follows the name");
            diag_remedy(log, "write solution \"%s\" { equation = ..., ... }",
                        out->solutions[i].name);
        }
    }
}

/* -D is easily taken for a way to override `constants`. */
static void warn_of_idle_definitions(const loader *state, const sandbox *box) {
    for (size_t i = 0; i < box->file_count; i++) {
        if (strstr(box->files[i].text, "defines") != NULL) {
            return;
        }
    }
    box->log->where = (place){.file = state->path};
    for (size_t i = 0; i < state->definition_count; i++) {
        const char *name = state->definitions[i].name;
        if (!spec_has_parameter(state->out, name)) {
            diag_warn(box->log, pool_format(box->memory, "-D %s has no effect", name),
                      pool_format(box->memory, "read it in the spec as defines.%s", name));
        }
    }
}

status spec_load(spec *out, pool *memory, diag *log, const char *path,
                 const definition *definitions, size_t definition_count) {
    *out = (spec){0};
    const place before = log->where;
    loader state = {
        .out = out, .path = path, .definitions = definitions, .definition_count = definition_count};
    sandbox box = {.memory = memory,
                   .log = log,
                   .subject = "the spec",
                   .folder = filename_folder(memory, path),
                   .megabyte_limit = SPEC_MEGABYTE_LIMIT,
                   .step_limit = SPEC_STEP_LIMIT,
                   .weighs_long_strings = true,
                   .context = &state};
    script_init(&state.script);
    state.script.declared = out;
    if (sandbox_run(&box, run_spec) == STATUS_OK) {
        check_complete(&state, log);
        warn_of_idle_definitions(&state, &box);
    }
    script_finish(&state.script, log);
    for (size_t i = 0; i < box.file_count; i++) {
        *POOL_APPEND(memory, out->files, out->file_count) = box.files[i].path;
    }
    log->where = before;
    return log->status;
}
