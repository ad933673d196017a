/* Takes one step at a time, for all the inputs. */
#include "program/run_many.h"

many_runs many_runs_new(pool *memory, const program *kernel, const constant *row, slong width) {
    const many_runs made = {kernel, width, POOL_NEW(memory, datum, kernel->count * width)};
    for (step_id id = 1; id < kernel->count; id++) {
        const bool is_given = step_arity(&kernel->steps[id]) == 0;
        const datum value = is_given ? run_step(kernel, id, (datum){0}, row) : (datum){0};
        for (slong i = 0; i < width; i++) {
            made.values[id * width + i] = value;
        }
    }
    return made;
}

const datum *many_runs_compute(const many_runs *self) {
    const program *code = self->code;
    for (step_id id = 1; id < code->count; id++) {
        const step *at = &code->steps[id];
        const datum *operands[MOST_OPERANDS] = {0};
        for (slong k = 0; k < step_arity(at); k++) {
            operands[k] = self->values + at->operands[k] * self->width;
        }
        if (step_arity(at) > 0) {
            operate_on_many(self->values + id * self->width, at->op, operands, self->width);
        }
    }
    return self->values + (code->count - 1) * self->width;
}
