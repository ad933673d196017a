/* Lays out a function of a family: the steps before its loop, the parts of the loop, and the steps
 * after it. */
#include <string.h>

#include "emit/print.h"
#include "emit/printer.h"

typedef enum {
    PART_TEST,
    PART_EACH,
    PART_RATIOS,
    PART_BODY,
    PART_CARRIED,
    PART_AFTER,
    PART_COUNT
} loop_part;

typedef struct {
    printer out;
    json *body;
    json *loop; /* NULL until it begins */
    json *parts[PART_COUNT];
    json *variables; /* of the steps that take one, by their names; NULL unless any may */
    bool is_past_test;
    const char **arrays; /* for a step that runs for each term, the one that keeps its values */
} function_printer;

/* What the loop reads from before it gets a name there, and so does a pair whose halves are stored.
 * The four readers of a term's value are one statement. */
static void count_uses(printer *out) {
    const program *code = out->code;
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        for (slong k = 0; at->runs != RUNS_ONCE && k < step_arity(at); k++) {
            out->uses[at->operands[k]] += code->steps[at->operands[k]].runs == RUNS_ONCE;
            out->uses[at->operands[k]] -= at->op == OP_OF_TERM && at->integer > 0;
        }
    }
    for (slong i = 0; i < code->results.count; i++) {
        const step_id id = code->results.ids[i];
        out->uses[id] += code->steps[id].kind == KIND_PAIR ? 2 : 1;
    }
}

static void begin_loop(function_printer *self) {
    static const char *const keys[PART_COUNT] = {"test", "each",    "ratios",
                                                 "body", "carried", "after"};
    pool *memory = self->out.memory;
    self->loop = json_object(memory);
    json_set(self->body, "loop", self->loop);
    json_set_integer(self->loop, "first_index", self->out.code->loop.first_index);
    json_set_integer(self->loop, "stride", self->out.code->loop.stride);
    json_set_integer(self->loop, "terms", LOOP_TURN_TERMS);
    json_set_integer(self->loop, "limit", self->out.code->loop.limit);
    for (loop_part part = 0; part < PART_COUNT; part++) {
        self->parts[part] = json_array(memory);
        json_set(self->loop, keys[part], self->parts[part]);
    }
}

/* The list that the step is declared in, if it is. */
static json *list_for(function_printer *self, const step *at) {
    if (at->runs != RUNS_ONCE && self->loop == NULL) {
        begin_loop(self);
    }
    if (self->loop == NULL) {
        return self->out.steps;
    }
    const loop_part in_turn = self->is_past_test ? PART_BODY : PART_TEST;
    const loop_part in_loop = at->runs == RUNS_EACH_TERM ? PART_EACH : in_turn;
    return self->parts[at->runs == RUNS_ONCE ? PART_AFTER : in_loop];
}

static formula print_of_term(function_printer *self, const step *at) {
    printer *out = &self->out;
    const step_id each = at->operands[0];
    if (self->arrays[each] == NULL) {
        self->arrays[each] = at->name;
        formula_declare(out->memory, self->parts[PART_RATIOS], printer_type(at->kind), at->name,
                        print_widened(out, each, at->kind), NULL);
    }
    return formula_whole(pool_format(out->memory, "%s[%ld]", self->arrays[each], at->integer));
}

static void print_assignment(function_printer *self, const step *at) {
    const printer *out = &self->out;
    const step *carried = &out->code->steps[at->operands[0]];
    json *value = json_object(out->memory);
    json_set_string(value, "type", printer_type(carried->kind));
    json_set_string(value, "name", carried->name);
    json_set_string(value, "first", print_widened(out, carried->operands[0], carried->kind).text);
    json_set_string(value, "next", print_widened(out, at->operands[1], carried->kind).text);
    json_push(self->parts[PART_CARRIED], value);
}

/* Whether no later statement can read an earlier step of this one's variable. A reader that has no
 * name may be written out inside a later statement, so it counts as one. */
static bool is_variable_free(const program *code, step_id id) {
    for (step_id reader = 0; reader < code->count; reader++) {
        const step *at = &code->steps[reader];
        const bool is_past = reader == id || (reader < id && at->name != NULL);
        for (slong k = 0; !is_past && k < step_arity(at); k++) {
            const char *held = at->operands[k] < id ? code->steps[at->operands[k]].variable : NULL;
            if (held != NULL && strcmp(held, code->steps[id].variable) == 0) {
                return false;
            }
        }
    }
    return true;
}

static void print_next(function_printer *self, step_id id) {
    printer *out = &self->out;
    const step *at = &out->code->steps[id];
    out->steps = list_for(self, at);
    if (at->op == OP_CARRIED) {
        out->printed[id] = formula_whole(at->name);
    } else if (at->op == OP_OF_TERM) {
        out->printed[id] = print_of_term(self, at);
    } else if (at->op == OP_ASSIGN) {
        print_assignment(self, at);
    } else if (at->op == OP_WHILE) {
        json_set_string(self->loop, "goes_on", out->printed[at->operands[0]].text);
        self->is_past_test = true;
    } else if (self->variables != NULL && at->variable != NULL && is_variable_free(out->code, id)) {
        json_set_string(self->variables, print_step(out, id).text, at->variable);
        out->printed[id] = formula_whole(at->variable);
    } else {
        out->printed[id] = print_step(out, id);
    }
}

/* The names of the arguments that the body reads. */
static json *describe_reads(const printer *out) {
    json *reads = json_object(out->memory);
    for (step_id id = 0; id < out->code->count; id++) {
        const step *at = &out->code->steps[id];
        if (at->op == OP_LOAD || (at->op == OP_INPUT && out->uses[id] > 0)) {
            const char *written = at->op == OP_LOAD ? out->row : at->name;
            const char *name = pool_string(out->memory, written, strcspn(written, "["));
            if (json_get(reads, name) == NULL) {
                json_set_boolean(reads, name, true);
            }
        }
    }
    return reads;
}

json *print_function(pool *memory, const program *code, function_style style) {
    const bool is_scalar = style == FUNCTION_SCALAR || style == FUNCTION_IN_PLACE;
    function_printer self = {
        .out = printer_new(memory, code, is_scalar ? DIALECT_SCALAR : DIALECT_VECTOR),
        .body = json_object(memory),
        .arrays = POOL_NEW(memory, const char *, code->count)};
    printer *out = &self.out;
    out->row = "coefficient";
    out->row_holds = style == FUNCTION_VECTOR ? DIALECT_VECTOR : DIALECT_SCALAR;
    count_uses(out);
    if (style == FUNCTION_IN_PLACE) {
        self.variables = json_object(memory);
        json_set(self.body, "variables", self.variables);
    }
    json_set(self.body, "constants", out->constants);
    json_set(self.body, "loads", out->loads);
    json_set(self.body, "steps", out->steps);
    for (step_id id = 0; id < code->count; id++) {
        print_next(&self, id);
    }
    json *results = json_array(memory);
    for (slong i = 0; i < code->results.count; i++) {
        const formula result = print_widened(out, code->results.ids[i], code->result_kind);
        json_push(results, json_string(memory, result.text));
    }
    json_set(self.body, "results", results);
    json_set(self.body, "reads", describe_reads(out));
    return self.body;
}
