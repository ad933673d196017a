/* Bisection over the floats of an interval. */
#include "program/prove.h"

#include "program/build.h"
#include "program/walk.h"

enum {
    MARGIN_BITS = 7,  /* an input within 2^-7 of the goal is marginal, */
    ROOM_BITS = 3,    /* if it is also within 2^-3 of the room that the last rounding leaves */
    SLACK_BITS = 4,   /* a tight bound is within 2^-4 of what some input reaches */
    TIGHT_DEPTH = 14, /* or comes from a box that was split this many times */
    PROBE_DEPTH = 2
};

typedef struct {
    proof *state;
    const kernel_claim *about;
    walker walk;
    slong boxes_to_finish; /* with no more left than these, any box within the goal will do */
} bisection;

proof proof_start(allowance allowed, proof_effort effort, slong boxes, slong *steps_walked) {
    return (proof){.allowed = allowed,
                   .effort = effort,
                   .goal = bound_si(1),
                   .boxes_left = boxes,
                   .steps_walked = steps_walked};
}

static estimate walk(bisection *self, interval inputs, const interval *range) {
    *self->state->steps_walked += self->about->code->count;
    return range != NULL ? walker_run_where(&self->walk, inputs, *range)
                         : walker_run(&self->walk, inputs);
}

static bound share_where(bisection *self, interval inputs, const interval *range,
                         const estimate *floor) {
    const estimate result = walk(self, inputs, range);
    scale *box = &self->walk.box;
    if (box->is_empty) {
        return bound_si(0);
    }
    const bool has_floor =
        floor != NULL && estimate_is_known(floor) && floor->order == result.order;
    return share_of(box, self->about->code->output, &result, &self->state->allowed,
                    has_floor ? interval_least(floor->value) : bound_si(0));
}

/* A little below the kernel's guard. Any border is sound. */
static bound declining_border(bisection *self, interval inputs) {
    const program *code = self->about->code;
    walk(self, inputs, NULL);
    const estimate *guard = &self->walk.estimates[code->steps[code->count - 1].operands[2]];
    const bound least = estimate_least(&self->walk.box, guard);
    return down_sub(least, bound_scale(least, 1 - MARGIN_BITS));
}

/* "Waves" in docs/proof/rounding.md. */
static bound share_by_wave(bisection *self, interval inputs) {
    const wave_claim *zeros = self->about->wave;
    self->walk.box.may_decline = zeros->may_decline;
    const interval border =
        interval_point(zeros->may_decline ? declining_border(self, inputs) : zeros->border);
    const interval near = {bound_neg(border.low), border.low};
    const interval above = {border.low, bound_infinity()};
    const interval below = interval_neg(above);
    const estimate floor = zeros->is_floor ? walk(self, inputs, &border) : estimate_unknown();
    const bound share = share_where(self, inputs, &near, &floor);
    const bound positive = share_where(self, inputs, &above, NULL);
    return bound_max(bound_max(share, positive), share_where(self, inputs, &below, NULL));
}

/* "Complex results" in docs/proof/rounding.md. */
static bound complex_share(bisection *self, interval inputs) {
    const program *code = self->about->code;
    const allowance *allowed = &self->state->allowed;
    if (!allowed->is_for_component) {
        return bound_infinity();
    }
    self->walk.component = 0;
    if (self->about->wave == NULL || code->wave == STEP_INPUT ||
        code->imaginary_wave == STEP_INPUT) {
        const estimate real = walk(self, inputs, NULL);
        const estimate imaginary = walker_result(&self->walk, 1);
        return share_of_components(&self->walk.box, code->output, &real, &imaginary, allowed);
    }
    const bound share = share_by_wave(self, inputs);
    self->walk.component = 1;
    return bound_max(share, share_by_wave(self, inputs));
}

static bound share_on(bisection *self, interval inputs) {
    self->state->boxes_left--;
    if (program_is_complex(self->about->code)) {
        return complex_share(self, inputs);
    }
    return self->about->wave != NULL ? share_by_wave(self, inputs)
                                     : share_where(self, inputs, NULL, NULL);
}

static bool try_input(bisection *self, bound x) {
    proof *state = self->state;
    const bound share = share_on(self, interval_point(x));
    if (bound_less(state->reached, share)) {
        state->reached = share;
        state->worst = x;
    }
    const bound margin = bound_min(bound_2exp(-MARGIN_BITS),
                                   bound_scale(allowance_room(&state->allowed), -ROOM_BITS));
    return bound_less(share, down_sub(state->goal, down_mul(state->goal, margin)));
}

/* The last input of the lower half: half way, or half way in binades from the origin. */
static bound split_point(const bisection *self, interval inputs) {
    const interval origin = interval_point(self->about->origin);
    const interval offsets = interval_add(inputs, interval_neg(origin));
    const slong near = bound_exponent(interval_least(offsets));
    const slong far = bound_exponent(interval_most(offsets));
    bound middle = bound_scale(down_add(inputs.low, inputs.high), -1);
    if (far - near > 3 && !bound_is_zero(interval_least(offsets))) {
        const bound offset = bound_scale(bound_si(bound_sign(offsets.low)), (near + far) / 2);
        middle = down_add(origin.low, offset);
    }
    middle = bound_round(self->about->code->type, middle, ARF_RND_FLOOR);
    return bound_min(bound_max(middle, inputs.low),
                     bound_advance(self->about->code->type, inputs.high, -1));
}

static bool is_accepted(const bisection *self, bound share, slong depth) {
    const proof *state = self->state;
    if (bound_less(state->goal, share)) {
        return false;
    }
    if (state->effort == PROOF_DECIDE || depth >= TIGHT_DEPTH ||
        state->boxes_left < self->boxes_to_finish) {
        return true;
    }
    const bound near_best = up_add(state->reached, bound_scale(state->reached, -SLACK_BITS));
    return !bound_less(bound_max(near_best, state->proved), share);
}

static bool try_ends(bisection *self, interval inputs) {
    return try_input(self, inputs.high) &&
           (interval_is_point(inputs) || try_input(self, inputs.low));
}

static bool cover(bisection *self, interval inputs, slong depth) {
    proof *state = self->state;
    const bool is_single = interval_is_point(inputs);
    if (state->effort == PROOF_PROBE) {
        if (is_single || depth == PROBE_DEPTH) {
            return depth > 0 || try_ends(self, inputs);
        }
    } else {
        const bound share = share_on(self, inputs);
        if (is_accepted(self, share, is_single ? TIGHT_DEPTH : depth)) {
            state->proved = bound_max(state->proved, share);
            return true;
        }
        if (is_single || state->boxes_left < 0) {
            state->worst = inputs.low;
            return false;
        }
    }
    if (depth == 0 && !try_ends(self, inputs)) {
        return false;
    }
    const bound middle = split_point(self, inputs);
    return try_input(self, middle) && cover(self, (interval){inputs.low, middle}, depth + 1) &&
           cover(self, (interval){bound_advance(self->about->code->type, middle, 1), inputs.high},
                 depth + 1);
}

/* The inputs above the origin, those below it, and the origin. */
static bool cover_claim(bisection *self) {
    const kernel_claim *about = self->about;
    const bound origin = about->origin;
    const interval sides[] = {
        {bound_max(about->low, bound_advance(self->about->code->type, origin, 1)), about->high},
        {about->low, bound_min(about->high, bound_advance(self->about->code->type, origin, -1))},
        {bound_max(about->low, origin), bound_min(about->high, origin)},
    };
    bool holds = true;
    for (size_t i = 0; i < sizeof sides / sizeof *sides && holds; i++) {
        holds = bound_less(sides[i].high, sides[i].low) || cover(self, sides[i], 0);
    }
    return holds;
}

bool prove(proof *state, const kernel_claim *about) {
    pool scratch;
    pool_init(&scratch);
    bisection self = {state, about, walker_new(&scratch, about->code, about->row),
                      state->boxes_left / 4 * 3};
    const bool holds = cover_claim(&self);
    pool_clear(&scratch);
    return holds;
}

bool prove_at(proof *state, const kernel_claim *about, bound x) {
    kernel_claim single = *about;
    single.low = single.high = single.origin = x;
    return prove(state, &single);
}
