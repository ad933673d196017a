/* Calls the programs of each series in the order that the emitted functions do. It goes along the
 * path once, and serves every input on the way. */
#include "plan/family/evaluate.h"

/* The bits of a reference, beyond those of a single or a pair. */
enum { EXACT_EXTRA_BITS = 72 };

/* An interpreter for each function that is needed. */
typedef struct {
    interpreter *functions[SERIES_FUNCTION_COUNT];
} series_runner;

struct family_runner {
    const family *f;
    sample_list inputs;
    arf_ptr results;
    slong size;                      /* of the state */
    slong low_segment, high_segment; /* the farthest that the inputs need on each side */
    series_runner start;
    series_runner step;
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

static series_runner series_runner_new(pool *memory, const family_runner *self,
                                       const family_series *series, run_mode mode) {
    const program *const *programs = series->functions.programs;
    const slong precision =
        (self->f->in_pairs ? 2 : 1) * self->f->wanted->type->precision + EXACT_EXTRA_BITS;
    series_runner out = {0};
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

family_runner *family_runner_new(pool *memory, const family *f, sample_list inputs, run_mode mode) {
    family_runner *self = POOL_NEW(memory, family_runner, 1);
    const slong size = f->start.state_size;
    *self = (family_runner){.f = f,
                            .inputs = inputs,
                            .results = pool_arf(memory, inputs.count * family_result_count(f)),
                            .size = size,
                            .low_segment = f->left_count,
                            .high_segment = f->left_count - 1};
    for (slong i = 0; i < inputs.count; i++) {
        const slong index = inputs.samples[i].segment;
        self->low_segment = index >= 0 ? FLINT_MIN(self->low_segment, index) : self->low_segment;
        self->high_segment = FLINT_MAX(self->high_segment, index);
    }
    self->start = series_runner_new(memory, self, &f->start, mode);
    if (f->segment_count > 0) {
        self->step = series_runner_new(memory, self, &f->step, mode);
    }
    return self;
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
        if (at.segment == index) {
            record(out, series, at.x);
        }
    }
}

/* Gives the step its segment, and the state that `from` has just computed. */
static void enter_segment(const family_runner *self, const segment *own, const interpreter *from) {
    for (series_function which = 0; which < SERIES_FUNCTION_COUNT; which++) {
        interpreter *run = self->step.functions[which];
        for (slong k = 0; run != NULL && k < self->size; k++) {
            interpreter_pass(run, algebra_state_input(self->f->step.code, k), from, k);
        }
    }
    set_input(&self->step, INPUT_CENTRE, own->centre);
    set_input(&self->step, INPUT_SCALE, own->scale);
}

static void follow_side(family_runner *self, slong first, slong direction) {
    for (slong i = first; i >= self->low_segment && i <= self->high_segment; i += direction) {
        const segment *own = &self->f->segments[i];
        const interpreter *from =
            run_at(i == first ? &self->start : &self->step, SERIES_STATE, own->centre);
        enter_segment(self, own, from);
        serve(self, &self->step, i);
    }
}

arf_srcptr family_run(family_runner *self, const bound *parameters) {
    for (slong i = 0; i < self->f->wanted->parameter_count; i++) {
        set_input(&self->start, INPUT_PARAMETERS + i, parameters[i]);
        set_input(&self->step, INPUT_PARAMETERS + i, parameters[i]);
    }
    serve(self, &self->start, -1);
    follow_side(self, self->f->left_count - 1, -1);
    follow_side(self, self->f->left_count, 1);
    return self->results;
}
