/* Each leg goes as far as the allowance lets the longest series go. Then the series are cut to the
 * fewest terms that serve every leg. */
#include "family/path.h"

#include "family/pace.h"
#include "frobenius/solution.h"

enum { HALVING_LIMIT = 2200, REFINEMENTS = 3, LONGER_BITS = 16 };

typedef struct {
    pool *memory;
    const route *way;
    const request *wanted;
    allowance most; /* for the series that is being placed */
    const gauge *step_gauge;
    station *stations; /* one for each leg, in the order they were found */
    leg *legs;
    slong count;
} survey;

static bound distance(interval from, bound to) {
    return interval_most(interval_add(interval_point(to), interval_neg(from)));
}

/* The power of two nearest to the radius, which keeps both c[n] and s^n far from the type's ends.
 */
static slong scale_for(bound radius) {
    const bound stretched = up_mul(radius, bound_scale(bound_si(181), -7));
    return bound_is_zero(radius) ? 0 : bound_exponent(stretched) - 1;
}

/* A short value of the type at about `length` from `from`. */
static bound short_end(const format *type, bound from, bound length, int side) {
    const slong grid = bound_exponent(length) - REFINEMENTS - 2;
    bound end = bound_scale(side > 0 ? up_add(from, length) : up_sub(from, length), -grid);
    (side > 0 ? arf_floor : arf_ceil)(&end, &end);
    end = bound_scale(end, grid);
    format_round(&end, type, &end, ARF_RND_NEAR);
    return end;
}

/* Sets `end` as near to `goal` as the series goes; false when it goes nowhere. */
static bool farthest_end(bound *end, const survey *s, const gauge *g, majorant *sizes,
                         interval from, bound goal) {
    const slong terms = gauge_most_terms(g);
    const int side = bound_less(from.low, goal) ? 1 : -1;
    bound length = distance(from, goal);
    *end = goal;
    slong halvings = 0;
    while (!majorant_allows(sizes, terms, distance(from, *end), s->most)) {
        length = bound_scale(length, -1);
        *end = short_end(s->wanted->type, from.low, length, side);
        const bool moves = side > 0 ? bound_less(from.high, *end) : bound_less(*end, from.low);
        if (!moves || ++halvings == HALVING_LIMIT) {
            return false;
        }
    }
    bound gain = length;
    for (slong i = 0; halvings > 0 && i < REFINEMENTS; i++) {
        gain = bound_scale(gain, -1);
        const bound farther = short_end(s->wanted->type, from.low, up_add(length, gain), side);
        if (majorant_allows(sizes, terms, distance(from, farther), s->most)) {
            length = up_add(length, gain);
            *end = farther;
        }
    }
    return true;
}

/* Adds legs from `*at` to `goal`, and leaves `*at` where they stop. */
static bool walk(survey *s, bound *at, bound goal) {
    while (!arf_equal(at, &goal)) {
        if (s->way->step == NULL || s->count == PATH_LEG_LIMIT) {
            return false;
        }
        majorant *sizes = majorant_at(s->step_gauge, *at);
        bound end;
        if (!farthest_end(&end, s, s->step_gauge, sizes, interval_point(*at), goal)) {
            return false;
        }
        const bound radius = distance(interval_point(*at), end);
        s->stations[s->count] = (station){sizes, radius, scale_for(radius)};
        s->legs[s->count++] = (leg){*at, end, bound_2exp(scale_for(radius))};
        *at = end;
    }
    return true;
}

static bool all_allow(const station *stations, slong count, slong terms, allowance most) {
    bool allow = true;
    for (slong i = 0; allow && i < count; i++) {
        allow = majorant_allows(stations[i].sizes, terms, stations[i].radius, most);
    }
    return allow;
}

static series_sum shortest_sum(const survey *s, const braid *all, const gauge *g,
                               const station *stations, slong count) {
    slong too_few = gauge_least_terms(g) - 1;
    slong terms = gauge_most_terms(g);
    while (terms - too_few > 1) {
        const slong middle = (terms + too_few) / 2;
        *(all_allow(stations, count, middle, s->way->most) ? &terms : &too_few) = middle;
    }
    bound **factors = POOL_NEW(s->memory, bound *, all->count);
    for (slong index = 0; index < all->count; index++) {
        factors[index] = POOL_NEW(s->memory, bound, all->strands[index].reach);
        for (slong i = 0; i < all->strands[index].reach; i++) {
            factors[index][i] = bound_si(0);
        }
        for (const station *at = stations; at < stations + count; at++) {
            majorant_raise_factors(factors[index], at->sizes, index, terms, at->radius, at->scale);
        }
    }
    return sum_build(s->memory, all,
                     (sum_shape){.terms = terms,
                                 .scale = stations->scale,
                                 .factors = factors,
                                 .in_pairs = s->way->in_pairs,
                                 .passes_on = s->count > 0,
                                 .may_nest = s->way->may_nest && s->count == 0});
}

static void add_sums(family *out, const survey *s, const gauge *g, station *start) {
    start->scale = scale_for(start->radius);
    out->start = shortest_sum(s, s->way->start, g, start, 1);
    if (s->count > 0) {
        out->step = shortest_sum(s, s->way->step, s->step_gauge, s->stations, s->count);
    }
}

static void add_loops(family *out, const survey *s, const gauge *g, const station *start) {
    sum_shape shape = {.passes_on = s->count > 0, .in_loop = true, .terms = gauge_most_terms(g)};
    shape.loop = pace_of_start(s->wanted->type, g, start);
    shape.loop.tail = s->way->most.tail;
    out->start = sum_build(s->memory, s->way->start, shape);
    if (s->count > 0) {
        shape.terms = gauge_most_terms(s->step_gauge);
        shape.loop.least = pace_least(s->step_gauge, s->stations, s->count);
        shape.loop.power = 1;
        out->step = sum_build(s->memory, s->way->step, shape);
    }
    for (slong i = 0; i < s->count; i++) {
        s->legs[i].scale = pace_scale(s->wanted->type, &s->stations[i], shape.loop);
    }
}

/* A loop at the point may be long, as it is so only for a far x, and it serves as far as it can.
 * But the legs start nearer, because each x beyond pays for the way to them, and inherits its
 * errors. Sets both places, which are the same without loops. */
static bool place_start(bound *served, bound *first_centre, survey *s, const gauge *g,
                        majorant *sizes, interval point, bound goal) {
    const int side = bound_less(point.low, goal) ? 1 : 0;
    const route *way = s->way;
    s->most = way->in_loops ? (allowance){bound_infinity(), way->near_growth[side], pace_q_limit()}
                            : way->most;
    if (!farthest_end(served, s, g, sizes, point, goal)) {
        return false;
    }
    *first_centre = *served;
    if (!way->in_loops) {
        return true;
    }
    s->most = (allowance){bound_infinity(), way->far_growth[side], way->most.q};
    const bool goes =
        arf_equal(served, &goal) || farthest_end(first_centre, s, g, sizes, point, *served);
    s->most.tail = way->most.tail;
    return goes;
}

/* Finds how far the start goes toward one end of the domain, and the legs beyond that. */
static bool cover_side(family *out, bound *reached, survey *s, const gauge *g, station *start,
                       int end) {
    const interval point = lower_range(s->wanted, s->way->start->centre);
    const bound goal = bound_of(s->wanted->rounded_ends[end], ARF_RND_NEAR);
    bound *served = end == 0 ? &out->served.low : &out->served.high;
    *served = goal;
    *reached = point.low;
    const bool is_beyond = end == 0 ? bound_less(goal, point.low) : bound_less(point.high, goal);
    if (!is_beyond || number_equal(s->wanted->K, s->wanted->ends[end], s->way->start->centre)) {
        return true;
    }
    const bound halfway =
        short_end(s->wanted->type, point.low, bound_scale(distance(point, goal), -1), 2 * end - 1);
    bound first_centre;
    if (!place_start(served, &first_centre, s, g, start->sizes, point,
                     s->wanted->method == METHOD_PIECEWISE ? halfway : goal)) {
        return false;
    }
    start->radius = bound_max(start->radius, distance(point, *served));
    *reached = first_centre;
    return walk(s, reached, goal);
}

bool path_build(family *out, bound *reached, pool *memory, const route *way) {
    const request *wanted = way->start->wanted;
    const slong order = wanted->solution->basis.op.ode->order;
    const slong derivative = FLINT_MAX(wanted->derivatives, way->step != NULL ? order - 1 : 0);
    survey s = {.memory = memory,
                .way = way,
                .wanted = wanted,
                .stations = POOL_NEW(memory, station, PATH_LEG_LIMIT),
                .legs = POOL_NEW(memory, leg, PATH_LEG_LIMIT)};
    const sizing kind = way->in_loops ? SIZES_AT_CORNERS : SIZES_OVER_CELLS;
    s.step_gauge =
        way->step != NULL ? gauge_new(memory, way->step, way->term_limit, derivative, kind) : NULL;
    const gauge *g = gauge_new(memory, way->start, way->start_term_limit, derivative, kind);
    station start = {majorant_at(g, bound_si(0)), bound_si(0), 0};
    *out = (family){.wanted = wanted, .in_pairs = way->in_pairs, .legs = s.legs};
    if (!cover_side(out, reached, &s, g, &start, 0)) {
        return false;
    }
    out->left_count = s.count;
    if (!cover_side(out, reached, &s, g, &start, 1)) {
        return false;
    }
    out->leg_count = s.count;
    if (way->in_loops) {
        add_loops(out, &s, g, &start);
    } else {
        add_sums(out, &s, g, &start);
    }
    for (slong i = 0, k = out->left_count - 1; i < k; i++, k--) {
        const leg outer = s.legs[k];
        s.legs[k] = s.legs[i];
        s.legs[i] = outer;
    }
    return true;
}

static series_sum lengthened(pool *memory, const braid *all, sum_shape shape) {
    shape.terms += shape.terms / 2 + all->strands->reach + 2;
    shape.loop.tail = shape.in_loop ? bound_scale(shape.loop.tail, -LONGER_BITS) : shape.loop.tail;
    shape.factors = NULL;
    shape.may_nest = false;
    return sum_build(memory, all, shape);
}

family path_lengthen(const family *f, pool *memory, const route *way) {
    family longer = *f;
    longer.start = lengthened(memory, way->start, f->start.shape);
    if (f->leg_count > 0) {
        longer.step = lengthened(memory, way->step, f->step.shape);
    }
    return longer;
}
