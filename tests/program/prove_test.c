/* The prover on kernels whose worst error is known. */
#include "program/build.h"
#include "program/prove.h"
#include "program/walk.h"
#include "support/check.h"

static step_id ratio(program *code, slong p, slong q, bool is_pair) {
    arb_ptr value = pool_arb(code->memory, 1);
    arb_set_si(value, p);
    arb_div_si(value, value, q, 300);
    return program_constant(code, constant_new(code->memory, code->type, value, is_pair));
}

/* The proved error in ulps, or -1 when `ulps` cannot be proved. */
static double ulps_proved(program *code, step_id result, double low, double high, slong ulps) {
    program_finish(code, result);
    const kernel_claim about = {code,        NULL, bound_of_double(low), bound_of_double(high),
                                bound_si(0), NULL};
    slong steps = 0;
    proof state = proof_start((allowance){.ulp = bound_si(ulps)}, PROOF_TIGHTEN, 10000, &steps);
    return prove(&state, &about) ? (double)ulps * arf_get_d(AS_ARF(state.proved), ARF_RND_UP) : -1;
}

static void test_one_rounding_is_half_an_ulp(pool *memory) {
    program *code = program_new(memory, format_of(TYPE_DOUBLE));
    const step_id square = program_binary(code, OP_MUL, STEP_INPUT, STEP_INPUT);
    CHECK(ulps_proved(code, square, -1e300, 1e300, 1) == 0.5);
}

/* Below 1, the sum 1 + x is rounded by up to 2^-54. Above, it is rounded by x or 2^-53, whichever
 * is less. */
static void test_rounding_just_above_a_power_of_two(pool *memory) {
    static const double cases[][2] = {
        {0x1p-60, 0x1p-54}, {0x1.8p-54, 0x1.8p-54}, {0x1p-53, 0x1p-53}, {0x1p-40, 0x1p-53}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        program *code = program_new(memory, format_of(TYPE_DOUBLE));
        program_finish(code, program_binary(code, OP_ADD, STEP_INPUT, ratio(code, 1, 1, false)));
        walker walk = walker_new(memory, code, NULL);
        const interval inputs = {bound_si(-1), bound_of_double(cases[i][0])};
        CHECK(bound_equal(walker_run(&walk, inputs).error, bound_of_double(cases[i][1])));
    }
}

static void test_sterbenz_is_exact(pool *memory) {
    program *code = program_new(memory, format_of(TYPE_DOUBLE));
    const step_id t = program_binary(code, OP_SUB, STEP_INPUT, ratio(code, 3, 1, false));
    code->anchor = t;
    CHECK(ulps_proved(code, t, 1.5, 6, 1) == 0);
}

static void test_cancellation_is_refused(pool *memory) {
    for (int is_pair = 0; is_pair < 2; is_pair++) {
        program *code = program_new(memory, format_of(TYPE_FLOAT));
        const step_id third = ratio(code, -1, 3, is_pair);
        const step_id t = program_single(code, program_wide_sum(code, STEP_INPUT, third));
        const double ulps = ulps_proved(code, t, 0.25, 0.333251953125, 4);
        CHECK(is_pair ? ulps >= 0.5 && ulps < 0.6 : ulps == -1);
    }
}

static void test_overflow_on_the_way_is_refused(pool *memory) {
    program *code = program_new(memory, format_of(TYPE_DOUBLE));
    const step_id square = program_binary(code, OP_MUL, STEP_INPUT, STEP_INPUT);
    CHECK(ulps_proved(code, program_binary(code, OP_DIV, square, STEP_INPUT), 1, 1e160, 4) == -1);
}

/* Only the first factor is a float; a compiler would round the others. */
static void test_constants_must_be_floats(pool *memory) {
    static const double factors[] = {0x1p127, 0x1p128, 0x1p-150, 1 + 0x1p-24};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        program *code = program_new(memory, format_of(TYPE_FLOAT));
        const step_id factor = program_float(code, bound_of_double(factors[i]));
        const step_id y = program_binary(code, OP_MUL, STEP_INPUT, factor);
        const double x = factors[i] < 1 ? 0x1p100 : 0x1p-100;
        CHECK((ulps_proved(code, y, x, 2 * x, 4) >= 0) == (i == 0));
    }
}

static void test_bare_product_in_a_call_is_refused(pool *memory) {
    for (int is_rounded = 0; is_rounded < 2; is_rounded++) {
        program *code = program_new(memory, format_of(TYPE_DOUBLE));
        const step_id square = program_binary(code, OP_MUL, STEP_INPUT, STEP_INPUT);
        const step_id sum = is_rounded ? program_wide_sum(code, square, STEP_INPUT)
                                       : program_binary(code, OP_EXACT_SUM, square, STEP_INPUT);
        CHECK((ulps_proved(code, program_unary(code, OP_HIGH, sum), 1, 2, 4) > 0) == is_rounded);
    }
}

/* The rules of fixed point read a signed error and a scale, which only their own steps have. */
static void test_other_steps_held_as_fixed_are_refused(pool *memory) {
    const scaling held = {FIXED_BITS, FIXED_BITS - 1};
    for (int kind = 0; kind < 4; kind++) {
        program *code = program_new_fixed(memory, format_fixed(FIXED_BITS, 1));
        const step_id third = ratio(code, 1, 3, false);
        const step_id terms[] = {STEP_INPUT, third, program_unary(code, OP_NEG, third),
                                 program_integer(code, 0)};
        const step_id term = program_hold(code, terms[kind], held);
        const step_id sum = program_binary(code, OP_FIXED_ADD, STEP_INPUT, term);
        program_finish(code, program_hold(code, sum, held));
        walker walk = walker_new(memory, code, NULL);
        const estimate result = walker_run(&walk, interval_point(bound_2exp(-2)));
        CHECK(estimate_is_known(&result) == (kind == 0));
    }
}

static void test_power_down_to_the_subnormals(pool *memory) {
    for (int from_zero = 0; from_zero < 2; from_zero++) {
        program *code = program_new(memory, format_of(TYPE_DOUBLE));
        const step_id factor = ratio(code, 2, 7, true);
        const step_id y = program_times_power(code, factor, STEP_INPUT, ratio(code, -5, 3, true));
        const double ulps = ulps_proved(code, y, from_zero ? 0 : 0x1p-1074, 1e300, 1);
        CHECK(from_zero ? ulps == -1 : ulps > 0.6 && ulps <= 1);
    }
}

/* The error in ulps that is proved for (x*x, x*x + offset) on [1, 1.125]; or -1. */
static double complex_share(pool *memory, slong offset, slong ulps, bool is_for_component) {
    program *code = program_new(memory, format_of(TYPE_DOUBLE));
    const step_id square = program_binary(code, OP_MUL, STEP_INPUT, STEP_INPUT);
    const step_id other = program_binary(code, OP_ADD, square, ratio(code, offset, 1, false));
    const step_id parts[] = {square, offset == 0 ? square : other};
    program_finish(code, program_join(code, parts, 2));
    fmpq *ulp = pool_fmpq(memory, 1);
    fmpq_set_si(ulp, ulps, 1);
    const kernel_claim about = {code, NULL, bound_si(1), bound_of_double(1.125), bound_si(0), NULL};
    slong steps = 0;
    const tolerance wanted = {.ulp = ulp};
    proof state = proof_start((is_for_component ? allowance_of_component : allowance_of)(wanted),
                              PROOF_TIGHTEN, 10000, &steps);
    return prove(&state, &about) ? (double)ulps * arf_get_d(AS_ARF(state.proved), ARF_RND_UP) : -1;
}

/* Two roundings of half an ulp make an error of modulus 0.7071 ulp. A component that cancels to 0
 * is held against the other one. */
static void test_complex_errors_go_by_the_modulus(pool *memory) {
    const double both_rounded = complex_share(memory, 0, 1, true);
    CHECK(both_rounded > 0.7071 && both_rounded < 0.71);
    const double cancelling = complex_share(memory, -1, 2, true);
    CHECK(cancelling > 0.7071 && cancelling < 1);
    CHECK(complex_share(memory, 0, 4, false) == -1);
}

int main(void) {
    pool memory;
    pool_init(&memory);
    test_one_rounding_is_half_an_ulp(&memory);
    test_rounding_just_above_a_power_of_two(&memory);
    test_sterbenz_is_exact(&memory);
    test_cancellation_is_refused(&memory);
    test_overflow_on_the_way_is_refused(&memory);
    test_constants_must_be_floats(&memory);
    test_bare_product_in_a_call_is_refused(&memory);
    test_other_steps_held_as_fixed_are_refused(&memory);
    test_power_down_to_the_subnormals(&memory);
    test_complex_errors_go_by_the_modulus(&memory);
    pool_clear(&memory);
    return check_summary();
}
