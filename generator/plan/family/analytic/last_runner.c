/* Sorts the centres of all inputs, so that one walk along the route serves them. */
#include <string.h>

#include "plan/family/analytic/last.h"
#include "program/interpret.h"

struct last_runner {
    interpreter *centres, *finish;
    const bound *inputs;
    slong input_count;
    slong parameter_count;
    slong each;  /* centres of one input */
    slong width; /* the route's results at one centre */
    bound *sorted;
    slong *origins;  /* the place of each of those in the next two */
    bound *unsorted; /* input after input */
    datum *taken;
    datum *results;
};

last_runner *last_runner_new(pool *memory, const family *route, const bound **inputs,
                             slong *count) {
    const last_program *last = route->last;
    const slong each = last->argument->results.count;
    const slong width = last->width;
    const slong total = *count * each;
    last_runner *self = POOL_NEW(memory, last_runner, 1);
    *self = (last_runner){.centres = interpreter_new(memory, last->argument, RUN_UNFUSED, 0),
                          .finish = interpreter_new(memory, last->finish, RUN_UNFUSED, 0),
                          .inputs = *inputs,
                          .input_count = *count,
                          .parameter_count = route->wanted->parameter_count,
                          .each = each,
                          .width = width,
                          .sorted = POOL_NEW(memory, bound, total),
                          .origins = POOL_NEW(memory, slong, total),
                          .unsorted = POOL_NEW(memory, bound, total),
                          .taken = POOL_NEW(memory, datum, total * width),
                          .results = POOL_NEW(memory, datum, *count * last->finish->results.count)};
    *inputs = self->sorted;
    *count = total;
    return self;
}

void last_runner_place(last_runner *self, const bound *parameters) {
    for (slong i = 0; i < self->parameter_count; i++) {
        interpreter_set(self->centres, INPUT_PARAMETERS + i, parameters[i]);
        interpreter_set(self->finish, INPUT_PARAMETERS + i, parameters[i]);
    }
    for (slong i = 0; i < self->input_count * self->each; i++) {
        interpreter_set(self->centres, INPUT_X, self->inputs[i / self->each]);
        interpreter_run(self->centres);
        const bound z = bound_of_double(interpreter_result(self->centres, i % self->each).hi);
        slong at = i;
        for (; at > 0 && bound_less(z, self->sorted[at - 1]); at--) {
            self->sorted[at] = self->sorted[at - 1];
            self->origins[at] = self->origins[at - 1];
        }
        self->sorted[at] = self->unsorted[i] = z;
        self->origins[at] = i;
    }
}

void last_runner_take(last_runner *self, slong centre, const datum *results) {
    memcpy(self->taken + self->origins[centre] * self->width, results,
           (size_t)self->width * sizeof *results);
}

slong last_runner_finish(const datum **results, last_runner *self) {
    const step_id state = INPUT_PARAMETERS + self->parameter_count;
    const slong balls = self->each * self->width;
    slong count = 0;
    for (slong i = 0; i < self->input_count; i++) {
        memcpy(self->finish->values + state, self->taken + i * balls,
               (size_t)balls * sizeof(datum));
        for (slong k = 0; k < self->each; k++) {
            interpreter_set(self->finish, state + balls + k, self->unsorted[i * self->each + k]);
        }
        interpreter_set(self->finish, INPUT_X, self->inputs[i]);
        interpreter_run(self->finish);
        for (slong d = 0; d < self->finish->code->results.count; d++) {
            self->results[count++] = interpreter_result(self->finish, d);
        }
    }
    *results = self->results;
    return count;
}
