/* Products, offsets and notes, for plan/series/ and plan/tail/. */
#include "plan/steps.h"

#include <string.h>

enum { LONGEST_NOTE = 32 };

step_id steps_product(program *code, step_id a, step_id b, bool is_wide) {
    if (is_wide) {
        return program_wide_product(code, a, b);
    }
    const step_id first = program_single(code, a);
    return program_binary(code, OP_MUL, first, program_single(code, b));
}

step_id steps_offset(program *code, step_id signed_x, const arb_t centre, int direction,
                     bool is_wide) {
    arb_ptr shift = pool_arb(code->memory, 1);
    (direction > 0 ? arb_neg : arb_set)(shift, centre);
    constant halves[2];
    constant_split(halves, code->memory, code->type, shift);
    halves[1] = constant_new(code->memory, code->type, halves[1].ideal, is_wide);
    step_id t = signed_x;
    for (int i = 0; i < 2; i++) {
        if (arb_is_zero(halves[i].ideal)) {
            continue;
        }
        const step_id half = program_constant(code, halves[i]);
        program_name(code, half, i == 0 ? "shift" : "shift_lo");
        t = is_wide ? program_wide_sum(code, t, half) : program_binary(code, OP_ADD, t, half);
    }
    return t;
}

const char *steps_note(field *K, const number *exact) {
    const char *note = number_text(K, exact);
    return strlen(note) <= LONGEST_NOTE ? note : NULL;
}

const char *component_suffix(slong component, slong count) {
    return count == 1 ? "" : component == 0 ? "_re" : "_im";
}

step_id steps_sine(program *code, step_id a, bool is_full) {
    return program_unary(code, is_full ? OP_PAIR_SIN_PI : OP_SIN_PI, a);
}

step_id steps_turned_sine(program *code, step_id a, slong quarters, bool is_full) {
    const step_id turn = program_float(code, bound_scale(bound_si(quarters), -1));
    return steps_sine(code, program_wide_sum(code, a, turn), is_full);
}
