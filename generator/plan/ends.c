/* Matches a ball with an end by rounding it. */
#include "plan/ends.h"

#include "plan/settle.h"

enum { WRITTEN_BITS = 48 }; /* an end that was computed in doubles is right to this many */

typedef struct {
    end_matcher matcher;
    const format *type;
    bound ends[2];
    interval reached; /* no number outside it is an end */
} rounded_ends;

static truth rounds_to_end(const void *context, int end, const arb_t ball) {
    const rounded_ends *self = context;
    bound nearest = bound_si(0);
    if (!format_round_ball(&nearest, self->type, ball)) {
        return TRUTH_UNKNOWN;
    }
    const interval x = interval_of_ball(ball);
    const bool is_reached =
        !bound_less(x.high, self->reached.low) && !bound_less(self->reached.high, x.low);
    return is_reached && arf_equal(&nearest, &self->ends[end]) ? TRUTH_YES : TRUTH_NO;
}

static interval as_written(field *K, const number *given) {
    const interval x = interval_of_ball(settle_number(field_pool(K), K, given));
    return interval_widen(x, bound_scale(interval_most(x), -WRITTEN_BITS));
}

const end_matcher *ends_by_rounding(field *K, const format *type, const number *const given[2],
                                    interval ends) {
    interval reached = interval_widen(ends, bound_infinity());
    if (type->type == TYPE_FIXED) {
        reached =
            interval_hull(ends, interval_hull(as_written(K, given[0]), as_written(K, given[1])));
    }
    rounded_ends *self = POOL_NEW(field_pool(K), rounded_ends, 1);
    *self = (rounded_ends){{rounds_to_end, self, format_step_exponent(type) + 1},
                           type,
                           {ends.low, ends.high},
                           reached};
    return &self->matcher;
}
