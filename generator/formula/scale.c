/* The scales of a transseries: their order, and the rule "scale" that bounds one. */
#include "base/flint_poly.h"
#include "formula/transseries.h"
#include "number/local.h"

enum { BOUND_BITS = 96 };

bool trans_going(trans_space *X) {
    static const trans_outcome OUTCOMES[] = {[MODEL_FINE] = TRANS_DONE,
                                             [MODEL_UNBOUNDED] = TRANS_TOO_WIDE,
                                             [MODEL_VAGUE] = TRANS_STARVED,
                                             [MODEL_NOT_REAL] = TRANS_NONE};
    if (X->trouble == TRANS_DONE) {
        X->trouble = field_ok(X->K) ? OUTCOMES[X->space.trouble] : TRANS_NONE;
    }
    return X->trouble == TRANS_DONE;
}

transseries trans_give_up(trans_space *X, trans_outcome trouble) {
    X->trouble = trans_going(X) ? trouble : X->trouble;
    return (transseries){0};
}

bool trans_power_of_s(slong *out, const trans_space *X, const number *exponent) {
    return number_get_si(
        out, X->ramification == 1 ? exponent : number_mul_si(X->K, exponent, X->ramification));
}

void trans_refine_for(trans_space *X, const trans_term *term) {
    fmpq *exponent = pool_fmpq(X->space.memory, 1);
    if (term->scale.growth.length > 0 || term->scale.log_power != 0 || term->is_bound ||
        !number_get_fmpq(exponent, term->scale.exponent) || !trans_going(X)) {
        return;
    }
    fmpq_mul_si(exponent, exponent, X->ramification);
    const fmpz *factor = fmpq_denref(exponent);
    if (!fmpz_is_one(factor) && fmpz_cmp_si(factor, LOCAL_ROOT_LIMIT / X->ramification) <= 0) {
        X->ramification *= fmpz_get_si(factor);
        X->trouble = TRANS_COARSE;
    }
}

trans_scale scale_power(const number *exponent) {
    return (trans_scale){.exponent = exponent};
}

trans_scale scale_quotient(field *K, trans_scale a, trans_scale b) {
    const poly growth = a.growth.c == b.growth.c ? (poly){0}
                        : b.growth.length == 0   ? a.growth
                                                 : poly_sub(K, a.growth, b.growth);
    return (trans_scale){growth, number_sub(K, a.exponent, b.exponent), a.log_power - b.log_power};
}

int scale_trend(field *K, trans_scale a) {
    int trend = 0;
    for (slong k = a.growth.length - 1; k > 0 && trend == 0; k--) {
        trend = number_sign(K, a.growth.c[k]);
    }
    trend = trend != 0 ? trend : -number_sign(K, a.exponent);
    return trend != 0 ? trend : (a.log_power > 0) - (a.log_power < 0);
}

bool scale_is_steady(const trans_space *X, trans_scale a) {
    bool is_steady = !X->has_waves || number_is_real(X->K, a.exponent);
    for (slong k = 1; X->has_waves && k < a.growth.length; k++) {
        is_steady = is_steady && number_is_real(X->K, a.growth.c[k]);
    }
    return is_steady;
}

static void real_part(arb_t out, const trans_space *X, const number *a) {
    number_enclose_real(out, X->K, X->has_waves ? number_re(X->K, a) : a, BOUND_BITS);
}

/* With y = 1/s, whether the derivative of log|scale| by log(y) is at most 0 from y on. */
static bool never_rises(const trans_space *X, trans_scale a, arb_srcptr growth, slong length,
                        const arb_t y, const arb_t log_t) {
    arb_ptr slope = pool_arb(X->space.memory, length + 1);
    arb_ptr exponent = slope + length;
    for (slong k = 1; k < length; k++) {
        arb_mul_si(slope + k, growth + k, k, BOUND_BITS);
    }
    if (a.log_power > 0) {
        arb_set_si(slope, a.log_power);
        arb_div(slope, slope, log_t, BOUND_BITS);
    }
    real_part(exponent, X, a.exponent);
    arb_add(slope, slope, exponent, BOUND_BITS);
    arb_mul_si(slope, slope, -X->ramification, BOUND_BITS);
    _arb_poly_taylor_shift(slope, y, length, BOUND_BITS);
    bool holds = true;
    for (slong k = 0; k < length; k++) {
        holds = holds && arb_is_nonpositive(slope + k);
    }
    return holds;
}

mag_ptr scale_bound(trans_space *X, trans_scale a) {
    pool *memory = X->space.memory;
    mag_ptr size = pool_mag(memory, 1);
    const slong length = FLINT_MAX(a.growth.length, 1);
    arb_ptr growth = pool_arb(memory, length + 4);
    arb_ptr y = growth + length, log_t = y + 1, sum = y + 2, part = y + 3;
    for (slong k = 1; k < length; k++) {
        real_part(growth + k, X, a.growth.c[k]);
    }
    arf_set_mag(arb_midref(y), X->radius);
    arb_log(log_t, y, BOUND_BITS);
    arb_root_ui(y, y, (ulong)X->ramification, BOUND_BITS);
    arb_inv(y, y, BOUND_BITS);
    if ((a.log_power != 0 && !arb_is_negative(log_t)) ||
        !never_rises(X, a, growth, length, y, log_t)) {
        mag_inf(size);
        return size;
    }
    _arb_poly_evaluate(sum, growth, length, y, BOUND_BITS);
    real_part(part, X, a.exponent);
    arb_addmul(sum, part, log_t, BOUND_BITS);
    if (a.log_power != 0) {
        arb_neg(log_t, log_t);
        arb_log(part, log_t, BOUND_BITS);
        arb_addmul_si(sum, part, a.log_power, BOUND_BITS);
    }
    exp_bound(size, sum);
    return size;
}

mag_ptr trans_size(trans_space *X, transseries a, trans_scale unit) {
    mag_ptr size = pool_mag(X->space.memory, 2);
    mag_ptr norm = size + 1;
    for (slong i = 0; i < a.count; i++) {
        model_norm(norm, a.terms[i].amplitude, X->space.radius);
        mag_addmul(size, norm, scale_bound(X, scale_quotient(X->K, a.terms[i].scale, unit)));
    }
    return size;
}

arb_srcptr trans_range(trans_space *X, transseries a) {
    arb_ptr range = pool_arb(X->space.memory, 1);
    if (!trans_going(X) || a.count == 0 || !scale_is_steady(X, a.terms[0].scale)) {
        trans_give_up(X, TRANS_NONE);
        return range;
    }
    const trans_term *lead = a.terms;
    mag_ptr suffix = pool_mag(X->space.memory, lead->amplitude.length + 1);
    arb_set(range, acb_realref(lead->amplitude.c));
    if (arb_contains_zero(range)) {
        trans_give_up(X, TRANS_STARVED);
    }
    model_suffix_norms(suffix, lead->amplitude, X->space.radius);
    arb_add_error_mag(range, suffix + 1);
    arb_add_error_mag(range, trans_size(X, trans_tail(a), lead->scale));
    if (arb_contains_zero(range)) {
        trans_give_up(X, TRANS_TOO_WIDE);
    }
    return range;
}

int trans_sign(trans_space *X, transseries a) {
    const int sign = arf_sgn(arb_midref(trans_range(X, a)));
    return !trans_going(X) ? 0 : a.terms->scale.log_power % 2 == 0 ? sign : -sign;
}
