/* Reads the names of formats. */
#include "spec/type.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

/* The remedy keeps the integer bits that the name gives, or else its fraction bits. */
static _Noreturn void refuse_fixed(const value_reader *r, const char *name) {
    const char *point = strchr(name, '.');
    const long first = FLINT_MIN(strtol(name + 1, NULL, 10), FIXED_BITS);
    const long fraction = point != NULL ? strtol(point + 1, NULL, 10) : first;
    const long wanted = point != NULL ? first : 1;
    const long bits = fraction <= NARROW_BITS - FLINT_MAX(wanted, 1) ? NARROW_BITS : FIXED_BITS;
    const long whole = point != NULL ? first : bits - first;
    const format *near = format_fixed(bits, FLINT_MAX(FLINT_MIN(whole, bits), 1));
    value_refuse(
        r, pool_format(r->memory, "\"%s\" is not a fixed-point format of 16 or 32 bits", name),
        pool_format(r->memory,
                    "give the integer bits, with the sign, and the fraction bits, which "
                    "add up to 16 or 32, as in \"%s\"",
                    near->name));
}

static const format *read_name(bool *is_complex, const value_reader *r) {
    static const char *const names[] = {"double", "float", "complex double", "complex float",
                                        "q16.16"};
    const char *name = value_string(r);
    for (slong bits = NARROW_BITS; bits <= FIXED_BITS; bits *= 2) {
        if (strcasecmp(name, bits == NARROW_BITS ? "q15" : "q31") == 0) {
            return format_fixed(bits, 1);
        }
        for (slong whole = 1; whole <= bits; whole++) {
            if (strcasecmp(name, format_fixed(bits, whole)->name) == 0) {
                return format_fixed(bits, whole);
            }
        }
    }
    if (strspn(name, "qQ") == 1 && strspn(name + 1, DIGITS) > 0) {
        refuse_fixed(r, name);
    }
    if (strncasecmp(name, "complex q", strlen("complex q")) == 0) {
        value_refuse(r, "a complex solution cannot be computed in fixed point",
                     "use type = \"complex float\"");
    }
    const size_t chosen = value_choice(r, "type", names, sizeof names / sizeof *names);
    *is_complex = chosen >= 2;
    return format_of(chosen % 2 == 0 ? TYPE_DOUBLE : TYPE_FLOAT);
}

bool type_read(const format **input, const format **output, const value_reader *r) {
    static const char *const keys[] = {"input", "output"};
    static const char example[] = "write type = { input = \"q8.24\", output = \"q2.30\" }";
    lua_State *L = r->L;
    bool is_complex[2] = {false, false};
    if (!lua_istable(L, -1)) {
        *input = *output = read_name(is_complex, r);
        return is_complex[0];
    }
    const int table = lua_gettop(L);
    const lua_Integer count = sandbox_push_keys(L, table);
    const format *formats[2] = {NULL, NULL};
    for (lua_Integer i = 1; i <= count; i++) {
        if (lua_rawgeti(L, table + 1, i) != LUA_TSTRING) {
            value_refuse(r, "a format is not named as the input's or the output's", example);
        }
        const size_t key = value_choice(r, "key", keys, 2);
        lua_rawget(L, table);
        formats[key] = read_name(is_complex + key, r);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    if (formats[0] == NULL || formats[1] == NULL) {
        value_refuse(r, pool_format(r->memory, "`%s` is missing", keys[formats[0] != NULL]),
                     example);
    }
    if (formats[0] != formats[1] &&
        (formats[0]->type != TYPE_FIXED || formats[1]->type != TYPE_FIXED)) {
        value_refuse(r, "the input and the output may differ only when both are fixed point",
                     example);
    }
    if (is_complex[0]) {
        value_refuse(r, "the input is always real",
                     pool_format(r->memory, "write type = \"complex %s\"", formats[0]->name));
    }
    *input = formats[0];
    *output = formats[1];
    return is_complex[1];
}
