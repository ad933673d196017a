/* Floating-point operations do not associate, so a right operand of equal rank keeps its brackets.
 */
#include "emit/formula.h"

#include <string.h>

#include "base/text.h"
#include "program/opcode.h"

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

/* `symbol` is one of + - * /. */
static formula formula_infix(pool *memory, formula a, char symbol, formula b) {
    if (symbol == '+' && b.binds >= BINDS_PRODUCT && b.text[0] == '-') {
        return formula_infix(memory, a, '-', (formula){b.text + 1, BINDS_PRODUCT});
    }
    const binding binds = symbol == '+' || symbol == '-' ? BINDS_SUM : BINDS_PRODUCT;
    const binding tighter = binds == BINDS_SUM ? BINDS_PRODUCT : BINDS_SIGN;
    return (formula){pool_format(memory, "%s %c %s", bracketed(memory, a, binds), symbol,
                                 bracketed(memory, b, tighter)),
                     binds};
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

static formula operand_at(const char *letter, const formula *operands) {
    return operands[*letter - 'a'];
}

/* In a call an operand stands between a bracket or a space, and a bracket or a comma. */
static formula apply_call(pool *memory, const char *pattern, const formula *operands) {
    text written = text_new(memory);
    for (const char *at = pattern; *at != '\0'; at++) {
        if (strchr("abcd", *at) != NULL && strchr("( ", at[-1]) != NULL &&
            strchr("),", at[1]) != NULL) {
            text_add(&written, operand_at(at, operands).text);
        } else {
            text_format(&written, "%c", *at);
        }
    }
    return formula_whole(written.data);
}

static formula apply_operator(pool *memory, formula a, const char *symbol, formula b) {
    if (strchr("+-*/", *symbol) != NULL) {
        return formula_infix(memory, a, *symbol, b);
    }
    /* Compilers warn of a sum beside these operators that has no brackets. */
    const binding binds = *symbol == '&' ? BINDS_AND : BINDS_SHIFT;
    const char *left = a.binds == binds ? a.text : bracketed(memory, a, BINDS_SIGN);
    return (formula){pool_format(memory, "%s %.*s %s", left, (int)strcspn(symbol, " "), symbol,
                                 bracketed(memory, b, BINDS_SIGN)),
                     binds};
}

/* The cast is of `a`, or of all that follows it in brackets. */
static formula apply_cast(pool *memory, const char *pattern, const formula *operands) {
    const int length = (int)strcspn(pattern, ")") + 1;
    const char *rest = pattern + length;
    formula cast[MOST_OPERANDS] = {operands[0], operands[1], operands[2]};
    if (*rest == '(') {
        cast[0] = formula_apply(memory, pool_string(memory, rest + 1, strlen(rest) - 2), operands);
        rest = "a";
    }
    cast[0] = (formula){
        pool_format(memory, "%.*s%s", length, pattern, bracketed(memory, cast[0], BINDS_SIGN)),
        BINDS_SIGN};
    return formula_apply(memory, rest, cast);
}

/* A pattern is a call, a sign before `a`, a member of `a`, or operators to be taken from the left.
 * It may start with a cast. */
formula formula_apply(pool *memory, const char *pattern, const formula *operands) {
    if (strncmp(pattern, "rt_", 3) == 0) {
        return apply_call(memory, pattern, operands);
    }
    if (*pattern == '(') {
        return apply_cast(memory, pattern, operands);
    }
    if (*pattern != 'a' || pattern[1] == '.') {
        const char *operand = bracketed(memory, operands[0], BINDS_WHOLE);
        return *pattern == 'a'
                   ? formula_whole(pool_format(memory, "%s%s", operand, pattern + 1))
                   : (formula){pool_format(memory, "%c%s", *pattern, operand), BINDS_SIGN};
    }
    formula result = operands[0];
    for (const char *at = pattern; at[1] != '\0';) {
        const char *symbol = at + 2;
        at = symbol + strcspn(symbol, " ") + 1;
        result = apply_operator(memory, result, symbol, operand_at(at, operands));
    }
    return result;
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
