/* Rows are found by running the steps that are printed, so the two cannot disagree at a border. */
#include "plan/fixed/index.h"

#include "program/build.h"
#include "program/run.h"

static const slong WORD_SPAN = WORD(1) << FIXED_BITS;

/* A sum, difference or shift, which needs no step when `amount` is 0. */
static step_id with_integer(program *code, opcode op, step_id a, slong amount) {
    return amount == 0 ? a : program_binary(code, op, a, program_integer(code, amount));
}

/* Each of these gives T in place of t. */
static index_steps graded_steps(program *code, const fixed_index *index, step_id d,
                                const char *suffix) {
    const step_id n = program_binary(code, OP_PIECE_BITS, d, program_integer(code, index->grade));
    program_name(code, n, "n%s", suffix);
    const step_id before = with_integer(code, OP_SHIFT_UP, n, index->grade);
    const step_id sum =
        program_binary(code, OP_INDEX_ADD, before, program_binary(code, OP_SHIFT_DOWN, d, n));
    const step_id row = with_integer(code, OP_INDEX_SUB, sum, index->first);
    /* C has no shift by 32, which n = 0 would need, so it takes two. */
    const step_id rest =
        program_binary(code, OP_INDEX_SUB, program_integer(code, FIXED_BITS - 1), n);
    return (index_steps){
        row, with_integer(code, OP_SHIFT_UP, program_binary(code, OP_SHIFT_UP, d, rest), 1)};
}

static index_steps multiplied_steps(program *code, const fixed_index *index, step_id d,
                                    const char *suffix) {
    const step_id scaled =
        program_binary(code, OP_INDEX_MUL, d, program_integer(code, index->multiplier));
    program_name(code, scaled, "scaled%s", suffix);
    const step_id row = program_unary(code, OP_HIGH_WORD, scaled);
    return (index_steps){row, program_unary(code, OP_LOW_WORD, scaled)};
}

static index_steps shifted_steps(program *code, step_id d, slong width) {
    const step_id zero = program_integer(code, 0);
    const step_id row = width == FIXED_BITS ? zero : with_integer(code, OP_SHIFT_DOWN, d, width);
    return (index_steps){row, width == 0 ? zero
                                         : with_integer(code, OP_SHIFT_UP, d, FIXED_BITS - width)};
}

slong fixed_index_width(const fixed_index *index) {
    const ulong multiplier = (ulong)index->multiplier;
    const bool is_power = multiplier != 0 && (multiplier & (multiplier - 1)) == 0;
    return is_power ? FIXED_BITS + 1 - (slong)FLINT_BIT_COUNT(multiplier) : -1;
}

index_steps fixed_index_build(program *code, const fixed_index *index, step_id x,
                              const char *suffix) {
    const step_id origin = program_integer(code, index->origin);
    const step_id d = index->direction > 0 ? program_binary(code, OP_DISTANCE, x, origin)
                                           : program_binary(code, OP_DISTANCE, origin, x);
    program_name(code, d, "d%s", suffix);
    const slong width = fixed_index_width(index);
    index_steps out = index->multiplier == 0 ? graded_steps(code, index, d, suffix)
                      : width < 0            ? multiplied_steps(code, index, d, suffix)
                                             : shifted_steps(code, d, width);
    out.t = program_hold(code, program_unary(code, OP_CENTRED, out.t),
                         (scaling){FIXED_BITS, FIXED_BITS - 1});
    program_name(code, out.t, "t%s", suffix);
    out.row = index->row_count == 1 ? program_integer(code, 0) : out.row;
    return out;
}

static slong step_at(const fixed_layout *self, step_id id, slong x) {
    return run_step(self->code, id, (datum){.integer = x}, NULL).integer;
}

slong fixed_layout_number(const fixed_layout *self, slong x) {
    return step_at(self, self->results.row, x);
}

static fixed_layout with_steps(pool *memory, fixed_index index) {
    program *code = program_new(memory, format_fixed(FIXED_BITS, FIXED_BITS));
    return (fixed_layout){index, code, fixed_index_build(code, &index, STEP_INPUT, "")};
}

static slong count_of(fixed_inputs inputs) {
    return inputs.high - inputs.low + 1;
}

/* Fills in `first` and `row_count`, and drops a last row that has few inputs. */
static fixed_layout counted(pool *memory, fixed_index index) {
    fixed_layout out = with_steps(memory, index);
    slong *far = index.direction > 0 ? &index.inputs.high : &index.inputs.low;
    index.first =
        fixed_layout_number(&out, index.direction > 0 ? index.inputs.low : index.inputs.high);
    const slong last = fixed_layout_number(&out, *far);
    const slong last_inputs = count_of(fixed_layout_row(&out, last).inputs);
    index.row_count = last - index.first + 1;
    if (index.row_count > 1 && last_inputs <= FIXED_FEW_INPUTS &&
        count_of(fixed_layout_row(&out, last - 1).inputs) > FIXED_FEW_INPUTS) {
        *far -= index.direction * last_inputs;
        index.row_count--;
    }
    return with_steps(memory, index);
}

static fixed_layout even(pool *memory, fixed_inputs inputs, slong multiplier) {
    return counted(memory, (fixed_index){.inputs = inputs,
                                         .origin = inputs.low,
                                         .direction = 1,
                                         .multiplier = multiplier});
}

fixed_layout fixed_layout_even(pool *memory, fixed_inputs inputs, slong rows) {
    const slong farthest = FLINT_MAX(inputs.high - inputs.low, 1);
    return even(memory, inputs, FLINT_MIN((rows * WORD_SPAN - 1) / farthest, WORD_SPAN));
}

fixed_layout fixed_layout_shifted(pool *memory, fixed_inputs inputs, slong width) {
    return even(memory, inputs, WORD_SPAN >> width);
}

fixed_layout fixed_layout_graded(pool *memory, fixed_inputs inputs, slong origin, int direction,
                                 slong grade) {
    return counted(
        memory,
        (fixed_index){.inputs = inputs, .origin = origin, .direction = direction, .grade = grade});
}

/* The least input whose row, times the direction, is at least `wanted`; or one past the last. */
static slong first_reaching(const fixed_layout *self, slong wanted) {
    slong below = self->index.inputs.low - 1;
    slong reaching = self->index.inputs.high + 1;
    while (below + 1 < reaching) {
        const slong x = below + (reaching - below) / 2;
        *(self->index.direction * fixed_layout_number(self, x) >= wanted ? &reaching : &below) = x;
    }
    return reaching;
}

fixed_row fixed_layout_row(const fixed_layout *self, slong row) {
    const int direction = self->index.direction;
    const fixed_inputs inputs = {first_reaching(self, direction * row),
                                 first_reaching(self, direction * row + 1) - 1};
    return fixed_layout_row_of(self, inputs);
}

fixed_row fixed_layout_row_of(const fixed_layout *self, fixed_inputs inputs) {
    const slong first_t = step_at(self, self->results.t, inputs.low);
    const slong second_t = step_at(self, self->results.t, FLINT_MIN(inputs.low + 1, inputs.high));
    return (fixed_row){inputs, first_t, second_t - first_t};
}
