/* Combines a frame's columns with the solution's coordinates there. */
#include "enclose/transport.h"

#include "enclose/coordinates.h"

static status accurate_coordinates(acb_ptr out, pool *scratch, path_node *at, const germ *columns,
                                   slong bits) {
    const slong count = at->at.count + 1;
    mag_ptr norms = pool_mag(scratch, count);
    for (slong i = 0; i < count; i++) {
        germ_norm(norms + i, columns[i]);
    }
    return coordinates_at(out, at, norms, bits);
}

static germ combine(pool *memory, pool *scratch, field *K, const frame *at, const germ *columns,
                    acb_srcptr coordinates, slong prec) {
    const germ sum =
        germ_combine(at->analytic ? scratch : memory, columns, coordinates, at->count + 1, prec);
    return at->analytic ? germ_as_taylor(memory, K, sum, prec) : sum;
}

expand_outcome transport_expand(germ *out, pool *memory, path_node *at, const mag_t radius,
                                slong depth, slong bits) {
    problem *eq = at->owner->eq;
    pool scratch;
    pool_init(&scratch);
    germ *columns = POOL_NEW(&scratch, germ, at->at.count + 1);
    acb_ptr coordinates = pool_acb(&scratch, at->at.count + 1);
    expand_outcome outcome =
        frame_columns_with_margin(columns, &scratch, eq, &at->at, radius, bits, depth);
    if (outcome == EXPAND_DONE) {
        if (accurate_coordinates(coordinates, &scratch, at, columns, bits) == STATUS_OK) {
            *out = combine(memory, &scratch, eq->K, &at->at, columns, coordinates,
                           bits + TRANSPORT_SPARE_BITS);
        }
        outcome = problem_outcome(eq);
    }
    pool_clear(&scratch);
    return outcome;
}

germ transport_differentiate(pool *memory, field *K, germ b, bool is_analytic, slong count,
                             slong prec) {
    for (slong i = 0; i < count; i++) {
        b = germ_derivative(memory, K, b, prec);
        if (is_analytic) {
            b = germ_of_taylor(memory, K, series_ball_rebase(memory, b.members->balls, 1, prec));
        }
    }
    return b;
}

expand_outcome transport_disc(germ *out, path_node *at, slong derivative, slong bits) {
    problem *eq = at->owner->eq;
    disc *cache = &at->cache;
    if (cache->made == 0 || cache->bits < bits || cache->depth < derivative) {
        const slong depth = FLINT_MAX(FLINT_MAX(cache->depth, derivative), eq->order - 1);
        pool_clear(&cache->memory);
        *cache = (disc){.memory = cache->memory, .depth = depth, .bits = (bits + 31) / 32 * 32};
        cache->derivatives = POOL_NEW(&cache->memory, germ, depth + 1);
        mag_ptr radius = pool_mag(&cache->memory, 1);
        series_ball_margin(radius, at->step, 1);
        const expand_outcome outcome =
            transport_expand(cache->derivatives, &cache->memory, at, radius, depth, cache->bits);
        if (outcome != EXPAND_DONE) {
            return outcome;
        }
        cache->made = 1;
    }
    for (; cache->made <= derivative; cache->made++) {
        cache->derivatives[cache->made] =
            transport_differentiate(&cache->memory, eq->K, cache->derivatives[cache->made - 1],
                                    at->at.analytic, 1, cache->bits + TRANSPORT_SPARE_BITS);
    }
    *out = cache->derivatives[derivative];
    return EXPAND_DONE;
}

status transport_derivatives(acb_ptr out, path_node *near, spot x, slong bits) {
    problem *eq = near->owner->eq;
    const slong prec = bits + TRANSPORT_SPARE_BITS;
    arb_t t;
    arb_init(t);
    frame_locate(t, eq->K, &near->at, x, prec);
    germ derivative;
    for (slong i = 0; i < eq->order && transport_disc(&derivative, near, i, bits) == EXPAND_DONE;
         i++) {
        germ_value(out + i, derivative, t, prec);
    }
    arb_clear(t);
    return field_status(eq->K);
}

expand_outcome transport_expand_beside(germ *out, pool *memory, path_node *near, const frame *at,
                                       const mag_t radius, slong depth, slong bits) {
    problem *eq = near->owner->eq;
    const slong prec = bits + TRANSPORT_SPARE_BITS;
    pool scratch;
    pool_init(&scratch);
    germ *columns = POOL_NEW(&scratch, germ, at->count + 1);
    acb_ptr coordinates = pool_acb(&scratch, eq->order + 1);
    expand_outcome outcome =
        frame_columns_with_margin(columns, &scratch, eq, at, radius, bits, depth);
    if (outcome == EXPAND_DONE &&
        transport_derivatives(coordinates, near, at->centre, bits) != STATUS_OK) {
        outcome = EXPAND_FAILED;
    }
    if (outcome == EXPAND_DONE) {
        for (slong i = 0; i < eq->order; i++) {
            ball_divide_by_factorial(coordinates + i, i, prec);
            if (at->known != NULL && at->known[i] != NULL) {
                ball_of_number(coordinates + i, eq->K, at->known[i], prec);
            }
        }
        acb_one(coordinates + eq->order);
        *out = combine(memory, &scratch, eq->K, at, columns, coordinates, prec);
    }
    pool_clear(&scratch);
    return outcome;
}
