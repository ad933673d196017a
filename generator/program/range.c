/* A step's range is found by running it at the ends of its operands' ranges. */
#include "program/range.h"

#include <math.h>

#include "program/run.h"

enum { COUNT_BITS = 30, LINEAR_BITS = 62 };

/* Every value that the step can have lies between the two, where -0 is below +0. */
typedef struct {
    datum low;
    datum high;
    bool is_known;
    slong slope; /* if it is not 0, the step is an integer that grows by this as x grows by 1 */
} range;

typedef struct {
    const program *code;
    range x;
    bool in_vectors;
} reading;

static const range UNKNOWN = {.is_known = false};

static bool is_below(datum a, datum b) {
    return a.integer < b.integer || a.hi < b.hi || (signbit(a.hi) && !signbit(b.hi));
}

static range only(datum value) {
    return (range){value, value, !isnan(value.hi), 0};
}

/* A range that reaches 0 is given both zeros. */
static range with_both_zeros(range a) {
    a.low.hi = a.low.hi == 0 ? -0.0 : a.low.hi;
    a.high.hi = a.high.hi == 0 ? 0.0 : a.high.hi;
    return a;
}

static range at_corners(const reading *self, const step *at, const range *operands) {
    range result = UNKNOWN;
    for (unsigned corner = 0; corner < 1U << step_arity(at); corner++) {
        datum ends[MOST_OPERANDS] = {0};
        for (slong k = 0; k < step_arity(at); k++) {
            ends[k] = (corner >> k & 1U) != 0 ? operands[k].high : operands[k].low;
        }
        const datum value = run_operation(self->code, at->op, ends);
        if (isnan(value.hi) || (isinf(value.hi) && at->op != OP_ABS)) {
            return UNKNOWN;
        }
        result.low = corner == 0 || is_below(value, result.low) ? value : result.low;
        result.high = corner == 0 || is_below(result.high, value) ? value : result.high;
    }
    result.is_known = true;
    return result;
}

static bool is_small(range a) {
    const int64_t limit = INT64_C(1) << COUNT_BITS;
    return a.low.integer > -limit && a.high.integer < limit && a.low.hi > (double)-limit &&
           a.high.hi < (double)limit;
}

static bool has_clear_sign(range a) {
    return a.low.integer >= 0 && !signbit(a.low.hi);
}

static bool is_constant(range a) {
    return a.low.integer == a.high.integer;
}

static bool is_shift_count(range a) {
    return is_constant(a) && a.low.integer >= 0 && a.low.integer < FIXED_BITS;
}

static bool is_linear(range a) {
    return a.is_known && (a.slope != 0 || is_constant(a));
}

/* The value of a linear step, `offset` inputs after the first. */
static slong value_at(range a, slong offset) {
    return (a.slope < 0 ? a.high : a.low).integer + a.slope * offset;
}

static slong last_offset(const reading *self) {
    return self->x.high.integer - self->x.low.integer;
}

/* Runs the step at the first, the second and the last input, and sees if the results line up. */
static range on_a_line(const reading *self, const step *at, const range *operands) {
    const slong offsets[] = {0, FLINT_MIN(last_offset(self), 1), last_offset(self)};
    slong values[3];
    for (size_t i = 0; i < 3; i++) {
        const datum given[MOST_OPERANDS] = {{.integer = value_at(operands[0], offsets[i])},
                                            {.integer = value_at(operands[1], offsets[i])}};
        values[i] = run_operation(self->code, at->op, given).integer;
        if (values[i] <= -(WORD(1) << LINEAR_BITS) || values[i] >= WORD(1) << LINEAR_BITS) {
            return UNKNOWN;
        }
    }
    const slong slope = values[1] - values[0];
    const slong rise = values[2] - values[0];
    return (range){{.integer = FLINT_MIN(values[0], values[2])},
                   {.integer = FLINT_MAX(values[0], values[2])},
                   slope == 0 ? rise == 0 : rise % slope == 0 && rise / slope == offsets[2],
                   slope};
}

static bool may_be_linear(range_rule rule, range a, range b) {
    const bool is_defined = rule == RANGE_LINEAR ||
                            (rule == RANGE_LEFT_SHIFT && is_shift_count(b)) ||
                            (rule == RANGE_NEGATES && a.low.integer > INT32_MIN);
    return is_defined && ((is_linear(a) && is_constant(b)) || (is_constant(a) && is_linear(b)));
}

static bool is_monotone(const reading *self, range_rule rule, range a, range b) {
    switch (rule) {
    case RANGE_MONOTONE:
    case RANGE_SIZE:
        return true;
    case RANGE_CLAMP:
        return has_clear_sign(b);
    case RANGE_UNSIGNED:
        return has_clear_sign(a);
    case RANGE_COUNTS:
        return is_small(a) && is_small(b);
    case RANGE_INDEX:
        return has_clear_sign(a) && is_small(a) && is_small(b);
    case RANGE_RIGHT_SHIFT:
        return is_shift_count(b);
    case RANGE_TRUNCATE:
        return is_small(a) && (!self->in_vectors || a.low.hi >= 0);
    default:
        return false;
    }
}

static range range_within(range a, range low, range high) {
    const bool is_inside = a.low.hi >= low.high.hi && a.high.hi <= high.low.hi;
    const bool is_outside = a.high.hi < low.low.hi || a.low.hi > high.high.hi;
    return (range){{.integer = is_inside}, {.integer = !is_outside}, true, 0};
}

static range range_of(const reading *self, step_id id) {
    const step *at = &self->code->steps[id];
    if (at->op == OP_INPUT) {
        return self->x;
    }
    if (at->op == OP_CONSTANT || at->op == OP_INTEGER) {
        return only(run_step(self->code, id, self->x.low, NULL));
    }
    range operands[MOST_OPERANDS] = {0};
    for (slong k = 0; k < step_arity(at); k++) {
        const bool may_be_fused = self->code->steps[at->operands[k]].op == OP_MUL &&
                                  at->op != OP_MUL && at->op != OP_TRUNCATE;
        operands[k] = range_of(self, at->operands[k]);
        if (!operands[k].is_known || may_be_fused) {
            return UNKNOWN;
        }
    }
    const range_rule rule = operation_of(at->op)->range;
    if (rule == RANGE_WITHIN) {
        return range_within(operands[0], operands[1], operands[2]);
    }
    if (may_be_linear(rule, operands[0], operands[1])) {
        return on_a_line(self, at, operands);
    }
    const bool cannot_wrap =
        at->op == OP_WORD_SUB && has_clear_sign(operands[0]) && has_clear_sign(operands[1]);
    if (!cannot_wrap && !is_monotone(self, rule, operands[0], operands[1])) {
        return UNKNOWN;
    }
    range result = at_corners(self, at, operands);
    if (rule == RANGE_SIZE) {
        result.low.hi = operands[0].low.hi < 0 && operands[0].high.hi > 0 ? 0 : result.low.hi;
        return result;
    }
    return at->kind == KIND_SINGLE ? with_both_zeros(result) : result;
}

/* The one value of a word or a mask that is not negative, or else -1. */
static slong sole_value(const reading *self, step_id id) {
    const range values = range_of(self, id);
    return values.is_known && values.low.integer == values.high.integer && values.low.integer >= 0
               ? values.low.integer
               : -1;
}

/* A row number is computed in place, or by a program that has a variant for vectors. */
static slong sole_row_number(const reading *self, step_id id) {
    const step *number = &self->code->steps[id];
    if (number->op != OP_ROW_NUMBER) {
        return sole_value(self, id);
    }
    const range x = range_of(self, number->operands[0]);
    const reading scalar = {number->callee, x, false};
    const reading vector = {program_for_vectors(number->callee), x, true};
    const slong row = sole_value(&scalar, scalar.code->count - 1);
    return row == sole_value(&vector, vector.code->count - 1) ? row : -1;
}

static const table_row *sole_row(const reading *self, const step *lookup) {
    const slong row = lookup->op == OP_ROW ? sole_row_number(self, lookup->operands[0]) : -1;
    return row >= 0 && row < lookup->table->row_count ? &lookup->table->rows[row] : NULL;
}

static bool is_fixed(const program *code) {
    return code->type->type == TYPE_FIXED;
}

/* Vector code tries each branch by itself, so the tests of all the others must fail. Fixed
 * point has no vector code, so there the first test that holds decides. */
static const step *sole_branch(const reading *self, const step *at) {
    const step *steps = self->code->steps;
    const step *chosen = NULL;
    for (; at->op == OP_SELECT && (chosen == NULL || !is_fixed(self->code));
         at = &steps[at->operands[2]]) {
        const slong is_set = sole_value(self, at->operands[0]);
        if (is_set < 0 || (is_set > 0 && chosen != NULL)) {
            return NULL;
        }
        chosen = is_set > 0 ? &steps[at->operands[1]] : chosen;
    }
    return chosen != NULL ? chosen : at;
}

static bool find_argument(input_route *out, const reading *self, step_id id) {
    const step *steps = self->code->steps;
    if (is_fixed(self->code)) {
        const range t = range_of(self, id);
        out->t[0] = is_linear(t) ? value_at(t, 0) : 0;
        out->t[1] = is_linear(t) ? value_at(t, last_offset(self)) : 0;
        return is_linear(t);
    }
    out->takes_size = steps[id].op == OP_ABS;
    return steps[out->takes_size ? steps[id].operands[0] : id].op == OP_INPUT;
}

static bool gives_constant(const step *steps, const step *at) {
    return at->op == OP_CONSTANT ||
           (at->op == OP_COMPLEX && steps[at->operands[0]].op == OP_CONSTANT &&
            steps[at->operands[1]].op == OP_CONSTANT);
}

static bool gives_sign(const step *steps, const step *at) {
    return (at->op == OP_FLIP || at->op == OP_COMPLEX_FLIP || at->op == OP_WITH_SIGN) &&
           steps[at->operands[1]].op == OP_INPUT;
}

bool range_route(input_route *out, const program *function, interval inputs) {
    const range x = {datum_of(function->type, inputs.low), datum_of(function->type, inputs.high),
                     true, is_fixed(function)};
    const reading self = {function, is_fixed(function) ? x : with_both_zeros(x), false};
    const step *steps = function->steps;
    /* The sign is given in each branch, or in fixed point once, after them all. */
    const step *at = sole_branch(&self, &steps[function->count - 1]);
    const bool takes_sign = at != NULL && gives_sign(steps, at);
    at = takes_sign ? sole_branch(&self, &steps[at->operands[0]]) : at;
    if (at == NULL) {
        return false;
    }
    *out = (input_route){.source = at, .takes_sign = takes_sign};
    if (at->op == OP_OR_CALL) {
        const step *first = &steps[at->operands[1]];
        out->quick = first->callee;
        return first->op == OP_CALL && first->operands[0] == at->operands[0] &&
               find_argument(out, &self, at->operands[0]);
    }
    if (at->op != OP_CALL && at->op != OP_CALL_ROW) {
        return at->op == OP_INTEGER || (gives_constant(steps, at) && !takes_sign);
    }
    out->row = at->op == OP_CALL_ROW ? sole_row(&self, &steps[at->operands[1]]) : NULL;
    return find_argument(out, &self, at->operands[0]) && (at->op == OP_CALL || out->row != NULL);
}
