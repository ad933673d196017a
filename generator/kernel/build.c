/* Appends steps to a kernel, and prunes it. */
#include "kernel/build.h"

static step_id append(kernel *code, step next) {
    *POOL_APPEND(code->memory, code->steps, code->count) = next;
    return code->count - 1;
}

kernel *kernel_new(pool *memory, const format *type) {
    kernel *code = POOL_NEW(memory, kernel, 1);
    *code = (kernel){.memory = memory, .type = type, .output = type, .anchor = STEP_INPUT};
    append(code, (step){.op = OP_INPUT, .kind = KIND_SINGLE, .name = "x"});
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
    return append(code, (step){.op = OP_CONSTANT,
                               .kind = value.lo != NULL ? KIND_PAIR : KIND_SINGLE,
                               .constant = value});
}

step_id kernel_load(kernel *code, slong column, bool is_pair) {
    return append(
        code, (step){.op = OP_LOAD, .kind = is_pair ? KIND_PAIR : KIND_SINGLE, .integer = column});
}

step_id kernel_ternary(kernel *code, opcode op, step_id a, step_id b, step_id c) {
    return append(code, (step){.op = op, .kind = operation_of(op)->result, .operands = {a, b, c}});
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
    return pair.kind == KIND_PAIR ? kernel_unary(code, OP_HIGH, a) : a;
}

step_id kernel_float(kernel *code, bound value) {
    arb_ptr exact = pool_arb(code->memory, 1);
    arb_set_arf(exact, AS_ARF(value));
    return kernel_constant(code, (constant){.hi = arb_midref(exact), .ideal = exact});
}

step_id kernel_integer(kernel *code, slong value) {
    return append(code, (step){.op = OP_INTEGER, .kind = KIND_WORD, .integer = value});
}

step_id kernel_select(kernel *code, step_id mask, step_id chosen, step_id otherwise) {
    return append(code, (step){.op = OP_SELECT,
                               .kind = code->steps[chosen].kind,
                               .operands = {mask, chosen, otherwise}});
}

step_id kernel_row(kernel *code, const table *rows, const kernel *number, step_id x) {
    const step_id index = append(
        code, (step){.op = OP_ROW_NUMBER, .kind = KIND_WORD, .operands = {x}, .callee = number});
    return append(code, (step){.op = OP_ROW, .kind = KIND_ROW, .operands = {index}, .table = rows});
}

step_id kernel_call(kernel *code, const kernel *callee, step_id x, step_id row) {
    const step *result = &callee->steps[callee->count - 1];
    return append(code, (step){.op = row == STEP_NONE ? OP_CALL : OP_CALL_ROW,
                               .kind = result->kind,
                               .operands = {x, row},
                               .callee = callee,
                               .held = result->held});
}

/* Adding 0 makes a product the result of a sum, which is a float whether or not they are fused. */
static step_id rounded(kernel *code, step_id a) {
    if (code->steps[a].op != OP_MUL) {
        return a;
    }
    return kernel_binary(code, OP_ADD, a, kernel_float(code, bound_si(0)));
}

static step_id call(kernel *code, opcode on_singles, opcode on_pairs, step_id a, step_id b) {
    const bool has_pair = code->steps[a].kind == KIND_PAIR || code->steps[b].kind == KIND_PAIR;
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
    code->steps[id].kind = KIND_FIXED;
    code->steps[id].held = held;
    return id;
}

step_id kernel_rescale(kernel *code, step_id a, scaling held) {
    const step_id shift = kernel_integer(code, code->steps[a].held.fraction - held.fraction);
    return kernel_hold(code, kernel_binary(code, OP_FIXED_SHIFT, a, shift), held);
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
        for (slong k = 0; used[i] && k < step_arity(&code->steps[i]); k++) {
            used[code->steps[i].operands[k]] = true;
        }
    }
    code->count = 0;
    for (step_id i = STEP_INPUT; i <= result; i++) {
        if (used[i]) {
            step kept = code->steps[i];
            for (slong k = 0; k < step_arity(&kept); k++) {
                kept.operands[k] = moved[kept.operands[k]];
            }
            moved[i] = code->count;
            code->steps[code->count++] = kept;
        }
    }
    code->anchor = moved[code->anchor];
}
