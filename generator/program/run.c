/* Computes each step when it is first needed, so a branch that is not chosen is never run. */
#include "program/run.h"

#include <math.h>

typedef struct {
    datum value;
    bool is_known;
} slot;

typedef struct {
    const program *code;
    datum x;
    const constant *row;
    slot *slots;
} runner;

static double exact_double(arf_srcptr x) {
    return x != NULL ? arf_get_d(x, ARF_RND_NEAR) : 0;
}

datum datum_of(const format *type, bound x) {
    return type->type == TYPE_FIXED ? (datum){.integer = bound_rank(type, x)}
                                    : (datum){.hi = exact_double(AS_ARF(x))};
}

datum datum_of_constant(const constant *value) {
    return (datum){.hi = exact_double(value->hi), .lo = exact_double(value->lo)};
}

datum run_operation(const program *code, opcode op, const datum operands[MOST_OPERANDS]) {
    return (code->type->type == TYPE_FLOAT ? operate_float : operate_double)(op, operands, 0);
}

static datum load(const step *at, const constant *row) {
    const constant *entry = &row[at->integer];
    if (at->kind == KIND_FIXED) {
        const bound scaled = bound_scale(bound_of(entry->hi, ARF_RND_NEAR), at->held.fraction);
        return (datum){.integer = bound_integer(scaled, ARF_RND_NEAR)};
    }
    return (datum){.hi = exact_double(entry->hi),
                   .lo = at->kind == KIND_PAIR ? exact_double(entry[1].hi) : 0};
}

static datum value_of_step(const runner *self, step_id id);

static datum compute(const runner *self, const step *at) {
    if (at->op == OP_SELECT) {
        const bool is_set = value_of_step(self, at->operands[0]).integer != 0;
        return value_of_step(self, at->operands[is_set ? 1 : 2]);
    }
    datum operands[MOST_OPERANDS] = {0};
    for (slong k = 0; k < step_arity(at); k++) {
        operands[k] = value_of_step(self, at->operands[k]);
    }
    switch (at->op) {
    case OP_INPUT:
        return self->x;
    case OP_CONSTANT:
        return datum_of_constant(&at->constant);
    case OP_INTEGER:
        return (datum){.integer = at->integer};
    case OP_LOAD:
        return self->row != NULL ? load(at, self->row) : (datum){0};
    case OP_ROW:
        return operands[0];
    case OP_ROW_NUMBER:
    case OP_CALL:
        return run_program(at->callee, operands[0]);
    case OP_OR_CALL:
        return isnan(operands[1].hi) ? run_program(at->callee, operands[0]) : operands[1];
    case OP_CALL_ROW: {
        const table *rows = self->code->steps[at->operands[1]].table;
        return run_step(at->callee, at->callee->count - 1, operands[0],
                        rows->rows[operands[1].integer].entries);
    }
    default:
        return run_operation(self->code, at->op, operands);
    }
}

static datum value_of_step(const runner *self, step_id id) {
    if (!self->slots[id].is_known) {
        self->slots[id] = (slot){compute(self, &self->code->steps[id]), true};
    }
    return self->slots[id].value;
}

datum run_step(const program *code, step_id id, datum x, const constant *row) {
    const runner self = {code, x, row, flint_calloc((size_t)id + 1, sizeof(slot))};
    const datum result = value_of_step(&self, id);
    flint_free(self.slots);
    return result;
}

datum run_program(const program *code, datum x) {
    return run_step(code, code->count - 1, x, NULL);
}
