/* Each power of u below the fourth has a sum of its own, which is one term of a turn, so the four
 * go in a vector. docs/proof/parameters.md derives the bound. */
#include "plan/family/patch_program.h"

/* The inputs are x and the parameter, then the middle and the stretch of each. */
enum { SIDES = 2, FIRST_MIDDLE = 2, FIRST_STRETCH = 4 };

/* A rounded patch number may miss by less than 2^-this of a patch. */
enum { OVERHANG_BITS = 12 };

/* a*b + c for each term, or c where `a` is STEP_NONE. */
static step_id each_muladd(program *code, step_id a, step_id b, step_id c) {
    if (a == STEP_NONE) {
        return c;
    }
    return program_append(code, (step){.op = OP_MULADD,
                                       .kind = KIND_SINGLE,
                                       .operands = {a, b, c},
                                       .runs = RUNS_EACH_TERM,
                                       .role = "v_sum"});
}

/* The sum over four powers of v, from the coefficient at `column` on. */
static step_id block_sum(program *code, slong column, const step_id v[3]) {
    step_id c[PATCH_BLOCK];
    for (slong j = 0; j < PATCH_BLOCK; j++) {
        c[j] = program_append(code, (step){.op = OP_LOAD,
                                           .kind = KIND_SINGLE,
                                           .integer = column + j * PATCH_BLOCK,
                                           .runs = RUNS_EACH_TERM});
    }
    const step_id high = each_muladd(code, c[0], v[0], c[1]);
    const step_id low = each_muladd(code, c[2], v[0], c[3]);
    return each_muladd(code, high, v[1], low);
}

/* The side's variable, its square, and with several blocks the square of that. */
static void add_powers(step_id powers[3], program *code, slong side, slong blocks,
                       const char *name) {
    const step_id offset = program_append(
        code, (step){.op = OP_SUB, .kind = KIND_SINGLE, .operands = {side, FIRST_MIDDLE + side}});
    step next = {.op = OP_MUL,
                 .kind = KIND_SINGLE,
                 .operands = {offset, FIRST_STRETCH + side},
                 .name = name};
    for (slong k = 0; k < (blocks > 1 ? 3 : 2); k++) {
        powers[k] = next.operands[0] = next.operands[1] = program_append(code, next);
        next.name = pool_format(code->memory, "%s%d", name, 2 << k);
    }
}

const program *patch_polynomial(pool *memory, const format *type, slong blocks) {
    static const char *const inputs[] = {"parameter", "x_middle", "middle", "x_stretch", "stretch"};
    program *code = program_new(memory, type);
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        program_input(code, KIND_SINGLE, inputs[i]);
    }
    step_id u[3] = {0}, v[3] = {0};
    add_powers(u, code, 0, blocks, "u");
    add_powers(v, code, 1, blocks, "v");
    step_id sum = STEP_NONE;
    for (slong power = blocks - 1, column = 0; power >= 0; power--) {
        step_id row = STEP_NONE;
        for (slong j = blocks - 1 - power; j >= 0;
             j--, column += (slong)PATCH_BLOCK * PATCH_BLOCK) {
            const step_id block = block_sum(code, column, v);
            program_name(code, block, "block_%ld_%ld", (long)power, (long)j);
            row = each_muladd(code, row, v[2], block);
        }
        sum = program_name(code, each_muladd(code, sum, u[2], row), "horner_%ld", (long)power);
    }
    step_id sums[PATCH_BLOCK];
    for (slong i = 0; i < PATCH_BLOCK; i++) {
        sums[i] = program_append(code, (step){.op = OP_OF_TERM,
                                              .kind = KIND_SINGLE,
                                              .operands = {sum},
                                              .integer = i,
                                              .runs = RUNS_EACH_TERM,
                                              .name = "sum"});
    }
    const step_id high = program_append(
        code, (step){.op = OP_MULADD, .kind = KIND_SINGLE, .operands = {sums[3], u[0], sums[2]}});
    const step_id low = program_append(
        code, (step){.op = OP_MULADD, .kind = KIND_SINGLE, .operands = {sums[1], u[0], sums[0]}});
    const step_id y = program_append(
        code,
        (step){.op = OP_MULADD, .kind = KIND_SINGLE, .operands = {high, u[1], low}, .name = "y"});
    code->result_kind = KIND_SINGLE;
    step_list_add(memory, &code->results, y);
    return code;
}

const program *patch_number(pool *memory, const request *wanted) {
    program *code = program_new(memory, wanted->type);
    code->steps[STEP_INPUT].name = "parameter";
    const step_id density = program_input(code, KIND_SINGLE, "density");
    const step_id last = program_input(code, KIND_WORD, "last");
    const step_id low =
        program_float(code, bound_of(wanted->parameters->rounded_ends[0], ARF_RND_NEAR));
    const step_id offset = program_binary(code, OP_SUB, STEP_INPUT, low);
    const step_id part =
        program_unary(code, OP_TRUNCATE, program_binary(code, OP_MUL, offset, density));
    code->result_kind = KIND_WORD;
    step_list_add(memory, &code->results, program_binary(code, OP_BOUND_ROW, part, last));
    return code;
}

/* The range of a step's exact value, and how far the computed one can be from that. */
typedef struct {
    interval exact;
    bound error;
} rounded_range;

static rounded_range after_rounding(const format *type, interval exact, bound error) {
    const bound size = up_add(interval_most(exact), error);
    const bound lost =
        bound_scale(bound_max(size, bound_2exp(type->min_exponent)), -type->precision);
    const bool may_overflow = bound_exponent(up_add(size, lost)) > type->max_exponent;
    return (rounded_range){exact, may_overflow ? bound_infinity() : up_add(error, lost)};
}

static rounded_range rounded_sum(const format *type, rounded_range a, rounded_range b) {
    return after_rounding(type, interval_add(a.exact, b.exact), up_add(a.error, b.error));
}

static rounded_range rounded_product(const format *type, rounded_range a, rounded_range b) {
    const bound error = up_add(up_mul(interval_most(a.exact), b.error),
                               up_mul(a.error, up_add(interval_most(b.exact), b.error)));
    return after_rounding(type, interval_mul(a.exact, b.exact), error);
}

/* Sets what the step has for the term at `position`. */
static void bound_step(rounded_range *ranges, const program *code, step_id id,
                       const bound *coefficients, slong position) {
    const step *at = &code->steps[id];
    const rounded_range a = ranges[at->operands[0]], b = ranges[at->operands[1]];
    switch (at->op) {
    case OP_LOAD:
        ranges[id] = after_rounding(
            code->type, interval_point(coefficients[at->integer + position]), bound_si(0));
        break;
    case OP_OF_TERM:
        ranges[id] = at->integer == position ? a : ranges[id];
        break;
    case OP_SUB:
        ranges[id] = rounded_sum(code->type, a, (rounded_range){interval_neg(b.exact), b.error});
        break;
    case OP_MUL:
        ranges[id] = rounded_product(code->type, a, b);
        break;
    case OP_MULADD:
        ranges[id] =
            rounded_sum(code->type, rounded_product(code->type, a, b), ranges[at->operands[2]]);
        break;
    default:
        ranges[id].error = bound_infinity();
    }
}

bound patch_rounding(const program *polynomial, const bound *coefficients,
                     const patch_side sides[2]) {
    pool scratch;
    pool_init(&scratch);
    rounded_range *ranges = POOL_NEW(&scratch, rounded_range, polynomial->count);
    for (slong k = 0; k < SIDES; k++) {
        const interval range = sides[k].range;
        ranges[k].exact = interval_widen(range, bound_scale(box_width(range), -OVERHANG_BITS));
        ranges[FIRST_MIDDLE + k].exact = interval_point(sides[k].axis.middle);
        ranges[FIRST_STRETCH + k].exact = interval_point(sides[k].axis.stretch);
    }
    /* The steps after the terms are right in the last pass, when every term has been through. */
    for (slong position = 0; position < PATCH_BLOCK; position++) {
        for (step_id id = polynomial->input_count; id < polynomial->count; id++) {
            bound_step(ranges, polynomial, id, coefficients, position);
        }
    }
    const bound error = ranges[polynomial->results.ids[0]].error;
    pool_clear(&scratch);
    return error;
}
