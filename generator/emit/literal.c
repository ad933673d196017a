/* Prints single values, and intervals of them. */
#include "emit/literal.h"

#include "program/estimate.h"

const char *literal_text(pool *memory, const format *type, const arf_t value) {
    if (type->type == TYPE_FIXED) {
        return pool_format(memory, "%ld", format_rank(type, value));
    }
    if (arf_is_nan(value)) {
        return "rt_nan()";
    }
    if (arf_is_inf(value)) {
        return arf_sgn(value) > 0 ? "rt_infinity()" : "-rt_infinity()";
    }
    return pool_format(memory, "%s%s", format_hex(memory, value),
                       type->type == TYPE_FLOAT ? "f" : "");
}

const char *literal_spread(pool *memory, dialect kind, const char *scalar) {
    return kind == DIALECT_SCALAR ? scalar : pool_format(memory, "rt_splat(%s)", scalar);
}

json *literal_describe(pool *memory, const format *type, const arf_t value) {
    json *out = json_object(memory);
    json_set_string(out, "c", literal_text(memory, type, value));
    json_set_string(out, "decimal", format_decimal(memory, type, value));
    return out;
}

/* The next value beyond `end`, when that is plainly the rounder of the two; or else `end`. */
static arf_srcptr rounder_end(pool *memory, const format *type, const arf_t end, int side) {
    arf_ptr beyond = pool_arf(memory, 1);
    format_advance(beyond, type, end, side);
    const slong margin = type->type == TYPE_FIXED ? 8 : type->precision / 2;
    const bool is_rounder =
        arf_is_zero(beyond) || (arf_bits(end) > arf_bits(beyond) + margin &&
                                arf_cmpabs_2exp_si(beyond, type->max_exponent) < 0);
    return is_rounder ? beyond : end;
}

/* "x >= 1" for side -1, where `end` is the least x; or "x <= 1" for side 1. */
static const char *half_line(pool *memory, const format *type, const arf_t end, int side,
                             const char *variable) {
    arf_srcptr shown = rounder_end(memory, type, end, side);
    return pool_format(memory, "%s %c%s %s", variable, side < 0 ? '>' : '<',
                       shown == end ? "=" : "", format_decimal(memory, type, shown));
}

const char *literal_range(pool *memory, const format *type, interval inputs, const char *variable) {
    arf_srcptr low = AS_ARF(inputs.low);
    arf_srcptr high = AS_ARF(inputs.high);
    if (arf_equal(low, high)) {
        return pool_format(memory, "%s = %s", variable, format_decimal(memory, type, low));
    }
    if (arf_is_inf(low) && arf_is_inf(high)) {
        return pool_format(memory, "all %s", variable);
    }
    if (arf_is_inf(low) || arf_is_inf(high)) {
        return arf_is_inf(high) ? half_line(memory, type, low, -1, variable)
                                : half_line(memory, type, high, 1, variable);
    }
    arf_srcptr from = rounder_end(memory, type, low, -1);
    arf_srcptr to = rounder_end(memory, type, high, 1);
    return pool_format(memory, "%s %s %s %s %s", format_decimal(memory, type, from),
                       from == low ? "<=" : "<", variable, to == high ? "<=" : "<",
                       format_decimal(memory, type, to));
}

const char *literal_interval(pool *memory, const format *type, const arf_t low, const arf_t high,
                             const char *variable) {
    interval inputs = interval_between((const arf_srcptr[]){low, high});
    if (type->type != TYPE_FIXED && !interval_is_point(inputs)) {
        const bound largest = bound_largest(type);
        inputs.low =
            bound_equal(inputs.low, bound_neg(largest)) ? bound_neg(bound_infinity()) : inputs.low;
        inputs.high = bound_equal(inputs.high, largest) ? bound_infinity() : inputs.high;
    }
    return literal_range(memory, type, inputs, variable);
}

const char *literal_comparison(pool *memory, const format *type, const char *variable,
                               const arf_t end, int side) {
    arf_srcptr shown = rounder_end(memory, type, end, side);
    return pool_format(memory, "%s %c%s %s", variable, side < 0 ? '>' : '<',
                       shown == end ? "=" : "", literal_text(memory, type, shown));
}
