/* Each operation is rounded to nearest. Functions are Arb's midpoints, from more bits. */
#include "program/exact.h"

#include "program/operate.h"

enum { EXTRA_BITS = 32 };

typedef void ball_function(arb_t, const arb_t, slong);

static void call(arf_t out, ball_function *f, const arf_t a, slong prec) {
    arb_t y;
    arb_init(y);
    arb_set_arf(y, a);
    f(y, y, prec + EXTRA_BITS);
    arf_set_round(out, arb_midref(y), prec, ARF_RND_NEAR);
    arb_clear(y);
}

static void term_at_zero(arf_t out, const arf_t a, const arf_t exponent, slong log_power) {
    if (arf_is_zero(a) || arf_sgn(exponent) > 0) {
        arf_zero(out);
    } else if (arf_is_zero(exponent) && log_power == 0) {
        arf_set(out, a);
    } else {
        ((arf_sgn(a) > 0) == (log_power % 2 == 0) ? arf_pos_inf : arf_neg_inf)(out);
    }
}

static void term(arf_t out, const step *at, arf_srcptr values, slong prec) {
    arf_srcptr a = values + at->operands[0], base = values + at->operands[1];
    arf_srcptr exponent = values + at->operands[2];
    if (arf_is_zero(base)) {
        term_at_zero(out, a, exponent, at->integer);
        return;
    }
    const slong bits = prec + EXTRA_BITS;
    arb_t log, y;
    arb_init(log);
    arb_init(y);
    arb_log_arf(log, base, bits);
    arb_mul_arf(y, log, exponent, bits);
    arb_exp(y, y, bits);
    for (slong k = 0; k < at->integer; k++) {
        arb_mul(y, y, log, bits);
    }
    arf_mul(out, arb_midref(y), a, prec, ARF_RND_NEAR);
    arb_clear(log);
    arb_clear(y);
}

void exact_operation(arf_t out, const step *at, arf_srcptr values, slong prec) {
    static ball_function *const functions[OPCODE_COUNT] = {
        [OP_SIN] = arb_sin, [OP_COS] = arb_cos, [OP_ATAN] = arb_atan, [OP_GAMMA] = arb_gamma};
    arf_srcptr a = values + at->operands[0];
    arf_srcptr b = step_arity(at) > 1 ? values + at->operands[1] : a;
    switch (at->op) {
    case OP_NEG:
        arf_neg(out, a);
        break;
    case OP_ABS:
        arf_abs(out, a);
        break;
    case OP_ADD:
    case OP_PREVAIL:
        arf_add(out, a, at->op == OP_PREVAIL && arf_is_inf(a) ? a : b, prec, ARF_RND_NEAR);
        break;
    case OP_SUB:
        arf_sub(out, a, b, prec, ARF_RND_NEAR);
        break;
    case OP_MUL:
        arf_mul(out, a, b, prec, ARF_RND_NEAR);
        break;
    case OP_DIV:
        arf_div(out, a, b, prec, ARF_RND_NEAR);
        break;
    case OP_MULADD:
        arf_mul(out, a, b, prec, ARF_RND_NEAR);
        arf_add(out, out, values + at->operands[2], prec, ARF_RND_NEAR);
        break;
    case OP_LESS:
        arf_set_si(out, arf_cmp(a, b) < 0);
        break;
    case OP_CHOOSE:
        arf_set(out, arf_sgn(a) < 0 ? b : values + at->operands[2]);
        break;
    case OP_OR:
        arf_max(out, a, b);
        break;
    case OP_TERM:
        term(out, at, values, prec);
        break;
    default:
        functions[at->op] != NULL ? call(out, functions[at->op], a, prec) : arf_nan(out);
    }
}

double exact_muladd(const format *type, double a, double b, double c) {
    arf_t sum, next;
    arf_init(sum);
    arf_init(next);
    arf_set_d(sum, a);
    arf_set_d(next, b);
    arf_mul(sum, sum, next, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_set_d(next, c);
    arf_add(sum, sum, next, ARF_PREC_EXACT, ARF_RND_NEAR);
    format_round(sum, type, sum, ARF_RND_NEAR);
    const double rounded = arf_get_d(sum, ARF_RND_NEAR);
    arf_clear(sum);
    arf_clear(next);
    return rounded;
}
