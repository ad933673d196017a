/* The rules for roots, exponentials, logarithms and sines, against the runtime and Arb. Each call
 * gets the operand c*x, which has an error of its own, on boxes that may span many binades. */
#include <math.h>

#include "program/build.h"
#include "program/operate.h"
#include "program/walk.h"
#include "support/check.h"

enum { PREC = 400, TRIALS = 300, INPUTS = 6 };

typedef struct {
    opcode op;
    int least, most; /* binades of x, as shares of the type's range in percent */
} subject;

static const subject subjects[] = {
    {OP_SQRT, -110, 95},      {OP_PAIR_SQRT, -110, 95}, {OP_SQRT_REST, -110, 95},
    {OP_PAIR_LOG, -110, 95},  {OP_WRAP, -10, 20},       {OP_SIN_PI, -10, 2},
    {OP_PAIR_SIN_PI, -10, 2}, {OP_EXP, -5, 0},          {OP_PAIR_EXP, -5, 0},
};

static uint64_t seed = 11;

/* EXP is x * exp(c*x). */
static program *kernel_of(pool *memory, const format *type, opcode op, const arb_t c) {
    program *code = program_new(memory, type);
    const bool is_wide = operation_of(op)->operands[0] == KIND_PAIR;
    const step_id factor = program_constant(code, constant_new(memory, type, c, is_wide));
    const step_id a = is_wide ? program_wide_product(code, STEP_INPUT, factor)
                              : program_ternary(code, OP_MULADD, STEP_INPUT, factor,
                                                program_float(code, bound_si(0)));
    if (op == OP_SQRT_REST) {
        program_binary(code, op, a, program_unary(code, OP_SQRT, a));
    } else {
        program_binary(code, op, op == OP_EXP ? STEP_INPUT : a, a);
    }
    return code;
}

static const datum *run_steps(pool *memory, const program *code, double x) {
    datum *values = POOL_NEW(memory, datum, code->count);
    values[STEP_INPUT].hi = x;
    for (step_id i = 1; i < code->count; i++) {
        const step *at = &code->steps[i];
        datum operands[MOST_OPERANDS] = {{0}};
        for (slong k = 0; k < step_arity(at); k++) {
            operands[k] = values[at->operands[k]];
        }
        if (at->op == OP_CONSTANT) {
            values[i].hi = arf_get_d(at->constant.hi, ARF_RND_NEAR);
            values[i].lo = at->kind == KIND_PAIR ? arf_get_d(at->constant.lo, ARF_RND_NEAR) : 0;
        } else {
            values[i] = (code->type->type == TYPE_FLOAT ? operate_float
                                                        : operate_double)(at->op, operands, 0);
        }
    }
    return values;
}

static void subtract(arb_t y, double value) {
    arb_sub_arf(y, y, AS_ARF(bound_of_double(value)), PREC);
}

/* Turns the ideal operand `y` into the ideal result. */
static void apply_ideally(arb_t y, const step *call, const datum *values) {
    const opcode op = call->op;
    if (op == OP_WRAP) {
        const double a = values[call->operands[0]].hi;
        subtract(y, a - remainder(a, 2));
    } else if (op == OP_SIN_PI || op == OP_PAIR_SIN_PI) {
        arb_sin_pi(y, y, PREC);
    } else if (op == OP_EXP || op == OP_PAIR_EXP) {
        arb_exp(y, y, PREC);
        arb_mul_arf(y, y, AS_ARF(bound_of_double(op == OP_EXP ? values->hi : 1)), PREC);
    } else {
        (op == OP_PAIR_LOG ? arb_log : arb_sqrt)(y, y, PREC);
        subtract(y, op == OP_SQRT_REST ? values[call->operands[1]].hi : 0);
    }
}

/* The last step's unit at x: a power of x unless the box is one point, and perhaps exp(c*x). */
static void set_unit(arb_t unit, const walker *walk, const arb_t c, bound x) {
    const step_id last = walk->code->count - 1;
    const bool has_exp = order_has_factor(walk->estimates[last].order);
    const slong of_x = walk->code->steps[last].op == OP_EXP ? ORDER_ONE : 0;
    const slong order = has_exp ? of_x : walk->estimates[last].order;
    arb_t factor;
    arb_init(factor);
    arb_set_si(factor, walk->estimates[STEP_INPUT].order == ORDER_ONE ? order : 0);
    arb_div_si(factor, factor, ORDER_ONE, PREC);
    arb_set_arf(unit, AS_ARF(x));
    arb_pow(unit, unit, factor, PREC);
    if (has_exp) {
        arb_mul_arf(factor, c, AS_ARF(x), PREC);
        arb_exp(factor, factor, PREC);
        arb_mul(unit, unit, factor, PREC);
    }
    arb_clear(factor);
}

/* The two inequalities of estimate.h. Returns whether the error is over 1/16 of its bound. */
static bool check_input(pool *memory, walker *walk, const arb_t c, bound x) {
    const program *code = walk->code;
    const step_id last = code->count - 1;
    const estimate *claim = &walk->estimates[last];
    const datum *values = run_steps(memory, code, arf_get_d(AS_ARF(x), ARF_RND_NEAR));
    arb_ptr y = pool_arb(memory, 3), unit = y + 1, scaled = y + 2;
    arb_mul_arf(y, c, AS_ARF(x), PREC);
    apply_ideally(y, &code->steps[last], values);

    set_unit(unit, walk, c, x);
    arb_div(scaled, y, unit, PREC);
    CHECK(arb_is_finite(scaled) &&
          interval_holds(claim->value, bound_of(arb_midref(scaled), ARF_RND_NEAR)));

    subtract(y, values[last].hi);
    subtract(y, values[last].lo);
    const bound error = bound_abs(bound_of(arb_midref(y), ARF_RND_DOWN));
    const bound limit =
        up_add(up_mul(claim->error, bound_of(arb_midref(unit), ARF_RND_UP)), claim->underflow);
    CHECK(arb_is_finite(y) && !bound_less(limit, error));
    return bound_less(limit, bound_scale(error, 4));
}

static interval random_box(const format *type, const subject *about) {
    const slong binade = WORD(1) << (type->precision - 1), one = bound_rank(type, bound_si(1));
    const slong from = FLINT_MAX(one + about->least * type->max_exponent / 100 * binade, 1);
    const slong to = one + (about->most * type->max_exponent / 100 + 3) * binade;
    const slong low = from + check_random(&seed, to - from);
    const slong width = check_random(&seed, WORD(1) << check_random(&seed, type->precision + 8));
    return (interval){bound_unrank(type, low),
                      bound_unrank(type, low + FLINT_MIN(width, to - low))};
}

static void check_subject(const format *type, const subject *about) {
    slong bounded = 0, close = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        pool memory;
        pool_init(&memory);
        arb_ptr c = pool_arb(&memory, 1);
        arb_set_si(c, 300 + check_random(&seed, 2000));
        arb_div_si(c, c, 997, 200);
        mag_zero(arb_radref(c));
        const program *code = kernel_of(&memory, type, about->op, c);
        const interval box = random_box(type, about);
        walker walk = walker_new(&memory, code, NULL);
        walker_run(&walk, box);
        const bool is_known = estimate_is_known(&walk.estimates[code->count - 1]);
        const slong low = bound_rank(type, box.low), count = bound_rank(type, box.high) - low + 1;
        for (int i = 0; i < INPUTS && is_known; i++) {
            const slong rank = low + (i < 2 ? i * (count - 1) : check_random(&seed, count));
            close += check_input(&memory, &walk, c, bound_unrank(type, rank));
        }
        bounded += is_known;
        pool_clear(&memory);
    }
    /* The bounds are neither mostly infinite nor always loose. */
    if (!CHECK(bounded > TRIALS * 3 / 4 && close > 0)) {
        fprintf(stderr, "    %s in %s\n", operation_of(about->op)->name, type->name);
    }
}

static estimate last_estimate(pool *memory, const program *code, slong from, slong to) {
    walker walk = walker_new(memory, code, NULL);
    walker_run(&walk, (interval){bound_2exp(from), bound_2exp(to)});
    return walk.estimates[code->count - 1];
}

static bool is_refused(pool *memory, const program *code, slong from, slong to) {
    const estimate result = last_estimate(memory, code, from, to);
    return !estimate_is_known(&result);
}

/* A root's error stays relative over any number of binades, and each range is enforced. */
static void check_units_and_ranges(pool *memory) {
    const format *type = format_of(TYPE_DOUBLE);
    arb_ptr c = pool_arb(memory, 1);
    arb_set_si(c, 3);
    const estimate root = last_estimate(memory, kernel_of(memory, type, OP_SQRT, c), -900, 900);
    CHECK(root.order == ORDER_ONE / 2 && bound_less(root.error, bound_2exp(-51)));
    CHECK(is_refused(memory, kernel_of(memory, type, OP_SIN_PI, c), 0, 48));
    CHECK(is_refused(memory, kernel_of(memory, type, OP_PAIR_EXP, c), 0, 8));
    arb_neg(c, c);
    CHECK(is_refused(memory, kernel_of(memory, type, OP_PAIR_EXP, c), 0, 8));
    CHECK(is_refused(memory, kernel_of(memory, type, OP_SQRT, c), 0, 1));
    CHECK(is_refused(memory, kernel_of(memory, type, OP_EXP, c), 0, 44));

    program *code = program_new(memory, type);
    const step_id root_of_x = program_unary(code, OP_SQRT, STEP_INPUT);
    program_binary(code, OP_SQRT_REST, root_of_x, root_of_x);
    CHECK(is_refused(memory, code, 0, 1));
    program_unary(code, OP_WRAP, program_binary(code, OP_MUL, STEP_INPUT, STEP_INPUT));
    CHECK(is_refused(memory, code, 0, 1));
}

int main(void) {
    for (value_type type = TYPE_DOUBLE; type <= TYPE_FLOAT; type++) {
        for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) {
            check_subject(format_of(type), &subjects[i]);
        }
    }
    pool memory;
    pool_init(&memory);
    check_units_and_ranges(&memory);
    pool_clear(&memory);
    return check_summary();
}
