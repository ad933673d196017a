/* Opens the enclosure of a formula, and describes the ends of its domain. */
#include "formula/formula.h"

#include "formula/composed.h"

enum { FORMULA_WORK_LIMIT = 1 << 28, ROUGH_BITS = 64, NEAR_BITS = 6 };

/* u, if the tree is written as sqrt(u^2); else NULL. */
static const expr *operand_of_abs(field *K, const expr *e) {
    const bool is_abs = e->kind == EXPR_POW && e->left->kind == EXPR_POW &&
                        expr_same(K, e->right, expr_number(K, number_ratio(K, 1, 2))) &&
                        expr_same(K, e->left->right, expr_si(K, 2));
    return is_abs ? e->left->left : NULL;
}

typedef struct {
    field *K;
    const char *variable;
    const number *const *ends;
    const rounded_end *rounded;
} whole_domain;

/* An operand that changes sign within the rounding of an end keeps its abs. */
static const expr *without_abs(const whole_domain *on, const expr *e) {
    field *K = on->K;
    if (e == NULL || e->left == NULL || !e->has_variable || !field_ok(K)) {
        return e;
    }
    const expr *left = without_abs(on, e->left);
    const expr *right = without_abs(on, e->right);
    if (left != e->left || right != e->right) {
        e = expr_at(K, expr_rebuild(K, e, left, right), e->where);
    }
    const expr *u = operand_of_abs(K, e);
    if (u == NULL || !field_ok(K)) {
        return e;
    }
    survey s;
    survey_open(&s, K, u, on->variable, on->ends);
    const int sign = survey_run(&s, on->rounded) == STATUS_OK ? survey_sign(&s, e) : 0;
    for (int end = 0; end < 2 && field_ok(K); end++) {
        const number *zero = s.ends[end] != NULL ? s.ends[end]->x : NULL;
        if (zero != NULL && on->rounded != NULL &&
            (number_compare(K, on->rounded[end].input, zero) == 2 * end - 1 ||
             number_compare(K, on->ends[end], zero) == 2 * end - 1)) {
            return e;
        }
    }
    return sign == 0 ? e : sign > 0 ? u : expr_neg(K, u);
}

status formula_check(field *K, const expr **tree, const char *variable, const number *const ends[2],
                     const rounded_end *rounded) {
    *tree = without_abs(&(whole_domain){K, variable, ends, rounded}, *tree);
    survey s;
    survey_open(&s, K, *tree, variable, ends);
    return survey_run(&s, rounded);
}

const number *formula_point(field *K, const number *const ends[2]) {
    if (ends[0] != NULL && number_sign(K, ends[0]) > 0) {
        return ends[0];
    }
    return ends[1] != NULL && number_sign(K, ends[1]) < 0 ? ends[1] : number_si(K, 0);
}

/* An end with no transseries is a plain one at which no series has any reach. */
static domain_end describe_special_end(composed *y, int end) {
    survey *s = &y->domain;
    special_point *point = s->ends[end];
    const end_relation relation = end_relation_to(y->K, point->x, s->given, s->rounded, end);
    domain_end out = {.stops_short = relation == END_SHORT, .position = point->x};
    pool scratch;
    pool_init(&scratch);
    viewed found;
    if (view_expand_near(&found, &scratch, composed_view(y, point), s->root, -NEAR_BITS, ROUGH_BITS,
                         false)) {
        out.singular = viewed_is_regular(&found);
        out.irregular = !out.singular;
        out.analytic = viewed_is_analytic(&found) && (point->is_two_sided || relation == END_EQUAL);
    }
    pool_clear(&scratch);
    const bool is_passed = out.analytic && relation != END_EQUAL;
    return is_passed ? (domain_end){.analytic = true, .position = s->given[end]} : out;
}

/* The survey's own, if x is one of those. */
static special_point *point_at(composed *y, const number *x) {
    survey *s = &y->domain;
    for (slong i = 0; i < s->point_count; i++) {
        if (number_equal(y->K, x, s->points[i]->x)) {
            return s->points[i];
        }
    }
    return special_point_new(s->g, x);
}

static void describe_ends(composed *y) {
    survey *s = &y->domain;
    for (int end = 0; end < 2; end++) {
        y->ends[end] = s->ends[end] != NULL ? describe_special_end(y, end)
                                            : (domain_end){.analytic = s->given[end] != NULL,
                                                           .position = s->given[end]};
    }
    y->point = point_at(y, y->origin);
    y->is_checked = true;
    for (int end = 0; end < 2 && field_ok(y->K); end++) {
        const number *x = y->ends[end].position;
        y->ends[end].is_point = x != NULL && number_equal(y->K, x, y->point->x);
        arf_ptr reach = pool_arf(field_pool(y->K), 1);
        arf_one(reach);
        if (x == NULL || y->ends[end].irregular) {
            enclosure_asymptotic_reach(reach, &y->base, end, ROUGH_BITS / 2);
        }
        if (arf_is_zero(reach) && x == NULL) {
            survey_refuse_end(&y->domain, NULL, end);
        }
        y->ends[end].irregular = y->ends[end].irregular && !arf_is_zero(reach);
    }
}

static status check_domain(domain_end out[2], enclosure *self, const rounded_end *rounded) {
    composed *y = composed_of(self);
    if (!y->is_checked && field_ok(y->K)) {
        const number *ends[2] = {y->domain.given[0], y->domain.given[1]};
        survey_open(&y->domain, y->K, y->tree, y->domain.variable, ends);
        if (survey_run(&y->domain, rounded) == STATUS_OK) {
            describe_ends(y);
        }
        y->is_checked = field_ok(y->K);
    }
    out[0] = y->ends[0];
    out[1] = y->ends[1];
    return field_status(y->K);
}

status composed_prepare(composed *y) {
    domain_end ends[2];
    if (check_domain(ends, &y->base, NULL) == STATUS_OK && y->domain.g->work > FORMULA_WORK_LIMIT) {
        diag_fail(field_log(y->K), STATUS_CANNOT,
                  "enclosing the formula takes more than the limit of %d steps",
                  FORMULA_WORK_LIMIT);
        diag_remedy(field_log(y->K), "shorten the domain");
    }
    return field_status(y->K);
}

special_point *composed_site(composed *y, site where) {
    const int end = where.kind == SITE_HIGH_END;
    if (where.kind == SITE_POINT) {
        return y->point;
    }
    if (y->ends[end].position == NULL) {
        survey_refuse_end(&y->domain, NULL, end);
        return NULL;
    }
    return point_at(y, y->ends[end].position);
}

const number *formula_point_of(enclosure *self) {
    return composed_of(self)->origin;
}

/* The lists that grow are not shared. */
enclosure *formula_about(enclosure *self, const number *zero) {
    const composed *whole = composed_of(self);
    composed *y = POOL_NEW(field_pool(whole->K), composed, 1);
    *y = (composed){.base = whole->base,
                    .K = whole->K,
                    .tree = whole->tree,
                    .domain = whole->domain,
                    .is_checked = true,
                    .ends = {whole->ends[0], whole->ends[1]},
                    .origin = zero};
    for (int end = 0; end < 2; end++) {
        y->domain.far[end] = view_new(y->domain.g, NULL, 2 * end - 1);
    }
    y->point = point_at(y, zero);
    return &y->base;
}

bool formula_is_analytic_at_point(enclosure *self) {
    composed *y = composed_of(self);
    return composed_prepare(y) == STATUS_OK && composed_is_analytic_at(y, y->point);
}

static void renew_budget(enclosure *self) {
    composed *y = composed_of(self);
    if (y->is_checked) {
        y->domain.g->work = 0;
    }
}

static int parity_of(enclosure *self) {
    const composed *y = composed_of(self);
    const parity found = expr_parity(y->K, y->tree);
    return (found == PARITY_EVEN) - (found == PARITY_ODD);
}

enclosure *formula_open(field *K, const expr *tree, const char *variable,
                        const number *const ends[2]) {
    static const enclosure_methods METHODS = {.renew_budget = renew_budget,
                                              .check_domain = check_domain,
                                              .reach = composed_reach,
                                              .expand = composed_expand,
                                              .expand_short = composed_expand_short,
                                              .asymptotic_reach = composed_asymptotic_reach,
                                              .asymptotic = composed_asymptotic,
                                              .parity = parity_of,
                                              .value = composed_value};
    composed *y = POOL_NEW(field_pool(K), composed, 1);
    *y = (composed){.base.methods = &METHODS,
                    .K = K,
                    .tree = tree,
                    .origin = formula_point(K, ends),
                    .domain = {.variable = variable, .given = {ends[0], ends[1]}}};
    return &y->base;
}
