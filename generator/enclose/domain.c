/* Decides which singular points the paths may meet, and puts them there as stops. Exact arithmetic
 * lists most of them. The others, such as the 0 of sin(x)/x, show up as steps that dwindle, and are
 * then looked for among simple numbers; a path never passes one that is not a stop. */
#include "enclose/continuation.h"
#include "enclose/hidden.h"
#include "ode/singular.h"

enum { EDGE_BITS = 64 }; /* singular points are sought up to where an expansion has these */

typedef struct {
    continuation *y;
    const rounded_end *rounded;
} survey;

static int compare(field *K, const number *a, const number *b) {
    return spot_compare(K, spot_of(a), spot_of(b));
}

/* The sign of x less an end, which is NULL if it is infinite. */
static int compare_to_end(field *K, spot x, const number *position, int end) {
    return position != NULL ? spot_compare(K, x, spot_of(position)) : 1 - 2 * end;
}

static bool rounds_to(field *K, const number *x, const rounded_end *end) {
    const int margin = end->holds_borders ? 0 : 1;
    return number_compare(K, x, end->borders[0]) >= margin &&
           number_compare(K, end->borders[1], x) >= margin;
}

end_relation end_relation_to(field *K, const number *point, const number *const given[2],
                             const rounded_end *rounded, int end) {
    if (given[end] == NULL) {
        return END_APART;
    }
    const int outward = end == 0 ? -1 : 1;
    const int side = number_compare(K, point, given[end]);
    if (side == 0) {
        return END_EQUAL;
    }
    if (rounded == NULL || !rounds_to(K, point, &rounded[end])) {
        return END_APART;
    }
    const bool is_beyond =
        side == outward && number_compare(K, point, rounded[end].input) == outward;
    return is_beyond ? END_SHORT : END_PASSES;
}

/* A solution that is analytic at x goes on through it, so only an end that is x is special. */
static end_relation relation_to(const survey *work, const number *x, int end, bool is_analytic) {
    const continuation *y = work->y;
    return end_relation_to(y->K, x, y->given_ends, is_analytic ? NULL : work->rounded, end);
}

static status refuse_crossing(const continuation *y, const char *place_text, const char *x_text,
                              bool inside) {
    diag *log = field_log(y->K);
    diag_fail(log, STATUS_CANNOT,
              "the singular point %s lies %s, and the solution is not shown to be analytic there",
              place_text, inside ? "inside the domain" : "on the way to the domain");
    if (!inside) {
        return diag_remedy(log, "pin the solution down at %s, or on the domain's side of it",
                           x_text);
    }
    const char *border = quoted_number(field_pool(y->K), x_text);
    return diag_remedy(log,
                       "split the domain there, into { %s, %s } and { %s, %s }, with a solution "
                       "for each that is pinned down on its own side",
                       spot_as_end(y->K, spot_of(y->given_ends[0]), 0), border, border,
                       spot_as_end(y->K, spot_of(y->given_ends[1]), 1));
}

static bool is_inside(const continuation *y, spot x) {
    return compare_to_end(y->K, x, y->given_ends[0], 0) > 0 &&
           compare_to_end(y->K, x, y->given_ends[1], 1) < 0;
}

static status refuse_crossing_at(const continuation *y, spot x) {
    return refuse_crossing(y, problem_place_text(&y->eq, x), spot_text(y->K, x), is_inside(y, x));
}

static bool has_basis(const local_operator *op) {
    return (op->kind == POINT_ORDINARY || op->kind == POINT_REGULAR) && op->right_expands;
}

/* Opens the approach to an infinite or irregular end, unless the solution is pinned there. */
static status open_end(continuation *y, int end, const number *centre) {
    const int outward = 2 * end - 1;
    if (y->approaches[end] == NULL && field_ok(y->K)) {
        y->approaches[end] = approach_open(&y->eq, y->solution, y->closed, centre,
                                           centre == NULL ? outward : -outward);
    }
    return y->approaches[end] == NULL
               ? field_status(y->K)
               : approach_anchor(pool_mag(field_pool(y->K), 1), y->approaches[end], EDGE_BITS);
}

/* An end that stops short of a point with no expansion is an ordinary one. */
static void place_irregular_end(continuation *y, int end, const number *point, bool stops_short) {
    if (open_end(y, end, point) == STATUS_OK) {
        y->ends[end] =
            (domain_end){.irregular = true, .stops_short = stops_short, .position = point};
    } else if (stops_short) {
        diag_forgive(field_log(y->K));
        y->approaches[end] = NULL;
    }
}

static void add_analytic_centre(continuation *y, path_node *n) {
    if (n->at.analytic) {
        *POOL_APPEND(field_pool(y->K), y->analytic_centres, y->analytic_centre_count) = n;
    }
}

/* The solutions at a singular point, and what is known of ours there. */
typedef struct {
    const local_basis *basis; /* NULL if there is none that converges */
    const local_basis *entry; /* on the side that the path comes from, unless all are analytic */
    const number *const *known;
    bool is_analytic;
} stop_basis;

static const local_basis *new_basis(const local_operator *op) {
    local_basis *basis = POOL_NEW(field_pool(op->ode->K), local_basis, 1);
    return basis_of(basis, op) == STATUS_OK ? basis : NULL;
}

/* `op` has direction +1, and so has the basis of an analytic solution. */
static stop_basis open_stop(const continuation *y, const local_operator *op, int direction) {
    const known_weights *known = known_find(y->K, y->solution->known, op->point, 1);
    const local_basis *whole =
        has_basis(op) && operator_is_single_valued(op) ? new_basis(op) : NULL;
    if (whole != NULL && basis_is_analytic(whole)) {
        const number *const *weights = known != NULL ? known->weights : NULL;
        const bool turns = known != NULL && known->direction < 0;
        return (stop_basis){whole, whole, turns ? known_turned(whole, weights) : weights, true};
    }
    local_operator inward;
    if (operator_at(&inward, op->ode, op->point, -direction) != STATUS_OK ||
        !(has_basis(&inward) || operator_in_root(&inward, op->ode, op->point, -direction))) {
        return (stop_basis){0};
    }
    const local_basis *entry = new_basis(&inward);
    if (known != NULL && whole != NULL && entry != NULL) {
        const number *const *weights =
            known->direction < 0 ? known_turned(whole, known->weights) : known->weights;
        if (known_is_analytic(whole, weights)) {
            return (stop_basis){whole, entry, weights, true};
        }
    }
    const bool faces = known != NULL && known->direction == -direction;
    return (stop_basis){entry, entry, faces ? known->weights : NULL, false};
}

static frame stop_frame(field *K, stop_basis own) {
    frame at = frame_knowing(own.basis, own.known, own.is_analytic);
    if (own.known != NULL) {
        frame *entry = POOL_NEW(field_pool(K), frame, 1);
        *entry = frame_singular(own.entry, own.is_analytic && own.entry == own.basis);
        at.entry = entry;
    }
    return at;
}

/* The stop for a singular point with direction +1 that the path meets. It is NULL after a failure,
 * and for a point with no convergent basis, which no path enters. */
static path_node *make_stop(const survey *work, const path *route, const local_operator *op) {
    continuation *y = work->y;
    const int far = route->direction > 0 ? 1 : 0;
    const stop_basis own = open_stop(y, op, route->direction);
    const bool smooth = own.is_analytic;
    const end_relation relations[2] = {relation_to(work, op->point, 0, smooth),
                                       relation_to(work, op->point, 1, smooth)};
    if (!smooth && relations[far] == END_APART) {
        refuse_crossing_at(y, spot_of(op->point));
    } else if (own.basis == NULL && field_ok(y->K)) {
        place_irregular_end(y, far, op->point, relations[far] == END_SHORT);
    }
    if (own.basis == NULL || field_status(y->K) != STATUS_OK) {
        return NULL;
    }
    path_node *stop = node_new(&y->eq, stop_frame(y->K, own));
    stop->last = relations[far] != END_APART;
    add_analytic_centre(y, stop);
    for (int end = 0; end < 2; end++) {
        if (relations[end] != END_APART) {
            y->ends[end] = (domain_end){.singular = !smooth || !operator_is_smooth(op),
                                        .analytic = smooth,
                                        .stops_short = relations[end] == END_SHORT,
                                        .position = op->point};
            y->end_nodes[end] = stop;
        }
    }
    return field_status(y->K) == STATUS_OK ? stop : NULL;
}

/* The end as it was given or as it was rounded, whichever lies farther out. */
static const number *outermost(const survey *work, int end) {
    const number *given = work->y->given_ends[end];
    const number *input = work->rounded != NULL ? work->rounded[end].input : given;
    return compare(work->y->K, input, given) == (end == 0 ? -1 : 1) ? input : given;
}

/* Where the search for singular points starts: at infinity, the edge of that frame's disc. */
static const number *search_start(continuation *y, const path *route) {
    if (!y->start->at.variable.at_infinity) {
        return spot_number(y->K, y->start->at.centre);
    }
    arf_t edge;
    arf_init(edge);
    arf_one(edge);
    if (path_measure(y->start) == STATUS_OK) {
        arf_set_mag(edge, y->start->step);
    }
    arf_si_div(edge, -route->direction, edge, 8, ARF_RND_UP);
    const number *result = number_arf(y->K, edge);
    arf_clear(edge);
    return result;
}

static status add_listed_stops(const survey *work, path *route) {
    continuation *y = work->y;
    field *K = y->K;
    const int far = route->direction > 0 ? 1 : 0;
    const number *range[2];
    range[1 - far] = search_start(y, route);
    range[far] = work->rounded != NULL && y->given_ends[far] != NULL
                     ? work->rounded[far].borders[far]
                     : y->given_ends[far];
    singular_list list = {0};
    if ((range[far] != NULL && compare(K, range[0], range[1]) > 0) ||
        singular_points_between(&list, y->eq.ode, range[0], range[1]) != STATUS_OK) {
        return field_status(K);
    }
    path_node **stops = POOL_NEW(field_pool(K), path_node *, list.count);
    slong count = 0;
    for (slong i = 0; i < list.count && y->end_nodes[far] == NULL && !y->ends[far].irregular; i++) {
        const local_operator *op = &list.points[far == 1 ? i : list.count - 1 - i];
        const bool beyond = y->given_ends[far] != NULL &&
                            number_compare(K, op->point, y->given_ends[far]) == route->direction;
        if (number_equal(K, op->point, range[1 - far]) ||
            (beyond && relation_to(work, op->point, far, false) == END_APART)) {
            continue;
        }
        stops[count] = make_stop(work, route, op);
        if (field_status(K) != STATUS_OK) {
            return field_status(K);
        }
        count += stops[count] != NULL;
    }
    while (count > 0) {
        path_add_stop(route, stops[--count]);
    }
    return field_status(K);
}

/* How far a path has to be watched. An expansion shows that no singular point is within its reach.
 */
static const number *search_end(const survey *work, int far) {
    continuation *y = work->y;
    approach *a = y->approaches[far];
    if (a == NULL) {
        return y->end_nodes[far] != NULL ? y->ends[far].position : outermost(work, far);
    }
    mag_ptr radius = pool_mag(field_pool(y->K), 1);
    approach_anchor(radius, a, EDGE_BITS);
    return spot_number(y->K, approach_spot(field_pool(y->K), a, radius));
}

static status add_hidden_stops(const survey *work, path *route) {
    continuation *y = work->y;
    field *K = y->K;
    const int far = route->direction > 0 ? 1 : 0;
    const number *end = search_end(work, far);
    const path_node *last = NULL;
    while (field_status(K) == STATUS_OK && (last = path_walk(route, spot_of(end), true)) != NULL) {
        const number *point =
            hidden_point(last, y->ends[far].position != NULL ? y->ends[far].position : end);
        const path_node *ahead = route->stops;
        local_operator op;
        if (ahead != NULL && hidden_is_in_sight(last, ahead->at.centre.exact)) {
            continue;
        }
        if (point == NULL && !hidden_is_in_sight(last, end)) {
            const char *x_text = spot_text(K, last->at.centre);
            refuse_crossing(y, pool_format(field_pool(K), "near %s", x_text), x_text,
                            is_inside(y, last->at.centre));
        } else if (point != NULL && compare(K, point, end) * route->direction <= 0 &&
                   operator_at(&op, y->eq.ode, point, 1) == STATUS_OK) {
            path_node *stop = make_stop(work, route, &op);
            if (stop != NULL) {
                path_add_stop(route, stop);
            } else if (y->ends[far].irregular) {
                end = search_end(work, far);
            }
        }
    }
    return field_status(K);
}

static bool may_hide_singularities(const continuation *y) {
    const bool rational = y->eq.ode->polynomials != NULL && y->eq.right[0].is_polynomial &&
                          y->eq.right[1].is_polynomial;
    return !rational && !(y->around.listed && y->around.root_count == 0);
}

/* The solution's own point, or the origin of a series that ends: it may be an end, and is inside
 * the domain, or on its wrong side, only if the solution is analytic there. */
static status place_origin(const survey *work, domain_end origin, int direction) {
    continuation *y = work->y;
    bool is_end = false;
    for (int end = 0; end < 2; end++) {
        const end_relation relation = relation_to(work, origin.position, end, origin.analytic);
        if (relation != END_APART) {
            y->ends[end] = origin;
            y->ends[end].stops_short = relation == END_SHORT;
            y->end_nodes[end] = origin.is_point && !origin.irregular ? y->start : NULL;
            is_end = is_end || end == (direction > 0 ? 0 : 1);
        }
    }
    const int near = direction > 0 ? 0 : 1;
    if (!origin.analytic && !is_end &&
        compare_to_end(y->K, spot_of(origin.position), y->given_ends[near], near) == direction) {
        refuse_crossing_at(y, spot_of(origin.position));
    }
    return field_status(y->K);
}

static bool needs_path(const continuation *y, int far) {
    const frame *start = &y->start->at;
    const int direction = far == 1 ? 1 : -1;
    if (start->variable.at_infinity) {
        return direction == -start->variable.direction;
    }
    const bool is_pinned_there = y->approaches[far] != NULL && y->approaches[far]->pinned;
    return !is_pinned_there &&
           compare_to_end(y->K, start->centre, y->ends[far].position, far) == -direction;
}

/* Listed points come first, since a refusal that names one says the most. */
static status survey_side(const survey *work, int far) {
    continuation *y = work->y;
    const bool has_path = y->closed == NULL && needs_path(y, far);
    if (has_path) {
        add_listed_stops(work, &y->paths[far]);
    }
    if (y->given_ends[far] == NULL && open_end(y, far, NULL) == STATUS_OK) {
        y->ends[far].is_point = y->approaches[far]->pinned && y->solution->basis.op.point == NULL;
    }
    if (has_path && field_ok(y->K) && may_hide_singularities(y)) {
        add_hidden_stops(work, &y->paths[far]);
    }
    return field_status(y->K);
}

static status check_domain(const survey *work) {
    continuation *y = work->y;
    const local_operator *op = &y->solution->basis.op;
    for (int end = 0; end < 2; end++) {
        y->ends[end] =
            (domain_end){.analytic = y->given_ends[end] != NULL, .position = y->given_ends[end]};
    }
    const bool irregular = y->solution->formal != NULL;
    if (!irregular) {
        add_analytic_centre(y, y->start);
    }
    if (op->point != NULL) {
        const bool smooth = y->solution->analytic;
        place_origin(work,
                     (domain_end){.singular = !irregular && (!smooth || !operator_is_smooth(op)),
                                  .irregular = irregular,
                                  .is_point = true,
                                  .analytic = smooth,
                                  .position = op->point},
                     op->direction);
    } else if (y->closed != NULL && !y->closed->polynomial) {
        place_origin(work, (domain_end){.singular = true, .position = y->closed->origin.exact},
                     op->direction);
    }
    for (int far = 0; far < 2 && field_ok(y->K); far++) {
        survey_side(work, far);
    }
    return field_status(y->K);
}

status continuation_check_domain(domain_end out[2], enclosure *self, const rounded_end *rounded) {
    continuation *y = continuation_of(self);
    const survey work = {y, rounded};
    if (continuation_prepare(y) == STATUS_OK && !y->checked) {
        y->checked = check_domain(&work) == STATUS_OK;
    }
    out[0] = y->ends[0];
    out[1] = y->ends[1];
    return field_status(y->K);
}

status continuation_require_domain(continuation *y) {
    domain_end ends[2];
    return y->checked ? field_status(y->K) : continuation_check_domain(ends, &y->base, NULL);
}
