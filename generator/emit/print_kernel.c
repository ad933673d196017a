/* Prints a kernel as C. Brackets keep every operation's operands as the kernel has them. */
#include <string.h>

#include "emit/formula.h"
#include "emit/print.h"

enum {
    MOST_NESTED_OPERATIONS = 3, /* an unnamed step with this many gets a name after all */
    SMALL_INTEGER_BITS = 10     /* an unnamed integer below 2^this is written where it is used */
};

typedef struct {
    pool *memory;
    const kernel *code;
    dialect kind;
    formula *printed;  /* how each step is referred to */
    slong *operations; /* in that text */
    slong *uses;
    slong names_made;
    json *constants;
    json *loads;
    json *steps;
} printer;

static bool is_taken(const kernel *code, const char *name) {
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

static formula declare(printer *out, json *list, const step *at, formula value, const char *note) {
    return formula_declare(out->memory, list, at->is_pair ? "rt_pair" : "REAL", name_for(out, at),
                           value, note);
}

static const char *spread(const printer *out, const arf_t value) {
    return literal_spread(out->memory, out->kind,
                          literal_text(out->memory, out->code->type, value));
}

static formula print_constant(printer *out, const step *at) {
    const constant *value = &at->constant;
    const format *type = out->code->type;
    if (at->name == NULL && !at->is_pair && arf_is_int(value->hi) &&
        arf_cmpabs_2exp_si(value->hi, SMALL_INTEGER_BITS) < 0) {
        const char *digits =
            pool_format(out->memory, "%ld.0%s", arf_get_si(value->hi, ARF_RND_NEAR),
                        type->type == TYPE_FLOAT ? "f" : "");
        return formula_literal(out->memory, out->kind, digits);
    }
    const char *literal = spread(out, value->hi);
    if (at->is_pair) {
        literal = pool_format(out->memory, "{%s, %s}", literal, spread(out, value->lo));
    }
    const char *note =
        value->note != NULL ? value->note : format_decimal(out->memory, type, value->hi);
    return declare(out, out->constants, at, formula_whole(literal), note);
}

static formula call(const printer *out, const step *at, const char *name, bool takes_pairs) {
    formula arguments[3];
    for (slong k = 0; k < opcode_arity(at->op); k++) {
        const formula halves[] = {out->printed[at->operands[k]],
                                  formula_literal(out->memory, out->kind, "0")};
        arguments[k] = takes_pairs && !out->code->steps[at->operands[k]].is_pair
                           ? formula_call(out->memory, "rt_pair_of", halves, 2)
                           : halves[0];
    }
    return formula_call(out->memory, name, arguments, opcode_arity(at->op));
}

static formula print_load(const printer *out, const step *at) {
    return formula_whole(at->is_pair ? pool_format(out->memory, "rt_pair_of(row[%ld], row[%ld])",
                                                   at->column, at->column + 1)
                                     : pool_format(out->memory, "row[%ld]", at->column));
}

static formula print_operation(printer *out, const step *at) {
    static const char symbols[] = {[OP_ADD] = '+', [OP_SUB] = '-', [OP_MUL] = '*', [OP_DIV] = '/'};
    static const char *const calls[] = {[OP_ABS] = "rt_abs",
                                        [OP_FLIP] = "rt_flip",
                                        [OP_EXACT_SUM] = "rt_exact_sum",
                                        [OP_EXACT_PRODUCT] = "rt_exact_product",
                                        [OP_PAIR_ADD] = "rt_pair_add",
                                        [OP_PAIR_MUL] = "rt_pair_mul",
                                        [OP_RECIPROCAL] = "rt_reciprocal",
                                        [OP_LOG] = "rt_log",
                                        [OP_POWER] = "rt_power",
                                        [OP_COS] = "rt_cos",
                                        [OP_SIN] = "rt_sin"};
    const formula *printed = out->printed;
    const step_id *of = at->operands;
    switch (at->op) {
    case OP_INPUT:
        return formula_whole("x");
    case OP_CONSTANT:
        return print_constant(out, at);
    case OP_LOAD:
        return print_load(out, at);
    case OP_NEG:
        return formula_neg(out->memory, printed[of[0]]);
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
    case OP_DIV:
        return formula_infix(out->memory, printed[of[0]], symbols[at->op], printed[of[1]]);
    case OP_MULADD:
        return formula_muladd(out->memory, out->kind, printed[of[0]], printed[of[1]],
                              printed[of[2]]);
    case OP_HIGH:
        return formula_whole(pool_format(out->memory, "%s.hi", printed[of[0]].text));
    default:
        return call(out, at, calls[at->op], opcode_takes_pairs(at->op));
    }
}

static formula print_step(printer *out, step_id id) {
    const step *at = &out->code->steps[id];
    const formula value = print_operation(out, at);
    if (at->op == OP_INPUT || at->op == OP_CONSTANT || id == out->code->count - 1) {
        return value;
    }
    const bool is_free = at->op == OP_HIGH || (at->op == OP_LOAD && !at->is_pair);
    slong operations = is_free ? 0 : 1;
    for (slong k = 0; k < opcode_arity(at->op); k++) {
        operations += out->operations[at->operands[k]];
    }
    const bool is_repeated = out->uses[id] > 1 && operations > 0;
    if (at->name != NULL || is_repeated || operations >= MOST_NESTED_OPERATIONS) {
        return declare(out, at->op == OP_LOAD ? out->loads : out->steps, at, value, NULL);
    }
    out->operations[id] = operations;
    return value;
}

json *print_kernel(pool *memory, const kernel *code, dialect kind) {
    printer out = {.memory = memory,
                   .code = code,
                   .kind = kind,
                   .printed = POOL_NEW(memory, formula, code->count),
                   .operations = POOL_NEW(memory, slong, code->count),
                   .uses = POOL_NEW(memory, slong, code->count),
                   .constants = json_array(memory),
                   .loads = json_array(memory),
                   .steps = json_array(memory)};
    for (step_id i = 0; i < code->count; i++) {
        for (slong k = 0; k < opcode_arity(code->steps[i].op); k++) {
            out.uses[code->steps[i].operands[k]]++;
        }
    }
    out.uses[code->count - 1]++;
    bool uses_x = false;
    for (step_id i = 0; i < code->count; i++) {
        out.printed[i] = print_step(&out, i);
        uses_x = uses_x || (code->steps[i].op == OP_INPUT && out.uses[i] > 0);
    }
    json *body = json_object(memory);
    json_set(body, "constants", out.constants);
    json_set(body, "loads", out.loads);
    json_set(body, "steps", out.steps);
    json_set_string(body, "result", out.printed[code->count - 1].text);
    json_set_boolean(body, "uses_x", uses_x);
    return body;
}
