/* Tries routes in a fixed order, until one meets the tolerance at enough of the witnesses. */
#include "plan/family/careful.h"

#include "plan/family/allowed.h"
#include "plan/family/analytic/last.h"
#include "plan/family/conditions/probe.h"

/* Counts of terms are for double; an unrolled series in float gets half. */
typedef struct {
    slong terms;       /* at most; in a loop, those by which it must be able to stop */
    slong start_bits;  /* the terms at the point may grow by this many; 0 for any number */
    slong step_bits;   /* and those of a step */
    slong looser_bits; /* where not 0, the tail is only this many bits below the tolerance */
    bool in_loops;
    bool has_steps;
    bool is_last_resort; /* its steps go nearly as far as their series converge */
} careful_attempt;

/* Growth costs precision, so the least comes first. One long series serves where steps are
 * unstable. Series are unrolled only where no loop can be had. */
static const careful_attempt ON_SCALED[] = {
    {.in_loops = true, .terms = 96, .start_bits = 10},
    {.in_loops = true, .has_steps = true, .terms = 64, .start_bits = 8, .step_bits = 6},
    {.in_loops = true, .terms = 256},
    {.in_loops = true, .has_steps = true, .terms = 96, .start_bits = 18, .step_bits = 18},
    {.in_loops = true,
     .has_steps = true,
     .terms = 192,
     .start_bits = 18,
     .step_bits = 18,
     .looser_bits = 20,
     .is_last_resort = true},
    {.terms = 80, .start_bits = 10},
    {.has_steps = true, .terms = 56, .start_bits = 8, .step_bits = 8},
    {.terms = 128},
    {.has_steps = true, .terms = 56, .start_bits = 16, .step_bits = 16, .looser_bits = 16},
    {.terms = 128, .looser_bits = 2},
};

/* Here speed counts too, so the longest steps come first. */
static const careful_attempt ON_BALLS[] = {
    {.in_loops = true, .terms = 96, .start_bits = 10, .looser_bits = 10},
    {.in_loops = true, .has_steps = true, .terms = 48, .start_bits = 6, .step_bits = 6},
    {.in_loops = true, .has_steps = true, .terms = 48, .start_bits = 2, .step_bits = 2},
    {.in_loops = true, .terms = 256},
    {.terms = 64, .start_bits = 10, .looser_bits = 10},
    {.has_steps = true, .terms = 40, .start_bits = 4, .step_bits = 4, .looser_bits = 10},
    {.terms = 96, .looser_bits = 10},
};

enum { STEP_Q_SIXTEENTHS = 13, BALL_MISS_SHARE = 16 /* one in this many may miss on balls */ };

bool family_source_serves(path_request *way, family_source *source, bool has_steps) {
    const request *wanted = source->wanted;
    if (wanted->method == (has_steps ? METHOD_SERIES : METHOD_PIECEWISE)) {
        return false;
    }
    if (has_steps && source->step.wanted == NULL &&
        symbolic_at_centre(&source->step, wanted) != STATUS_OK) {
        source->step.count = 0;
        diag_forgive(field_log(wanted->K));
    }
    way->start = &source->start;
    way->step = has_steps ? &source->step : NULL;
    return !has_steps || source->step.count > 0;
}

static bound growth_of(slong bits) {
    return bits > 0 ? bound_2exp(bits) : bound_infinity();
}

static path_request request_for(const request *wanted, const careful_attempt *how,
                                value_kind kind) {
    const format *type = wanted->type;
    const bool in_pairs = kind == KIND_SCALED;
    /* About the rounding error of one operation. */
    bound tail = bound_2exp(in_pairs ? 2 - 2 * type->precision : -type->precision);
    if (how->looser_bits > 0) {
        tail = bound_max(tail, bound_scale(tolerance_tightest(wanted), -how->looser_bits));
    }
    const slong terms = type->type == TYPE_FLOAT && !how->in_loops ? how->terms / 2 : how->terms;
    const bound near = growth_of(how->start_bits);
    const bound far = how->has_steps ? growth_of(how->step_bits) : near;
    const slong sixteenths = STEP_Q_SIXTEENTHS + how->is_last_resort;
    const bound q = how->in_loops ? bound_scale(bound_si(sixteenths), -4) : bound_si(1);
    return (path_request){.start_term_limit = terms,
                          .term_limit = terms,
                          .most = {tail, far, q},
                          .near_growth = {near, near},
                          .far_growth = {far, far},
                          .in_pairs = in_pairs,
                          .in_loops = how->in_loops,
                          .careful = kind};
}

/* Unrolled steps get no farther than loops do. */
static bool is_worth_trying(const path_request *way, bool has_looped_route) {
    const bool may_loop = symbolic_has_loops(way->start) && symbolic_has_loops(way->step);
    return way->in_loops ? may_loop : !may_loop || (way->step == NULL && !has_looped_route);
}

static bool is_better(const witness_balls *a, const witness_balls *b) {
    if (a->ordinary_misses != b->ordinary_misses) {
        return a->ordinary_misses < b->ordinary_misses;
    }
    return a->misses < b->misses;
}

careful_choice careful_choose(pool *memory, family_source *source, const witness_grid *grid,
                              value_kind kind) {
    const bool on_balls = kind == KIND_BALL;
    const careful_attempt *attempts = on_balls ? ON_BALLS : ON_SCALED;
    const size_t count = (on_balls ? sizeof ON_BALLS : sizeof ON_SCALED) / sizeof *attempts;
    careful_choice best = {0};
    pool *held = NULL;
    for (size_t i = 0; i < count && field_status(source->wanted->K) == STATUS_OK; i++) {
        path_request way = request_for(source->wanted, &attempts[i], kind);
        if ((attempts[i].is_last_resort && best.route != NULL) ||
            !family_source_serves(&way, source, attempts[i].has_steps) ||
            !family_source_serves(&way, probe_source(source), attempts[i].has_steps) ||
            !is_worth_trying(&way, best.route != NULL && best.route->start.shape.in_loop)) {
            continue;
        }
        pool *spent = pool_child(memory);
        family *route = POOL_NEW(spent, family, 1);
        bound reached = best.reached;
        if (path_build(route, &reached, spent, &way)) {
            last_program_add(route, spent, source->wanted, &way);
            probe_finish(route, spent, source, way.most.tail);
            const witness_balls found = witness_careful(spent, grid, route);
            if (best.route == NULL || is_better(&found, &best.found)) {
                best = (careful_choice){.route = route, .found = found};
                pool *kept = spent;
                spent = held;
                held = kept;
            }
        } else if (way.step != NULL || source->step.count == 0) {
            best.reached = reached;
        }
        if (spent != NULL) {
            pool_clear(spent);
            pool_init(spent);
        }
        const slong spared = on_balls ? best.found.count / BALL_MISS_SHARE : 0;
        if (best.route != NULL && best.found.misses <= spared) {
            break;
        }
    }
    return best;
}
