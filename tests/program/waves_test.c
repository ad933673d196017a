/* The rules for the words of a pair, and the claims about a kernel that oscillates: with a floor,
 * or declining the inputs next to its zeros. */
#include "program/build.h"
#include "program/operate.h"
#include "program/prove.h"
#include "program/walk.h"
#include "support/check.h"

enum { PREC = 300, TRIALS = 200 };

static pool memory;

static program *new_kernel(void) {
    return program_new(&memory, format_of(TYPE_DOUBLE));
}

/* A constant of 2^exponent/3, known to within 2^radius. */
static step_id third(program *code, slong exponent, slong radius, bool is_pair) {
    arb_ptr value = pool_arb(&memory, 1);
    arb_set_si(value, 1);
    arb_div_si(value, value, 3, PREC);
    arb_mul_2exp_si(value, value, exponent);
    mag_set_ui_2exp_si(arb_radref(value), 1, radius);
    return program_constant(code, constant_new(&memory, code->type, value, is_pair));
}

/* Whether the kernel is proved to 4 ulps from 1 to 2^binades. */
static bool is_proved(program *code, step_id result, slong binades, const wave_claim *wave) {
    program_finish(code, result);
    const kernel_claim about = {code, NULL, bound_si(1), bound_2exp(binades), bound_si(0), wave};
    slong steps = 0;
    proof state = proof_start((allowance){.ulp = bound_si(4)}, PROOF_DECIDE, 2000, &steps);
    return prove(&state, &about);
}

static bool is_within(const arb_t x, interval range, bound unit) {
    const bound size = bound_of(arb_midref(x), ARF_RND_NEAR);
    return arb_is_finite(x) && interval_holds(interval_mul(range, interval_point(unit)), size);
}

/* The words of x/3, on a box of 40 binades, against what the runtime computes. */
static void test_words_add_up_to_the_ideal_pair(void) {
    program *code = new_kernel();
    const step_id factor = third(code, 0, -PREC, true);
    const step_id pair = program_wide_product(code, STEP_INPUT, factor);
    const step_id words[] = {program_unary(code, OP_LEAD, pair),
                             program_unary(code, OP_REST, pair)};
    walker walk = walker_new(&memory, code, NULL);
    walker_run(&walk, (interval){bound_si(1), bound_2exp(40)});
    const estimate *lead = &walk.estimates[words[0]], *rest = &walk.estimates[words[1]];
    CHECK(lead->order == ORDER_ONE && bound_is_zero(lead->error) && bound_is_zero(lead->underflow));
    CHECK(rest->order == ORDER_ONE && bound_less(rest->error, bound_2exp(-100)) &&
          bound_less(interval_most(rest->value), bound_2exp(-53)));

    const constant *held = &code->steps[factor].constant;
    const interval error = {bound_neg(rest->error), rest->error};
    arb_ptr y = pool_arb(&memory, 1);
    uint64_t seed = 5;
    slong inexact = 0;
    for (int i = 0; i < TRIALS; i++) {
        const double x = 1 + (double)check_random(&seed, WORD(1) << (1 + i % 39)) * 0.999;
        const datum operands[MOST_OPERANDS] = {
            {.hi = x},
            {.hi = arf_get_d(held->hi, ARF_RND_NEAR), .lo = arf_get_d(held->lo, ARF_RND_NEAR)}};
        const datum computed = operate_double(OP_PAIR_MUL, operands, 0);
        const bound unit = bound_of_double(x);
        arb_set_d(y, computed.hi);
        CHECK(is_within(y, lead->value, unit));
        arb_mul_arf(y, held->ideal, AS_ARF(unit), PREC);
        arb_sub_arf(y, y, AS_ARF(bound_of_double(computed.hi)), PREC);
        CHECK(is_within(y, rest->value, unit));
        arb_sub_arf(y, y, AS_ARF(bound_of_double(computed.lo)), PREC);
        CHECK(is_within(y, error, unit));
        inexact += !arb_contains_zero(y);
    }
    CHECK(inexact > 0);
}

/* The error of a pair does not vanish with its first word's, and a bare product has no words. */
static void test_words_hide_no_error(void) {
    for (int is_sharp = 0; is_sharp < 2; is_sharp++) {
        program *code = new_kernel();
        const step_id factor = third(code, 0, is_sharp ? -100 : -45, true);
        const step_id pair = program_wide_product(code, STEP_INPUT, factor);
        const step_id lead = program_unary(code, OP_LEAD, pair);
        const step_id sum = program_binary(code, OP_ADD, lead, program_unary(code, OP_REST, pair));
        CHECK(is_proved(code, sum, 10, NULL) == is_sharp);
    }
    program *code = new_kernel();
    const step_id square = program_binary(code, OP_MUL, STEP_INPUT, STEP_INPUT);
    CHECK(!is_proved(code, program_unary(code, OP_LEAD, square), 1, NULL));
}

/* sin(pi*x/3), whose phase is off by x*2^-80. It is the kernel's wave. */
static step_id sine_of(program *code) {
    const step_id pair = program_wide_product(code, STEP_INPUT, third(code, 0, -80, true));
    const step_id turns = program_unary(code, OP_WRAP, program_unary(code, OP_LEAD, pair));
    const step_id phase = program_wide_sum(code, turns, program_unary(code, OP_REST, pair));
    code->wave = program_unary(code, OP_SIN_PI, phase);
    return program_single(code, code->wave);
}

/* Up to 2^10 the sine is off by pi*2^-70, which is 4 ulps of about 2^-18. */
static void test_floor_must_cover_the_phase(void) {
    static const struct {
        slong border;
        bool is_floor, holds;
    } cases[] = {{-14, true, true}, {-20, true, false}, {-14, false, false}, {0, false, false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        program *code = new_kernel();
        const step_id sine = sine_of(code);
        const wave_claim wave = {bound_2exp(cases[i].border), cases[i].is_floor, false};
        CHECK(is_proved(code, program_binary(code, OP_DIV, sine, STEP_INPUT), 10, &wave) ==
              cases[i].holds);
    }
}

/* This wave keeps one sign inside the border, and has 30 good bits. If it became a factor of the
 * unit there, it would take the place that the last exponential has in the floor's walk. */
static void test_floor_keeps_its_unit(void) {
    program *code = new_kernel();
    const step_id one = program_float(code, bound_si(1));
    const step_id first = program_binary(code, OP_EXP, one, STEP_INPUT);
    code->wave = program_binary(code, OP_DIV, third(code, -30, -60, false), STEP_INPUT);
    const step_id product = program_wide_product(code, code->wave, first);
    const step_id y = program_binary(code, OP_EXP, product, program_float(code, bound_si(-100)));
    CHECK(!is_proved(code, y, 1, &(wave_claim){bound_2exp(-25), true, false}));
}

static void test_declining(void) {
    static const struct {
        slong guard;
        bool may_decline, is_last, holds;
    } cases[] = {{-16, true, true, true},
                 {-20, true, true, false},
                 {-16, false, true, false},
                 {-16, true, false, false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        program *code = new_kernel();
        const step_id sine = sine_of(code);
        const step_id guard = program_float(code, bound_2exp(cases[i].guard));
        step_id y = program_ternary(code, OP_UNLESS_SMALL, sine, sine, guard);
        y = cases[i].is_last ? y : program_ternary(code, OP_UNLESS_SMALL, y, sine, guard);
        const wave_claim wave = {bound_2exp(cases[i].guard), false, cases[i].may_decline};
        CHECK(is_proved(code, y, 10, &wave) == cases[i].holds);
    }
    /* A guard on another value says nothing of the zeros. */
    program *code = new_kernel();
    const step_id sine = sine_of(code);
    const step_id guard = program_float(code, bound_2exp(-16));
    const step_id y = program_ternary(code, OP_UNLESS_SMALL, sine, STEP_INPUT, guard);
    CHECK(!is_proved(code, y, 10, &(wave_claim){.may_decline = true}));
}

int main(void) {
    pool_init(&memory);
    test_words_add_up_to_the_ideal_pair();
    test_words_hide_no_error();
    test_floor_must_cover_the_phase();
    test_floor_keeps_its_unit();
    test_declining();
    pool_clear(&memory);
    return check_summary();
}
