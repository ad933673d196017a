/* Reads the table in the field `eigenvalue`. */
#include "spec/eigenvalue.h"

enum { PART_NAME, PART_NEAR, PART_ABOVE, PART_INDEX, PART_SQUARE_INTEGRAL, PART_COUNT };
static const char *const PART_NAMES[PART_COUNT] = {"name", "near", "above", "index",
                                                   "square_integral"};

static slong read_index(const value_reader *in) {
    int is_whole = false;
    const lua_Integer index = lua_tointegerx(in->L, -1, &is_whole);
    if (!is_whole || index < 0) {
        value_refuse_kind(in, "a whole number of at least 0");
    }
    if (index > SPEC_EIGENVALUE_INDEX_LIMIT) {
        diag_fail(in->log, STATUS_CANNOT, "the index %lld is over the limit of %d",
                  (long long)index, SPEC_EIGENVALUE_INDEX_LIMIT);
        diag_remedy(in->log, "choose the eigenvalue by `near`");
        sandbox_stop(in->L);
    }
    return (slong)index;
}

static void read_part(spec_eigenvalue *out, const value_reader *in, size_t part) {
    if (part == PART_NAME) {
        out->name = value_string(in);
    } else if (part == PART_INDEX) {
        out->index = read_index(in);
    } else if (part == PART_SQUARE_INTEGRAL) {
        out->square_integral = value_number(in, ROUNDING_MATTERS);
    } else {
        *(part == PART_NEAR ? &out->near : &out->above) = value_number(in, ROUNDING_HARMLESS);
    }
}

const spec_eigenvalue *eigenvalue_read(const value_reader *in) {
    lua_State *L = in->L;
    if (!lua_istable(L, -1)) {
        value_refuse_kind(in, "a table");
    }
    spec_eigenvalue *out = POOL_NEW(in->memory, spec_eigenvalue, 1);
    out->index = -1;
    const int table = lua_gettop(L);
    const lua_Integer count = sandbox_push_keys(L, table);
    for (lua_Integer i = 1; i <= count; i++) {
        if (lua_rawgeti(L, table + 1, i) != LUA_TSTRING) {
            value_refuse(in, "a value has no key", value_example(in));
        }
        const size_t part = value_choice(in, "key", PART_NAMES, PART_COUNT);
        lua_rawget(L, table);
        read_part(out, in, part);
        lua_pop(L, 1);
    }
    if (out->name == NULL || (out->near == NULL) == (out->above == NULL) ||
        (out->above == NULL) != (out->index < 0)) {
        value_refuse(in, "it takes a `name`, and either `near`, or `above` and `index`",
                     value_example(in));
    }
    return out;
}
