/* A step's range is found by running it at the ends of its operands' ranges. */
#include "program/range.h"

#include <math.h>

#include "program/run.h"

enum { COUNT_BITS = 30 };

/* Every value that the step can have lies between the two, where -0 is below +0. */
typedef struct {
    datum low;
    datum high;
    bool is_known;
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
    return (range){value, value, !isnan(value.hi)};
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
        if (!isfinite(value.hi)) {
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
    case RANGE_TRUNCATE:
        return is_small(a) && (!self->in_vectors || a.low.hi >= 0);
    default:
        return false;
    }
}

static range range_within(range a, range low, range high) {
    const bool is_inside = a.low.hi >= low.high.hi && a.high.hi <= high.low.hi;
    const bool is_outside = a.high.hi < low.low.hi || a.low.hi > high.high.hi;
    return (range){{.integer = is_inside}, {.integer = !is_outside}, true};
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
    if (!is_monotone(self, rule, operands[0], operands[1])) {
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

static const table_row *sole_row(const reading *self, const step *lookup) {
    const step *number = &self->code->steps[lookup->operands[0]];
    if (lookup->op != OP_ROW || number->op != OP_ROW_NUMBER) {
        return NULL;
    }
    const range x = range_of(self, number->operands[0]);
    const reading scalar = {number->callee, x, false};
    const reading vector = {program_for_vectors(number->callee), x, true};
    const slong row = sole_value(&scalar, scalar.code->count - 1);
    const bool is_sole = row >= 0 && row < lookup->table->row_count &&
                         row == sole_value(&vector, vector.code->count - 1);
    return is_sole ? &lookup->table->rows[row] : NULL;
}

/* Vector code tries each branch by itself, so the tests of all the others must fail. */
static const step *sole_branch(const reading *self) {
    const step *steps = self->code->steps;
    const step *chosen = NULL;
    const step *at = &steps[self->code->count - 1];
    for (; at->op == OP_SELECT; at = &steps[at->operands[2]]) {
        const slong is_set = sole_value(self, at->operands[0]);
        if (is_set < 0 || (is_set > 0 && chosen != NULL)) {
            return NULL;
        }
        chosen = is_set > 0 ? &steps[at->operands[1]] : chosen;
    }
    return chosen != NULL ? chosen : at;
}

bool range_route(route *out, const program *function, interval inputs) {
    const range x = {datum_of(function->type, inputs.low), datum_of(function->type, inputs.high),
                     true};
    const reading self = {function, with_both_zeros(x), false};
    const step *steps = function->steps;
    const step *at = sole_branch(&self);
    if (at == NULL) {
        return false;
    }
    const bool takes_sign = at->op == OP_FLIP && steps[at->operands[1]].op == OP_INPUT;
    *out = (route){.source = takes_sign ? &steps[at->operands[0]] : at, .takes_sign = takes_sign};
    at = out->source;
    if (at->op != OP_CALL && at->op != OP_CALL_ROW) {
        return at->op == OP_CONSTANT && !takes_sign;
    }
    const step *argument = &steps[at->operands[0]];
    out->takes_size = argument->op == OP_ABS;
    argument = out->takes_size ? &steps[argument->operands[0]] : argument;
    out->row = at->op == OP_CALL_ROW ? sole_row(&self, &steps[at->operands[1]]) : NULL;
    return argument->op == OP_INPUT && (at->op == OP_CALL || out->row != NULL);
}
