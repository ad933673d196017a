/* The bounds of docs/proof/runtime.md, as exact numbers. */
#include "program/runtime_bounds.h"

void runtime_error(arf_t relative, arf_t absolute, const format *type, opcode op) {
    const slong unit = -type->precision;
    const slong least = format_step_exponent(type);
    arf_zero(relative);
    arf_zero(absolute);
    switch (op) {
    case OP_EXACT_SUM:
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
    default:
        arf_pos_inf(relative);
        arf_pos_inf(absolute);
        break;
    }
}

slong runtime_limit(const format *type, opcode op) {
    if (op == OP_COS || op == OP_SIN) {
        return type->type == TYPE_DOUBLE ? 20 : 12;
    }
    return op == OP_LOG || op == OP_POWER ? type->max_exponent : type->max_exponent - 2;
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
