/* Each power of u below the fourth has a sum of its own, which is one term of a turn, so the four
 * go in a vector. */
#include "plan/family/patch/programs.h"

#include "program/build.h"
#include "program/slice.h"

enum { BLOCK_TERMS = PATCH_BLOCK * PATCH_BLOCK, MOST_BLOCKS = BIMODEL_ORDER_LIMIT / PATCH_BLOCK };

/* A variable, its square, and with several blocks the square of that. */
typedef struct {
    step_id first, second, fourth;
} powers_of;

slong patch_size(slong blocks) {
    return blocks * (blocks + 1) / 2 * BLOCK_TERMS;
}

void patch_powers(slong powers[SIDES], slong blocks, slong index) {
    slong width = 1; /* the blocks that have this I */
    while (patch_size(width) <= index) {
        width++;
    }
    powers[SIDE_X] = (blocks - width) * PATCH_BLOCK + index % PATCH_BLOCK;
    powers[SIDE_PARAMETER] = (patch_size(width) - 1 - index) / PATCH_BLOCK;
}

/* a*b + c, or c where `a` is STEP_NONE. */
static step_id muladd(program *code, step_id a, step_id b, step_id c) {
    if (a == STEP_NONE) {
        return c;
    }
    const repetition runs = code->steps[c].op == OP_OF_TERM ? RUNS_ONCE : code->steps[c].runs;
    return program_append(code, (step){.op = OP_MULADD,
                                       .kind = KIND_SINGLE,
                                       .operands = {a, b, c},
                                       .runs = runs,
                                       .role = runs == RUNS_ONCE ? "u_sum" : "v_sum"});
}

static step_id load(program *code, slong column, repetition runs) {
    return program_append(
        code, (step){.op = OP_LOAD, .kind = KIND_SINGLE, .integer = column, .runs = runs});
}

/* The cubic with these coefficients, from the highest down. */
static step_id cubic(program *code, const step_id c[PATCH_BLOCK], powers_of w) {
    const step_id high = muladd(code, c[0], w.first, c[1]);
    const step_id low = muladd(code, c[2], w.first, c[3]);
    return muladd(code, high, w.second, low);
}

static step_id product(program *code, step_id a, step_id b, const char *name) {
    return program_append(
        code, (step){.op = OP_MUL, .kind = KIND_SINGLE, .operands = {a, b}, .name = name});
}

/* `inputs` are the argument, its middle and its stretch. */
static powers_of add_powers(program *code, const step_id inputs[3], slong blocks,
                            const char *name) {
    const step_id offset = program_binary(code, OP_SUB, inputs[0], inputs[1]);
    powers_of w = {product(code, offset, inputs[2], name), STEP_NONE, STEP_NONE};
    w.second = product(code, w.first, w.first, pool_format(code->memory, "%s2", name));
    if (blocks > 1) {
        w.fourth = product(code, w.second, w.second, pool_format(code->memory, "%s4", name));
    }
    return w;
}

/* For each term i, the coefficient of u^(4*power + i). */
static step_id sum_over_v(program *code, slong blocks, slong power, powers_of v) {
    step_id sum = STEP_NONE;
    for (slong j = blocks - 1 - power, column = patch_size(j); j >= 0; j--, column += BLOCK_TERMS) {
        step_id c[PATCH_BLOCK];
        for (slong k = 0; k < PATCH_BLOCK; k++) {
            c[k] = load(code, column + k * PATCH_BLOCK, RUNS_EACH_TERM);
        }
        const step_id block =
            program_name(code, cubic(code, c, v), "block_%ld_%ld", (long)power, (long)j);
        sum = muladd(code, sum, v.fourth, block);
    }
    return sum;
}

static step_id of_term(program *code, step_id each, slong position, const char *name) {
    return program_append(code, (step){.op = OP_OF_TERM,
                                       .kind = KIND_SINGLE,
                                       .operands = {each},
                                       .integer = position,
                                       .runs = RUNS_EACH_TERM,
                                       .name = name});
}

static program *open_program(pool *memory, const format *type, const char *const *inputs,
                             slong count) {
    program *code = program_new(memory, type);
    code->steps[STEP_INPUT].name = inputs[0];
    for (slong i = 1; i < count; i++) {
        program_input(code, KIND_SINGLE, inputs[i]);
    }
    code->result_kind = KIND_SINGLE;
    code->loop.limit = PATCH_BLOCK; /* one turn */
    return code;
}

/* Ends a program whose sums[i] multiply u^(3 - i). */
static const program *add_value(program *code, const step_id sums[PATCH_BLOCK], powers_of u,
                                patch_form form) {
    step_id y = cubic(code, sums, u);
    for (slong k = 0; k < form.squarings; k++) {
        program_name(code, y, "root%ld", 1L << (form.squarings - k));
        y = product(code, y, y, NULL);
    }
    y = form.sign < 0 ? program_unary(code, OP_NEG, y) : y;
    step_list_add(code->memory, &code->results, program_name(code, y, "y"));
    return code;
}

static const program *whole_program(pool *memory, const format *type, slong blocks,
                                    patch_form form) {
    static const char *const inputs[] = {"x",      "parameter", "x_middle",
                                         "middle", "x_stretch", "stretch"};
    program *code = open_program(memory, type, inputs, 3 * (slong)SIDES);
    const powers_of u = add_powers(code, (const step_id[]){0, 2, 4}, blocks, "u");
    const powers_of v = add_powers(code, (const step_id[]){1, 3, 5}, blocks, "v");
    step_id sum = STEP_NONE;
    for (slong power = blocks - 1; power >= 0; power--) {
        const step_id next = muladd(code, sum, u.fourth, sum_over_v(code, blocks, power, v));
        sum = program_name(code, next, "horner_%ld", (long)power);
    }
    step_id sums[PATCH_BLOCK];
    for (slong i = 0; i < PATCH_BLOCK; i++) {
        sums[PATCH_BLOCK - 1 - i] = of_term(code, sum, i, "sum");
    }
    return add_value(code, sums, u, form);
}

static const program *collapse_program(pool *memory, const format *type, slong blocks) {
    static const char *const inputs[] = {"parameter", "middle", "stretch"};
    program *code = open_program(memory, type, inputs, 3);
    const powers_of v = add_powers(code, (const step_id[]){0, 1, 2}, blocks, "v");
    step_id sums[MOST_BLOCKS];
    for (slong power = 0; power < blocks; power++) {
        sums[power] = sum_over_v(code, blocks, power, v);
    }
    for (slong power = 0; power < blocks; power++) {
        const char *name = pool_format(memory, "sum_%ld", (long)power);
        for (slong i = 0; i < PATCH_BLOCK; i++) {
            step_list_add(memory, &code->results, of_term(code, sums[power], i, name));
        }
    }
    return code;
}

static const program *row_program(pool *memory, const format *type, slong blocks, patch_form form) {
    static const char *const inputs[] = {"x", "x_middle", "x_stretch"};
    program *code = open_program(memory, type, inputs, 3);
    const powers_of u = add_powers(code, (const step_id[]){0, 1, 2}, blocks, "u");
    step_id sums[PATCH_BLOCK];
    for (slong i = 0; i < PATCH_BLOCK; i++) {
        step_id sum = STEP_NONE;
        for (slong power = blocks - 1; power >= 0; power--) {
            sum = muladd(code, sum, u.fourth, load(code, power * PATCH_BLOCK + i, RUNS_ONCE));
        }
        sums[PATCH_BLOCK - 1 - i] = program_name(code, sum, "sum_%ld", (long)i);
    }
    return add_value(code, sums, u, form);
}

patch_programs patch_programs_new(pool *memory, const format *type, slong blocks, patch_form form) {
    return (patch_programs){blocks, form, whole_program(memory, type, blocks, form),
                            collapse_program(memory, type, blocks),
                            row_program(memory, type, blocks, form)};
}

const program *patch_cell_number(pool *memory, const request *wanted) {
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
