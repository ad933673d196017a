/* From a table of fields to a spec_solution. A table's `from` is read first, and its own fields are
 * read over that. Each reader finds its value at the top of the stack, and the log at its place. */
#include "spec/fields.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#include "spec/eigenvalue.h"
#include "spec/type.h"
#include "spec/written.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { FROM_DEPTH_LIMIT = 32, BYTES_A_STEP = 64 };

static const char *const KEY_NAMES[KEY_COUNT] = {
    [KEY_EQUATION] = "equation",
    [KEY_FROM] = "from",
    [KEY_UNKNOWN] = "unknown",
    [KEY_VARIABLE] = "variable",
    [KEY_CONSTANTS] = "constants",
    [KEY_PARAMETERS] = "parameters",
    [KEY_POINT] = "point",
    [KEY_INITIAL] = "initial",
    [KEY_LEADING] = "leading",
    [KEY_DOMAIN] = "domain",
    [KEY_TYPE] = "type",
    [KEY_TOLERANCE] = "tolerance",
    [KEY_METHOD] = "method",
    [KEY_OPTIMIZE] = "optimize",
    [KEY_DERIVATIVES] = "derivatives",
    [KEY_SATURATE] = "saturate",
    [KEY_FORMULA] = "formula",
    [KEY_VALUE] = "value",
    [KEY_CONDITIONS] = "conditions",
    [KEY_EIGENVALUE] = "eigenvalue",
};
static const char *const METHOD_NAMES[] = {
    [METHOD_AUTO] = "auto", [METHOD_SERIES] = "series", [METHOD_PIECEWISE] = "piecewise"};
static const char *const OPTIMIZE_NAMES[] = {[OPTIMIZE_SPEED] = "speed", [OPTIMIZE_SIZE] = "size"};
enum { BOUND_ULP, BOUND_REL, BOUND_ABS, BOUND_FLOOR };
static const char *const TOLERANCE_KEYS[] = {"ulp", "rel", "abs", "floor"};

typedef struct {
    value_reader in;
    spec_solution *out;
    place table;                         /* as it is written in the call, if it is */
    const void *bases[FROM_DEPTH_LIMIT]; /* the tables that `from` has led through */
    int depth;                           /* of `from` */
    size_t fixed_count;     /* the first constants, which are a catalog entry's arguments */
    bool is_own[KEY_COUNT]; /* the field's value is not a catalog entry's */
    bool is_given[KEY_COUNT];
    const char *catalog_point;
} spec_reader;

const char *spec_method_name(method chosen) {
    return METHOD_NAMES[chosen];
}

static void read_equation(spec_reader *r) {
    size_t count = 1;
    if (lua_istable(r->in.L, -1)) {
        const char **list = value_list(&r->in, &count, value_string);
        if (count == 0) {
            value_refuse(&r->in, "the list is empty", value_example(&r->in));
        }
        text joined = text_new(r->in.memory);
        for (size_t i = 0; i < count; i++) {
            text_format(&joined, "%s%s", i > 0 ? "; " : "", list[i]);
        }
        r->out->equation = joined.data;
    } else {
        r->out->equation = value_string(&r->in);
    }
    r->out->is_system = count > 1;
}

static const char *read_expression(const value_reader *in) {
    if (!lua_isstring(in->L, -1)) {
        value_refuse_kind(in, "a string");
    }
    return value_number(in, ROUNDING_MATTERS);
}

static void read_formula(spec_reader *r) {
    r->out->formula = read_expression(&r->in);
}

static void read_value(spec_reader *r) {
    r->out->value = read_expression(&r->in);
}

static void read_unknown(spec_reader *r) {
    r->out->unknown = value_string(&r->in);
}

static void read_variable(spec_reader *r) {
    r->out->variable = value_string(&r->in);
}

static void set_constant(const spec_reader *r, const char *name, const char *value) {
    spec_solution *out = r->out;
    size_t i = 0;
    while (i < out->constant_count && strcmp(out->constants[i].name, name) != 0) {
        i++;
    }
    sandbox_charge(r->in.L, (int64_t)i);
    /* The entry chose its formulas by the value, so another would give some other function. */
    if (i < r->fixed_count && strcmp(out->constants[i].value, value) != 0) {
        value_refuse(&r->in,
                     pool_format(r->in.memory, "the catalog entry in `from` sets %s already", name),
                     "pass the value to the entry as its argument, or use another name");
    }
    spec_constant *slot = i < out->constant_count
                              ? &out->constants[i]
                              : POOL_APPEND(r->in.memory, out->constants, out->constant_count);
    *slot = (spec_constant){name, value, r->depth > 0};
}

static void read_constants(spec_reader *r) {
    lua_State *L = r->in.L;
    if (!lua_istable(L, -1)) {
        value_refuse_kind(&r->in, "a table");
    }
    const int table = lua_gettop(L);
    const lua_Integer count = sandbox_push_keys(L, table);
    for (lua_Integer i = 1; i <= count; i++) {
        if (lua_rawgeti(L, table + 1, i) != LUA_TSTRING) {
            value_refuse(&r->in, "a constant has no name", value_example(&r->in));
        }
        const char *name = value_string(&r->in);
        lua_rawget(L, table);
        set_constant(r, name, value_number(&r->in, ROUNDING_MATTERS));
        lua_pop(L, 1);
    }
    if (luaL_getmetafield(L, table, "fixed") != LUA_TNIL) {
        r->fixed_count = r->out->constant_count;
    }
}

static spec_parameter read_parameter(const spec_reader *r) {
    lua_State *L = r->in.L;
    if (!lua_istable(L, -1) || sandbox_push_keys(L, lua_gettop(L)) != 3) {
        value_refuse(&r->in, "each parameter is a table of a name and the two ends of its range",
                     value_example(&r->in));
    }
    const int entry = lua_gettop(L) - 1;
    spec_parameter own = {0};
    lua_rawgeti(L, entry, 1);
    own.name = value_string(&r->in);
    for (int end = 0; end < 2; end++) {
        lua_rawgeti(L, entry, end + 2);
        own.range[end] = value_number(&r->in, ROUNDING_HARMLESS);
    }
    return own;
}

static void read_parameters(spec_reader *r) {
    lua_State *L = r->in.L;
    if (!lua_istable(L, -1)) {
        value_refuse_kind(&r->in, "a table");
    }
    const int table = lua_gettop(L);
    const lua_Integer count = sandbox_push_keys(L, table);
    if (count > SPEC_PARAMETER_LIMIT) {
        diag_fail(r->in.log, STATUS_CANNOT, "%lld parameters are over the limit of %d",
                  (long long)count, SPEC_PARAMETER_LIMIT);
        diag_remedy(r->in.log, "fix some of them with `constants`");
        sandbox_stop(L);
    }
    r->out->parameters = POOL_NEW(r->in.memory, spec_parameter, count);
    r->out->parameter_count = (size_t)count;
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(L, table, i);
        r->out->parameters[i - 1] = read_parameter(r);
        lua_settop(L, table);
    }
}

static void read_point(spec_reader *r) {
    r->out->point =
        value_spells_infinity(&r->in) ? value_end(&r->in) : value_number(&r->in, ROUNDING_MATTERS);
}

static const char *read_initial_value(const value_reader *in) {
    const char *written = value_number(in, ROUNDING_MATTERS);
    if (strchr(written, '=') != NULL) {
        value_refuse(in, pool_format(in->memory, "\"%s\" is an equation, and not a value", written),
                     "write `conditions` in place of `initial` and `point`");
    }
    return written;
}

/* A table's way of saying which solution takes the place of that in its `from`. */
static void forget_start(spec_solution *out) {
    out->leading = NULL;
    out->initial = out->conditions = NULL;
    out->initial_count = out->condition_count = 0;
}

static void read_conditions(spec_reader *r) {
    forget_start(r->out);
    r->out->conditions = value_list(&r->in, &r->out->condition_count, value_string);
    if (r->out->condition_count == 0) {
        value_refuse(&r->in, "the list is empty", value_example(&r->in));
    }
}

static void read_initial(spec_reader *r) {
    forget_start(r->out);
    r->out->initial = value_list(&r->in, &r->out->initial_count, read_initial_value);
    if (r->out->initial_count == 0) {
        value_refuse(&r->in, "the list is empty", value_example(&r->in));
    }
}

static void read_leading(spec_reader *r) {
    forget_start(r->out);
    r->out->leading = read_expression(&r->in);
}

static void read_eigenvalue(spec_reader *r) {
    r->out->eigenvalue = eigenvalue_read(&r->in);
}

static void read_domain(spec_reader *r) {
    size_t count = 0;
    const char **ends = value_list(&r->in, &count, value_end);
    if (count != 2) {
        value_refuse(&r->in, pool_format(r->in.memory, "expected two ends, not %zu", count),
                     value_example(&r->in));
    }
    r->out->domain[0] = ends[0];
    r->out->domain[1] = ends[1];
}

static void read_type(spec_reader *r) {
    r->out->is_complex = type_read(&r->out->type, &r->out->output, &r->in);
}

static void read_saturate(spec_reader *r) {
    if (!lua_isboolean(r->in.L, -1)) {
        value_refuse_kind(&r->in, "true or false");
    }
    r->out->saturates = lua_toboolean(r->in.L, -1);
}

/* Lua's 2^-40 means that power, and not its shortest decimal. */
static const char *read_floor(const value_reader *in) {
    int exponent = 0;
    const bool is_power = lua_type(in->L, -1) == LUA_TNUMBER &&
                          frexp(lua_tonumber(in->L, -1), &exponent) == 0.5 && exponent < 0;
    return is_power ? pool_format(in->memory, "2^(%d)", exponent - 1)
                    : value_number(in, ROUNDING_HARMLESS);
}

static void read_tolerance(spec_reader *r) {
    lua_State *L = r->in.L;
    if (!lua_istable(L, -1)) {
        value_refuse_kind(&r->in, "a table");
    }
    const int table = lua_gettop(L);
    const lua_Integer count = sandbox_push_keys(L, table);
    const char *values[COUNT(TOLERANCE_KEYS)] = {NULL};
    for (lua_Integer i = 1; i <= count; i++) {
        if (lua_rawgeti(L, table + 1, i) != LUA_TSTRING) {
            value_refuse(&r->in, "a bound has no name", value_example(&r->in));
        }
        const size_t key =
            value_choice(&r->in, "kind of bound", TOLERANCE_KEYS, COUNT(TOLERANCE_KEYS));
        lua_rawget(L, table);
        values[key] =
            key == BOUND_FLOOR ? read_floor(&r->in) : value_number(&r->in, ROUNDING_HARMLESS);
        lua_pop(L, 1);
    }
    if (count == 0 ||
        (values[BOUND_ULP] != NULL && (values[BOUND_REL] != NULL || values[BOUND_ABS] != NULL))) {
        value_refuse(&r->in,
                     count == 0 ? "the table is empty" : "ulp cannot be mixed with rel or abs",
                     value_example(&r->in));
    }
    r->out->ulp = values[BOUND_ULP];
    r->out->rel = values[BOUND_REL];
    r->out->abs = values[BOUND_ABS];
    r->out->floor = values[BOUND_FLOOR];
}

static void read_method(spec_reader *r) {
    r->out->method = (method)value_choice(&r->in, "method", METHOD_NAMES, COUNT(METHOD_NAMES));
}

static void read_optimize(spec_reader *r) {
    r->out->optimize =
        (optimize)value_choice(&r->in, "goal", OPTIMIZE_NAMES, COUNT(OPTIMIZE_NAMES));
}

static void read_derivatives(spec_reader *r) {
    int is_whole = false;
    const lua_Integer count = lua_tointegerx(r->in.L, -1, &is_whole);
    if (!is_whole || count < 0) {
        value_refuse_kind(&r->in, "a whole number of at least 0");
    }
    if (count > SPEC_DERIVATIVE_LIMIT) {
        diag_fail(r->in.log, STATUS_CANNOT, "%lld is over the limit of %d", (long long)count,
                  SPEC_DERIVATIVE_LIMIT);
        diag_remedy(r->in.log, "get the higher derivatives from the equation");
        sandbox_stop(r->in.L);
    }
    r->out->derivatives = (slong)count;
}

static void read_from(spec_reader *r);

static const struct {
    void (*read)(spec_reader *r);
    const char *example;
} FIELDS[KEY_COUNT] = {
    [KEY_EQUATION] = {read_equation, "\"y'' + x*y = 0\""},
    [KEY_FROM] = {read_from, "frobgen.catalog.bessel_j(0)"},
    [KEY_UNKNOWN] = {read_unknown, "\"y\""},
    [KEY_VARIABLE] = {read_variable, "\"x\""},
    [KEY_CONSTANTS] = {read_constants, "{ nu = \"1/3\" }"},
    [KEY_PARAMETERS] = {read_parameters, "{ { \"a\", -5, 5 } }"},
    [KEY_POINT] = {read_point, "1, or point = \"infinity\""},
    [KEY_INITIAL] = {read_initial, "{ 1, 0 }"},
    [KEY_LEADING] = {read_leading, "\"x^2/8\""},
    [KEY_EIGENVALUE] = {read_eigenvalue, "{ name = \"a\", near = 7.4 }"},
    [KEY_DOMAIN] = {read_domain, "{ 0, 50 }"},
    [KEY_TYPE] = {read_type, "\"float\""},
    [KEY_TOLERANCE] = {read_tolerance, "{ ulp = 4 }, or tolerance = { rel = 1e-12, abs = 1e-15 }"},
    [KEY_METHOD] = {read_method, "\"series\""},
    [KEY_OPTIMIZE] = {read_optimize, "\"size\""},
    [KEY_DERIVATIVES] = {read_derivatives, "1"},
    [KEY_SATURATE] = {read_saturate, "true"},
    [KEY_FORMULA] = {read_formula, "\"x*normal_cdf(x)\""},
    [KEY_CONDITIONS] = {read_conditions, "{ \"y(0) = 1\", \"y'(1) = 0\" }"},
    [KEY_VALUE] = {read_value, "\"log(y)\""},
};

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
        FIELDS[key].read(r);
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
    for (size_t i = 0; i < COUNT(EQUATION_KEYS); i++) {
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
