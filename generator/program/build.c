/* Appends steps to a program, and prunes it. */
#include "program/build.h"

#include "program/slice.h"

static step_id append(program *code, step next) {
    *POOL_APPEND(code->memory, code->steps, code->count) = next;
    return code->count - 1;
}

program *program_new(pool *memory, const format *type) {
    program *code = POOL_NEW(memory, program, 1);
    *code = (program){
        .memory = memory, .type = type, .output = type, .anchor = STEP_INPUT, .input_count = 1};
    append(code, (step){.op = OP_INPUT, .kind = KIND_SINGLE, .name = "x", .varies = true});
    if (type->type == TYPE_FIXED) {
        program_hold(code, STEP_INPUT, (scaling){type->precision, -format_step_exponent(type)});
    }
    return code;
}

step_id program_append(program *code, step next) {
    next.varies = next.op == OP_CARRIED || next.op == OP_INDEX;
    for (slong k = 0; k < step_arity(&next); k++) {
        next.varies = next.varies || code->steps[next.operands[k]].varies;
    }
    return append(code, next);
}

step_id program_input(program *code, value_kind kind, const char *name) {
    code->input_count++;
    return append(code, (step){.op = OP_INPUT, .kind = kind, .name = name});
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

step_id program_constant(program *code, constant value) {
    return append(code, (step){.op = OP_CONSTANT,
                               .kind = value.lo != NULL ? KIND_PAIR : KIND_SINGLE,
                               .constant = value});
}

step_id program_load(program *code, slong column, bool is_pair) {
    return append(
        code, (step){.op = OP_LOAD, .kind = is_pair ? KIND_PAIR : KIND_SINGLE, .integer = column});
}

step_id program_ternary(program *code, opcode op, step_id a, step_id b, step_id c) {
    return append(code, (step){.op = op, .kind = operation_of(op)->result, .operands = {a, b, c}});
}

step_id program_binary(program *code, opcode op, step_id a, step_id b) {
    return program_ternary(code, op, a, b, STEP_NONE);
}

step_id program_unary(program *code, opcode op, step_id a) {
    return program_ternary(code, op, a, STEP_NONE, STEP_NONE);
}

step_id program_single(program *code, step_id a) {
    const step pair = code->steps[a];
    if (pair.op == OP_EXACT_SUM) {
        return program_binary(code, OP_ADD, pair.operands[0], pair.operands[1]);
    }
    return pair.kind == KIND_PAIR ? program_unary(code, OP_HIGH, a) : a;
}

step_id program_float(program *code, bound value) {
    arb_ptr exact = pool_arb(code->memory, 1);
    arb_set_arf(exact, AS_ARF(value));
    return program_constant(code, (constant){.hi = arb_midref(exact), .ideal = exact});
}

step_id program_integer(program *code, slong value) {
    return append(code, (step){.op = OP_INTEGER, .kind = KIND_WORD, .integer = value});
}

step_id program_join(program *code, const step_id *components, slong count) {
    return count == 1 ? components[0]
                      : program_binary(code, OP_COMPLEX, components[0], components[1]);
}

step_id program_floats(program *code, const bound *components, slong count) {
    step_id ids[MOST_COMPONENTS] = {0};
    for (slong k = 0; k < count; k++) {
        ids[k] = program_float(code, components[k]);
    }
    return program_join(code, ids, count);
}

step_id program_select(program *code, step_id mask, step_id chosen, step_id otherwise) {
    return append(code, (step){.op = OP_SELECT,
                               .kind = code->steps[chosen].kind,
                               .operands = {mask, chosen, otherwise},
                               .held = code->steps[chosen].held});
}

step_id program_row(program *code, const table *rows, const program *number, step_id x) {
    const step_id index = append(
        code, (step){.op = OP_ROW_NUMBER, .kind = KIND_WORD, .operands = {x}, .callee = number});
    return program_row_at(code, rows, index);
}

step_id program_row_at(program *code, const table *rows, step_id number) {
    return append(code,
                  (step){.op = OP_ROW, .kind = KIND_ROW, .operands = {number}, .table = rows});
}

step_id program_call(program *code, const program *callee, step_id x, step_id row) {
    const step *result = &callee->steps[callee->count - 1];
    return append(code, (step){.op = row == STEP_NONE ? OP_CALL : OP_CALL_ROW,
                               .kind = result->kind,
                               .operands = {x, row},
                               .callee = callee,
                               .held = result->held});
}

step_id program_rounded(program *code, step_id a) {
    if (code->steps[a].op != OP_MUL) {
        return a;
    }
    return program_binary(code, OP_ADD, a, program_float(code, bound_si(0)));
}

static step_id call(program *code, opcode on_singles, opcode on_pairs, step_id a, step_id b) {
    const bool has_pair = code->steps[a].kind == KIND_PAIR || code->steps[b].kind == KIND_PAIR;
    const step_id first = program_rounded(code, a);
    const step_id second = program_rounded(code, b);
    return program_binary(code, has_pair ? on_pairs : on_singles, first, second);
}

step_id program_wide_sum(program *code, step_id a, step_id b) {
    return call(code, OP_EXACT_SUM, OP_PAIR_ADD, a, b);
}

step_id program_wide_product(program *code, step_id a, step_id b) {
    return call(code, OP_EXACT_PRODUCT, OP_PAIR_MUL, a, b);
}

step_id program_times_power(program *code, step_id a, step_id base, step_id exponent) {
    return program_ternary(code, OP_POWER, program_rounded(code, a), base, exponent);
}

program *program_new_fixed(pool *memory, const format *output) {
    program *code = program_new(memory, format_fixed(FIXED_BITS, 1));
    code->output = output;
    code->steps[STEP_INPUT].name = "t";
    return code;
}

step_id program_hold(program *code, step_id id, scaling held) {
    code->steps[id].kind = KIND_FIXED;
    code->steps[id].held = held;
    return id;
}

step_id program_rescale(program *code, step_id a, slong fraction) {
    const scaling from = code->steps[a].held;
    if (from.bits == FIXED_BITS && from.fraction == fraction) {
        return a;
    }
    const step_id shift = program_integer(code, from.fraction - fraction);
    const opcode op = from.bits > FIXED_BITS ? OP_LONG_SHIFT : OP_FIXED_SHIFT;
    return program_hold(code, program_binary(code, op, a, shift), (scaling){FIXED_BITS, fraction});
}

/* Where only the high word of a long product is kept, some processors need not compute the rest. */
step_id program_scaled_product(program *code, step_id a, step_id b, slong bits, slong fraction) {
    scaling held = {bits, code->steps[a].held.fraction + code->steps[b].held.fraction};
    opcode op = bits > FIXED_BITS ? OP_LONG_PRODUCT : OP_FIXED_MUL;
    if (bits > FIXED_BITS && held.fraction - FIXED_BITS >= fraction) {
        op = OP_HIGH_PRODUCT;
        held = (scaling){FIXED_BITS, held.fraction - FIXED_BITS};
    }
    return program_rescale(code, program_hold(code, program_binary(code, op, a, b), held),
                           fraction);
}

step_id program_name(program *code, step_id id, const char *pattern, ...) {
    if (code->steps[id].name == NULL) {
        va_list arguments;
        va_start(arguments, pattern);
        code->steps[id].name = pool_vformat(code->memory, pattern, arguments);
        va_end(arguments);
    }
    return id;
}

void program_finish(program *code, step_id result) {
    bool *used = slice_marks(code, (step_list){&result, 1}, (step_list){0}, WITH_TAILS);
    step_id *moved = POOL_NEW(code->memory, step_id, code->count);
    used[STEP_INPUT] = true;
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
    code->wave = moved[code->wave];
    code->imaginary_wave = moved[code->imaginary_wave];
}
