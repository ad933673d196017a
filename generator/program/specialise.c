/* Copies steps stage by stage: before the loop, its test, its terms, the rest of a turn, and after.
 */
#include "program/specialise.h"

#include "program/build.h"

enum { SCALED_MOST_BITS = 1 << 22 }; /* of a constant's exponent, which is then exact in a float */

/* What replaces an operation on pairs, balls and wide balls. Where there is none, pairs take the
 * operation itself and wide balls the one on balls, so the result is only as accurate as a single.
 */
static const struct {
    opcode on_pairs, on_balls, on_wide;
} VARIANTS[OPCODE_COUNT] = {
    [OP_NEG] = {OP_PAIR_NEG, OP_BALL_NEG, OP_WIDE_NEG},
    [OP_ABS] = {.on_balls = OP_BALL_ABS},
    [OP_ADD] = {OP_PAIR_ADD, OP_BALL_ADD, OP_WIDE_ADD},
    [OP_SUB] = {OP_PAIR_SUB, OP_BALL_SUB, OP_WIDE_SUB},
    [OP_MUL] = {OP_PAIR_MUL, OP_BALL_MUL, OP_WIDE_MUL},
    [OP_DIV] = {OP_PAIR_INVERSE, OP_BALL_DIV, OP_WIDE_INVERSE},
    [OP_MULADD] = {OP_PAIR_MULADD, OP_BALL_MULADD, OP_WIDE_MULADD},
    [OP_WIDEN] = {.on_balls = OP_BALL_WIDEN, .on_wide = OP_WIDE_WIDEN},
    [OP_UPPER] = {.on_balls = OP_BALL_UPPER},
    [OP_TERM] = {.on_balls = OP_BALL_TERM, .on_wide = OP_WIDE_TERM},
    [OP_PREVAIL] = {.on_balls = OP_BALL_PREVAIL, .on_wide = OP_WIDE_ADD},
    [OP_CHOOSE] = {OP_PAIR_CHOOSE, OP_BALL_CHOOSE, OP_WIDE_CHOOSE},
    [OP_VAST] = {.on_balls = OP_BALL_VAST},
    [OP_SIN] = {.on_balls = OP_BALL_SIN, .on_wide = OP_WIDE_SIN},
    [OP_COS] = {.on_balls = OP_BALL_COS, .on_wide = OP_WIDE_COS},
    [OP_ATAN] = {.on_balls = OP_BALL_ATAN, .on_wide = OP_WIDE_ATAN},
    [OP_GAMMA] = {.on_balls = OP_BALL_GAMMA, .on_wide = OP_WIDE_GAMMA},
};

/* On scaled balls. Any other operation is done on wide balls, within the type's range. */
static const opcode ON_SCALED[OPCODE_COUNT] = {
    [OP_NEG] = OP_SCALED_NEG,       [OP_ABS] = OP_SCALED_ABS,         [OP_ADD] = OP_SCALED_ADD,
    [OP_SUB] = OP_SCALED_SUB,       [OP_MUL] = OP_SCALED_MUL,         [OP_DIV] = OP_SCALED_INVERSE,
    [OP_MULADD] = OP_SCALED_MULADD, [OP_WIDEN] = OP_SCALED_WIDEN,     [OP_LESS] = OP_SCALED_LESS,
    [OP_TERM] = OP_SCALED_TERM,     [OP_PREVAIL] = OP_SCALED_PREVAIL, [OP_GAMMA] = OP_SCALED_GAMMA,
    [OP_CHOOSE] = OP_SCALED_CHOOSE, [OP_VAST] = OP_SCALED_VAST};

typedef struct {
    const program *source;
    specialisation wanted;
    bool has_pairs;
    bool has_radius;
    tails kind;
    program *out;
    step_id *copies; /* the latest of each step of the source */
    repetition runs; /* of the stage that is being copied */
    const char *role;
} specialiser;

static opcode variant_of(const specialiser *self, opcode op) {
    if (self->wanted.arithmetic == KIND_SCALED && ON_SCALED[op] != OP_INPUT) {
        return ON_SCALED[op];
    }
    if (self->has_pairs && self->has_radius && VARIANTS[op].on_wide != OP_INPUT) {
        return VARIANTS[op].on_wide;
    }
    const opcode on_floats = self->has_pairs ? VARIANTS[op].on_pairs : op;
    const opcode variant = self->has_radius ? VARIANTS[op].on_balls : on_floats;
    return variant != OP_INPUT ? variant : op;
}

static step_id converted(specialiser *self, step_id id, value_kind to);

static step_id add(specialiser *self, step next) {
    const operation *op = operation_of(next.op);
    for (slong k = 0; k < op->arity; k++) {
        const bool is_kept =
            next.op == OP_CARRIED || next.op == OP_OF_TERM || (next.op == OP_ASSIGN && k == 1);
        next.operands[k] = converted(self, next.operands[k], is_kept ? next.kind : op->operands[k]);
    }
    next.kind = op->result != KIND_NONE ? op->result : next.kind;
    next.runs = self->runs;
    next.role = self->role;
    return program_append(self->out, next);
}

/* Widening a value that has no radius takes no step. */
static step_id converted(specialiser *self, step_id id, value_kind to) {
    const value_kind from = self->out->steps[id].kind;
    if (from == to || from == KIND_SINGLE || to == KIND_NONE ||
        (from == KIND_PAIR && (to == KIND_WIDE || to == KIND_SCALED))) {
        return id;
    }
    if (from == KIND_SCALED || to == KIND_SCALED) {
        const opcode op = to == KIND_SCALED ? OP_TO_SCALED : OP_UNSCALED;
        return converted(self, add(self, (step){.op = op, .operands = {id}}), to);
    }
    const opcode to_single = from == KIND_PAIR ? OP_HIGH : OP_BALL_MID;
    const opcode to_ball = to == KIND_WIDE ? OP_TO_WIDE : OP_TO_BALL;
    return add(self, (step){.op = to == KIND_SINGLE ? to_single : to_ball, .operands = {id}});
}

static step_id copy_constant(specialiser *self, step next) {
    const constant value = next.constant;
    const bool is_exact = arb_is_exact(value.ideal) && arf_equal(arb_midref(value.ideal), value.hi);
    if (is_exact || !self->has_pairs) {
        next.kind = KIND_SINGLE;
        next.constant.lo = NULL;
    }
    const step_id rounded = add(self, next);
    if (is_exact || !self->has_radius) {
        return rounded;
    }
    const opcode near = self->has_pairs ? OP_WIDE_NEAR : OP_BALL_NEAR;
    const step_id ball = add(self, (step){.op = near, .operands = {rounded}});
    return converted(self, ball, self->wanted.arithmetic);
}

static step_id add_constant(specialiser *self, const arb_t value) {
    const constant rounded = constant_new(self->out->memory, self->out->type, value, true);
    return copy_constant(self, (step){.op = OP_CONSTANT, .kind = KIND_PAIR, .constant = rounded});
}

/* A constant that a pair would lose to underflow or overflow is the term m*2^e. */
static step_id copy_scaled_constant(specialiser *self, step next) {
    const format *type = self->out->type;
    const constant value = next.constant;
    const slong e = arf_abs_bound_lt_2exp_si(arb_midref(value.ideal));
    const bool fits = e > type->min_exponent + type->precision / 2 && arf_is_finite(value.hi);
    if (fits || arf_equal(arb_midref(value.ideal), value.hi) || FLINT_ABS(e) > SCALED_MOST_BITS) {
        return copy_constant(self, next);
    }
    arb_ptr parts = pool_arb(self->out->memory, 3);
    arb_mul_2exp_si(parts, value.ideal, -e);
    arb_set_si(parts + 1, 2);
    arb_set_si(parts + 2, e);
    step term = {.op = OP_SCALED_TERM};
    for (slong k = 0; k < 3; k++) {
        term.operands[k] = add_constant(self, parts + k);
    }
    return add(self, term);
}

/* Pairs divide by way of the inverse. */
static step_id copy_quotient(specialiser *self, step next) {
    const step above = self->out->steps[next.operands[0]];
    step inverse = {.op = variant_of(self, OP_DIV), .operands = {next.operands[1]}};
    if (above.op == OP_CONSTANT && arb_is_one(above.constant.ideal)) {
        inverse.name = next.name;
        return add(self, inverse);
    }
    next.op = variant_of(self, OP_MUL);
    next.operands[1] = add(self, inverse);
    return add(self, next);
}

static step_id copy_of(specialiser *self, step_id id) {
    step next = self->source->steps[id];
    self->role = next.role;
    const slong column = step_list_find(self->wanted.loaded, id);
    if (column >= 0) {
        const bool is_state = next.op == OP_INPUT && next.kind == KIND_PAIR;
        return add(self, (step){.op = OP_LOAD,
                                .kind = self->wanted.arithmetic,
                                .integer = column * (self->has_pairs ? 2 : 1),
                                .name = is_state ? NULL : next.name});
    }
    bool takes_singles = true;
    for (slong k = 0; k < slice_arity(&next, self->kind); k++) {
        next.operands[k] = self->copies[next.operands[k]];
        takes_singles = takes_singles && self->out->steps[next.operands[k]].kind == KIND_SINGLE;
    }
    if (next.op == OP_CONSTANT && self->wanted.arithmetic == KIND_SCALED) {
        return copy_scaled_constant(self, next);
    }
    if (next.op == OP_INPUT || next.op == OP_CONSTANT) {
        return next.op == OP_INPUT ? id : copy_constant(self, next);
    }
    if ((next.op == OP_WIDEN || next.op == OP_UPPER) && self->kind == WITHOUT_TAILS) {
        return next.operands[0];
    }
    if (next.op == OP_DIV && self->has_pairs) {
        return copy_quotient(self, next);
    }
    next.kind = next.op == OP_INDEX ? KIND_SINGLE : self->wanted.arithmetic;
    if ((next.op == OP_WIDEN || next.op == OP_UPPER) && !self->has_radius) {
        next.kind = self->out->steps[next.operands[0]].kind;
    }
    next.op = variant_of(self, next.op);
    next.op = next.op == OP_PAIR_ADD && takes_singles ? OP_EXACT_SUM : next.op;
    return add(self, next);
}

/* Copies the marked steps that run so often in the source, but not those of `skipped`. */
static void copy_stage(specialiser *self, repetition runs, const bool *marks, const bool *skipped) {
    for (step_id id = 0; id < self->source->count; id++) {
        const step *at = &self->source->steps[id];
        const repetition own = at->op == OP_OF_TERM ? RUNS_EACH_TERM : at->runs;
        if (marks[id] && (skipped == NULL || !skipped[id]) &&
            (at->op == OP_CARRIED ? RUNS_ONCE : own) == runs) {
            self->copies[id] = copy_of(self, id);
        }
    }
}

static bool *marks_of(const specialiser *self, step_list results) {
    return slice_marks(self->source, results, self->wanted.loaded, self->kind);
}

/* Marks all that the results need, with the assignments to each carried value among that. */
static const bool *marks_with_assignments(const specialiser *self) {
    step_list roots = {0};
    const bool *marks = marks_of(self, self->wanted.results);
    for (slong known = -1; known < roots.count;) {
        known = roots.count;
        roots = (step_list){0};
        for (step_id id = 0; id < self->source->count; id++) {
            const step *at = &self->source->steps[id];
            if (marks[id] || (at->op == OP_ASSIGN && marks[at->operands[0]])) {
                step_list_add(self->source->memory, &roots, id);
            }
        }
        marks = marks_of(self, roots);
    }
    return marks;
}

static void copy_loop(specialiser *self, const bool *is_needed) {
    step_list masks = {0};
    step_list assignments = {0};
    for (step_id id = 0; id < self->source->count; id++) {
        const step *at = &self->source->steps[id];
        if (is_needed[id] && at->op == OP_ASSIGN) {
            step_list_add(self->source->memory, &assignments, id);
            if (step_list_find(masks, at->operands[2]) < 0) {
                step_list_add(self->source->memory, &masks, at->operands[2]);
            }
        }
    }
    if (masks.count == 0) {
        return;
    }
    const bool *is_tested = marks_of(self, masks);
    self->runs = RUNS_EACH_TURN;
    copy_stage(self, RUNS_EACH_TURN, is_tested, NULL);
    step_id goes_on = self->copies[masks.ids[0]];
    for (slong i = 1; i < masks.count; i++) {
        goes_on = add(self, (step){.op = OP_OR, .operands = {goes_on, self->copies[masks.ids[i]]}});
    }
    add(self, (step){.op = OP_WHILE, .kind = KIND_MASK, .operands = {goes_on}});
    self->runs = RUNS_EACH_TERM;
    copy_stage(self, RUNS_EACH_TERM, is_needed, NULL);
    self->runs = RUNS_EACH_TURN;
    copy_stage(self, RUNS_EACH_TURN, marks_of(self, assignments), is_tested);
    self->runs = RUNS_ONCE;
    copy_stage(self, RUNS_EACH_TURN, marks_of(self, self->wanted.results), NULL);
}

static const program *specialised(const program *source, specialisation wanted, tails kind) {
    const bool has_radius = wanted.arithmetic != KIND_SINGLE && wanted.arithmetic != KIND_PAIR;
    specialiser self = {.source = source,
                        .wanted = wanted,
                        .has_pairs =
                            wanted.arithmetic != KIND_SINGLE && wanted.arithmetic != KIND_BALL,
                        .has_radius = has_radius,
                        .kind = has_radius ? WITH_TAILS : kind,
                        .out = program_new(source->memory, source->type),
                        .copies = POOL_NEW(source->memory, step_id, source->count)};
    self.out->loop = source->loop;
    self.out->loop.limit = has_radius ? LOOP_INDEX_LIMIT : source->loop.limit;
    self.out->result_kind = wanted.result_kind;
    for (const step *at = source->steps + 1; at < source->steps + source->input_count; at++) {
        const value_kind exact = self.has_pairs ? at->kind : KIND_SINGLE;
        program_input(self.out, at->kind == KIND_BALL ? wanted.arithmetic : exact, at->name);
    }
    const bool *is_needed = marks_with_assignments(&self);
    copy_stage(&self, RUNS_ONCE, is_needed, NULL);
    copy_loop(&self, is_needed);
    for (slong i = 0; i < wanted.results.count; i++) {
        const step_id result = self.copies[wanted.results.ids[i]];
        step_list_add(source->memory, &self.out->results,
                      converted(&self, result, wanted.result_kind));
    }
    return self.out;
}

const program *program_specialise(const program *source, specialisation wanted) {
    return specialised(source, wanted, WITHOUT_TAILS);
}

const program *program_specialise_with_tails(const program *source, specialisation wanted) {
    return specialised(source, wanted, WITH_TAILS);
}
