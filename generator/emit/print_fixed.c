/* Prints a fixed-point kernel as C. Every local is an int32_t, and every operation has an operand
 * that wide, so the code is right where int has 16 bits too. */
#include "emit/print.h"

typedef struct {
    const char *text;
    slong bits; /* of its C type */
    bool is_primary;
} expression;

static const char *bracketed(pool *memory, expression value) {
    return value.is_primary ? value.text : pool_format(memory, "(%s)", value.text);
}

static const char *widened(pool *memory, expression value, slong bits) {
    const char *written = bracketed(memory, value);
    return value.bits >= bits ? written : pool_format(memory, "(int%ld_t)%s", bits, written);
}

static expression print_rescale(pool *memory, expression value, slong shift) {
    const char *shifted =
        shift == 0 ? value.text : pool_format(memory, "%s >> %ld", bracketed(memory, value), shift);
    if (value.bits > FIXED_BITS) {
        return (expression){pool_format(memory, "(int32_t)(%s)", shifted), FIXED_BITS, true};
    }
    return (expression){shifted, value.bits, value.is_primary && shift == 0};
}

static bool is_high_product(const program *code, const step *at) {
    return at->op == OP_FIXED_SHIFT && code->steps[at->operands[0]].op == OP_FIXED_MUL &&
           code->steps[at->operands[1]].integer >= FIXED_BITS;
}

static expression print_operation(pool *memory, const program *code, const step *at,
                                  const expression *printed) {
    if (at->op == OP_INPUT || at->op == OP_LOAD) {
        return (expression){pool_format(memory, at->op == OP_LOAD ? "row->%s" : "%s", at->name),
                            at->held.bits, true};
    }
    if (at->op == OP_INTEGER) {
        return (expression){pool_format(memory, "%ld", at->integer), 0, true};
    }
    const expression a = printed[at->operands[0]];
    if (at->op == OP_FIXED_SHIFT) {
        const step *source = &code->steps[at->operands[0]];
        const slong shift = code->steps[at->operands[1]].integer;
        if (!is_high_product(code, at)) {
            return print_rescale(memory, a, shift);
        }
        /* Two shifts round down just as one does. */
        const char *high =
            pool_format(memory, "frobgen_high_product(%s, %s)", printed[source->operands[0]].text,
                        printed[source->operands[1]].text);
        return print_rescale(memory, (expression){high, FIXED_BITS, true}, shift - FIXED_BITS);
    }
    const expression b = printed[at->operands[1]];
    const char *first = widened(memory, a, b.bits >= at->held.bits ? 0 : at->held.bits);
    return (expression){pool_format(memory, "%s %c %s", first, at->op == OP_FIXED_MUL ? '*' : '+',
                                    bracketed(memory, b)),
                        at->held.bits, false};
}

json *print_fixed_kernel(pool *memory, const program *code) {
    expression *printed = POOL_NEW(memory, expression, code->count);
    json *steps = json_array(memory);
    bool takes_high_product = false;
    for (step_id i = 0; i < code->count; i++) {
        const step *at = &code->steps[i];
        takes_high_product = takes_high_product || is_high_product(code, at);
        printed[i] = print_operation(memory, code, at, printed);
        if (at->name != NULL && step_arity(at) > 0 && i < code->count - 1) {
            json *local = json_object(memory);
            json_set_string(local, "name", at->name);
            json_set_string(local, "value", printed[i].text);
            json_set_integer(local, "fraction", at->held.fraction);
            json_push(steps, local);
            printed[i] = (expression){at->name, FIXED_BITS, true};
        }
    }
    json *body = json_object(memory);
    json_set(body, "steps", steps);
    json_set_string(body, "result", printed[code->count - 1].text);
    json_set_boolean(body, "takes_high_product", takes_high_product);
    return body;
}
