/* Gives each operation its meaning on real numbers, with a WIDEN as part of the remainder. */
#include "plan/family/patch/reading.h"

#include "plan/family/patch/bimodel_functions.h"
#include "program/build.h"
#include "program/slice.h"

enum { SPARE_MODELS = 3 };

/* The steps that the results need, of those that depend on x or of those that do not. */
static step_list needed(pool *memory, const program *code, step_list results, bool varies) {
    const step_list slice = program_slice(code, results, (step_list){0}, WITH_TAILS);
    bool *has_x = POOL_NEW(memory, bool, code->count);
    has_x[STEP_INPUT] = true;
    step_list out = {0};
    for (slong i = 0; i < slice.count; i++) {
        const step *at = &code->steps[slice.ids[i]];
        for (slong k = 0; k < step_arity(at); k++) {
            has_x[slice.ids[i]] = has_x[slice.ids[i]] || has_x[at->operands[k]];
        }
        if (has_x[slice.ids[i]] == varies && at->op != OP_INPUT) {
            step_list_add(memory, &out, slice.ids[i]);
        }
    }
    return out;
}

void bimodel_reader_share(bimodel_reader *self, pool *memory, const bimodel_reader *twin,
                          step_id first_state) {
    const program *code = self->code;
    bool *has_state = POOL_NEW(memory, bool, code->count);
    for (step_id id = first_state; id < code->count; id++) {
        has_state[id] = id < code->input_count;
        for (slong k = 0; k < step_arity(&code->steps[id]); k++) {
            has_state[id] = has_state[id] || has_state[code->steps[id].operands[k]];
        }
    }
    self->twin = twin->models;
    self->has_state = has_state;
}

bimodel_reader bimodel_reader_new(pool *memory, const program *code, step_list results,
                                  slong order) {
    return (bimodel_reader){.code = code,
                            .models = bimodels_new(memory, code->count, order),
                            .spare = bimodels_new(memory, SPARE_MODELS, order),
                            .fixed = needed(memory, code, results, false),
                            .first = needed(memory, code, (step_list){results.ids, 1}, true),
                            .together = needed(memory, code, results, true)};
}

/* a * b^c * log(b)^d. */
static void read_term(bimodel *out, bimodel *spare, const bimodel *const of[MOST_OPERANDS],
                      slong d) {
    bimodel *logarithm = spare, *factor = spare + 1, *product = spare + 2;
    bimodel_log(logarithm, of[1]);
    bimodel_mul(product, of[2], logarithm);
    bimodel_exp(factor, product);
    for (slong k = 0; k < d; k++) {
        bimodel_mul(product, factor, logarithm);
        bimodel_set(factor, product);
    }
    bimodel_mul(out, of[0], factor);
}

/* The choice by a test of this sign, which is 0 if it is not known. The result is then within
 * |negative - other| of either. */
static void read_choice(bimodel *out, bimodel *spare, int sign, const bimodel *negative,
                        const bimodel *other) {
    bimodel_set(out, sign > 0 ? other : negative);
    if (sign == 0) {
        bimodel_sub(spare, negative, other);
        bimodel_widen(out, spare);
    }
}

static void read_step(const bimodel_reader *self, step_id id) {
    static void (*const functions[OPCODE_COUNT])(bimodel *, const bimodel *) = {
        [OP_NEG] = bimodel_neg, [OP_ABS] = bimodel_abs,   [OP_SIN] = bimodel_sin,
        [OP_COS] = bimodel_cos, [OP_ATAN] = bimodel_atan, [OP_GAMMA] = bimodel_gamma};
    static void (*const operators[OPCODE_COUNT])(bimodel *, const bimodel *,
                                                 const bimodel *) = {[OP_ADD] = bimodel_add,
                                                                     [OP_PREVAIL] = bimodel_add,
                                                                     [OP_SUB] = bimodel_sub,
                                                                     [OP_MUL] = bimodel_mul};
    const step *at = &self->code->steps[id];
    bimodel *out = &self->models[id], *spare = self->spare;
    const bimodel *const of[] = {&self->models[at->operands[0]], &self->models[at->operands[1]],
                                 &self->models[at->operands[2]]};
    switch (at->op) {
    case OP_CONSTANT:
        bimodel_set_ball(out, at->constant.ideal);
        break;
    case OP_DIV:
        bimodel_inverse(spare, of[1]);
        bimodel_mul(out, of[0], spare);
        break;
    case OP_MULADD:
        bimodel_mul(spare, of[0], of[1]);
        bimodel_add(out, spare, of[2]);
        break;
    case OP_WIDEN:
        bimodel_set(out, of[0]);
        bimodel_widen(out, of[1]);
        break;
    case OP_TERM:
        read_term(out, spare, of, at->integer);
        break;
    case OP_CHOOSE:
        read_choice(out, spare, bimodel_sign(of[0]), of[1], of[2]);
        break;
    case OP_MIN:
        bimodel_sub(spare, of[0], of[1]);
        read_choice(out, spare, bimodel_sign(spare), of[0], of[1]);
        break;
    default:
        if (functions[at->op] != NULL) {
            functions[at->op](out, of[0]);
        } else if (operators[at->op] != NULL) {
            operators[at->op](out, of[0], of[1]);
        } else {
            bimodel_set_unknown(out);
        }
    }
}

slong bimodel_read(const bimodel_reader *self, step_list steps) {
    slong work = 0;
    for (slong i = 0; i < steps.count; i++) {
        if (self->twin != NULL && !self->has_state[steps.ids[i]]) {
            bimodel_set(&self->models[steps.ids[i]], &self->twin[steps.ids[i]]);
        } else {
            read_step(self, steps.ids[i]);
        }
        const bimodel *made = &self->models[steps.ids[i]];
        for (slong row = 0; row <= made->degrees[SIDE_X]; row++) {
            work += bimodel_last(made, row) + 1;
        }
    }
    return work;
}
