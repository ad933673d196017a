/* Prints a slice stage by stage, once it knows how often each node is used. */
#include "emit/print_graph.h"

#include <string.h>

#include "emit/print_node.h"

static tails tails_of(const printing *job) {
    return holder_has_radius(job->arithmetic) ? WITH_TAILS : WITHOUT_TAILS;
}

/* What the loop reads from before it counts twice, so that it gets a name there. */
static void count_use(node_printer *out, node_id id, bool in_loop) {
    out->uses[id] += in_loop && out->job->code->nodes[id].runs == RUNS_ONCE ? 2 : 1;
}

static void count_uses(node_printer *out, node_list readers, bool in_loop) {
    const printing *job = out->job;
    for (slong i = 0; i < readers.count; i++) {
        const node *at = &job->code->nodes[readers.ids[i]];
        const bool is_loaded = node_list_find(job->loaded, readers.ids[i]) >= 0;
        for (slong k = 0; !is_loaded && k < slice_arity(at, tails_of(job)); k++) {
            count_use(out, at->operands[k], in_loop);
        }
    }
}

static void count_all_uses(node_printer *out, const stages *slice) {
    for (slong i = 0; i < slice->ratios.count; i++) {
        const node *at = &out->job->code->nodes[slice->ratios.ids[i]];
        out->uses[at->operands[0]] += at->position == 0;
    }
    count_uses(out, slice->before, false);
    count_uses(out, slice->test, true);
    count_uses(out, slice->each, true);
    count_uses(out, slice->body, true);
    count_uses(out, slice->after, false);
    for (slong i = 0; i < out->job->results.count; i++) {
        count_use(out, out->job->results.ids[i], false);
    }
    for (slong i = 0; i < slice->value_count; i++) {
        count_use(out, slice->values[i].first, false);
        count_use(out, slice->values[i].next, true);
    }
}

static json *print_stage(node_printer *out, node_list nodes) {
    out->steps = json_array(out->memory);
    for (slong i = 0; i < nodes.count; i++) {
        print_node(out, nodes.ids[i]);
    }
    return out->steps;
}

static const char *midpoint_text(const node_printer *out, node_id id) {
    const held_formula value = out->printed[id];
    return value.held == HELD_BALL ? pool_format(out->memory, "%s.mid", value.written.text)
                                   : value.written.text;
}

static json *describe_carried(const node_printer *out, const stages *slice) {
    const holder held = out->job->arithmetic;
    json *values = json_array(out->memory);
    for (slong i = 0; i < slice->value_count; i++) {
        const carried *at = &slice->values[i];
        json *value = json_object(out->memory);
        json_set_string(value, "type", holder_type(held));
        json_set_string(value, "name", out->printed[at->self].written.text);
        json_set_string(value, "first", print_held(out, at->first, held).text);
        json_set_string(value, "next", print_held(out, at->next, held).text);
        json_push(values, value);
    }
    return values;
}

/* Each is an array, which holds one expression's value for every term of the turn. */
static json *print_ratios(node_printer *out, node_list ratios) {
    const holder held = out->job->arithmetic;
    json *arrays = json_array(out->memory);
    for (slong i = 0; i < ratios.count; i++) {
        const node *at = &out->job->code->nodes[ratios.ids[i]];
        if (at->position == 0) {
            formula_declare(out->memory, arrays, holder_type(held), at->name,
                            print_held(out, at->operands[0], held), NULL);
        }
        const char *element = pool_format(out->memory, "%s[%ld]", at->name, (long)at->position);
        out->printed[ratios.ids[i]] = (held_formula){formula_whole(element), held};
    }
    return arrays;
}

static json *print_loop(node_printer *out, const stages *slice) {
    const graph *code = out->job->code;
    for (slong i = 0; i < slice->value_count; i++) {
        const carried *at = &slice->values[i];
        out->printed[at->self] =
            (held_formula){formula_whole(code->nodes[at->self].name), out->job->arithmetic};
    }
    json *loop = json_object(out->memory);
    json_set_integer(loop, "first_index", code->loop.first_index);
    json_set_integer(loop, "stride", code->loop.stride);
    json_set_integer(loop, "terms", LOOP_TURN_TERMS);
    json_set_integer(loop, "limit", LOOP_INDEX_LIMIT);
    json_set(loop, "test", print_stage(out, slice->test));
    text goes_on = text_new(out->memory);
    for (slong i = 0; i < slice->rule_count; i++) {
        const stop_rule *rule = &slice->rules[i];
        text_format(&goes_on, "%s > %s || ", midpoint_text(out, rule->rest),
                    midpoint_text(out, rule->small));
    }
    const held_formula least = out->printed[code->loop.least];
    text_format(&goes_on, "n < %s", midpoint_text(out, code->loop.least));
    if (least.held == HELD_BALL) {
        text_format(&goes_on, " + %s.radius", least.written.text);
    }
    json_set_string(loop, "goes_on", goes_on.data);
    json_set(loop, "each", print_stage(out, slice->each));
    json_set(loop, "ratios", print_ratios(out, slice->ratios));
    json_set(loop, "body", print_stage(out, slice->body));
    json_set(loop, "carried", describe_carried(out, slice));
    json_set(loop, "after", print_stage(out, slice->after));
    return loop;
}

/* The names of the arguments that the body reads. */
static json *describe_reads(const node_printer *out, node_list slice) {
    json *reads = json_object(out->memory);
    for (slong i = 0; i < slice.count; i++) {
        const node_id id = slice.ids[i];
        if (node_list_find(out->job->loaded, id) >= 0 || id < out->job->code->input_count) {
            const char *written = out->job->loaded.count > 0 && id != INPUT_X
                                      ? "coefficient"
                                      : out->printed[id].written.text;
            const char *name = pool_string(out->memory, written, strcspn(written, "["));
            if (json_get(reads, name) == NULL) {
                json_set_boolean(reads, name, true);
            }
        }
    }
    return reads;
}

json *print_graph(pool *memory, const printing *job) {
    const graph *code = job->code;
    node_printer out = {.memory = memory,
                        .job = job,
                        .printed = POOL_NEW(memory, held_formula, code->count),
                        .uses = POOL_NEW(memory, slong, code->count),
                        .constants = json_array(memory),
                        .loads = json_array(memory)};
    const stages slice = slice_stages(code, job->results, job->loaded, tails_of(job));
    count_all_uses(&out, &slice);
    json *body = json_object(memory);
    json_set(body, "steps", print_stage(&out, slice.before));
    if (slice.rule_count > 0) {
        json_set(body, "loop", print_loop(&out, &slice));
    }
    json *results = json_array(memory);
    for (slong i = 0; i < job->results.count; i++) {
        const formula result = print_held(&out, job->results.ids[i], job->result_holder);
        json_push(results, json_string(memory, result.text));
    }
    json_set(body, "constants", out.constants);
    json_set(body, "loads", out.loads);
    json_set(body, "results", results);
    json_set(body, "reads", describe_reads(&out, slice.before));
    return body;
}
