/* Goes along the path once, and serves every input on the way. Radii leave out underflow. */
#include "plan/family/follow.h"

#include <math.h>
#include <string.h>

#include "plan/family/analytic/last.h"
#include "program/interpret.h"

enum { RADIX_BITS = 32 }; /* of a scaled ball's exponent */

enum { STEP_KINDS = 3 };

typedef struct {
    opcode muladd, widen;
} ball_operations;

struct follower {
    const family *route;
    const bound *inputs;
    slong input_count;
    ball_operations on;
    slong size;  /* of the state; 0 with no steps */
    slong first; /* y's place among a series' results */
    slong all;   /* how many results a series has */
    interpreter *start;
    interpreter **runs;  /* from each unit state: of the step, and then of each singular end */
    interpreter **steps; /* those of the segment that was last entered */
    datum *drift;        /* the state's midpoint, and then the vectors of its error */
    slong drift_count;
    datum *next, *image;

    last_runner *last; /* then `inputs` are its centres */
};

static interpreter *interpreter_of(pool *memory, const family_series *series) {
    return interpreter_new(memory, series->functions.programs[SERIES_ENCLOSE], RUN_UNFUSED, 0);
}

static ball_operations operations_on(value_kind kind) {
    if (kind == KIND_SCALED) {
        return (ball_operations){OP_SCALED_MULADD, OP_SCALED_WIDEN};
    }
    return kind == KIND_WIDE ? (ball_operations){OP_WIDE_MULADD, OP_WIDE_WIDEN}
                             : (ball_operations){OP_BALL_MULADD, OP_BALL_WIDEN};
}

follower *follower_new(pool *memory, const family *route, const bound *inputs, slong count) {
    follower *self = POOL_NEW(memory, follower, 1);
    interpreter *start = interpreter_of(memory, &route->start);
    const slong size = route->segment_count > 0 ? route->start.state_size : 0;
    const slong all = start->code->results.count;
    *self = (follower){.route = route,
                       .inputs = inputs,
                       .input_count = count,
                       .on = operations_on(start->code->result_kind),
                       .size = size,
                       .first = route->start.shape.careful != KIND_NONE ? size : 0,
                       .all = all,
                       .start = start,
                       .runs = POOL_NEW(memory, interpreter *, STEP_KINDS * size),
                       .drift = POOL_NEW(memory, datum, (1 + route->segment_count * size) * size),
                       .next = POOL_NEW(memory, datum, all),
                       .image = POOL_NEW(memory, datum, all)};
    for (slong i = 0; i < STEP_KINDS * size; i++) {
        const family_series *own = i < size ? &route->step : route->ends[i / size - 1];
        if (own != NULL) {
            self->runs[i] = interpreter_of(memory, own);
            interpreter_set(self->runs[i], algebra_state_input(own->code, i % size), bound_si(1));
        }
    }
    if (route->last != NULL) {
        self->last = last_runner_new(memory, route, &self->inputs, &self->input_count);
    }
    return self;
}

static slong inner_width(const follower *self) {
    return self->route->start.shape.careful != KIND_NONE ? self->all - self->first : 1;
}

slong follower_width(const follower *self) {
    return self->last != NULL ? self->route->last->finish->results.count : inner_width(self);
}

static datum mid_of(datum a) {
    a.radius = 0;
    return a;
}

static datum radius_of(datum a) {
    return (datum){.hi = a.radius, .integer = a.integer};
}

static followed_ball ball_of(datum a) {
    if (isinf(a.hi) && a.radius == 0) {
        return (followed_ball){bound_of_double(a.hi), bound_si(0)};
    }
    if (!isfinite(a.hi) || !isfinite(a.lo) || !isfinite(a.radius)) {
        return (followed_ball){bound_si(0), bound_infinity()};
    }
    const slong exponent = RADIX_BITS * (slong)a.integer;
    const bound mid = up_add(bound_of_double(a.hi), bound_of_double(a.lo));
    return (followed_ball){bound_scale(mid, exponent),
                           bound_scale(bound_of_double(a.radius), exponent)};
}

static void run_start(const follower *self, bound x) {
    interpreter_set(self->start, INPUT_X, x);
    interpreter_run(self->start);
    for (slong i = 0; i < self->all; i++) {
        self->next[i] = interpreter_result(self->start, i);
    }
}

/* The state's radii become vectors of their own. */
static void enter_segment(follower *self, const segment *own) {
    const int side = family_end_at(self->route, own - self->route->segments);
    self->steps = self->runs + (side + 1) * self->size;
    for (slong k = 0; k < self->size; k++) {
        datum *vector = self->drift + self->drift_count++ * self->size;
        memset(vector, 0, (size_t)self->size * sizeof *vector);
        vector[k] = radius_of(self->next[k]);
        self->drift[k] = mid_of(self->next[k]);
        interpreter_set(self->steps[k], INPUT_CENTRE, own->centre);
        interpreter_set(self->steps[k], INPUT_SCALE, own->scale);
    }
}

/* Result i of the step that was last run, from this state. */
static datum image_of(const follower *self, const datum *state, slong i) {
    datum sum = {0};
    for (slong k = 0; k < self->size; k++) {
        const datum operands[] = {interpreter_result(self->steps[k], i), state[k], sum};
        sum = run_operation(self->start->code, self->on.muladd, operands);
    }
    return sum;
}

/* Sets the results at x if it is the last step. Else it sets the state, and takes the drift along.
 */
static void run_step_to(const follower *self, bound x, bool is_last) {
    const slong low = is_last ? self->first : 0;
    const slong high = is_last ? low + inner_width(self) : self->size;
    for (slong k = 0; k < self->size; k++) {
        interpreter_set(self->steps[k], INPUT_X, x);
        interpreter_run(self->steps[k]);
    }
    for (slong j = 0; j < self->drift_count; j++) {
        datum *vector = self->drift + j * self->size;
        for (slong i = low; i < high; i++) {
            self->image[i] = image_of(self, vector, i);
            const datum operands[MOST_OPERANDS] = {
                self->next[i], is_last ? self->image[i] : radius_of(self->image[i])};
            self->next[i] = j == 0 ? self->image[i]
                                   : run_operation(self->start->code, self->on.widen, operands);
        }
        for (slong i = 0; !is_last && i < self->size; i++) {
            vector[i] = mid_of(self->image[i]);
        }
    }
}

static void record(followed_ball *out, const follower *self, slong input) {
    if (self->last != NULL) {
        last_runner_take(self->last, input, self->next + self->first);
        return;
    }
    const slong width = follower_width(self);
    for (slong d = 0; d < width; d++) {
        out[input * width + d] = ball_of(self->next[self->first + d]);
    }
}

/* Serves the inputs from number `input` on, in this direction. */
static void follow_side(followed_ball *out, follower *self, slong input, int direction) {
    const family *route = self->route;
    const slong first = direction > 0 ? route->left_count : route->left_count - 1;
    const slong last = direction > 0 ? route->segment_count - 1 : 0;
    self->drift_count = 1;
    for (slong i = first; input >= 0 && input < self->input_count; i += direction) {
        const segment *own = &route->segments[i];
        if (i == first) {
            run_start(self, own->centre);
        } else {
            run_step_to(self, own->centre, false);
        }
        enter_segment(self, own);
        for (; input >= 0 && input < self->input_count &&
               (i == last || bound_compare(self->inputs[input], own->end) != direction);
             input += direction) {
            run_step_to(self, self->inputs[input], true);
            record(out, self, input);
        }
    }
}

void follower_run(followed_ball *out, follower *self, const bound *parameters) {
    const family *route = self->route;
    if (self->last != NULL) {
        last_runner_place(self->last, parameters);
    }
    for (slong i = 0; i < route->wanted->parameter_count; i++) {
        interpreter_set(self->start, INPUT_PARAMETERS + i, parameters[i]);
        for (slong k = 0; k < STEP_KINDS * self->size; k++) {
            if (self->runs[k] != NULL) {
                interpreter_set(self->runs[k], INPUT_PARAMETERS + i, parameters[i]);
            }
        }
    }
    slong input = 0;
    while (input < self->input_count && route->left_count > 0 &&
           bound_less(self->inputs[input], route->served.low)) {
        input++;
    }
    follow_side(out, self, input - 1, -1);
    for (; input < self->input_count && !bound_less(route->served.high, self->inputs[input]);
         input++) {
        run_start(self, self->inputs[input]);
        record(out, self, input);
    }
    follow_side(out, self, input, 1);
    const datum *results = NULL;
    const slong count = self->last != NULL ? last_runner_finish(&results, self->last) : 0;
    for (slong i = 0; i < count; i++) {
        out[i] = ball_of(results[i]);
    }
}
