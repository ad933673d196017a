/* Values at single points and at the ends, with as much precision as their accuracy takes. */
#include "enclose/continuation.h"

enum {
    DIRECT_BITS = 2000,
    ZERO_VALUE_BITS = 4096, /* more are not spent on a value that cannot be told from 0 */
    NEGLIGIBLE_BITS = 128   /* a value this far below the floor is not worked out */
};

static void closed_value(acb_t out, pool *scratch, continuation *y, spot x, slong derivative,
                         slong bits) {
    arb_ptr u = pool_arb(scratch, 1);
    mag_ptr radius = pool_mag(scratch, 1);
    spot_offset(u, y->K, x, y->closed->origin, bits);
    arb_mul_si(u, u, y->closed->direction, bits);
    arb_get_mag(radius, u);
    germ_value(out, closed_form_at_origin(scratch, y->closed, derivative, radius, bits), u, bits);
}

/* At thousands of bits one long series costs less than a path of them. False when the series at the
 * solution's own point does not reach, is too long, or cancels too much. */
static bool direct_value(acb_t out, pool *scratch, continuation *y, spot x, slong derivative,
                         slong bits) {
    const frame *at = &y->start->at;
    arb_ptr t = pool_arb(scratch, 1);
    mag_ptr radius = pool_mag(scratch, 2);
    mag_ptr twice = radius + 1;
    frame_locate(t, y->K, at, x, bits);
    arb_get_mag(radius, t);
    mag_mul_2exp_si(twice, radius, 1);
    if (bits < DIRECT_BITS || !y->around.listed || !(at->analytic || arb_is_positive(t)) ||
        mag_cmp(twice, continuation_node_reach(y, y->start)) > 0) {
        return false;
    }
    germ series;
    if (transport_expand(&series, scratch, y->start, radius, derivative + 1, bits) != EXPAND_DONE) {
        diag_forgive(field_log(y->K));
        return false;
    }
    series = transport_differentiate(scratch, y->K, series, at->analytic, derivative, bits);
    germ_value(out, series, t, bits);
    return acb_rel_accuracy_bits(out) > bits / 2;
}

/* `is_final` is set when more bits would not help. */
static status plain_value(acb_t value, bool *is_final, continuation *y, spot x, slong derivative,
                          slong bits) {
    pool scratch;
    pool_init(&scratch);
    acb_zero(value);
    far_outcome far = FAR_UNSERVED;
    if (y->closed != NULL) {
        closed_value(value, &scratch, y, x, derivative, bits);
    } else if ((far = continuation_far_value(value, y, x, derivative, bits)) == FAR_UNSERVED &&
               !direct_value(value, &scratch, y, x, derivative, bits)) {
        arb_ptr t = pool_arb(&scratch, 1);
        path_node *near = continuation_node_on_path(t, y, x, pool_mag(&scratch, 1), bits);
        germ series;
        if (near != NULL && transport_disc(&series, near, derivative, bits) == EXPAND_DONE) {
            germ_value(value, series, t, bits);
        }
    }
    if (!acb_is_finite(value)) {
        arb_zero_pm_inf(acb_realref(value));
        arb_zero_pm_inf(acb_imagref(value));
    }
    if (!y->solution->is_complex) {
        germ_require_real(y->K, value);
        arb_zero(acb_imagref(value));
    }
    for (component taken = COMPONENT_REAL; taken <= COMPONENT_IMAGINARY; taken++) {
        if (continuation_lacks(y, taken)) {
            arb_zero(component_of_ball(value, taken));
        }
    }
    *is_final = far == FAR_VAGUE && acb_contains_zero(value);
    pool_clear(&scratch);
    return field_status(y->K);
}

/* A value far below the floor becomes a ball about 0, so that no digits are sought for it. */
static void drop_digits(arb_t x, slong floor) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    if (floor != NO_FLOOR && !arb_is_zero(x) &&
        mag_cmp_2exp_si(size, floor - NEGLIGIBLE_BITS) < 0) {
        arb_zero(x);
        mag_set_ui_2exp_si(arb_radref(x), 1, floor - NEGLIGIBLE_BITS);
    }
    mag_clear(size);
}

/* The site that x is, if it is the solution's own point or an end with a frame of its own. An x
 * just past a singular end has no value of its own, and stands for that end. */
static bool find_site(site *out, continuation *y, const number *x) {
    for (int end = 0; end < 2; end++) {
        const domain_end *known = &y->ends[end];
        if (!known->singular && !known->irregular && y->end_nodes[end] == NULL) {
            continue;
        }
        const int side = spot_compare(y->K, spot_of(x), spot_of(known->position));
        if (side == 0 || (!known->analytic && side == (end == 0 ? -1 : 1))) {
            *out = (site){end == 0 ? SITE_LOW_END : SITE_HIGH_END, NULL};
            return side != 0 || number_equal(y->K, x, known->position);
        }
    }
    const number *point = y->solution->basis.op.point;
    *out = (site){SITE_POINT, NULL};
    return point != NULL && spot_equal(y->K, spot_of(x), spot_of(point));
}

/* A derivative that the known weights give, or NULL. */
static const number *known_value(continuation *y, const number *x, slong derivative) {
    const number *const *known = continuation_known_at(y, spot_of(x));
    const number *value = known != NULL && derivative < y->eq.order ? known[derivative] : NULL;
    for (slong k = 2; value != NULL && k <= derivative; k++) {
        value = number_mul_si(y->K, value, k);
    }
    return value;
}

/* `exact` receives the component that `self` encloses, if that is known; else `out` is set. */
static status try_value(acb_t out, const number **exact, bool *is_final, enclosure *self,
                        const value_request *wanted, slong bits) {
    continuation *y = continuation_of(self);
    const number *x = wanted->x;
    const slong derivative = wanted->derivative;
    site where;
    if (x == NULL || find_site(&where, y, x)) {
        y->eq.least_norm = NULL; /* however small a coefficient is, it may make a limit infinite */
        const int end = x == NULL ? wanted->end : where.kind == SITE_HIGH_END;
        const number *parts[2] = {NULL, NULL};
        x == NULL || (where.kind != SITE_POINT && y->ends[end].irregular)
            ? continuation_far_limit(out, parts, y, end, derivative, bits)
            : continuation_site_limit(out, parts, y, where, derivative, bits);
        *exact = parts[component_of(self) == COMPONENT_IMAGINARY];
        return field_status(y->K);
    }
    if (field_status(y->K) != STATUS_OK) {
        return field_status(y->K);
    }
    if (y->closed != NULL) {
        *exact = closed_form_value(y->closed, x, derivative);
        if (field_status(y->K) != STATUS_OK) {
            diag_forgive(field_log(y->K));
            *exact = NULL;
        }
    } else {
        *exact = known_value(y, x, derivative);
    }
    *exact = *exact != NULL ? component_of_number(y->K, *exact, component_of(self)) : NULL;
    return *exact != NULL ? STATUS_OK : plain_value(out, is_final, y, spot_of(x), derivative, bits);
}

static bool is_accurate(const arb_t x, slong bits, slong floor) {
    return arb_rel_accuracy_bits(x) >= bits || !arf_is_finite(arb_midref(x)) ||
           (arb_contains_zero(x) && mag_cmp_2exp_si(arb_radref(x), floor) <= 0);
}

/* Whether a component is accurate beside the modulus, which is at least the other component. */
static bool is_accurate_beside(const arb_t x, const arb_t other, slong bits) {
    if (!arf_is_finite(arb_midref(other))) {
        return arb_contains_zero(x);
    }
    mag_t allowed;
    mag_init(allowed);
    arb_get_mag_lower(allowed, other);
    mag_mul_2exp_si(allowed, allowed, -bits);
    const bool accurate = mag_cmp(arb_radref(x), allowed) < 0;
    mag_clear(allowed);
    return accurate;
}

static status find_value(arb_t out, const number **exact, enclosure *self,
                         const value_request *wanted) {
    continuation *y = continuation_of(self);
    acb_t value;
    acb_init(value);
    arb_srcptr own = component_of_ball(value, component_of(self));
    arb_srcptr other = own == acb_realref(value) ? acb_imagref(value) : acb_realref(value);
    const slong bits = wanted->bits;
    const number *known = NULL;
    bool is_final = false;
    if (continuation_prepare(y) == STATUS_OK) {
        continuation_require_domain(y);
    }
    y->eq.wanted_bits = bits;
    for (slong extra = GUARD_BITS; field_status(y->K) == STATUS_OK; extra = 2 * extra + bits / 4) {
        if (bits + extra > ENCLOSE_PRECISION_LIMIT) {
            problem_refuse_length(&y->eq, spot_of(wanted->x));
        } else if (try_value(value, &known, &is_final, self, wanted, bits + extra) == STATUS_OK) {
            arb_set(out, own);
            drop_digits(out, wanted->floor);
            if (known != NULL || is_final || is_accurate(out, bits, wanted->floor) ||
                is_accurate_beside(out, other, bits) ||
                (acb_contains_zero(value) && arb_is_finite(out) && extra >= ZERO_VALUE_BITS)) {
                break;
            }
        }
    }
    if (known != NULL && field_status(y->K) == STATUS_OK) {
        ball_of_number(value, y->K, known, bits + GUARD_BITS);
        arb_swap(out, acb_realref(value));
    }
    acb_clear(value);
    if (exact != NULL) {
        *exact = known;
    }
    return field_status(y->K);
}

static status value_above_floor(arb_t out, const number **exact, enclosure *self,
                                const value_request *wanted) {
    continuation *y = continuation_of(self);
    if (wanted->x == NULL || wanted->floor == NO_FLOOR) {
        return find_value(out, exact, self, wanted);
    }
    if (continuation_prepare(y) != STATUS_OK) {
        return field_status(y->K);
    }
    mag_t least_norm;
    mag_init(least_norm);
    mag_set_ui_2exp_si(least_norm, 1, wanted->floor - NEGLIGIBLE_BITS);
    y->eq.least_norm = least_norm;
    find_value(out, exact, self, wanted);
    y->eq.least_norm = NULL;
    mag_clear(least_norm);
    return field_status(y->K);
}

/* Whether the solution is pinned down at this infinity, or has known weights there. */
static bool is_known_toward(const continuation *y, int direction) {
    const local_operator *op = &y->solution->basis.op;
    return (op->point == NULL && op->direction == direction) ||
           known_find(y->K, y->solution->known, NULL, direction) != NULL;
}

/* Whether the solution is even or odd on the whole line, and only the infinity opposite to x says
 * that it decays. A path toward x would have to lose the growing solutions by cancellation. */
static bool is_mirrored(enclosure *self, const value_request *wanted) {
    const continuation *y = continuation_of(self);
    if (!y->checked || y->ends[0].position != NULL || y->ends[1].position != NULL ||
        is_known_toward(y, 1) == is_known_toward(y, -1) || enclosure_parity(self) == 0) {
        return false;
    }
    const int side = wanted->x == NULL
                         ? 2 * wanted->end - 1
                         : spot_compare(y->K, spot_of(wanted->x), spot_of(number_si(y->K, 0)));
    return side != 0 && is_known_toward(y, -side);
}

status continuation_value(arb_t out, const number **exact, enclosure *self,
                          const value_request *wanted) {
    if (!is_mirrored(self, wanted)) {
        return value_above_floor(out, exact, self, wanted);
    }
    field *K = continuation_of(self)->K;
    value_request image = *wanted;
    image.x = wanted->x != NULL ? number_neg(K, wanted->x) : NULL;
    image.end = 1 - wanted->end;
    const bool is_odd = (enclosure_parity(self) < 0) == (wanted->derivative % 2 == 0);
    if (value_above_floor(out, exact, self, &image) == STATUS_OK && is_odd) {
        arb_neg(out, out);
        if (exact != NULL && *exact != NULL) {
            *exact = number_neg(K, *exact);
        }
    }
    return field_status(K);
}
