/* Draws random arguments, and lists those at which code is most likely to be wrong. */
#include "verify/inputs.h"

#include <math.h>
#include <stdlib.h>

#include "verify/crossings.h"

enum { CORNER_LIMIT = 16, FAR_GRID_CELLS = 8 };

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
        values_add(out, memory, any_in(s->wanted->type, s->core, source));
    }
}

/* Spread over the region's exponents; or half the time over the first few dozen, since a tail
 * changes most where it starts. */
static double any_in_region(const subject *s, dice *source) {
    const format *type = s->wanted->type;
    const evaluator *chosen =
        &plan_of_kernels(s->plan)->evaluators[any_below(source, (ulong)s->wanted->derivatives + 1)];
    const region *part = &chosen->regions[any_below(source, (ulong)chosen->region_count)];
    value_range inputs = {value_nearest(type, value_limits(type), value_of(part->low)),
                          value_nearest(type, value_limits(type), value_of(part->high))};
    if (any_below(source, 2) == 0) {
        const double nearest = fmax(fabs(value_nearest(type, inputs, 0)), 1);
        const double reach = ldexp(nearest, 1 + (int)any_below(source, (ulong)type->precision));
        inputs =
            (value_range){value_nearest(type, inputs, -reach), value_nearest(type, inputs, reach)};
    }
    const double x = any_rank_in(type, inputs, source);
    const bool is_mirrored = chosen->symmetry != SYMMETRY_NONE && value_is_in(s->domain, -x) &&
                             (!value_is_in(s->domain, x) || any_below(source, 2) == 0);
    return is_mirrored ? -x : x;
}

void inputs_random(value_list *out, pool *memory, const subject *s, dice *source, size_t count) {
    const format *type = s->wanted->type;
    const double anchors[] = {s->core.low, s->core.high, value_nearest(type, s->core, 0)};
    const size_t by_region = subject_is_unbounded(s) && s->plan->family == NULL ? count / 4 : 0;
    inputs_uniform(out, memory, s, source, count - count / 4 * 2 - by_region);
    for (size_t i = 0; i < by_region; i++) {
        values_add(out, memory, any_in_region(s, source));
    }
    for (size_t i = 0; i < count / 4; i++) {
        values_add(out, memory, any_rank_in(type, s->domain, source));
        values_add(out, memory, any_near(type, s->core, anchors[i % 3], source));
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
            values_add(out, memory, near);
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
        values_add(out, memory, value_nearest(type, all, outside[i]));
    }
    if (type->type != TYPE_FIXED) {
        static const double SPECIAL[] = {-0.0, -INFINITY, INFINITY, NAN, -NAN};
        for (size_t i = 0; i < sizeof SPECIAL / sizeof *SPECIAL; i++) {
            values_add(out, memory, SPECIAL[i]);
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
        values_add(out, memory, low);
        values_add(out, memory, value_nearest(type, s->domain, value_along(inputs, 0.5)));
        values_add(out, memory, value_nearest(type, s->domain, inputs.high));
        if (s->plan->family != NULL) { /* whose pieces share their ends */
            add_around(out, memory, s, low);
        }
    }
}

/* The first input of each run of ties, which is most often the hardest to round. */
static void add_ties(value_list *out, pool *memory, const subject *s, slong derivative) {
    const tie_list *ties = s->plan->rounded != NULL ? &s->plan->rounded->ties[derivative] : NULL;
    for (slong i = 0; ties != NULL && i < ties->count; i++) {
        const double x = value_at(s->wanted->type, ties->runs[i].from);
        values_add(out, memory, x);
        values_add(out, memory, -x);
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
        add_ties(out, memory, s, k);
    }
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Adds cells of the core to `all`, and keeps those that rise and are never neighbours. */
static value_list grid_of(pool *memory, const subject *s, value_list all, size_t cells) {
    const format *type = s->wanted->type;
    value_list grid = {0};
    for (size_t i = 0; i <= cells; i++) {
        const double x = value_along(s->core, (double)i / (double)cells);
        values_add(&all, memory, value_nearest(type, s->core, x));
    }
    qsort(all.items, all.count, sizeof *all.items, compare_doubles);
    for (size_t i = 0; i < all.count; i++) {
        if (i == 0 || value_steps(type, (value_range){all.items[i - 1], all.items[i]}) > 16) {
            values_add(&grid, memory, all.items[i]);
        }
    }
    return grid;
}

/* From the core to each end: closely while the type still has fractions, and then in long strides.
 */
static value_list far_grid(pool *memory, const subject *s) {
    const format *type = s->wanted->type;
    const double whole = ldexp(1, (int)type->precision);
    value_list all = {0};
    for (double size = 1; isfinite(size);) {
        values_add(&all, memory, value_nearest(type, s->domain, -size));
        values_add(&all, memory, value_nearest(type, s->domain, size));
        size *= size < whole ? 1.7 : 1e12;
    }
    values_add(&all, memory, s->domain.low);
    values_add(&all, memory, s->domain.high);
    return grid_of(memory, s, all, FAR_GRID_CELLS);
}

static void add_far_crossings(value_list *out, pool *memory, const reference *exact) {
    const subject *s = exact->about;
    const value_list grid = far_grid(memory, s);
    for (slong k = 0; k <= s->wanted->derivatives; k++) {
        const value_list found = crossings_of_levels(memory, exact, grid, k);
        for (size_t i = 0; i < found.count; i++) {
            add_around(out, memory, s, found.items[i]);
        }
    }
}

status inputs_at_zeros(value_list *out, value_list *zeros, pool *memory, const reference *exact,
                       size_t cells) {
    const subject *s = exact->about;
    value_list borders = {0}; /* which make the grid finer where the solution is busier */
    add_pieces(&borders, memory, s, 0);
    const value_list grid = grid_of(memory, s, borders, cells);
    for (slong k = 0; k <= s->wanted->derivatives; k++) {
        crossing *found = NULL;
        const size_t count = crossings_find(&found, memory, exact, grid, k);
        for (size_t i = 0; i < count; i++) {
            add_around(out, memory, s, found[i].x);
            if (k == 0 && !found[i].is_dip && value_is_in(s->core, found[i].x)) {
                values_add(zeros, memory, found[i].x);
            }
        }
    }
    if (subject_is_unbounded(s)) {
        add_far_crossings(out, memory, exact);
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

void inputs_parameters(double *out, const subject *s, ulong seed, ulong index) {
    dice source = inputs_dice(seed, ~index);
    const request *wanted = s->wanted;
    const ulong corners = UWORD(1) << (ulong)wanted->parameter_count;
    const ulong corner = corners <= CORNER_LIMIT ? index - 1 : any_below(&source, corners);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        const value_range range = value_range_of(wanted->parameters[i].rounded_ends);
        if (index == 0) {
            out[i] = value_nearest(wanted->type, range, value_along(range, 0.5));
        } else if (index <= FLINT_MIN(corners, CORNER_LIMIT)) {
            out[i] = ((corner >> (ulong)i) & 1U) != 0 ? range.high : range.low;
        } else {
            out[i] = any_parameter(wanted->type, range, &source);
        }
    }
}
