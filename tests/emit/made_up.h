/* Plans that solve nothing, but have every shape that the printers must handle. */
#ifndef FROBGEN_TESTS_EMIT_MADE_UP_H
#define FROBGEN_TESTS_EMIT_MADE_UP_H

#include <float.h>
#include <math.h>

#include "plan/choice.h"
#include "program/build.h"
#include "support/check.h"
#include "syntax/print.h"

typedef struct {
    pool *memory;
    const format *type;
    uint64_t seed;
} maker;

static inline arf_srcptr made_value(const maker *from, double x) {
    arf_ptr out = pool_arf(from->memory, 1);
    arf_set_d(out, x);
    format_round(out, from->type, out, ARF_RND_NEAR);
    return out;
}

static inline constant made_constant(const maker *from, double x, bool is_pair) {
    arb_ptr ideal = pool_arb(from->memory, 1);
    arb_set_d(ideal, x);
    return constant_new(from->memory, from->type, ideal, is_pair);
}

static inline constant random_constant(maker *from) {
    const bool is_integer = check_random(&from->seed, 4) == 0;
    const double size = is_integer ? (double)(1 + check_random(&from->seed, 3))
                                   : (double)(500 + check_random(&from->seed, 1000)) / 997;
    return made_constant(from, check_random(&from->seed, 2) == 0 ? size : -size, false);
}

/* Random operations on singles, named or not. The result depends on each of the columns. */
static inline const program *random_kernel(maker *from, slong columns) {
    static const opcode operations[] = {OP_NEG, OP_ABS, OP_FLIP, OP_ADD,    OP_SUB,
                                        OP_SUB, OP_MUL, OP_DIV,  OP_MULADD, OP_MULADD};
    static const char *const awkward_names[] = {"row", "s1", "k1", "n", "y", "low", "table"};
    program *code = program_new(from->memory, from->type);
    step_id result = STEP_INPUT;
    for (slong i = 0; i < 21; i++) {
        const opcode op = operations[check_random(&from->seed, 10)];
        const step_id fresh = program_constant(code, random_constant(from));
        step_id operands[3] = {fresh, fresh, fresh};
        if (op != OP_DIV && op != OP_FLIP) { /* whose b must not be 0 */
            operands[check_random(&from->seed, 3)] = check_random(&from->seed, code->count);
            operands[check_random(&from->seed, operation_of(op)->arity)] = result;
        } else {
            operands[0] = result;
        }
        result = program_ternary(code, op, operands[0], operands[1], operands[2]);
        if (i % 3 == 0 && check_random(&from->seed, 2) == 0) {
            program_name(code, result, "%s", awkward_names[i / 3]);
        }
    }
    for (slong k = 0; k < columns; k++) {
        result = program_ternary(code, OP_MULADD, result,
                                 program_constant(code, made_constant(from, 0.75, false)),
                                 program_load(code, k, false));
    }
    program_finish(code, result);
    return code;
}

static inline region plain_region(maker *from, arf_srcptr low, arf_srcptr high) {
    return (region){.low = low,
                    .high = high,
                    .kernel = random_kernel(from, 0),
                    .formula = "p(x)",
                    .proved = {.ulp = "2.5"}};
}

static inline region constant_region(const maker *from, arf_srcptr low, arf_srcptr high,
                                     double value) {
    program *code = program_new(from->memory, from->type);
    program_finish(code, program_constant(code, made_constant(from, value, false)));
    return (region){.low = low, .high = high, .kernel = code, .proved = {.ulp = "2.5"}};
}

/* The nearest finite value. */
static inline arf_srcptr made_end(const maker *from, double x) {
    const double largest = from->type->type == TYPE_FLOAT ? (double)FLT_MAX : DBL_MAX;
    return made_value(from, fmax(fmin(x, largest), -largest));
}

/* `regions` must last as long as the plan. An end may be infinite. */
static inline plan made_plan(const maker *from, const char *name, double low, double high,
                             const region *regions, slong count) {
    request *wanted = POOL_NEW(from->memory, request, 1);
    evaluator *only = POOL_NEW(from->memory, evaluator, 1);
    *wanted = (request){.name = name,
                        .type = from->type,
                        .output = from->type,
                        .rounded_ends = {made_end(from, low), made_end(from, high)},
                        .equation_text = "y' = y",
                        .conditions_text = "y(0) = 1"};
    field *K = field_new(from->memory, diag_new(from->memory), &PLAIN_PRINTER);
    wanted->ends[0] = isinf(low) ? NULL : number_arf(K, wanted->rounded_ends[0]);
    wanted->ends[1] = isinf(high) ? NULL : number_arf(K, wanted->rounded_ends[1]);
    *only = (evaluator){.regions = regions, .region_count = count, .proved = {.ulp = "2.5"}};
    only->function = choice_new(from->memory, wanted, only);
    return (plan){.request = wanted, .evaluators = only, .method = METHOD_SERIES};
}

#endif
