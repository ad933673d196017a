/* From a table of fields to a spec_solution. A table's `from` is read first, and its own fields are
 * read over that. */
#include "spec/fields.h"

#include <string.h>

#include "spec/reader.h"
#include "spec/written.h"

enum { BYTES_A_STEP = 64 };

static void read_from(spec_reader *r);

/* Points the log at the entry that sets `key`, or at the `from` through which it comes. */
static void go_to_key(const spec_reader *r, const char *key) {
    r->in.log->where = r->out->where;
    sandbox_charge(r->in.L, (int64_t)(r->table.written.length / BYTES_A_STEP));
    written_entry(&r->in.log->where, r->table, r->depth > 0 ? "from" : key);
}

static void check_keys(const spec_reader *r, int table) {
    lua_State *L = r->in.L;
    const lua_Integer count = sandbox_push_keys(L, table);
    for (lua_Integer i = 1; i <= count; i++) {
        const bool is_named = lua_rawgeti(L, -1, i) == LUA_TSTRING;
        go_to_key(r, is_named ? lua_tostring(L, -1) : "");
        r->in.log->where.field = r->depth > 0 ? KEY_NAMES[KEY_FROM] : NULL;
        if (!is_named) {
            value_refuse(&r->in, "a value has no field name",
                         "write each as in domain = { 0, 50 }");
        }
        value_choice(&r->in, "field", KEY_NAMES, KEY_COUNT);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

/* Whether the value at the top is what the catalog put under `key` in this table. */
static bool is_from_catalog(lua_State *L, int table, const char *key) {
    const int value = lua_gettop(L);
    const bool is_same = luaL_getmetafield(L, table, "original") == LUA_TTABLE &&
                         lua_getfield(L, -1, key) != LUA_TNIL && lua_rawequal(L, -1, value);
    lua_settop(L, value);
    return is_same;
}

/* Whether the table sets the field. */
static bool read_field(spec_reader *r, int table, spec_key key) {
    const int top = lua_gettop(r->in.L);
    const bool is_set = lua_getfield(r->in.L, table, KEY_NAMES[key]) != LUA_TNIL;
    if (is_set) {
        go_to_key(r, KEY_NAMES[key]);
        r->in.log->where.field = KEY_NAMES[key];
        r->out->places[key] = r->in.log->where;
        r->in.example = FIELDS[key].example;
        r->is_given[key] = true;
        r->is_own[key] = !is_from_catalog(r->in.L, table, KEY_NAMES[key]);
        (key == KEY_FROM ? read_from : FIELDS[key].read)(r);
        r->catalog_point = key == KEY_POINT && !r->is_own[key] ? r->out->point : r->catalog_point;
    }
    lua_settop(r->in.L, top);
    return is_set;
}

/* A catalog entry gives its far pin, if it has one, only while its fields are as it made them. */
static void read_far_pin(spec_reader *r, int table) {
    lua_State *L = r->in.L;
    const int top = lua_gettop(L);
    if (luaL_callmeta(L, table, "far_pin")) {
        spec_far_pin *pin = lua_istable(L, -1) ? POOL_NEW(r->in.memory, spec_far_pin, 1) : NULL;
        if (pin != NULL) {
            lua_getfield(L, top + 1, "beyond");
            pin->beyond = value_string(&r->in);
            lua_getfield(L, top + 1, "point");
            pin->point = value_string(&r->in);
            lua_getfield(L, top + 1, "leading");
            pin->leading = value_string(&r->in);
        }
        r->out->far_pin = pin;
    }
    lua_settop(L, top);
}

static void read_table(spec_reader *r, int table) {
    luaL_checkstack(r->in.L, LUA_MINSTACK, NULL);
    check_keys(r, table);
    read_field(r, table, KEY_FROM);
    bool is_set[KEY_COUNT] = {false};
    for (spec_key key = 0; key < KEY_COUNT; key++) {
        is_set[key] = key != KEY_FROM && read_field(r, table, key);
        if (is_set[KEY_INITIAL] && is_set[KEY_LEADING]) {
            value_refuse(&r->in, "`initial` is given too",
                         "keep one: `initial` at an ordinary point, `leading` at a singular one");
        }
    }
    const spec_key start = is_set[KEY_INITIAL]   ? KEY_INITIAL
                           : is_set[KEY_LEADING] ? KEY_LEADING
                                                 : KEY_POINT;
    if (is_set[start] && (is_set[KEY_CONDITIONS] || r->out->conditions != NULL)) {
        r->in.log->where = r->out->places[KEY_CONDITIONS];
        value_refuse(&r->in, pool_format(r->in.memory, "`%s` is given too", KEY_NAMES[start]),
                     "keep `conditions` alone: it takes the place of `point`, `initial` and "
                     "`leading`");
    }
    read_far_pin(r, table);
}

static void read_from(spec_reader *r) {
    if (lua_isfunction(r->in.L, -1)) {
        lua_call(r->in.L, 0, 1);
    }
    if (!lua_istable(r->in.L, -1)) {
        value_refuse_kind(&r->in, "a table of fields");
    }
    const void *base = lua_topointer(r->in.L, -1);
    for (int i = 0; i < r->depth; i++) {
        if (r->bases[i] == base) {
            value_refuse(&r->in, "a table starts from itself",
                         "take `from` out of the first table");
        }
    }
    if (r->depth == FROM_DEPTH_LIMIT) {
        diag_fail(r->in.log, STATUS_CANNOT,
                  "the tables that each start from the next are over the limit of %d",
                  FROM_DEPTH_LIMIT);
        diag_remedy(r->in.log, "merge some of them");
        sandbox_stop(r->in.L);
    }
    r->bases[r->depth++] = base;
    read_table(r, lua_gettop(r->in.L));
    r->depth--;
}

static void require_field(const spec_reader *r, bool is_there, spec_key key) {
    if (!is_there) {
        value_refuse(&r->in, pool_format(r->in.memory, "`%s` is missing", KEY_NAMES[key]),
                     pool_format(r->in.memory, "add it, as in %s = %s", KEY_NAMES[key],
                                 FIELDS[key].example));
    }
}

/* The fields that a formula takes the place of. */
static const spec_key EQUATION_KEYS[] = {KEY_EQUATION, KEY_UNKNOWN,    KEY_POINT,      KEY_INITIAL,
                                         KEY_LEADING,  KEY_CONDITIONS, KEY_EIGENVALUE, KEY_VALUE};

static void refuse_beside_formula(const spec_reader *r) {
    for (size_t i = 0; i < sizeof EQUATION_KEYS / sizeof *EQUATION_KEYS; i++) {
        const spec_key key = EQUATION_KEYS[i];
        if (r->is_given[key]) {
            const char *name = KEY_NAMES[r->is_own[key] ? key : KEY_FROM];
            r->in.log->where = r->out->places[key];
            value_refuse(
                &r->in,
                pool_format(r->in.memory, "`formula` is the whole function, so `%s` has no use",
                            name),
                pool_format(r->in.memory,
                            "leave `%s` out; or, for a function of an equation's solution, write "
                            "`value` in place of `formula`",
                            name));
        }
    }
}

/* The right side of a text such as "y = tanh(x)" or "f(t) = t^2", or NULL. */
static const char *explicit_side(const char *equation) {
    const char *equals = equation + strcspn(equation, "=+-*/^{");
    if (*equals != '=' || strchr(equation, '\'') != NULL || strstr(equation, "/d") != NULL) {
        return NULL;
    }
    const size_t name_length = strcspn(equation, " (=");
    return name_length == 1 ? equals + strspn(equals, "= ") : NULL;
}

static void require_equation(const spec_reader *r) {
    const spec_solution *out = r->out;
    if (out->equation == NULL) {
        value_refuse(
            &r->in, "`equation` is missing",
            "add it, as in equation = \"y'' + x*y = 0\"; or give the function itself, as in "
            "formula = \"tanh(x)\"");
    }
    if (out->initial == NULL && out->leading == NULL && out->conditions == NULL) {
        const char *side = explicit_side(out->equation);
        if (side != NULL) {
            r->in.log->where = out->places[KEY_EQUATION];
            value_refuse(&r->in, "this gives the function itself, and is no differential equation",
                         pool_format(r->in.memory, "write formula = \"%s\" in its place", side));
        }
        value_refuse(
            &r->in, "nothing says which solution of the equation this is",
            "add initial = { y, y', ... } at an ordinary point, or `leading`, the start of its "
            "expansion, or `conditions`");
    }
}

static void default_tolerance(spec_solution *out) {
    if (out->ulp != NULL || out->rel != NULL || out->abs != NULL) {
        return;
    }
    if (out->parameter_count > 0) {
        out->rel = out->abs = out->type->type == TYPE_FLOAT ? "1e-5" : "1e-12";
    } else {
        out->ulp = "4";
    }
}

void fields_read_function(spec_solution *out, lua_State *L, int index) {
    const sandbox *box = sandbox_of(L);
    spec_reader r = {.in = {.L = L, .memory = box->memory, .log = box->log}, .out = out};
    r.table = written_table(out->where);
    for (spec_key key = 0; key < KEY_COUNT; key++) {
        out->places[key] = out->where;
        out->places[key].field = KEY_NAMES[key];
    }
    out->point = r.catalog_point = "0";
    out->type = out->output = format_of(TYPE_DOUBLE);
    read_table(&r, lua_absindex(L, index));
    default_tolerance(out);
    const spec_key start = out->conditions != NULL ? KEY_CONDITIONS
                           : out->leading != NULL  ? KEY_LEADING
                                                   : KEY_INITIAL;
    out->is_catalog_function = out->formula == NULL && !r.is_own[KEY_EQUATION] &&
                               !r.is_own[start] && strcmp(out->point, r.catalog_point) == 0;
    out->far_pin = out->is_catalog_function ? out->far_pin : NULL;

    if (out->saturates && out->type->type != TYPE_FIXED) {
        r.in.log->where = out->places[KEY_SATURATE];
        value_refuse(&r.in,
                     pool_format(r.in.memory, "only fixed point saturates, and the type is %s",
                                 out->type->name),
                     "leave `saturate` out, or give a fixed-point type, as in type = \"q15\"");
    }
    r.in.log->where = out->where;
    if (out->formula != NULL) {
        refuse_beside_formula(&r);
    } else {
        require_equation(&r);
    }
}

void fields_read(spec_solution *out, lua_State *L, int index) {
    const sandbox *box = sandbox_of(L);
    fields_read_function(out, L, index);
    const spec_reader r = {.in = {.L = L, .memory = box->memory, .log = box->log}};
    require_field(&r, out->domain[0] != NULL, KEY_DOMAIN);
}
