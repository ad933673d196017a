/* Each reader finds its value at the top of the stack, and the log at its place. */
#include "spec/reader.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "spec/eigenvalue.h"
#include "spec/type.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

const char *const KEY_NAMES[KEY_COUNT] = {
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

const field_reader FIELDS[KEY_COUNT] = {
    [KEY_EQUATION] = {read_equation, "\"y'' + x*y = 0\""},
    [KEY_FROM] = {NULL, "frobgen.catalog.bessel_j(0)"},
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
