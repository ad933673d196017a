/* Substitutes s^q for t, and splits a series in s into its sections. */
#include "number/local_root.h"

#include "number/field.h"

enum { TRIAL_TERMS = 8 }; /* of a series, which suggest a symmetry before it is proved */

slong local_root_index(local_form a) {
    fmpz_t index;
    fmpz_init_set_ui(index, 1);
    for (slong i = 0; i < a.count; i++) {
        if (a.terms[i].exponent->is_rational) {
            fmpz_lcm(index, index, fmpq_denref(&a.terms[i].exponent->rational));
        }
    }
    const slong q = fmpz_cmp_si(index, LOCAL_ROOT_LIMIT) <= 0 ? fmpz_get_si(index) : 1;
    fmpz_clear(index);
    return q;
}

/* The analytic tree e(s^q). */
static const expr *at_power(field *K, const expr *e, slong q) {
    if (e->left == NULL) {
        return e->kind == EXPR_VARIABLE ? expr_pow_si(K, e, q) : e;
    }
    if (e->kind == EXPR_SECTION) {
        return expr_section(K, e->left, e->order, q * expr_section_stride(e));
    }
    const expr *left = at_power(K, e->left, q);
    if (e->kind == EXPR_SHIFT) {
        return expr_shift(K, left, q * e->order);
    }
    return expr_rebuild(K, e, left, e->right != NULL ? at_power(K, e->right, q) : left);
}

/* factor * scale^log_power, as log(t) is q*log(s). */
static const expr *with_log_scale(field *K, const expr *factor, const number *scale,
                                  slong log_power) {
    return expr_mul(K, expr_number(K, number_pow_si(K, scale, log_power)), factor);
}

local_form local_to_root(field *K, local_form a, slong q) {
    local_form form = {0};
    for (slong i = 0; i < a.count; i++) {
        const local_term own = a.terms[i];
        const expr *factor = at_power(K, own.factor, q);
        local_add_term(K, &form,
                       (local_term){number_mul_si(K, own.exponent, q), own.log_power,
                                    with_log_scale(K, factor, number_si(K, q), own.log_power)});
    }
    return form;
}

/* Whether the terms of f whose powers have this remainder modulo 2 are shown to be 0, but for the
 * constant one. The test is on f', in which an inverse function has become algebraic. */
static bool lacks_powers(field *K, const expr *f, slong remainder) {
    if (expr_parity(K, f) == (remainder == 0 ? PARITY_ODD : PARITY_EVEN)) {
        return true;
    }
    const poly start = local_taylor(K, f, TRIAL_TERMS);
    for (slong n = 2 - remainder; n < start.length; n += 2) {
        if (number_test_zero(K, start.c[n]) != TRUTH_YES) {
            return false;
        }
    }
    const expr *slope = expr_derivative(K, f);
    const expr *mirrored = expr_substitute(K, slope, expr_neg(K, expr_variable(K)));
    return local_is_shown_zero(K, (remainder == 0 ? expr_sub : expr_add)(K, slope, mirrored));
}

static void add_sections(local_form *sum, field *K, local_term term, slong q) {
    const expr *f = with_log_scale(K, term.factor, number_ratio(K, 1, q), term.log_power);
    const bool is_constant = f->kind == EXPR_NUMBER;
    const bool lacks[2] = {q % 2 == 0 && !is_constant && lacks_powers(K, f, 0),
                           q % 2 == 0 && !is_constant && lacks_powers(K, f, 1)};
    for (slong j = 0; j < q && field_ok(K); j++) {
        /* s^lift*f has at multiples of q the terms that f has at j, j + q, ... */
        const slong lift = (q - j) % q;
        const expr *factor = expr_number(K, j == 0 ? local_value_at_zero(K, f) : K->zero);
        if (!is_constant && !lacks[j % 2]) {
            factor = expr_section(K, local_times_power(K, f, number_si(K, lift)), q, 1);
        }
        const number *exponent = number_div_si(K, number_add_si(K, term.exponent, -lift), q);
        local_add_term(K, sum, (local_term){exponent, term.log_power, factor});
    }
}

local_form local_from_root(const local_builder *B, local_form a, slong q) {
    local_form form = {0};
    for (slong i = 0; i < a.count; i++) {
        add_sections(&form, B->K, a.terms[i], q);
    }
    return local_settle(B, form);
}
