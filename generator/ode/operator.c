/* Rewrites an equation at a point in theta = t*d/dt, and tells the kind of the point.
 *
 * With s the direction, the i-th derivative in x is
 *
 *     s^i * t^-i * theta*(theta - 1)*...*(theta - i + 1)     at a finite point,
 *     (-s)^i * t^i * theta*(theta + 1)*...*(theta + i - 1)   at infinity.
 *
 * In a root u of t = u^q, t^-i is u^(-q*i), and theta is u*d/du divided by q.
 *
 * The point is regular when no term has a lower power of t than the highest derivative's. */
#include "ode/operator.h"

#include "number/local.h"
#include "ode/meromorphic.h"

/* How many terms of a coefficient with no local form are searched for a log or a root. */
enum { SEARCH_DEPTH = 4 };

/* a_i(x)/a_order(x) = t^valuation * unit_i(t)/unit_order(t). A zero a_i has the unit 0. */
typedef struct {
    slong valuation;
    analytic unit;
} coefficient;

analytic analytic_of_poly(field *K, poly p) {
    return (analytic){.tree = expr_from_poly(K, p), .is_polynomial = true, .polynomial = p};
}

static analytic analytic_of_tree(field *K, const expr *tree) {
    analytic f = {.tree = tree};
    f.is_polynomial = local_get_polynomial(&f.polynomial, K, tree);
    return f;
}

static bool analytic_is_zero(const analytic *f) {
    return f->is_polynomial && f->polynomial.length == 0;
}

poly analytic_taylor(field *K, const analytic *f, slong n) {
    return f->is_polynomial ? poly_truncate(K, f->polynomial, n) : local_taylor(K, f->tree, n);
}

static coefficient expand_polynomial(const local_operator *op, poly a) {
    field *K = op->ode->K;
    if (op->point != NULL) {
        a = poly_shift(K, a, op->point);
    }
    const number **c = number_vector(K, a.length);
    for (slong k = 0; k < a.length; k++) {
        c[k] = op->direction < 0 && k % 2 == 1 ? number_neg(K, a.c[k]) : a.c[k];
    }
    a = poly_new(K, c, a.length);
    if (a.length == 0) {
        return (coefficient){.unit = analytic_of_poly(K, a)};
    }
    if (op->point == NULL) {
        return (coefficient){-poly_degree(a), analytic_of_poly(K, poly_reverse(K, a, a.length))};
    }
    const slong valuation = poly_valuation(K, a);
    return (coefficient){valuation, analytic_of_poly(K, poly_mul_power(K, a, -valuation))};
}

/* Returns what has been taken out of every coefficient. */
static local_term expand_polynomials(coefficient *out, const local_operator *op) {
    const equation *ode = op->ode;
    for (slong i = 0; i <= ode->order; i++) {
        out[i] = expand_polynomial(op, ode->polynomials[i]);
    }
    const slong shared = out[ode->order].valuation;
    for (slong i = 0; i <= ode->order; i++) {
        out[i].valuation -= shared;
    }
    return (local_term){.exponent = number_si(ode->K, shared)};
}

const expr *operator_in_own_root(const local_operator *op, const expr *in_t) {
    field *K = op->ode->K;
    return op->root > 1 ? expr_substitute(K, in_t, expr_pow_si(K, expr_variable(K), op->root))
                        : in_t;
}

static const expr *localized(const local_operator *op, const expr *e) {
    return operator_in_own_root(op, expr_localize(op->ode->K, e, op->point, op->direction));
}

/* An irregular verdict replaces an undecided one, and is itself final. */
static void record_fault(local_operator *op, point_kind kind, irregularity fault) {
    if (op->kind != POINT_IRREGULAR) {
        op->kind = kind;
        op->fault = fault;
    }
}

/* Judges a coefficient that has no usable local form. It may be meromorphic in disguise, as
 * cos(sqrt(t)) and exp(1/t)*exp(-1/t) are; so it is left undecided without a proof. */
static point_kind kind_without_form(const local_operator *op, slong i) {
    const equation *ode = op->ode;
    field *K = ode->K;
    const expr *ratio =
        localized(op, expr_div(K, ode->coefficients[i], ode->coefficients[ode->order]));
    local_series start;
    const local_outcome outcome = local_series_of(&start, K, ratio, number_si(K, SEARCH_DEPTH));
    for (slong k = 0; outcome == LOCAL_FOUND && k < start.count; k++) {
        if (start.terms[k].log_power > 0 || !number_is_integer(NULL, K, start.terms[k].exponent)) {
            return POINT_IRREGULAR;
        }
    }
    return field_status(K) == STATUS_OK && shown_not_meromorphic(K, ratio) ? POINT_IRREGULAR
                                                                           : POINT_UNDECIDED;
}

/* Sets `out` and returns true when `form` is `shared` times a meromorphic function. */
static bool divide_form(coefficient *out, field *K, local_form form, const local_term *shared) {
    if (form.count != 1 || form.terms[0].log_power != shared->log_power) {
        return false;
    }
    fmpz *gap = pool_fmpz(field_pool(K), 1);
    if (!number_is_integer(gap, K, number_sub(K, form.terms[0].exponent, shared->exponent))) {
        return false;
    }
    if (fmpz_bits(gap) > 30 || FLINT_ABS(fmpz_get_si(gap)) > POLY_DEGREE_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the powers in two coefficients differ by more than the limit of %d",
                  POLY_DEGREE_LIMIT);
        diag_remedy(field_log(K), "substitute a new variable for that power");
        return false;
    }
    *out = (coefficient){fmpz_get_si(gap), analytic_of_tree(K, form.terms[0].factor)};
    return true;
}

/* As expand_polynomials, but it may find a fault, and then leaves `out` incomplete. */
static local_term expand_trees(coefficient *out, local_operator *op) {
    const equation *ode = op->ode;
    field *K = ode->K;
    local_term shared = {0};
    for (slong i = ode->order; i >= 0 && field_status(K) == STATUS_OK; i--) {
        local_form form;
        const bool found =
            local_form_of(&form, K, localized(op, ode->coefficients[i])) == LOCAL_FOUND;
        out[i] = (coefficient){.unit = analytic_of_poly(K, (poly){0})};
        if (i == ode->order && found && form.count == 0) {
            diag_fail(field_log(K), STATUS_BAD_INPUT,
                      "the coefficient of the highest derivative is zero");
            diag_remedy(field_log(K), "leave that term out");
        } else if (i == ode->order) {
            shared = found && form.count == 1 ? form.terms[0] : shared;
            out[i].unit = shared.factor != NULL ? analytic_of_tree(K, shared.factor) : out[i].unit;
        } else if (found && form.count == 0) {
            continue;
        } else if (!found || shared.factor == NULL) {
            record_fault(op, kind_without_form(op, i), (irregularity){.derivative = i});
        } else if (!divide_form(&out[i], K, form, &shared)) {
            record_fault(op, POINT_IRREGULAR, (irregularity){.derivative = i});
        }
        if (op->kind == POINT_IRREGULAR) {
            break;
        }
    }
    if (shared.factor == NULL && op->kind == POINT_ORDINARY) {
        record_fault(op, POINT_UNDECIDED, (irregularity){.derivative = ode->order});
    }
    return shared;
}

/* The power of t that the i-th derivative brings. */
static slong derivative_power(const local_operator *op, slong i) {
    return op->root * (op->point != NULL ? -i : i);
}

static slong least_valuation(const local_operator *op, slong i) {
    return derivative_power(op, op->ode->order - i);
}

static void check_valuations(local_operator *op, const coefficient *a) {
    for (slong i = op->ode->order - 1; i >= 0 && op->kind != POINT_IRREGULAR; i--) {
        if (!analytic_is_zero(&a[i].unit) && a[i].valuation < least_valuation(op, i)) {
            record_fault(op, POINT_IRREGULAR,
                         (irregularity){i, true, a[i].valuation, least_valuation(op, i)});
        }
    }
}

/* A sum of analytic functions, with its polynomial terms kept apart. */
typedef struct {
    poly polynomial;
    const expr *rest;
} analytic_sum;

/* sum += c * t^power * f */
static void accumulate(analytic_sum *sum, field *K, const number *c, slong power,
                       const analytic *f) {
    if (number_is_plainly_zero(c) || analytic_is_zero(f)) {
        return;
    }
    if (f->is_polynomial) {
        const poly term = poly_mul_power(K, poly_scale(K, f->polynomial, c), power);
        sum->polynomial = poly_add(K, sum->polynomial, term);
        return;
    }
    const expr *front = expr_mul(K, expr_number(K, c), expr_pow_si(K, expr_variable(K), power));
    const expr *term = expr_mul(K, front, f->tree);
    sum->rest = sum->rest != NULL ? expr_add(K, sum->rest, term) : term;
}

static void convert_to_theta(local_operator *op, const coefficient *a) {
    field *K = op->ode->K;
    const slong order = op->ode->order;
    const slong sign = op->point != NULL ? op->direction : -op->direction;
    analytic_sum sums[EQUATION_ORDER_LIMIT + 1] = {0};
    poly derivative = poly_constant(K, number_si(K, 1));
    for (slong i = 0; i <= order; i++) {
        for (slong j = 0; j <= i; j++) {
            accumulate(&sums[j], K, poly_coefficient(K, derivative, j),
                       a[i].valuation - least_valuation(op, i), &a[i].unit);
        }
        const number *step = number_ratio(K, sign * derivative_power(op, i), op->root);
        derivative = poly_mul(K, derivative, poly_linear(K, step, number_ratio(K, sign, op->root)));
    }
    analytic *p = POOL_NEW(field_pool(K), analytic, order + 1);
    bool polynomial = true;
    for (slong j = 0; j <= order; j++) {
        p[j] = analytic_of_poly(K, sums[j].polynomial);
        op->reach = FLINT_MAX(op->reach, poly_degree(sums[j].polynomial));
        if (sums[j].rest != NULL) {
            p[j] = (analytic){.tree = expr_add(K, p[j].tree, sums[j].rest)};
            polynomial = false;
        }
    }
    op->p = p;
    op->reach = polynomial ? op->reach : -1;
}

const poly *operator_recurrence(const local_operator *op, slong count) {
    field *K = op->ode->K;
    const slong order = op->ode->order;
    poly p[EQUATION_ORDER_LIMIT + 1];
    for (slong i = 0; i <= order; i++) {
        p[i] = analytic_taylor(K, &op->p[i], count);
    }
    poly *Q = POOL_NEW(field_pool(K), poly, count);
    for (slong j = 0; j < count; j++) {
        const number *c[EQUATION_ORDER_LIMIT + 1];
        for (slong i = 0; i <= order; i++) {
            c[i] = poly_coefficient(K, p[i], j);
        }
        Q[j] = poly_new(K, c, order + 1);
    }
    return Q;
}

/* The operator is t^order times one that is analytic in t and d/dt just when it takes each of
 * 1, t, ..., t^(order - 1) to a multiple of t^order. */
static bool is_ordinary(const local_operator *op) {
    field *K = op->ode->K;
    const slong order = op->ode->order;
    const poly *Q = operator_recurrence(op, order);
    for (slong j = 0; j < order; j++) {
        for (slong m = 0; m + j < order; m++) {
            if (!number_is_zero(K, poly_evaluate(K, Q[j], number_si(K, m)))) {
                return false;
            }
        }
    }
    return true;
}

void operator_set_right_side(local_operator *op, const expr *right, const number *removed,
                             slong removed_logs) {
    field *K = op->ode->K;
    local_form form = {0};
    op->right_expands = expr_is_plainly_zero(right) ||
                        local_form_of(&form, K, operator_in_own_root(op, right)) == LOCAL_FOUND;
    forcing_term *terms = POOL_NEW(field_pool(K), forcing_term, form.count);
    for (slong i = 0; i < form.count; i++) {
        terms[i] = (forcing_term){.exponent = number_sub(K, form.terms[i].exponent, removed),
                                  .log_power = form.terms[i].log_power - removed_logs,
                                  .factor = analytic_of_tree(K, form.terms[i].factor)};
        op->right_expands = op->right_expands && terms[i].log_power >= 0;
    }
    op->right = terms;
    op->right_count = op->right_expands ? form.count : 0;
}

/* Fills in an operator whose equation and variable are set. */
static status expand_operator(local_operator *out) {
    const equation *ode = out->ode;
    coefficient a[EQUATION_ORDER_LIMIT + 1] = {0};
    const local_term shared = ode->polynomials != NULL && out->root == 1
                                  ? expand_polynomials(a, out)
                                  : expand_trees(a, out);
    if (field_status(ode->K) != STATUS_OK) {
        out->kind = POINT_UNDECIDED;
        return field_status(ode->K);
    }
    check_valuations(out, a);
    if (out->kind == POINT_ORDINARY) {
        convert_to_theta(out, a);
        out->kind = out->root == 1 && is_ordinary(out) ? POINT_ORDINARY : POINT_REGULAR;
        const expr *right = expr_localize(ode->K, ode->right, out->point, out->direction);
        const slong power = derivative_power(out, ode->order);
        operator_set_right_side(out, right, number_add_si(ode->K, shared.exponent, power),
                                shared.log_power);
    }
    return field_status(ode->K);
}

status operator_at(local_operator *out, const equation *ode, const number *point, int direction) {
    *out = (local_operator){.ode = ode, .point = point, .direction = direction, .root = 1};
    return expand_operator(out);
}

slong operator_polynomials(poly *p, const local_operator *op) {
    const slong order = op->ode->order;
    local_operator own = {
        .ode = op->ode, .point = op->point, .direction = op->direction, .root = 1};
    coefficient a[EQUATION_ORDER_LIMIT + 1] = {0};
    slong shared = 0, lift = 0;
    number_get_si(&shared, expand_polynomials(a, &own).exponent);
    for (slong i = 0; i < order; i++) {
        if (!analytic_is_zero(&a[i].unit)) {
            lift = FLINT_MAX(lift, least_valuation(&own, i) - a[i].valuation);
        }
    }
    for (slong i = 0; i <= order; i++) {
        a[i].valuation += lift;
    }
    convert_to_theta(&own, a);
    for (slong i = 0; i <= order; i++) {
        p[i] = own.p[i].polynomial;
    }
    return shared + derivative_power(&own, order) - lift;
}

bool operator_in_root(local_operator *out, const equation *ode, const number *point,
                      int direction) {
    const bool may_branch = ode->polynomials == NULL && field_status(ode->K) == STATUS_OK;
    for (slong root = 2; may_branch && root <= LOCAL_ROOT_LIMIT; root++) {
        local_operator op = {.ode = ode, .point = point, .direction = direction, .root = root};
        if (expand_operator(&op) != STATUS_OK) {
            diag_forgive(field_log(ode->K));
            return false;
        }
        if (op.kind == POINT_REGULAR && op.right_expands) {
            *out = op;
            return true;
        }
    }
    return false;
}

bool operator_is_smooth(const local_operator *op) {
    field *K = op->ode->K;
    bool smooth = op->kind == POINT_ORDINARY && op->right_expands;
    for (slong i = 0; smooth && i < op->right_count; i++) {
        const forcing_term *term = &op->right[i];
        smooth = term->log_power == 0 && number_is_integer(NULL, K, term->exponent) &&
                 number_sign(K, number_add_si(K, term->exponent, -op->ode->order)) >= 0;
    }
    return smooth;
}
