/* Floating-point operations do not associate, so a right operand of equal rank keeps its brackets.
 */
#include "emit/formula.h"

#include "base/text.h"

formula formula_whole(const char *written) {
    return (formula){written, BINDS_WHOLE};
}

formula formula_literal(pool *memory, dialect kind, const char *digits) {
    const bool is_signed = kind == DIALECT_SCALAR && *digits == '-';
    return (formula){literal_spread(memory, kind, digits), is_signed ? BINDS_SIGN : BINDS_WHOLE};
}

static const char *bracketed(pool *memory, formula a, binding least) {
    return a.binds >= least ? a.text : pool_format(memory, "(%s)", a.text);
}

formula formula_neg(pool *memory, formula a) {
    return (formula){pool_format(memory, "-%s", bracketed(memory, a, BINDS_WHOLE)), BINDS_SIGN};
}

formula formula_infix(pool *memory, formula a, char symbol, formula b) {
    if (symbol == '+' && b.binds >= BINDS_PRODUCT && b.text[0] == '-') {
        return formula_infix(memory, a, '-', (formula){b.text + 1, BINDS_PRODUCT});
    }
    const binding binds = symbol == '+' || symbol == '-' ? BINDS_SUM : BINDS_PRODUCT;
    const binding tighter = binds == BINDS_SUM ? BINDS_PRODUCT : BINDS_SIGN;
    return (formula){pool_format(memory, "%s %c %s", bracketed(memory, a, binds), symbol,
                                 bracketed(memory, b, tighter)),
                     binds};
}

formula formula_muladd(pool *memory, dialect kind, formula a, formula b, formula c) {
    return kind == DIALECT_VECTOR ? formula_call(memory, "rt_muladd", (const formula[]){a, b, c}, 3)
                                  : formula_infix(memory, formula_infix(memory, a, '*', b), '+', c);
}

formula formula_call(pool *memory, const char *name, const formula *operands, slong count) {
    text written = text_new(memory);
    text_format(&written, "%s(", name);
    for (slong k = 0; k < count; k++) {
        text_format(&written, "%s%s", k > 0 ? ", " : "", operands[k].text);
    }
    text_add(&written, ")");
    return formula_whole(written.data);
}

formula formula_declare(pool *memory, json *list, const char *type, const char *name, formula value,
                        const char *note) {
    json *local = json_object(memory);
    json_set_string(local, "type", type);
    json_set_string(local, "name", name);
    json_set_string(local, "value", value.text);
    if (note != NULL) {
        json_set_string(local, "note", note);
    }
    json_push(list, local);
    return formula_whole(name);
}
