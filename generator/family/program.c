/* Appends nodes to a program, and slices it. */
#include "family/program.h"

#include <string.h>

#include "kernel/build.h"

enum { CONSTANT_BITS = 256, LONGEST_NOTE = 40 };

slong action_arity(action op) {
    switch (op) {
    case DO_INPUT:
    case DO_CONSTANT:
        return 0;
    case DO_MULADD:
    case DO_TERM:
        return 3;
    default:
        return op == DO_NEG || op >= DO_SIN ? 1 : 2;
    }
}

static bool is_same(const node *a, const node *b) {
    return a->op == b->op && a->operands[0] == b->operands[0] && a->operands[1] == b->operands[1] &&
           a->operands[2] == b->operands[2] && a->log_power == b->log_power &&
           (b->constant.ideal == NULL || arb_equal(a->constant.ideal, b->constant.ideal));
}

static node_id append(program *code, node next) {
    node_id first = code->input_count;
    for (slong k = 0; k < action_arity(next.op); k++) {
        next.varies = next.varies || code->nodes[next.operands[k]].varies;
        first = FLINT_MAX(first, next.operands[k]);
    }
    for (node_id id = first; id < code->count; id++) {
        if (is_same(&code->nodes[id], &next)) {
            return id;
        }
    }
    *POOL_APPEND(code->memory, code->nodes, code->count) = next;
    return code->count - 1;
}

static node_id binary(program *code, action op, node_id a, node_id b) {
    return append(code, (node){.op = op, .operands = {a, b}});
}

program *program_new(pool *memory, const request *wanted, slong state_size) {
    program *code = POOL_NEW(memory, program, 1);
    *code = (program){.wanted = wanted,
                      .memory = memory,
                      .input_count = INPUT_PARAMETERS + wanted->parameter_count + state_size};
    for (node_id id = 0; id < code->input_count; id++) {
        *POOL_APPEND(memory, code->nodes, code->count) =
            (node){.op = DO_INPUT, .varies = id == INPUT_X};
    }
    code->zero = program_integer(code, 0);
    code->one = program_integer(code, 1);
    return code;
}

node_id program_state_input(const program *code, slong k) {
    return INPUT_PARAMETERS + code->wanted->parameter_count + k;
}

node_id program_constant(program *code, const number *value) {
    field *K = code->wanted->K;
    arb_t ideal;
    arb_init(ideal);
    number_enclose_real(ideal, K, value, CONSTANT_BITS);
    const slong before = code->count;
    const node_id id = append(code, (node){.op = DO_CONSTANT, .constant = {.ideal = ideal}});
    if (id == before) {
        const char *note = number_text(K, value);
        code->nodes[id].constant = constant_new(code->memory, code->wanted->type, ideal, true);
        code->nodes[id].constant.note = strlen(note) <= LONGEST_NOTE ? note : NULL;
    }
    arb_clear(ideal);
    return id;
}

node_id program_integer(program *code, slong value) {
    return program_constant(code, number_si(code->wanted->K, value));
}

static bool is_minus_one(const program *code, node_id a) {
    return code->nodes[a].op == DO_CONSTANT && arb_equal_si(code->nodes[a].constant.ideal, -1);
}

node_id program_neg(program *code, node_id a) {
    if (a == code->zero || a == code->one) {
        return a == code->zero ? a : program_integer(code, -1);
    }
    return code->nodes[a].op == DO_NEG ? code->nodes[a].operands[0] : binary(code, DO_NEG, a, 0);
}

node_id program_add(program *code, node_id a, node_id b) {
    if (a == code->zero || b == code->zero) {
        return a == code->zero ? b : a;
    }
    if (code->nodes[b].op == DO_NEG) {
        return binary(code, DO_SUB, a, code->nodes[b].operands[0]);
    }
    if (code->nodes[a].op == DO_NEG) {
        return binary(code, DO_SUB, b, code->nodes[a].operands[0]);
    }
    return binary(code, DO_ADD, a, b);
}

static bool is_trivial_factor(const program *code, node_id a) {
    return a == code->zero || a == code->one || is_minus_one(code, a);
}

node_id program_mul(program *code, node_id a, node_id b) {
    if (a == code->zero || b == code->zero) {
        return code->zero;
    }
    if (a == code->one || b == code->one) {
        return a == code->one ? b : a;
    }
    if (is_minus_one(code, a) || is_minus_one(code, b)) {
        return program_neg(code, is_minus_one(code, a) ? b : a);
    }
    return binary(code, DO_MUL, a, b);
}

node_id program_div(program *code, node_id a, node_id b) {
    return a == code->zero || b == code->one ? a : binary(code, DO_DIV, a, b);
}

node_id program_muladd(program *code, node_id a, node_id b, node_id c) {
    if (is_trivial_factor(code, a) || is_trivial_factor(code, b) || c == code->zero) {
        return program_add(code, program_mul(code, a, b), c);
    }
    return append(code, (node){.op = DO_MULADD, .operands = {a, b, c}});
}

node_id program_power(program *code, node_id a, slong n) {
    if (n == 0) {
        return code->one;
    }
    const node_id half = program_power(code, a, n / 2);
    return program_mul(code, program_mul(code, half, half), n % 2 == 1 ? a : code->one);
}

node_id program_widen(program *code, node_id a, node_id by) {
    return by == code->zero ? a : binary(code, DO_WIDEN, a, by);
}

node_id program_term(program *code, node_id a, node_id base, node_id exponent, slong log_power) {
    if (a == code->zero || (exponent == code->zero && log_power == 0)) {
        return a;
    }
    return append(code,
                  (node){.op = DO_TERM, .operands = {a, base, exponent}, .log_power = log_power});
}

node_id program_prevail(program *code, node_id a, node_id b) {
    return a == code->zero || b == code->zero ? program_add(code, a, b)
                                              : binary(code, DO_PREVAIL, a, b);
}

node_id program_call(program *code, action op, node_id a) {
    return binary(code, op, a, 0);
}

node_id program_name(program *code, node_id id, const char *pattern, ...) {
    node *at = &code->nodes[id];
    if (at->name == NULL && action_arity(at->op) > 0) {
        va_list arguments;
        va_start(arguments, pattern);
        at->name = pool_vformat(code->memory, pattern, arguments);
        va_end(arguments);
    }
    return id;
}

slong node_list_find(node_list list, node_id id) {
    for (slong i = 0; i < list.count; i++) {
        if (list.ids[i] == id) {
            return i;
        }
    }
    return -1;
}

node_list program_slice(const program *code, node_list results, node_list given, tails kind) {
    bool *is_needed = POOL_NEW(code->memory, bool, code->count);
    for (slong i = 0; i < results.count; i++) {
        is_needed[results.ids[i]] = true;
    }
    for (node_id id = code->count - 1; id >= 0; id--) {
        const node *at = &code->nodes[id];
        if (is_needed[id] && node_list_find(given, id) < 0) {
            const slong used =
                at->op == DO_WIDEN && kind == WITHOUT_TAILS ? 1 : action_arity(at->op);
            for (slong k = 0; k < used; k++) {
                is_needed[at->operands[k]] = true;
            }
        }
    }
    node_list slice = {0};
    for (node_id id = 0; id < code->count; id++) {
        if (is_needed[id]) {
            *POOL_APPEND(code->memory, slice.ids, slice.count) = id;
        }
    }
    return slice;
}
