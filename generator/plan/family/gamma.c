/* 1/gamma is entire. If its size is at most M on the circle of radius R = 8*r around m, then by
 * Cauchy's estimate the terms from n on add up to at most 2*M/8^n for |z - m| <= r. */
#include "plan/family/gamma.h"

#include "base/flint_poly.h"

enum {
    RADIUS_LIMIT = 4,
    CIRCLE_BITS = 3, /* R/r is 2 to this power */
    ARCS = 512,
    PREC = 512,
    SPARE_BITS = 8 /* of each coefficient, beyond a pair's */
};

/* M is at most 2 to this power, a multiple of 8, which hides how tight Arb's balls are. */
static slong circle_exponent(pool *memory, bound middle, slong radius) {
    acb_ptr z = pool_acb(memory, 1);
    mag_ptr size = pool_mag(memory, 2);
    for (slong k = 0; k < ARCS; k++) {
        acb_set_si(z, 2 * k);
        acb_div_si(z, z, ARCS, PREC / 8);
        acb_exp_pi_i(z, z, PREC / 8);
        mag_set_ui_2exp_si(size + 1, 1, -7); /* over half an arc, which is pi/512 */
        acb_add_error_mag(z, size + 1);
        acb_mul_si(z, z, radius << CIRCLE_BITS, PREC / 8);
        arb_add_arf(acb_realref(z), acb_realref(z), AS_ARF(middle), PREC / 8);
        acb_rgamma(z, z, PREC / 8);
        acb_get_mag(size + 1, z);
        mag_max(size, size, size + 1);
    }
    slong exponent = 0;
    while (exponent < PREC && mag_cmp_2exp_si(size, exponent) > 0) {
        exponent += 8;
    }
    return exponent;
}

step_id gamma_reciprocal(algebra *code, step_id z, interval range) {
    field *K = code->wanted->K;
    const bound middle =
        bound_scale(bound_whole(down_add(range.low, range.high), ARF_RND_FLOOR), -1);
    const bound reach = interval_most(interval_add(range, interval_neg(interval_point(middle))));
    if (!interval_is_finite(range) || bound_less(bound_si(RADIUS_LIMIT), reach)) {
        return STEP_NONE;
    }
    const slong radius = FLINT_MAX(bound_integer(reach, ARF_RND_CEIL), 1);
    const slong size = circle_exponent(code->memory, middle, radius);
    const slong bits = 2 * code->wanted->type->precision;
    const slong terms = (size + bits) / CIRCLE_BITS + 1;
    if (size >= PREC) {
        return STEP_NONE;
    }
    arb_ptr line = pool_arb(code->memory, 2);
    arb_ptr c = pool_arb(code->memory, terms);
    arb_set_arf(line, AS_ARF(middle));
    arb_one(line + 1);
    _arb_poly_rgamma_series(c, line, 2, terms, PREC);

    const step_id offset =
        algebra_add(code, z, algebra_constant(code, number_neg(K, number_arf(K, AS_ARF(middle)))));
    arf_ptr rounded = pool_arf(code->memory, 1);
    const char *role = code->role;
    step_id sum = code->zero;
    bound lost = bound_si(0); /* by rounding the coefficients */
    for (slong n = terms - 1; n >= 0; n--) {
        algebra_role(code, "rgamma_%ld", (long)n);
        arf_set_round(rounded, arb_midref(c + n), bits + SPARE_BITS, ARF_RND_NEAR);
        arb_sub_arf(c + n, c + n, rounded, PREC);
        lost = up_add(up_mul(lost, bound_si(radius)), interval_most(interval_of_ball(c + n)));
        sum = algebra_muladd(code, sum, offset, algebra_constant(code, number_arf(K, rounded)));
    }
    code->role = role;
    const bound tail = bound_2exp(size + 1 - CIRCLE_BITS * terms);
    const bound error = bound_2exp(bound_exponent(up_add(lost, tail)));
    return algebra_widen(code, sum, algebra_constant(code, number_arf(K, AS_ARF(error))));
}
