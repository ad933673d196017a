/* Conversions between doubles, exact numbers, ranks and bytes. */
#include "verify/values.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

void values_add(value_list *out, pool *memory, double x) {
    *POOL_APPEND(memory, out->items, out->count) = x;
}

double value_of(const arf_t x) {
    return arf_get_d(x, ARF_RND_NEAR);
}

value_range value_range_of(arf_srcptr const ends[2]) {
    return (value_range){value_of(ends[0]), value_of(ends[1])};
}

bool value_is_in(value_range range, double x) {
    return x >= range.low && x <= range.high;
}

double value_nearest(const format *type, value_range range, double x) {
    const bound inside = bound_of_double(fmin(fmax(x, range.low), range.high));
    const bound nearest = bound_round(type, inside, ARF_RND_NEAR);
    return value_of(AS_ARF(nearest));
}

/* In this form nothing overflows, and the ends are exact. */
double value_along(value_range range, double share) {
    return (1 - share) * range.low + share * range.high;
}

value_range value_limits(const format *type) {
    const double beyond = ldexp(1, (int)type->max_exponent - 1);
    if (type->type == TYPE_FIXED) {
        return (value_range){-2 * beyond, 2 * beyond - ldexp(1, (int)format_step_exponent(type))};
    }
    const double most = beyond * (2 - ldexp(1, 1 - (int)type->precision));
    return (value_range){-most, most};
}

slong value_rank(const format *type, double x) {
    const bound exact = bound_of_double(x);
    return bound_rank(type, exact);
}

double value_at(const format *type, slong rank) {
    return value_of(AS_ARF(bound_unrank(type, rank)));
}

ulong value_steps(const format *type, value_range range) {
    return (ulong)value_rank(type, range.high) - (ulong)value_rank(type, range.low);
}

void values_encode(void *out, const format *type, const double *values, size_t count) {
    if (type->type == TYPE_FLOAT) {
        for (size_t i = 0; i < count; i++) {
            ((float *)out)[i] = (float)values[i];
        }
    } else if (type->type == TYPE_FIXED) {
        const double steps_in_one = ldexp(1, -(int)format_step_exponent(type));
        for (size_t i = 0; i < count; i++) {
            if (type->precision == NARROW_BITS) {
                ((int16_t *)out)[i] = (int16_t)(values[i] * steps_in_one);
            } else {
                ((int32_t *)out)[i] = (int32_t)(values[i] * steps_in_one);
            }
        }
    } else if (count > 0) {
        memcpy(out, values, count * sizeof *values);
    }
}

void values_decode(double *out, const format *type, const void *bytes, size_t count) {
    if (type->type == TYPE_FLOAT) {
        for (size_t i = 0; i < count; i++) {
            out[i] = ((const float *)bytes)[i];
        }
    } else if (type->type == TYPE_FIXED) {
        const double step = ldexp(1, (int)format_step_exponent(type));
        for (size_t i = 0; i < count; i++) {
            out[i] = step * (type->precision == NARROW_BITS ? ((const int16_t *)bytes)[i]
                                                            : ((const int32_t *)bytes)[i]);
        }
    } else {
        memcpy(out, bytes, count * sizeof *out);
    }
}

const char *value_text(pool *memory, const format *type, double x) {
    const bound exact = bound_of_double(x);
    const char *decimal = x == 0 && signbit(x) ? "-0" : format_decimal(memory, type, AS_ARF(exact));
    return type->type == TYPE_FIXED
               ? pool_format(memory, "%s (%ld)", decimal, (long)bound_rank(type, exact))
               : decimal;
}
