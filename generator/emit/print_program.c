/* Prints a program as C, from the texts of operations.def. Brackets keep every
 * operation's operands as the program has them. */
#include <string.h>

#include "emit/formula.h"
#include "emit/print.h"

enum {
    MOST_NESTED_OPERATIONS = 3, /* an unnamed step with this many gets a name after all */
    SMALL_INTEGER_BITS = 10     /* an integer below 2^this is written in decimal */
};

typedef struct {
    pool *memory;
    const program *code;
    dialect kind;
    const char *input;
    formula *printed;  /* how each step is referred to; no text until it is printed */
    slong *operations; /* in that text */
    slong *uses;
    slong names_made;
    json *constants;
    json *loads;
    json *steps; /* NULL where nothing may be declared */
} printer;

static printer printer_new(pool *memory, const program *code, dialect kind) {
    const printer out = {.memory = memory,
                         .code = code,
                         .kind = kind,
                         .input = code->steps[0].name,
                         .printed = POOL_NEW(memory, formula, code->count),
                         .operations = POOL_NEW(memory, slong, code->count),
                         .uses = POOL_NEW(memory, slong, code->count),
                         .constants = json_array(memory),
                         .loads = json_array(memory),
                         .steps = json_array(memory)};
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        for (slong k = 0; k < step_arity(at); k++) {
            out.uses[at->operands[k]]++;
        }
    }
    out.uses[code->count - 1]++;
    return out;
}

static bool is_taken(const program *code, const char *name) {
    for (step_id i = 0; i < code->count; i++) {
        if (code->steps[i].name != NULL && strcmp(code->steps[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* The step's own name, unless it has none or that is the row's. */
static const char *name_for(printer *out, const step *at) {
    if (at->name != NULL && strcmp(at->name, "row") != 0) {
        return at->name;
    }
    const char *name = NULL;
    do {
        name =
            pool_format(out->memory, "%c%ld", at->op == OP_CONSTANT ? 'k' : 's', ++out->names_made);
    } while (is_taken(out->code, name));
    return name;
}

static bool is_fixed(const program *code) {
    return code->type->type == TYPE_FIXED;
}

static formula declare(printer *out, json *list, const step *at, formula value, const char *note) {
    static const char *const types[] = {
        [KIND_SINGLE] = "REAL",   [KIND_PAIR] = "rt_pair",    [KIND_WORD] = "BITS",
        [KIND_FIXED] = "int32_t", [KIND_UINT32] = "uint32_t", [KIND_UINT64] = "uint64_t",
        [KIND_MASK] = "MASK"};
    note = at->kind == KIND_FIXED ? pool_format(out->memory, "2^%ld", -at->held.fraction) : note;
    return formula_declare(out->memory, list, types[at->kind], name_for(out, at), value, note);
}

static const char *spread(const printer *out, const arf_t value) {
    return literal_spread(out->memory, out->kind,
                          literal_text(out->memory, out->code->type, value));
}

/* One that has no name and was not rounded is written where it is used. */
static formula print_constant(printer *out, const step *at) {
    const constant *value = &at->constant;
    const format *type = out->code->type;
    const bool is_plain = at->name == NULL && at->kind == KIND_SINGLE;
    if (is_plain && arf_is_int(value->hi) &&
        arf_cmpabs_2exp_si(value->hi, SMALL_INTEGER_BITS) < 0) {
        const char *digits =
            pool_format(out->memory, "%ld.0%s", arf_get_si(value->hi, ARF_RND_NEAR),
                        type->type == TYPE_FLOAT ? "f" : "");
        return formula_literal(out->memory, out->kind, digits);
    }
    if (is_plain && value->note == NULL && arb_is_exact(value->ideal) &&
        arf_equal(arb_midref(value->ideal), value->hi)) {
        return formula_literal(out->memory, out->kind, literal_text(out->memory, type, value->hi));
    }
    const char *literal = spread(out, value->hi);
    if (at->kind == KIND_PAIR) {
        literal = pool_format(out->memory, "{%s, %s}", literal, spread(out, value->lo));
    }
    const char *note =
        value->note != NULL ? value->note : format_decimal(out->memory, type, value->hi);
    return declare(out, out->constants, at, formula_whole(literal), note);
}

static formula print_load(const printer *out, const step *at) {
    if (at->kind == KIND_FIXED) {
        return formula_whole(pool_format(out->memory, "row->%s", at->name));
    }
    return formula_whole(at->kind == KIND_PAIR
                             ? pool_format(out->memory, "rt_pair_of(row[%ld], row[%ld])",
                                           at->integer, at->integer + 1)
                             : pool_format(out->memory, "row[%ld]", at->integer));
}

/* Vector code loads the rows itself. */
static formula print_row(const printer *out, formula index) {
    if (out->kind == DIALECT_VECTOR) {
        return formula_whole("row");
    }
    const bool is_struct = is_fixed(out->code);
    const formula row =
        formula_whole(pool_format(out->memory, "%s$table[%s]", is_struct ? "&" : "", index.text));
    return formula_declare(out->memory, out->steps, is_struct ? "$row *" : "SCALAR *", "row", row,
                           NULL);
}

static formula print_operation(printer *out, const step *at) {
    const operation *op = operation_of(at->op);
    formula operands[MOST_OPERANDS] = {0};
    for (slong k = 0; k < op->arity; k++) {
        const formula halves[] = {out->printed[at->operands[k]],
                                  formula_literal(out->memory, out->kind, "0")};
        const bool is_widened =
            op->operands[k] == KIND_PAIR && out->code->steps[at->operands[k]].kind != KIND_PAIR;
        operands[k] = is_widened ? formula_call(out->memory, "rt_pair_of", halves, 2) : halves[0];
    }
    switch (at->op) {
    case OP_INPUT:
        return formula_whole(out->input);
    case OP_CONSTANT:
        return print_constant(out, at);
    case OP_INTEGER:
        return formula_literal(out->memory, DIALECT_SCALAR,
                               pool_format(out->memory, "%ld", at->integer));
    case OP_LOAD:
        return print_load(out, at);
    case OP_ROW:
        return print_row(out, operands[0]);
    case OP_ROW_NUMBER:
        return formula_call(out->memory, "$row_number", operands, op->arity);
    case OP_CALL:
    case OP_CALL_ROW:
        return formula_call(out->memory, "$kernel", operands, op->arity);
    default: {
        const bool differs = out->kind == DIALECT_VECTOR && strcmp(op->vector_text, "SAME") != 0;
        return formula_apply(out->memory, differs ? op->vector_text : op->text, operands);
    }
    }
}

static formula print_step(printer *out, step_id id) {
    const step *at = &out->code->steps[id];
    const formula value = print_operation(out, at);
    const bool may_be_named = step_arity(at) > 0 || (at->op == OP_LOAD && at->kind != KIND_FIXED);
    if (!may_be_named || id == out->code->count - 1 || out->steps == NULL) {
        return value;
    }
    const bool is_free = at->op == OP_HIGH || (at->op == OP_LOAD && at->kind == KIND_SINGLE);
    slong operations = is_free ? 0 : 1;
    for (slong k = 0; k < step_arity(at); k++) {
        operations += out->operations[at->operands[k]];
    }
    const bool is_number = at->kind == KIND_SINGLE || at->kind == KIND_PAIR;
    const bool is_long = is_number && operations >= MOST_NESTED_OPERATIONS;
    if (at->name != NULL || (out->uses[id] > 1 && operations > 0) || is_long) {
        return declare(out, at->op == OP_LOAD ? out->loads : out->steps, at, value, NULL);
    }
    out->operations[id] = is_number ? operations : 0;
    return value;
}

/* Prints the steps that `result` needs, in their order, but for those that are printed already. */
static const char *print_value(printer *out, step_id result) {
    bool *is_needed = POOL_NEW(out->memory, bool, result + 1);
    is_needed[result] = true;
    for (step_id i = result; i >= 0; i--) {
        for (slong k = 0; is_needed[i] && k < step_arity(&out->code->steps[i]); k++) {
            is_needed[out->code->steps[i].operands[k]] = true;
        }
    }
    for (step_id i = 0; i <= result; i++) {
        if (is_needed[i] && out->printed[i].text == NULL) {
            out->printed[i] = print_step(out, i);
        }
    }
    return out->printed[result].text;
}

static json *print_body(pool *memory, const program *code, dialect kind) {
    printer out = printer_new(memory, code, kind);
    json *body = json_object(memory);
    json_set_string(body, "result", print_value(&out, code->count - 1));
    json_set(body, "constants", out.constants);
    json_set(body, "loads", out.loads);
    json_set(body, "steps", out.steps);
    json_set_boolean(body, "uses_x", out.uses[0] > 0);
    return body;
}

json *print_program(pool *memory, const program *code) {
    json *out = json_object(memory);
    json_set(out, "scalar", print_body(memory, code, DIALECT_SCALAR));
    if (!is_fixed(code)) {
        json_set(out, "vector", print_body(memory, program_for_vectors(code), DIALECT_VECTOR));
    }
    return out;
}

/* The call that gives a branch its value, or NULL if that is a constant. */
static const step *call_of(const program *code, step_id value) {
    const step *at = &code->steps[value];
    while (at->callee == NULL && step_arity(at) > 0) {
        at = &code->steps[at->operands[0]];
    }
    return at->callee != NULL ? at : NULL;
}

/* Declares the ends of each interval that the mask tests, as low and high, low2 and high2, and so
 * on. */
static void name_ends(printer *out, step_id mask) {
    const step *at = &out->code->steps[mask];
    if (at->op != OP_WITHIN) {
        for (slong k = 0; k < step_arity(at); k++) {
            name_ends(out, at->operands[k]);
        }
        return;
    }
    const char *suffix =
        ++out->names_made > 1 ? pool_format(out->memory, "%ld", out->names_made) : "";
    for (slong k = 1; k <= 2; k++) {
        const formula end = print_step(out, at->operands[k]);
        const char *name = pool_format(out->memory, "%s%s", k == 1 ? "low" : "high", suffix);
        out->printed[at->operands[k]] =
            formula_declare(out->memory, out->constants, "REAL", name, end, NULL);
    }
}

/* Vector code tests the inputs in one loop and may evaluate them in another, so the result does not
 * use the steps of the test. */
static json *print_vector_branch(pool *memory, const program *code, const step *branch,
                                 const step *call) {
    printer test = printer_new(memory, code, DIALECT_VECTOR);
    printer value = printer_new(memory, code, DIALECT_VECTOR);
    test.input = value.input = "given";
    value.steps = NULL;
    name_ends(&test, branch->operands[0]);
    json *parts = json_object(memory);
    json_set(parts, "constants", test.constants);
    json_set(parts, "steps", test.steps);
    json_set_string(parts, "condition", print_value(&test, branch->operands[0]));
    json_set_string(parts, "argument", print_value(&test, call->operands[0]));
    json_set_string(parts, "result", print_value(&value, branch->operands[1]));
    return parts;
}

/* `branch` is NULL for the value that is left when every test has failed. */
static json *print_branch(printer *out, const evaluator *source, const step *branch,
                          step_id value) {
    json *parts = json_object(out->memory);
    if (branch != NULL) {
        json_set_string(parts, "condition", print_value(out, branch->operands[0]));
    }
    json *shared = out->steps;
    out->steps = json_array(out->memory);
    json_set(parts, "steps", out->steps);
    json_set_string(parts, "result", print_value(out, value));
    out->steps = shared;
    const step *call = call_of(out->code, value);
    for (slong i = 0; call != NULL && i < source->region_count; i++) {
        if (source->regions[i].kernel == call->callee) {
            json_set_integer(parts, "region", i + 1);
        }
    }
    if (call != NULL && branch != NULL && !is_fixed(out->code)) {
        json_set(parts, "vector", print_vector_branch(out->memory, out->code, branch, call));
    }
    return parts;
}

json *print_choice(pool *memory, const evaluator *source) {
    const program *code = source->function;
    printer out = printer_new(memory, code, DIALECT_SCALAR);
    json *choice = json_object(memory);
    json *branches = json_array(memory);
    json_set(choice, "steps", out.steps);
    json_set(choice, "branches", branches);
    const step *last = &code->steps[code->count - 1];
    const bool signs_all =
        last->op == OP_WITH_SIGN && code->steps[last->operands[0]].op == OP_SELECT;
    step_id rest = signs_all ? last->operands[0] : code->count - 1;
    for (; code->steps[rest].op == OP_SELECT; rest = code->steps[rest].operands[2]) {
        json_push(branches,
                  print_branch(&out, source, &code->steps[rest], code->steps[rest].operands[1]));
    }
    if (is_fixed(code)) {
        json_push(branches, print_branch(&out, source, NULL, rest));
    } else {
        json_set_string(choice, "otherwise", print_value(&out, rest));
    }
    if (signs_all) {
        out.printed[last->operands[0]] = formula_whole("y");
        json_set_string(choice, "result", print_operation(&out, last).text);
    }
    return choice;
}
