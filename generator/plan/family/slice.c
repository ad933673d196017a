/* Marks what is needed from the last node down, as every operand comes before its reader. */
#include "plan/family/slice.h"

slong slice_arity(const node *at, tails kind) {
    return at->op == DO_WIDEN && kind == WITHOUT_TAILS ? 1 : action_arity(at->op);
}

static bool *marks_of(const graph *code, node_list results, node_list given, tails kind) {
    bool *is_needed = POOL_NEW(code->memory, bool, code->count);
    for (slong i = 0; i < results.count; i++) {
        is_needed[results.ids[i]] = true;
    }
    for (node_id id = code->count - 1; id >= 0; id--) {
        const node *at = &code->nodes[id];
        if (is_needed[id] && node_list_find(given, id) < 0) {
            for (slong k = 0; k < slice_arity(at, kind); k++) {
                is_needed[at->operands[k]] = true;
            }
        }
    }
    return is_needed;
}

node_list slice_of(const graph *code, node_list results, node_list given, tails kind) {
    const bool *is_needed = marks_of(code, results, given, kind);
    node_list slice = {0};
    for (node_id id = 0; id < code->count; id++) {
        if (is_needed[id]) {
            node_list_add(code->memory, &slice, id);
        }
    }
    return slice;
}

/* Keeps the sums that the results read, with the rules for those, and all of the terms. */
static void choose_values(stages *out, const graph *code, const bool *is_read) {
    carried *values = NULL;
    stop_rule *rules = NULL;
    for (slong i = 0; i < code->loop.count; i++) {
        const carried *at = &code->loop.values[i];
        if (at->is_sum && !is_read[at->self]) {
            continue;
        }
        *POOL_APPEND(code->memory, values, out->value_count) = *at;
        if (at->is_sum && rules != NULL && rules[out->rule_count - 1].strand == at->rule.strand) {
            rules[out->rule_count - 1] = at->rule;
        } else if (at->is_sum) {
            *POOL_APPEND(code->memory, rules, out->rule_count) = at->rule;
        }
    }
    out->values = values;
    out->rules = rules;
}

static node_list *stage_in_turn(stages *out, const node *at, bool is_tested) {
    if (at->runs == RUNS_EACH_TERM || at->op == DO_RATIO) {
        return at->op == DO_RATIO ? &out->ratios : &out->each;
    }
    return is_tested ? &out->test : &out->body;
}

stages slice_stages(const graph *code, node_list results, node_list given, tails kind) {
    pool *memory = code->memory;
    const bool *is_after = marks_of(code, results, given, kind);
    stages out = {0};
    choose_values(&out, code, is_after);
    node_list tested = {0};
    for (slong i = 0; i < out.rule_count; i++) {
        node_list_add(memory, &tested, code->loop.least);
        node_list_add(memory, &tested, out.rules[i].rest);
        node_list_add(memory, &tested, out.rules[i].small);
    }
    node_list kept = {0};
    for (slong i = 0; i < out.value_count; i++) {
        node_list_add(memory, &kept, out.values[i].first);
        node_list_add(memory, &kept, out.values[i].next);
    }
    const bool *is_tested = marks_of(code, tested, given, kind);
    const bool *is_kept = marks_of(code, kept, given, kind);
    for (node_id id = 0; id < code->count; id++) {
        const node *at = &code->nodes[id];
        if (at->runs == RUNS_ONCE && (is_after[id] || is_tested[id] || is_kept[id])) {
            node_list_add(memory, &out.before, id);
        } else if (at->op != DO_CARRIED) {
            if (is_tested[id] || is_kept[id]) {
                node_list_add(memory, stage_in_turn(&out, at, is_tested[id]), id);
            }
            if (is_after[id]) {
                node_list_add(memory, &out.after, id);
            }
        }
    }
    return out;
}
