/* Each step stays under half of the reach, so a path slows down near singular points, complex ones
 * too, and cannot step over one. It enters a singular frame once that frame's disc holds a node. */
#include "enclose/path.h"

#include "enclose/apparent.h"
#include "enclose/reach.h"

/* Steps dwindle when they fall this many bits below the position, or below 2^-DWINDLE_BITS. */
enum { DWINDLE_BITS = 64 };
/* A series about infinity may converge all the way to 0, where no ordinary frame could follow it.
 * Its disc stops at |x| = 2^-INFINITY_STEP_BITS. */
enum { INFINITY_STEP_BITS = 32 };

static void clear_node(void *element) {
    pool_clear(&((path_node *)element)->cache.memory);
}

path_node *node_new(problem *eq, frame at) {
    pool *memory = field_pool(eq->K);
    mag_ptr radii = pool_mag(memory, 2);
    path_node *n = pool_own(memory, 1, sizeof *n, clear_node);
    *n = (path_node){.at = at, .step = radii, .reach = radii + 1, .index = -1};
    pool_init(&n->cache.memory);
    return n;
}

static void append(path *route, path_node *n) {
    n->owner = route;
    n->index = route->count++;
    if (n->index == route->capacity) {
        POOL_APPEND(field_pool(route->eq->K), route->nodes, route->capacity);
    }
    route->nodes[n->index] = n;
}

void path_init(path *out, problem *eq, path_node *start, int direction, mag_srcptr longest_step) {
    *out = (path){.eq = eq, .direction = direction, .longest_step = longest_step};
    append(out, start);
}

/* An upper bound on the distance between two finite centres. */
static void distance_between(mag_t out, field *K, const path_node *a, const path_node *b) {
    arb_t offset;
    arb_init(offset);
    spot_offset(offset, K, a->at.centre, b->at.centre, 32);
    arb_get_mag(out, offset);
    arb_clear(offset);
}

static status measure_from(path_node *n, const mag_t guess) {
    problem *eq = n->owner->eq;
    mag_t most;
    mag_init(most);
    if (n->at.variable.at_infinity) {
        mag_set_ui_2exp_si(most, 1, INFINITY_STEP_BITS);
    } else {
        const path_node *start = n->owner->nodes[0];
        if (start->at.variable.at_infinity && n->at.centre.dyadic != NULL) {
            arf_get_mag(most, n->at.centre.dyadic);
        } else if (!start->at.variable.at_infinity) {
            distance_between(most, eq->K, n, start);
        }
        mag_max(most, most, n->owner->longest_step);
    }
    reach_step(n->step, eq, &n->at, guess, most);
    mag_clear(most);
    if (mag_is_zero(n->step)) {
        diag_fail(field_log(eq->K), STATUS_CANNOT, "the equation cannot be expanded about %s",
                  problem_place_text(eq, n->at.centre));
        diag_remedy(field_log(eq->K), "scale the variable so that the coefficients are nearer to "
                                      "1, or pin the solution down on the domain's side of there");
    }
    return field_status(eq->K);
}

status path_measure(path_node *n) {
    if (!mag_is_zero(n->step)) {
        return field_status(n->owner->eq->K);
    }
    mag_t one;
    mag_init(one);
    mag_one(one);
    const status result = measure_from(n, one);
    mag_clear(one);
    return result;
}

static bool can_enter(const path_node *stop, const path_node *from) {
    if (from->at.op != NULL) {
        return false;
    }
    mag_t distance;
    mag_init(distance);
    distance_between(distance, stop->owner->eq->K, stop, from);
    const bool within = mag_cmp(distance, stop->step) <= 0;
    mag_clear(distance);
    return within;
}

void path_add_stop(path *route, path_node *stop) {
    stop->owner = route;
    stop->next_stop = route->stops;
    route->stops = stop;
    while (route->count > 2 && path_measure(stop) == STATUS_OK &&
           can_enter(stop, route->nodes[route->count - 2])) {
        route->count--;
    }
}

/* A short dyadic number in the last node's disc, near its edge, and short of the next stop. */
static void choose_centre(arf_t out, const path *route, const path_node *last) {
    field *K = route->eq->K;
    pool scratch;
    pool_init(&scratch);
    mag_ptr step = pool_mag(&scratch, 1);
    arf_ptr stride = pool_arf(&scratch, 1);
    arb_ptr x = pool_arb(&scratch, 1);
    mag_inf(step);
    if (route->stops != NULL && !last->at.variable.at_infinity) {
        distance_between(step, K, route->stops, last);
        mag_mul_2exp_si(step, step, -1);
    }
    mag_min(step, step, last->step);
    arf_set_mag(stride, step);
    if (last->at.variable.at_infinity) {
        arf_si_div(out, -route->direction, stride, 8, ARF_RND_UP);
    } else {
        /* Go 31/32 of the step, then round back by less than 1/32 of it. */
        const slong grain = arf_abs_bound_lt_2exp_si(stride) - 6;
        spot_enclose(x, K, last->at.centre, 64);
        const slong size = arf_abs_bound_lt_2exp_si(arb_midref(x)); /* near WORD_MIN for 0 */
        const slong prec = FLINT_MAX(size, grain) - grain + 64;
        spot_enclose(x, K, last->at.centre, prec);
        arf_mul_si(stride, stride, (slong)route->direction * 31, 64, ARF_RND_DOWN);
        arf_mul_2exp_si(stride, stride, -5);
        arf_add(out, arb_midref(x), stride, prec, ARF_RND_NEAR);
        arf_mul_2exp_si(out, out, -grain);
        (route->direction > 0 ? arf_floor : arf_ceil)(out, out);
        arf_mul_2exp_si(out, out, grain);
    }
    pool_clear(&scratch);
}

/* Moves a centre back toward the last one, by a small part of the way. */
static void step_off_apparent_point(arf_t centre, const path *route, const path_node *last) {
    arb_t way;
    arb_init(way);
    for (int tries = 0; tries < 8 && apparent_is_near(route->eq, (spot){NULL, centre}); tries++) {
        if (last->at.variable.at_infinity) {
            arb_set_arf(way, centre);
        } else {
            spot_offset(way, route->eq->K, (spot){NULL, centre}, last->at.centre, 32);
        }
        const slong grain = arf_abs_bound_lt_2exp_si(arb_midref(way)) - 6;
        arf_set_si_2exp_si(arb_midref(way), route->direction, grain);
        arf_sub(centre, centre, arb_midref(way), ARF_PREC_EXACT, ARF_RND_DOWN);
    }
    arb_clear(way);
}

static status extend(path *route) {
    problem *eq = route->eq;
    path_node *last = route->nodes[route->count - 1];
    path_node *stop = route->stops;
    if (route->count >= PATH_NODE_LIMIT) {
        diag_fail(field_log(eq->K), STATUS_CANNOT,
                  "following the solution takes more than %d steps, which reach %s",
                  PATH_NODE_LIMIT, problem_place_text(eq, last->at.centre));
        return diag_remedy(field_log(eq->K), "keep the domain well short of there, or pin the "
                                             "solution down at an ordinary point in the domain");
    }
    if (path_measure(last) != STATUS_OK || (stop != NULL && path_measure(stop) != STATUS_OK)) {
        return field_status(eq->K);
    }
    if (stop != NULL && can_enter(stop, last)) {
        route->stops = stop->next_stop;
        append(route, stop);
        return STATUS_OK;
    }
    arf_ptr centre = pool_arf(field_pool(eq->K), 1);
    choose_centre(centre, route, last);
    step_off_apparent_point(centre, route, last);
    path_node *next = node_new(eq, frame_ordinary(eq, (spot){NULL, centre}));
    append(route, next);
    return measure_from(next, last->step);
}

static bool is_past(const path *route, const path_node *n, spot x) {
    return !n->at.variable.at_infinity &&
           spot_compare(route->eq->K, n->at.centre, x) * route->direction > 0;
}

static bool dwindles(const path *route) {
    const path_node *last = route->nodes[route->count - 1];
    const path_node *before = route->nodes[route->count - 2];
    if (last->at.op != NULL || before->at.op != NULL || mag_cmp(last->step, before->step) >= 0) {
        return false;
    }
    const slong size = FLINT_MAX(arf_abs_bound_lt_2exp_si(last->at.centre.dyadic), -DWINDLE_BITS);
    return mag_cmp_2exp_si(last->step, size - DWINDLE_BITS) < 0;
}

const path_node *path_walk(path *route, spot goal, bool watch) {
    while (!route->nodes[route->count - 1]->last &&
           !is_past(route, route->nodes[route->count - 1], goal) && extend(route) == STATUS_OK) {
        if (watch && dwindles(route)) {
            return route->nodes[route->count - 1];
        }
    }
    return NULL;
}

bool path_gets_to(path *route, spot x, slong steps) {
    for (;;) {
        const path_node *n = route->nodes[FLINT_MIN(route->count - 1, steps)];
        if (n->last || is_past(route, n, x)) {
            return true;
        }
        if (route->count > steps || extend(route) != STATUS_OK) {
            return false;
        }
    }
}

status path_neighbours(path_node *out[2], path *route, spot x) {
    path_walk(route, x, false);
    slong before = 0;
    slong after = route->count;
    while (after - before > 1) {
        const slong middle = before + (after - before) / 2;
        *(is_past(route, route->nodes[middle], x) ? &after : &before) = middle;
    }
    out[0] = route->nodes[before];
    out[1] = after < route->count ? route->nodes[after] : NULL;
    return path_measure(out[0]);
}
