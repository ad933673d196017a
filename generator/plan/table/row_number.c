/* The sum is unsigned, so it may wrap on the way to a row number that is in range. The last step
 * bounds it as an integer, so that it names a row whatever the input and the compiler's flags. */
#include "plan/table/row_number.h"

#include "program/build.h"

step_id index_term_distance(program *code, const index_term *term) {
    if (bound_is_zero(term->origin)) {
        return term->direction > 0 ? STEP_INPUT : program_unary(code, OP_NEG, STEP_INPUT);
    }
    if (term->direction < 0) {
        return program_binary(code, OP_SUB, program_float(code, term->origin), STEP_INPUT);
    }
    return program_binary(code, bound_is_negative(term->origin) ? OP_ADD : OP_SUB, STEP_INPUT,
                          program_float(code, bound_abs(term->origin)));
}

static step_id clamp_distance(program *code, opcode op, step_id d, bound end) {
    return bound_is_finite(end) ? program_binary(code, op, d, program_float(code, end)) : d;
}

static step_id clamp_count(program *code, opcode op, step_id count, bound end, slong shift) {
    if (!bound_is_finite(end)) {
        return count;
    }
    const slong limit = bound_integer(bound_scale(end, shift), ARF_RND_DOWN);
    return program_binary(code, op, count, program_integer(code, limit));
}

static step_id uniform_count(program *code, const index_term *term, step_id d) {
    /* On a tiny domain 2^shift is past the type's range, and takes two factors. */
    for (slong left = term->shift; left != 0;) {
        const slong taken = FLINT_MIN(left, code->type->max_exponent - 1);
        d = program_binary(code, OP_MUL, d, program_float(code, bound_2exp(taken)));
        left -= taken;
    }
    return program_unary(code, OP_TRUNCATE, d);
}

static step_id graded_count(program *code, const index_term *term, step_id d, interval inputs) {
    /* The sign bit of a distance of -0 would count. */
    const bool may_be_zero = bound_is_finite(term->clamp.low)
                                 ? bound_is_zero(term->clamp.low)
                                 : interval_holds(inputs, term->origin);
    const step_id bits =
        program_unary(code, OP_TO_BITS, may_be_zero ? program_unary(code, OP_ABS, d) : d);
    return program_binary(code, OP_WORD_SHIFT, bits,
                          program_integer(code, code->type->precision - 1 - term->shift));
}

/* In the middle of the binade whose ulp is the width of a piece. */
static bound grid_shift(const format *type, const index_term *term) {
    return bound_scale(bound_si(3), type->precision - 2 - term->shift);
}

bound index_grid_shift(const row_index *index) {
    const bool is_grid = index->term_count == 1 && index->terms[0].kind == INDEX_NEAREST;
    return is_grid ? grid_shift(index->type, &index->terms[0]) : bound_si(0);
}

/* One sum does the scaling and the rounding, and leaves the count in the last bits. */
static step_id nearest_count(program *code, const index_term *term) {
    const step_id shift =
        program_name(code, program_float(code, grid_shift(code->type, term)), "shift");
    const step_id sum =
        program_unary(code, OP_TO_BITS, program_binary(code, OP_ADD, STEP_INPUT, shift));
    return program_binary(code, OP_WORD_SUB, sum, program_unary(code, OP_TO_BITS, shift));
}

static step_id named_count(program *code, const index_term *term, interval inputs,
                           bool clamps_count, const char *suffix) {
    if (term->kind == INDEX_NEAREST) {
        return program_name(code, nearest_count(code, term), "nearest");
    }
    step_id d = index_term_distance(code, term);
    if (!clamps_count) {
        d = clamp_distance(code, OP_MAX, d, term->clamp.low);
        d = clamp_distance(code, OP_MIN, d, term->clamp.high);
    }
    program_name(code, d, "d%s", suffix);
    if (term->kind == INDEX_GRADED) {
        return program_name(code, graded_count(code, term, d, inputs), "graded%s", suffix);
    }
    step_id count = uniform_count(code, term, d);
    if (clamps_count) {
        count = clamp_count(code, OP_AT_LEAST, count, term->clamp.low, term->shift);
        count = clamp_count(code, OP_AT_MOST, count, term->clamp.high, term->shift);
    }
    return program_name(code, count, "uniform%s", suffix);
}

step_id index_term_count(program *code, const index_term *term, interval inputs) {
    return named_count(code, term, inputs, false, "");
}

/* The uniform count never falls as the distance rises, so clamping the count comes to the same as
 * clamping the distance. It is quicker in scalar code, if no unclamped count overflows. */
static bool can_clamp_count(const row_index *index, const index_term *term) {
    const interval offsets = interval_add(index->inputs, interval_point(bound_neg(term->origin)));
    return term->kind == INDEX_UNIFORM &&
           (bound_is_finite(term->clamp.low) || bound_is_finite(term->clamp.high)) &&
           bound_exponent(interval_most(offsets)) <=
               FLINT_MIN(COUNT_BITS - term->shift, index->type->max_exponent - 1);
}

static program *sum_of_terms(pool *memory, const row_index *index, bool is_scalar) {
    program *code = program_new(memory, index->type);
    if (index->term_count == 0) {
        program_finish(code, program_unary(code, OP_TO_BITS, program_float(code, bound_si(0))));
        return code;
    }
    step_id sum = program_integer(code, 0);
    for (slong k = 0; k < index->term_count; k++) {
        const index_term *term = &index->terms[k];
        const step_id count =
            named_count(code, term, index->inputs, is_scalar && can_clamp_count(index, term),
                        index->term_count > 1 ? pool_format(memory, "%ld", k + 1) : "");
        const opcode op = term->direction > 0 ? OP_WORD_ADD : OP_WORD_SUB;
        sum = k == 0 && op == OP_WORD_ADD ? count : program_binary(code, op, sum, count);
    }
    if (index->offset != 0) {
        sum = program_binary(code, index->offset > 0 ? OP_WORD_ADD : OP_WORD_SUB, sum,
                             program_integer(code, FLINT_ABS(index->offset)));
    }
    program_finish(
        code, program_binary(code, OP_BOUND_ROW, sum, program_integer(code, index->row_count - 1)));
    return code;
}

const program *row_number_new(pool *memory, const row_index *index) {
    program *code = sum_of_terms(memory, index, true);
    for (slong k = 0; k < index->term_count && code->for_vectors == NULL; k++) {
        if (can_clamp_count(index, &index->terms[k])) {
            code->for_vectors = sum_of_terms(memory, index, false);
        }
    }
    return code;
}
