/* Opens the enclosure of a solution, finds what serves each site, and says how far its series
 * reaches. */
#include "enclose/continuation.h"

/* A few times the distance from the start to the farther of the finite ends. */
static mag_srcptr longest_step(continuation *y, spot start) {
    mag_ptr longest = pool_mag(field_pool(y->K), 2);
    arb_ptr offset = pool_arb(field_pool(y->K), 1);
    const spot origin = spot_is_infinite(start) ? spot_of(number_si(y->K, 0)) : start;
    for (int end = 0; end < 2; end++) {
        arb_one(offset);
        if (y->given_ends[end] != NULL) {
            spot_offset(offset, y->K, spot_of(y->given_ends[end]), origin, 32);
        }
        arb_get_mag(longest + 1, offset);
        mag_max(longest, longest, longest + 1);
    }
    if (mag_is_zero(longest)) {
        mag_one(longest);
    }
    mag_mul_ui(longest, longest, 3);
    return longest;
}

status continuation_prepare(continuation *y) {
    if (y->start == NULL && field_status(y->K) == STATUS_OK) {
        problem_init(&y->eq, y->solution->basis.op.ode);
        y->closed = closed_form_of(&y->eq, y->solution);
        if (y->closed == NULL) {
            singularities_init(&y->around, &y->eq);
        }
        path_node *start = y->solution->formal != NULL
                               ? continuation_start_beside(y)
                               : node_new(&y->eq, frame_pinned(y->solution));
        if (start == NULL) {
            return field_status(y->K);
        }
        mag_srcptr longest = longest_step(y, start->at.centre);
        path_init(&y->paths[0], &y->eq, start, -1, longest);
        path_init(&y->paths[1], &y->eq, start, 1, longest);
        y->start = field_status(y->K) == STATUS_OK ? start : NULL;
    }
    return field_status(y->K);
}

static void continuation_renew_budget(enclosure *self) {
    continuation *y = continuation_of(self);
    y->eq.work = 0;
}

static int continuation_parity(enclosure *self) {
    continuation *y = continuation_of(self);
    /* A polynomial that stops solving the equation at a branch point has no mirror image there. */
    if (y->solution->ends && (continuation_prepare(y) != STATUS_OK || y->closed == NULL)) {
        return 0;
    }
    const parity symmetry = y->solution->symmetry;
    return (symmetry == PARITY_EVEN) - (symmetry == PARITY_ODD);
}

const number *const *continuation_known_at(continuation *y, spot x) {
    field *K = y->K;
    const known_list known = y->solution->known;
    for (slong i = 0; i < known.count; i++) {
        const known_weights *own = &known.places[i];
        if (own->point == NULL || spot_compare(K, x, spot_of(own->point)) != 0 ||
            !spot_equal(K, x, spot_of(own->point)) || !frame_is_plain_at(&y->eq, x)) {
            continue;
        }
        const number **c = number_vector(K, y->eq.order);
        for (slong k = 0; k < y->eq.order; k++) {
            const bool turns = own->weights[k] != NULL && own->direction < 0 && k % 2 == 1;
            c[k] = turns ? number_neg(K, own->weights[k]) : own->weights[k];
        }
        return c;
    }
    return NULL;
}

void continuation_refuse_centre(continuation *y, spot x) {
    diag_fail(field_log(y->K), STATUS_CANNOT, "the solution is not known to be analytic at %s",
              problem_place_text(&y->eq, x));
    diag_remedy(field_log(y->K), "keep to the inside of the domain");
}

bool node_has_room(const path_node *n, const arb_t t, const mag_t radius) {
    mag_t needed;
    mag_init(needed);
    arb_get_mag(needed, t);
    mag_add(needed, needed, radius);
    const bool room = n->at.analytic && mag_cmp(needed, n->step) <= 0;
    mag_clear(needed);
    return room;
}

path_node *continuation_node_on_path(arb_t t, continuation *y, spot x, const mag_t radius,
                                     slong prec) {
    const frame *start = &y->start->at;
    const int side = start->variable.at_infinity ? -start->variable.direction
                                                 : spot_compare(y->K, x, start->centre);
    path_node *pair[2] = {y->start, NULL};
    if (side == start->variable.direction || start->analytic || start->variable.at_infinity) {
        path_neighbours(pair, &y->paths[side >= 0], x);
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr offset = pool_arb(&scratch, 1);
    mag_ptr score = pool_mag(&scratch, 2);
    mag_ptr best = score + 1;
    path_node *found = NULL;
    mag_one(best);
    series_ball_margin(best, best, 1);
    for (int i = 0; i < 2 && pair[i] != NULL && field_status(y->K) == STATUS_OK; i++) {
        frame_locate(offset, y->K, &pair[i]->at, x, prec);
        arb_get_mag(score, offset);
        mag_div(score, score, pair[i]->step);
        if (node_has_room(pair[i], offset, radius)) {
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
        continuation_refuse_centre(y, x);
    }
    return found;
}

path_node *continuation_node_near(arb_t t, continuation *y, spot x, const mag_t radius,
                                  slong prec) {
    path_node *island = continuation_island_near(t, y, x, prec);
    return island != NULL ? island : continuation_node_on_path(t, y, x, radius, prec);
}

status continuation_follow(acb_ptr out, continuation *y, spot x, slong bits) {
    pool scratch;
    pool_init(&scratch);
    path_node *near =
        continuation_node_on_path(pool_arb(&scratch, 1), y, x, pool_mag(&scratch, 1), 64);
    pool_clear(&scratch);
    return near != NULL ? transport_derivatives(out, near, x, bits) : field_status(y->K);
}

static status refuse_series(continuation *y, const number *centre) {
    diag_fail(field_log(y->K), STATUS_CANNOT, "the solution has no power series about %s",
              problem_place_text(&y->eq, spot_of(centre)));
    return diag_remedy(field_log(y->K), "use a smaller domain, or method = \"piecewise\"");
}

status continuation_resolve(resolved_site *out, continuation *y, site where) {
    if (continuation_prepare(y) != STATUS_OK ||
        (where.kind != SITE_POINT && continuation_require_domain(y) != STATUS_OK)) {
        return field_status(y->K);
    }
    *out = (resolved_site){y->start, false, y->start->at.centre};
    if (where.kind == SITE_CENTRE) {
        const spot x = {NULL, where.centre};
        if (!y->solution->analytic || !y->start->at.analytic || !spot_equal(y->K, x, out->x)) {
            *out = (resolved_site){NULL, false, x};
        }
    } else if (where.kind == SITE_POINT) {
        return y->solution->formal != NULL ? refuse_series(y, y->solution->basis.op.point)
                                           : STATUS_OK;
    } else {
        const int end = where.kind == SITE_HIGH_END;
        path_node *own = y->end_nodes[end];
        if (y->ends[end].irregular || y->ends[end].position == NULL) {
            return refuse_series(y, y->ends[end].position);
        }
        *out = (resolved_site){
            own, own == NULL && y->ends[end].singular, {y->ends[end].position, NULL}};
    }
    return STATUS_OK;
}

mag_srcptr continuation_node_reach(continuation *y, path_node *n) {
    if (mag_is_zero(n->reach)) {
        if (y->closed != NULL) {
            mag_inf(n->reach);
        } else {
            reach_of_frame(n->reach, &y->around, &n->at, n->step);
            n->at.reach = y->around.listed || n->at.analytic ? NULL : n->reach;
        }
    }
    return n->reach;
}

/* Probing is slow, so without a list of roots the reach is taken from a node. */
void continuation_ordinary_reach(mag_t out, continuation *y, spot x) {
    if (y->closed == NULL && y->around.listed) {
        const frame at = frame_ordinary(&y->eq, x);
        reach_of_frame(out, &y->around, &at, NULL);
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
    path_node *near = continuation_node_near(t, y, x, size, 64);
    if (near != NULL && near->at.variable.at_infinity) {
        arb_inv(t, t, 64);
        arb_get_mag_lower(out, t);
        mag_inv(size, continuation_node_reach(y, near));
        mag_sub_lower(out, out, size);
    } else if (near != NULL) {
        arb_get_mag(size, t);
        mag_sub_lower(out, continuation_node_reach(y, near), size);
        if (near->at.op != NULL) {
            arb_get_mag_lower(size, t);
            mag_min(out, out, size);
        }
    }
    pool_clear(&scratch);
}

path_node *continuation_better_centre(mag_t reach, continuation *y, spot x) {
    arb_t t;
    mag_t left;
    arb_init(t);
    mag_init(left);
    path_node *best = NULL;
    for (slong i = 0; i < y->analytic_centre_count && y->closed == NULL; i++) {
        frame_locate(t, y->K, &y->analytic_centres[i]->at, x, 64);
        arb_get_mag(left, t);
        mag_sub_lower(left, continuation_node_reach(y, y->analytic_centres[i]), left);
        if (mag_cmp(left, reach) > 0) {
            mag_set(reach, left);
            best = y->analytic_centres[i];
        }
    }
    mag_clear(left);
    arb_clear(t);
    return best;
}

static status continuation_reach(arf_t out, enclosure *self, site where) {
    continuation *y = continuation_of(self);
    resolved_site goal = {0};
    mag_t reach;
    mag_init(reach);
    if (continuation_resolve(&goal, y, where) == STATUS_OK) {
        if (goal.at_origin) {
            mag_inf(reach);
        } else if (goal.own != NULL) {
            mag_set(reach, continuation_node_reach(y, goal.own));
        } else {
            continuation_ordinary_reach(reach, y, goal.x);
            continuation_better_centre(reach, y, goal.x);
        }
    }
    reach_round(reach);
    arf_set_mag(out, reach);
    mag_clear(reach);
    return field_status(y->K);
}

enclosure *enclosure_open(field *K, const local_solution *solution, const number *const ends[2]) {
    static const enclosure_methods METHODS = {.renew_budget = continuation_renew_budget,
                                              .check_domain = continuation_check_domain,
                                              .reach = continuation_reach,
                                              .expand = continuation_expand,
                                              .expand_short = continuation_expand_short,
                                              .asymptotic_reach = continuation_asymptotic_reach,
                                              .asymptotic = continuation_asymptotic,
                                              .parity = continuation_parity,
                                              .value = continuation_value};
    continuation *y = POOL_NEW(field_pool(K), continuation, 1);
    *y = (continuation){
        .base.methods = &METHODS, .K = K, .solution = solution, .given_ends = {ends[0], ends[1]}};
    if (solution->is_complex) {
        y->base = y->imaginary = (enclosure){&METHODS, {&y->base, &y->imaginary}};
    }
    return &y->base;
}
