/* Serves each site by the cheapest route that reaches its radius, and raises the precision until
 * the expansion is as accurate as asked. */
#include "enclose/accuracy.h"
#include "enclose/apparent.h"
#include "enclose/continuation.h"

enum {
    /* How many more bits are spent on a part that cannot be told from 0. It gets more if it decides
     * whether a limit is finite, and a lone part, which is hardly ever 0, gets the most. */
    MINOR_PART_BITS = 128,
    ZERO_PART_BITS = 2048,
    ZERO_FUNCTION_BITS = 16384,
    CONVERGENCE_TERMS = 512, /* for a last try at a radius past the reach that was found */
    /* Over a disc that can shrink. The lower limit is for a series whose cost is the square of its
       length, as it is without polynomial coefficients, and for one that starts from coordinates,
       since the whole path to them needs the bits that it cancels. */
    GROWTH_LIMIT = 400,
    COSTLY_GROWTH_LIMIT = 128,
    LOSS_UNIT = 32 /* of loss_per_growth, to a bit */
};

/* One try at an expansion. */
typedef struct {
    continuation *y;
    pool *scratch;
    resolved_site goal;
    mag_srcptr radius;
    slong derivative;
    slong wanted_bits;
    slong bits;
    component taken;
    bool can_shrink;
} expansion_try;

/* Estimates the growth over the disc, and refuses too much: a series needs more terms than that,
 * and may cancel as many bits. */
static expand_outcome check_growth(slong *growth, const expansion_try *job, const frame *at,
                                   const mag_t radius) {
    problem *eq = &job->y->eq;
    *growth = frame_growth(eq, at, radius, STEP_TERMS);
    if (job->can_shrink && *growth == FRAME_UNBOUNDED) {
        *growth = frame_growth(eq, at, radius, REACH_TERMS);
    }
    const bool is_cheap = eq->ode->polynomials != NULL && at->op != NULL;
    const slong most = is_cheap ? GROWTH_LIMIT : COSTLY_GROWTH_LIMIT;
    return job->can_shrink && *growth > most ? problem_refuse_length(eq, at->centre)
                                             : problem_outcome(eq);
}

static expand_outcome check_convergence(const expansion_try *job, const frame *at,
                                        const mag_t reach) {
    continuation *y = job->y;
    mag_ptr rounded = pool_mag(job->scratch, 2);
    mag_set(rounded, reach);
    reach_round(rounded);
    if (mag_cmp(job->radius, rounded) <= 0 ||
        (y->closed == NULL && !y->around.listed &&
         frame_probe(rounded + 1, &y->eq, at, job->radius, CONVERGENCE_TERMS))) {
        return problem_outcome(&y->eq);
    }
    return reach_refuse(&y->eq, at, rounded, job->radius);
}

/* At the solution's own point the exact terms are kept. */
static expand_outcome expand_own(germ *out, const expansion_try *job) {
    continuation *y = job->y;
    path_node *own = job->goal.own;
    expand_outcome outcome = check_convergence(job, &own->at, continuation_node_reach(y, own));
    slong growth = 0;
    if (outcome == EXPAND_DONE && job->can_shrink && !(own == y->start && y->solution->ends)) {
        outcome = check_growth(&growth, job, &own->at, job->radius);
    }
    if (outcome == EXPAND_DONE && own == y->start) {
        outcome = frame_columns_with_margin(out, job->scratch, &y->eq, &own->at, job->radius,
                                            job->bits, job->derivative);
    } else if (outcome == EXPAND_DONE) {
        outcome = transport_expand(out, job->scratch, own, job->radius, job->derivative, job->bits);
    }
    if (outcome == EXPAND_DONE) {
        *out = transport_differentiate(job->scratch, y->K, *out, false, job->derivative,
                                       job->bits + TRANSPORT_SPARE_BITS);
    }
    return outcome;
}

/* If a long series is too far below the least norm to matter on the disc about t, it becomes one
 * ball about 0. That is so beside a zero of high order, which makes a series long without growth.
 */
static bool replace_if_negligible(germ *series, const expansion_try *job, const arb_t t) {
    problem *eq = &job->y->eq;
    series_ball within = series->members->balls;
    if (eq->least_norm == NULL || within.length <= job->bits) {
        return false;
    }
    mag_ptr extent = pool_mag(job->scratch, 3);
    mag_ptr norm = extent + 1;
    mag_ptr tail = extent + 2;
    arb_get_mag(extent, t);
    mag_add(extent, extent, job->radius);
    series_ball_tail_within(tail, within, extent);
    within.radius = extent;
    series_ball_norm(norm, within);
    mag_add(norm, norm, tail);
    problem_add_work(eq, within.length);
    if (ball_bits_below(norm, eq->least_norm) < job->bits) {
        return false;
    }
    series_ball ball = series_ball_new(job->scratch, within.lambda, 1, 1, job->radius);
    ball.real = within.real;
    mag_set(ball.tail, norm);
    series_ball_widen(ball.c[0], norm, ball.real);
    *series = germ_of_taylor(job->scratch, job->y->K, ball);
    return true;
}

/* Moves the series to t. False, for a disc that can shrink, if it has over `most_terms`. */
static bool try_recentre(germ *series, const expansion_try *job, const arb_t t, slong most_terms) {
    const series_ball from = series->members->balls;
    if (replace_if_negligible(series, job, t)) {
        return true;
    }
    if (job->can_shrink && from.length > most_terms) {
        return false;
    }
    const series_ball moved =
        series_ball_recentre(job->scratch, from, t, job->radius, job->wanted_bits + 8, job->bits);
    problem_add_work(&job->y->eq, series_ball_recentre_work(from, moved, job->bits));
    *series = germ_of_taylor(job->scratch, job->y->K, moved);
    return true;
}

static expand_outcome expand_from_centre(germ *out, const expansion_try *job, path_node *source) {
    field *K = job->y->K;
    arb_ptr t = pool_arb(job->scratch, 1);
    mag_ptr extent = pool_mag(job->scratch, 1);
    frame_locate(t, K, &source->at, job->goal.x, job->bits);
    arb_get_mag(extent, t);
    mag_add(extent, extent, job->radius);
    slong growth = 0;
    expand_outcome outcome = check_growth(&growth, job, &source->at, extent);
    if (outcome == EXPAND_DONE) {
        outcome = transport_expand(out, job->scratch, source, extent, job->derivative, job->bits);
    }
    if (outcome == EXPAND_DONE) {
        *out = transport_differentiate(job->scratch, K, *out, true, job->derivative,
                                       job->bits + TRANSPORT_SPARE_BITS);
        if (!try_recentre(out, job, t, 2 * job->bits + WORD(3) * GROWTH_LIMIT)) {
            return problem_refuse_length(&job->y->eq, job->goal.x);
        }
    }
    return outcome;
}

/* Where the solution is much smoother than the columns, they cancel. That is so all along a stiff
 * equation, so this series is expected to lose as many bits for its growth as the last one did. */
static expand_outcome expand_beside(germ *out, const expansion_try *job, path_node *near,
                                    frame *at) {
    continuation *y = job->y;
    expand_outcome outcome = check_growth(&at->growth, job, at, job->radius);
    const slong growth = at->growth <= GROWTH_LIMIT ? at->growth : 0;
    const slong bits = job->bits + growth * y->loss_per_growth / LOSS_UNIT;
    if (outcome == EXPAND_DONE) {
        outcome = transport_expand_beside(out, job->scratch, near, at, job->radius, job->derivative,
                                          bits);
    }
    if (outcome != EXPAND_DONE) {
        return outcome;
    }
    if (growth > STEP_GROWTH) {
        mag_ptr norm = pool_mag(job->scratch, 2);
        series_ball_measure(norm, norm + 1, out->members->balls);
        if (y->eq.least_norm != NULL) {
            mag_max(norm, norm, y->eq.least_norm);
        }
        const slong kept = ball_bits_below(norm + 1, norm);
        const slong lost = kept > 0 ? FLINT_MAX(bits - kept, 0) : growth * 3 / 2;
        y->loss_per_growth = FLINT_MIN(lost * LOSS_UNIT / growth + (lost > 0), WORD(2) * LOSS_UNIT);
    }
    *out = transport_differentiate(job->scratch, y->K, *out, true, job->derivative,
                                   job->bits + TRANSPORT_SPARE_BITS);
    return EXPAND_DONE;
}

/* A small disc is cut from a node's series, unless that is long. Any other has its own series, or
 * that of an analytic centre. Only its own series starts from the coefficients that are known. */
static expand_outcome expand_centre(germ *out, const expansion_try *job) {
    continuation *y = job->y;
    arb_ptr t = pool_arb(job->scratch, 1);
    path_node *near = continuation_node_near(t, y, job->goal.x, job->radius, job->bits);
    if (near == NULL) {
        return EXPAND_FAILED;
    }
    const number *const *known = continuation_known_at(y, job->goal.x);
    if (known == NULL && node_has_room(near, t, job->radius)) {
        if (transport_disc(out, near, job->derivative, job->bits) != EXPAND_DONE) {
            return EXPAND_FAILED;
        }
        if (try_recentre(out, job, t, 3 * job->bits)) {
            return EXPAND_DONE;
        }
    }
    mag_ptr reach = pool_mag(job->scratch, 2);
    mag_ptr easy = reach + 1;
    continuation_ordinary_reach(reach, y, job->goal.x);
    mag_mul_2exp_si(easy, reach, -1);
    path_node *source =
        mag_cmp(job->radius, easy) > 0 ? continuation_better_centre(reach, y, job->goal.x) : NULL;
    if (source == NULL && near->at.analytic && apparent_is_near(&y->eq, job->goal.x)) {
        source = near;
    }
    frame at = frame_ordinary(&y->eq, job->goal.x);
    at.known = known;
    at.reach = y->around.listed || near->at.analytic ? NULL : reach;
    const expand_outcome outcome = check_convergence(job, &at, reach);
    if (outcome == EXPAND_DONE && source != NULL && mag_cmp(job->radius, reach) < 0) {
        return expand_from_centre(out, job, source);
    }
    return outcome == EXPAND_DONE ? expand_beside(out, job, near, &at) : outcome;
}

static expand_outcome expand_closed(germ *out, const expansion_try *job) {
    continuation *y = job->y;
    if (job->goal.at_origin) {
        *out =
            closed_form_at_origin(job->scratch, y->closed, job->derivative, job->radius, job->bits);
        return EXPAND_DONE;
    }
    mag_ptr reach = pool_mag(job->scratch, 1);
    continuation_ordinary_reach(reach, y, job->goal.x);
    if (mag_is_zero(reach)) {
        continuation_refuse_centre(y, job->goal.x);
        return EXPAND_FAILED;
    }
    const frame at = frame_ordinary(&y->eq, job->goal.x);
    const expand_outcome outcome = check_convergence(job, &at, reach);
    return outcome != EXPAND_DONE ? outcome
                                  : closed_form_expand(out, job->scratch, y->closed, job->goal.x,
                                                       job->derivative, job->radius, job->bits);
}

static expand_outcome try_expansion(expansion *out, accuracy *found, pool *memory,
                                    expansion_try job) {
    continuation *y = job.y;
    pool scratch;
    pool_init(&scratch);
    job.scratch = &scratch;
    germ sum = {0};
    expand_outcome outcome = EXPAND_DONE;
    if (job.goal.own != NULL) {
        outcome = expand_own(&sum, &job);
    } else {
        outcome = y->closed != NULL ? expand_closed(&sum, &job) : expand_centre(&sum, &job);
    }
    if (outcome == EXPAND_DONE) {
        out->direction = sum.variable.direction;
        sum.count = continuation_lacks(y, job.taken) ? 0 : sum.count;
        if (germ_real_form(out, memory, y->K, sum, job.taken, job.wanted_bits, job.bits) !=
            STATUS_OK) {
            outcome = EXPAND_FAILED;
        }
        *found = expansion_accuracy(out, job.wanted_bits, y->eq.least_norm);
    }
    pool_clear(&scratch);
    return outcome;
}

static bool is_analytic_at(const continuation *y, const resolved_site *goal) {
    if (goal->own == NULL) {
        return !goal->at_origin;
    }
    const frame *at = &goal->own->at;
    return at->analytic ||
           (at->variable.at_infinity && y->solution->analytic && at->variable.direction > 0);
}

static slong bits_for_zero(field *K, const expansion *e) {
    if (e->part_count == 1) {
        return ZERO_FUNCTION_BITS;
    }
    const series_part *first = e->parts;
    const int sign = number_sign(K, first->exponent);
    const bool is_wild =
        sign < 0 || (sign == 0 && (first->log_power > 0 || first->wave != WAVE_NONE));
    const bool is_open = first->length == 0 || arb_contains_zero(first->coefficients);
    return is_wild && is_open ? ZERO_PART_BITS : MINOR_PART_BITS;
}

static expand_outcome expand(expansion *out, pool *memory, expansion_try job,
                             const expansion_request *wanted) {
    continuation *y = job.y;
    job.derivative = wanted->derivative;
    job.wanted_bits = wanted->bits;
    if (continuation_resolve(&job.goal, y, wanted->where) != STATUS_OK) {
        return EXPAND_FAILED;
    }
    arf_ptr radius = pool_arf(memory, 1);
    mag_ptr radius_above = pool_mag(memory, 1);
    arf_set(radius, wanted->radius);
    arf_get_mag(radius_above, radius);
    job.radius = radius_above;
    const spot x = job.goal.x;
    expansion next = {.centre = spot_is_infinite(x) ? NULL : spot_number(y->K, x),
                      .analytic = is_analytic_at(y, &job.goal),
                      .radius = radius};
    bool has_fallback = false;
    for (slong extra = GUARD_BITS;; extra = 2 * extra + wanted->bits / 4) {
        accuracy found = ACCURACY_SHORT;
        job.bits = wanted->bits + extra;
        expand_outcome outcome = EXPAND_TOO_LONG;
        if (job.bits > ENCLOSE_PRECISION_LIMIT) {
            problem_refuse_length(&y->eq, x);
        } else {
            outcome = try_expansion(&next, &found, memory, job);
        }
        if (outcome != EXPAND_DONE && has_fallback) {
            diag_forgive(field_log(y->K));
            return EXPAND_DONE;
        }
        if (outcome != EXPAND_DONE) {
            return outcome;
        }
        *out = next;
        has_fallback = found == ACCURACY_UNDECIDED;
        if (found == ACCURACY_MET || (has_fallback && extra >= bits_for_zero(y->K, &next))) {
            return EXPAND_DONE;
        }
    }
}

expand_outcome continuation_expand(expansion *out, pool *memory, enclosure *self,
                                   const expansion_request *wanted) {
    continuation *y = continuation_of(self);
    return expand(out, memory, (expansion_try){.y = y, .taken = component_of(self)}, wanted);
}

expand_outcome continuation_expand_short(expansion *out, pool *memory, enclosure *self,
                                         const expansion_request *wanted, mag_srcptr least_norm) {
    continuation *y = continuation_of(self);
    if (continuation_prepare(y) != STATUS_OK) {
        return EXPAND_FAILED;
    }
    y->eq.least_norm = least_norm;
    const expand_outcome outcome =
        expand(out, memory,
               (expansion_try){.y = y, .taken = component_of(self), .can_shrink = true}, wanted);
    y->eq.least_norm = NULL;
    return outcome;
}
