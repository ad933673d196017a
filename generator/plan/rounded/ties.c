/* Compares values with the ties next to them. */
#include "plan/rounded/ties.h"

enum { TIGHT_BITS = NEAR_BITS + 8, SHORT_BITS = 128 };

/* The floats that the ends of `sizes` round to, once they are moved apart by the nearness. */
static interval floats_around(interval sizes) {
    const format *type = format_of(TYPE_FLOAT);
    const bound low = down_sub(sizes.low, bound_scale(sizes.low, -NEAR_BITS));
    const bound high = up_add(sizes.high, bound_scale(sizes.high, -NEAR_BITS));
    return (interval){bound_round(type, low, ARF_RND_NEAR), bound_round(type, high, ARF_RND_NEAR)};
}

bool ties_are_absent(const arb_t values) {
    return arb_is_finite(values) &&
           interval_is_point(floats_around(interval_abs(interval_of_ball(values))));
}

/* False if the number is near none. The tie is positive. */
static bool find_tie(bound *tie, const arf_t value) {
    const interval floats = floats_around(interval_point(bound_abs(bound_of(value, ARF_RND_NEAR))));
    const bound outer = bound_min(floats.high, bound_2exp(format_of(TYPE_FLOAT)->max_exponent));
    *tie = bound_scale(up_add(floats.low, outer), -1);
    return !interval_is_point(floats);
}

/* Nearness goes by the midpoint, so that it does not depend on how the ball was computed. */
tie_verdict ties_at_ball(const arb_t value) {
    bound tie;
    if (ties_are_absent(value)) {
        return TIES_NONE;
    }
    if (!arb_is_finite(value) || arb_rel_accuracy_bits(value) < TIGHT_BITS) {
        return TIES_OPEN;
    }
    if (!find_tie(&tie, arb_midref(value))) {
        return TIES_NONE;
    }
    arb_t excess;
    arb_init(excess);
    arb_abs(excess, value);
    arb_sub_arf(excess, excess, AS_ARF(tie), SHORT_BITS);
    const tie_verdict verdict = arb_is_zero(excess)       ? TIES_EVEN
                                : arb_is_positive(excess) ? TIES_OUTWARD
                                : arb_is_negative(excess) ? TIES_INWARD
                                                          : TIES_OPEN;
    arb_clear(excess);
    return verdict;
}

/* A tie has few bits, so rounding the value toward 0 takes it past none. */
tie_verdict ties_at_rational(const fmpq_t value) {
    arf_t inward;
    arf_init(inward);
    const bool is_exact = arf_set_fmpq(inward, value, SHORT_BITS, ARF_RND_DOWN) == 0;
    bound tie;
    const bool is_near = find_tie(&tie, inward);
    const int order = arf_cmpabs(inward, AS_ARF(tie));
    arf_clear(inward);
    if (!is_near) {
        return TIES_NONE;
    }
    return order < 0 ? TIES_INWARD : order == 0 && is_exact ? TIES_EVEN : TIES_OUTWARD;
}
