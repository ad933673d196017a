/* Finds the numbers that round as an end does. */
#include "plan/ends.h"

#include "frobenius/solution.h"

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
    const interval inputs = interval_between(wanted->rounded_ends);
    return end_relation_to(wanted->K, wanted->solution->basis.op.point, wanted->ends,
                           ends_by_rounding(wanted->K, wanted->type, inputs), end);
}
