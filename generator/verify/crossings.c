/* Brackets zeros on a grid, and bisects each down to neighbouring values. */
#include "verify/crossings.h"

/* The midpoint of a derivative; 0 where its sign is not known. */
static bound rough_value(const reference *exact, double x, slong derivative) {
    arb_t y;
    arb_init(y);
    reference_value(y, exact, x, derivative);
    const bool is_known = !arf_is_nan(arb_midref(y)) && !arb_contains_zero(y);
    const bound value = is_known ? bound_of(arb_midref(y), ARF_RND_NEAR) : bound_si(0);
    arb_clear(y);
    return value;
}

/* A stretch in which a derivative may change sign; or with a level, pass that in size. */
typedef struct {
    value_range inputs;
    slong derivative;
    bound level;
} bracket;

static int side_of(bound y, bound level) {
    return bound_is_zero(level) ? bound_sign(y) : bound_compare(bound_abs(y), level);
}

/* By halving the count of values between the ends. */
static double bisect(const reference *exact, bracket around) {
    const format *type = exact->wanted.type;
    const int first =
        side_of(rough_value(exact, around.inputs.low, around.derivative), around.level);
    value_range left = around.inputs;
    for (ulong steps = value_steps(type, left); steps > 1; steps = value_steps(type, left)) {
        const double x = value_at(type, value_rank(type, left.low) + (slong)(steps / 2));
        const int side = side_of(rough_value(exact, x, around.derivative), around.level);
        if (side == 0) {
            return x;
        }
        *(side == first ? &left.low : &left.high) = x;
    }
    return left.low;
}

/* A change of sign holds a zero. A dip in size may hold one that only touches the axis, which is
 * where the next derivative changes sign; the ends are kept out of that, as they may be singular.
 */
static size_t find_brackets(bracket **out, pool *memory, const reference *exact, value_list grid,
                            slong derivative) {
    bound *y = POOL_NEW(memory, bound, grid.count);
    size_t count = 0;
    for (size_t i = 0; i < grid.count; i++) {
        y[i] = rough_value(exact, grid.items[i], derivative);
        const int sign = bound_sign(y[i]);
        if (i >= 1 && bound_sign(y[i - 1]) == -sign && sign != 0) {
            *POOL_APPEND(memory, *out, count) =
                (bracket){{grid.items[i - 1], grid.items[i]}, derivative, bound_si(0)};
        } else if (i >= 2 && bound_is_zero(y[i - 1]) && sign != 0) {
            *POOL_APPEND(memory, *out, count) =
                (bracket){{grid.items[i - 1], grid.items[i - 1]}, derivative, bound_si(0)};
        } else if (i >= 3 && i + 1 < grid.count && bound_sign(y[i - 2]) == sign &&
                   bound_less(bound_abs(y[i - 1]), bound_abs(y[i - 2])) &&
                   bound_less(bound_abs(y[i - 1]), bound_abs(y[i]))) {
            *POOL_APPEND(memory, *out, count) =
                (bracket){{grid.items[i - 2], grid.items[i]}, derivative + 1, bound_si(0)};
        }
    }
    return count;
}

size_t crossings_find(crossing **out, pool *memory, const reference *exact, value_list grid,
                      slong derivative) {
    bracket *brackets = NULL;
    const size_t count = find_brackets(&brackets, memory, exact, grid, derivative);
    const size_t kept = FLINT_MIN(count, CROSSING_LIMIT);
    *out = POOL_NEW(memory, crossing, kept);
    for (size_t i = 0; i < kept; i++) {
        const bracket around = brackets[i * count / kept];
        (*out)[i] = (crossing){bisect(exact, around), around.derivative > derivative};
    }
    return kept;
}

value_list crossings_of_levels(pool *memory, const reference *exact, value_list grid,
                               slong derivative) {
    const format *type = exact->wanted.output;
    const bound levels[] = {bound_si(0), bound_2exp(format_step_exponent(type) - 1),
                            bound_2exp(type->min_exponent), bound_2exp(type->max_exponent)};
    value_list found = {0};
    bound before = bound_si(0);
    for (size_t i = 0; i < grid.count; i++) {
        const bound y = rough_value(exact, grid.items[i], derivative);
        for (size_t k = 0; i > 0 && k < sizeof levels / sizeof *levels; k++) {
            if (side_of(before, levels[k]) * side_of(y, levels[k]) < 0) {
                const bracket around = {{grid.items[i - 1], grid.items[i]}, derivative, levels[k]};
                values_add(&found, memory, bisect(exact, around));
            }
        }
        before = y;
    }
    return found;
}
