/* Each segment goes as far as the limits let the longest series go. Then unrolled series are cut
 * to the fewest terms that serve every segment, and loops are given their stopping rule. */
#include "plan/family/path.h"

#include "frobenius/solution.h"
#include "plan/family/analytic/convolution.h"
#include "plan/family/analytic/forecast.h"
#include "plan/family/analytic/formula.h"
#include "plan/family/conditions/multiples.h"
#include "plan/family/end/end.h"
#include "plan/family/end/start.h"
#include "plan/family/far/sum.h"
#include "plan/family/stopping.h"

enum { HALVING_LIMIT = 2200, REFINEMENTS = 3 };

typedef struct {
    pool *memory;
    const path_request *way;
    const request *wanted;
    interval point;
    const majorant_program *start_majorant;
    const majorant_program *step_majorant;
    series_disc start;
    far_cut cut;        /* in their place, for a start at infinity */
    series_disc *discs; /* one for each segment, in the order they were found */
    segment *segments;
    slong count;
    bound goals[2]; /* the domain's ends; for a singular one, the centre of its own segment */
} path_search;

static bound distance(interval from, bound to) {
    return interval_most(interval_add(interval_point(to), interval_neg(from)));
}

/* The power of two nearest to the radius, which keeps both c[n] and s^n far from the type's ends.
 */
static slong scale_for(const symbolic_solution *all, bound radius) {
    if (symbolic_is_convolved(all)) {
        return forecast_scale(radius);
    }
    const bound stretched = up_mul(radius, bound_scale(bound_si(181), -7));
    return bound_is_zero(radius) ? 0 : bound_exponent(stretched) - 1;
}

/* A short value of the type at about `length` from `from`. */
static bound short_end(const format *type, bound from, bound length, int side) {
    const slong grid = bound_exponent(length) - REFINEMENTS - 2;
    bound end = bound_scale(side > 0 ? up_add(from, length) : up_sub(from, length), -grid);
    end = bound_scale(bound_whole(end, side > 0 ? ARF_RND_FLOOR : ARF_RND_CEIL), grid);
    return bound_round(type, end, ARF_RND_NEAR);
}

/* A series at a centre, and what it is allowed. */
typedef struct {
    const majorant_program *g;
    majorant *sizes;
    interval centre;
    truncation_limits most;
} centred_series;

static bool reaches(const centred_series *from, bound end) {
    return majorant_allows(from->sizes, majorant_most_terms(from->g), distance(from->centre, end),
                           from->most);
}

/* Sets `end` as near to `goal` as the series goes; false when it goes nowhere. */
static bool farthest_end(bound *end, const format *type, const centred_series *from, bound goal) {
    const interval centre = from->centre;
    const int side = bound_less(centre.low, goal) ? 1 : -1;
    bound length = distance(centre, goal);
    *end = goal;
    slong halvings = 0;
    while (!reaches(from, *end)) {
        length = bound_scale(length, -1);
        *end = short_end(type, centre.low, length, side);
        const bool moves = side > 0 ? bound_less(centre.high, *end) : bound_less(*end, centre.low);
        if (!moves || ++halvings == HALVING_LIMIT) {
            return false;
        }
    }
    bound gain = length;
    for (slong i = 0; halvings > 0 && i < REFINEMENTS; i++) {
        gain = bound_scale(gain, -1);
        const bound farther = short_end(type, centre.low, up_add(length, gain), side);
        if (reaches(from, farther)) {
            length = up_add(length, gain);
            *end = farther;
        }
    }
    return true;
}

/* Adds segments from `*at` to `goal`, and leaves `*at` where they stop. */
static bool walk(path_search *s, bound *at, bound goal, truncation_limits most) {
    while (!bound_equal(*at, goal)) {
        if (s->way->step == NULL || s->count == PATH_STEP_LIMIT) {
            return false;
        }
        const centred_series from = {s->step_majorant, majorant_at(s->step_majorant, *at),
                                     interval_point(*at), most};
        bound end;
        if (!farthest_end(&end, s->wanted->type, &from, goal)) {
            return false;
        }
        const bound radius = distance(from.centre, end);
        const slong scale = scale_for(s->way->step, radius);
        s->discs[s->count] = (series_disc){from.sizes, radius, scale};
        s->segments[s->count++] = (segment){*at, end, bound_2exp(scale)};
        *at = end;
    }
    return true;
}

static bool all_allow(const series_disc *discs, slong count, slong terms, truncation_limits most) {
    bool allow = true;
    for (slong i = 0; allow && i < count; i++) {
        allow = majorant_allows(discs[i].sizes, terms, discs[i].radius, most);
    }
    return allow;
}

static family_series shortest_sum(const path_search *s, const symbolic_solution *all,
                                  const majorant_program *g, const series_disc *discs,
                                  slong count) {
    slong too_few = majorant_least_terms(g) - 1;
    slong terms = majorant_most_terms(g);
    while (terms - too_few > 1) {
        const slong middle = (terms + too_few) / 2;
        *(all_allow(discs, count, middle, s->way->most) ? &terms : &too_few) = middle;
    }
    bound **factors = POOL_NEW(s->memory, bound *, all->count);
    for (slong index = 0; index < all->count; index++) {
        factors[index] = POOL_NEW(s->memory, bound, all->series[index].reach);
        for (slong i = 0; i < all->series[index].reach; i++) {
            factors[index][i] = bound_si(0);
        }
        for (slong at_index = 0; at_index < count; at_index++) {
            const series_disc *at = &discs[at_index];
            majorant_raise_factors(factors[index], at->sizes, index, terms, at->radius, at->scale);
        }
    }
    return sum_build(s->memory, all,
                     (sum_shape){.terms = terms,
                                 .scale = discs->scale,
                                 .factors = factors,
                                 .tail = s->way->most.tail,
                                 .in_pairs = s->way->in_pairs,
                                 .careful = s->way->careful,
                                 .passes_on = s->count > 0,
                                 .may_nest = s->way->may_nest && s->count == 0});
}

static family_series far_sum_for(const path_search *s) {
    return far_sum(s->memory, s->way->start, s->cut,
                   (sum_shape){.tail = s->way->most.tail,
                               .in_pairs = s->way->in_pairs,
                               .careful = s->way->careful,
                               .passes_on = s->count > 0});
}

static void add_sums(family *out, const path_search *s) {
    out->start = s->way->start->far != NULL
                     ? far_sum_for(s)
                     : shortest_sum(s, s->way->start, s->start_majorant, &s->start, 1);
    if (s->count > 0) {
        out->step = shortest_sum(s, s->way->step, s->step_majorant, s->discs, s->count);
    }
}

static void add_loops(family *out, const path_search *s) {
    sum_shape shape = {.passes_on = s->count > 0,
                       .in_loop = true,
                       .in_pairs = s->way->in_pairs,
                       .careful = s->way->careful,
                       .tail = s->way->most.tail};
    const symbolic_solution *start = s->way->start;
    shape.terms = start->far == NULL ? majorant_most_terms(s->start_majorant) : 0;
    if (start->regular == NULL && start->far == NULL) {
        shape.loop = stopping_of_start(s->wanted->type, s->start_majorant, &s->start);
    }
    shape.loop.tail = s->way->most.tail;
    out->start = start->far != NULL       ? far_sum_for(s)
                 : start->regular != NULL ? regular_start_sum(s->memory, start->regular, shape)
                                          : sum_build(s->memory, start, shape);
    if (s->count > 0) {
        shape.terms = majorant_most_terms(s->step_majorant);
        shape.loop.least = stopping_least(s->step_majorant, s->discs, s->count);
        shape.loop.power = 1;
        out->step = sum_build(s->memory, s->way->step, shape);
    }
    for (slong i = 0; i < s->count; i++) {
        s->segments[i].scale = stopping_scale(s->wanted->type, &s->discs[i], shape.loop);
    }
}

/* A loop at the point may be long, as it is so only for a far x, and it serves as far as it can.
 * But the segments start nearer, because each x beyond pays for the way to them, and inherits its
 * errors. Sets both places, which are the same without loops. */
static bool place_start(bound *served, bound *first_centre, const path_search *s, bound goal,
                        int side) {
    const path_request *way = s->way;
    if (way->start->regular != NULL) {
        const bool moves =
            regular_start_reach(served, way->start->regular, goal, way->near_growth[side]);
        *first_centre = *served;
        return moves;
    }
    centred_series from = {s->start_majorant, s->start.sizes, s->point, way->most};
    if (way->in_loops) {
        from.most =
            (truncation_limits){bound_infinity(), way->near_growth[side], stopping_q_limit()};
    }
    if (!farthest_end(served, s->wanted->type, &from, goal)) {
        return false;
    }
    *first_centre = *served;
    if (!way->in_loops || bound_equal(*served, goal)) {
        return true;
    }
    from.most = (truncation_limits){bound_infinity(), way->far_growth[side], way->most.q};
    return farthest_end(first_centre, s->wanted->type, &from, *served);
}

/* Finds how far the start goes toward one end of the domain, and the segments beyond that. */
static bool cover_side(bound *served, bound *reached, path_search *s, int side) {
    const request *wanted = s->wanted;
    const interval point = s->point;
    const bound goal = s->goals[side];
    *served = goal;
    *reached = point.low;
    const bool is_beyond = side == 0 ? bound_less(goal, point.low) : bound_less(point.high, goal);
    if (!is_beyond || number_equal(wanted->K, wanted->ends[side], s->way->start->centre)) {
        return true;
    }
    const bound halfway =
        short_end(wanted->type, point.low, bound_scale(distance(point, goal), -1), 2 * side - 1);
    const bool needs_step = wanted->method == METHOD_PIECEWISE || end_of_way(s->way, side) != NULL;
    if (!place_start(served, reached, s, needs_step ? halfway : goal, side)) {
        return false;
    }
    s->start.radius = bound_max(s->start.radius, distance(point, *served));
    s->start.scale = scale_for(s->way->start, s->start.radius);
    truncation_limits most = s->way->most;
    most.growth = s->way->in_loops ? s->way->far_growth[side] : most.growth;
    return walk(s, reached, goal, most);
}

static slong highest_derivative(const path_request *way) {
    const request *wanted = way->start->wanted;
    const slong order = wanted->solution->basis.op.ode->order;
    return FLINT_MAX(wanted->derivatives, way->step != NULL ? order - 1 : 0);
}

static const majorant_program *majorant_for(const path_search *s, const symbolic_solution *all,
                                            slong term_limit) {
    const path_request *way = s->way;
    return majorant_program_new(
        s->memory, all, convolution_term_limit(all, way->most.tail, term_limit),
        highest_derivative(way), way->in_loops ? SIZES_AT_CORNERS : SIZES_OVER_CELLS);
}

/* The start serves from its cut outward, and all the steps run inward from there. */
static bool cover_from_infinity(family *out, bound *reached, path_search *s) {
    const path_request *way = s->way;
    const int inner = way->start->direction > 0 ? 0 : 1;
    truncation_limits most = way->most;
    most.growth = way->in_loops ? way->far_growth[inner] : most.growth;
    out->served = interval_between(s->wanted->rounded_ends);
    *reached = inner == 0 ? out->served.high : out->served.low;
    /* A plain route in loops keeps no coefficients, and this start has some. */
    if ((way->in_loops && way->careful == KIND_NONE) ||
        !far_place(&s->cut, way->start->far, way->start_term_limit, highest_derivative(way),
                   most)) {
        return false;
    }
    *reached = inner == 0 ? s->cut.from : bound_neg(s->cut.from);
    *(inner == 0 ? &out->served.low : &out->served.high) = *reached;
    const bool serves = end_goals(s->goals, way, interval_point(*reached)) &&
                        walk(s, reached, s->goals[inner], most);
    out->left_count = inner == 0 ? s->count : 0;
    return serves;
}

static bool cover_from_point(family *out, bound *reached, path_search *s) {
    const path_request *way = s->way;
    s->point = lower_range(s->wanted, way->start->centre);
    s->start_majorant = majorant_for(s, way->start, way->start_term_limit);
    s->start = (series_disc){majorant_at(s->start_majorant, bound_si(0)), bound_si(0), 0};
    if (!end_goals(s->goals, way, s->point) || !cover_side(&out->served.low, reached, s, 0)) {
        return false;
    }
    out->left_count = s->count;
    return cover_side(&out->served.high, reached, s, 1);
}

/* A route that is only for speed is not worth the code of long walks between open conditions. */
static bool walks_suit(const path_request *way) {
    enum { PLAIN_STEPS = 6 };
    return way->start->multiples == NULL || way->careful != KIND_NONE ||
           multiples_fit(way->start->multiples, way->most.tail,
                         way->is_unprinted ? WALK_STEP_LIMIT : PLAIN_STEPS);
}

bool path_build(family *out, bound *reached, pool *memory, const path_request *way) {
    if (way->start->is_formula) {
        return family_formula_build(out, memory, way);
    }
    if (!end_suits(way) || !walks_suit(way)) {
        return false;
    }
    path_search s = {.memory = memory,
                     .way = way,
                     .wanted = way->start->wanted,
                     .discs = POOL_NEW(memory, series_disc, PATH_STEP_LIMIT),
                     .segments = POOL_NEW(memory, segment, PATH_STEP_LIMIT)};
    s.step_majorant = way->step != NULL ? majorant_for(&s, way->step, way->term_limit) : NULL;
    *out = (family){.wanted = s.wanted, .in_pairs = way->in_pairs, .segments = s.segments};
    if (!(way->start->far != NULL ? cover_from_infinity : cover_from_point)(out, reached, &s)) {
        return false;
    }
    out->segment_count = s.count;
    (way->in_loops ? add_loops : add_sums)(out, &s);
    for (slong i = 0, k = out->left_count - 1; i < k; i++, k--) {
        const segment outer = s.segments[k];
        s.segments[k] = s.segments[i];
        s.segments[i] = outer;
    }
    end_add_segments(out, memory, way, s.goals);
    return true;
}
