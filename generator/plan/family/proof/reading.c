/* Points of a cell may leave a loop at different turns. So the loop is followed until all have,
 * and the steps after it are read at each turn at which some may. */
#include "plan/family/proof/reading.h"

#include "plan/family/algebra.h"

enum { FUNCTION_WORK = 200 }; /* a call to Arb, in steps */

/* How far below its exact least index a loop may stop; stopping.h leaves room for twice this. */
#define LEAST_INDEX_ERROR 0.125

struct cell_reading {
    const program *code;
    rounding_model model;
    slong *work;
    tracked *values; /* by step; those of masks are not used */
    tracked *results;
    bool is_stale;

    /* A turn is the steps from `first` to `after`, and `test` is its OP_WHILE. */
    step_id first, test, after;
    slong index;
    step_id *twins;   /* for a step after the loop, one in the test with its value; else itself */
    double *ceilings; /* of the exact values in the test, where the loop stops */
};

static bool are_twins(const cell_reading *self, const step *late, const step *early) {
    bool same = late->op == early->op && late->integer == early->integer && step_arity(late) > 0;
    for (slong k = 0; same && k < step_arity(late); k++) {
        same = self->twins[late->operands[k]] == early->operands[k];
    }
    return same;
}

static void find_loop(cell_reading *self) {
    const program *code = self->code;
    self->first = self->test = self->after = code->count;
    for (step_id id = 0; id < code->count; id++) {
        self->twins[id] = id;
        if (code->steps[id].runs != RUNS_ONCE) {
            self->first = FLINT_MIN(self->first, id);
            self->test = code->steps[id].op == OP_WHILE ? id : self->test;
            self->after = id + 1;
        }
    }
    for (step_id id = self->after; id < code->count; id++) {
        for (step_id early = self->first; early < self->test; early++) {
            if (are_twins(self, &code->steps[id], &code->steps[early])) {
                self->twins[id] = early;
            }
        }
    }
}

cell_reading *reading_new(pool *memory, const program *code, slong *work) {
    cell_reading *self = POOL_NEW(memory, cell_reading, 1);
    *self = (cell_reading){.code = code,
                           .model = rounding_model_of(code->type),
                           .values = POOL_NEW(memory, tracked, code->count),
                           .results = POOL_NEW(memory, tracked, code->results.count),
                           .is_stale = true,
                           .twins = POOL_NEW(memory, step_id, code->count),
                           .ceilings = POOL_NEW(memory, double, code->count)};
    self->work = work;
    for (step_id id = 0; id < code->count; id++) {
        if (code->steps[id].op == OP_CONSTANT) {
            self->values[id] = tracked_constant(&code->steps[id].constant);
        }
    }
    find_loop(self);
    return self;
}

void reading_set(cell_reading *self, step_id input, tracked value) {
    self->values[input] = value;
    self->is_stale = self->is_stale || input != STEP_INPUT;
}

/* `position` is the term's place in the turn. */
static void read_step(cell_reading *self, step_id id, slong position) {
    const step *at = &self->code->steps[id];
    tracked *values = self->values;
    const tracked *const operands[MOST_OPERANDS] = {
        &values[at->operands[0]], &values[at->operands[1]], &values[at->operands[2]]};
    if (at->op == OP_CARRIED || at->op == OP_UPPER || at->op == OP_OF_TERM) {
        values[id] = at->op != OP_OF_TERM || at->integer == position ? *operands[0] : values[id];
    } else if (at->op == OP_ASSIGN) {
        values[at->operands[0]] = *operands[1];
    } else if (at->op == OP_INDEX) {
        const slong index = self->index + position * self->code->loop.stride;
        values[id] = tracked_input(affine_point(operands[0]->exact.mid + (double)index));
    } else if (at->op != OP_CONSTANT && at->kind != KIND_MASK) {
        values[id] = tracked_operate(&self->model, at, operands);
        *self->work += opcode_is_function(at->op) && at->op != OP_PREVAIL ? FUNCTION_WORK : 1;
    }
}

static void read_turn_part(cell_reading *self, step_id first, step_id end) {
    for (step_id id = first; id < end;) {
        step_id next = id + 1;
        const bool is_for_terms = self->code->steps[id].runs == RUNS_EACH_TERM;
        while (is_for_terms && next < end && self->code->steps[next].runs == RUNS_EACH_TERM) {
            next++;
        }
        for (slong position = 0; position < (is_for_terms ? LOOP_TURN_TERMS : 1); position++) {
            for (step_id each = id; each < next; each++) {
                read_step(self, each, position);
            }
        }
        id = next;
    }
}

/* The range of a computed value that is finite. */
static extent computed_range(const tracked *a) {
    affine all = a->exact;
    affine_widen(&all, a->error);
    if (a->exact.range.low > 0) {
        const double least = size_down(a->exact.range.low * (1 - a->relative));
        all.range.low = size_max(least - size_up(a->absolute), all.range.low);
    }
    return all.range;
}

/* What a mask can be over the cell. Each is true if that cannot be ruled out. */
typedef struct {
    bool may_be_set, may_be_clear;
    bool is_sound; /* it is made of operations that have a rule, on finite values */
} mask_values;

/* Notes that a step's exact value is at most `ceiling`, which is positive, and what follows. */
static void lower_ceiling(cell_reading *self, step_id id, double ceiling) {
    const step *at = &self->code->steps[id];
    self->ceilings[id] = size_min(ceiling, self->ceilings[id]);
    for (slong k = 0; at->op == OP_MUL && id >= self->first && k < 2; k++) {
        const double other = self->values[at->operands[1 - k]].exact.range.low;
        if (other > 0) {
            lower_ceiling(self, at->operands[k], size_up(ceiling / other) + AFFINE_TINY);
        }
    }
}

/* It also sets the ceilings that hold where the mask is clear. */
static mask_values read_mask(cell_reading *self, step_id id) {
    const step *at = &self->code->steps[id];
    if (at->op == OP_OR) {
        const mask_values a = read_mask(self, at->operands[0]);
        const mask_values b = read_mask(self, at->operands[1]);
        return (mask_values){a.may_be_set || b.may_be_set, a.may_be_clear && b.may_be_clear,
                             a.is_sound && b.is_sound};
    }
    const tracked *a = &self->values[at->operands[0]], *b = &self->values[at->operands[1]];
    if (at->op != OP_LESS || a->may_overflow || b->may_overflow) {
        return (mask_values){0};
    }
    const extent left = computed_range(a), right = computed_range(b);
    const double most = size_max(left.high, AFFINE_TINY);
    const double ceiling = size_min((most + b->absolute) / (1 - b->relative), most + b->error);
    lower_ceiling(self, at->operands[1], size_up(ceiling));
    return (mask_values){left.low < right.high, left.high >= right.low, true};
}

/* Whether the tails hold wherever the loop stops now. They do from each OP_UPPER's index on. */
static bool tails_hold(const cell_reading *self, bool by_test) {
    bool hold = true;
    for (step_id id = 0; id < self->test; id++) {
        const tracked *least = &self->values[id];
        if (self->code->steps[id].op == OP_UPPER) {
            hold = hold && (by_test ? least->error <= LEAST_INDEX_ERROR
                                    : least->exact.range.high <= (double)self->index);
        }
    }
    return hold;
}

/* A tail needs only its exact size, so only the size of a twin is kept under its ceiling. */
static void read_after(cell_reading *self, bool by_test) {
    for (step_id id = self->after; id < self->code->count; id++) {
        read_step(self, id, 0);
        affine *exact = &self->values[id].exact;
        const double ceiling = self->ceilings[self->twins[id]];
        if (by_test && self->twins[id] != id && exact->range.low >= 0 &&
            ceiling < exact->range.high) {
            *exact = affine_within((extent){0, ceiling});
        }
    }
}

/* Takes in the errors of the points that leave now. */
static void join_results(cell_reading *self) {
    for (slong i = 0; i < self->code->results.count; i++) {
        const tracked *now = &self->values[self->code->results.ids[i]];
        tracked *all = &self->results[i];
        *all = (tracked){
            now->exact, size_max(now->error, all->error), size_max(now->relative, all->relative),
            size_max(now->absolute, all->absolute), now->may_overflow || all->may_overflow};
    }
}

/* The exact results are those of the last turn, at which the tails hold for every point. */
static bool read_loop(cell_reading *self) {
    const loop_range loop = self->code->loop;
    for (self->index = loop.first_index;; self->index += LOOP_TURN_TERMS * loop.stride) {
        const bool by_test = self->index < loop.limit;
        mask_values goes_on = {.may_be_clear = true, .is_sound = true};
        if (by_test) {
            read_turn_part(self, self->first, self->test);
            for (step_id id = self->first; id < self->test; id++) {
                self->ceilings[id] = INFINITY;
            }
            goes_on = read_mask(self, self->code->steps[self->test].operands[0]);
        }
        if (!goes_on.is_sound || (goes_on.may_be_clear && !tails_hold(self, by_test))) {
            return false;
        }
        if (goes_on.may_be_clear) {
            read_after(self, by_test);
            join_results(self);
        }
        if (!goes_on.may_be_set) {
            return true;
        }
        read_turn_part(self, self->test + 1, self->after);
    }
}

/* Whether the tails are small beside what else is uncertain in the values that they widen. */
static bool tails_are_small(const cell_reading *self) {
    bool are_small = true;
    for (step_id id = self->after; id < self->code->count; id++) {
        const step *at = &self->code->steps[id];
        if (at->op == OP_WIDEN) {
            const affine *sum = &self->values[at->operands[0]].exact;
            are_small =
                are_small && 4 * affine_most(&self->values[at->operands[1]].exact) <= sum->rest;
        }
    }
    return are_small;
}

/* The exact results do not depend on where a loop stops, so this one stops when it likes. */
static bool enclose_loop(cell_reading *self) {
    const loop_range loop = self->code->loop;
    for (self->index = loop.first_index;; self->index += LOOP_TURN_TERMS * loop.stride) {
        const bool is_last = self->index >= loop.limit;
        read_turn_part(self, self->first, self->test);
        if (tails_hold(self, false)) {
            read_after(self, false);
            if (is_last || tails_are_small(self)) {
                join_results(self);
                return true;
            }
        } else if (is_last) {
            return false;
        }
        read_turn_part(self, self->test + 1, self->after);
    }
}

static const tracked *read_program(cell_reading *self, bool (*follow_loop)(cell_reading *)) {
    const program *code = self->code;
    for (step_id id = code->input_count; id < self->first; id++) {
        if (self->is_stale || code->steps[id].varies) {
            read_step(self, id, 0);
        }
    }
    self->is_stale = false;
    for (slong i = 0; i < code->results.count; i++) {
        self->results[i] = (tracked){0};
    }
    if (self->first == code->count) {
        join_results(self);
        return self->results;
    }
    const bool is_known = self->test < self->after && follow_loop(self);
    for (slong i = 0; i < code->results.count; i++) {
        self->results[i] = is_known ? self->results[i] : tracked_unknown();
        tracked_tighten(&self->results[i]);
    }
    return self->results;
}

const tracked *reading_run(cell_reading *self) {
    return read_program(self, read_loop);
}

const tracked *reading_enclose(cell_reading *self) {
    return read_program(self, enclose_loop);
}
