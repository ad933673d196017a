/* Cuts each sum of a family into the functions that emitted code has, and prints those. */
#include "emit/describe_family.h"

#include <ctype.h>
#include <string.h>

#include "emit/print_graph.h"
#include "plan/family/chart.h"

typedef struct {
    pool *memory;
    const family *source;
    const char **names; /* of the parameters, in C */
} context;

/* Whether emitted code may use the name for something else: one of these words, a letter or word of
 * a program's nodes before digits, or a name in capitals or with an underscore. */
static bool is_taken(const char *name) {
    static const char *const words[] = {
        "x",     "y",     "n",         "i",     "t",     "s",           "z",     "I",
        "error", "out",   "centre",    "scale", "state", "coefficient", "tail",  "leg",
        "way",   "table", "start",     "value", "count", "drift",       "radii", "spare",
        "next",  "unit",  "responses", "to",    "done",  "entry",       "above", "below"};
    static const char *const stems[] = {"c", "k", "p", "q", "s", "v", "tail", "weight"};
    const size_t letters = strcspn(name, "0123456789");
    bool taken = strchr(name, '_') != NULL ||
                 (isupper((unsigned char)name[0]) && isupper((unsigned char)name[1]));
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        taken = taken || strcmp(name, words[i]) == 0;
    }
    for (size_t i = 0; name[letters] != '\0' && i < sizeof stems / sizeof *stems; i++) {
        taken = taken || (strlen(stems[i]) == letters && strncmp(name, stems[i], letters) == 0);
    }
    return taken;
}

static const char *name_in_c(pool *memory, const request *wanted, slong index) {
    const parameter *own = &wanted->parameters[index];
    if (own->is_c_name && !is_taken(own->name) && strcmp(own->name, wanted->name) != 0) {
        return own->name;
    }
    bool is_plain = true;
    for (const char *at = own->name; *at != '\0'; at++) {
        is_plain = is_plain && isalnum((unsigned char)*at);
    }
    return is_plain ? pool_format(memory, "%s_", own->name)
                    : pool_format(memory, "parameter_%ld", (long)index + 1);
}

static json *describe_range(const context *at, const arf_t low, const arf_t high,
                            const char *name) {
    const format *type = at->source->wanted->type;
    json *out = json_object(at->memory);
    json_set_string(out, "name", name);
    json_set(out, "low", literal_describe(at->memory, type, low));
    json_set(out, "high", literal_describe(at->memory, type, high));
    return out;
}

/* Adds what `results` read that is known before x is: the last such node on each way to them. */
static void add_frontier(const context *at, node_list *kept, const graph *code, node_list results) {
    const node_list slice = slice_of(code, results, (node_list){0}, WITHOUT_TAILS);
    bool *is_read = POOL_NEW(at->memory, bool, code->count);
    for (slong i = 0; i < results.count; i++) {
        is_read[results.ids[i]] = true;
    }
    for (slong i = 0; i < slice.count; i++) {
        const node *reader = &code->nodes[slice.ids[i]];
        for (slong k = 0; reader->varies && k < slice_arity(reader, WITHOUT_TAILS); k++) {
            is_read[reader->operands[k]] = true;
        }
    }
    for (node_id id = 0; id < code->count; id++) {
        if (is_read[id] && !code->nodes[id].varies && code->nodes[id].op != DO_CONSTANT) {
            node_list_add(at->memory, kept, id);
        }
    }
}

/* Derivatives multiply y's coefficients by integers, which is cheaper than keeping the products. So
 * they add only the inputs that they need besides, and the results of calls. */
static void add_rest(const context *at, node_list *kept, const graph *code, node_list results) {
    const node_list slice = slice_of(code, results, *kept, WITHOUT_TAILS);
    for (slong i = slice.count - 1; i >= 0; i--) {
        const node *own = &code->nodes[slice.ids[i]];
        if (!own->varies && (own->op == DO_INPUT || own->op >= DO_TERM) &&
            node_list_find(*kept, slice.ids[i]) < 0) {
            node_list_add(at->memory, kept, slice.ids[i]);
            add_rest(at, kept, code, results);
            return;
        }
    }
}

static json *body_of(const context *at, printing job, node_list results, holder result_holder) {
    job.results = results;
    job.result_holder = result_holder;
    return print_graph(at->memory, &job);
}

static json *describe_sum(const context *at, const series_sum *sum) {
    const bool in_pairs = at->source->in_pairs;
    const holder plain = in_pairs ? HELD_PAIR : HELD_FLOAT;
    const holder balls = in_pairs ? HELD_WIDE : HELD_BALL;
    const node_list value = {sum->derivatives.ids, 1};
    node_list kept = {0};
    add_frontier(at, &kept, sum->code, value);
    const slong loaded = kept.count;
    add_rest(at, &kept, sum->code, sum->state);
    add_rest(at, &kept, sum->code, sum->derivatives);

    json *out = json_object(at->memory);
    json_set_integer(out, "terms", sum->shape.terms);
    json_set_integer(out, "columns", kept.count * (in_pairs ? 2 : 1));
    json_set_integer(out, "loaded", loaded * (in_pairs ? 2 : 1));
    printing job = {.code = sum->code, .parameters = at->names, .arithmetic = balls};
    json_set(out, "enclose", body_of(at, job, sum->state, balls));
    job.arithmetic = plain;
    json_set(out, "expand", body_of(at, job, kept, plain));
    if (sum->nested != NODE_NONE) {
        node_id nested = sum->nested;
        json_set(out, "nested", body_of(at, job, (node_list){&nested, 1}, HELD_FLOAT));
    }
    job.loaded = kept;
    json_set(out, "value", body_of(at, job, value, HELD_FLOAT));
    if (sum->shape.passes_on) {
        json_set(out, "state", body_of(at, job, sum->state, plain));
    }
    if (sum->derivatives.count > 1) {
        json_set(out, "derivatives", body_of(at, job, sum->derivatives, HELD_FLOAT));
    }
    job.kind = DIALECT_VECTOR;
    job.loads_vectors = sum == &at->source->step;
    json_set(out, "vector", body_of(at, job, value, HELD_FLOAT));
    return out;
}

static json *describe_loop(const context *at, const series_sum *sum) {
    json *out = json_object(at->memory);
    printing job = {.code = sum->code, .parameters = at->names, .arithmetic = HELD_BALL};
    json_set(out, "enclose", body_of(at, job, sum->state, HELD_BALL));
    job.arithmetic = HELD_FLOAT;
    json_set(out, "value", body_of(at, job, sum->derivatives, HELD_FLOAT));
    if (sum->shape.passes_on) {
        json_set(out, "state", body_of(at, job, sum->state, HELD_FLOAT));
    }
    return out;
}

static json *describe_legs(const context *at) {
    const format *type = at->source->wanted->type;
    json *legs = json_array(at->memory);
    for (slong i = 0; i < at->source->leg_count; i++) {
        const leg *own = &at->source->legs[i];
        json *out = json_object(at->memory);
        json_set(out, "centre", literal_describe(at->memory, type, AS_ARF(own->centre)));
        json_set(out, "stop", literal_describe(at->memory, type, AS_ARF(own->end)));
        json_set(out, "scale", literal_describe(at->memory, type, AS_ARF(own->scale)));
        json_push(legs, out);
    }
    return legs;
}

static void add_route(json *out, const context *at) {
    const family *source = at->source;
    json *(*const describe)(const context *, const series_sum *) =
        source->start.shape.in_loop ? describe_loop : describe_sum;
    json_set_integer(out, "state_size", source->start.state.count);
    json_set(out, "start", describe(at, &source->start));
    json_set(out, "served",
             describe_range(at, AS_ARF(source->served.low), AS_ARF(source->served.high), "x"));
    json_set_boolean(out, "start_serves", !bound_less(source->served.high, source->served.low));
    json_set(out, "legs", describe_legs(at));
    json_set_integer(out, "left_count", source->left_count);
    if (source->leg_count > 0) {
        json_set(out, "step", describe(at, &source->step));
    }
}

static void add_axis(json *out, const context *at, const chart_axis *axis) {
    const format *type = at->source->wanted->type;
    json_set(out, "middle", literal_describe(at->memory, type, AS_ARF(axis->middle)));
    json_set(out, "stretch", literal_describe(at->memory, type, AS_ARF(axis->stretch)));
}

static json *describe_patch(const context *at, const chart_patch *patch) {
    json *out = json_object(at->memory);
    json *coefficients = json_array(at->memory);
    for (slong i = 0; i < chart_patch_size(at->source->chart->blocks); i++) {
        const char *written =
            literal_text(at->memory, at->source->wanted->type, AS_ARF(patch->coefficients[i]));
        json_push(coefficients, json_string(at->memory, written));
    }
    add_axis(out, at, &patch->parameter);
    json_set(out, "coefficients", coefficients);
    return out;
}

static json *describe_chart(const context *at, const chart *source) {
    json *columns = json_array(at->memory);
    for (slong own_index = 0; own_index < source->column_count; own_index++) {
        const chart_column *own = &source->columns[own_index];
        json *column = describe_range(at, AS_ARF(own->inputs.low), AS_ARF(own->inputs.high), "x");
        json *patches = json_array(at->memory);
        for (slong i = 0; i < own->patch_count; i++) {
            json_push(patches, describe_patch(at, &own->patches[i]));
        }
        if (own->patch_count > 0) {
            add_axis(column, at, &own->x);
            json_set(column, "density",
                     literal_describe(at->memory, at->source->wanted->type, AS_ARF(own->density)));
        }
        json_set(column, "patches", patches);
        json_push(columns, column);
    }
    json *out = json_object(at->memory);
    json_set_integer(out, "blocks", source->blocks);
    json_set(out, "columns", columns);
    return out;
}

static json *describe_libm(const context *at) {
    const series_sum *sums[] = {&at->source->start, &at->source->step};
    const bool is_float = at->source->wanted->type->type == TYPE_FLOAT;
    json *names = json_array(at->memory);
    for (action op = DO_ATAN; op <= DO_GAMMA; op++) {
        bool is_used = false;
        for (slong k = 0; k < (at->source->leg_count > 0 ? 2 : 1); k++) {
            for (node_id id = 0; id < sums[k]->code->count; id++) {
                is_used = is_used || sums[k]->code->nodes[id].op == op;
            }
        }
        if (is_used) {
            const char *name = pool_format(at->memory, "%s%s", op == DO_ATAN ? "atan" : "tgamma",
                                           is_float ? "f" : "");
            json_push(names, json_string(at->memory, name));
        }
    }
    return names;
}

static json *describe_tolerance(const context *at) {
    enum { DIGITS = 6 };
    const tolerance asked = at->source->wanted->tolerance;
    const char *const keys[] = {"ulp", "rel", "abs"};
    const fmpq *const values[] = {asked.ulp, asked.rel, asked.abs};
    json *out = json_object(at->memory);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (values[i] != NULL) {
            json_set_string(out, keys[i],
                            format_digits(at->memory, values[i], DIGITS, ARF_RND_CEIL));
        }
    }
    return out;
}

json *describe_family(pool *memory, const family *source) {
    const request *wanted = source->wanted;
    const context at = {memory, source, POOL_NEW(memory, const char *, wanted->parameter_count)};
    json *parameters = json_array(memory);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        const parameter *own = &wanted->parameters[i];
        at.names[i] = name_in_c(memory, wanted, i);
        json *range = describe_range(&at, own->rounded_ends[0], own->rounded_ends[1], at.names[i]);
        json_set_string(range, "written", own->name);
        json_push(parameters, range);
    }
    json *out = json_object(memory);
    json_set(out, "parameters", parameters);
    json_set(out, "tolerance", describe_tolerance(&at));
    json_set_string(out, "measured_error", source->measured_error);
    json_set_string(out, "measured_bound", source->measured_bound);
    json_set_integer(out, "parameter_samples", source->parameter_samples);
    json_set_integer(out, "input_samples", source->input_samples);
    json_set(out, "libm", describe_libm(&at));
    json_set_integer(out, "libm_ulp", FAMILY_LIBM_ULP);
    json_set_boolean(out, "in_pairs", source->in_pairs);
    json_set_integer(out, "derivatives", wanted->derivatives);
    add_route(out, &at);
    if (source->chart != NULL) {
        json_set(out, "chart", describe_chart(&at, source->chart));
    }
    if (source->looped != NULL) {
        json *looped = json_object(memory);
        add_route(looped, &(context){memory, source->looped, at.names});
        json_set(out, "looped", looped);
    }
    return out;
}
