/* The walk over a kernel's steps, and the conditions that every rule relies on. */
#include "kernel/walk.h"

static estimate estimate_load(const format *type, const step *load, const constant *row) {
    const constant *entry = &row[load->column];
    if (!load->is_pair) {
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

static bool is_fixed(const kernel *code) {
    return code->type->type == TYPE_FIXED;
}

walker walker_new(pool *memory, const kernel *code, const constant *row) {
    walker self = {.code = code, .estimates = POOL_NEW(memory, estimate, code->count)};
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        if (is_fixed(code)) {
            self.estimates[i] = next->op == OP_LOAD ? estimate_stored(next, &row[next->column])
                                                    : estimate_unknown();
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
    if (is_fixed(self->code)) {
        return estimate_integer(self->code, next, self->estimates);
    }
    const estimate *operands[3] = {self->estimates, self->estimates, self->estimates};
    const bool is_call = opcode_is_call(next->op);
    for (slong k = 0; k < opcode_arity(next->op); k++) {
        const estimate *operand = &self->estimates[next->operands[k]];
        const bool keeps_infinity = k == 0 && (next->op == OP_NEG || next->op == OP_FLIP);
        const bool is_pair = self->code->steps[next->operands[k]].is_pair;
        if (!estimate_is_known(operand) || (operand->may_overflow && !keeps_infinity) ||
            (operand->is_bare && is_call) || (is_pair && !opcode_takes_pairs(next->op))) {
            return estimate_unknown();
        }
        operands[k] = operand;
    }
    return (is_call ? estimate_call : estimate_operation)(&self->box, next->op, operands);
}

static bool is_of_output_format(const kernel *code, const step *result) {
    return is_fixed(code) ? result->held.bits <= FIXED_BITS &&
                                result->held.fraction == -format_step_exponent(code->output)
                          : !result->is_pair;
}

estimate walker_run(walker *self, interval inputs) {
    const kernel *code = self->code;
    scale_reset(&self->box, code->type, interval_point(bound_si(1)));
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        if (next->op == OP_CONSTANT || next->op == OP_LOAD) {
            continue;
        }
        self->estimates[i] = next->op == OP_INPUT ? estimate_exact(inputs) : apply(self, next);
        if (i == code->anchor && !is_fixed(code)) {
            estimate_anchor(&self->box, &self->estimates[i]);
        }
    }
    return is_of_output_format(code, &code->steps[code->count - 1])
               ? self->estimates[code->count - 1]
               : estimate_unknown();
}
