/* The walk over a kernel's steps, and the conditions that every rule relies on. */
#include "program/walk.h"

#include "program/rules.h"

static error_rule *const RULES[OPCODE_COUNT] = {
#define STRUCTURE(...) NULL,
#define OPERATION(name, result, a, b, c, text, vector_text, rule, ...) rule,
#include "program/operations.def"
};

static estimate estimate_load(const format *type, const step *load, const constant *row) {
    const constant *entry = &row[load->integer];
    if (load->kind != KIND_PAIR) {
        return estimate_constant(type, entry->hi, NULL, entry->ideal);
    }
    /* A pair is two columns: an exact hi, then a lo that stands for the rest. */
    pool scratch;
    pool_init(&scratch);
    arb_ptr ideal = pool_arb(&scratch, 1);
    arf_ptr nearest = pool_arf(&scratch, 1);
    arb_set(ideal, entry[1].ideal);
    arf_add(arb_midref(ideal), arb_midref(ideal), entry->hi, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(nearest, entry->hi, entry[1].hi, type->precision, ARF_RND_NEAR);
    const bool is_pair = arf_equal(nearest, entry->hi) && arb_is_exact(entry->ideal) &&
                         arf_equal(arb_midref(entry->ideal), entry->hi);
    const estimate result =
        is_pair ? estimate_constant(type, entry->hi, entry[1].hi, ideal) : estimate_unknown();
    pool_clear(&scratch);
    return result;
}

static bool is_fixed(const program *code) {
    return code->type->type == TYPE_FIXED;
}

walker walker_new(pool *memory, const program *code, const constant *row) {
    walker self = {.code = code, .estimates = POOL_NEW(memory, estimate, code->count)};
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        if (next->kind == KIND_FIXED) {
            self.estimates[i] = next->op == OP_LOAD ? estimate_stored(next, &row[next->integer])
                                                    : estimate_unknown();
        } else if (next->op == OP_INTEGER) {
            self.estimates[i] = estimate_exact(interval_point(bound_si(next->integer)));
        } else if (next->op == OP_CONSTANT) {
            const constant *value = &next->constant;
            self.estimates[i] = estimate_constant(code->type, value->hi, value->lo, value->ideal);
        } else if (next->op == OP_LOAD) {
            self.estimates[i] = estimate_load(code->type, next, row);
        }
    }
    return self;
}

static estimate apply(walker *self, const step *next) {
    const operation *op = operation_of(next->op);
    const step *steps = self->code->steps;
    /* The runtime's bounds are for operands that are floats. */
    const bool needs_floats = op->result == KIND_PAIR || op->operands[0] == KIND_PAIR;
    const estimate *operands[MOST_OPERANDS] = {self->estimates, self->estimates, self->estimates};
    for (slong k = 0; k < op->arity; k++) {
        const estimate *operand = &self->estimates[next->operands[k]];
        const value_kind kind = steps[next->operands[k]].kind;
        const bool is_taken =
            kind == op->operands[k] || (kind == KIND_SINGLE && op->operands[k] == KIND_PAIR);
        const bool keeps_infinity =
            k == 0 && (next->op == OP_NEG || next->op == OP_FLIP || next->op == OP_UNLESS_SMALL);
        if (!is_taken || !estimate_is_known(operand) ||
            (operand->may_overflow && !keeps_infinity) || (operand->is_bare && needs_floats)) {
            return estimate_unknown();
        }
        operands[k] = operand;
    }
    const rule_input in = {&self->box,  next,        steps,       self->code->count,
                           operands[0], operands[1], operands[2], self->code->zero_bits};
    const bool has_rule = RULES[next->op] != NULL && next->kind == op->result;
    return has_rule ? RULES[next->op](&in) : estimate_unknown();
}

estimate walker_run_where(walker *self, interval inputs, interval range) {
    const program *code = self->code;
    self->box.wave_step = &code->steps[self->component == 0 ? code->wave : code->imaginary_wave];
    self->box.wave = range;
    self->box.is_empty = false;
    return walker_run(self, inputs);
}

estimate walker_run(walker *self, interval inputs) {
    const program *code = self->code;
    scale_reset(&self->box, code->type, interval_point(bound_si(1)));
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        if (next->op != OP_INPUT && step_arity(next) == 0) {
            continue;
        }
        self->estimates[i] = next->op == OP_INPUT ? estimate_exact(inputs) : apply(self, next);
        if (i == code->anchor && !is_fixed(code)) {
            estimate_anchor(&self->box, &self->estimates[i]);
            self->box.factor_count = 0;
        }
        if (next == self->box.wave_step) {
            self->estimates[i] = estimate_wave(&self->box, &self->estimates[i]);
        }
    }
    return is_fixed(code) ? estimate_fixed_result(code, &self->estimates[code->count - 1])
                          : walker_result(self, self->component);
}

estimate walker_result(const walker *self, int component) {
    const program *code = self->code;
    const step *last = &code->steps[code->count - 1];
    const step_id id = last->op == OP_COMPLEX ? last->operands[component] : code->count - 1;
    return code->steps[id].kind == KIND_SINGLE ? self->estimates[id] : estimate_unknown();
}
