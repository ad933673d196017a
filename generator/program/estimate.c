/* Units, and how errors pass through exact operations and one rounding. The names of the rules
 * are those of docs/proof/rounding.md. */
#include "program/estimate.h"

void scale_reset(scale *box, const format *type, interval tau) {
    box->type = type;
    box->tau = tau;
    box->count = 0;
    box->factor_count = -1;
    box->exponent = NULL;
}

static slong factor_order(slong index) {
    enum { FIRST_BITS = 44, STEP_BITS = 8 };
    return WORD(1) << (FIRST_BITS + STEP_BITS * index);
}

slong scale_add_factor(scale *box, interval size) {
    if (box->factor_count < 0 || box->factor_count == MOST_FACTORS || bound_is_zero(size.low) ||
        !interval_is_finite(size)) {
        return 0;
    }
    box->factors[box->factor_count] = size;
    return factor_order(box->factor_count++);
}

bool order_has_factor(slong order) {
    return FLINT_ABS(order) >= factor_order(0) / 2;
}

static interval compute_unit(scale *box, slong order) {
    if (order < 0) {
        return interval_inverse(scale_unit(box, -order));
    }
    for (slong i = box->factor_count - 1; i >= 0; i--) {
        if (order >= factor_order(i) / 2) {
            return interval_mul(box->factors[i], scale_unit(box, order - factor_order(i)));
        }
    }
    if (order % ORDER_ONE != 0) {
        const interval exponent = interval_point(up_div(bound_si(order), bound_si(ORDER_ONE)));
        return interval_exp(interval_mul(interval_log(box->tau), exponent));
    }
    const slong half = order / ORDER_ONE / 2 * ORDER_ONE;
    return interval_mul(scale_unit(box, half), scale_unit(box, order - half));
}

interval scale_unit(scale *box, slong order) {
    if (order == 0 || order == ORDER_ONE) {
        return order == 0 ? interval_point(bound_si(1)) : box->tau;
    }
    for (slong i = 0; i < box->count; i++) {
        if (box->orders[i] == order) {
            return box->units[i];
        }
    }
    const interval unit = compute_unit(box, order);
    if (box->count < UNITS_KEPT) {
        box->orders[box->count] = order;
        box->units[box->count++] = unit;
    }
    return unit;
}

estimate estimate_exact(interval value) {
    const bound zero = bound_si(0);
    return (estimate){.value = value,
                      .error = zero,
                      .underflow = zero,
                      .error_before = zero,
                      .last_underflow = zero};
}

estimate estimate_unknown(void) {
    estimate result = estimate_exact(interval_point(bound_si(0)));
    result.error = bound_infinity();
    return result;
}

bool estimate_is_known(const estimate *a) {
    return bound_is_finite(a->error) && bound_is_finite(a->underflow) &&
           interval_is_finite(a->value);
}

/* A compiler would round any other number once more. */
static bool is_finite_float(const format *type, const arf_t x) {
    return arf_is_finite(x) && arf_bits(x) <= type->precision &&
           arf_cmpabs_2exp_si(x, type->max_exponent) < 0 &&
           arf_is_int_2exp_si(x, format_step_exponent(type));
}

estimate estimate_constant(const format *type, const arf_t hi, const arf_t lo, const arb_t ideal) {
    if (!is_finite_float(type, hi) || (lo != NULL && !is_finite_float(type, lo))) {
        return estimate_unknown();
    }
    arb_t gap;
    arb_init(gap);
    arb_sub_arf(gap, ideal, hi, ARF_PREC_EXACT);
    if (lo != NULL) {
        arb_sub_arf(gap, gap, lo, ARF_PREC_EXACT);
    }
    /* Exact steps leave the radius as it was, but Arb may round it up. */
    mag_set(arb_radref(gap), arb_radref(ideal));
    const bound error = interval_most(interval_of_ball(gap));
    arb_clear(gap);

    estimate result = estimate_exact(interval_of_ball(ideal));
    const bool is_underflow = bound_exponent(error) <= format_step_exponent(type);
    *(is_underflow ? &result.underflow : &result.error) = error;
    return result;
}

static bound most_in_units(const estimate *a) {
    return up_add(interval_most(a->value), a->error);
}

static bound out_of_units(scale *box, const estimate *a, bound size) {
    return up_add(a->order == 0 ? size : up_mul(size, scale_unit(box, a->order).high),
                  a->underflow);
}

bound estimate_most(scale *box, const estimate *a) {
    return out_of_units(box, a, most_in_units(a));
}

bound estimate_least(scale *box, const estimate *a) {
    const bound in_units = down_sub(interval_least(a->value), a->error);
    return down_sub(down_mul(in_units, scale_unit(box, a->order).low), a->underflow);
}

void estimate_anchor(scale *box, estimate *anchor) {
    const interval tau = interval_abs(anchor->value);
    if (bound_is_zero(tau.low) || interval_is_point(tau)) {
        return;
    }
    scale_reset(box, box->type, tau);
    anchor->order = ORDER_ONE;
    anchor->value = interval_point(bound_si(bound_sign(anchor->value.low)));
    anchor->error = up_div(anchor->error, tau.low);
    anchor->error_before = up_div(anchor->error_before, tau.low);
}

estimate estimate_wave(scale *box, const estimate *a) {
    box->wave_step = NULL;
    if (!estimate_is_known(a) || a->may_overflow) {
        return estimate_unknown();
    }
    estimate result = estimate_rebase(box, a, 0);
    const interval both = {bound_max(result.value.low, box->wave.low),
                           bound_min(result.value.high, box->wave.high)};
    if (interval_is_point(box->wave)) {
        result.value = box->wave;
        return result;
    }
    box->is_empty = bound_less(both.high, both.low);
    result.value = box->is_empty ? result.value : both;
    /* The walks about 0 and at the border must have the same factors, to share a unit. */
    if (interval_holds(box->wave, bound_si(0))) {
        return result;
    }
    const interval size = interval_abs(result.value);
    result.order = scale_add_factor(box, size);
    if (result.order != 0) {
        result.value = interval_point(bound_si(bound_sign(result.value.low)));
        result.error = up_div(result.error, size.low);
        result.error_before = up_div(result.error_before, size.low);
    }
    return result;
}

estimate estimate_rebase(scale *box, const estimate *a, slong order) {
    estimate result = *a;
    if (order != a->order) {
        const interval ratio = scale_unit(box, a->order - order);
        result.order = order;
        result.value = interval_mul(a->value, ratio);
        result.error = up_mul(a->error, ratio.high);
        result.error_before = up_mul(a->error_before, ratio.high);
    }
    return result;
}

/* Twice the binary logarithm of the size, in the geometric middle of the box. */
static slong typical_size(scale *box, const estimate *a) {
    const interval unit = scale_unit(box, a->order);
    return 2 * bound_exponent(most_in_units(a)) + bound_exponent(unit.low) +
           bound_exponent(unit.high);
}

/* Rule "sum", in the unit of the larger term. */
estimate estimate_sum(scale *box, const estimate *a, const estimate *b) {
    if (a->order != b->order) {
        const bool a_leads = typical_size(box, a) >= typical_size(box, b);
        const estimate *larger = a_leads ? a : b;
        const estimate smaller = estimate_rebase(box, a_leads ? b : a, larger->order);
        return estimate_sum(box, larger, &smaller);
    }
    estimate result = estimate_exact(interval_add(a->value, b->value));
    result.order = a->order;
    result.error = up_add(a->error, b->error);
    result.underflow = up_add(a->underflow, b->underflow);
    return result;
}

/* Rule "product": (a + da)(b + db) - ab = da (b + db) + a db. */
estimate estimate_product(scale *box, const estimate *a, const estimate *b) {
    estimate result = estimate_exact(interval_mul(a->value, b->value));
    result.order = a->order + b->order;
    result.error =
        up_add(up_mul(a->error, most_in_units(b)), up_mul(b->error, interval_most(a->value)));
    if (!bound_is_zero(a->underflow) || !bound_is_zero(b->underflow)) {
        result.underflow = up_add(up_mul(a->underflow, estimate_most(box, b)),
                                  up_mul(b->underflow, estimate_most(box, a)));
    }
    return result;
}

/* Rule "quotient": (a + da)/(b + db) - a/b = (da - db a/b) / (b + db). */
estimate estimate_quotient(scale *box, const estimate *a, const estimate *b) {
    const bound unit = scale_unit(box, b->order).low;
    const bound b_error = up_add(b->error, up_div(b->underflow, unit));
    const bound divisor = down_sub(interval_least(b->value), b_error);
    if (bound_is_zero(divisor)) {
        return estimate_unknown();
    }
    estimate result = estimate_exact(interval_mul(a->value, interval_inverse(b->value)));
    result.order = a->order - b->order;
    result.error = up_div(up_add(a->error, up_mul(b_error, interval_most(result.value))), divisor);
    result.underflow = up_div(a->underflow, down_mul(divisor, unit));
    return result;
}

bound bound_largest(const format *type) {
    return down_sub(bound_2exp(type->max_exponent),
                    bound_2exp(type->max_exponent - type->precision));
}

/* The most that rounding moves a normal value of at most this size: half an ulp. But a value just
 * above a power of two moves no further than to that power, and one below it has a smaller ulp. */
static bound largest_rounding(const format *type, bound most) {
    const slong exponent = bound_exponent(most);
    const bound half_ulp = bound_2exp(exponent - type->precision - 1);
    const bool is_near_power = most.mantissa << 1 >> (BOUND_BITS - type->precision) == 0;
    if (!is_near_power || exponent <= type->min_exponent + 1 || exponent > type->max_exponent) {
        return half_ulp;
    }
    return bound_max(bound_scale(half_ulp, -1), up_sub(most, bound_2exp(exponent - 1)));
}

/* Rule "rounding": at most u times the value, and at most what its largest size allows. */
estimate estimate_round(scale *box, estimate exact, bool inexact_subnormal) {
    const format *type = box->type;
    const bound size = most_in_units(&exact);
    const bound most = out_of_units(box, &exact, size);
    const bound moved = largest_rounding(type, most);
    const bound rounding =
        bound_min(bound_scale(size, -type->precision),
                  exact.order == 0 ? moved : up_div(moved, scale_unit(box, exact.order).low));
    estimate result = exact;
    result.last = ROUNDED_ONCE;
    result.error_before = exact.error;
    result.error = up_add(exact.error, rounding);
    result.last_underflow = bound_si(0);
    if (inexact_subnormal && bound_exponent(estimate_least(box, &exact)) <= type->min_exponent) {
        result.last_underflow = bound_min(most, bound_2exp(format_step_exponent(type) - 1));
    }
    result.underflow = up_add(exact.underflow, bound_scale(exact.underflow, -type->precision));
    result.underflow = up_add(result.underflow, result.last_underflow);
    result.may_overflow =
        bound_exponent(most) >= type->max_exponent && bound_less(bound_largest(type), most);
    return result;
}
