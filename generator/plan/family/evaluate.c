/* Calls the programs of each series in the order that the emitted functions do. It goes along the
 * path once, and serves every input on the way. */
#include "plan/family/evaluate.h"

#include <math.h>
#include <string.h>

/* The bits of a reference, beyond those of a single or a pair. */
enum { EXACT_EXTRA_BITS = 72 };

/* An interpreter for each function that is needed; on balls, SERIES_STATE is the enclosure. */
typedef struct {
    interpreter *functions[SERIES_FUNCTION_COUNT];
} series_runner;

struct family_runner {
    const family *f;
    sample_list inputs;
    arf_ptr results;
    bool on_balls;
    slong size;                      /* of the state */
    slong low_segment, high_segment; /* the farthest that the inputs need on each side */
    series_runner start;
    series_runner *steps; /* from the state, and on balls from each unit state too */
    slong step_count;

    /* On balls: the vectors of runtime/scalar/drift.h, and a copy to take to an input. */
    double *drift, *spare_drift;
    int drift_count;
    datum *before, *responses, *after;
};

slong family_result_count(const family *f) {
    return f->wanted->derivatives + (f->start.functions.programs[SERIES_NESTED] != NULL ? 2 : 1);
}

family_sample family_sample_at(const family *f, bound x) {
    if (interval_holds(f->served, x)) {
        return (family_sample){x, -1};
    }
    slong index = 0;
    while (index + 1 < f->segment_count &&
           bound_less(bound_max(f->segments[index].centre, f->segments[index].end), x)) {
        index++;
    }
    return (family_sample){x, index};
}

slong family_runner_length(const family_runner *self) {
    return self->high_segment - self->low_segment + 2;
}

static series_runner series_runner_new(pool *memory, const family_runner *self,
                                       const family_series *series, run_mode mode) {
    const program *const *programs = series->functions.programs;
    const slong precision =
        (self->f->in_pairs ? 2 : 1) * self->f->wanted->type->precision + EXACT_EXTRA_BITS;
    series_runner out = {0};
    if (self->on_balls) {
        out.functions[SERIES_STATE] =
            interpreter_new(memory, programs[SERIES_ENCLOSE], mode, precision);
        return out;
    }
    for (series_function which = 0; which < SERIES_ENCLOSE; which++) {
        if (programs[which] != NULL) {
            out.functions[which] = interpreter_new(memory, programs[which], mode, precision);
            out.functions[which]->row = out.functions[SERIES_EXPAND];
        }
    }
    return out;
}

static void set_input(const series_runner *series, step_id input, bound value) {
    for (series_function which = 0; which < SERIES_FUNCTION_COUNT; which++) {
        if (series->functions[which] != NULL) {
            interpreter_set(series->functions[which], input, value);
        }
    }
}

/* NULL if the series lacks that function. */
static const interpreter *run_at(const series_runner *series, series_function which, bound x) {
    interpreter *run = series->functions[which];
    if (run != NULL) {
        interpreter_set(run, INPUT_X, x);
        interpreter_run(run);
    }
    return run;
}

static family_runner *runner_new(pool *memory, const family *f, sample_list inputs, run_mode mode,
                                 bool on_balls) {
    family_runner *self = POOL_NEW(memory, family_runner, 1);
    const slong size = f->start.state_size;
    *self = (family_runner){.f = f,
                            .inputs = inputs,
                            .results = pool_arf(memory, inputs.count * family_result_count(f)),
                            .on_balls = on_balls,
                            .size = size,
                            .low_segment = f->left_count,
                            .high_segment = f->left_count - 1};
    for (slong i = 0; i < inputs.count; i++) {
        const slong index = inputs.samples[i].segment;
        self->low_segment = index >= 0 ? FLINT_MIN(self->low_segment, index) : self->low_segment;
        self->high_segment = FLINT_MAX(self->high_segment, index);
    }
    self->start = series_runner_new(memory, self, &f->start, mode);
    self->step_count = f->segment_count == 0 ? 0 : 1 + (on_balls ? size : 0);
    self->steps = POOL_NEW(memory, series_runner, self->step_count);
    for (slong k = 0; k < self->step_count; k++) {
        self->steps[k] = series_runner_new(memory, self, &f->step, mode);
        if (k > 0) {
            set_input(&self->steps[k], algebra_state_input(f->step.code, k - 1), bound_si(1));
        }
    }
    return self;
}

family_runner *family_runner_new(pool *memory, const family *f, sample_list inputs, run_mode mode) {
    return runner_new(memory, f, inputs, mode, false);
}

family_runner *family_runner_on_balls(pool *memory, const family *f, sample_list inputs) {
    family_runner *self = runner_new(memory, f, inputs, RUN_UNFUSED, true);
    const slong size = self->size;
    self->drift = POOL_NEW(memory, double, size *size * f->segment_count);
    self->spare_drift = POOL_NEW(memory, double, size *size * f->segment_count);
    self->before = POOL_NEW(memory, datum, size);
    self->responses = POOL_NEW(memory, datum, size * size);
    self->after = POOL_NEW(memory, datum, size);
    return self;
}

static void read_state(datum *state, const interpreter *from) {
    for (slong k = 0; k < from->code->results.count; k++) {
        state[k] = interpreter_result(from, k);
    }
}

/* Takes the step on balls to x, and `vectors` with it. Sets `after`, and returns y's radius. */
static double step_on_balls(family_runner *self, double *vectors, bound x) {
    const program *code = self->f->step.functions.programs[SERIES_ENCLOSE];
    for (slong k = 0; k < self->size; k++) {
        read_state(self->responses + k * self->size, run_at(&self->steps[k + 1], SERIES_STATE, x));
    }
    for (slong i = 0; self->f->in_pairs && i < self->size * self->size; i++) {
        self->responses[i] =
            run_operation(code, OP_TO_BALL, (const datum[MOST_OPERANDS]){self->responses[i]});
    }
    read_state(self->after, run_at(self->steps, SERIES_STATE, x));
    const drift_step over = {(int)self->size, self->before, self->responses, self->after};
    return (code->type->type == TYPE_FLOAT ? drift_float : drift_double)(vectors, self->drift_count,
                                                                         over);
}

/* Such a quotient is 0 on singles, which may well meet the tolerance, but f_e has no finite bound
 * for it by any method. */
static bool divides_by_overflow(const interpreter *balls) {
    for (step_id id = 0; id < balls->code->count; id++) {
        const step *at = &balls->code->steps[id];
        if (at->op == OP_BALL_DIV && !at->varies && isinf(balls->values[at->operands[1]].hi)) {
            return true;
        }
    }
    return false;
}

static double radius_at(family_runner *self, family_sample at) {
    if (at.segment < 0) {
        return interpreter_result(run_at(&self->start, SERIES_STATE, at.x), 0).radius;
    }
    memcpy(self->spare_drift, self->drift,
           (size_t)(self->drift_count * self->size) * sizeof *self->drift);
    return step_on_balls(self, self->spare_drift, at.x);
}

static void record(arf_ptr out, const series_runner *series, bound x) {
    const bool has_derivatives = series->functions[SERIES_DERIVATIVES] != NULL;
    const interpreter *sums =
        run_at(series, has_derivatives ? SERIES_DERIVATIVES : SERIES_VALUE, x);
    const interpreter *nested = run_at(series, SERIES_NESTED, x);
    for (slong d = 0; d < sums->code->results.count; d++) {
        interpreter_unrounded(out++, sums, d);
    }
    if (nested != NULL) {
        interpreter_unrounded(out, nested, 0);
    }
}

/* Expands the series of a segment, or for -1 the start, and sums it at the inputs that it serves.
 */
static void serve(family_runner *self, const series_runner *series, slong index) {
    run_at(series, SERIES_EXPAND, bound_si(0));
    for (slong i = 0; i < self->inputs.count; i++) {
        const family_sample at = self->inputs.samples[i];
        arf_ptr out = self->results + i * family_result_count(self->f);
        if (at.segment == index && self->on_balls) {
            const double radius = radius_at(self, at);
            const bool is_excused =
                !isfinite(radius) && divides_by_overflow(self->start.functions[SERIES_STATE]);
            arf_set_d(out, is_excused ? 0 : radius);
        } else if (at.segment == index) {
            record(out, series, at.x);
        }
    }
}

/* Gives the step its segment, and the state that `from` has just computed. */
static void enter_segment(const family_runner *self, const segment *own, const interpreter *from) {
    for (series_function which = 0; which < SERIES_FUNCTION_COUNT; which++) {
        interpreter *run = self->steps->functions[which];
        for (slong k = 0; run != NULL && k < self->size; k++) {
            interpreter_pass(run, algebra_state_input(self->f->step.code, k), from, k);
        }
    }
    for (slong k = 0; k < self->step_count; k++) {
        set_input(&self->steps[k], INPUT_CENTRE, own->centre);
        set_input(&self->steps[k], INPUT_SCALE, own->scale);
    }
}

static void follow_side(family_runner *self, slong first, slong direction) {
    self->drift_count = 0;
    for (slong i = first; i >= self->low_segment && i <= self->high_segment; i += direction) {
        const segment *own = &self->f->segments[i];
        const interpreter *from =
            run_at(i == first ? &self->start : self->steps, SERIES_STATE, own->centre);
        if (self->on_balls && i == first) {
            read_state(self->before, from);
        } else if (self->on_balls) {
            step_on_balls(self, self->drift, own->centre);
            self->drift_count += (int)self->size;
            memcpy(self->before, self->after, (size_t)self->size * sizeof *self->after);
        }
        enter_segment(self, own, from);
        serve(self, self->steps, i);
    }
}

arf_srcptr family_run(family_runner *self, const bound *parameters) {
    for (slong i = 0; i < self->f->wanted->parameter_count; i++) {
        set_input(&self->start, INPUT_PARAMETERS + i, parameters[i]);
        for (slong k = 0; k < self->step_count; k++) {
            set_input(&self->steps[k], INPUT_PARAMETERS + i, parameters[i]);
        }
    }
    serve(self, &self->start, -1);
    follow_side(self, self->f->left_count - 1, -1);
    follow_side(self, self->f->left_count, 1);
    return self->results;
}
