/* Solves e(x) = value by undoing the outermost operation, down to a rational function of x or of
 * one exponential. */
#include "ode/zeros.h"

#include "number/named.h"

/* Each whole power that is undone multiplies the equations still to solve. */
enum { LARGEST_POWER_UNDONE = 4, MOST_FAMILIES = 256 };
/* Of a polynomial in an exponential: the logs of roots of higher degree are too slow to work with.
 */
enum { HIGHEST_DEGREE = 4 };

static void solve(family_list *list, const expr *e, const number *value);

static void add_family(family_list *list, const number *first, const number *period) {
    if (field_status(list->K) == STATUS_OK) {
        *POOL_APPEND(field_pool(list->K), list->families, list->count) =
            (point_family){first, period};
    }
}

/* Turns a failure since the last call into a gap in the list. */
static void give_up_on_failure(family_list *list) {
    if (field_status(list->K) != STATUS_OK) {
        diag_forgive(field_log(list->K));
        list->incomplete = true;
    }
}

/* Factor by factor, so that one that cannot be solved does not hide the others. */
static void solve_polynomial(family_list *list, poly p) {
    list->incomplete = list->incomplete || p.length == 0;
    poly_power *factors = NULL;
    const slong factor_count = p.length > 1 ? poly_factor(&factors, list->K, p) : 0;
    for (slong i = 0; i < factor_count && field_status(list->K) == STATUS_OK; i++) {
        poly_root *roots = NULL;
        const slong count = poly_roots(&roots, list->K, factors[i].base);
        for (slong k = 0; k < count; k++) {
            add_family(list, roots[k].value, NULL);
        }
        give_up_on_failure(list);
    }
}

/* e = value + k*period, for any integer k. */
static void solve_periodic(family_list *list, const expr *e, const number *value,
                           const number *period) {
    field *K = list->K;
    poly line, below;
    if (expr_get_rational(&line, &below, K, e) && line.length == 2 && below.length == 1) {
        add_family(list, number_div(K, number_sub(K, value, line.c[0]), line.c[1]),
                   number_div(K, period, line.c[1]));
    } else {
        list->incomplete = true;
        solve(list, e, value);
    }
}

/* cos(e/unit - phase) = value, which with a unit of 1 or I serves for all four waves. */
static void solve_wave(family_list *list, const expr *e, const number *value, const number *unit,
                       bool is_sine) {
    field *K = list->K;
    const number *half_turn = number_mul(K, unit, number_pi(K));
    const number *quarter_turn = number_div_si(K, half_turn, 2);
    if (number_is_zero(K, value)) {
        solve_periodic(list, e, is_sine ? value : quarter_turn, half_turn);
        return;
    }
    const number *phase = is_sine ? quarter_turn : number_si(K, 0);
    const number *angle = number_mul(K, unit, number_apply(K, FUNCTION_ACOS, value));
    solve_periodic(list, e, number_add(K, phase, angle), number_mul_si(K, half_turn, 2));
    if (!number_equal(K, number_mul(K, value, value), number_si(K, 1))) {
        solve_periodic(list, e, number_sub(K, phase, angle), number_mul_si(K, half_turn, 2));
    }
}

/* exp(e) = value */
static void solve_exponential(family_list *list, const expr *e, const number *value) {
    field *K = list->K;
    if (!number_is_zero(K, value)) {
        const number *turn = number_mul_si(K, number_pi(K), 2);
        const number *period = number_mul(K, turn, number_i(K));
        solve_periodic(list, e, number_apply(K, FUNCTION_LOG, value), period);
    }
}

static void solve_call(family_list *list, const expr *e, const number *value) {
    field *K = list->K;
    switch (e->function) {
    case FUNCTION_EXP:
        solve_exponential(list, e->left, value);
        break;
    case FUNCTION_LOG:
        solve(list, e->left, number_apply(K, FUNCTION_EXP, value));
        break;
    case FUNCTION_ATAN:
        solve(list, e->left, number_apply(K, FUNCTION_TAN, value));
        break;
    case FUNCTION_SINH: /* sinh(u) = I*sin(u/I) */
        solve_wave(list, e->left, number_div(K, value, number_i(K)), number_i(K), true);
        break;
    case FUNCTION_COSH:
        solve_wave(list, e->left, value, number_i(K), false);
        break;
    default:
        solve_wave(list, e->left, value, number_si(K, 1), e->function == FUNCTION_SIN);
        break;
    }
}

static void solve_power(family_list *list, const expr *e, const number *value) {
    field *K = list->K;
    const number *exponent = e->right->value;
    slong whole = 0;
    if (number_is_zero(K, value)) {
        solve(list, e->left, value);
    } else if (number_get_si(&whole, number_inv(K, exponent))) {
        solve(list, e->left, number_pow_si(K, value, whole));
    } else if (number_get_si(&whole, exponent) && FLINT_ABS(whole) <= LARGEST_POWER_UNDONE) {
        const poly power = poly_monomial(K, number_si(K, 1), FLINT_ABS(whole));
        const poly target = poly_constant(K, whole > 0 ? value : number_inv(K, value));
        poly_root *roots = NULL;
        const slong count = poly_roots(&roots, K, poly_sub(K, power, target));
        for (slong i = 0; i < count; i++) {
            solve(list, e->left, roots[i].value);
        }
    } else {
        list->incomplete = true;
    }
}

/* An arithmetic operation, one of whose operands is a constant. */
static void solve_with_constant(family_list *list, const expr *e, const number *value) {
    field *K = list->K;
    const bool on_left = e->left->has_variable;
    const expr *inner = on_left ? e->left : e->right;
    const number *c = on_left ? e->right->value : e->left->value;
    if (e->kind == EXPR_ADD) {
        solve(list, inner, number_sub(K, value, c));
    } else if (e->kind == EXPR_SUB) {
        solve(list, inner, on_left ? number_add(K, value, c) : number_sub(K, c, value));
    } else if (e->kind == EXPR_MUL) {
        solve(list, inner, number_div(K, value, c));
    } else if (on_left) {
        solve(list, inner, number_mul(K, value, c));
    } else if (!number_is_zero(K, value)) {
        solve(list, inner, number_div(K, c, value));
    }
}

/* For a call of exp, sin, cos, sinh or cosh on a line, the line u for which it is a sum of
 * multiples of exp(u) and exp(-u). */
static bool get_exponent(poly *line, field *K, const expr *call) {
    poly below;
    if (call->function == FUNCTION_LOG || call->function == FUNCTION_ATAN ||
        !expr_get_rational(line, &below, K, call->left) || line->length != 2 || below.length != 1) {
        return false;
    }
    if (call->function == FUNCTION_SIN || call->function == FUNCTION_COS) {
        *line = poly_scale(K, *line, number_i(K));
    }
    return true;
}

/* Divides `rate`, which starts as NULL, until each call's slope is a whole multiple of it. */
static bool find_rate(const number **rate, field *K, const expr *e) {
    if (e == NULL || !e->has_variable) {
        return true;
    }
    if (e->kind != EXPR_CALL) {
        return e->kind != EXPR_VARIABLE && find_rate(rate, K, e->left) &&
               find_rate(rate, K, e->right);
    }
    poly line;
    if (!get_exponent(&line, K, e)) {
        return false;
    }
    *rate = *rate != NULL ? *rate : line.c[1];
    const number *ratio = number_div(K, line.c[1], *rate);
    *rate = number_div(K, *rate, number_denominator(K, ratio));
    return number_get_fmpq(NULL, ratio);
}

/* `e` as a tree in w = exp(rate*x), or NULL when that needs a high power of w. */
static const expr *in_exponential(field *K, const expr *e, const number *rate) {
    if (!e->has_variable) {
        return e;
    }
    if (e->kind != EXPR_CALL) {
        const expr *left = in_exponential(K, e->left, rate);
        const expr *right = e->right != NULL ? in_exponential(K, e->right, rate) : NULL;
        const bool fits = left != NULL && (right != NULL || e->right == NULL);
        return fits ? expr_rebuild(K, e, left, right) : NULL;
    }
    poly line;
    slong k = 0;
    if (!get_exponent(&line, K, e) || !number_get_si(&k, number_div(K, line.c[1], rate)) ||
        FLINT_ABS(k) > HIGHEST_DEGREE) {
        return NULL;
    }
    const expr *phase = expr_number(K, number_apply(K, FUNCTION_EXP, line.c[0]));
    const expr *up = expr_mul(K, phase, expr_pow_si(K, expr_variable(K), k));
    if (e->function == FUNCTION_EXP) {
        return up;
    }
    const expr *down = expr_pow_si(K, up, -1);
    const bool is_even = e->function == FUNCTION_COS || e->function == FUNCTION_COSH;
    const number *unit = e->function == FUNCTION_SIN ? number_i(K) : number_si(K, 1);
    return expr_div(K, is_even ? expr_add(K, up, down) : expr_sub(K, up, down),
                    expr_number(K, number_mul_si(K, unit, 2)));
}

/* The roots of p(exp(I*line)), through s = tan(line/2), so that real ones are written as real. */
static void solve_in_half_angle(family_list *list, poly p, const expr *line) {
    field *K = list->K;
    const number *one = number_si(K, 1);
    const number *i = number_i(K);
    const number *turn = number_mul_si(K, number_pi(K), 2);
    const poly above = poly_linear(K, one, i), below = poly_linear(K, one, number_neg(K, i));
    poly in_s = {0};
    for (slong k = 0; k < p.length; k++) {
        const poly term =
            poly_mul(K, poly_pow(K, above, k), poly_pow(K, below, poly_degree(p) - k));
        in_s = poly_add(K, in_s, poly_scale(K, term, p.c[k]));
    }
    if (in_s.length < p.length) {
        solve_periodic(list, line, number_pi(K), turn);
    }
    family_list roots = {.K = K};
    solve_polynomial(&roots, in_s);
    list->incomplete = list->incomplete || roots.incomplete;
    for (slong k = 0; k < roots.count; k++) {
        const number *half = number_apply(K, FUNCTION_ATAN, roots.families[k].first);
        solve_periodic(list, line, number_mul_si(K, half, 2), turn);
    }
}

/* The last resort, for the likes of sin(x) + cos(2*x). */
static void solve_in_exponential(family_list *list, const expr *e, const number *value) {
    field *K = list->K;
    const number *rate = NULL;
    const expr *in_w = find_rate(&rate, K, e) && rate != NULL ? in_exponential(K, e, rate) : NULL;
    poly p = {0}, below;
    if (in_w != NULL && expr_get_rational(&p, &below, K, in_w)) {
        p = poly_sub(K, p, poly_scale(K, below, value));
    }
    if (p.length == 0 || poly_degree(p) > HIGHEST_DEGREE) {
        list->incomplete = true;
        return;
    }
    p = poly_mul_power(K, p, -poly_valuation(K, p));
    const number *frequency = number_div(K, rate, number_i(K));
    if (number_test_real(K, frequency) == TRUTH_YES) {
        solve_in_half_angle(list, p, expr_mul(K, expr_number(K, frequency), expr_variable(K)));
        return;
    }
    family_list roots = {.K = K};
    solve_polynomial(&roots, p);
    list->incomplete = list->incomplete || roots.incomplete;
    const expr *line = expr_mul(K, expr_number(K, rate), expr_variable(K));
    for (slong k = 0; k < roots.count; k++) {
        solve_exponential(list, line, roots.families[k].first);
    }
}

/* `e` is lowered. */
static void solve(family_list *list, const expr *e, const number *value) {
    field *K = list->K;
    poly above, below;
    if (field_status(K) != STATUS_OK || list->count > MOST_FAMILIES || e->kind == EXPR_NAMED) {
        list->incomplete = true;
    } else if (expr_get_rational(&above, &below, K, e)) {
        solve_polynomial(list, poly_sub(K, above, poly_scale(K, below, value)));
    } else if (e->kind == EXPR_NEG) {
        solve(list, e->left, number_neg(K, value));
    } else if (e->kind == EXPR_CALL) {
        solve_call(list, e, value);
    } else if (e->kind == EXPR_POW) {
        solve_power(list, e, value);
    } else if (!e->left->has_variable || !e->right->has_variable) {
        solve_with_constant(list, e, value);
    } else if (e->kind == EXPR_ADD || e->kind == EXPR_SUB || !number_is_zero(K, value)) {
        solve_in_exponential(list, e, value);
    } else {
        solve(list, e->left, value);
        if (e->kind == EXPR_MUL) {
            solve(list, e->right, value);
        }
    }
    give_up_on_failure(list);
}

void zeros_add(family_list *list, const expr *e) {
    const expr *lowered = expr_lower(list->K, e);
    if (field_status(list->K) == STATUS_OK) {
        solve(list, lowered, number_si(list->K, 0));
    }
}

static void add_named_singularities(family_list *list, const expr *e) {
    const number **points = NULL;
    const named_methods *methods = e->named->methods;
    const slong count = methods->singular_points != NULL
                            ? methods->singular_points(&points, list->K, e->named)
                            : -1;
    give_up_on_failure(list);
    list->incomplete = list->incomplete || count < 0;
    for (slong i = 0; i < count; i++) {
        solve(list, e->left, points[i]);
    }
}

static void add_singularities(family_list *list, const expr *e) {
    if (e == NULL || !e->has_variable) {
        return;
    }
    field *K = list->K;
    slong power = 0;
    if (e->kind == EXPR_DIV) {
        solve(list, e->right, number_si(K, 0));
    } else if ((e->kind == EXPR_POW && !(number_get_si(&power, e->right->value) && power >= 0)) ||
               (e->kind == EXPR_CALL && e->function == FUNCTION_LOG)) {
        solve(list, e->left, number_si(K, 0));
    } else if (e->kind == EXPR_CALL && e->function == FUNCTION_ATAN) {
        solve(list, e->left, number_i(K));
        solve(list, e->left, number_neg(K, number_i(K)));
    } else if (e->kind == EXPR_NAMED && !e->named->is_entire) {
        add_named_singularities(list, e);
    }
    add_singularities(list, e->left);
    add_singularities(list, e->right);
}

void zeros_add_singularities(family_list *list, const expr *e) {
    const expr *lowered = expr_lower(list->K, e);
    if (field_status(list->K) == STATUS_OK) {
        add_singularities(list, lowered);
    }
}
