/* Draws random arguments, and lists those at which code is most likely to be wrong. */
#include "verify/inputs.h"

#include <math.h>
#include <stdlib.h>

enum { CORNER_LIMIT = 16, ZERO_LIMIT = 256 }; /* of one derivative; any more are thinned out */

/* SplitMix64. */
static uint64_t next(dice *source) {
    uint64_t z = source->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
}

dice inputs_dice(ulong seed, ulong index) {
    dice mixer = {seed};
    mixer.state = next(&mixer) + index;
    return (dice){next(&mixer)};
}

static ulong any_below(dice *source, ulong count) {
    return next(source) % count;
}

static double any_share(dice *source) {
    return ldexp((double)(next(source) >> 11U), -53);
}

static void add(value_list *out, pool *memory, double x) {
    *POOL_APPEND(memory, out->items, out->count) = x;
}

static double any_in(const format *type, value_range range, dice *source) {
    return value_nearest(type, range, value_along(range, any_share(source)));
}

static double any_rank_in(const format *type, value_range range, dice *source) {
    const ulong steps = any_below(source, value_steps(type, range) + 1);
    return value_at(type, (slong)((ulong)value_rank(type, range.low) + steps));
}

/* The distance from `anchor` is as likely to be in one binade as in another. */
static double any_near(const format *type, value_range range, double anchor, dice *source) {
    const int depth = (int)any_below(source, (ulong)type->precision);
    const double distance = ldexp((range.high / 2 - range.low / 2) * any_share(source), -depth);
    const bool is_above = anchor == range.low || (anchor < range.high && any_below(source, 2) == 0);
    return value_nearest(type, range, is_above ? anchor + distance : anchor - distance);
}

void inputs_uniform(value_list *out, pool *memory, const subject *s, dice *source, size_t count) {
    for (size_t i = 0; i < count; i++) {
        add(out, memory, any_in(s->wanted->type, s->domain, source));
    }
}

void inputs_random(value_list *out, pool *memory, const subject *s, dice *source, size_t count) {
    const format *type = s->wanted->type;
    const double anchors[] = {s->domain.low, s->domain.high, value_nearest(type, s->domain, 0)};
    inputs_uniform(out, memory, s, source, count - count / 4 * 2);
    for (size_t i = 0; i < count / 4; i++) {
        add(out, memory, any_rank_in(type, s->domain, source));
        add(out, memory, any_near(type, s->domain, anchors[i % 3], source));
    }
}

/* x, and the values that are a few steps from it, and a few more, as far as the domain goes. */
static void add_around(value_list *out, pool *memory, const subject *s, double x) {
    static const slong STEPS[] = {-4096, -256, -16, -4, -3, -2, -1, 0, 1, 2, 3, 4, 16, 256, 4096};
    const format *type = s->wanted->type;
    const slong rank = value_rank(type, x);
    for (size_t i = 0; i < sizeof STEPS / sizeof *STEPS; i++) {
        const double near = value_at(type, rank + STEPS[i]);
        if (value_is_in(s->domain, near)) {
            add(out, memory, near);
        }
    }
}

static void add_outsiders(value_list *out, pool *memory, const subject *s) {
    const format *type = s->wanted->type;
    const value_range all = value_limits(type);
    const value_range domain = s->domain;
    const double outside[] = {all.low,
                              all.high,
                              0,
                              -domain.low,
                              -domain.high,
                              value_along(domain, -0.5),
                              value_along(domain, 1.5),
                              value_at(type, value_rank(type, domain.low) - 1),
                              value_at(type, value_rank(type, domain.high) + 1)};
    for (size_t i = 0; i < sizeof outside / sizeof *outside; i++) {
        add(out, memory, value_nearest(type, all, outside[i]));
    }
    if (type->type != TYPE_FIXED) {
        static const double SPECIAL[] = {-0.0, -INFINITY, INFINITY, NAN, -NAN};
        for (size_t i = 0; i < sizeof SPECIAL / sizeof *SPECIAL; i++) {
            add(out, memory, SPECIAL[i]);
        }
    }
}

static void add_pieces(value_list *out, pool *memory, const subject *s, slong derivative) {
    const format *type = s->wanted->type;
    subject_piece *pieces = NULL;
    const size_t count = subject_pieces(&pieces, memory, s, derivative);
    for (size_t i = 0; i < count; i++) {
        const value_range inputs = pieces[i].inputs;
        const double low = value_nearest(type, s->domain, inputs.low);
        add(out, memory, low);
        add(out, memory, value_nearest(type, s->domain, value_along(inputs, 0.5)));
        add(out, memory, value_nearest(type, s->domain, inputs.high));
        if (s->plan->family != NULL) { /* whose pieces share their ends */
            add_around(out, memory, s, low);
        }
    }
}

void inputs_landmarks(value_list *out, pool *memory, const subject *s) {
    add_around(out, memory, s, s->domain.low);
    add_around(out, memory, s, s->domain.high);
    add_around(out, memory, s, 0);
    add_outsiders(out, memory, s);
    const slong last = s->plan->family != NULL ? 0 : s->wanted->derivatives;
    for (slong k = 0; k <= last; k++) {
        add_pieces(out, memory, s, k);
    }
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Rising, with no repeats. The pieces' borders make it finer where the solution is busier. */
static value_list zero_grid(pool *memory, const subject *s, size_t cells) {
    value_list all = {0};
    value_list grid = {0};
    add_pieces(&all, memory, s, 0);
    for (size_t i = 0; i <= cells; i++) {
        const double x = value_along(s->domain, (double)i / (double)cells);
        add(&all, memory, value_nearest(s->wanted->type, s->domain, x));
    }
    qsort(all.items, all.count, sizeof *all.items, compare_doubles);
    const format *type = s->wanted->type;
    for (size_t i = 0; i < all.count; i++) {
        if (i == 0 || value_steps(type, (value_range){all.items[i - 1], all.items[i]}) > 16) {
            add(&grid, memory, all.items[i]);
        }
    }
    return grid;
}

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

/* A stretch in which a derivative may change sign. */
typedef struct {
    value_range inputs;
    slong derivative;
} bracket;

/* By halving the count of values between the ends. */
static double bisect(const reference *exact, bracket around) {
    const format *type = exact->wanted.type;
    const bound first = rough_value(exact, around.inputs.low, around.derivative);
    value_range left = around.inputs;
    for (ulong steps = value_steps(type, left); steps > 1; steps = value_steps(type, left)) {
        const double x = value_at(type, value_rank(type, left.low) + (slong)(steps / 2));
        const bound y = rough_value(exact, x, around.derivative);
        if (bound_is_zero(y)) {
            return x;
        }
        *(arf_sgn(&y) == arf_sgn(&first) ? &left.low : &left.high) = x;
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
        const int sign = arf_sgn(&y[i]);
        if (i >= 1 && arf_sgn(&y[i - 1]) == -sign && sign != 0) {
            *POOL_APPEND(memory, *out, count) =
                (bracket){{grid.items[i - 1], grid.items[i]}, derivative};
        } else if (i >= 2 && bound_is_zero(y[i - 1]) && sign != 0) {
            *POOL_APPEND(memory, *out, count) =
                (bracket){{grid.items[i - 1], grid.items[i - 1]}, derivative};
        } else if (i >= 3 && i + 1 < grid.count && arf_sgn(&y[i - 2]) == sign &&
                   arf_cmpabs(&y[i - 1], &y[i - 2]) < 0 && arf_cmpabs(&y[i - 1], &y[i]) < 0) {
            *POOL_APPEND(memory, *out, count) =
                (bracket){{grid.items[i - 2], grid.items[i]}, derivative + 1};
        }
    }
    return count;
}

status inputs_at_zeros(value_list *out, value_list *zeros, pool *memory, const reference *exact,
                       size_t cells) {
    const subject *s = exact->about;
    const value_list grid = zero_grid(memory, s, cells);
    for (slong k = 0; k <= s->wanted->derivatives; k++) {
        bracket *brackets = NULL;
        const size_t count = find_brackets(&brackets, memory, exact, grid, k);
        const size_t kept = FLINT_MIN(count, ZERO_LIMIT);
        for (size_t i = 0; i < kept; i++) {
            const bracket around = brackets[i * count / kept];
            const double x = bisect(exact, around);
            add_around(out, memory, s, x);
            if (around.derivative == 0) {
                add(zeros, memory, x);
            }
        }
    }
    return field_status(exact->wanted.K);
}

void inputs_shuffle(value_list list, dice *source) {
    for (size_t i = list.count; i > 1; i--) {
        const size_t other = any_below(source, i);
        const double kept = list.items[i - 1];
        list.items[i - 1] = list.items[other];
        list.items[other] = kept;
    }
}

static double any_parameter(const format *type, value_range range, dice *source) {
    const double any = any_in(type, range, source);
    const double whole = value_nearest(type, range, round(any));
    switch (any_below(source, 8)) {
    case 0:
        return any_below(source, 2) == 0 ? range.low : range.high;
    case 1:
        return whole;
    case 2:
        return value_nearest(type, range, floor(any) + 0.5);
    case 3:
        return any_near(type, range, whole, source);
    default:
        return any;
    }
}

void inputs_parameters(double *out, const subject *s, dice *source, ulong index) {
    const request *wanted = s->wanted;
    const ulong corners = UWORD(1) << (ulong)wanted->parameter_count;
    const ulong corner = corners <= CORNER_LIMIT ? index - 1 : any_below(source, corners);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        const value_range range = value_range_of(wanted->parameters[i].rounded_ends);
        if (index == 0) {
            out[i] = value_nearest(wanted->type, range, value_along(range, 0.5));
        } else if (index <= FLINT_MIN(corners, CORNER_LIMIT)) {
            out[i] = ((corner >> (ulong)i) & 1U) != 0 ? range.high : range.low;
        } else {
            out[i] = any_parameter(wanted->type, range, source);
        }
    }
}
