/* Picks points from the families at which an equation may be singular, and keeps those where it
 * is. */
#include "ode/singular.h"

#include "number/local.h"
#include "ode/zeros.h"

enum { NEIGHBOURS = 2, LOCATING_BITS = 128 };

typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDE_EITHER } side;

typedef struct {
    const equation *ode;
    side side;
    family_list candidates;
    local_operator *points; /* rising */
    slong count;
    bool complete;
} search;

static search search_new(const equation *ode, side wanted) {
    field *K = ode->K;
    search s = {.ode = ode, .side = wanted, .candidates = {.K = K}};
    const expr *const *entries = NULL;
    const slong count =
        ode->derivation != NULL ? derivation_entries(&entries, K, ode->derivation) : 0;
    for (slong i = 0; i < count; i++) {
        zeros_add_singularities(&s.candidates, entries[i]);
    }
    if (ode->derivation == NULL && wanted != SIDE_RIGHT) {
        zeros_add(&s.candidates, ode->coefficients[ode->order]);
        for (slong i = 0; i <= ode->order; i++) {
            zeros_add_singularities(&s.candidates, ode->coefficients[i]);
        }
    }
    if (ode->derivation == NULL && wanted != SIDE_LEFT) {
        zeros_add_singularities(&s.candidates, ode->right);
    }
    s.complete = !s.candidates.incomplete;
    /* What cannot be solved, as x - sin(x) = 0, most often has a root at one of these. */
    for (slong guess = -1; guess <= 1 && !s.complete; guess++) {
        *POOL_APPEND(field_pool(K), s.candidates.families, s.candidates.count) =
            (point_family){.first = number_si(K, guess)};
    }
    return s;
}

static status search_finish(singular_list *out, const search *s) {
    *out = (singular_list){.points = s->points, .count = s->count, .complete = s->complete};
    return field_status(s->ode->K);
}

/* A point that cannot be judged is listed as undecided. */
static local_operator classify(const equation *ode, const number *point) {
    local_operator op;
    if (operator_at(&op, ode, point, 1) == STATUS_CANNOT) {
        diag_forgive(field_log(ode->K));
        op = (local_operator){.ode = ode,
                              .point = point,
                              .direction = 1,
                              .root = 1,
                              .kind = POINT_UNDECIDED,
                              .fault = {.derivative = ode->order}};
    }
    return op;
}

static bool is_singular(const search *s, const local_operator *op) {
    if (s->side == SIDE_LEFT || op->kind != POINT_ORDINARY) {
        return s->side != SIDE_RIGHT && op->kind != POINT_ORDINARY;
    }
    return !operator_is_smooth(op) || !operator_is_single_valued(op);
}

static void consider(search *s, const number *point, bool whatever_its_kind) {
    field *K = s->ode->K;
    slong at = s->count;
    for (slong i = s->count - 1; i >= 0 && field_status(K) == STATUS_OK; i--) {
        const int order = number_order(K, point, s->points[i].point);
        if (order == 0 &&
            number_test_zero(K, number_sub(K, point, s->points[i].point)) == TRUTH_YES) {
            return;
        }
        at = order < 0 ? i : at;
    }
    if (field_status(K) != STATUS_OK) {
        return;
    }
    const local_operator op = classify(s->ode, point);
    if (whatever_its_kind || is_singular(s, &op)) {
        *POOL_APPEND(field_pool(K), s->points, s->count) = op;
        for (slong i = s->count - 1; i > at; i--) {
            s->points[i] = s->points[i - 1];
        }
        s->points[at] = op;
    }
}

static const number *member(field *K, const point_family *family, const number *k) {
    return number_add(K, family->first, number_mul(K, family->period, k));
}

static void consider_first_members(search *s) {
    field *K = s->ode->K;
    for (slong i = 0; i < s->candidates.count; i++) {
        const point_family *family = &s->candidates.families[i];
        if (family->period == NULL) {
            consider(s, family->first, false);
            continue;
        }
        s->complete = false;
        for (slong k = -NEIGHBOURS; k <= NEIGHBOURS; k++) {
            consider(s, member(K, family, number_si(K, k)), false);
        }
    }
}

/* Whether the tree is t^least times an analytic function. */
static bool vanishes_to(const local_operator *op, const expr *e, slong least) {
    field *K = op->ode->K;
    local_form form = {0};
    slong power = 0;
    if (e != NULL &&
        local_form_of(&form, K, expr_localize(K, e, op->point, op->direction)) != LOCAL_FOUND) {
        return false;
    }
    return form.count == 0 || (form.count == 1 && form.terms->log_power == 0 &&
                               number_get_si(&power, form.terms->exponent) && power >= least);
}

/* At infinity d/dt is -x^2*d/dx, so the slopes must fall as fast as t^2. */
bool singular_is_made(const local_operator *op) {
    const derivation *origin = op->ode->derivation;
    const slong width = origin != NULL ? origin->size + 1 : 0;
    field_attempt trial;
    attempt_begin(&trial, op->ode->K);
    bool is_made = origin != NULL && op->kind == POINT_REGULAR &&
                   (op->point == NULL || operator_is_single_valued(op));
    for (slong i = 0; is_made && i < width * width; i++) {
        const expr *e = combination_entry(origin->rows[i / width], origin->size, i % width);
        is_made = vanishes_to(op, e, op->point == NULL && i / width < origin->size ? 2 : 0);
    }
    return attempt_end(&trial, op->ode->K) && is_made;
}

status singular_points(singular_list *out, const equation *ode) {
    search s = search_new(ode, SIDE_LEFT);
    consider_first_members(&s);
    if (field_status(ode->K) == STATUS_OK) {
        const local_operator infinity = classify(ode, NULL);
        if (infinity.kind != POINT_ORDINARY && !singular_is_made(&infinity)) {
            *POOL_APPEND(field_pool(ode->K), s.points, s.count) = infinity;
        }
    }
    return search_finish(out, &s);
}

status singular_points_of_right_side(singular_list *out, const equation *ode) {
    search s = search_new(ode, SIDE_RIGHT);
    consider_first_members(&s);
    return search_finish(out, &s);
}

/* The integer nearest to the real part of `a`, give or take 1/100: rounding at 500/1009 in place of
 * 1/2 keeps the usual exact values away from a tie. */
static const number *integer_near(field *K, const number *a) {
    arb_ptr ball = pool_arb(field_pool(K), 1);
    fmpz *k = pool_fmpz(field_pool(K), 1);
    a = number_add(K, a, number_ratio(K, 500, 1009));
    number_enclose_real(ball, K, a, LOCATING_BITS);
    if (!arb_is_finite(ball) || mag_cmp_2exp_si(arb_radref(ball), -8) > 0 ||
        arf_cmpabs_2exp_si(arb_midref(ball), LOCATING_BITS / 2) > 0) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the point is more than the limit of 2^%d periods along a row of singular points",
                  LOCATING_BITS / 2);
        diag_remedy(field_log(K), "shift the variable by a multiple of the period");
        return number_si(K, 0);
    }
    arf_get_fmpz(k, arb_midref(ball), ARF_RND_FLOOR);
    return number_fmpz(K, k);
}

/* The k at which first + k*period is x. Its real part gives the nearest member. */
static const number *position_in(field *K, const point_family *family, const number *x) {
    return number_div(K, number_sub(K, x, family->first), family->period);
}

/* A point that may or may not be real leaves a gap in the list. */
static bool is_shown_real(search *s, const number *point) {
    const truth real = number_test_real(s->ode->K, point);
    s->complete = s->complete && real != TRUTH_UNKNOWN;
    return real == TRUTH_YES;
}

static void consider_between(search *s, const number *point, const number *low,
                             const number *high) {
    field *K = s->ode->K;
    if (is_shown_real(s, point) && (low == NULL || number_compare(K, low, point) <= 0) &&
        (high == NULL || number_compare(K, point, high) <= 0)) {
        consider(s, point, false);
    }
}

static void consider_family_between(search *s, const point_family *family, const number *low,
                                    const number *high) {
    field *K = s->ode->K;
    if (!number_is_real(K, family->period)) {
        const number *k = number_div(K, number_im(K, family->first), number_im(K, family->period));
        consider_between(s, member(K, family, integer_near(K, number_neg(K, k))), low, high);
        return;
    }
    if (!is_shown_real(s, family->first)) {
        return;
    }
    const bool rises = number_sign(K, family->period) > 0;
    const number *from = NULL;
    slong count = SINGULAR_POINT_LIMIT + 1;
    if (low != NULL && high != NULL) {
        from = integer_near(K, position_in(K, family, rises ? low : high));
        const number *to = integer_near(K, position_in(K, family, rises ? high : low));
        count = number_get_si(&count, number_sub(K, to, from)) ? count : SINGULAR_POINT_LIMIT + 1;
    }
    if (count > SINGULAR_POINT_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "from %s to %s there are more singular points than the limit of %d",
                  low != NULL ? number_text(K, low) : "-infinity",
                  high != NULL ? number_text(K, high) : "infinity", SINGULAR_POINT_LIMIT);
        diag_remedy(field_log(K), "choose a domain between two of them, which lie %s apart",
                    number_text(K, rises ? family->period : number_neg(K, family->period)));
        return;
    }
    for (slong k = 0; k <= count; k++) {
        consider_between(s, member(K, family, number_add_si(K, from, k)), low, high);
    }
}

status singular_points_between(singular_list *out, const equation *ode, const number *low,
                               const number *high) {
    search s = search_new(ode, SIDE_EITHER);
    for (slong i = 0; i < s.candidates.count && field_status(ode->K) == STATUS_OK; i++) {
        const point_family *family = &s.candidates.families[i];
        if (family->period == NULL) {
            consider_between(&s, family->first, low, high);
        } else {
            consider_family_between(&s, family, low, high);
        }
    }
    return search_finish(out, &s);
}

static void consider_other(search *s, const number *candidate, const number *point,
                           bool whatever_its_kind) {
    field *K = s->ode->K;
    if (point == NULL || number_test_zero(K, number_sub(K, candidate, point)) != TRUTH_YES) {
        consider(s, candidate, whatever_its_kind);
    }
}

status singular_points_around(singular_list *out, const equation *ode, const number *point) {
    field *K = ode->K;
    search s = search_new(ode, SIDE_EITHER);
    for (slong i = 0; i < s.candidates.count && field_status(K) == STATUS_OK; i++) {
        const point_family *family = &s.candidates.families[i];
        if (family->period == NULL) {
            consider_other(&s, family->first, point, false);
            continue;
        }
        if (point == NULL || number_has_parameters(K, position_in(K, family, point))) {
            s.complete = false;
            continue;
        }
        const number *nearest = integer_near(K, position_in(K, family, point));
        for (slong k = -NEIGHBOURS; k <= NEIGHBOURS; k++) {
            consider_other(&s, member(K, family, number_add_si(K, nearest, k)), point,
                           FLINT_ABS(k) == NEIGHBOURS);
        }
    }
    return search_finish(out, &s);
}
