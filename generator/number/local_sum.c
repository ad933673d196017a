/* Adds, multiplies and settles local forms. */
#include "number/local_sum.h"

#include "number/field.h"

enum { FORM_TERM_LIMIT = 200, VALUATION_LIMIT = 128 };

const expr *local_times_power(field *K, const expr *factor, const number *exponent) {
    if (!number_get_si(NULL, exponent)) {
        field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
    }
    return expr_mul(K, expr_pow(K, expr_variable(K), expr_number(K, exponent)), factor);
}

const number *local_integer_gap(field *K, const number *a, const number *b) {
    fmpz_t gap;
    fmpz_init(gap);
    const number *found =
        number_is_integer(gap, K, number_sub(K, a, b)) ? number_fmpz(K, gap) : NULL;
    fmpz_clear(gap);
    return found;
}

void local_add_term(field *K, local_form *sum, local_term added) {
    if (expr_is_plainly_zero(added.factor)) {
        return;
    }
    for (local_term *own = sum->terms; own != NULL && own < sum->terms + sum->count; own++) {
        const number *gap = own->log_power == added.log_power
                                ? local_integer_gap(K, added.exponent, own->exponent)
                                : NULL;
        if (gap != NULL && number_sign(K, gap) >= 0) {
            own->factor = expr_add(K, own->factor, local_times_power(K, added.factor, gap));
            return;
        }
        if (gap != NULL) {
            own->factor =
                expr_add(K, local_times_power(K, own->factor, number_neg(K, gap)), added.factor);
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

local_form local_single(field *K, const number *exponent, slong log_power, const expr *factor) {
    local_form form = {0};
    local_add_term(K, &form, (local_term){exponent, log_power, factor});
    return form;
}

local_form local_sum(field *K, local_form a, local_form b, bool subtract) {
    local_form sum = {0};
    for (slong i = 0; i < a.count + b.count; i++) {
        local_term term = i < a.count ? a.terms[i] : b.terms[i - a.count];
        term.factor = subtract && i >= a.count ? expr_neg(K, term.factor) : term.factor;
        local_add_term(K, &sum, term);
    }
    return sum;
}

local_form local_product(field *K, local_form a, local_form b) {
    local_form product = {0};
    for (slong i = 0; i < a.count * b.count && field_ok(K); i++) {
        const local_term x = a.terms[i / b.count], y = b.terms[i % b.count];
        local_add_term(K, &product,
                       (local_term){number_add(K, x.exponent, y.exponent),
                                    x.log_power + y.log_power, expr_mul(K, x.factor, y.factor)});
    }
    return product;
}

const number *local_value_at_zero(field *K, const expr *analytic) {
    return poly_coefficient(K, local_taylor(K, analytic, 1), 0);
}

/* With a parameter for t, the field's normal form proves identities such as sin^2 + cos^2 = 1. */
bool local_is_shown_zero(field *K, const expr *e) {
    const size_t mark = field_mark(K);
    field_attempt trial;
    attempt_begin(&trial, K);
    const bool zero = number_is_plainly_zero(expr_evaluate(K, e, number_parameter(K, " ")));
    const bool sound = attempt_end(&trial, K);
    field_release(K, mark, NULL, 0);
    return zero && sound;
}

/* For a product, quotient or natural power that vanishes at 0: the orders of its operands add up.
 */
static local_term settle_operands(const local_builder *B, local_term term) {
    field *K = B->K;
    const expr *e = term.factor;
    const local_term left = local_settle_term(B, (local_term){K->zero, 0, e->left});
    const local_term right = e->kind == EXPR_MUL
                                 ? local_settle_term(B, (local_term){K->zero, 0, e->right})
                                 : (local_term){K->zero, 0, e->right};
    const number *order = e->kind == EXPR_POW ? number_mul(K, left.exponent, e->right->value)
                                              : number_add(K, left.exponent, right.exponent);
    return (local_term){number_add(K, term.exponent, order), term.log_power,
                        expr_rebuild(K, e, left.factor, right.factor)};
}

local_term local_settle_term(const local_builder *B, local_term term) {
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
        if (n == 16 && !B->jumps && local_is_shown_zero(K, term.factor)) {
            term.factor = expr_si(K, 0);
            return term;
        }
        if (n > VALUATION_LIMIT) {
            diag_fail(K->log, STATUS_CANNOT,
                      "cannot decide whether %s is zero: its first %d Taylor coefficients are",
                      K->print->of_expr(K, term.factor, "t"), VALUATION_LIMIT);
            diag_remedy(K->log, "simplify the expression");
        }
        order = poly_valuation(K, local_taylor(K, term.factor, n));
    }
    term.factor = expr_shift(K, term.factor, FLINT_MAX(order, 0));
    term.exponent = number_add_si(K, term.exponent, FLINT_MAX(order, 0));
    return term;
}

local_form local_settle(const local_builder *B, local_form a) {
    field *K = B->K;
    local_form result = {0};
    for (slong i = 0; i < a.count && field_ok(K); i++) {
        local_add_term(K, &result, local_settle_term(B, a.terms[i]));
    }
    return result;
}
