/* Lays the points that a shot passes. The choice affects the cost, and scales the determinant. */
#include "boundary/eigen/shooting.h"

#include "boundary/eigen/step.h"
#include "enclose/apparent.h"
#include "number/binding.h"

enum {
    DWINDLED_BITS = 64, /* a step this far below the way that is left has met a singular point */
    ANCHOR_TRIES = 1200 /* each changes the distance by a sixth, either way */
};

typedef struct {
    shooting *s;
    field *K;
    mesh *out;
    mag_ptr length; /* of the latest step */
    slong work_limit;
} mesh_layer;

static bool obstruct(mesh_layer *layer, const char *cause, const char *where) {
    layer->s->obstacle = pool_format(field_pool(layer->K), "%s %s", cause, where);
    return false;
}

/* The point at which the station's local variable is about t. */
static spot spot_at(field *K, const shot_station *at, const mag_t t) {
    pool *memory = field_pool(K);
    const int direction = at->local.variable.direction;
    if (at->at.point != NULL) {
        return step_beside(memory, K, at->local.centre, direction, t);
    }
    mag_ptr length = pool_mag(memory, 1);
    mag_inv(length, t);
    return step_beside(memory, K, (spot){NULL, pool_arf(memory, 1)}, direction, length);
}

/* The station's local variable at its neighbour, or 1 if it has none there. */
static void distance_to(mag_t out, field *K, const shot_station *at,
                        const shot_station *neighbour) {
    arb_t t;
    arb_init(t);
    mag_one(out);
    if (neighbour != at && neighbour->at.point != NULL) {
        frame_locate(t, K, &at->local, spot_of(neighbour->at.point), 32);
    }
    if (arb_is_finite(t) && arb_is_positive(t)) {
        arb_get_mag(out, t);
    }
    arb_clear(t);
}

static bool decays_from(spot *x, field *K, const shot_station *at, const mag_t t) {
    acb_t slope;
    acb_init(slope);
    *x = spot_at(K, at, t);
    const bool decays = decay_slope(slope, at, K, x);
    acb_clear(slope);
    return decays;
}

/* About the farthest point from the station from which the decay is shown. */
static bool find_decay(spot *x, field *K, const shot_station *at, mag_t t) {
    if (!decay_slope(NULL, at, K, NULL)) {
        return false;
    }
    for (slong i = 0; i < ANCHOR_TRIES / 4 && decays_from(x, K, at, t); i++) {
        mag_mul_2exp_si(t, t, 1);
    }
    for (slong i = 0; i < ANCHOR_TRIES; i++) {
        if (decays_from(x, K, at, t)) {
            return true;
        }
        mag_mul_ui(t, t, 5);
        mag_div_ui(t, t, 6);
    }
    return false;
}

/* Whether the frame has a series at all, which is quick to tell. */
static bool has_series(mesh_layer *layer, const frame *at) {
    mag_t radius;
    mag_init(radius);
    mag_set_ui_2exp_si(radius, 1, -1024);
    const bool has = frame_growth(&layer->s->eq, at, radius, 4) <= STEP_GROWTH;
    mag_clear(radius);
    return has;
}

/* The ordinary point that stands for the first or the last station. */
static bool find_anchor(spot *x, mesh_layer *layer, const shot_station *at,
                        const shot_station *neighbour) {
    field *K = layer->K;
    *x = spot_of(at->at.point);
    if (at->kind == STATION_ORDINARY) {
        return true;
    }
    mag_ptr t = pool_mag(field_pool(K), 2);
    mag_ptr most = t + 1;
    distance_to(most, K, at, neighbour);
    if (at->kind == STATION_IRREGULAR) {
        return find_decay(x, K, at, most) ||
               obstruct(layer, "no solution is shown to decay, while the others grow, toward",
                        station_text(&layer->s->eq, at->at));
    }
    if (station_keeps_margins(at, K) && has_series(layer, &at->local)) {
        mag_set(t, most);
        step_length(t, &layer->s->eq, &at->local, most, 0);
    }
    if (mag_is_zero(t)) {
        return obstruct(layer, "the solutions change their kind at",
                        station_text(&layer->s->eq, at->at));
    }
    *x = spot_at(K, at, t);
    return true;
}

static void add_node(mesh_layer *layer, spot x, const shot_station *at) {
    *POOL_APPEND(field_pool(layer->K), layer->out->nodes, layer->out->count) = (mesh_node){x, at};
}

/* A step on from x, or less if that keeps clear of an apparent singular point. */
static spot next_node(const mesh_layer *layer, spot x, int direction) {
    pool *memory = field_pool(layer->K);
    mag_ptr length = pool_mag(memory, 1);
    spot next = step_beside(memory, layer->K, x, direction, layer->length);
    for (ulong eighths = 7; eighths > 0 && apparent_is_near(&layer->s->eq, next); eighths--) {
        mag_mul_ui(length, layer->length, eighths);
        mag_mul_2exp_si(length, length, -3);
        next = step_beside(memory, layer->K, x, direction, length);
    }
    return next;
}

/* Adds the nodes up to `goal`, in either direction. */
static bool walk_to(mesh_layer *layer, spot goal, const shot_station *at) {
    problem *eq = &layer->s->eq;
    pool *memory = field_pool(layer->K);
    arb_ptr offset = pool_arb(memory, 1);
    mag_ptr left = pool_mag(memory, 2);
    mag_ptr limit = left + 1;
    for (spot x = layer->out->nodes[layer->out->count - 1].x;
         spot_compare(layer->K, x, goal) != 0;) {
        const frame here = frame_ordinary(eq, x);
        spot_offset(offset, layer->K, goal, x, 32);
        arb_get_mag(left, offset);
        mag_mul_2exp_si(limit, left, 1);
        const bool can_start = has_series(layer, &here);
        if (can_start) {
            step_length(layer->length, eq, &here, limit, 0);
        }
        if (can_start && mag_cmp(layer->length, left) >= 0) {
            break;
        }
        mag_mul_2exp_si(limit, left, -DWINDLED_BITS);
        if (!can_start || mag_cmp(layer->length, limit) < 0) {
            return obstruct(layer, "the equation is singular, not real or too large near",
                            problem_place_text(eq, x));
        }
        if (eq->work > layer->work_limit) {
            return obstruct(layer, "the solutions change too fast to follow", "there");
        }
        x = next_node(layer, x, arf_sgn(arb_midref(offset)));
        add_node(layer, x, NULL);
    }
    add_node(layer, goal, at);
    return true;
}

static bool lay(mesh_layer *layer) {
    const shot_station *first = layer->s->stations;
    const shot_station *last = first + layer->s->station_count - 1;
    spot x;
    if (!find_anchor(&x, layer, first, first == last ? first : first + 1)) {
        return false;
    }
    add_node(layer, x, first);
    for (const shot_station *at = first + 1; at <= last; at++) {
        if (!find_anchor(&x, layer, at, at - 1) || !walk_to(layer, x, at)) {
            return false;
        }
    }
    return true;
}

const mesh *shooting_mesh(shooting *s, const acb_t range, slong work_limit) {
    field *K = s->eq.K;
    pool *memory = field_pool(K);
    mesh_layer layer = {s, K, POOL_NEW(memory, mesh, 1), pool_mag(memory, 1), work_limit};
    mag_one(layer.length);
    s->obstacle = "the problem is not shown to be real and analytic in the eigenvalue";
    field_attempt trial;
    attempt_begin(&trial, K);
    field_bind(K, range);
    const bool is_laid = lay(&layer);
    field_bind(K, NULL);
    return attempt_end(&trial, K) && is_laid ? layer.out : NULL;
}
