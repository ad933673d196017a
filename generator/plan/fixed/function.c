/* Builds the chain of branches from its end, which serves the highest inputs. */
#include "plan/fixed/function.h"

#include "plan/fixed/index.h"
#include "program/build.h"

static const special_input *special_at(const program *code, const evaluator *source, slong x) {
    for (slong i = 0; i < source->special_count; i++) {
        if (format_rank(code->type, source->specials[i].x) == x) {
            return &source->specials[i];
        }
    }
    return NULL;
}

static step_id like_input(program *code, step_id id) {
    return program_hold(code, id, (scaling){FIXED_BITS, -format_step_exponent(code->type)});
}

static step_id like_output(program *code, step_id id) {
    return program_hold(code, id, (scaling){FIXED_BITS, -format_step_exponent(code->output)});
}

static step_id clamp(program *code, opcode op, step_id x, slong end) {
    return like_input(code, program_binary(code, op, x, program_integer(code, end)));
}

/* An end needs no clamp if it is special and its branch is the first or the last, since that branch
 * also takes the inputs beyond it. */
static step_id argument_of(program *code, const evaluator *source, fixed_inputs domain) {
    const bool is_mirrored = source->symmetry != SYMMETRY_NONE;
    step_id x = STEP_INPUT;
    if (domain.low > format_limit(code->type, 0) &&
        (is_mirrored || special_at(code, source, domain.low) == NULL)) {
        x = clamp(code, OP_NO_LESS, x, domain.low);
    }
    if (domain.high < format_limit(code->type, 1) &&
        ((is_mirrored && domain.high < -domain.low) ||
         special_at(code, source, domain.high) == NULL)) {
        x = clamp(code, OP_NO_MORE, x, domain.high);
    }
    program_name(code, x, "clamped");
    return is_mirrored ? program_name(code, like_input(code, program_unary(code, OP_MAGNITUDE, x)),
                                      "magnitude")
                       : x;
}

static step_id region_value(program *code, const evaluator *source, slong i, step_id x) {
    const region *part = &source->regions[i];
    const char *suffix = source->region_count > 1 ? pool_format(code->memory, "%ld", i + 1) : "";
    const index_steps found = fixed_index_build(code, part->index, x, suffix);
    return program_call(code, part->kernel, found.t, program_row_at(code, part->table, found.row));
}

const program *fixed_function_new(pool *memory, const request *wanted, const evaluator *source) {
    const fixed_inputs domain = {format_rank(wanted->type, wanted->rounded_ends[0]),
                                 format_rank(wanted->type, wanted->rounded_ends[1])};
    program *code = program_new(memory, wanted->type);
    code->output = wanted->output;
    const step_id x = argument_of(code, source, domain);
    slong last =
        source->symmetry == SYMMETRY_NONE ? domain.high : FLINT_MAX(domain.high, -domain.low);
    slong regions_left = source->region_count;
    step_id rest = STEP_NONE;
    while (regions_left > 0 || special_at(code, source, last) != NULL) {
        const special_input *special = special_at(code, source, last);
        const step_id mask = program_binary(code, OP_UP_TO, x, program_integer(code, last));
        const step_id value =
            special != NULL
                ? like_output(code,
                              program_integer(code, format_rank(code->output, special->value)))
                : region_value(code, source, --regions_left, x);
        rest = rest == STEP_NONE ? value : program_select(code, mask, value, rest);
        last = (special != NULL ? last : source->regions[regions_left].index->inputs.low) - 1;
    }
    if (source->symmetry == SYMMETRY_ODD) {
        rest = like_output(code, program_binary(code, OP_WITH_SIGN, rest, STEP_INPUT));
    }
    program_finish(code, rest);
    return code;
}
