/* Appends steps to a program. */
#include "plan/family/algebra.h"

#include <string.h>

#include "plan/family/arguments.h"
#include "program/interval.h"

enum { CONSTANT_BITS = 256, LONGEST_NOTE = 40 };

bool opcode_is_function(opcode op) {
    return op == OP_TERM || op == OP_PREVAIL || op == OP_SIN || op == OP_COS || op == OP_ATAN ||
           op == OP_GAMMA;
}

static bool is_same(const step *a, const step *b) {
    return a->op == b->op && a->operands[0] == b->operands[0] && a->operands[1] == b->operands[1] &&
           a->operands[2] == b->operands[2] && a->integer == b->integer && a->runs == b->runs &&
           (b->constant.ideal == NULL || arb_equal(a->constant.ideal, b->constant.ideal));
}

static step_id append(algebra *code, step next) {
    step_id first = code->form.input_count;
    for (slong k = 0; k < step_arity(&next); k++) {
        const repetition runs = code->form.steps[next.operands[k]].runs;
        next.runs = next.op != OP_OF_TERM && runs > next.runs ? runs : next.runs;
        first = FLINT_MAX(first, next.operands[k]);
    }
    for (step_id id = first; next.op != OP_CARRIED && id < code->form.count; id++) {
        if (is_same(&code->form.steps[id], &next)) {
            return id;
        }
    }
    next.kind = next.op == OP_CONSTANT ? KIND_PAIR : KIND_SINGLE;
    next.role = code->role;
    return program_append(&code->form, next);
}

static step_id binary(algebra *code, opcode op, step_id a, step_id b) {
    return append(code, (step){.op = op, .operands = {a, b}});
}

algebra *algebra_new(pool *memory, const request *wanted, slong state_size) {
    algebra *code = POOL_NEW(memory, algebra, 1);
    *code = (algebra){.form = *program_new(memory, wanted->type),
                      .wanted = wanted,
                      .memory = memory,
                      .role = "of_parameters"};
    program_input(&code->form, KIND_SINGLE, "centre");
    program_input(&code->form, KIND_SINGLE, "scale");
    for (slong i = 0; i < wanted->parameter_count; i++) {
        program_input(&code->form, KIND_SINGLE, argument_name(memory, wanted, i));
    }
    for (slong k = 0; k < state_size; k++) {
        program_input(&code->form, KIND_PAIR, pool_format(memory, "state[%ld]", (long)k));
    }
    code->zero = algebra_integer(code, 0);
    code->one = algebra_integer(code, 1);
    return code;
}

step_id algebra_state_input(const algebra *code, slong k) {
    return INPUT_PARAMETERS + code->wanted->parameter_count + k;
}

/* A constant whose digits cannot be found, such as a 0 in disguise, has no nearest float. */
static step_id vague_constant(algebra *code, const number *value, const arb_t ideal) {
    field *K = code->wanted->K;
    const bound tiny = bound_2exp(-CONSTANT_BITS);
    if (bound_less(tiny, interval_most(interval_of_ball(ideal)))) {
        diag_fail(field_log(K), STATUS_CANNOT, "the digits of %s cannot be found",
                  number_text(K, value));
        diag_remedy(field_log(K), "write it in a form that cancels less");
    }
    return algebra_widen(code, code->zero, algebra_constant(code, number_arf(K, AS_ARF(tiny))));
}

static step_id known_constant(algebra *code, const number *value, const arb_t ideal) {
    const slong before = code->form.count;
    const step_id id = append(code, (step){.op = OP_CONSTANT, .constant = {.ideal = ideal}});
    if (id == before) {
        const char *note = number_text(code->wanted->K, value);
        code->form.steps[id].constant = constant_new(code->memory, code->wanted->type, ideal, true);
        code->form.steps[id].constant.note = strlen(note) <= LONGEST_NOTE ? note : NULL;
    }
    return id;
}

step_id algebra_constant(algebra *code, const number *value) {
    arb_t ideal;
    arb_init(ideal);
    number_enclose_real(ideal, code->wanted->K, value, CONSTANT_BITS);
    const bool is_known = arb_rel_accuracy_bits(ideal) >= CONSTANT_BITS * 3 / 4;
    const step_id id = (is_known ? known_constant : vague_constant)(code, value, ideal);
    arb_clear(ideal);
    return id;
}

step_id algebra_integer(algebra *code, slong value) {
    return algebra_constant(code, number_si(code->wanted->K, value));
}

static bool is_minus_one(const algebra *code, step_id a) {
    return code->form.steps[a].op == OP_CONSTANT &&
           arb_equal_si(code->form.steps[a].constant.ideal, -1);
}

step_id algebra_neg(algebra *code, step_id a) {
    if (a == code->zero || a == code->one) {
        return a == code->zero ? a : algebra_integer(code, -1);
    }
    return code->form.steps[a].op == OP_NEG ? code->form.steps[a].operands[0]
                                            : binary(code, OP_NEG, a, 0);
}

step_id algebra_abs(algebra *code, step_id a) {
    return a == code->zero || a == code->one ? a : binary(code, OP_ABS, a, 0);
}

step_id algebra_add(algebra *code, step_id a, step_id b) {
    if (a == code->zero || b == code->zero) {
        return a == code->zero ? b : a;
    }
    if (code->form.steps[b].op == OP_NEG) {
        return binary(code, OP_SUB, a, code->form.steps[b].operands[0]);
    }
    if (code->form.steps[a].op == OP_NEG) {
        return binary(code, OP_SUB, b, code->form.steps[a].operands[0]);
    }
    return binary(code, OP_ADD, a, b);
}

step_id algebra_sub(algebra *code, step_id a, step_id b) {
    return algebra_add(code, a, algebra_neg(code, b));
}

static bool is_trivial_factor(const algebra *code, step_id a) {
    return a == code->zero || a == code->one || is_minus_one(code, a);
}

step_id algebra_mul(algebra *code, step_id a, step_id b) {
    if (a == code->zero || b == code->zero) {
        return code->zero;
    }
    if (a == code->one || b == code->one) {
        return a == code->one ? b : a;
    }
    if (is_minus_one(code, a) || is_minus_one(code, b)) {
        return algebra_neg(code, is_minus_one(code, a) ? b : a);
    }
    return binary(code, OP_MUL, a, b);
}

step_id algebra_div(algebra *code, step_id a, step_id b) {
    return a == code->zero || b == code->one ? a : binary(code, OP_DIV, a, b);
}

step_id algebra_muladd(algebra *code, step_id a, step_id b, step_id c) {
    if (is_trivial_factor(code, a) || is_trivial_factor(code, b) || c == code->zero) {
        return algebra_add(code, algebra_mul(code, a, b), c);
    }
    return append(code, (step){.op = OP_MULADD, .operands = {a, b, c}});
}

step_id algebra_power(algebra *code, step_id a, slong n) {
    if (n == 0) {
        return code->one;
    }
    const step_id half = algebra_power(code, a, n / 2);
    return algebra_mul(code, algebra_mul(code, half, half), n % 2 == 1 ? a : code->one);
}

step_id algebra_widen(algebra *code, step_id a, step_id by) {
    return by == code->zero ? a : binary(code, OP_WIDEN, a, by);
}

step_id algebra_term(algebra *code, step_id a, step_id base, step_id exponent, slong log_power) {
    if (a == code->zero || (exponent == code->zero && log_power == 0)) {
        return a;
    }
    return append(code,
                  (step){.op = OP_TERM, .operands = {a, base, exponent}, .integer = log_power});
}

step_id algebra_less(algebra *code, step_id a, step_id b) {
    return binary(code, OP_LESS, a, b);
}

step_id algebra_prevail(algebra *code, step_id a, step_id b) {
    return a == code->zero || b == code->zero ? algebra_add(code, a, b)
                                              : binary(code, OP_PREVAIL, a, b);
}

step_id algebra_choose(algebra *code, step_id a, step_id b, step_id c) {
    const step *test = &code->form.steps[a];
    if (b == c || (test->op == OP_CONSTANT && arb_is_nonnegative(test->constant.ideal))) {
        return c;
    }
    if (test->op == OP_CONSTANT && arb_is_negative(test->constant.ideal)) {
        return b;
    }
    return append(code, (step){.op = OP_CHOOSE, .operands = {a, b, c}});
}

step_id algebra_call(algebra *code, opcode op, step_id a) {
    return binary(code, op, a, 0);
}

step_id algebra_copy(algebra *code, step source) {
    const step_id a = source.operands[0], b = source.operands[1];
    switch (source.op) {
    case OP_NEG:
        return algebra_neg(code, a);
    case OP_ADD:
        return algebra_add(code, a, b);
    case OP_SUB:
        return algebra_sub(code, a, b);
    case OP_MUL:
        return algebra_mul(code, a, b);
    case OP_DIV:
        return algebra_div(code, a, b);
    case OP_MULADD:
        return algebra_muladd(code, a, b, source.operands[2]);
    case OP_WIDEN:
        return algebra_widen(code, a, b);
    default:
        return append(code, (step){.op = source.op,
                                   .operands = {a, b, source.operands[2]},
                                   .integer = source.integer,
                                   .constant = source.constant});
    }
}

static step_id exact_index(algebra *code, repetition runs, step_id offset) {
    return append(code, (step){.op = OP_INDEX, .operands = {offset}, .runs = runs});
}

/* A multiple of 1/16 that is no larger than the index's limit leaves a sum of at most 18 bits. */
step_id algebra_index(algebra *code, repetition runs, const number *offset) {
    enum { PARTS = 16 };
    const step_id id = algebra_constant(code, offset);
    slong parts = 0;
    const bool is_short = number_get_si(&parts, number_mul_si(code->wanted->K, offset, PARTS)) &&
                          FLINT_ABS(parts / PARTS) < LOOP_INDEX_LIMIT;
    return is_short ? exact_index(code, runs, id)
                    : algebra_add(code, exact_index(code, runs, code->zero), id);
}

step_id algebra_of_term(algebra *code, step_id a, slong position) {
    if (code->form.steps[a].runs != RUNS_EACH_TERM) {
        return a;
    }
    return append(
        code,
        (step){.op = OP_OF_TERM, .operands = {a}, .integer = position, .runs = RUNS_EACH_TURN});
}

step_id algebra_carried(algebra *code, step_id first, const char *name) {
    return append(
        code, (step){.op = OP_CARRIED, .operands = {first}, .runs = RUNS_EACH_TURN, .name = name});
}

void algebra_assign(algebra *code, step_id carried, step_id next, step_id goes_on) {
    append(code, (step){.op = OP_ASSIGN, .operands = {carried, next, goes_on}});
}

void algebra_role(algebra *code, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    code->role = pool_vformat(code->memory, pattern, arguments);
    va_end(arguments);
}

step_id algebra_name(algebra *code, step_id id, const char *pattern, ...) {
    step *at = &code->form.steps[id];
    if (at->name == NULL && step_arity(at) > 0) {
        va_list arguments;
        va_start(arguments, pattern);
        at->name = pool_vformat(code->memory, pattern, arguments);
        va_end(arguments);
    }
    return id;
}
