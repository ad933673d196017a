/* Tries the ways from the cheapest on. A few points say whether a proof is worth starting. */
#include "plan/family/plain.h"

#include "plan/family/allowed.h"
#include "plan/family/proof/thresholds.h"

typedef struct {
    bool in_pairs;
    bool has_steps;
    bool may_nest;
    slong terms;       /* at most, in double; float gets half */
    slong tail_bits;   /* the tail is this many bits below the tolerance */
    slong growth_bits; /* the terms may grow by this many; 0 for any number */
} family_attempt;

/* A tail is measured against the first terms, which may be far larger than what the tolerance is
 * measured against. So each way is tried again with a smaller one. */
static const family_attempt ATTEMPTS[] = {
    {.may_nest = true, .terms = 96, .tail_bits = 2},
    {.may_nest = true, .terms = 96, .tail_bits = 10},
    {.terms = 96, .tail_bits = 10},
    {.has_steps = true, .terms = 44, .tail_bits = 4, .growth_bits = 10},
    {.has_steps = true, .terms = 44, .tail_bits = 7, .growth_bits = 6},
    {.has_steps = true, .terms = 44, .tail_bits = 14, .growth_bits = 2},
    {.in_pairs = true, .terms = 128, .tail_bits = 2},
    {.in_pairs = true, .terms = 128, .tail_bits = 20},
    {.in_pairs = true, .has_steps = true, .terms = 56, .tail_bits = 16, .growth_bits = 16},
    {.in_pairs = true, .has_steps = true, .terms = 64, .tail_bits = 52, .growth_bits = 4},
};

/* Times are in calls of one series on singles. */
enum {
    ATTEMPT_COUNT = sizeof ATTEMPTS / sizeof *ATTEMPTS,
    MOST_PROOFS = 2,
    CAREFUL_TIME = 50,
    PAIRS_TIME = 8,
    UNROLLED_TIME = 3 /* for one x, which the nested fraction saves */
};

#define SMALL_SHARE 0.01 /* of results that fail the guard: no other way is then tried */
#define POOR_SHARE 0.2
#define LARGE_SHARE 0.75 /* a route is then not worth its code */

typedef struct {
    plain_choice choice;
    double share;
    bool is_proved; /* else the share is a guess */
} plain_candidate;

static path_request path_request_for(const request *wanted, const family_attempt *how) {
    const format *type = wanted->type;
    /* Nothing is gained by a tail far below the rounding errors. */
    const bound floor = bound_2exp(-(how->in_pairs ? 2 : 1) * type->precision - 3);
    const bound tail = bound_max(bound_scale(tolerance_tightest(wanted), -how->tail_bits), floor);
    const bound growth = how->growth_bits > 0 ? bound_2exp(how->growth_bits) : bound_infinity();
    const slong terms = type->type == TYPE_FLOAT ? how->terms / 2 : how->terms;
    return (path_request){.start_term_limit = terms,
                          .term_limit = terms,
                          .most = {tail, growth, bound_si(1)},
                          .in_pairs = how->in_pairs,
                          .may_nest = how->may_nest};
}

static double own_time(bool in_pairs) {
    return in_pairs ? PAIRS_TIME : 1;
}

static double mean_time(const plain_candidate *own) {
    return own->choice.memory == NULL
               ? (double)INFINITY
               : own_time(own->choice.route.in_pairs) + own->share * CAREFUL_TIME;
}

static void prove(plain_candidate *own) {
    family *f = &own->choice.route;
    const double penalty = CAREFUL_TIME / own_time(f->in_pairs);
    const series_function functions[] = {SERIES_VALUE, SERIES_DERIVATIVES};
    own->share = 0;
    own->is_proved = true;
    for (int i = 0; i < (f->wanted->derivatives > 0 ? 2 : 1); i++) {
        f->thresholds[functions[i]] =
            thresholds_prove(own->choice.memory, f, functions[i], penalty);
        own->share = size_max(own->share, f->thresholds[functions[i]]->share);
    }
}

/* Its memory is NULL if it does not serve the domain, or fails at the witnesses of a `grid`. */
static plain_candidate build(family_source *source, const witness_grid *grid,
                             const witness_balls *exact, const family_attempt *how) {
    plain_choice own = {.memory = pool_child(field_pool(source->wanted->K)),
                        .way = path_request_for(source->wanted, how)};
    bound reached;
    bool serves = family_source_serves(&own.way, source, how->has_steps) &&
                  path_build(&own.route, &reached, own.memory, &own.way);
    if (serves && grid != NULL) {
        own.found = witness_plain(own.memory, grid, exact, &own.route);
        serves = own.found.passed;
    }
    if (!serves) {
        pool_clear(own.memory);
        pool_init(own.memory);
        return (plain_candidate){0};
    }
    const series_function most =
        source->wanted->derivatives > 0 ? SERIES_DERIVATIVES : SERIES_VALUE;
    return (plain_candidate){own, thresholds_likely_share(&own.route, most), false};
}

static void keep_better(plain_candidate *best, const plain_candidate *next) {
    const bool is_better = mean_time(next) < mean_time(best);
    pool *spent = is_better ? best->choice.memory : next->choice.memory;
    if (spent != NULL) {
        pool_clear(spent);
        pool_init(spent);
    }
    *best = is_better ? *next : *best;
}

/* Proves what is left to prove, and drops the thresholds of what is not worth its code. */
static void finish(plain_candidate *best) {
    family *f = &best->choice.route;
    if (!best->is_proved && best->share < LARGE_SHARE) {
        prove(best);
    }
    if (f->thresholds[SERIES_VALUE] == NULL || f->thresholds[SERIES_VALUE]->share > LARGE_SHARE) {
        f->thresholds[SERIES_VALUE] = f->thresholds[SERIES_DERIVATIVES] = NULL;
    } else if (f->start.functions.programs[SERIES_NESTED] != NULL) {
        const threshold_table *nested =
            thresholds_prove(best->choice.memory, f, SERIES_NESTED, UNROLLED_TIME);
        f->thresholds[SERIES_NESTED] = nested->share < 0.5 ? nested : NULL;
    }
}

static plain_choice best_route(family_source *source, const witness_grid *grid,
                               const witness_balls *exact) {
    plain_candidate best = {0};
    slong proofs = 0;
    for (const family_attempt *how = ATTEMPTS; how < ATTEMPTS + ATTEMPT_COUNT; how++) {
        if (field_status(source->wanted->K) != STATUS_OK || proofs == MOST_PROOFS ||
            mean_time(&best) < own_time(how->in_pairs) + SMALL_SHARE * CAREFUL_TIME) {
            break;
        }
        /* Where cells lose so much that points did not, only more precision helps. */
        if (best.is_proved && best.share > POOR_SHARE &&
            best.choice.route.in_pairs == how->in_pairs) {
            continue;
        }
        plain_candidate next = build(source, grid, exact, how);
        if (next.choice.memory != NULL && next.share < SMALL_SHARE) {
            prove(&next);
            proofs++;
        }
        keep_better(&best, &next);
    }
    if (best.choice.memory != NULL) {
        finish(&best);
    }
    return best.choice;
}

plain_choice plain_choose(family_source *source, const witness_grid *grid,
                          const witness_balls *exact) {
    /* The running bound grows quickly over a convolved series's short steps, and would rule out
     * singles that the box proof allows. Only templates of version 1 need it, and never had those.
     */
    const plain_choice measured =
        symbolic_is_convolved(&source->start) ? (plain_choice){0} : best_route(source, grid, exact);
    if (measured.memory != NULL) {
        return measured;
    }
    const plain_choice guarded = best_route(source, NULL, NULL);
    return guarded.route.thresholds[SERIES_VALUE] != NULL ? guarded : (plain_choice){0};
}
