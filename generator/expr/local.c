/* Local forms: sums of t^exponent * log(t)^k * (an analytic tree), built from the leaves up.
 *
 * While a form is being built its factors may vanish at 0. They are *settled*, by moving that zero
 * into the exponent, only where the leading term matters: under a division, log or root, and at
 * the end. */
#include "expr/local.h"

#include "expr/field.h"
#include "expr/print.h"

enum { FORM_TERM_LIMIT = 200, LOG_POWER_LIMIT = 100, VALUATION_LIMIT = 128 };

typedef struct {
    field *K;
    bool none; /* some part has no form */
    /* Some part was rewritten in a way that holds only up to a point where its tree is singular. An
     * identity that cancelled that tree would hide the point, and the jump there. */
    bool jumps;
} builder;

static local_form form_of(builder *B, const expr *e);

static bool going(const builder *B) {
    return !B->none && field_ok(B->K);
}

static local_form give_up(builder *B) {
    B->none = true;
    return (local_form){0};
}

static const expr *times_power(field *K, const expr *factor, const number *exponent) {
    if (!number_get_si(NULL, exponent)) {
        field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
    }
    return expr_mul(K, expr_pow(K, expr_variable(K), expr_number(K, exponent)), factor);
}

/* a - b if that is an integer, or NULL. */
static const number *integer_gap(field *K, const number *a, const number *b) {
    fmpz_t gap;
    fmpz_init(gap);
    const number *found =
        number_is_integer(gap, K, number_sub(K, a, b)) ? number_fmpz(K, gap) : NULL;
    fmpz_clear(gap);
    return found;
}

/* `sum` was built by this function alone, and is not shared yet. */
static void add_term(field *K, local_form *sum, local_term added) {
    if (expr_is_plainly_zero(added.factor)) {
        return;
    }
    for (local_term *own = sum->terms; own != NULL && own < sum->terms + sum->count; own++) {
        const number *gap = own->log_power == added.log_power
                                ? integer_gap(K, added.exponent, own->exponent)
                                : NULL;
        if (gap != NULL && number_sign(K, gap) >= 0) {
            own->factor = expr_add(K, own->factor, times_power(K, added.factor, gap));
            return;
        }
        if (gap != NULL) {
            own->factor =
                expr_add(K, times_power(K, own->factor, number_neg(K, gap)), added.factor);
            own->exponent = added.exponent;
            return;
        }
    }
    if (sum->count == FORM_TERM_LIMIT) {
        field_over_limit(K, "the number of unlike powers in an expansion", FORM_TERM_LIMIT);
    } else if (added.log_power > LOG_POWER_LIMIT) {
        field_over_limit(K, "the power of a log", LOG_POWER_LIMIT);
    } else {
        *POOL_APPEND(K->memory, sum->terms, sum->count) = added;
    }
}

static local_form single(field *K, const number *exponent, slong log_power, const expr *factor) {
    local_form form = {0};
    add_term(K, &form, (local_term){exponent, log_power, factor});
    return form;
}

static local_form sum_of(field *K, local_form a, local_form b, bool subtract) {
    local_form sum = {0};
    for (slong i = 0; i < a.count + b.count; i++) {
        local_term term = i < a.count ? a.terms[i] : b.terms[i - a.count];
        term.factor = subtract && i >= a.count ? expr_neg(K, term.factor) : term.factor;
        add_term(K, &sum, term);
    }
    return sum;
}

static local_form product_of(field *K, local_form a, local_form b) {
    local_form product = {0};
    for (slong i = 0; i < a.count * b.count && field_ok(K); i++) {
        const local_term x = a.terms[i / b.count], y = b.terms[i % b.count];
        add_term(K, &product,
                 (local_term){number_add(K, x.exponent, y.exponent), x.log_power + y.log_power,
                              expr_mul(K, x.factor, y.factor)});
    }
    return product;
}

static const number *value_at_zero(field *K, const expr *analytic) {
    return poly_coefficient(K, local_taylor(K, analytic, 1), 0);
}

/* With a parameter for t, the field's normal form proves identities such as sin^2 + cos^2 = 1. */
static bool shown_identically_zero(field *K, const expr *e) {
    const size_t mark = field_mark(K);
    attempt trial;
    attempt_begin(&trial, K);
    const bool zero = number_is_plainly_zero(expr_evaluate(K, e, number_parameter(K, " ")));
    const bool sound = attempt_end(&trial, K);
    field_release(K, mark, NULL, 0);
    return zero && sound;
}

static local_term settle_term(const builder *B, local_term term);

/* For a product, quotient or natural power that vanishes at 0: the orders of its operands add up.
 */
static local_term settle_operands(const builder *B, local_term term) {
    field *K = B->K;
    const expr *e = term.factor;
    const local_term left = settle_term(B, (local_term){K->zero, 0, e->left});
    const local_term right = e->kind == EXPR_MUL
                                 ? settle_term(B, (local_term){K->zero, 0, e->right})
                                 : (local_term){K->zero, 0, e->right};
    const number *order = e->kind == EXPR_POW ? number_mul(K, left.exponent, e->right->value)
                                              : number_add(K, left.exponent, right.exponent);
    return (local_term){number_add(K, term.exponent, order), term.log_power,
                        expr_rebuild(K, e, left.factor, right.factor)};
}

static local_term settle_term(const builder *B, local_term term) {
    field *K = B->K;
    poly top = {0}, bottom = {0};
    slong order = poly_valuation(K, local_taylor(K, term.factor, 1));
    const expr_kind kind = term.factor->kind;
    if (order < 0 && field_ok(K) && (kind == EXPR_MUL || kind == EXPR_DIV || kind == EXPR_POW)) {
        return settle_operands(B, term);
    }
    if (order < 0 && expr_get_rational(&top, &bottom, K, term.factor)) {
        order = FLINT_MAX(poly_valuation(K, top), 0);
        term.factor = expr_div(K, expr_from_poly(K, poly_mul_power(K, top, -order)),
                               expr_from_poly(K, bottom));
        term.exponent = number_add_si(K, term.exponent, order);
        return term;
    }
    for (slong n = 4; order < 0 && field_ok(K); n *= 2) {
        if (n == 16 && !B->jumps && shown_identically_zero(K, term.factor)) {
            term.factor = expr_si(K, 0);
            return term;
        }
        if (n > VALUATION_LIMIT) {
            diag_fail(K->log, STATUS_CANNOT,
                      "cannot decide whether %s is zero: its first %d Taylor coefficients are",
                      print_expr(K, term.factor, "t", NULL, NOTATION_PLAIN, POSITION_ALONE),
                      VALUATION_LIMIT);
            diag_remedy(K->log, "simplify the expression");
        }
        order = poly_valuation(K, local_taylor(K, term.factor, n));
    }
    term.factor = expr_shift(K, term.factor, FLINT_MAX(order, 0));
    term.exponent = number_add_si(K, term.exponent, FLINT_MAX(order, 0));
    return term;
}

static local_form settled(const builder *B, local_form a) {
    field *K = B->K;
    local_form result = {0};
    for (slong i = 0; i < a.count && field_ok(K); i++) {
        add_term(K, &result, settle_term(B, a.terms[i]));
    }
    return result;
}

/* Whether `a` is one settled term with no log. */
static bool get_unit(local_term *out, builder *B, local_form a) {
    a = going(B) ? settled(B, a) : a;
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

/* Writes `a` as scale * t^exponent * (a factor that is positive at 0), so that principal logs and
 * powers distribute over the three. That fails when `a` winds around 0, or may cross the cut. */
static bool get_positive_unit(local_term *out, const number **scale, builder *B, local_form a) {
    field *K = B->K;
    if (!get_unit(out, B, a)) {
        return false;
    }
    const number *start = value_at_zero(K, out->factor);
    const bool symbolic = number_has_parameters(K, start);
    const bool real = !symbolic && number_is_real(K, start);
    const bool positive = real && number_sign(K, start) > 0;
    const bool near_cut = !positive && (symbolic || real);
    if (number_test_real(K, out->exponent) != TRUTH_YES ||
        (near_cut && out->factor->has_variable && !is_plainly_real(K, out->factor))) {
        give_up(B);
    }
    *scale = positive ? K->one : start;
    out->factor = expr_div(K, out->factor, expr_number(K, *scale));
    return going(B);
}

static local_form natural_power_of(field *K, local_form a, slong n) {
    if (a.count == 1 && (a.terms[0].log_power == 0 || n <= LOG_POWER_LIMIT)) {
        return single(K, number_mul_si(K, a.terms[0].exponent, n), a.terms[0].log_power * n,
                      expr_pow_si(K, a.terms[0].factor, n));
    }
    if (n == 1) {
        return a;
    }
    const local_form half = natural_power_of(K, a, n / 2);
    const local_form square = product_of(K, half, half);
    return n % 2 == 0 ? square : product_of(K, square, a);
}

static local_form power_of(builder *B, local_form a, const number *p) {
    field *K = B->K;
    const number *whole = integer_gap(K, p, K->zero);
    slong n = 0;
    if (whole != NULL && !number_get_si(&n, whole)) {
        field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
    }
    if (n > 0) {
        return natural_power_of(K, a, n);
    }
    local_term unit = {0};
    const number *scale = K->one;
    if (whole == NULL && !number_has_parameters(K, p) && number_sign(K, p) > 0) {
        a = settled(B, a);
        if (a.count == 0) {
            return a;
        }
    }
    if (!(whole != NULL ? get_unit(&unit, B, a) : get_positive_unit(&unit, &scale, B, a))) {
        return (local_form){0};
    }
    p = whole != NULL ? whole : p;
    const expr *start = expr_number(K, number_pow(K, scale, p));
    return single(K, number_mul(K, unit.exponent, p), 0,
                  expr_mul(K, start, expr_pow(K, unit.factor, expr_number(K, p))));
}

static local_form quotient_of(builder *B, local_form a, local_form b) {
    local_term unit = {0};
    local_form quotient = {0};
    const slong count = get_unit(&unit, B, b) ? a.count : 0;
    for (slong i = 0; i < count; i++) {
        add_term(B->K, &quotient,
                 (local_term){number_sub(B->K, a.terms[i].exponent, unit.exponent),
                              a.terms[i].log_power,
                              expr_div(B->K, a.terms[i].factor, unit.factor)});
    }
    return quotient;
}

static local_form log_of(builder *B, local_form a) {
    field *K = B->K;
    local_term unit = {0};
    const number *scale = K->one;
    if (!get_positive_unit(&unit, &scale, B, a)) {
        return (local_form){0};
    }
    const expr *start = expr_number(K, number_log(K, scale));
    local_form log = single(K, K->zero, 1, expr_number(K, unit.exponent));
    add_term(K, &log,
             (local_term){K->zero, 0, expr_add(K, start, expr_call(K, FUNCTION_LOG, unit.factor))});
    return log;
}

/* The term without its log, as an analytic tree, or NULL. */
static const expr *as_analytic(const builder *B, local_term term) {
    field *K = B->K;
    const number *whole = integer_gap(K, term.exponent, K->zero);
    if (whole == NULL || number_sign(K, whole) < 0) {
        term = settle_term(B, term);
        whole =
            expr_is_plainly_zero(term.factor) ? K->zero : integer_gap(K, term.exponent, K->zero);
    }
    return whole != NULL && number_sign(K, whole) >= 0 ? times_power(K, term.factor, whole) : NULL;
}

/* Writes `a` as rate*log(t) + rest, with an analytic rest; returns the rest, or NULL. */
static const expr *split_argument(const number **rate, const builder *B, local_form a) {
    field *K = B->K;
    const expr *rest = expr_si(K, 0);
    *rate = K->zero;
    for (slong i = 0; i < a.count; i++) {
        const local_term term = a.terms[i].log_power > 0 ? settle_term(B, a.terms[i]) : a.terms[i];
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
static local_form exponential_of(builder *B, function f, local_form a) {
    field *K = B->K;
    const number *rate = K->zero;
    const expr *rest = split_argument(&rate, B, a);
    if (rest == NULL) {
        return give_up(B);
    }
    if (f == FUNCTION_EXP || rate == K->zero) {
        return single(K, rate, 0, expr_call(K, f, rest));
    }
    const number *unit = f == FUNCTION_SIN || f == FUNCTION_COS ? number_i(K) : K->one;
    const bool odd = f == FUNCTION_SIN || f == FUNCTION_SINH;
    local_form sum = {0};
    for (slong sign = 1; sign >= -1; sign -= 2) {
        const number *turn = number_mul_si(K, unit, sign);
        const number *weight = number_div_si(K, odd ? number_inv(K, turn) : K->one, 2);
        const expr *wave = expr_call(K, FUNCTION_EXP, expr_mul(K, expr_number(K, turn), rest));
        add_term(
            K, &sum,
            (local_term){number_mul(K, turn, rate), 0, expr_mul(K, expr_number(K, weight), wave)});
    }
    return sum;
}

/* At a pole of u, atan(u) = +-pi/2 - atan(1/u), by the sign of u's real part. */
static local_form atan_at_pole(builder *B, local_form a) {
    field *K = B->K;
    local_term unit = {0};
    slong order = 0;
    if (a.count != 1 || !get_unit(&unit, B, a) || !number_get_si(&order, unit.exponent) ||
        order >= 0) {
        return give_up(B);
    }
    const int sign = number_sign(K, value_at_zero(K, unit.factor));
    if (sign == 0) {
        return give_up(B);
    }
    B->jumps = B->jumps || unit.factor->has_variable;
    const expr *limit = expr_number(K, number_div_si(K, number_pi(K), 2 * (slong)sign));
    const expr *inverse = expr_div(K, expr_pow_si(K, expr_variable(K), -order), unit.factor);
    return single(K, K->zero, 0, expr_sub(K, limit, expr_call(K, FUNCTION_ATAN, inverse)));
}

static local_form atan_of(builder *B, local_form a) {
    field *K = B->K;
    const number *rate = K->zero;
    const expr *u = split_argument(&rate, B, a);
    if (u == NULL || rate != K->zero) {
        return atan_at_pole(B, a);
    }
    if (number_is_real(K, value_at_zero(K, u))) {
        return single(K, K->zero, 0, expr_call(K, FUNCTION_ATAN, u));
    }
    const expr *one = expr_si(K, 1);
    const expr *turned = expr_mul(K, expr_number(K, number_i(K)), u);
    const local_form below = log_of(B, single(K, K->zero, 0, expr_sub(K, one, turned)));
    const local_form above = log_of(B, single(K, K->zero, 0, expr_add(K, one, turned)));
    const expr *weight = expr_number(K, number_div_si(K, number_i(K), 2));
    return product_of(K, single(K, K->zero, 0, weight), sum_of(K, below, above, true));
}

static local_form form_of_operation(builder *B, const expr *e, local_form left) {
    field *K = B->K;
    switch (e->kind) {
    case EXPR_NEG:
        return sum_of(K, (local_form){0}, left, true);
    case EXPR_SHIFT:
        return product_of(K, left, single(K, number_si(K, -e->order), 0, expr_si(K, 1)));
    case EXPR_ADD:
    case EXPR_SUB:
        return sum_of(K, left, form_of(B, e->right), e->kind == EXPR_SUB);
    case EXPR_MUL:
        return product_of(K, left, form_of(B, e->right));
    case EXPR_DIV:
        return quotient_of(B, left, form_of(B, e->right));
    case EXPR_POW:
        return power_of(B, left, e->right->value);
    case EXPR_CALL:
        if (e->function == FUNCTION_LOG) {
            return log_of(B, left);
        }
        return e->function == FUNCTION_ATAN ? atan_of(B, left)
                                            : exponential_of(B, e->function, left);
    default:
        return give_up(B);
    }
}

static local_form form_of(builder *B, const expr *e) {
    field *K = B->K;
    if (e->kind == EXPR_NUMBER) {
        return single(K, K->zero, 0, e);
    }
    if (e->kind == EXPR_VARIABLE) {
        return single(K, K->one, 0, expr_si(K, 1));
    }
    local_form form = e->left != NULL && going(B) ? form_of(B, e->left) : (local_form){0};
    if (going(B)) {
        form = form_of_operation(B, e, form);
        field_point_at(K, e->where);
    }
    return form;
}

local_outcome local_form_of(local_form *out, field *K, const expr *e) {
    builder B = {.K = K};
    const local_form form = form_of(&B, expr_lower(K, e));
    *out = going(&B) ? settled(&B, form) : (local_form){0};
    if (!field_ok(K)) {
        return LOCAL_UNDECIDED;
    }
    return B.none ? LOCAL_NONE : LOCAL_FOUND;
}
