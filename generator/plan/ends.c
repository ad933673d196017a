/* Matches a ball with an end by rounding it. */
#include "plan/ends.h"

#include "enclose/ball.h"
#include "frobenius/solution.h"
#include "plan/settle.h"

enum { WRITTEN_BITS = 48 }; /* an end that was computed in doubles is right to this many */

typedef struct {
    end_matcher matcher;
    const format *type;
    bound ends[2];
    field *K;
    const number *given[2];
    interval reached; /* by the domain, as it was given or as it was rounded */
} rounded_ends;

static truth rounds_to_end(const void *context, int end, const arb_t ball) {
    const rounded_ends *self = context;
    arf_struct nearest = bound_arf(bound_si(0));
    if (!format_round_ball(&nearest, self->type, ball)) {
        return TRUTH_UNKNOWN;
    }
    const interval x = interval_of_ball(ball);
    const bool is_reached =
        !bound_less(x.high, self->reached.low) && !bound_less(self->reached.high, x.low);
    const bool is_meant =
        self->type->type != TYPE_FIXED && ball_is_meant_by(self->K, ball, self->given[end]);
    return (is_reached || is_meant) &&
                   bound_equal(bound_of(&nearest, ARF_RND_NEAR), self->ends[end])
               ? TRUTH_YES
               : TRUTH_NO;
}

static interval as_written(field *K, const format *type, const number *given) {
    const interval x = interval_of_ball(settle_number(field_pool(K), K, given));
    return type->type == TYPE_FIXED
               ? interval_widen(x, bound_scale(interval_most(x), -WRITTEN_BITS))
               : x;
}

const end_matcher *ends_by_rounding(field *K, const format *type, const number *const given[2],
                                    interval ends) {
    const interval written =
        interval_hull(as_written(K, type, given[0]), as_written(K, type, given[1]));
    rounded_ends *self = POOL_NEW(field_pool(K), rounded_ends, 1);
    *self = (rounded_ends){{rounds_to_end, self, format_step_exponent(type) + 1},
                           type,
                           {ends.low, ends.high},
                           K,
                           {given[0], given[1]},
                           interval_hull(ends, written)};
    return &self->matcher;
}

bool ends_stand_for_point(const request *wanted, const number *const given[2], int end) {
    field *K = wanted->K;
    const local_operator *op = &wanted->solution->basis.op;
    arb_srcptr ball = settle_number(field_pool(K), K, op->point);
    if (wanted->solution->analytic) {
        /* At an ordinary point no value depends on the answer. */
        return operator_is_smooth(op) || ball_is_meant_by(K, ball, given[end]);
    }
    const interval inputs = interval_between(wanted->rounded_ends);
    const end_matcher *matcher = ends_by_rounding(K, wanted->type, given, inputs);
    return matcher->stands_for(matcher->context, end, ball) != TRUTH_NO;
}
