/* Computes the steps in their order, each by operate.h or exact.h. */
#include "program/interpret.h"

#include "program/build.h"
#include "program/exact.h"

interpreter *interpreter_new(pool *memory, const program *code, run_mode mode, slong precision) {
    interpreter *self = POOL_NEW(memory, interpreter, 1);
    *self = (interpreter){.code = code,
                          .mode = mode,
                          .precision = precision,
                          .values = mode == RUN_EXACT ? NULL : POOL_NEW(memory, datum, code->count),
                          .exact = mode == RUN_EXACT ? pool_arf(memory, code->count) : NULL,
                          .is_stale = true};
    for (step_id id = 0; id < code->count; id++) {
        const step *at = &code->steps[id];
        if (at->op == OP_CONSTANT && mode == RUN_EXACT) {
            arf_set_round(self->exact + id, arb_midref(at->constant.ideal), precision,
                          ARF_RND_NEAR);
        } else if (at->op == OP_CONSTANT) {
            self->values[id] = datum_of_constant(&at->constant);
        }
    }
    return self;
}

void interpreter_set(interpreter *self, step_id input, bound value) {
    if (self->mode == RUN_EXACT) {
        arf_set(self->exact + input, AS_ARF(value));
    } else {
        self->values[input] = datum_of(self->code->type, value);
    }
    self->is_stale = self->is_stale || input != STEP_INPUT;
}

static void copy(interpreter *self, step_id to, const interpreter *source, step_id from) {
    if (self->mode == RUN_EXACT) {
        arf_set(self->exact + to, source->exact + from);
    } else {
        self->values[to] = source->values[from];
    }
}

void interpreter_pass(interpreter *self, step_id input, const interpreter *from, slong result) {
    copy(self, input, from, from->code->results.ids[result]);
    if (self->mode != RUN_EXACT) {
        self->values[input].radius = 0;
    }
    self->is_stale = true;
}

static datum operate(const interpreter *self, step_id id) {
    const step *at = &self->code->steps[id];
    const format *type = self->code->type;
    const datum operands[MOST_OPERANDS] = {self->values[at->operands[0]],
                                           self->values[at->operands[1]],
                                           self->values[at->operands[2]]};
    if (self->mode == RUN_FUSED && at->op == OP_MULADD) {
        return (datum){.hi = exact_muladd(type, operands[0].hi, operands[1].hi, operands[2].hi)};
    }
    return (type->type == TYPE_FLOAT ? operate_float : operate_double)(at->op, operands,
                                                                       (int)at->integer);
}

/* `position` is the term's place in the turn. */
static void compute(interpreter *self, step_id id, slong position) {
    const step *at = &self->code->steps[id];
    const step_id a = at->operands[0];
    const slong index = self->index + position * self->code->loop.stride;
    if (at->op == OP_LOAD) {
        const slong column = at->integer / (at->kind == KIND_PAIR ? 2 : 1) + position;
        copy(self, id, self->row, self->row->code->results.ids[column]);
    } else if (at->op == OP_CARRIED || (at->op == OP_OF_TERM && at->integer == position)) {
        copy(self, id, self, a);
    } else if (at->op == OP_ASSIGN) {
        copy(self, a, self, at->operands[1]);
    } else if (at->op == OP_INDEX && self->mode == RUN_EXACT) {
        arf_add_si(self->exact + id, self->exact + a, index, self->precision, ARF_RND_NEAR);
    } else if (at->op == OP_INDEX) {
        self->values[id].hi = self->values[a].hi + (double)index;
    } else if (operation_of(at->op)->text != NULL && self->mode == RUN_EXACT) {
        exact_operation(self->exact + id, at, self->exact, self->precision);
    } else if (operation_of(at->op)->text != NULL) {
        self->values[id] = operate(self, id);
    }
}

/* The first step from `id` on that runs less often than this. */
static step_id end_of(const program *code, step_id id, repetition runs) {
    while (id < code->count && code->steps[id].runs >= runs) {
        id++;
    }
    return id;
}

/* False once the loop is over. */
static bool run_turn(interpreter *self, step_id first, step_id end) {
    for (step_id id = first; id < end;) {
        const step *at = &self->code->steps[id];
        if (at->op == OP_WHILE &&
            (self->mode == RUN_EXACT ? arf_is_zero(self->exact + at->operands[0])
                                     : self->values[at->operands[0]].integer == 0)) {
            return false;
        }
        const bool is_for_terms = at->runs == RUNS_EACH_TERM;
        const step_id next = is_for_terms ? end_of(self->code, id, RUNS_EACH_TERM) : id + 1;
        for (slong position = 0; position < (is_for_terms ? LOOP_TURN_TERMS : 1); position++) {
            for (step_id each = id; each < next; each++) {
                compute(self, each, position);
            }
        }
        id = next;
    }
    return self->code->loop.stride > 0;
}

void interpreter_run(interpreter *self) {
    const program *code = self->code;
    /* An exact run goes on, so that a loop which the limit cuts short differs from it. */
    const slong limit = self->mode == RUN_EXACT ? (slong)LOOP_INDEX_LIMIT * 2 : code->loop.limit;
    self->index = code->loop.first_index;
    for (step_id id = code->input_count; id < code->count; id++) {
        if (code->steps[id].runs != RUNS_ONCE) {
            const step_id end = end_of(code, id, RUNS_EACH_TURN);
            while (self->index < limit && run_turn(self, id, end)) {
                self->index += LOOP_TURN_TERMS * code->loop.stride;
            }
            id = end - 1;
        } else if (self->is_stale || code->steps[id].varies) {
            compute(self, id, 0);
        }
    }
    self->is_stale = false;
}

datum interpreter_result(const interpreter *self, slong result) {
    return self->values[self->code->results.ids[result]];
}

void interpreter_unrounded(arf_t out, const interpreter *self, slong result) {
    const step_id id = self->code->results.ids[result];
    if (self->mode == RUN_EXACT) {
        arf_set(out, self->exact + id);
        return;
    }
    const step *at = &self->code->steps[id];
    const datum value = self->values[at->op == OP_HIGH ? at->operands[0] : id];
    arf_set_d(out, value.hi);
    if (arf_is_finite(out) && value.lo != 0) {
        arf_add(out, out, AS_ARF(bound_of_double(value.lo)), ARF_PREC_EXACT, ARF_RND_NEAR);
    }
}
