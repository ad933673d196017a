/* The walk's bounds against the errors that really occur: random kernels run in exact IEEE
 * arithmetic, each use of a product fused or not at random, from overflow down to underflow. */
#include "program/build.h"
#include "program/share.h"
#include "program/walk.h"
#include "support/check.h"

enum { PREC = 3000, MOST_STEPS = 64 };

static uint64_t seed = 7;

static step_id random_constant(program *code) {
    arb_ptr value = pool_arb(code->memory, 1);
    const slong kind = check_random(&seed, 4);
    arb_set_si(value, kind == 0 ? 1 : check_random(&seed, 2001) - 1000);
    if (kind > 1) {
        arb_div_si(value, value, 1 + check_random(&seed, 999), 200);
        mag_zero(arb_radref(value));
    }
    arb_mul_2exp_si(value, value, check_random(&seed, 9) - 4);
    return program_constant(code, constant_new(code->memory, code->type, value, false));
}

static step_id random_operand(program *code) {
    const slong back = check_random(&seed, 4);
    return back == 3 ? random_constant(code) : FLINT_MAX(code->count - 1 - back * back, 0);
}

static program *random_kernel(pool *memory, const format *type) {
    static const opcode ops[] = {OP_ADD,    OP_SUB, OP_MUL, OP_MUL, OP_MULADD,
                                 OP_MULADD, OP_DIV, OP_NEG, OP_ABS};
    program *code = program_new(memory, type);
    step_id last = STEP_INPUT;
    for (slong i = 1 + check_random(&seed, 7); i > 0; i--) {
        const step_id b = random_operand(code);
        const step_id c = random_operand(code);
        last = program_ternary(code, ops[check_random(&seed, 9)], last, b, c);
        code->anchor = check_random(&seed, 8) == 0 ? last : code->anchor;
    }
    program_finish(code, last);
    return code;
}

static void operate(arf_t out, opcode op, arf_srcptr a, arf_srcptr b, arf_srcptr c) {
    if (op == OP_ADD || op == OP_SUB) {
        (op == OP_ADD ? arf_add : arf_sub)(out, a, b, PREC, ARF_RND_NEAR);
    } else if (op == OP_NEG || op == OP_ABS) {
        (op == OP_NEG ? arf_neg : arf_abs)(out, a);
    } else if (op == OP_DIV) {
        arf_div(out, a, b, PREC, ARF_RND_NEAR);
    } else {
        arf_mul(out, a, b, PREC, ARF_RND_NEAR);
    }
    if (op == OP_MULADD) {
        arf_add(out, out, c, PREC, ARF_RND_NEAR);
    }
}

typedef struct {
    arf_ptr ideal;
    arf_ptr rounded;
    arf_ptr unrounded; /* differs only for a product */
} run;

static arf_srcptr as_term(const run *values, step_id id) {
    return (check_random(&seed, 2) == 0 ? values->rounded : values->unrounded) + id;
}

static void run_step(const run *values, const program *code, step_id i) {
    const step *next = &code->steps[i];
    const step_id a = next->operands[0];
    const step_id b = step_arity(next) > 1 ? next->operands[1] : a;
    const step_id c = step_arity(next) > 2 ? next->operands[2] : a;
    arf_ptr out = values->unrounded + i;
    operate(values->ideal + i, next->op, values->ideal + a, values->ideal + b, values->ideal + c);
    if (next->op == OP_MULADD) {
        operate(out, OP_MUL, values->rounded + a, values->rounded + b, NULL);
        if (check_random(&seed, 2) == 0) {
            format_round(out, code->type, out, ARF_RND_NEAR);
        }
        operate(out, OP_ADD, out, as_term(values, c), NULL);
    } else if (next->op == OP_MUL || next->op == OP_DIV || next->op == OP_ABS) {
        operate(out, next->op, values->rounded + a, values->rounded + b, NULL);
    } else {
        operate(out, next->op, as_term(values, a), as_term(values, b), NULL);
    }
    format_round(values->rounded + i, code->type, out, ARF_RND_NEAR);
    if (next->op != OP_MUL && next->op != OP_NEG) {
        arf_set(out, values->rounded + i);
    }
}

static void run_kernel(const run *values, const program *code, const arf_t x) {
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        if (step_arity(next) > 0) {
            run_step(values, code, i);
            continue;
        }
        arf_set(values->ideal + i, i == 0 ? x : arb_midref(next->constant.ideal));
        arf_set(values->rounded + i, i == 0 ? x : next->constant.hi);
        arf_set(values->unrounded + i, values->rounded + i);
    }
}

static interval random_box(const format *type) {
    const slong binade = WORD(1) << (type->precision - 1);
    const slong binades = type->max_exponent - type->min_exponent + 1;
    const slong starts[] = {check_random(&seed, binades), check_random(&seed, 3),
                            -type->min_exponent + check_random(&seed, 8) - 3};
    const slong low = starts[check_random(&seed, 3)] * binade + check_random(&seed, binade);
    const slong width = check_random(&seed, WORD(1) << check_random(&seed, type->precision + 6));
    interval box = interval_point(bound_si(0));
    box.low = bound_unrank(type, low);
    box.high = bound_unrank(type, low + FLINT_MIN(width, binades * binade - 1 - low));
    return check_random(&seed, 2) == 0 ? box : interval_neg(box);
}

/* Returns whether the error came within a factor of two of the bound. */
static bool check_input(pool *memory, const program *code, const allowance *allowed, bound share,
                        const arf_t x) {
    const run values = {pool_arf(memory, MOST_STEPS), pool_arf(memory, MOST_STEPS),
                        pool_arf(memory, MOST_STEPS)};
    run_kernel(&values, code, x);
    arf_srcptr exact = values.ideal + code->count - 1;
    arf_ptr got = values.rounded + code->count - 1;
    const bound size = bound_abs(bound_of(exact, ARF_RND_UP));
    const bound ulps = bound_scale(allowed->ulp, format_ulp_exponent(code->type, exact));
    const bound stated = up_mul(share, up_add(ulps, up_mul(allowed->rel, size)));
    if (arf_is_inf(got)) {
        const bound most = up_add(size, stated);
        format_round(got, code->type, AS_ARF(most), ARF_RND_NEAR);
        CHECK(arf_is_inf(got));
        return false;
    }
    arf_sub(got, got, exact, 60, ARF_RND_DOWN);
    const bound limit = bound_max(stated, bound_2exp(format_step_exponent(code->type)));
    CHECK(arf_is_finite(got) && arf_cmpabs(got, AS_ARF(limit)) <= 0);
    const bound half = bound_scale(limit, -1);
    return arf_cmpabs(got, AS_ARF(half)) > 0;
}

int main(void) {
    slong bounded = 0;
    slong close = 0;
    for (int trial = 0; trial < 6000; trial++) {
        pool memory;
        pool_init(&memory);
        const format *type = format_of(trial % 4 == 0 ? TYPE_DOUBLE : TYPE_FLOAT);
        const program *code = random_kernel(&memory, type);
        const interval box = random_box(type);
        const allowance allowed = {.ulp = bound_si(trial % 3 != 0),
                                   .rel = bound_si(trial % 3 == 0)};
        walker walk = walker_new(&memory, code, NULL);
        const estimate result = walker_run(&walk, box);
        const bound share = share_of(&walk.box, walk.code->output, &result, &allowed, bound_si(0));
        const slong low = bound_rank(type, box.low);
        const slong count = bound_rank(type, box.high) - low + 1;
        bool is_close = false;
        for (int i = 0; i < 12 && bound_is_finite(share); i++) {
            const bound x =
                bound_unrank(type, low + (i < 2 ? i * (count - 1) : check_random(&seed, count)));
            is_close |= check_input(&memory, code, &allowed, share, AS_ARF(x));
        }
        bounded += bound_is_finite(share);
        close += is_close;
        pool_clear(&memory);
    }
    /* The bounds are neither mostly infinite nor mostly loose. */
    CHECK(bounded > 4000);
    CHECK(close > 1000);
    return check_summary();
}
