/* Fixed point's index, the walk's check for overflow, and what the planner says when it cannot.
 * tests/emitted/ checks the values. */
#include <stdlib.h>

#include "plan/fixed/index.h"
#include "program/build.h"
#include "program/walk.h"
#include "support/specs.h"

#define COSINE "equation = [[y'' + y = 0]], initial = { 1, 0 }, "
#define EXP "equation = [[y' = y]], initial = { 1 }, "
#define ROOT "equation = [[2*x*y' = y]], leading = 'sqrt(x)', "

static spec_bench bench;

static const char *plan_fields(const char *fields) {
    plan made;
    if (*bench_resolve(&bench, fields) == '\0') {
        plan_solution(&made, &bench.resolved, NULL);
    }
    return bench_messages(&bench);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {EXP "type = 'q8.24', domain = { -200, 1 }", "input = \"q9.23\", output = \"q8.24\""},
        {EXP "type = 'q8.24', domain = { -200, 300 }", "input = \"q10.22\""},
        {EXP "type = 'q8.24', domain = { 0, 1e10 }", "no 32-bit format holds it"},
        {EXP "type = 'q8.24', domain = { 0, 6 }", "input = \"q8.24\", output = \"q10.22\""},
        {EXP "type = 'q16.16', domain = { 0, 30000 }", "no 32-bit format holds it"},
        {EXP "type = 'q4.12', domain = { 0, 6 }", "output = \"q10.6\""},
        {EXP "type = 'q8.8', domain = { 0, 12 }", "output = \"q19.13\""},
        {COSINE "type = 'q15', domain = { -1, 1 }", "input = \"q2.14\""},
        {"equation = [[x^2*y'' + x*y' + y = 0]], leading = 'cos(log(x))', type = 'q15', "
         "domain = { 0, 1 }, saturate = true",
         "has no limit at x = 0"},
        {COSINE "type = 'q1.31', domain = { -0.5, 0.5 }", "output = \"q2.30\""},
        {"equation = [[y' = 9*y]], initial = { 1 }, type = 'q4.28', domain = { -1, 0.1 }, "
         "derivatives = 1",
         "derivative 1 reaches"},
        {"equation = [[y' = 9*y]], initial = { 1 }, type = 'q2.30', domain = { 0, 0.5 }, "
         "derivatives = 2, tolerance = { abs = 1e-8 }",
         "output = \"q14.18\" } and tolerance = { ulp = 1 }"},
        {"equation = [[y'' = -y]], initial = { 0.98, 0 }, domain = { 0, 40 }, "
         "type = { input = 'q8.24', output = 'q1.31' }, method = 'series'",
         "out of reach of one series"},
        {"equation = [[x*y' = 1]], leading = 'log(x) + O(x)', type = 'q8.24', domain = { 0, 1 }",
         "is infinite at x = 0"},
        {"equation = [[x^2*y'' + x*y' + y = 0]], leading = 'cos(log(x))', type = 'q8.24', "
         "domain = { 0, 1 }",
         "has no limit at x = 0"},
        {EXP "type = 'q16.16', domain = { 0, 1 }, tolerance = { abs = 1e-6 }", "{ ulp = 1 }"},
        {EXP "type = 'q16.16', domain = { 0, 1 }, tolerance = { rel = 1e-9 }", "{ ulp = 1 }"},
        {EXP "type = 'q16.16', domain = { 0, 1 }, tolerance = { ulp = 0.5 }", "{ ulp = 1 }"},
        {ROOT "type = 'q16.16', domain = { 0, 1 }, method = 'series'", "leave `method` out"},
        {COSINE "type = { input = 'q8.24', output = 'q2.30' }, domain = { 0, 40 }, "
                "method = 'series'",
         "out of reach of one series"},
        {"equation = [[y' = a*y]], initial = { 1 }, parameters = { { 'a', 0, 1 } }, "
         "type = 'q16.16', domain = { 0, 1 }",
         "cannot have run-time parameters"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_HOLDS(plan_fields(cases[i][0]), cases[i][1]);
        CHECK(bench.log.status == STATUS_CANNOT);
    }
}

static void test_acceptances(void) {
    static const char *const cases[] = {
        EXP "type = { input = 'q8.24', output = 'q10.22' }, domain = { 0, 6 }",
        COSINE "type = 'q2.30', domain = { -2, 0.5 }",
        "equation = [[y' = 9*y]], initial = { 1 }, type = { input = 'q2.30', output = 'q14.18' }, "
        "domain = { 0, 0.5 }, derivatives = 2, tolerance = { ulp = 1 }",
        "equation = [[x*y' = 70*y]], leading = 'x^70', type = 'q8.24', domain = { 0, 0.5 }, "
        "method = 'series'",
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_TEXT(plan_fields(cases[i]), "");
    }
}

/* Pieces grow along a tail that is flat, toward either end. */
static void test_tails(void) {
    static const char *const cases[] = {
        EXP "type = 'q16.16', domain = { -2000, 1 }",
        "equation = [[y' = -y]], initial = { 1 }, type = 'q16.16', domain = { 0, 2000 }",
        "equation = [[y' = 1 - y]], initial = { 0 }, type = 'q16.16', domain = { 0, 8000 }",
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        plan made;
        CHECK(*bench_resolve(&bench, cases[i]) == '\0' &&
              plan_solution(&made, &bench.resolved, NULL) == STATUS_OK && made.pieces < 25);
    }
}

/* Rounding costs half a step, which at e^0 is 0.76 of this tolerance. */
static void test_relative_bound(void) {
    plan made;
    CHECK(*bench_resolve(&bench, EXP "type = 'q16.16', domain = { 0, 0.1 }, method = 'series', "
                                     "tolerance = { rel = 1e-5 }") == '\0' &&
          plan_solution(&made, &bench.resolved, NULL) == STATUS_OK &&
          strtod(made.proved.rel, NULL) > 6e-6);
}

/* The rows tile all but a few of the inputs, and t stays in [-1, 1) over each. */
static bool tiles(fixed_layout cut, fixed_inputs inputs) {
    const fixed_index *index = &cut.index;
    slong next = index->inputs.low;
    bool holds = true;
    for (slong i = 0; i < index->row_count; i++) {
        const slong row = index->direction > 0 ? i : index->row_count - 1 - i;
        const fixed_row found = fixed_layout_row(&cut, row);
        const slong last_t = found.first_t + found.slope * (found.inputs.high - found.inputs.low);
        holds = holds && found.inputs.low == next && found.inputs.high >= next &&
                FLINT_MIN(last_t, found.first_t) >= INT32_MIN &&
                FLINT_MAX(last_t, found.first_t) <= INT32_MAX;
        next = found.inputs.high + 1;
    }
    const slong left_out = (index->inputs.low - inputs.low) + (inputs.high - index->inputs.high);
    return holds && next == index->inputs.high + 1 && left_out >= 0 && left_out <= FIXED_FEW_INPUTS;
}

static void test_layouts(void) {
    pool *memory = &bench.memory;
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        const slong length = check_random(&seed, WORD(2) << check_random(&seed, 31));
        const slong low = -check_random(&seed, length + 1);
        const fixed_inputs inputs = {low, low + length};
        const slong rows = 1 + check_random(&seed, 40);
        const slong gap = check_random(&seed, WORD(1) << check_random(&seed, 20));
        const fixed_layout even = fixed_layout_even(memory, inputs, rows);
        CHECK(tiles(even, inputs) && even.index.row_count <= rows);
        CHECK(tiles(fixed_layout_graded(memory, inputs, low - gap, 1, i % 4), inputs));
        CHECK(tiles(fixed_layout_graded(memory, inputs, inputs.high + gap, -1, i % 4), inputs));
    }
    const fixed_inputs all = {INT32_MIN, INT32_MAX};
    CHECK(tiles(fixed_layout_even(memory, all, 1), all));
    CHECK(tiles(fixed_layout_shifted(memory, all, 30), all));
}

/* A domain that ends at the border of a row, or one input past it, gets no row for that. */
static void test_short_rows(void) {
    for (slong past = 0; past < FIXED_FEW_INPUTS; past++) {
        plan made;
        bench_resolve(
            &bench,
            pool_format(&bench.memory, EXP "type = 'q8.24', domain = { 0, 4 + %ld*2^-24 }", past));
        if (CHECK(bench.log.status == STATUS_OK &&
                  plan_solution(&made, &bench.resolved, NULL) == STATUS_OK)) {
            const evaluator *source = made.evaluators;
            CHECK(source->special_count == past + 1 && source->region_count == 1);
            CHECK(source->regions->index->inputs.high == (WORD(4) << 24) - 1);
        }
    }
}

/* The walk of c + c*t, in q2.30, with a product of this width. */
static bool is_known(double c, slong product_bits, slong shifted_to) {
    pool *memory = &bench.memory;
    program *code = program_new_fixed(memory, format_fixed(FIXED_BITS, 2));
    const step_id loaded = program_hold(code, program_load(code, 0, false), (scaling){32, 30});
    step_id sum = program_scaled_product(code, loaded, STEP_INPUT, product_bits, shifted_to);
    sum = program_binary(code, OP_FIXED_ADD, loaded, sum);
    program_finish(code, program_hold(code, sum, (scaling){32, 30}));
    arb_ptr value = pool_arb(memory, 1);
    arb_set_d(value, c);
    const constant row = {.hi = arb_midref(value), .ideal = value};
    walker walk = walker_new(memory, code, &row);
    const estimate result = walker_run(&walk, (interval){bound_si(-1), bound_si(1)});
    return estimate_is_known(&result);
}

/* The walk of c + c*t in q2.30, which ends by clamping that sum or not, for t in [0, 1]. */
static estimate walk_of_sum(double c, opcode sum, bool saturates) {
    pool *memory = &bench.memory;
    program *code = program_new_fixed(memory, format_fixed(FIXED_BITS, 2));
    code->saturates = saturates;
    const step_id loaded = program_hold(code, program_load(code, 0, false), (scaling){32, 30});
    const step_id product = program_scaled_product(code, loaded, STEP_INPUT, 64, 30);
    program_finish(
        code, program_hold(code, program_binary(code, sum, loaded, product), (scaling){32, 30}));
    arb_ptr value = pool_arb(memory, 1);
    arb_set_d(value, c);
    const constant row = {.hi = arb_midref(value), .ideal = value};
    walker walk = walker_new(memory, code, &row);
    return walker_run(&walk, (interval){bound_si(0), bound_si(1)});
}

static void test_saturation_rules(void) {
    const estimate clamped = walk_of_sum(1.5, OP_SATURATED_SUM, true);
    const estimate overflowing = walk_of_sum(1.5, OP_FIXED_ADD, true);
    const estimate unasked = walk_of_sum(1.5, OP_SATURATED_SUM, false);
    CHECK(estimate_is_known(&clamped) && bound_less(clamped.value.high, bound_si(2)));
    CHECK(!estimate_is_known(&overflowing) && !estimate_is_known(&unasked));
}

/* Shortening t loses nothing only while it drops no more than the bits that are 0. */
static bool shortens_exactly(slong zero_bits, slong shift) {
    program *code = program_new_fixed(&bench.memory, format_fixed(FIXED_BITS, 1 + shift));
    code->zero_bits = zero_bits;
    program_finish(code, program_rescale(code, STEP_INPUT, 31 - shift));
    walker walk = walker_new(&bench.memory, code, NULL);
    return bound_is_zero(walker_run(&walk, (interval){bound_si(0), bound_2exp(-1)}).error);
}

int main(void) {
    bench_init(&bench);
    test_refusals();
    test_acceptances();
    test_tails();
    test_relative_bound();
    test_layouts();
    test_short_rows();
    test_saturation_rules();
    CHECK(shortens_exactly(19, 19) && !shortens_exactly(19, 20));
    CHECK(is_known(0.75, 64, 30));
    CHECK(!is_known(1, 64, 30));    /* the sum reaches 2 */
    CHECK(!is_known(0.75, 32, 30)); /* the product overflows */
    CHECK(!is_known(0.75, 64, 29)); /* the scales differ */
    CHECK(!is_known(0.1, 64, 30));  /* no integer holds c */
    bench_clear(&bench);
    return check_summary();
}
