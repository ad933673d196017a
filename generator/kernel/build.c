/* Appends steps to a kernel, and prunes it. */
#include "kernel/build.h"

slong opcode_arity(opcode op) {
    switch (op) {
    case OP_INPUT:
    case OP_CONSTANT:
    case OP_LOAD:
        return 0;
    case OP_NEG:
    case OP_ABS:
    case OP_RESCALE:
    case OP_RECIPROCAL:
    case OP_HIGH:
    case OP_LOG:
    case OP_COS:
    case OP_SIN:
        return 1;
    case OP_MULADD:
    case OP_POWER:
        return 3;
    default:
        return 2;
    }
}

bool opcode_is_call(opcode op) {
    return op >= OP_EXACT_SUM;
}

bool opcode_takes_pairs(opcode op) {
    return opcode_is_call(op) && op != OP_EXACT_SUM && op != OP_EXACT_PRODUCT &&
           op != OP_RECIPROCAL;
}

static bool gives_pair(opcode op) {
    return op == OP_EXACT_SUM || op == OP_EXACT_PRODUCT || op == OP_PAIR_ADD || op == OP_PAIR_MUL ||
           op == OP_RECIPROCAL || op == OP_LOG;
}

static step_id append(kernel *code, step next) {
    *POOL_APPEND(code->memory, code->steps, code->count) = next;
    return code->count - 1;
}

kernel *kernel_new(pool *memory, const format *type) {
    kernel *code = POOL_NEW(memory, kernel, 1);
    *code = (kernel){.memory = memory, .type = type, .output = type, .anchor = STEP_INPUT};
    append(code, (step){.op = OP_INPUT, .name = "x"});
    return code;
}

constant constant_new(pool *memory, const format *type, const arb_t ideal, bool is_pair) {
    arb_ptr copy = pool_arb(memory, 1);
    arf_ptr hi = pool_arf(memory, 2);
    arf_ptr lo = hi + 1;
    arb_set(copy, ideal);
    format_round(hi, type, arb_midref(ideal), ARF_RND_NEAR);
    if (is_pair && arf_is_finite(hi)) {
        /* Toward zero, so that hi stays the float nearest to hi + lo. */
        arf_sub(lo, arb_midref(ideal), hi, type->precision, ARF_RND_DOWN);
        format_round(lo, type, lo, ARF_RND_DOWN);
    }
    return (constant){.hi = hi, .lo = is_pair ? lo : NULL, .ideal = copy};
}

void constant_split(constant halves[2], pool *memory, const format *type, const arb_t ideal) {
    arb_ptr part = pool_arb(memory, 1);
    format_round(arb_midref(part), type, arb_midref(ideal), ARF_RND_NEAR);
    halves[0] = constant_new(memory, type, part, false);
    arb_sub(part, ideal, part, arb_bits(ideal) + 1);
    halves[1] = constant_new(memory, type, part, false);
}

step_id kernel_constant(kernel *code, constant value) {
    return append(code, (step){.op = OP_CONSTANT, .is_pair = value.lo != NULL, .constant = value});
}

step_id kernel_load(kernel *code, slong column, bool is_pair) {
    return append(code, (step){.op = OP_LOAD, .is_pair = is_pair, .column = column});
}

step_id kernel_ternary(kernel *code, opcode op, step_id a, step_id b, step_id c) {
    return append(code, (step){.op = op, .is_pair = gives_pair(op), .operands = {a, b, c}});
}

step_id kernel_binary(kernel *code, opcode op, step_id a, step_id b) {
    return kernel_ternary(code, op, a, b, STEP_NONE);
}

step_id kernel_unary(kernel *code, opcode op, step_id a) {
    return kernel_ternary(code, op, a, STEP_NONE, STEP_NONE);
}

step_id kernel_single(kernel *code, step_id a) {
    const step pair = code->steps[a];
    if (pair.op == OP_EXACT_SUM) {
        return kernel_binary(code, OP_ADD, pair.operands[0], pair.operands[1]);
    }
    return pair.is_pair ? kernel_unary(code, OP_HIGH, a) : a;
}

step_id kernel_power_of_two(kernel *code, slong exponent) {
    arb_ptr value = pool_arb(code->memory, 1);
    arf_set_si_2exp_si(arb_midref(value), 1, exponent);
    return kernel_constant(code, constant_new(code->memory, code->type, value, false));
}

/* Adding 0 makes a product the result of a sum, which is a float whether or not they are fused. */
static step_id rounded(kernel *code, step_id a) {
    if (code->steps[a].op != OP_MUL) {
        return a;
    }
    const constant zero = constant_new(code->memory, code->type, pool_arb(code->memory, 1), false);
    return kernel_binary(code, OP_ADD, a, kernel_constant(code, zero));
}

static step_id call(kernel *code, opcode on_singles, opcode on_pairs, step_id a, step_id b) {
    const bool has_pair = code->steps[a].is_pair || code->steps[b].is_pair;
    const step_id first = rounded(code, a);
    const step_id second = rounded(code, b);
    return kernel_binary(code, has_pair ? on_pairs : on_singles, first, second);
}

step_id kernel_wide_sum(kernel *code, step_id a, step_id b) {
    return call(code, OP_EXACT_SUM, OP_PAIR_ADD, a, b);
}

step_id kernel_wide_product(kernel *code, step_id a, step_id b) {
    return call(code, OP_EXACT_PRODUCT, OP_PAIR_MUL, a, b);
}

step_id kernel_times_power(kernel *code, step_id a, step_id base, step_id exponent) {
    return kernel_ternary(code, OP_POWER, rounded(code, a), base, exponent);
}

kernel *kernel_new_fixed(pool *memory, const format *output) {
    kernel *code = kernel_new(memory, format_fixed(1));
    code->output = output;
    code->steps[STEP_INPUT].name = "t";
    kernel_hold(code, STEP_INPUT, (scaling){FIXED_BITS, FIXED_BITS - 1});
    return code;
}

step_id kernel_hold(kernel *code, step_id id, scaling held) {
    code->steps[id].held = held;
    return id;
}

step_id kernel_name(kernel *code, step_id id, const char *pattern, ...) {
    if (code->steps[id].name == NULL) {
        va_list arguments;
        va_start(arguments, pattern);
        code->steps[id].name = pool_vformat(code->memory, pattern, arguments);
        va_end(arguments);
    }
    return id;
}

void kernel_finish(kernel *code, step_id result) {
    bool *used = POOL_NEW(code->memory, bool, code->count);
    step_id *moved = POOL_NEW(code->memory, step_id, code->count);
    used[STEP_INPUT] = used[result] = true;
    for (step_id i = result; i > STEP_INPUT; i--) {
        for (slong k = 0; used[i] && k < opcode_arity(code->steps[i].op); k++) {
            used[code->steps[i].operands[k]] = true;
        }
    }
    code->count = 0;
    for (step_id i = STEP_INPUT; i <= result; i++) {
        if (used[i]) {
            step kept = code->steps[i];
            for (slong k = 0; k < opcode_arity(kept.op); k++) {
                kept.operands[k] = moved[kept.operands[k]];
            }
            moved[i] = code->count;
            code->steps[code->count++] = kept;
        }
    }
    code->anchor = moved[code->anchor];
}
