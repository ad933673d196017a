/* A formula's values and limits, with as much precision as their accuracy takes. */
#include "enclose/ball.h"
#include "formula/composed.h"
#include "formula/disc.h"

enum {
    GUARD_BITS = 24,
    ZERO_VALUE_BITS = 4096, /* more are not spent on a value that cannot be told from 0, */
    TINY_BITS = 1 << 14,    /* and none on one that is known to be below 2^-this */
    MOST_EXTRA_BITS = 1 << 15
};

/* The side from which x is approached, if the formula has only a limit there. An x just past a
 * singular end stands for that end. */
static view *side_at(composed *y, const value_request *wanted) {
    survey *s = &y->domain;
    if (wanted->x == NULL) {
        return y->ends[wanted->end].irregular ? composed_view(y, s->ends[wanted->end])
                                              : &s->far[wanted->end];
    }
    for (slong i = 0; i < s->point_count; i++) {
        special_point *point = s->points[i];
        const int side = spot_compare(y->K, spot_of(wanted->x), spot_of(point->x));
        const int end = side > 0;
        if (side == 0 ? number_equal(y->K, wanted->x, point->x)
                      : point == s->ends[end] && !(y->ends[end].analytic && point->is_two_sided)) {
            return composed_view(y, point);
        }
    }
    return NULL;
}

static void value_by_balls(arb_t out, composed *y, const graph_node *n, const value_request *wanted,
                           slong prec) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr centre = pool_arb(&scratch, 1);
    number_enclose_real(centre, y->K, wanted->x, prec);
    disc d;
    disc_open(&d, &scratch, y->domain.g, centre, pool_mag(&scratch, 1), (effort){1, prec, prec});
    const model f = disc_model(&d, n, FLINT_MAX(wanted->floor, -TINY_BITS));
    disc_close(&d) ? arb_set(out, acb_realref(f.c)) : arb_zero_pm_inf(out);
    pool_clear(&scratch);
}

static bool is_settled(const arb_t value, const value_request *wanted, slong extra) {
    if (!arf_is_finite(arb_midref(value)) || arb_rel_accuracy_bits(value) >= wanted->bits) {
        return true;
    }
    return arb_is_finite(value) && arb_contains_zero(value) &&
           (extra >= ZERO_VALUE_BITS ||
            mag_cmp_2exp_si(arb_radref(value), FLINT_MAX(wanted->floor, -TINY_BITS)) <= 0);
}

/* The value of the formula itself, where exact arithmetic gives it. */
static const number *exact_value(composed *y, const value_request *wanted) {
    if (wanted->derivative > 0 || wanted->x == NULL) {
        return NULL;
    }
    field_attempt trial;
    attempt_begin(&trial, y->K);
    const number *value = expr_evaluate(y->K, y->tree, wanted->x);
    const bool is_zero = number_test_zero(y->K, value) == TRUTH_YES;
    return !attempt_end(&trial, y->K) ? NULL : is_zero ? number_si(y->K, 0) : value;
}

static status refuse_value(const composed *y, const value_request *wanted, bool is_limit) {
    field *K = y->K;
    const char *subject = wanted->derivative > 0
                              ? pool_format(field_pool(K), "derivative %ld", wanted->derivative)
                              : "the formula";
    const number *x = wanted->x != NULL ? wanted->x : y->ends[wanted->end].position;
    const char *where = x != NULL          ? spot_text(K, spot_of(x))
                        : wanted->end == 0 ? "-infinity"
                                           : "infinity";
    if (!is_limit) {
        return diag_fail(field_log(K), STATUS_CANNOT,
                         "no value of %s at %s is found within the limit on precision", subject,
                         where);
    }
    diag_fail(field_log(K), STATUS_CANNOT, "the limit of %s at %s is not known", subject, where);
    return diag_remedy(field_log(K), "end the domain short of it");
}

status composed_value(arb_t out, const number **exact, enclosure *self,
                      const value_request *wanted) {
    composed *y = composed_of(self);
    if (composed_prepare(y) != STATUS_OK) {
        return field_status(y->K);
    }
    const graph_node *n = graph_derivative(y->domain.g, y->domain.root, wanted->derivative);
    view *side = side_at(y, wanted);
    const number *known = NULL;
    for (slong extra = GUARD_BITS; field_ok(y->K); extra = 2 * extra + wanted->bits / 4) {
        const slong prec = wanted->bits + extra;
        if (extra > MOST_EXTRA_BITS + wanted->bits ||
            (side != NULL && !view_limit(out, &known, side, n, prec))) {
            return refuse_value(y, wanted, side != NULL);
        }
        if (side == NULL) {
            value_by_balls(out, y, n, wanted, prec);
        }
        if (exact != NULL && side == NULL && extra == GUARD_BITS && arb_is_finite(out) &&
            (arb_contains_zero(out) || !y->domain.g->has_named)) {
            known = exact_value(y, wanted);
        }
        if (known != NULL && number_get_fmpq(NULL, known)) {
            number_enclose_real(out, y->K, known, prec);
        }
        if (is_settled(out, wanted, extra)) {
            break;
        }
    }
    if (exact != NULL) {
        *exact = known;
    }
    return field_status(y->K);
}
