/* Eliminates the system of h*y, h*y', ..., and reads the weights from the start of y's series. */
#include "formula/rescaled.h"

#include "formula/weights.h"
#include "number/local.h"
#include "ode/eliminate.h"

typedef struct {
    field *K;
    const local_solution *y;
    const rescaling *wanted;
    const number *origin; /* the only place where h may be 0 or singular */
    slong degree;         /* m */
    bool has_branch;      /* h has a power that is not whole */
} rescaler;

static slong monomial_degree(field *K, poly p) {
    return p.length > 0 && poly_valuation(K, p) == poly_degree(p) ? poly_degree(p) : -1;
}

static poly polynomial_of(field *K, const expr *e) {
    poly p = {0};
    return local_get_polynomial(&p, K, e) ? p : (poly){0};
}

const number *rescaling_factor(field *K, const expr *argument) {
    const poly p = polynomial_of(K, argument);
    const slong degree = monomial_degree(K, p);
    return degree == 1 || degree == 2 ? poly_lead(K, p) : NULL;
}

static bool has_function(const expr *e) {
    return e->has_unknown || e->has_named;
}

/* h, or NULL if the tree is no multiple of y. */
static const expr *cofactor(field *K, const expr *e) {
    if (e->kind == EXPR_UNKNOWN || e->kind == EXPR_NAMED) {
        return e->order == 0 ? expr_si(K, 1) : NULL;
    }
    const bool is_left = e->kind == EXPR_NEG ||
                         ((e->kind == EXPR_MUL || e->kind == EXPR_DIV) && !has_function(e->right));
    if (!is_left && (e->kind != EXPR_MUL || has_function(e->left))) {
        return NULL;
    }
    const expr *part = cofactor(K, is_left ? e->left : e->right);
    return part == NULL ? NULL
                        : expr_rebuild(K, e, is_left ? part : e->left, is_left ? e->right : part);
}

static const expr *rational_log_slope(const rescaler *s, const expr *e) {
    field *K = s->K;
    poly top = {0}, bottom = {0};
    if (!expr_get_rational(&top, &bottom, K, e)) {
        return NULL;
    }
    const slong above = monomial_degree(K, poly_shift(K, top, s->origin));
    const slong below = monomial_degree(K, poly_shift(K, bottom, s->origin));
    const expr *t = expr_sub(K, expr_variable(K), expr_number(K, s->origin));
    return above >= 0 && below >= 0 ? expr_div(K, expr_si(K, above - below), t) : NULL;
}

/* e'/e, or NULL. */
static const expr *log_slope(rescaler *s, const expr *e) {
    field *K = s->K;
    if (e->is_rational) {
        return rational_log_slope(s, e);
    }
    if (e->kind == EXPR_CALL) {
        const bool is_entire = e->function == FUNCTION_EXP && polynomial_of(K, e->left).length > 0;
        return is_entire ? expr_derivative(K, e->left) : NULL;
    }
    const expr *left = e->kind != EXPR_ADD && e->kind != EXPR_SUB ? log_slope(s, e->left) : NULL;
    if (left == NULL || e->kind == EXPR_NEG) {
        return left;
    }
    if (e->kind == EXPR_POW) {
        s->has_branch = s->has_branch || !number_is_plainly_integer(e->right->value);
        return expr_mul(K, e->right, left);
    }
    const expr *right = log_slope(s, e->right);
    return right == NULL ? NULL : (e->kind == EXPR_MUL ? expr_add : expr_sub)(K, left, right);
}

/* With Y[i] = h(x)*y^(i)(u), the slope of Y[i] is h'/h*Y[i] + u'*Y[i + 1]. */
static const equation *equation_of(const rescaler *s, const expr *growth) {
    field *K = s->K;
    const equation *inner = s->y->basis.op.ode;
    const slong order = inner->order;
    const expr *u = s->wanted->argument;
    const expr *speed = expr_derivative(K, u);
    combination *slopes = POOL_NEW(field_pool(K), combination, order);
    for (slong i = 0; i < order; i++) {
        const expr **row = POOL_NEW(field_pool(K), const expr *, order);
        for (slong j = 0; j < order; j++) {
            const expr *ratio = expr_div(K, inner->coefficients[j], inner->coefficients[order]);
            const expr *next =
                i + 1 < order ? expr_si(K, j == i + 1) : expr_neg(K, expr_substitute(K, ratio, u));
            row[j] = expr_add(K, expr_mul(K, speed, next), j == i ? growth : expr_si(K, 0));
        }
        slopes[i].u = row;
    }
    const expr **first = POOL_NEW(field_pool(K), const expr *, order);
    first[0] = expr_si(K, 1);
    const first_order_system system = {slopes, order, s->wanted->variable};
    elimination *found = POOL_NEW(field_pool(K), elimination, 1);
    eliminate(found, K, &system, (combination){.u = first}, s->wanted->unknown);
    return field_ok(K) && found->ode.order == order ? &found->ode : NULL;
}

/* The formula, with y's series as far as their last distinguished monomials in the place of y. */
static const expr *start_of(const rescaler *s, const expr *h) {
    field *K = s->K;
    const expr *sum = expr_si(K, 0);
    for (slong i = 0; i < s->y->part_count; i++) {
        const recipe *part = &s->y->parts[i];
        sum = expr_add(K, sum, formula_series_start(part, FLINT_MAX(part->last_resonance, 0) + 1));
    }
    return expr_mul(K, h, expr_substitute(K, sum, s->wanted->argument));
}

/* NULL if the start has no local form. */
static const number *const *weights_of(const rescaler *s, const equation *ode, const expr *start) {
    field *K = s->K;
    local_basis basis;
    local_form form;
    if (basis_at(&basis, ode, s->origin, 1) != STATUS_OK ||
        local_form_of(&form, K, expr_localize(K, start, s->origin, 1)) != LOCAL_FOUND) {
        return NULL;
    }
    const number **weights = number_vector(K, basis.count);
    for (slong i = 0; i < basis.count * form.count; i++) {
        const monomial *m = &basis.monomials[i / form.count];
        const local_term *term = &form.terms[i % form.count];
        slong gap = 0;
        if (term->log_power == m->log_power && basis_gap(&gap, K, m->exponent, term->exponent)) {
            weights[i / form.count] =
                poly_coefficient(K, local_taylor(K, term->factor, gap + 1), gap);
        }
    }
    return weights;
}

/* Whether x goes to infinity as the argument does to y's point; and if so, on which side. */
static int far_side(const rescaler *s) {
    bool is_simple = s->y->formal != NULL;
    for (slong i = 0; i < s->y->part_count; i++) {
        is_simple = is_simple && s->y->parts[i].last_resonance <= 0;
    }
    const int side = is_simple ? s->y->basis.op.direction * s->wanted->sign : 0;
    return side < 0 && (s->degree == 2 || s->has_branch) ? 0 : side;
}

/* On the left of the origin, only functions that are analytic there go on as their series do. */
static bool keeps_to_its_side(const rescaler *s) {
    const number *low = s->wanted->ends[0];
    const bool is_even = s->y->basis.op.point != NULL ? s->y->analytic : s->degree == 1;
    return (is_even && !s->has_branch) ||
           (low != NULL && number_compare(s->K, low, s->origin) >= 0);
}

static const local_solution *pin(rescaler *s) {
    field *K = s->K;
    const rescaling *wanted = s->wanted;
    const expr *h = cofactor(K, expr_lower(K, wanted->tree));
    const expr *growth = h != NULL ? log_slope(s, h) : NULL;
    const equation *ode = growth != NULL && keeps_to_its_side(s) ? equation_of(s, growth) : NULL;
    if (ode == NULL) {
        return NULL;
    }
    conditions given = {.ends = {wanted->ends[0], wanted->ends[1]},
                        .direction = 1,
                        .keeps_parameters = true,
                        .leading_context.is_complete = true};
    if (s->y->basis.op.point != NULL) {
        given.point = s->origin;
        given.weights = s->y->formal == NULL ? weights_of(s, ode, start_of(s, h)) : NULL;
    } else if (far_side(s) != 0) {
        given.at_minus_infinity = far_side(s) < 0;
        given.leading = start_of(s, h);
    }
    return given.weights != NULL || given.leading != NULL ? solution_pin(ode, &given) : NULL;
}

const local_solution *rescaled_solution(const local_solution *y, const rescaling *wanted) {
    const local_operator *op = &y->basis.op;
    field *K = op->ode->K;
    field_attempt trial;
    attempt_begin(&trial, K);
    rescaler s = {.K = K,
                  .y = y,
                  .wanted = wanted,
                  .origin = op->point != NULL ? op->point : number_si(K, 0),
                  .degree = poly_degree(polynomial_of(K, wanted->argument))};
    const bool keeps_point =
        wanted->argument->kind == EXPR_VARIABLE ||
        (number_is_plainly_zero(s.origin) && rescaling_factor(K, wanted->argument) != NULL);
    const bool is_plain = op->ode->polynomials != NULL && equation_is_homogeneous(op->ode);
    const local_solution *found = keeps_point && is_plain ? pin(&s) : NULL;
    return attempt_end(&trial, K) ? found : NULL;
}
