/* Serves what lies past an end of the domain, and what lies so far out that a path would be long.
 * An *island* is a path of its own, whose first node takes its coordinates from an expansion. */
#include "enclose/continuation.h"
#include "ode/singular.h"

enum {
    OPTIONAL_ORDER_LIMIT = 4, /* past a finite end, no expansion is sought for a higher order, */
    OPTIONAL_SIZE_LIMIT = 64, /* or where the order times a degree is higher */
    VALUE_STEPS = 24,         /* a path with more is long for a value, */
    SERIES_STEPS = 128,       /* or for a Taylor series */
    ISLAND_BITS = 192,        /* that an expansion gives where an island is made */
    ISLANDS_SEARCHED = 64,    /* the latest ones */
    START_BITS = 320          /* that it gives where the paths from an irregular point start */
};

static bool is_small(const equation *ode) {
    bool small = ode->order <= OPTIONAL_ORDER_LIMIT;
    for (slong i = 0; i <= ode->order && ode->polynomials != NULL; i++) {
        small = small && ode->order * poly_degree(ode->polynomials[i]) <= OPTIONAL_SIZE_LIMIT;
    }
    return small;
}

/* Whether a path can go on from a finite end to infinity. */
static bool way_is_clear(continuation *y, int end) {
    const number *range[2] = {NULL, NULL};
    range[1 - end] = y->ends[end].position;
    singular_list list = {0};
    bool clear = (y->end_nodes[end] == NULL || y->end_nodes[end] == y->start) &&
                 singular_points_between(&list, y->eq.ode, range[0], range[1]) == STATUS_OK &&
                 list.complete;
    const number *point = y->solution->basis.op.point;
    for (slong i = 0; i < list.count; i++) {
        clear = clear && y->solution->analytic && point != NULL &&
                number_equal(y->K, list.points[i].point, point);
    }
    return clear;
}

/* What lies that way: also an irregular `point` that the end stops well short of. */
static approach *find_approach(continuation *y, int end) {
    if (y->approaches[end] == NULL && !y->looked_past[end] && field_ok(y->K)) {
        y->looked_past[end] = true;
        const slong work = y->eq.work;
        field_attempt trial;
        attempt_begin(&trial, y->K);
        approach *found = y->closed != NULL || (is_small(y->eq.ode) && way_is_clear(y, end))
                              ? approach_open(&y->eq, y->solution, y->closed, NULL, 2 * end - 1)
                              : NULL;
        y->approaches[end] = attempt_end(&trial, y->K) ? found : NULL;
        y->eq.work = work;
    }
    return y->approaches[end];
}

static approach *approach_past(continuation *y, int end) {
    const bool is_ready =
        continuation_prepare(y) == STATUS_OK && continuation_require_domain(y) == STATUS_OK;
    approach *a = is_ready ? find_approach(y, end) : NULL;
    return a != NULL && (a->along.centre == NULL || y->ends[end].irregular) ? a : NULL;
}

status continuation_asymptotic_reach(arf_t out, enclosure *self, int end, slong bits) {
    continuation *y = continuation_of(self);
    arf_zero(out);
    approach *a = approach_past(y, end);
    if (a != NULL && field_ok(y->K)) {
        const slong work = y->eq.work;
        mag_srcptr reach = approach_reach(a, bits);
        if (field_recover(y->K, true)) {
            arf_set_mag(out, reach);
        }
        y->eq.work = work;
    }
    return field_status(y->K);
}

approach *continuation_require_approach(continuation *y, int end) {
    approach *a = approach_past(y, end);
    if (a == NULL) {
        diag_fail(field_log(y->K), STATUS_CANNOT,
                  "the solution has no known expansion at %sinfinity", end == 0 ? "-" : "");
    }
    return a;
}

expand_outcome continuation_asymptotic(asymptotic_expansion *out, pool *memory, enclosure *self,
                                       const asymptotic_request *wanted) {
    continuation *y = continuation_of(self);
    approach *a = continuation_require_approach(y, wanted->end);
    pool scratch;
    pool_init(&scratch);
    mag_ptr radius = pool_mag(&scratch, 1);
    /* arf_get_mag may round up even a number that fits, so the lower bound is tried first. */
    arf_get_mag_lower(radius, wanted->radius);
    arf_ptr exact = pool_arf(&scratch, 1);
    arf_set_mag(exact, radius);
    if (!arf_equal(exact, wanted->radius)) {
        arf_get_mag(radius, wanted->radius);
    }
    const slong derivative = wanted->derivative;
    const basis_request series = {radius, wanted->bits, derivative, derivative};
    const factored_sum *sums =
        a != NULL ? connection_expand(&scratch, y, a, &series, wanted->weight_bits) : NULL;
    if (sums != NULL) {
        factored_sum sum = sums[derivative];
        if (!wanted->is_complex && continuation_lacks(y, component_of(self))) {
            sum.count = 0;
        }
        if (component_of(self) == COMPONENT_IMAGINARY &&
            !wanted->is_complex) { /* Im(y) = Re(-i*y) */
            acb_ptr minus_i = pool_acb(&scratch, 1);
            acb_set_si_si(minus_i, 0, -1);
            sum = factored_combine(&scratch, &sum, minus_i, 1, ARF_PREC_EXACT);
        }
        (wanted->is_complex ? factored_complex_form : factored_real_form)(
            out, memory, &a->along, sum, wanted->radius, wanted->bits);
    }
    pool_clear(&scratch);
    return problem_outcome(&y->eq);
}

/* The approach that lies ahead of x, unless the first steps of the path get to x. */
static approach *approach_for(continuation *y, spot x, slong steps) {
    const frame *start = &y->start->at;
    const int side = start->variable.at_infinity ? -start->variable.direction
                                                 : spot_compare(y->K, x, start->centre);
    approach *known = y->approaches[side >= 0];
    if (known != NULL && known->pinned && known->irregular != NULL) {
        return known;
    }
    const bool has_path =
        side == start->variable.direction || start->analytic || start->variable.at_infinity;
    const bool is_far = has_path && side != 0 && !path_gets_to(&y->paths[side >= 0], x, steps);
    return is_far && y->checked ? find_approach(y, side >= 0) : NULL;
}

far_outcome continuation_far_value(acb_t out, continuation *y, spot x, slong derivative,
                                   slong bits) {
    approach *a = approach_for(y, x, VALUE_STEPS);
    return a != NULL ? connection_value(out, y, a, x, derivative, bits) : FAR_UNSERVED;
}

typedef struct {
    continuation *y;
    approach *toward;
} island;

static status supply_coordinates(acb_ptr out, void *context, spot x, slong bits);

static path_node *source_node(continuation *y, approach *a, spot x) {
    pool *memory = field_pool(y->K);
    island *source = POOL_NEW(memory, island, 1);
    *source = (island){y, a};
    if (x.dyadic != NULL) {
        arf_ptr centre = pool_arf(memory, 1);
        arf_set(centre, x.dyadic);
        x.dyadic = centre;
    }
    path_node *n = node_new(&y->eq, frame_ordinary(&y->eq, x));
    n->source = (node_source){supply_coordinates, source};
    return n;
}

static path *island_at(continuation *y, approach *a, spot x, int direction) {
    pool *memory = field_pool(y->K);
    path *route = POOL_NEW(memory, path, 1);
    arb_ptr offset = pool_arb(memory, 1);
    mag_ptr longest = pool_mag(memory, 1);
    const number *centre = a->along.centre;
    spot_offset(offset, y->K, x, spot_of(centre != NULL ? centre : number_si(y->K, 0)), 32);
    arb_get_mag(longest, offset);
    path_init(route, &y->eq, source_node(y, a, x), direction, longest);
    return route;
}

/* For more bits than the expansion gives at x: from farther out, inward, which is the direction in
 * which the pinned solution gains on all others. */
static status follow_inward(acb_ptr out, continuation *y, approach *a, spot x, slong bits) {
    pool scratch;
    pool_init(&scratch);
    mag_ptr radius = pool_mag(&scratch, 2);
    arb_ptr t = pool_arb(&scratch, 1);
    ray_locate(t, &a->along, x, 32);
    arb_get_mag_lower(radius + 1, t);
    if (approach_anchor(radius, a, bits + bits / 4 + 256) == STATUS_OK) {
        if (mag_cmp(radius, radius + 1) >= 0) {
            problem_refuse_length(&y->eq, x);
        } else {
            const int inward = a->along.centre == NULL ? -a->along.direction : a->along.direction;
            path_node *pair[2];
            path *route = island_at(y, a, ray_spot(&scratch, &a->along, radius), inward);
            if (path_neighbours(pair, route, x) == STATUS_OK) {
                transport_derivatives(out, pair[0], x, bits);
            }
        }
    }
    pool_clear(&scratch);
    return field_status(y->K);
}

static status supply_coordinates(acb_ptr out, void *context, spot x, slong bits) {
    const island *own = context;
    continuation *y = own->y;
    bits += TRANSPORT_SPARE_BITS;
    bool served = true;
    for (slong k = y->eq.order - 1; k >= 0 && served; k--) {
        served = connection_value(out + k, y, own->toward, x, k, bits) == FAR_SERVED;
    }
    if (!served) {
        own->toward->pinned ? follow_inward(out, y, own->toward, x, bits)
                            : continuation_follow(out, y, x, bits);
    }
    for (slong k = 0; k < y->eq.order; k++) {
        if (!y->solution->is_complex) {
            germ_require_real(y->K, out + k);
            arb_zero(acb_imagref(out + k));
        }
        ball_divide_by_factorial(out + k, k, bits + TRANSPORT_SPARE_BITS);
    }
    return field_status(y->K);
}

path_node *continuation_start_beside(continuation *y) {
    const local_operator *op = &y->solution->basis.op;
    approach *a = approach_open(&y->eq, y->solution, NULL, op->point, op->direction);
    mag_ptr radius = pool_mag(field_pool(y->K), 1);
    if (a == NULL || approach_anchor(radius, a, START_BITS + 8) != STATUS_OK) {
        return NULL;
    }
    y->approaches[(op->point == NULL) == (op->direction > 0)] = a;
    return source_node(y, a, ray_spot(field_pool(y->K), &a->along, radius));
}

path_node *continuation_island_near(arb_t t, continuation *y, spot x, slong prec) {
    approach *a = approach_for(y, x, SERIES_STEPS);
    if (a == NULL) {
        return NULL;
    }
    pool scratch;
    pool_init(&scratch);
    mag_ptr distance = pool_mag(&scratch, 1);
    path_node *found = NULL;
    for (slong i = y->island_count - 1;
         found == NULL && i >= FLINT_MAX(y->island_count - ISLANDS_SEARCHED, 0); i--) {
        frame_locate(t, y->K, &y->islands[i]->at, x, prec);
        arb_get_mag(distance, t);
        mag_mul_ui(distance, distance, 5);
        mag_mul_2exp_si(distance, distance, -2);
        found = mag_cmp(distance, y->islands[i]->step) <= 0 ? y->islands[i] : NULL;
    }
    if (found == NULL && x.dyadic != NULL &&
        connection_value(pool_acb(&scratch, 1), y, a, x, 0, ISLAND_BITS) == FAR_SERVED) {
        found = island_at(y, a, x, 1)->nodes[0];
        arb_zero(t);
        if (path_measure(found) == STATUS_OK) {
            *POOL_APPEND(field_pool(y->K), y->islands, y->island_count) = found;
        }
    }
    pool_clear(&scratch);
    return field_ok(y->K) ? found : NULL;
}
