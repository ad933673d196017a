/* Builds the local form of a tree, from the leaves up. */
#include "number/local.h"

#include "number/field.h"
#include "number/local_root.h"
#include "number/named.h"

enum { CUT_MARGIN_LIMIT = 1 << 12 };

static local_form form_of(local_builder *B, const expr *e);

static bool going(const local_builder *B) {
    return !B->none && field_ok(B->K);
}

static local_form give_up(local_builder *B) {
    B->none = true;
    return (local_form){0};
}

/* Whether `a` is one settled term with no log. */
static bool get_unit(local_term *out, local_builder *B, local_form a) {
    a = going(B) ? local_settle(B, a) : a;
    if (!going(B)) {
        return false;
    }
    if (a.terms == NULL) {
        number_inv(B->K, B->K->zero);
        return false;
    }
    *out = a.terms[0];
    if (a.count > 1 || out->log_power > 0) {
        give_up(B);
    }
    return going(B);
}

static bool is_plainly_real(const field *K, const expr *e) {
    if (e->kind == EXPR_NUMBER) {
        return number_is_plainly_real(K, e->value);
    }
    return (e->left == NULL || is_plainly_real(K, e->left)) &&
           (e->right == NULL || is_plainly_real(K, e->right));
}

/* For a complex `start`: a power of two N such that start*v is off the cut while |arg v| is below
 * pi/(2*N). That holds if Re(start) >= 0, or |Re(start)| <= N/4*|Im(start)|. */
static slong cut_margin(local_builder *B, const number *start) {
    field *K = B->K;
    if (number_sign(K, start) >= 0) {
        return 1;
    }
    const number *depth = number_mul_si(K, number_re(K, start), -4);
    const number *height = number_im(K, start);
    height = number_mul_si(K, height, number_sign(K, height));
    slong margin = 4;
    while (going(B) && number_order(K, depth, number_mul_si(K, height, margin)) > 0) {
        margin *= 2;
        B->none = margin > CUT_MARGIN_LIMIT;
    }
    return margin;
}

/* Writes `a` as scale * t^exponent * factor^(1/root), with a factor that is positive at 0, so that
 * principal logs and powers distribute over the three as long as its real part stays positive. That
 * fails when `a` winds around 0, or may cross the cut at once. */
static bool get_positive_unit(local_term *out, const number **scale, slong *root, local_builder *B,
                              local_form a) {
    field *K = B->K;
    if (!get_unit(out, B, a)) {
        return false;
    }
    const number *start = local_value_at_zero(K, out->factor);
    const bool symbolic = number_has_parameters(K, start);
    const bool real = !symbolic && number_is_real(K, start);
    const bool positive = real && number_sign(K, start) > 0;
    const bool near_cut = !positive && (symbolic || real);
    if (number_test_real(K, out->exponent) != TRUTH_YES ||
        (near_cut && out->factor->has_variable && !is_plainly_real(K, out->factor))) {
        give_up(B);
    }
    *scale = positive ? K->one : start;
    *root = symbolic || real || !out->factor->has_variable ? 1 : cut_margin(B, start);
    out->factor = expr_div(K, out->factor, expr_number(K, *scale));
    out->factor = *root > 1 ? expr_pow_si(K, out->factor, *root) : out->factor;
    return going(B);
}

static local_form natural_power_of(field *K, local_form a, slong n) {
    if (a.count == 1 && (a.terms[0].log_power == 0 || n <= LOG_POWER_LIMIT)) {
        return local_single(K, number_mul_si(K, a.terms[0].exponent, n), a.terms[0].log_power * n,
                            expr_pow_si(K, a.terms[0].factor, n));
    }
    if (n == 1) {
        return a;
    }
    const local_form half = natural_power_of(K, a, n / 2);
    const local_form square = local_product(K, half, half);
    return n % 2 == 0 ? square : local_product(K, square, a);
}

static local_form power_of(local_builder *B, local_form a, const number *p) {
    field *K = B->K;
    const number *whole = local_integer_gap(K, p, K->zero);
    slong n = 0;
    if (whole != NULL && !number_get_si(&n, whole)) {
        field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
    }
    if (n > 0) {
        return natural_power_of(K, a, n);
    }
    local_term unit = {0};
    const number *scale = K->one;
    slong root = 1;
    if (whole == NULL && !number_has_parameters(K, p) && number_sign(K, p) > 0) {
        a = local_settle(B, a);
        if (a.count == 0) {
            return a;
        }
    }
    if (!(whole != NULL ? get_unit(&unit, B, a) : get_positive_unit(&unit, &scale, &root, B, a))) {
        return (local_form){0};
    }
    p = whole != NULL ? whole : p;
    const expr *start = expr_number(K, number_pow(K, scale, p));
    return local_single(
        K, number_mul(K, unit.exponent, p), 0,
        expr_mul(K, start, expr_pow(K, unit.factor, expr_number(K, number_div_si(K, p, root)))));
}

static local_form quotient_of(local_builder *B, local_form a, local_form b) {
    local_term unit = {0};
    local_form quotient = {0};
    const slong count = get_unit(&unit, B, b) ? a.count : 0;
    for (slong i = 0; i < count; i++) {
        local_add_term(B->K, &quotient,
                       (local_term){number_sub(B->K, a.terms[i].exponent, unit.exponent),
                                    a.terms[i].log_power,
                                    expr_div(B->K, a.terms[i].factor, unit.factor)});
    }
    return quotient;
}

static local_form log_of(local_builder *B, local_form a) {
    field *K = B->K;
    local_term unit = {0};
    const number *scale = K->one;
    slong root = 1;
    if (!get_positive_unit(&unit, &scale, &root, B, a)) {
        return (local_form){0};
    }
    const expr *start = expr_number(K, number_log(K, scale));
    local_form log = local_single(K, K->zero, 1, expr_number(K, unit.exponent));
    const expr *rest = expr_call(K, FUNCTION_LOG, unit.factor);
    rest = root > 1 ? expr_div(K, rest, expr_si(K, root)) : rest;
    local_add_term(K, &log, (local_term){K->zero, 0, expr_add(K, start, rest)});
    return log;
}

/* The term without its log, as an analytic tree, or NULL. */
static const expr *as_analytic(const local_builder *B, local_term term) {
    field *K = B->K;
    const number *whole = local_integer_gap(K, term.exponent, K->zero);
    if (whole == NULL || number_sign(K, whole) < 0) {
        term = local_settle_term(B, term);
        whole = expr_is_plainly_zero(term.factor) ? K->zero
                                                  : local_integer_gap(K, term.exponent, K->zero);
    }
    return whole != NULL && number_sign(K, whole) >= 0 ? local_times_power(K, term.factor, whole)
                                                       : NULL;
}

/* Writes `a` as rate*log(t) + rest, with an analytic rest; returns the rest, or NULL. */
static const expr *split_argument(const number **rate, const local_builder *B, local_form a) {
    field *K = B->K;
    const expr *rest = expr_si(K, 0);
    *rate = K->zero;
    for (slong i = 0; i < a.count; i++) {
        const local_term term =
            a.terms[i].log_power > 0 ? local_settle_term(B, a.terms[i]) : a.terms[i];
        const expr *tree = as_analytic(B, term);
        poly constant = {0};
        if (tree != NULL && (term.log_power == 0 || expr_is_plainly_zero(tree))) {
            rest = expr_add(K, rest, tree);
        } else if (tree != NULL && term.log_power == 1 &&
                   local_get_polynomial(&constant, K, tree) && constant.length == 1) {
            *rate = number_add(K, *rate, constant.c[0]);
        } else {
            return NULL;
        }
    }
    return rest;
}

/* exp, sin, cos, sinh and cosh. With a log in the argument they are sums of powers of t. */
static local_form exponential_of(local_builder *B, function f, local_form a) {
    field *K = B->K;
    const number *rate = K->zero;
    const expr *rest = split_argument(&rate, B, a);
    if (rest == NULL) {
        return give_up(B);
    }
    if (f == FUNCTION_EXP || rate == K->zero) {
        return local_single(K, rate, 0, expr_call(K, f, rest));
    }
    const number *unit = f == FUNCTION_SIN || f == FUNCTION_COS ? number_i(K) : K->one;
    const bool odd = f == FUNCTION_SIN || f == FUNCTION_SINH;
    local_form sum = {0};
    for (slong sign = 1; sign >= -1; sign -= 2) {
        const number *turn = number_mul_si(K, unit, sign);
        const number *weight = number_div_si(K, odd ? number_inv(K, turn) : K->one, 2);
        const expr *wave = expr_call(K, FUNCTION_EXP, expr_mul(K, expr_number(K, turn), rest));
        local_add_term(
            K, &sum,
            (local_term){number_mul(K, turn, rate), 0, expr_mul(K, expr_number(K, weight), wave)});
    }
    return sum;
}

/* At a pole of u, atan(u) = +-pi/2 - atan(1/u), by the sign of u's real part. */
static local_form atan_at_pole(local_builder *B, local_form a) {
    field *K = B->K;
    local_term unit = {0};
    slong order = 0;
    if (a.count != 1 || !get_unit(&unit, B, a) || !number_get_si(&order, unit.exponent) ||
        order >= 0) {
        return give_up(B);
    }
    const int sign = number_sign(K, local_value_at_zero(K, unit.factor));
    if (sign == 0) {
        return give_up(B);
    }
    B->jumps = B->jumps || unit.factor->has_variable;
    const expr *limit = expr_number(K, number_div_si(K, number_pi(K), 2 * (slong)sign));
    const expr *inverse = expr_div(K, expr_pow_si(K, expr_variable(K), -order), unit.factor);
    return local_single(K, K->zero, 0, expr_sub(K, limit, expr_call(K, FUNCTION_ATAN, inverse)));
}

static local_form atan_of(local_builder *B, local_form a) {
    field *K = B->K;
    const number *rate = K->zero;
    const expr *u = split_argument(&rate, B, a);
    if (u == NULL || rate != K->zero) {
        return atan_at_pole(B, a);
    }
    if (number_is_real(K, local_value_at_zero(K, u))) {
        return local_single(K, K->zero, 0, expr_call(K, FUNCTION_ATAN, u));
    }
    const expr *one = expr_si(K, 1);
    const expr *turned = expr_mul(K, expr_number(K, number_i(K)), u);
    const local_form below = log_of(B, local_single(K, K->zero, 0, expr_sub(K, one, turned)));
    const local_form above = log_of(B, local_single(K, K->zero, 0, expr_add(K, one, turned)));
    const expr *weight = expr_number(K, number_div_si(K, number_i(K), 2));
    return local_product(K, local_single(K, K->zero, 0, weight), local_sum(K, below, above, true));
}

/* The limit of a settled form, or NULL if it has none. */
static const number *limit_of(field *K, local_form a) {
    const number *limit = K->zero;
    for (slong i = 0; i < a.count; i++) {
        const local_term own = a.terms[i];
        if (own.log_power == 0 && number_is_zero(K, own.exponent)) {
            limit = local_value_at_zero(K, own.factor);
        } else if (number_has_parameters(K, own.exponent) || number_sign(K, own.exponent) <= 0) {
            return NULL;
        }
    }
    return limit;
}

/* A named function at limit + s, where it is singular at `limit`, and s tends to 0 from one side.
 */
static local_form named_beside(local_builder *B, const expr *e, const number *limit, local_form s) {
    field *K = B->K;
    local_term unit = {0};
    s = local_settle(B, s);
    if (s.count == 0 || !get_unit(&unit, B, s) || !is_plainly_real(K, unit.factor) ||
        expr_has_parameters(K, unit.factor) || !number_is_real(K, unit.exponent)) {
        return give_up(B);
    }
    const int direction = number_sign(K, local_value_at_zero(K, unit.factor));
    const expr *sign = expr_si(K, direction);
    const expr *sum = e->named->methods->beside(K, e->named, limit, direction);
    if (sum == NULL) {
        return give_up(B);
    }
    for (slong k = 0; k < e->order; k++) {
        sum = expr_mul(K, sign, expr_derivative(K, sum));
    }
    const expr *power = expr_pow(K, expr_variable(K), expr_number(K, unit.exponent));
    const expr *distance = expr_mul(K, power, expr_mul(K, sign, unit.factor));
    return form_of(B, expr_substitute(K, sum, distance));
}

static local_form named_of(local_builder *B, const expr *e, local_form a) {
    field *K = B->K;
    const named_function *f = e->named;
    const number *rate = K->zero;
    const expr *u = split_argument(&rate, B, a);
    const bool is_smooth = u != NULL && rate == K->zero;
    const number *limit = is_smooth ? local_value_at_zero(K, u) : limit_of(K, local_settle(B, a));
    if (limit == NULL || !going(B)) {
        return give_up(B);
    }
    if (f->methods->is_analytic(K, f, limit)) {
        return is_smooth ? local_single(K, K->zero, 0, expr_named(K, f, e->order, u)) : give_up(B);
    }
    const local_form start = local_single(K, K->zero, 0, expr_number(K, limit));
    return f->methods->beside != NULL ? named_beside(B, e, limit, local_sum(K, a, start, true))
                                      : give_up(B);
}

/* The power or function that `e` applies, of `a`; for a quotient, 1/a. */
static local_form function_of(local_builder *B, const expr *e, local_form a) {
    field *K = B->K;
    if (e->kind == EXPR_NAMED) {
        return named_of(B, e, a);
    }
    if (e->kind != EXPR_CALL) {
        return e->kind == EXPR_POW ? power_of(B, a, e->right->value)
                                   : quotient_of(B, local_single(K, K->zero, 0, expr_si(K, 1)), a);
    }
    if (e->function == FUNCTION_LOG) {
        return log_of(B, a);
    }
    return e->function == FUNCTION_ATAN ? atan_of(B, a) : exponential_of(B, e->function, a);
}

static bool has_call(const expr *e) {
    return e != NULL &&
           (e->kind == EXPR_CALL || e->has_named || has_call(e->left) || has_call(e->right));
}

/* The operand of `e`, whose form is `a`, as a form in s = t^(1/q). Forming it afresh gives a
 * smaller tree than its sections do, but only they show the symmetry of an inverse function. */
static local_form operand_in_root(local_builder *B, const expr *e, local_form a, slong q) {
    field *K = B->K;
    const expr *operand = e->kind == EXPR_DIV ? e->right : e->left;
    return has_call(operand)
               ? local_to_root(K, a, q)
               : form_of(B, expr_substitute(K, operand, expr_pow_si(K, expr_variable(K), q)));
}

/* As function_of, by way of a root of t if there is no other. */
static local_form function_by_root(local_builder *B, const expr *e, local_form a) {
    const bool was_going = going(B);
    const local_form direct = function_of(B, e, a);
    if (!was_going || !B->none || !B->takes_roots) {
        return direct;
    }
    a = local_settle(B, a);
    const slong q = local_root_index(a);
    if (q == 1) {
        return direct;
    }
    B->none = false;
    const local_form in_root = function_of(B, e, operand_in_root(B, e, a, q));
    return going(B) ? local_from_root(B, in_root, q) : in_root;
}

static local_form form_of_operation(local_builder *B, const expr *e, local_form left) {
    field *K = B->K;
    switch (e->kind) {
    case EXPR_NEG:
        return local_sum(K, (local_form){0}, left, true);
    case EXPR_SHIFT:
        return local_product(K, left, local_single(K, number_si(K, -e->order), 0, expr_si(K, 1)));
    case EXPR_ADD:
    case EXPR_SUB:
        return local_sum(K, left, form_of(B, e->right), e->kind == EXPR_SUB);
    case EXPR_MUL:
        return local_product(K, left, form_of(B, e->right));
    case EXPR_DIV:
        return B->takes_roots ? local_product(K, left, function_by_root(B, e, form_of(B, e->right)))
                              : quotient_of(B, left, form_of(B, e->right));
    case EXPR_POW:
    case EXPR_CALL:
    case EXPR_NAMED:
        return function_by_root(B, e, left);
    default:
        return give_up(B);
    }
}

static local_form form_of(local_builder *B, const expr *e) {
    field *K = B->K;
    if (e->kind == EXPR_NUMBER || e->kind == EXPR_SECTION) {
        return local_single(K, K->zero, 0, e);
    }
    if (e->kind == EXPR_VARIABLE) {
        return local_single(K, K->one, 0, expr_si(K, 1));
    }
    local_form form = e->left != NULL && going(B) ? form_of(B, e->left) : (local_form){0};
    if (going(B)) {
        form = form_of_operation(B, e, form);
        field_point_at(K, e->where);
    }
    return form;
}

static local_outcome build(local_form *out, local_builder B, const expr *e) {
    const local_form form = form_of(&B, e);
    *out = going(&B) ? local_settle(&B, form) : (local_form){0};
    if (!field_ok(B.K)) {
        return LOCAL_UNDECIDED;
    }
    return B.none ? LOCAL_NONE : LOCAL_FOUND;
}

local_outcome local_form_of(local_form *out, field *K, const expr *e) {
    e = expr_lower(K, e);
    const local_outcome outcome = build(out, (local_builder){.K = K}, e);
    if (outcome != LOCAL_NONE) {
        return outcome;
    }
    /* A section may be 0 for a reason that is not seen, which leaves the tree with no form. */
    field_attempt trial;
    attempt_begin(&trial, K);
    const bool found = build(out, (local_builder){.K = K, .takes_roots = true}, e) == LOCAL_FOUND;
    if (attempt_end(&trial, K) && found) {
        return LOCAL_FOUND;
    }
    *out = (local_form){0};
    return LOCAL_NONE;
}
