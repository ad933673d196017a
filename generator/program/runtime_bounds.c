/* The bounds of docs/proof/runtime.md, as exact numbers. */
#include "program/runtime_bounds.h"

void runtime_error(arf_t relative, arf_t absolute, const format *type, opcode op) {
    const slong unit = -type->precision;
    const slong least = format_step_exponent(type);
    arf_zero(relative);
    arf_zero(absolute);
    switch (op) {
    case OP_EXACT_SUM:
    case OP_WRAP:
        break;
    case OP_EXACT_PRODUCT:
        arf_set_si_2exp_si(absolute, 2, least);
        break;
    case OP_PAIR_ADD:
        arf_set_si_2exp_si(relative, 4, 2 * unit);
        break;
    case OP_PAIR_MUL:
        arf_set_si_2exp_si(relative, 9, 2 * unit);
        arf_set_si_2exp_si(absolute, 4, least);
        break;
    case OP_RECIPROCAL:
        arf_set_si_2exp_si(relative, 2, 2 * unit);
        arf_set_si_2exp_si(absolute, 1, least);
        break;
    case OP_LOG:
        arf_set_si_2exp_si(relative, 1, unit - 6);
        arf_set_si_2exp_si(absolute, 16, least);
        break;
    case OP_COS:
    case OP_SIN:
        arf_set_si_2exp_si(absolute, 5, unit - 2);
        break;
    case OP_SQRT:
        arf_set_si_2exp_si(relative, 1, unit);
        break;
    case OP_PAIR_SQRT:
        arf_set_si_2exp_si(relative, 17, 2 * unit - 2);
        break;
    case OP_SQRT_REST:
        arf_set_si_2exp_si(relative, 21, 3 * unit - 2);
        arf_set_si_2exp_si(absolute, 1, least);
        break;
    case OP_EXP:
        arf_set_si_2exp_si(relative, 1, unit - 3);
        break;
    case OP_FULL_EXP:
        arf_set_si_2exp_si(relative, 32, 2 * unit);
        break;
    case OP_SIN_PI:
        arf_set_si_2exp_si(relative, 1, unit - 1);
        arf_set_si_2exp_si(absolute, 1, least);
        break;
    case OP_PAIR_SIN_PI:
        arf_set_si_2exp_si(relative, 8, 2 * unit);
        arf_set_si_2exp_si(absolute, 8, least);
        break;
    case OP_PAIR_EXP:
        arf_set_si_2exp_si(relative, 8, 2 * unit);
        arf_set_si_2exp_si(absolute, 1, least);
        break;
    case OP_PAIR_LOG:
        arf_set_si_2exp_si(relative, 2, 2 * unit);
        arf_set_si_2exp_si(absolute, 12, 2 * unit);
        break;
    default:
        arf_pos_inf(relative);
        arf_pos_inf(absolute);
        break;
    }
}

slong runtime_limit(const format *type, opcode op) {
    switch (op) {
    case OP_EXACT_SUM:
    case OP_EXACT_PRODUCT:
    case OP_PAIR_ADD:
    case OP_PAIR_MUL:
    case OP_RECIPROCAL:
    case OP_PAIR_EXP:
        return type->max_exponent - (op == OP_PAIR_EXP ? 4 : 2);
    case OP_COS:
    case OP_SIN:
        return type->type == TYPE_DOUBLE ? 20 : 12;
    case OP_EXP:
    case OP_FULL_EXP:
        return type->precision - 8;
    case OP_SIN_PI:
    case OP_PAIR_SIN_PI:
        return type->precision - 4;
    default:
        return type->max_exponent;
    }
}

void runtime_power_error(arf_t bound, const format *type, const arf_t c) {
    if (!arf_is_finite(c) || arf_cmpabs_ui(c, RUNTIME_MAX_POWER) > 0) {
        arf_pos_inf(bound);
        return;
    }
    arf_abs(bound, c);
    arf_add_ui(bound, bound, 32, ARF_PREC_EXACT, ARF_RND_UP);
    arf_mul_2exp_si(bound, bound, -type->precision - 8);
}
