/* The proof of a function's choice holds for a plan, and fails once any part of the choice is
 * wrong. */
#include "plan/choice.h"
#include "support/specs.h"

static spec_bench bench;
static plan made;

static bool is_proved(void) {
    bound worst = bound_si(0);
    return choice_prove(&worst, made.request, made.evaluators);
}

/* Each change to a step of the program must be caught, as must each to a row number that it calls.
 * Returns how many were tried. */
static slong break_each_step(const program *code) {
    slong tried = 0;
    for (step *at = code->steps; at < code->steps + code->count; at++) {
        const step original = *at;
        if (at->op == OP_ROW_NUMBER) {
            tried += break_each_step(at->callee);
            tried += at->callee->for_vectors != NULL ? break_each_step(at->callee->for_vectors) : 0;
        } else if (at->op == OP_INTEGER) {
            at->integer += at[1].op == OP_AT_LEAST ? 1 : -1;
        } else if (at->op == OP_CONSTANT && arf_is_normal(at->constant.hi)) {
            const bound value = bound_of(at->constant.hi, ARF_RND_NEAR);
            const bool is_end = code == made.evaluators->function;
            at->constant.hi =
                bound_keep(&bench.memory,
                           is_end ? bound_advance(code->type, value, -1) : bound_scale(value, -1));
        } else if (at->op == OP_ABS && code == made.evaluators->function) {
            at->op = OP_NEG;
        } else if (at->op == OP_FLIP) {
            at->operands[1] = at->operands[0];
        } else {
            continue;
        }
        if (at->op != OP_ROW_NUMBER && !CHECK(!is_proved())) {
            fprintf(stderr, "    step %td, %s\n", at - code->steps,
                    operation_of(original.op)->name);
        }
        *at = original;
        tried++;
    }
    return tried;
}

/* The series about a double zero would reach into the series about the singular end. */
static void test_regions_do_not_overlap(void) {
    static const char *const cases[] = {"point = '0.13', domain = { 0, 0.9 }",
                                        "point = '-0.13', domain = { -0.9, 0 }"};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bench_resolve(&bench, pool_format(&bench.memory,
                                          "equation = [[2*x*y'' + y' = 1]], initial = { 0, 0 }, "
                                          "tolerance = { abs = 1e-9 }, optimize = 'size', %s",
                                          cases[i]));
        if (CHECK(bench.log.status == STATUS_OK &&
                  plan_solution(&made, &bench.resolved, NULL) == STATUS_OK)) {
            CHECK(made.evaluators->region_count == 3);
            CHECK(plan_link(&made) == STATUS_OK);
        }
    }
}

/* The same in fixed point, where a shift or a clamp can also be of the wrong kind. */
static slong break_each_fixed_step(const program *code) {
    static const opcode wrong[OPCODE_COUNT] = {
        [OP_NO_LESS] = OP_NO_MORE,     [OP_NO_MORE] = OP_NO_LESS,     [OP_SHIFT_UP] = OP_SHIFT_DOWN,
        [OP_SHIFT_DOWN] = OP_SHIFT_UP, [OP_INDEX_ADD] = OP_INDEX_SUB, [OP_INDEX_SUB] = OP_INDEX_ADD,
        [OP_LOW_WORD] = OP_HIGH_WORD,  [OP_HIGH_WORD] = OP_LOW_WORD,  [OP_MAGNITUDE] = OP_LOW_WORD};
    slong tried = 0;
    for (step *at = code->steps; at < code->steps + code->count; at++) {
        const step original = *at;
        if (at->op == OP_INTEGER) {
            at->integer += at[1].op == OP_NO_LESS ? 1 : -1;
        } else if (at->op == OP_WITH_SIGN) {
            at->operands[1] = at->operands[0];
        } else if (wrong[at->op] != OP_INPUT) {
            at->op = wrong[at->op];
        } else {
            continue;
        }
        if (!CHECK(!is_proved())) {
            fprintf(stderr, "    step %td, %s\n", at - code->steps,
                    operation_of(original.op)->name);
        }
        *at = original;
        tried++;
    }
    return tried;
}

static void test_fixed_point(void) {
    static const char *const cases[] = {
        "from = frobgen.catalog.erf(), domain = { -3, 2 }, optimize = 'size'",
        "from = frobgen.catalog.bessel_j(0), domain = { -2, 8 }",
        "equation = [[2*(1 - x)*y' = -y]], initial = { 1 }, domain = { -3, 1 }"};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bench_resolve(&bench, pool_format(&bench.memory, "%s, type = 'q12.20'", cases[i]));
        if (CHECK(bench.log.status == STATUS_OK &&
                  plan_solution(&made, &bench.resolved, NULL) == STATUS_OK &&
                  plan_link(&made) == STATUS_OK)) {
            CHECK(break_each_fixed_step(made.evaluators->function) >= 8);
            CHECK(is_proved());
        }
    }
}

int main(void) {
    static const char *const cases[] = {"from = frobgen.catalog.erf(), domain = { -3, 3 }",
                                        "from = frobgen.catalog.bessel_y(0), domain = { 0, 6 }",
                                        "equation = [[x*(1 - x)*y'' + (1 - 2*x)*y' - y/4 = 0]], "
                                        "leading = 'pi/2', domain = { 0, 1 }"};
    bench_init(&bench);
    test_regions_do_not_overlap();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bench_resolve(&bench, pool_format(&bench.memory, "%s, type = 'float'", cases[i]));
        if (CHECK(bench.log.status == STATUS_OK &&
                  plan_solution(&made, &bench.resolved, NULL) == STATUS_OK &&
                  plan_link(&made) == STATUS_OK)) {
            CHECK(break_each_step(made.evaluators->function) >= 5);
            CHECK(is_proved());
        }
    }
    test_fixed_point();
    bench_clear(&bench);
    return check_summary();
}
