/* Prints a kernel as C. Brackets keep every operation's operands as the kernel has them. */
#include <string.h>

#include "emit/print.h"

/* How tightly C binds an expression, loosest first. */
typedef enum { BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_WHOLE } binding;

enum {
    MOST_NESTED_OPERATIONS = 3, /* an unnamed step with this many gets a name after all */
    SMALL_INTEGER_BITS = 10     /* an unnamed integer below 2^this is written where it is used */
};

typedef struct {
    const char *text;
    binding binds;
    slong operations; /* in the text */
} expression;

typedef struct {
    pool *memory;
    const kernel *code;
    dialect kind;
    expression *printed; /* how each step is referred to */
    slong *uses;
    slong names_made;
    json *constants;
    json *loads;
    json *steps;
} printer;

static expression whole(const char *written) {
    return (expression){.text = written, .binds = BINDS_WHOLE};
}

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

static expression declare(printer *out, json *list, const step *at, const char *value,
                          const char *note) {
    const char *name = name_for(out, at);
    json *local = json_object(out->memory);
    json_set_string(local, "type", at->is_pair ? "rt_pair" : "REAL");
    json_set_string(local, "name", name);
    json_set_string(local, "value", value);
    if (note != NULL) {
        json_set_string(local, "note", note);
    }
    json_push(list, local);
    return whole(name);
}

static const char *spread(const printer *out, const arf_t value) {
    return literal_spread(out->memory, out->kind,
                          literal_text(out->memory, out->code->type, value));
}

static expression print_constant(printer *out, const step *at) {
    const constant *value = &at->constant;
    const format *type = out->code->type;
    if (at->name == NULL && !at->is_pair && arf_is_int(value->hi) &&
        arf_cmpabs_2exp_si(value->hi, SMALL_INTEGER_BITS) < 0) {
        const char *digits =
            pool_format(out->memory, "%ld.0%s", arf_get_si(value->hi, ARF_RND_NEAR),
                        type->type == TYPE_FLOAT ? "f" : "");
        const bool is_signed = out->kind == DIALECT_SCALAR && *digits == '-';
        return (expression){.text = literal_spread(out->memory, out->kind, digits),
                            .binds = is_signed ? BINDS_SIGN : BINDS_WHOLE};
    }
    const char *literal = spread(out, value->hi);
    if (at->is_pair) {
        literal = pool_format(out->memory, "{%s, %s}", literal, spread(out, value->lo));
    }
    const char *note =
        value->note != NULL ? value->note : format_decimal(out->memory, type, value->hi);
    return declare(out, out->constants, at, literal, note);
}

/* Operand k, in brackets unless it binds at least as tightly as `least`. */
static const char *operand(const printer *out, const step *at, slong k, binding least) {
    const expression *value = &out->printed[at->operands[k]];
    return value->binds >= least ? value->text : pool_format(out->memory, "(%s)", value->text);
}

static expression infix(const printer *out, const step *at, char symbol, binding binds) {
    const binding tighter = binds == BINDS_SUM ? BINDS_PRODUCT : BINDS_SIGN;
    return (expression){.text = pool_format(out->memory, "%s %c %s", operand(out, at, 0, binds),
                                            symbol, operand(out, at, 1, tighter)),
                        .binds = binds};
}

static expression call(const printer *out, const step *at, const char *name, bool takes_pairs) {
    text written = text_new(out->memory);
    text_format(&written, "rt_%s(", name);
    for (slong k = 0; k < opcode_arity(at->op); k++) {
        const char *argument = operand(out, at, k, BINDS_SUM);
        text_add(&written, k > 0 ? ", " : "");
        if (takes_pairs && !out->code->steps[at->operands[k]].is_pair) {
            text_format(&written, "rt_pair_of(%s, %s)", argument,
                        literal_spread(out->memory, out->kind, "0"));
        } else {
            text_add(&written, argument);
        }
    }
    text_add(&written, ")");
    return whole(written.data);
}

static expression print_muladd(const printer *out, const step *at) {
    if (out->kind == DIALECT_VECTOR) {
        return call(out, at, "muladd", false);
    }
    const expression product = infix(out, at, '*', BINDS_PRODUCT);
    return (expression){
        .text = pool_format(out->memory, "%s + %s", product.text, operand(out, at, 2, BINDS_SIGN)),
        .binds = BINDS_SUM};
}

static expression print_load(const printer *out, const step *at) {
    return whole(at->is_pair ? pool_format(out->memory, "rt_pair_of(row[%ld], row[%ld])",
                                           at->column, at->column + 1)
                             : pool_format(out->memory, "row[%ld]", at->column));
}

static expression print_operation(printer *out, const step *at) {
    switch (at->op) {
    case OP_INPUT:
        return whole("x");
    case OP_CONSTANT:
        return print_constant(out, at);
    case OP_LOAD:
        return print_load(out, at);
    case OP_NEG:
        return (expression){.text =
                                pool_format(out->memory, "-%s", operand(out, at, 0, BINDS_WHOLE)),
                            .binds = BINDS_SIGN};
    case OP_ABS:
        return call(out, at, "abs", false);
    case OP_FLIP:
        return call(out, at, "flip", false);
    case OP_ADD:
        return infix(out, at, '+', BINDS_SUM);
    case OP_SUB:
        return infix(out, at, '-', BINDS_SUM);
    case OP_MUL:
        return infix(out, at, '*', BINDS_PRODUCT);
    case OP_DIV:
        return infix(out, at, '/', BINDS_PRODUCT);
    case OP_MULADD:
        return print_muladd(out, at);
    case OP_EXACT_SUM:
        return call(out, at, "exact_sum", false);
    case OP_EXACT_PRODUCT:
        return call(out, at, "exact_product", false);
    case OP_PAIR_ADD:
        return call(out, at, "pair_add", true);
    case OP_PAIR_MUL:
        return call(out, at, "pair_mul", true);
    case OP_RECIPROCAL:
        return call(out, at, "reciprocal", false);
    case OP_HIGH:
        return whole(pool_format(out->memory, "%s.hi", operand(out, at, 0, BINDS_WHOLE)));
    case OP_LOG:
        return call(out, at, "log", true);
    case OP_POWER:
        return call(out, at, "power", true);
    case OP_COS:
        return call(out, at, "cos", true);
    case OP_SIN:
        return call(out, at, "sin", true);
    case OP_RESCALE:
        break;
    }
    flint_abort();
}

static expression print_step(printer *out, step_id id) {
    const step *at = &out->code->steps[id];
    expression value = print_operation(out, at);
    if (at->op == OP_INPUT || at->op == OP_CONSTANT || id == out->code->count - 1) {
        return value;
    }
    const bool is_free = at->op == OP_HIGH || (at->op == OP_LOAD && !at->is_pair);
    value.operations = is_free ? 0 : 1;
    for (slong k = 0; k < opcode_arity(at->op); k++) {
        value.operations += out->printed[at->operands[k]].operations;
    }
    const bool is_repeated = out->uses[id] > 1 && value.operations > 0;
    if (at->name != NULL || is_repeated || value.operations >= MOST_NESTED_OPERATIONS) {
        return declare(out, at->op == OP_LOAD ? out->loads : out->steps, at, value.text, NULL);
    }
    return value;
}

json *print_kernel(pool *memory, const kernel *code, dialect kind) {
    printer out = {.memory = memory,
                   .code = code,
                   .kind = kind,
                   .printed = POOL_NEW(memory, expression, code->count),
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
