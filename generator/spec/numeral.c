/* Recovers 1/3 and 0.1 from the floats that Lua made of them. */
#include "spec/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "program/format.h"

enum {
    LARGEST_DENOMINATOR = 1000000,
    TRUSTED_DIGITS = 15,
    /* A fraction that takes more bits than this to write may round to the float by chance. */
    TRUSTED_FRACTION_BITS = 44,
    STEPS_A_COPY = 32, /* so that the limit on steps also bounds the copies' memory */
    STEPS_A_FLOAT = 1000
};

static int significant_digits(const char *decimal) {
    int count = 0;
    int through_last_nonzero = 0;
    for (decimal += strspn(decimal, "-0."); *decimal != '\0' && *decimal != 'e'; decimal++) {
        count += *decimal != '.';
        through_last_nonzero = strchr("0.", *decimal) == NULL ? count : through_last_nonzero;
    }
    return through_last_nonzero;
}

/* The midpoints to the neighbours of a float that is no integer are never simpler than it is, so
 * it does not matter which way they round. */
static void simplest_fraction(fmpq_t out, pool *scratch, const arf_t x) {
    arf_ptr neighbour = pool_arf(scratch, 1);
    fmpq *bounds = pool_fmpq(scratch, 2);
    for (slong side = 0; side < 2; side++) {
        format_advance(neighbour, format_of(TYPE_DOUBLE), x, 2 * side - 1);
        arf_add(neighbour, neighbour, x, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_mul_2exp_si(neighbour, neighbour, -1);
        arf_get_fmpq(bounds + side, neighbour);
    }
    fmpq_simplest_between(out, bounds, bounds + 1);
}

static const char *fraction_text(pool *memory, const fmpq_t value) {
    const size_t room =
        fmpz_sizeinbase(fmpq_numref(value), 10) + fmpz_sizeinbase(fmpq_denref(value), 10) + 3;
    return fmpq_get_str(POOL_NEW(memory, char, room), 10, value);
}

numeral numeral_of_float(pool *memory, double value) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr x = pool_arf(&scratch, 1);
    fmpq *fraction = pool_fmpq(&scratch, 1);
    arf_set_d(x, value);
    const char *decimal = format_decimal(&scratch, format_of(TYPE_DOUBLE), x);
    const bool is_long = significant_digits(decimal) > TRUSTED_DIGITS;
    numeral result = {decimal, is_long};
    if (!arf_is_int(x)) {
        simplest_fraction(fraction, &scratch, x);
        if (fmpz_cmp_ui(fmpq_denref(fraction), LARGEST_DENOMINATOR) <= 0) {
            const ulong bits = fmpz_bits(fmpq_numref(fraction)) + fmpz_bits(fmpq_denref(fraction));
            result = (numeral){fraction_text(&scratch, fraction),
                               is_long && bits > TRUSTED_FRACTION_BITS};
        }
    } else if (is_long) {
        /* Many integers round to a large float: 1e23 means its decimal, and 2^70 its own value. */
        arf_get_fmpq(fraction, x);
        result = (numeral){fraction_text(&scratch, fraction), arf_bits(x) > TRUSTED_FRACTION_BITS};
    }
    result.text = pool_format(memory, "%s", result.text);
    pool_clear(&scratch);
    return result;
}

numeral numeral_read(lua_State *L, int index) {
    pool *memory = sandbox_of(L)->memory;
    if (lua_type(L, index) == LUA_TSTRING) {
        size_t length = 0;
        const char *string = lua_tolstring(L, index, &length);
        sandbox_charge(L, STEPS_A_COPY + (int64_t)length);
        return (numeral){strlen(string) == length ? pool_string(memory, string, length) : NULL,
                         false};
    }
    if (lua_type(L, index) != LUA_TNUMBER || !isfinite(lua_tonumber(L, index))) {
        return (numeral){NULL, false};
    }
    if (lua_isinteger(L, index)) {
        sandbox_charge(L, STEPS_A_COPY);
        return (numeral){pool_format(memory, "%lld", (long long)lua_tointeger(L, index)), false};
    }
    sandbox_charge(L, STEPS_A_FLOAT);
    return numeral_of_float(memory, lua_tonumber(L, index));
}

void numeral_warn(diag *log, numeral value) {
    diag_warn(log,
              pool_format(&log->memory, "a rounded float is taken to be exactly %s", value.text),
              "write the exact value as a string, such as \"pi/2\" or \"sqrt(2)\"");
}

#define DIGITS "0123456789"

/* The number at `at`, which starts with a digit, or with a point and a digit. */
static decimal_numeral read_decimal(const char *at) {
    const size_t whole = strspn(at, DIGITS);
    const size_t places = at[whole] == '.' ? strspn(at + whole + 1, DIGITS) : 0;
    const char *end = at + whole + (at[whole] == '.') + places;
    decimal_numeral out = {.start = at, .last_digit = places > 0 ? end - 1 : at + whole - 1};
    for (const char *digit = at + strspn(at, "0."); digit < end; digit++) {
        out.digits += *digit != '.';
    }
    const char *exponent = end + (*end == 'e' || *end == 'E'   ? 1
                                  : strncmp(end, "*^", 2) == 0 ? 2
                                                               : 0);
    const char *digits = exponent + (*exponent == '+' || *exponent == '-');
    if (exponent > end && strspn(digits, DIGITS) > 0) {
        out.scale = strtol(exponent, NULL, 10);
        end = digits + strspn(digits, DIGITS);
    }
    out.scale -= (slong)places;
    out.length = (size_t)(end - at);
    return out;
}

bool numeral_find_decimal(decimal_numeral *out, const char *source) {
    for (const char *at = strpbrk(source, DIGITS); at != NULL; at = strpbrk(at, DIGITS)) {
        *out = read_decimal(at > source && at[-1] == '.' ? at - 1 : at);
        at = out->start + out->length;
        if (out->scale < 0 || memchr(out->start, '.', out->length) != NULL) {
            return true;
        }
    }
    return false;
}
