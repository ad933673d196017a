/* Compares a result's error with the tolerance: "The last step" in docs/proof/rounding.md. */
#include "program/share.h"

enum { LEAST_ROOM_BITS = 10 };

/* The exact result over a box. */
typedef struct {
    const format *type;
    interval unit;
    bound least_in_units;
    bound least;
    bound most;
} exact_result;

static bound lower_or_zero(const fmpq *x) {
    return x != NULL ? bound_of_fmpq(x, ARF_RND_FLOOR) : bound_si(0);
}

allowance allowance_of(tolerance wanted) {
    return (allowance){lower_or_zero(wanted.ulp), lower_or_zero(wanted.rel),
                       lower_or_zero(wanted.abs), false};
}

/* A little under a/sqrt(2). */
static bound over_root_two(bound a) {
    return down_mul(a, bound_scale(bound_si(46340), -16));
}

allowance allowance_of_component(tolerance wanted) {
    const allowance whole = allowance_of(wanted);
    return (allowance){over_root_two(whole.ulp), over_root_two(whole.rel), over_root_two(whole.abs),
                       true};
}

static bound allowed_step(const allowance *allowed, const format *type) {
    const bound whole = bound_2exp(format_step_exponent(type));
    return allowed->is_for_component ? over_root_two(whole) : whole;
}

static bool allows_a_step(const allowance *allowed, const format *type) {
    return type->type != TYPE_FIXED || !bound_is_zero(allowed->rel);
}

bound allowance_room(const allowance *allowed) {
    const bound left = down_sub(allowed->ulp, bound_2exp(-1));
    return bound_less(left, bound_2exp(-LEAST_ROOM_BITS)) ? bound_si(1)
                                                          : down_div(left, allowed->ulp);
}

bound allowance_near(const allowance *allowed, const format *type, bound size) {
    const bound ulps = bound_scale(allowed->ulp, bound_ulp_exponent(type, size));
    const bound mixed = down_add(allowed->abs, down_mul(allowed->rel, size));
    const bound wanted = bound_max(ulps, mixed);
    return allows_a_step(allowed, type) ? bound_max(wanted, allowed_step(allowed, type)) : wanted;
}

static bound absolute(const exact_result *y, bound error, bound underflow) {
    return up_add(up_mul(error, y->unit.high), underflow);
}

/* An ulp of y is at least that of the least |y|, and more than u|y|. */
static bound in_ulps(const exact_result *y, bound error, bound underflow) {
    const slong ulp = bound_ulp_exponent(y->type, y->least);
    const bound relative = bound_scale(up_div(error, y->least_in_units), y->type->precision);
    const bound fixed = bound_scale(up_mul(error, y->unit.high), -ulp);
    return up_add(bound_min(relative, fixed), bound_scale(underflow, -ulp));
}

/* The last rounding costs half an ulp of y, unless the value rounded is in a higher binade. */
static bound ulps_with_last_rounding(const exact_result *y, const estimate *result) {
    const bound underflow = up_sub(result->underflow, result->last_underflow);
    const bound before = in_ulps(y, result->error_before, underflow);
    const bound most = up_add(y->most, absolute(y, result->error_before, underflow));
    bound rounding = bound_2exp(-1);
    if (bound_ulp_exponent(y->type, most) > bound_ulp_exponent(y->type, y->least)) {
        const bound higher = up_add(bound_si(1), bound_scale(before, -y->type->precision));
        rounding = bound_max(rounding, bound_min(before, higher));
    }
    if (result->last == ROUNDED_TWICE && !bound_is_zero(result->last_underflow)) {
        /* A quarter of a step, which is far less than an ulp of a floor or a modulus. */
        const slong below = bound_ulp_exponent(y->type, y->least) - format_step_exponent(y->type);
        rounding = up_add(rounding, bound_2exp(-2 - below));
    }
    return up_add(before, rounding);
}

static bound share_in_ulps(const exact_result *y, const estimate *result,
                           const allowance *allowed) {
    bound ulps = in_ulps(y, result->error, result->underflow);
    if (result->last != ROUNDED_NEVER) {
        ulps = bound_min(ulps, ulps_with_last_rounding(y, result));
    }
    return up_div(ulps, allowed->ulp);
}

/* The error of underflow is paid for from the tolerance, or else from the subnormal step that is
 * always allowed. */
static bound mixed_share(const exact_result *y, bound error, bound underflow,
                         const allowance *allowed) {
    const bound in_units =
        down_add(down_div(allowed->abs, y->unit.high), down_mul(allowed->rel, y->least_in_units));
    const bound share = up_div(error, in_units);
    const bound least_allowed = down_add(allowed->abs, down_mul(allowed->rel, y->least));
    const bound from_tolerance = up_add(share, up_div(underflow, least_allowed));
    const bound left = down_sub(bound_si(1), up_div(underflow, allowed_step(allowed, y->type)));
    return bound_is_zero(left) ? from_tolerance : bound_min(from_tolerance, up_div(share, left));
}

static bound share_in_mixed(const exact_result *y, const estimate *result,
                            const allowance *allowed) {
    if (result->last != ROUNDED_ONCE || bound_is_zero(result->last_underflow)) {
        return mixed_share(y, result->error, result->underflow, allowed);
    }
    /* The last rounding is a normal one or an underflow, never both. */
    const bound underflow = up_sub(result->underflow, result->last_underflow);
    return bound_max(mixed_share(y, result->error, underflow, allowed),
                     mixed_share(y, result->error_before, result->underflow, allowed));
}

/* Any share is true of an error within the step that `rel` allows. But that step is large, so a
 * share of 0 would mislead, and it counts as nearly the whole tolerance instead. */
static bound share_in_fixed(const exact_result *y, const estimate *result,
                            const allowance *allowed) {
    const bound step_size = bound_2exp(format_step_exponent(y->type));
    const bound mixed = down_add(allowed->abs, down_mul(allowed->rel, y->least));
    const bound share = up_div(result->error, down_add(down_mul(allowed->ulp, step_size), mixed));
    const bound nearly_all = bound_scale(bound_si(63), -6);
    return allows_a_step(allowed, y->type) && !bound_less(step_size, result->error)
               ? bound_min(share, nearly_all)
               : share;
}

/* Below twice the least normal value, a result that may be rounded twice moves by at most 3/4 of a
 * step: by 1/2 if it is normal, and else by 1/4 and then 1/2. */
static bound absolute_error(const exact_result *y, const estimate *result) {
    const bound whole = absolute(y, result->error, result->underflow);
    if (result->last != ROUNDED_TWICE) {
        return whole;
    }
    const bound before =
        absolute(y, result->error_before, up_sub(result->underflow, result->last_underflow));
    const bound rounding = bound_scale(bound_si(3), format_step_exponent(y->type) - 2);
    return bound_exponent(up_add(y->most, before)) <= y->type->min_exponent + 1
               ? bound_min(whole, up_add(before, rounding))
               : whole;
}

bound share_of(scale *box, const format *type, const estimate *result, const allowance *allowed,
               bound floor) {
    if (!estimate_is_known(result)) {
        return bound_infinity();
    }
    const interval unit = scale_unit(box, result->order);
    const interval size = interval_abs(result->value);
    const bound least = bound_max(size.low, floor);
    const exact_result y = {type, unit, least, down_mul(least, unit.low),
                            up_mul(size.high, unit.high)};
    if (type->type == TYPE_FIXED) {
        return share_in_fixed(&y, result, allowed);
    }
    if (!bound_less(allowed_step(allowed, type), absolute_error(&y, result))) {
        return bound_si(0);
    }
    return bound_is_zero(allowed->ulp) ? share_in_mixed(&y, result, allowed)
                                       : share_in_ulps(&y, result, allowed);
}

/* "Complex results" in docs/proof/rounding.md. */
bound share_of_components(scale *box, const format *type, const estimate *real,
                          const estimate *imaginary, const allowance *allowed) {
    if (!estimate_is_known(real) || !estimate_is_known(imaginary)) {
        return bound_infinity();
    }
    const slong order = estimate_sum(box, real, imaginary).order;
    const estimate a = estimate_rebase(box, real, order);
    const estimate b = estimate_rebase(box, imaginary, order);
    const bound a_least = interval_least(a.value);
    const bound b_least = interval_least(b.value);
    const bound square = down_add(down_mul(a_least, a_least), down_mul(b_least, b_least));
    const bound modulus = interval_sqrt(interval_point(square)).low;
    const bound share = share_of(box, type, &a, allowed, modulus);
    return bound_max(share, share_of(box, type, &b, allowed, modulus));
}
