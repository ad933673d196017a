/* Finds a formula's exact zeros of high order, about which a planner needs its series. */
#include "ode/zeros.h"
#include "formula/composed.h"
#include "formula/disc.h"
#include "formula/formula.h"

enum { MOST_MEMBERS = 32, MOST_ZEROS = 16, ROUGH_BITS = 128, NEAR_BITS = 24 };

typedef struct {
    composed *y;
    slong order;
    const number **found; /* rising */
    slong count;
} zero_list;

/* Balls rule out most candidates, before exact arithmetic is tried. */
static bool may_vanish(composed *y, pool *scratch, const number *x, slong order) {
    arb_ptr centre = pool_arb(scratch, 1);
    mag_ptr radius = pool_mag(scratch, 1);
    number_enclose_real(centre, y->K, x, ROUGH_BITS);
    mag_set_ui_2exp_si(radius, 1, -NEAR_BITS);
    disc d;
    disc_open(&d, scratch, y->domain.g, centre, radius, (effort){order + 1, ROUGH_BITS, 0});
    const model f = disc_scaled(&d, y->domain.root).factor;
    bool holds = true;
    for (slong n = 0; n < FLINT_MIN(order, f.length); n++) {
        holds = holds && acb_contains_zero(f.c + n);
    }
    return !disc_close(&d) || holds;
}

static bool vanishes(composed *y, const number *x, slong order) {
    pool scratch;
    pool_init(&scratch);
    view side = view_new(y->domain.g, x, 1);
    viewed found;
    slong exponent = 0;
    const bool holds =
        may_vanish(y, &scratch, x, order) &&
        view_expand_near(&found, &scratch, &side, y->domain.root, -NEAR_BITS, ROUGH_BITS, false) &&
        viewed_is_analytic(&found) && found.sum.count > 0 &&
        number_get_si(&exponent, found.sum.terms->scale.exponent) && exponent >= order;
    pool_clear(&scratch);
    return holds;
}

static bool is_listed(const zero_list *list, const number *x) {
    bool holds = false;
    for (slong i = 0; i < list->count; i++) {
        holds = holds || number_equal(list->y->K, x, list->found[i]);
    }
    return holds;
}

static void insert(zero_list *list, const number *x) {
    field *K = list->y->K;
    const number **slot = POOL_APPEND(field_pool(K), list->found, list->count);
    for (; slot > list->found && number_compare(K, slot[-1], x) > 0; slot--) {
        *slot = slot[-1];
    }
    *slot = x;
}

static void consider(zero_list *list, const number *x, const number *const range[2]) {
    composed *y = list->y;
    field *K = y->K;
    bool is_new = list->count < MOST_ZEROS && number_test_real(K, x) == TRUTH_YES &&
                  number_compare(K, x, range[0]) >= 0 && number_compare(K, x, range[1]) <= 0 &&
                  !number_equal(K, x, y->point->x) && !is_listed(list, x);
    for (int end = 0; end < 2 && is_new; end++) {
        const special_point *point = y->domain.ends[end];
        is_new = point == NULL || y->ends[end].analytic || !number_equal(K, x, point->x);
    }
    if (is_new && vanishes(y, x, list->order)) {
        insert(list, x);
    }
}

static void consider_family(zero_list *list, point_family family, const number *const range[2]) {
    field *K = list->y->K;
    if (family.period == NULL || number_test_real(K, family.period) != TRUTH_YES) {
        consider(list, family.first, range);
        return;
    }
    const number *step = number_mul_si(K, family.period, number_sign(K, family.period));
    arb_ptr turns = pool_arb(field_pool(K), 1);
    fmpz *skipped = pool_fmpz(field_pool(K), 1);
    number_enclose_real(turns, K, number_div(K, number_sub(K, range[0], family.first), step),
                        ROUGH_BITS);
    if (arb_is_finite(turns) && arf_cmpabs_2exp_si(arb_midref(turns), ROUGH_BITS / 2) < 0) {
        arf_get_fmpz(skipped, arb_midref(turns), ARF_RND_FLOOR);
    }
    const number *x = number_add(K, family.first, number_mul(K, number_fmpz(K, skipped), step));
    for (slong k = 0; k < MOST_MEMBERS && field_ok(K) && number_compare(K, x, range[1]) <= 0; k++) {
        consider(list, x, range);
        x = number_add(K, x, step);
    }
}

slong formula_zeros(const number *const **out, enclosure *self, slong order,
                    const number *const range[2]) {
    composed *y = composed_of(self);
    zero_list list = {y, order, NULL, 0};
    if (composed_prepare(y) != STATUS_OK) {
        return 0;
    }
    field_attempt trial;
    attempt_begin(&trial, y->K);
    family_list candidates = {.K = y->K};
    zeros_add(&candidates, y->tree);
    for (slong i = 0; i < candidates.count && field_ok(y->K); i++) {
        consider_family(&list, candidates.families[i], range);
    }
    const number *point = y->point->x;
    if (list.count > 0 && number_compare(y->K, point, range[0]) >= 0 &&
        number_compare(y->K, point, range[1]) <= 0 && vanishes(y, point, 1)) {
        insert(&list, point);
    }
    *out = list.found;
    return attempt_end(&trial, y->K) ? list.count : 0;
}
