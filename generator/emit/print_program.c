/* Lays out a kernel, a row number, and the choice of a region. */
#include "emit/print.h"
#include "emit/printer.h"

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
    if (!program_is_fixed(code)) {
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

static const program *quick_of(const program *code, const step *call) {
    return call != NULL && call->op == OP_OR_CALL ? code->steps[call->operands[1]].callee : NULL;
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
    value.quick = quick_of(code, call);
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
    const step *call = call_of(out->code, value);
    out->quick = quick_of(out->code, call);
    json *shared = out->steps;
    out->steps = json_array(out->memory);
    json_set(parts, "steps", out->steps);
    json_set_string(parts, "result", print_value(out, value));
    out->steps = shared;
    for (slong i = 0; call != NULL && i < source->region_count; i++) {
        if (source->regions[i].kernel == call->callee) {
            json_set_integer(parts, "region", i + 1);
        }
    }
    if (call != NULL && branch != NULL && !program_is_fixed(out->code)) {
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
    if (program_is_fixed(code)) {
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
