/* Starts from the longest segments that might do, and shortens them on the side that fails. */
#include "plan/family/loop_path.h"

#include "plan/family/proof/thresholds.h"

/* Counts of terms are for double; float gets half. */
enum {
    SHORT_SERIES = 40, /* one series with fewer is quicker unrolled */
    START_TERMS = 96,
    STEP_TERMS = 48,
    MOST_GROWTH_BITS = 10,
    TRY_LIMIT = 10,
    STEP_Q_SIXTEENTHS = 13,
    TAIL_BITS = 1, /* a path of loops has fewer steps, so each may leave out more */
    SMALL_TAIL_BITS = 5,
    /* Shorter segments, on which the box proof loses less. */
    SHORT_NEAR_BITS = 6,
    SHORT_FAR_BITS = 2,
    SHORT_Q_SIXTEENTHS = 10,
    UNROLLED_TIME = 8 /* in calls of the loops */
};

/* Of results that fail the guard, and go on to the unrolled series. */
#define SMALL_SHARE 0.02
#define LARGEST_SHARE 0.6

static slong terms_for(const family *f, slong terms) {
    return f->wanted->type->type == TYPE_FLOAT ? terms / 2 : terms;
}

static const symbolic_solution *for_value_alone(pool *memory, const symbolic_solution *all) {
    request *wanted = POOL_NEW(memory, request, 1);
    symbolic_solution *copy = POOL_NEW(memory, symbolic_solution, 1);
    *wanted = *all->wanted;
    wanted->derivatives = 0;
    *copy = *all;
    copy->wanted = wanted;
    return copy;
}

static path_request request_for_loops(pool *memory, const family *f, const path_request *way) {
    const bound growth = way->step != NULL ? bound_2exp(MOST_GROWTH_BITS) : bound_infinity();
    return (path_request){
        .start = for_value_alone(memory, way->start),
        .step = way->step != NULL ? for_value_alone(memory, way->step) : NULL,
        .start_term_limit = terms_for(f, START_TERMS),
        .term_limit = terms_for(f, STEP_TERMS),
        .most = {.tail = bound_scale(way->most.tail, way->step != NULL ? TAIL_BITS : 0),
                 .q = bound_scale(bound_si(STEP_Q_SIXTEENTHS), -4)},
        .near_growth = {growth, growth},
        .far_growth = {growth, growth},
        .in_loops = true};
}

/* Lets the terms grow less on the way to the worst witness, by about the root of how far it
 * missed. False when they may not grow any less. */
static bool tighten(path_request *way, const family *built, const witness_result *found) {
    const extreme *worst = found->errs ? &found->error : &found->stated;
    const bound miss = up_div(worst->share, found->limit);
    const slong bits = FLINT_MIN(bound_exponent(miss), MOST_GROWTH_BITS) / 2 + 1;
    const int side =
        bound_less(worst->x, lower_range(way->start->wanted, way->start->centre).low) ? 0 : 1;
    bound *growth =
        interval_holds(built->served, worst->x) ? &way->near_growth[side] : &way->far_growth[side];
    *growth = bound_scale(*growth, -bits);
    way->far_growth[side] = bound_min(way->far_growth[side], way->near_growth[side]);
    way->most.tail = bound_scale(way->most.tail, found->errs ? -bits : 0);
    return bound_is_finite(*growth) ? bound_less(bound_si(1), *growth) : found->errs;
}

/* What is tried for loops of which too little is likely to be proved: first a smaller tail, and
 * then shorter segments. */
static void ease_proof(path_request *way, slong eased) {
    if (eased == 0) {
        way->most.tail = bound_scale(way->most.tail, -SMALL_TAIL_BITS);
        return;
    }
    way->most.q = bound_scale(bound_si(SHORT_Q_SIXTEENTHS), -4);
    for (int side = 0; side < 2; side++) {
        way->near_growth[side] = bound_min(way->near_growth[side], bound_2exp(SHORT_NEAR_BITS));
        way->far_growth[side] = bound_min(way->far_growth[side], bound_2exp(SHORT_FAR_BITS));
    }
}

/* Gives the loops their thresholds. NULL if too few results pass those. */
static const family *proved(family *loops, pool *memory) {
    loops->thresholds[SERIES_VALUE] = thresholds_prove(memory, loops, SERIES_VALUE, UNROLLED_TIME);
    return loops->thresholds[SERIES_VALUE]->share <= LARGEST_SHARE ? loops : NULL;
}

const family *loop_path_find(witness_result *found, pool *memory, const family *f,
                             const path_request *way, const witness_grid *grid,
                             const witness_balls *exact) {
    if (f->in_pairs || f->thresholds[SERIES_VALUE] == NULL || !symbolic_has_loops(way->start) ||
        !symbolic_has_loops(way->step) || f->wanted->method == METHOD_SERIES ||
        (f->segment_count == 0 && f->start.shape.terms < terms_for(f, SHORT_SERIES))) {
        return NULL;
    }
    path_request own = request_for_loops(memory, f, way);
    family *built = POOL_NEW(memory, family, 1);
    bound reached;
    for (slong i = 0, eased = 0; i < TRY_LIMIT; i++) {
        if (!path_build(built, &reached, memory, &own) || built->segment_count > f->segment_count) {
            break;
        }
        const witness_result its =
            found->passed ? witness_plain(memory, grid, exact, built) : *found;
        if (found->passed && !its.passed) {
            if (!tighten(&own, built, &its)) {
                break;
            }
        } else if (eased < (own.step != NULL ? 2 : 1) &&
                   thresholds_likely_share(built, SERIES_VALUE) > SMALL_SHARE) {
            ease_proof(&own, eased++);
        } else {
            found->error.share = bound_max(found->error.share, its.error.share);
            found->stated = its.stated;
            return proved(built, memory);
        }
    }
    return NULL;
}
