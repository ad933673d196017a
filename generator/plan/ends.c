/* Matches a ball with an end by rounding it. */
#include "plan/ends.h"

typedef struct {
    end_matcher matcher;
    const format *type;
    bound ends[2];
} rounded_ends;

static truth rounds_to_end(const void *context, int end, const arb_t ball) {
    const rounded_ends *self = context;
    bound nearest = bound_si(0);
    if (!format_round_ball(&nearest, self->type, ball)) {
        return TRUTH_UNKNOWN;
    }
    return arf_equal(&nearest, &self->ends[end]) ? TRUTH_YES : TRUTH_NO;
}

const end_matcher *ends_by_rounding(pool *memory, const format *type, interval ends) {
    rounded_ends *self = POOL_NEW(memory, rounded_ends, 1);
    *self = (rounded_ends){
        {rounds_to_end, self, format_step_exponent(type) + 1}, type, {ends.low, ends.high}};
    return &self->matcher;
}
