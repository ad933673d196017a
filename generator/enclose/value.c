/* Values at single points, and limits at singular ends. */
#include "enclose/inside.h"

enum {
    DIRECT_BITS = 2000,
    ZERO_VALUE_BITS = 4096, /* more are not spent on a value that cannot be told from 0 */
    NEGLIGIBLE_BITS = 128,  /* a value this far below the floor is not worked out */
    LIMIT_RADIUS_BITS = 4   /* a limit is read from a disc this far inside the reach */
};

static const slong NO_FLOOR = WORD_MIN / 4;

static status refuse_limit(enclosure *y, const expansion *e) {
    diag_fail(field_log(y->K), STATUS_CANNOT,
              "the limit at %s is not known: the term that would decide it cannot be told from 0",
              problem_place_text(&y->eq, spot_of(e->centre)));
    return diag_remedy(field_log(y->K), "pin the solution down at that point");
}

/* The limit, when the first part is unbounded or waves: it is decided by the parts of that size. */
static status wild_limit(arb_t out, enclosure *y, const expansion *e) {
    const series_part *first = e->parts;
    pool scratch;
    pool_init(&scratch);
    arb_ptr steady = pool_arb(&scratch, 3);
    arb_ptr swing = steady + 1;
    arb_ptr size = steady + 2;
    slong waves = 0;
    for (const series_part *part = first;
         part < first + e->part_count && part->log_power == first->log_power &&
         number_equal(y->K, part->exponent, first->exponent);
         part++) {
        if (part->wave == WAVE_NONE) {
            arb_set(steady, part->coefficients);
        } else {
            arb_abs(size, part->coefficients);
            arb_add(swing, swing, size, 64);
            waves += arb_contains_zero(part->coefficients) ? 0 : 1;
        }
    }
    arb_abs(size, steady);
    const bool bounded = first->log_power == 0 && number_sign(y->K, first->exponent) == 0;
    if (!bounded && arb_gt(size, swing)) {
        const bool positive = arb_is_positive(steady) == (first->log_power % 2 == 0);
        positive ? arb_pos_inf(out) : arb_neg_inf(out);
    } else if (waves > 0 && (bounded || arb_is_zero(steady))) {
        arb_indeterminate(out);
    } else {
        refuse_limit(y, e);
    }
    pool_clear(&scratch);
    return field_status(y->K);
}

static status read_limit(arb_t out, const number **exact, enclosure *y, const expansion *e) {
    const series_part *first = e->parts;
    const int sign = e->part_count == 0 ? 1 : number_sign(y->K, first->exponent);
    if (sign > 0) {
        arb_zero(out);
        *exact = number_si(y->K, 0);
        return field_status(y->K);
    }
    const bool waves = first->wave != WAVE_NONE ||
                       (e->part_count > 1 && number_sign(y->K, first[1].exponent) == 0);
    if (sign < 0 || first->log_power > 0 || waves) {
        return wild_limit(out, y, e);
    }
    arb_set(out, first->coefficients);
    *exact = first->exact_count > 0 ? first->exact[0] : NULL;
    return field_status(y->K);
}

static status limit_at(arb_t out, const number **exact, enclosure *y, site where, slong derivative,
                       slong bits) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr radius = pool_arf(&scratch, 1);
    expansion e;
    enclosure_reach(radius, y, where);
    if (arf_cmp_si(radius, 1) > 0) {
        arf_one(radius);
    }
    arf_mul_2exp_si(radius, radius, -LIMIT_RADIUS_BITS - bits / 8);
    const expansion_request wanted = {where, radius, derivative, bits};
    if (field_status(y->K) == STATUS_OK &&
        enclosure_expand(&e, &scratch, y, &wanted) == EXPAND_DONE) {
        read_limit(out, exact, y, &e);
    }
    pool_clear(&scratch);
    return field_status(y->K);
}

static void closed_value(acb_t out, pool *scratch, enclosure *y, spot x, slong derivative,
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
static bool direct_value(acb_t out, pool *scratch, enclosure *y, spot x, slong derivative,
                         slong bits) {
    const frame *at = &y->start->at;
    arb_ptr t = pool_arb(scratch, 1);
    mag_ptr radius = pool_mag(scratch, 2);
    mag_ptr twice = radius + 1;
    frame_locate(t, y->K, at, x, bits);
    arb_get_mag(radius, t);
    mag_mul_2exp_si(twice, radius, 1);
    if (bits < DIRECT_BITS || !y->around.listed || !(at->analytic || arb_is_positive(t)) ||
        mag_cmp(twice, enclosure_node_reach(y, y->start)) > 0) {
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

static status plain_value(arb_t out, enclosure *y, spot x, slong derivative, slong bits) {
    pool scratch;
    pool_init(&scratch);
    acb_ptr value = pool_acb(&scratch, 1);
    if (y->closed != NULL) {
        closed_value(value, &scratch, y, x, derivative, bits);
    } else if (!direct_value(value, &scratch, y, x, derivative, bits)) {
        arb_ptr t = pool_arb(&scratch, 1);
        path_node *near = enclosure_node_near(t, y, x, pool_mag(&scratch, 1), bits);
        germ series;
        if (near != NULL && transport_disc(&series, near, derivative, bits) == EXPAND_DONE) {
            germ_value(value, series, t, bits);
        }
    }
    germ_require_real(y->K, value);
    acb_is_finite(value) ? arb_set(out, acb_realref(value)) : arb_zero_pm_inf(out);
    pool_clear(&scratch);
    return field_status(y->K);
}

/* A value far below the floor becomes a ball about 0, so that no digits are sought for it. */
static void drop_digits(arb_t x, slong floor) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    if (!arb_is_zero(x) && mag_cmp_2exp_si(size, floor - NEGLIGIBLE_BITS) < 0) {
        arb_zero(x);
        mag_set_ui_2exp_si(arb_radref(x), 1, floor - NEGLIGIBLE_BITS);
    }
    mag_clear(size);
}

/* The site that x is, if it is the solution's own point or an end with a frame of its own. An x
 * just past a singular end has no value of its own, and stands for that end. */
static bool find_site(site *out, enclosure *y, const number *x) {
    for (int end = 0; end < 2; end++) {
        const domain_end *known = &y->ends[end];
        const int side = spot_compare(y->K, spot_of(x), spot_of(known->position));
        if ((known->singular || y->end_nodes[end] != NULL) &&
            (side == 0 || (!known->analytic && side == (end == 0 ? -1 : 1)))) {
            *out = (site){end == 0 ? SITE_LOW_END : SITE_HIGH_END, NULL};
            return side != 0 || number_equal(y->K, x, known->position);
        }
    }
    const spot point = y->start->at.centre;
    *out = (site){SITE_POINT, NULL};
    return !spot_is_infinite(point) && spot_equal(y->K, spot_of(x), point);
}

static status try_value(arb_t out, const number **exact, enclosure *y, const number *x,
                        slong derivative, slong bits) {
    site where;
    if (find_site(&where, y, x)) {
        y->eq.least_norm = NULL; /* however small a coefficient is, it may make a limit infinite */
        return limit_at(out, exact, y, where, derivative, bits);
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
    }
    return *exact != NULL ? STATUS_OK : plain_value(out, y, spot_of(x), derivative, bits);
}

static bool is_accurate(const arb_t x, slong bits, slong floor) {
    return arb_rel_accuracy_bits(x) >= bits || !arf_is_finite(arb_midref(x)) ||
           (arb_contains_zero(x) && mag_cmp_2exp_si(arb_radref(x), floor) <= 0);
}

static status find_value(arb_t out, const number **exact, enclosure *y, const number *x,
                         slong derivative, slong bits, slong floor) {
    const number *known = NULL;
    if (enclosure_prepare(y) == STATUS_OK) {
        enclosure_require_domain(y);
    }
    y->eq.wanted_bits = bits;
    for (slong extra = GUARD_BITS; field_status(y->K) == STATUS_OK; extra = 2 * extra + bits / 4) {
        if (bits + extra > ENCLOSE_PRECISION_LIMIT) {
            problem_refuse_length(&y->eq, spot_of(x));
        } else if (try_value(out, &known, y, x, derivative, bits + extra) == STATUS_OK) {
            drop_digits(out, floor);
            if (known != NULL || is_accurate(out, bits, floor) ||
                (arb_contains_zero(out) && arb_is_finite(out) && extra >= ZERO_VALUE_BITS)) {
                break;
            }
        }
    }
    if (known != NULL && field_status(y->K) == STATUS_OK) {
        acb_t value;
        acb_init(value);
        ball_of_number(value, y->K, known, bits + GUARD_BITS);
        arb_swap(out, acb_realref(value));
        acb_clear(value);
    }
    if (exact != NULL) {
        *exact = known;
    }
    return field_status(y->K);
}

status enclosure_value(arb_t out, const number **exact, enclosure *y, const number *x,
                       slong derivative, slong bits) {
    return find_value(out, exact, y, x, derivative, bits, NO_FLOOR);
}

status enclosure_value_within(arb_t out, enclosure *y, const number *x, slong derivative,
                              slong bits, slong floor) {
    if (enclosure_prepare(y) != STATUS_OK) {
        return field_status(y->K);
    }
    mag_t least_norm;
    mag_init(least_norm);
    mag_set_ui_2exp_si(least_norm, 1, floor - NEGLIGIBLE_BITS);
    y->eq.least_norm = least_norm;
    find_value(out, NULL, y, x, derivative, bits, floor);
    y->eq.least_norm = NULL;
    mag_clear(least_norm);
    return field_status(y->K);
}
