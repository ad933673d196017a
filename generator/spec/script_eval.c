/* frobgen.eval(solution, x, options): the digits of a value, as a string. */
#include <math.h>
#include <string.h>

#include "enclose/continuation.h"
#include "spec/evaluation.h"
#include "spec/fields.h"
#include "spec/resolve.h"
#include "spec/script.h"
#include "spec/value.h"
#include "syntax/print.h"

enum { SOLUTION = 1, INPUT, OPTIONS, DEFAULT_DIGITS = 40 };

/* What a call costs against the limit on steps; it has its own limits besides. */
enum {
    STEPS_A_VALUE = 50000,
    STEPS_A_FORMULA = 200000,
    STEPS_A_SET_OF_CONDITIONS = 200000,
    STEPS_AN_EIGENVALUE = 2000000,
    DIGITS_A_COST = 100, /* each so many digits cost all that once more */
    PRODUCTS_A_STEP = 16 /* of balls, on the way to x */
};

typedef struct {
    spec_solution given;
    bool is_declared;
    const char *x;
    slong digits;
    slong derivative;
} value_question;

static void find_declared(value_question *asked, lua_State *L) {
    const script_state *state = lua_touserdata(L, lua_upvalueindex(1));
    const char *name = lua_tostring(L, SOLUTION);
    const size_t count = state->declared != NULL ? state->declared->solution_count : 0;
    sandbox_charge(L, (int64_t)count);
    for (size_t i = 0; i < count && !asked->is_declared; i++) {
        asked->given = state->declared->solutions[i];
        asked->is_declared = asked->given.type != NULL && strcmp(asked->given.name, name) == 0;
    }
    if (!asked->is_declared) {
        luaL_error(L,
                   "no solution \"%s\" has been declared yet" SANDBOX_HELP
                   "declare it before this line, or give a table of fields in place of the name",
                   name);
    }
}

static void read_solution(value_question *asked, lua_State *L) {
    if (lua_type(L, SOLUTION) == LUA_TSTRING) {
        find_declared(asked, L);
        return;
    }
    lua_pushvalue(L, SOLUTION);
    if (lua_isfunction(L, -1)) {
        lua_call(L, 0, 1);
    }
    luaL_argexpected(L, lua_istable(L, -1), SOLUTION, "a solution's name or table of fields");
    asked->given = (spec_solution){.name = "eval", .where = sandbox_place(L)};
    fields_read_function(&asked->given, L, -1);
    lua_pop(L, 1);
}

static slong read_count(lua_State *L, const char *name, slong least, slong most) {
    int is_whole = false;
    const lua_Integer count = lua_tointegerx(L, -1, &is_whole);
    if (!is_whole || count < least || count > most) {
        luaL_error(L, "`%s` must be a whole number from %d to %d", name, (int)least, (int)most);
    }
    return (slong)count;
}

/* Refuses a name in the table at the top that is not that of a run-time parameter. */
static void check_parameter_names(const spec_solution *given, lua_State *L) {
    const int top = lua_gettop(L);
    if (!lua_istable(L, top) && !lua_isnil(L, top)) {
        luaL_error(L, "`parameters` must be a table, as in { a = 2 }");
    }
    for (lua_Integer i = lua_istable(L, top) ? sandbox_push_keys(L, top) : 0; i > 0; i--) {
        lua_rawgeti(L, top + 1, i);
        const char *name = script_read_number(L, -1, "a parameter's name");
        bool is_known = false;
        for (size_t k = 0; k < given->parameter_count; k++) {
            is_known = is_known || strcmp(name, given->parameters[k].name) == 0;
        }
        if (!is_known) {
            luaL_error(L,
                       "the solution has no run-time parameter %s" SANDBOX_HELP
                       "leave it out; a constant takes its value from `constants`",
                       name);
        }
        lua_pop(L, 1);
    }
    lua_settop(L, top);
}

/* Gives each run-time parameter the value under its name in the table at the top, if there is one.
 */
static void fix_parameters(spec_solution *given, lua_State *L) {
    spec_parameter *list = POOL_NEW(sandbox_of(L)->memory, spec_parameter, given->parameter_count);
    for (size_t i = 0; i < given->parameter_count; i++) {
        list[i] = given->parameters[i];
        if (!lua_istable(L, -1) || lua_getfield(L, -1, list[i].name) == LUA_TNIL) {
            luaL_error(L,
                       "the parameter %s has no value" SANDBOX_HELP
                       "give it one in the options, as in { parameters = { %s = \"%s\" } }",
                       list[i].name, list[i].name, list[i].range[1]);
        }
        list[i].value = script_read_number(L, -1, list[i].name);
        lua_pop(L, 1);
    }
    given->parameters = list;
}

static void read_options(value_question *asked, lua_State *L) {
    const bool is_table = lua_istable(L, OPTIONS);
    const lua_Integer count = is_table ? sandbox_push_keys(L, OPTIONS) : 0;
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(L, OPTIONS + 1, i);
        const char *name = script_read_number(L, -1, "an option's name");
        lua_rawget(L, OPTIONS);
        if (strcmp(name, "digits") == 0) {
            asked->digits = read_count(L, name, 1, EVALUATION_DIGIT_LIMIT);
        } else if (strcmp(name, "derivative") == 0) {
            asked->derivative = read_count(L, name, 0, SPEC_DERIVATIVE_LIMIT);
        } else if (strcmp(name, "parameters") != 0) {
            luaL_error(L,
                       "\"%s\" is not a known option" SANDBOX_HELP
                       "use digits, derivative or parameters",
                       name);
        }
        lua_pop(L, 1);
    }
    lua_settop(L, OPTIONS);
    if (is_table) {
        lua_getfield(L, OPTIONS, "parameters");
        check_parameter_names(&asked->given, L);
    } else if (!lua_isnil(L, OPTIONS)) {
        asked->digits = read_count(L, "digits", 1, EVALUATION_DIGIT_LIMIT);
    }
    fix_parameters(&asked->given, L);
}

static int64_t cost_of(const value_question *asked) {
    const spec_solution *given = &asked->given;
    const int64_t steps = STEPS_A_VALUE +
                          (given->formula != NULL || given->value != NULL ? STEPS_A_FORMULA : 0) +
                          (given->conditions != NULL ? STEPS_A_SET_OF_CONDITIONS : 0) +
                          (given->eigenvalue != NULL ? STEPS_AN_EIGENVALUE : 0);
    return steps * (1 + asked->digits / DIGITS_A_COST);
}

/* A short domain that has x as its lower end, or with `end` = 1 as its upper one. */
static const spec_solution *with_domain(evaluation *run, const value_question *asked, int end) {
    spec_solution *given = POOL_NEW(run->memory, spec_solution, 1);
    const int infinity = spec_infinity_sign(asked->x);
    *given = asked->given;
    given->type = given->output = format_of(TYPE_DOUBLE);
    given->saturates = false;
    if (infinity != 0) {
        given->domain[infinity > 0] = asked->x;
        given->domain[infinity < 0] = infinity > 0 ? "1024" : "-1024";
        return given;
    }
    field *K = field_new(run->memory, run->log, &PLAIN_PRINTER);
    const number *x = spec_constant_of(K, given, asked->x);
    const int sign = field_ok(K) ? number_sign(K, x) : 0;
    const int outward = 1 - 2 * end;
    given->domain[end] = asked->x;
    given->domain[1 - end] =
        sign == 0 ? pool_format(run->memory, "%d/1024", outward)
                  : pool_format(run->memory, "(%s)*%d/1024", asked->x, 1024 + sign * outward);
    return given;
}

/* With no domain, it is one above x if that will do, and else one below. */
static status open_solution(evaluation *run, const value_question *asked) {
    if (asked->given.domain[0] != NULL) {
        return evaluation_open(run, &asked->given);
    }
    const evaluation blank = *run;
    diag *first = run->log = diag_new(run->memory);
    first->where = asked->given.where;
    if (evaluation_open(run, with_domain(run, asked, 0)) == STATUS_OK) {
        return STATUS_OK;
    }
    *run = blank;
    if (evaluation_open(run, with_domain(run, asked, 1)) != STATUS_OK) {
        diag_forgive(run->log);
        run->log->warning_count = 0;
        diag_take(run->log, first);
    }
    return run->log->status;
}

static bool is_finite_text(const char *digits) {
    return digits == NULL || (strstr(digits, "inf") == NULL && strcmp(digits, "nan") != 0);
}

/* NULL after a failure. */
static const char *answer(int64_t *products, script_state *state, const value_question *asked) {
    evaluation run = {.memory = &state->memory,
                      .log = &state->log,
                      .digits = asked->digits,
                      .derivative = asked->derivative};
    complex_digits value = {0};
    if (open_solution(&run, asked) == STATUS_OK) {
        /* A solution that is declared gets its warnings when it is generated. */
        run.log->warning_count = asked->is_declared ? 0 : run.log->warning_count;
        const number *x = NULL;
        value = evaluation_at(&x, &run, asked->x);
        *products = run.wanted.solution != NULL ? continuation_of(run.y)->eq.work : 0;
    }
    if (!is_finite_text(value.re) || !is_finite_text(value.im)) {
        diag_fail(run.log, STATUS_BAD_INPUT, "the solution has no finite value at %s", asked->x);
    }
    if (run.log != &state->log) {
        diag_take(&state->log, run.log);
    }
    return state->log.status == STATUS_OK ? complex_text(run.memory, value) : NULL;
}

int script_eval(lua_State *L) {
    sandbox *box = sandbox_of(L);
    value_question asked = {.digits = DEFAULT_DIGITS};
    lua_settop(L, OPTIONS);
    read_solution(&asked, L);
    lua_pushvalue(L, INPUT);
    const value_reader in = {.L = L, .memory = box->memory, .log = box->log};
    const bool is_huge = lua_type(L, INPUT) == LUA_TNUMBER && isinf(lua_tonumber(L, INPUT));
    asked.x =
        is_huge || value_spells_infinity(&in) ? value_end(&in) : script_read_number(L, INPUT, "x");
    lua_pop(L, 1);
    read_options(&asked, L);

    script_state *state = script_start_call(L, cost_of(&asked));
    state->log.where = sandbox_place(L);
    int64_t products = 0;
    const char *digits = answer(&products, state, &asked);
    sandbox_charge(L, products / PRODUCTS_A_STEP);
    if (digits == NULL) {
        return script_raise(L, state);
    }
    diag_take(box->log, &state->log);
    lua_pushstring(L, digits);
    return 1;
}
