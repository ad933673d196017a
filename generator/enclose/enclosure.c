/* Serves each site by the cheapest route that reaches its radius, and raises the precision until
 * the expansion is as accurate as asked. */
#include "enclose/inside.h"

enum {
    GUARD_BITS = 48,
    /* How many more bits are spent on a part that cannot be told from 0. A lone part is hardly ever
     * 0, so it gets more. */
    ZERO_PART_BITS = 2048,
    ZERO_FUNCTION_BITS = 16384,
    CONVERGENCE_TERMS = 512 /* for a last try at a radius past the reach that was found */
};

enclosure *enclosure_open(field *K, const local_solution *solution, const number *const ends[2]) {
    enclosure *y = POOL_NEW(field_pool(K), enclosure, 1);
    *y = (enclosure){.K = K, .solution = solution, .given_ends = {ends[0], ends[1]}};
    return y;
}

/* A few times the distance from the point to the farther end. */
static mag_srcptr longest_step(enclosure *y) {
    const number *point = y->solution->basis.op.point;
    mag_ptr longest = pool_mag(field_pool(y->K), 2);
    arb_ptr offset = pool_arb(field_pool(y->K), 1);
    const spot origin = {point != NULL ? point : number_si(y->K, 0), NULL};
    for (int end = 0; end < 2; end++) {
        spot_offset(offset, y->K, (spot){y->given_ends[end], NULL}, origin, 32);
        arb_get_mag(longest + 1, offset);
        mag_max(longest, longest, longest + 1);
    }
    if (mag_is_zero(longest)) {
        mag_one(longest);
    }
    mag_mul_ui(longest, longest, 3);
    return longest;
}

status enclosure_prepare(enclosure *y) {
    if (y->start == NULL && field_status(y->K) == STATUS_OK) {
        problem_init(&y->eq, y->solution->basis.op.ode);
        y->closed = closed_form_of(&y->eq, y->solution);
        if (y->closed == NULL) {
            obstacles_init(&y->around, &y->eq);
        }
        node *start = node_new(&y->eq, frame_pinned(y->solution));
        mag_srcptr longest = longest_step(y);
        path_init(&y->paths[0], &y->eq, start, -1, longest);
        path_init(&y->paths[1], &y->eq, start, 1, longest);
        y->start = field_status(y->K) == STATUS_OK ? start : NULL;
    }
    y->eq.work = 0;
    return field_status(y->K);
}

int enclosure_parity(enclosure *y) {
    const parity symmetry = y->solution->symmetry;
    return (symmetry == PARITY_EVEN) - (symmetry == PARITY_ODD);
}

static void refuse_centre(enclosure *y, spot x) {
    diag_fail(field_log(y->K), STATUS_CANNOT, "the solution is not known to be analytic at %s",
              problem_place_text(&y->eq, x));
    diag_remedy(field_log(y->K), "keep to the inside of the domain");
}

/* (|t| + radius)/limit: how much of a disc about t = 0 is needed to hold one about t. */
static void share_of_disc(mag_t out, const arb_t t, const mag_t radius, const mag_t limit) {
    arb_get_mag(out, t);
    mag_add(out, out, radius);
    mag_div(out, out, limit);
}

static bool has_room(const node *n, const arb_t t, const mag_t radius) {
    mag_t needed;
    mag_init(needed);
    arb_get_mag(needed, t);
    mag_add(needed, needed, radius);
    const bool room = n->at.analytic && mag_cmp(needed, n->step) <= 0;
    mag_clear(needed);
    return room;
}

node *enclosure_node_near(arb_t t, enclosure *y, spot x, const mag_t radius, slong prec) {
    const frame *start = &y->start->at;
    const int side = start->variable.at_infinity ? -start->variable.direction
                                                 : spot_compare(y->K, x, start->centre);
    node *pair[2] = {y->start, NULL};
    if (side == start->variable.direction || start->analytic || start->variable.at_infinity) {
        path_neighbours(pair, &y->paths[side >= 0], x);
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr offset = pool_arb(&scratch, 1);
    mag_ptr score = pool_mag(&scratch, 3);
    mag_ptr best = score + 1;
    node *found = NULL;
    mag_one(best);
    strand_margin(best, best, 1);
    for (int i = 0; i < 2 && pair[i] != NULL && field_status(y->K) == STATUS_OK; i++) {
        frame_locate(offset, y->K, &pair[i]->at, x, prec);
        share_of_disc(score, offset, score + 2, pair[i]->step);
        if (has_room(pair[i], offset, radius)) {
            mag_mul_2exp_si(score, score, -64);
        }
        if (mag_cmp(score, best) < 0 && (pair[i]->at.analytic || arb_is_positive(offset))) {
            mag_set(best, score);
            arb_set(t, offset);
            found = pair[i];
        }
    }
    pool_clear(&scratch);
    if (found == NULL) {
        refuse_centre(y, x);
    }
    return found;
}

/* A site, as a node with a frame of its own, as the origin of a series that ends, or as a spot. */
typedef struct {
    node *own;
    bool at_origin;
    spot x;
} target;

static status resolve(target *out, enclosure *y, site where) {
    if (enclosure_prepare(y) != STATUS_OK ||
        (where.kind != SITE_POINT && enclosure_require_domain(y) != STATUS_OK)) {
        return field_status(y->K);
    }
    *out = (target){y->start, false, y->start->at.centre};
    if (where.kind == SITE_CENTRE) {
        const spot x = {NULL, where.centre};
        if (!y->start->at.analytic || spot_compare(y->K, x, out->x) != 0) {
            *out = (target){NULL, false, x};
        }
    } else if (where.kind != SITE_POINT) {
        const int end = where.kind == SITE_HIGH_END;
        node *own = y->end_nodes[end];
        *out = (target){own, own == NULL && y->ends[end].singular, {y->ends[end].position, NULL}};
    }
    return STATUS_OK;
}

static mag_srcptr node_reach(enclosure *y, node *n) {
    if (mag_is_zero(n->reach)) {
        if (y->closed != NULL) {
            mag_inf(n->reach);
        } else {
            reach_of_frame(n->reach, &y->around, &n->at);
        }
    }
    return n->reach;
}

/* The reach of an ordinary frame at x. Probing is slow, so it is taken from a node when it must. */
static void ordinary_reach(mag_t out, enclosure *y, spot x) {
    if (y->closed == NULL && y->around.listed) {
        const frame at = frame_ordinary(&y->eq, x);
        reach_of_frame(out, &y->around, &at);
        return;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr t = pool_arb(&scratch, 1);
    mag_ptr size = pool_mag(&scratch, 1);
    mag_zero(out);
    if (y->closed != NULL) {
        spot_offset(t, y->K, x, y->closed->origin, 64);
        if (y->closed->polynomial) {
            mag_inf(out);
        } else if (arf_sgn(arb_midref(t)) == y->closed->direction) {
            arb_get_mag_lower(out, t);
        }
        pool_clear(&scratch);
        return;
    }
    node *near = enclosure_node_near(t, y, x, size, 64);
    if (near != NULL && near->at.variable.at_infinity) {
        arb_inv(t, t, 64);
        arb_get_mag_lower(out, t);
        mag_inv(size, node_reach(y, near));
        mag_sub_lower(out, out, size);
    } else if (near != NULL) {
        arb_get_mag(size, t);
        mag_sub_lower(out, node_reach(y, near), size);
        if (near->at.op != NULL) {
            arb_get_mag_lower(size, t);
            mag_min(out, out, size);
        }
    }
    pool_clear(&scratch);
}

/* The anchor whose series reaches farthest past x, if that is farther than `reach`, which is then
 * raised; else NULL. */
static node *better_anchor(mag_t reach, enclosure *y, spot x) {
    arb_t t;
    mag_t left;
    arb_init(t);
    mag_init(left);
    node *best = NULL;
    for (slong i = 0; i < y->anchor_count && y->closed == NULL; i++) {
        frame_locate(t, y->K, &y->anchors[i]->at, x, 64);
        arb_get_mag(left, t);
        mag_sub_lower(left, node_reach(y, y->anchors[i]), left);
        if (mag_cmp(left, reach) > 0) {
            mag_set(reach, left);
            best = y->anchors[i];
        }
    }
    mag_clear(left);
    arb_clear(t);
    return best;
}

status enclosure_reach(arf_t out, enclosure *y, site where) {
    target goal;
    mag_t reach;
    mag_init(reach);
    if (resolve(&goal, y, where) == STATUS_OK) {
        if (goal.at_origin) {
            mag_inf(reach);
        } else if (goal.own != NULL) {
            mag_set(reach, node_reach(y, goal.own));
        } else {
            ordinary_reach(reach, y, goal.x);
            better_anchor(reach, y, goal.x);
        }
    }
    reach_round(reach);
    arf_set_mag(out, reach);
    mag_clear(reach);
    return field_status(y->K);
}

/* One try at an expansion. */
typedef struct {
    enclosure *y;
    pool *scratch;
    target goal;
    mag_srcptr radius;
    slong derivative;
    slong wanted_bits;
    slong bits;
} errand;

static expand_outcome check_convergence(const errand *job, const frame *at, const mag_t reach) {
    enclosure *y = job->y;
    mag_ptr rounded = pool_mag(job->scratch, 2);
    mag_set(rounded, reach);
    reach_round(rounded);
    if (mag_cmp(job->radius, rounded) <= 0 ||
        (y->closed == NULL && !y->around.listed &&
         frame_probe(rounded + 1, &y->eq, at, job->radius, CONVERGENCE_TERMS))) {
        return field_status(y->K) == STATUS_OK ? EXPAND_DONE : EXPAND_FAILED;
    }
    return reach_refuse(&y->eq, at, rounded, job->radius);
}

/* At the solution's own point the exact terms are kept. */
static expand_outcome expand_own(bundle *out, const errand *job) {
    enclosure *y = job->y;
    node *own = job->goal.own;
    expand_outcome outcome = check_convergence(job, &own->at, node_reach(y, own));
    if (outcome == EXPAND_DONE && own == y->start) {
        mag_ptr wider = pool_mag(job->scratch, 1);
        strand_margin(wider, job->radius, job->derivative);
        outcome =
            frame_columns(out, job->scratch, &y->eq, &own->at, wider,
                          job->bits + STRAND_DERIVATIVE_BITS * job->derivative, job->derivative);
    } else if (outcome == EXPAND_DONE) {
        outcome = transport_expand(out, job->scratch, own, job->radius, job->derivative, job->bits);
    }
    if (outcome == EXPAND_DONE) {
        *out = transport_differentiate(job->scratch, y->K, *out, false, job->derivative,
                                       job->bits + 32);
    }
    return outcome;
}

static bundle recentred(const errand *job, bundle series, const arb_t t) {
    const strand moved = strand_recentre(job->scratch, series.members->balls, t, job->radius,
                                         job->wanted_bits + 8, job->bits);
    return bundle_of_taylor(job->scratch, job->y->K, moved);
}

static expand_outcome expand_from_anchor(bundle *out, const errand *job, node *anchor) {
    field *K = job->y->K;
    arb_ptr t = pool_arb(job->scratch, 1);
    mag_ptr extent = pool_mag(job->scratch, 1);
    frame_locate(t, K, &anchor->at, job->goal.x, job->bits);
    arb_get_mag(extent, t);
    mag_add(extent, extent, job->radius);
    const expand_outcome outcome =
        transport_expand(out, job->scratch, anchor, extent, job->derivative, job->bits);
    if (outcome == EXPAND_DONE) {
        *out =
            transport_differentiate(job->scratch, K, *out, true, job->derivative, job->bits + 32);
        *out = recentred(job, *out, t);
    }
    return outcome;
}

/* A small disc is cut from a node's. A large one has its own series, or that of an anchor. */
static expand_outcome expand_centre(bundle *out, const errand *job) {
    enclosure *y = job->y;
    arb_ptr t = pool_arb(job->scratch, 1);
    node *near = enclosure_node_near(t, y, job->goal.x, job->radius, job->bits);
    if (near == NULL) {
        return EXPAND_FAILED;
    }
    if (has_room(near, t, job->radius)) {
        if (transport_disc(out, near, job->derivative, job->bits) != EXPAND_DONE) {
            return EXPAND_FAILED;
        }
        *out = recentred(job, *out, t);
        return EXPAND_DONE;
    }
    mag_ptr reach = pool_mag(job->scratch, 2);
    mag_ptr easy = reach + 1;
    ordinary_reach(reach, y, job->goal.x);
    mag_mul_2exp_si(easy, reach, -1);
    node *anchor = mag_cmp(job->radius, easy) > 0 ? better_anchor(reach, y, job->goal.x) : NULL;
    const frame at = frame_ordinary(&y->eq, job->goal.x);
    expand_outcome outcome = check_convergence(job, &at, reach);
    if (outcome == EXPAND_DONE && anchor != NULL && mag_cmp(job->radius, reach) < 0) {
        return expand_from_anchor(out, job, anchor);
    }
    if (outcome == EXPAND_DONE) {
        outcome = transport_expand_beside(out, job->scratch, near, &at, job->radius,
                                          job->derivative, job->bits);
    }
    if (outcome == EXPAND_DONE) {
        *out = transport_differentiate(job->scratch, y->K, *out, true, job->derivative,
                                       job->bits + 32);
    }
    return outcome;
}

static expand_outcome expand_closed(bundle *out, const errand *job) {
    enclosure *y = job->y;
    if (job->goal.at_origin) {
        *out =
            closed_form_at_origin(job->scratch, y->closed, job->derivative, job->radius, job->bits);
        return EXPAND_DONE;
    }
    mag_ptr reach = pool_mag(job->scratch, 1);
    ordinary_reach(reach, y, job->goal.x);
    if (mag_is_zero(reach)) {
        refuse_centre(y, job->goal.x);
        return EXPAND_FAILED;
    }
    const frame at = frame_ordinary(&y->eq, job->goal.x);
    const expand_outcome outcome = check_convergence(job, &at, reach);
    return outcome != EXPAND_DONE ? outcome
                                  : closed_form_expand(out, job->scratch, y->closed, job->goal.x,
                                                       job->derivative, job->radius, job->bits);
}

static expand_outcome try_expansion(expansion *out, accuracy *found, pool *memory, errand job) {
    enclosure *y = job.y;
    pool scratch;
    pool_init(&scratch);
    job.scratch = &scratch;
    bundle sum = {0};
    expand_outcome outcome = EXPAND_DONE;
    if (job.goal.own != NULL) {
        outcome = expand_own(&sum, &job);
    } else {
        outcome = y->closed != NULL ? expand_closed(&sum, &job) : expand_centre(&sum, &job);
    }
    if (outcome == EXPAND_DONE) {
        out->direction = sum.variable.direction;
        if (bundle_real_form(out, memory, y->K, sum, job.wanted_bits, job.bits) != STATUS_OK) {
            outcome = EXPAND_FAILED;
        }
        *found = expansion_accuracy(out, job.wanted_bits);
    }
    pool_clear(&scratch);
    return outcome;
}

static bool is_analytic_at(const enclosure *y, const target *goal) {
    if (goal->own == y->start) {
        return y->solution->analytic && y->start->at.variable.direction > 0;
    }
    return goal->own != NULL ? goal->own->at.analytic : !goal->at_origin;
}

expand_outcome enclosure_expand(expansion *out, pool *memory, enclosure *y,
                                const expansion_request *wanted) {
    errand job = {.y = y, .derivative = wanted->derivative, .wanted_bits = wanted->bits};
    if (resolve(&job.goal, y, wanted->where) != STATUS_OK) {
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
        const slong patience = next.part_count > 1 ? ZERO_PART_BITS : ZERO_FUNCTION_BITS;
        if (found == ACCURACY_MET || (has_fallback && extra >= patience)) {
            return EXPAND_DONE;
        }
    }
}
