/* The reach of a formula's series: the largest radius on which it has a rough model. */
#include "enclose/ball.h"
#include "formula/composed.h"
#include "formula/disc.h"
#include "formula/search.h"

enum {
    ROUGH_TERMS = 20,
    ROUGH_BITS = 64,
    MOST_BITS = 2048,
    REFINED_BITS = 2,
    REACH_BITS = 8,
    MOST_EXPONENT = 1026, /* of a radius: no type has wider pieces */
    SHARED_BITS = 3,      /* a disc gives the reach at centres within 2^-this of its radius */
    CLOSE_BITS = 5,       /* a centre this far inside a special point's reach always uses it, */
    NARROW_BITS = 3       /* and another does unless its disc is this much narrower than the gap */
};

view *composed_view(composed *y, special_point *point) {
    return &point->sides[point == y->domain.ends[1] ? 0 : 1];
}

bool composed_is_analytic_at(const composed *y, const special_point *point) {
    const int end = point == y->domain.ends[1];
    return point != y->domain.ends[end] || y->ends[end].analytic;
}

bool viewed_is_regular(viewed *found) {
    bool holds = !found->space.is_asymptotic && !found->space.has_waves;
    for (slong i = 0; i < found->sum.count; i++) {
        holds = holds && found->sum.terms[i].scale.growth.length == 0 &&
                found->sum.terms[i].scale.log_power >= 0;
    }
    return holds;
}

bool viewed_is_analytic(viewed *found) {
    const trans_term *only = found->sum.terms;
    slong order = 0;
    return viewed_is_regular(found) && found->space.ramification == 1 &&
           (found->sum.count == 0 || (found->sum.count == 1 && only->scale.log_power == 0 &&
                                      number_get_si(&order, only->scale.exponent) && order >= 0));
}

/* An exponent above the domain's length. */
static slong widest_exponent(const composed *y) {
    slong most = VIEW_LEAST_EXPONENT;
    arb_t end;
    arb_init(end);
    for (int side = 0; side < 2; side++) {
        if (y->domain.given[side] != NULL) {
            number_enclose_real(end, y->K, y->domain.given[side], ROUGH_BITS);
        }
        most = y->domain.given[side] == NULL ? MOST_EXPONENT
               : arb_is_zero(end)            ? most
                                  : FLINT_MAX(most, arf_abs_bound_lt_2exp_si(arb_midref(end)) + 4);
    }
    arb_clear(end);
    return FLINT_MIN(most, MOST_EXPONENT);
}

typedef struct {
    composed *y;
    view *side;
    arb_srcptr centre;
    slong prec;
} probe;

static radius_verdict series_holds(void *context, const mag_t radius) {
    const probe *own = context;
    pool scratch;
    pool_init(&scratch);
    viewed found;
    const trans_outcome outcome =
        view_expand(&found, &scratch, own->side, own->y->domain.root, radius,
                    (effort){ROUGH_TERMS, ROUGH_BITS, ROUGH_BITS}, 0);
    const bool is_hopeless =
        outcome == TRANS_NONE || (outcome == TRANS_DONE && !viewed_is_regular(&found));
    pool_clear(&scratch);
    return is_hopeless ? RADIUS_HOPELESS : outcome == TRANS_DONE ? RADIUS_HOLDS : RADIUS_TOO_WIDE;
}

mag_srcptr composed_point_reach(composed *y, special_point *point) {
    if (point->reach == NULL) {
        point->reach = pool_mag(field_pool(y->K), 1);
        probe own = {y, composed_view(y, point), NULL, 0};
        search_radius(point->reach, (radius_search){series_holds, &own, -1, VIEW_LEAST_EXPONENT,
                                                    widest_exponent(y), REFINED_BITS});
    }
    return point->reach;
}

special_point *composed_point_near(arb_t offset, composed *y, const arf_t centre,
                                   const mag_t radius, slong prec) {
    special_point *chosen = NULL;
    mag_t gap, extent;
    mag_init(gap);
    mag_init(extent);
    for (slong i = 0; i < y->domain.point_count && chosen == NULL; i++) {
        special_point *point = y->domain.points[i];
        if (!composed_is_analytic_at(y, point)) {
            continue;
        }
        spot_offset(offset, y->K, (spot){NULL, centre}, spot_of(point->x), prec);
        arb_get_mag(gap, offset);
        mag_mul_2exp_si(extent, radius, NARROW_BITS);
        const bool is_wide = mag_cmp(extent, gap) >= 0;
        mag_add(extent, gap, radius);
        mag_mul_2exp_si(extent, extent, is_wide ? 1 : CLOSE_BITS);
        mag_mul_2exp_si(gap, gap, 2);
        const bool is_in_the_way = mag_cmp(radius, gap) >= 0;
        mag_srcptr reach = composed_point_reach(y, point);
        chosen = mag_cmp(extent, reach) <= 0 || is_in_the_way ? point : NULL;
    }
    mag_clear(gap);
    mag_clear(extent);
    return chosen;
}

static radius_verdict disc_holds(void *context, const mag_t radius) {
    const probe *own = context;
    pool scratch;
    pool_init(&scratch);
    disc d;
    disc_open(&d, &scratch, own->y->domain.g, own->centre, radius,
              (effort){ROUGH_TERMS, own->prec, own->prec / 2});
    disc_scaled(&d, own->y->domain.root);
    const bool holds = disc_close(&d);
    pool_clear(&scratch);
    return holds ? RADIUS_HOLDS : RADIUS_TOO_WIDE;
}

/* What is left of a radius at this distance from its centre, if that is at most 2^-bits of it. */
static bool share_of(mag_t out, const mag_t radius, const arb_t offset, slong bits) {
    arb_get_mag(out, offset);
    mag_mul_2exp_si(out, out, bits);
    const bool is_near = mag_cmp(out, radius) <= 0 && !mag_is_zero(radius);
    mag_mul_2exp_si(out, out, -bits);
    mag_sub_lower(out, radius, out);
    return is_near;
}

static bool known_reach(mag_t out, composed *y, arb_t offset, const arf_t centre) {
    for (slong i = 0; i < y->domain.point_count; i++) {
        special_point *point = y->domain.points[i];
        spot_offset(offset, y->K, (spot){NULL, centre}, spot_of(point->x), ROUGH_BITS);
        if (composed_is_analytic_at(y, point) &&
            share_of(out, composed_point_reach(y, point), offset, 1)) {
            return true;
        }
    }
    for (slong k = 0; k < y->disc_count; k++) {
        const slong i = (y->last_disc + k) % y->disc_count;
        arb_set_arf(offset, centre);
        arb_sub_arf(offset, offset, y->discs[i].centre, MAG_BITS);
        if (share_of(out, y->discs[i].radius, offset, SHARED_BITS)) {
            y->last_disc = i;
            return true;
        }
    }
    return false;
}

static void centre_reach(mag_t out, composed *y, pool *scratch, const arf_t centre) {
    arb_ptr x = pool_arb(scratch, 1);
    if (known_reach(out, y, x, centre)) {
        return;
    }
    const slong prec =
        disc_precision(y->domain.g, y->domain.root, centre, false, ROUGH_BITS, MOST_BITS);
    mag_zero(out);
    if (prec == 0) {
        return;
    }
    arf_ptr last = pool_arf(scratch, 1);
    arf_one(last);
    if (y->disc_count > 0) {
        arf_set_mag(last, y->discs[y->last_disc].radius);
    }
    arb_set_arf(x, centre);
    probe own = {y, NULL, x, prec + ROUGH_BITS / 2};
    search_radius(out, (radius_search){disc_holds, &own, arf_abs_bound_lt_2exp_si(last) - 1,
                                       VIEW_LEAST_EXPONENT, widest_exponent(y), REFINED_BITS});
    if (!mag_is_zero(out)) {
        pool *memory = field_pool(y->K);
        const known_disc added = {pool_arf(memory, 1), pool_mag(memory, 1)};
        arf_set(added.centre, centre);
        mag_set(added.radius, out);
        y->last_disc = y->disc_count;
        *POOL_APPEND(memory, y->discs, y->disc_count) = added;
    }
}

status composed_reach(arf_t out, enclosure *self, site where) {
    composed *y = composed_of(self);
    pool scratch;
    pool_init(&scratch);
    mag_ptr reach = pool_mag(&scratch, 1);
    if (composed_prepare(y) == STATUS_OK && where.kind == SITE_CENTRE) {
        centre_reach(reach, y, &scratch, where.centre);
    } else if (field_ok(y->K)) {
        special_point *point = composed_site(y, where);
        reach = point != NULL && composed_point_reach(y, point) != NULL ? point->reach : reach;
    }
    arf_set_mag(out, reach);
    arf_set_round(out, out, REACH_BITS, ARF_RND_DOWN);
    pool_clear(&scratch);
    return field_status(y->K);
}
