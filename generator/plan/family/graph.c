/* Appends nodes to a program. */
#include "plan/family/graph.h"

#include <string.h>

#include "program/build.h"
#include "program/interval.h"

enum { CONSTANT_BITS = 256, LONGEST_NOTE = 40 };

slong action_arity(action op) {
    switch (op) {
    case DO_INPUT:
    case DO_CONSTANT:
    case DO_CARRIED:
        return 0;
    case DO_MULADD:
    case DO_TERM:
        return 3;
    default:
        return op <= DO_ABS || op >= DO_SIN ? 1 : 2;
    }
}

static bool is_same(const node *a, const node *b) {
    return a->op == b->op && a->operands[0] == b->operands[0] && a->operands[1] == b->operands[1] &&
           a->operands[2] == b->operands[2] && a->log_power == b->log_power &&
           a->position == b->position && a->runs == b->runs &&
           (b->constant.ideal == NULL || arb_equal(a->constant.ideal, b->constant.ideal));
}

static node_id append(graph *code, node next) {
    node_id first = code->input_count;
    for (slong k = 0; k < action_arity(next.op); k++) {
        next.varies = next.varies || code->nodes[next.operands[k]].varies;
        const repetition runs = code->nodes[next.operands[k]].runs;
        next.runs = next.op != DO_RATIO && runs > next.runs ? runs : next.runs;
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

static node_id binary(graph *code, action op, node_id a, node_id b) {
    return append(code, (node){.op = op, .operands = {a, b}});
}

graph *graph_new(pool *memory, const request *wanted, slong state_size) {
    graph *code = POOL_NEW(memory, graph, 1);
    *code = (graph){.wanted = wanted,
                    .memory = memory,
                    .input_count = INPUT_PARAMETERS + wanted->parameter_count + state_size};
    for (node_id id = 0; id < code->input_count; id++) {
        *POOL_APPEND(memory, code->nodes, code->count) =
            (node){.op = DO_INPUT, .varies = id == INPUT_X};
    }
    code->zero = graph_integer(code, 0);
    code->one = graph_integer(code, 1);
    return code;
}

node_id graph_state_input(const graph *code, slong k) {
    return INPUT_PARAMETERS + code->wanted->parameter_count + k;
}

/* A constant whose digits cannot be found, such as a 0 in disguise, has no nearest float. */
static node_id vague_constant(graph *code, const number *value, const arb_t ideal) {
    field *K = code->wanted->K;
    const bound tiny = bound_2exp(-CONSTANT_BITS);
    if (bound_less(tiny, interval_most(interval_of_ball(ideal)))) {
        diag_fail(field_log(K), STATUS_CANNOT, "the digits of %s cannot be found",
                  number_text(K, value));
        diag_remedy(field_log(K), "write it in a form that cancels less");
    }
    return graph_widen(code, code->zero, graph_constant(code, number_arf(K, AS_ARF(tiny))));
}

static node_id known_constant(graph *code, const number *value, const arb_t ideal) {
    const slong before = code->count;
    const node_id id =
        append(code, (node){.op = DO_CONSTANT, .exact = value, .constant = {.ideal = ideal}});
    if (id == before) {
        const char *note = number_text(code->wanted->K, value);
        code->nodes[id].constant = constant_new(code->memory, code->wanted->type, ideal, true);
        code->nodes[id].constant.note = strlen(note) <= LONGEST_NOTE ? note : NULL;
    }
    return id;
}

node_id graph_constant(graph *code, const number *value) {
    arb_t ideal;
    arb_init(ideal);
    number_enclose_real(ideal, code->wanted->K, value, CONSTANT_BITS);
    const bool is_known = arb_rel_accuracy_bits(ideal) >= CONSTANT_BITS * 3 / 4;
    const node_id id = (is_known ? known_constant : vague_constant)(code, value, ideal);
    arb_clear(ideal);
    return id;
}

node_id graph_integer(graph *code, slong value) {
    return graph_constant(code, number_si(code->wanted->K, value));
}

static bool is_minus_one(const graph *code, node_id a) {
    return code->nodes[a].op == DO_CONSTANT && arb_equal_si(code->nodes[a].constant.ideal, -1);
}

node_id graph_neg(graph *code, node_id a) {
    if (a == code->zero || a == code->one) {
        return a == code->zero ? a : graph_integer(code, -1);
    }
    return code->nodes[a].op == DO_NEG ? code->nodes[a].operands[0] : binary(code, DO_NEG, a, 0);
}

node_id graph_abs(graph *code, node_id a) {
    return a == code->zero || a == code->one ? a : binary(code, DO_ABS, a, 0);
}

node_id graph_add(graph *code, node_id a, node_id b) {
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

static bool is_trivial_factor(const graph *code, node_id a) {
    return a == code->zero || a == code->one || is_minus_one(code, a);
}

node_id graph_mul(graph *code, node_id a, node_id b) {
    if (a == code->zero || b == code->zero) {
        return code->zero;
    }
    if (a == code->one || b == code->one) {
        return a == code->one ? b : a;
    }
    if (is_minus_one(code, a) || is_minus_one(code, b)) {
        return graph_neg(code, is_minus_one(code, a) ? b : a);
    }
    return binary(code, DO_MUL, a, b);
}

node_id graph_div(graph *code, node_id a, node_id b) {
    return a == code->zero || b == code->one ? a : binary(code, DO_DIV, a, b);
}

node_id graph_muladd(graph *code, node_id a, node_id b, node_id c) {
    if (is_trivial_factor(code, a) || is_trivial_factor(code, b) || c == code->zero) {
        return graph_add(code, graph_mul(code, a, b), c);
    }
    return append(code, (node){.op = DO_MULADD, .operands = {a, b, c}});
}

node_id graph_power(graph *code, node_id a, slong n) {
    if (n == 0) {
        return code->one;
    }
    const node_id half = graph_power(code, a, n / 2);
    return graph_mul(code, graph_mul(code, half, half), n % 2 == 1 ? a : code->one);
}

node_id graph_widen(graph *code, node_id a, node_id by) {
    return by == code->zero ? a : binary(code, DO_WIDEN, a, by);
}

node_id graph_term(graph *code, node_id a, node_id base, node_id exponent, slong log_power) {
    if (a == code->zero || (exponent == code->zero && log_power == 0)) {
        return a;
    }
    return append(code,
                  (node){.op = DO_TERM, .operands = {a, base, exponent}, .log_power = log_power});
}

node_id graph_prevail(graph *code, node_id a, node_id b) {
    return a == code->zero || b == code->zero ? graph_add(code, a, b)
                                              : binary(code, DO_PREVAIL, a, b);
}

node_id graph_call(graph *code, action op, node_id a) {
    return binary(code, op, a, 0);
}

static node_id exact_index(graph *code, repetition runs, node_id offset) {
    return append(code, (node){.op = DO_INDEX, .operands = {offset}, .varies = true, .runs = runs});
}

/* A multiple of 1/16 that is no larger than the index's limit leaves a sum of at most 18 bits. */
node_id graph_index(graph *code, repetition runs, const number *offset) {
    enum { PARTS = 16 };
    const node_id id = graph_constant(code, offset);
    slong parts = 0;
    const bool is_short = number_get_si(&parts, number_mul_si(code->wanted->K, offset, PARTS)) &&
                          FLINT_ABS(parts / PARTS) < LOOP_INDEX_LIMIT;
    return is_short ? exact_index(code, runs, id)
                    : graph_add(code, exact_index(code, runs, code->zero), id);
}

node_id graph_ratio(graph *code, node_id a, slong position) {
    if (code->nodes[a].runs != RUNS_EACH_TERM) {
        return a;
    }
    return append(
        code,
        (node){.op = DO_RATIO, .operands = {a}, .position = position, .runs = RUNS_EACH_TURN});
}

node_id graph_carried(graph *code, const char *name) {
    *POOL_APPEND(code->memory, code->nodes, code->count) =
        (node){.op = DO_CARRIED, .varies = true, .runs = RUNS_EACH_TURN, .name = name};
    return code->count - 1;
}

void graph_carry(graph *code, carried value) {
    *POOL_APPEND(code->memory, code->loop.values, code->loop.count) = value;
}

node_id graph_name(graph *code, node_id id, const char *pattern, ...) {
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

void node_list_add(pool *memory, node_list *list, node_id id) {
    *POOL_APPEND(memory, list->ids, list->count) = id;
}
