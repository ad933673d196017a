/* Finds the numbers that round as an end does. */
#include "plan/ends.h"

#include "plan/settle.h"

static rounded_end round_end(field *K, const format *type, bound input) {
    rounded_end end = {.input = number_arf(K, AS_ARF(input))};
    for (int side = 0; side < 2; side++) {
        const slong outward = side == 0 ? -1 : 1;
        const bound next = bound_advance(type, input, outward);
        const bound gap = bound_is_finite(next)
                              ? up_sub(next, input)
                              : up_sub(input, bound_advance(type, input, -outward));
        const bound border = up_add(input, bound_scale(gap, -1));
        const bound rounded = bound_round(type, border, ARF_RND_NEAR);
        end.borders[side] = number_arf(K, AS_ARF(border));
        end.holds_borders = bound_equal(rounded, input);
    }
    return end;
}

const rounded_end *ends_by_rounding(field *K, const format *type, interval inputs) {
    rounded_end *ends = POOL_NEW(field_pool(K), rounded_end, 2);
    ends[0] = round_end(K, type, inputs.low);
    ends[1] = round_end(K, type, inputs.high);
    return ends;
}

end_relation ends_relation_to_point(const request *wanted, int end) {
    if (wanted->ends[end] == NULL) {
        return END_APART;
    }
    return end_relation_to(wanted->K, request_point(wanted), wanted->ends, ends_rounded(wanted),
                           end);
}

interval ends_inputs(const request *wanted) {
    const interval finite = interval_between(wanted->rounded_ends);
    return (interval){wanted->ends[0] != NULL ? finite.low : bound_neg(bound_infinity()),
                      wanted->ends[1] != NULL ? finite.high : bound_infinity()};
}

interval ends_core(const request *wanted) {
    enum { REACH_BITS = 4, ROUND_BITS = 2 };
    const interval inputs = interval_between(wanted->rounded_ends);
    const number *point = request_point(wanted);
    if (wanted->ends[0] != NULL && wanted->ends[1] != NULL) {
        return inputs;
    }
    bound size = bound_si(1);
    size = wanted->ends[0] != NULL ? bound_max(size, bound_abs(inputs.low)) : size;
    size = wanted->ends[1] != NULL ? bound_max(size, bound_abs(inputs.high)) : size;
    if (point != NULL) {
        size = bound_max(size, ball_most(settle_number(field_pool(wanted->K), wanted->K, point)));
    }
    const bound far = bound_shorten(bound_scale(size, REACH_BITS), ROUND_BITS, ARF_RND_NEAR);
    return (interval){bound_max(inputs.low, bound_neg(far)), bound_min(inputs.high, far)};
}

bool ends_may_be_clamped(const request *wanted, int side) {
    return wanted->saturates && format_rank(wanted->type, wanted->rounded_ends[side]) ==
                                    format_limit(wanted->type, side);
}

const rounded_end *ends_rounded(const request *wanted) {
    return ends_by_rounding(wanted->K, wanted->type, interval_between(wanted->rounded_ends));
}
