/* Builds a tree from tokens, by recursive descent:
 *
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed | power }
 *     signed  = ("+" | "-") signed | power
 *     power   = primary { "'" | "!" } [ "^" signed ]
 *     primary = number | name | name "(" sum ")" | "(" sum ")" | "d/dx" power
 */
#include "syntax/names.h"
#include "syntax/parser.h"

enum { CHAIN_LENGTH = 16 };

bool parser_take(parser *P, token_kind kind) {
    const bool found = field_ok(P->K) && P->next->kind == kind;
    P->next += found ? 1 : 0;
    return found;
}

span parser_since(const parser *P, const token *first) {
    return P->next > first ? span_join(first->where, P->next[-1].where) : first->where;
}

const char *parser_quote(parser *P, const token *first) {
    return reader_quote(P->R, parser_since(P, first));
}

/* Gives `e` its span, which is also that of any failure in building it. */
static const expr *finish(parser *P, const token *first, const expr *e) {
    field_point_at(P->K, parser_since(P, first));
    return expr_at(P->K, e, parser_since(P, first));
}

const expr *parser_refuse(parser *P, span where, const char *cause, const char *remedy) {
    reader_refuse(P->R, where, cause, remedy);
    return expr_si(P->K, 1);
}

void parser_expect(parser *P, token_kind kind) {
    const token *own = P->next;
    if (!field_ok(P->K) || parser_take(P, kind)) {
        return;
    }
    if (own->kind == TOKEN_NUMBER) {
        parser_refuse(P, own->where, "an operator is missing before this number",
                      "write * or ^ before it");
    } else if (own->kind == TOKEN_COMMA) {
        parser_refuse(P, own->where, "a comma cannot stand here",
                      "give one formula, with a point in decimals and one argument in functions");
    } else {
        parser_refuse(
            P, own->where,
            pool_format(&P->R->memory, "\"%s\" cannot stand here", reader_quote(P->R, own->where)),
            own->kind == TOKEN_DOT ? "write * for a product" : "remove it");
    }
}

const expr *grammar_bracket(parser *P) {
    parser_take(P, TOKEN_OPEN);
    const expr *e = grammar_sum(P);
    parser_expect(P, TOKEN_CLOSE);
    return e;
}

bool parser_at_factor(const parser *P) {
    const token_kind kind = P->next->kind;
    return field_ok(P->K) && (kind == TOKEN_NAME || kind == TOKEN_OPEN || kind == TOKEN_OPERATOR);
}

bool parser_at_unknown(const parser *P) {
    return P->next->kind == TOKEN_OPERATOR ||
           roles_hold_unknown(P->R->roles, P->next, token_skip(P->next));
}

bool parser_check_variable(parser *P, const token *derivative) {
    const char *variable = P->R->roles.variable;
    if (variable == NULL) {
        parser_refuse(P, derivative->where, "a constant cannot hold a derivative",
                      "give its value alone");
    } else if (derivative->by != NULL && !name_is(derivative->by, variable)) {
        parser_refuse(P, derivative->where,
                      pool_format(&P->R->memory, "this derivative is by %s, but the variable is %s",
                                  derivative->by, variable),
                      "an ordinary differential equation has one variable");
    }
    return field_ok(P->K);
}

/* `total` counts the derivatives that have been taken of one operand. */
static const expr *differentiate(parser *P, const expr *e, const token *derivative, slong *total) {
    /* In dy/dx + dz/dx, z would be a parameter, and its term would vanish. */
    if (*total == 0 && e->kind == EXPR_NUMBER && number_has_parameters(P->K, e->value) &&
        (derivative->by != NULL || derivative->style != STYLE_PLAIN)) {
        return parser_refuse(P, span_join(e->where, derivative->where),
                             "this is the derivative of a constant",
                             "an equation has one unknown; give other functions as expressions");
    }
    *total += derivative->order;
    if (*total > PRIME_LIMIT) {
        field_over_limit(P->K, "the order of a derivative", PRIME_LIMIT);
    }
    for (slong k = 0; parser_check_variable(P, derivative) && k < derivative->order; k++) {
        e = expr_derivative(P->K, e);
    }
    return e;
}

/* d/dx takes one factor. Some authors let it take all that follow, so more are refused. */
static const expr *read_operand(parser *P, const token *derivative) {
    if (!parser_take(P, TOKEN_TIMES) && !parser_at_factor(P)) {
        return parser_refuse(P, derivative->where, "this derivative is applied to nothing",
                             "write it like d/dx(x*y)");
    }
    const token *first = P->next;
    const expr *e = grammar_power(P);
    const char *d = reader_quote(P->R, derivative->where), *a = parser_quote(P, first);
    const bool is_closed = P->next[-1].kind == TOKEN_CLOSE;
    const bool divides = !is_closed && parser_take(P, TOKEN_OVER);
    if (divides || parser_at_factor(P) || (!is_closed && parser_take(P, TOKEN_TIMES))) {
        const char *b = reader_quote(P->R, grammar_signed(P)->where), *sign = divides ? "/" : "*";
        reader_refuse_readings(P->R, parser_since(P, derivative),
                               pool_format(&P->R->memory, "%s(%s%s%s)", d, a, sign, b),
                               pool_format(&P->R->memory, "(%s %s)%s%s", d, a, sign, b));
    }
    slong total = 0;
    return differentiate(P, e, derivative, &total);
}

static const expr *read_primary(parser *P) {
    const token *first = P->next;
    if (parser_take(P, TOKEN_NUMBER)) {
        return expr_number(P->K, first->value);
    }
    if (parser_take(P, TOKEN_NAME)) {
        return grammar_name(P, first);
    }
    if (parser_take(P, TOKEN_OPERATOR)) {
        return read_operand(P, first);
    }
    if (first->kind == TOKEN_OPEN && field_ok(P->K)) {
        return grammar_bracket(P);
    }
    return parser_refuse(P, first->where,
                         first->kind == TOKEN_END ? "the text ends too soon"
                                                  : "something is missing here",
                         "add a number, a name or a bracket");
}

static const expr *read_factorial(parser *P, const token *first, const expr *e) {
    if (e->kind != EXPR_NUMBER) {
        return parser_refuse(P, parser_since(P, first), "only a constant has a factorial",
                             "remove the \"!\"");
    }
    return expr_call(P->K, FUNCTION_GAMMA, expr_add(P->K, e, expr_si(P->K, 1)));
}

static const expr *read_primed(parser *P) {
    const token *first = P->next;
    const expr *e = finish(P, first, read_primary(P));
    if (parser_take(P, TOKEN_FACTORIAL)) {
        return finish(P, first, read_factorial(P, first, e));
    }
    const bool is_closed = P->next > first && P->next[-1].kind == TOKEN_CLOSE;
    for (slong total = 0; parser_take(P, TOKEN_PRIME);) {
        const token *prime = P->next - 1;
        if (!is_closed && prime->by == NULL) {
            return parser_refuse(
                P, parser_since(P, first), "only the unknown, or a bracket, takes a prime",
                "an equation has one unknown; give other functions as expressions");
        }
        e = finish(P, first, differentiate(P, e, prime, &total));
    }
    return e;
}

/* Refuses e^2x, which has two readings. */
static void check_exponent_end(parser *P, const token *first, const expr *exponent) {
    reader *R = P->R;
    if (name_is(first->name, "e") && !scope_declares(R->names, "e") && parser_at_factor(P) &&
        exponent->kind == EXPR_NUMBER && P->next[-1].kind != TOKEN_CLOSE &&
        name_is(P->next->name, R->roles.variable)) {
        const char *c = reader_quote(R, exponent->where);
        P->next++;
        reader_refuse_readings(R, parser_since(P, first),
                               pool_format(&R->memory, "e^(%s*%s)", c, R->roles.variable),
                               pool_format(&R->memory, "e^%s*%s", c, R->roles.variable));
    }
}

const expr *grammar_power(parser *P) {
    const token *first = P->next;
    const bool allowed = reader_allows_depth(P->R, ++P->nesting, first->where);
    const expr *e = allowed ? read_primed(P) : finish(P, first, expr_si(P->K, 1));
    if (parser_take(P, TOKEN_POWER)) {
        const expr *exponent = grammar_signed(P);
        check_exponent_end(P, first, exponent);
        e = field_ok(P->K) ? finish(P, first, expr_pow(P->K, e, exponent)) : e;
    }
    P->nesting--;
    return e;
}

const expr *grammar_signed(parser *P) {
    const token *first = P->next;
    bool negative = false;
    while (parser_take(P, TOKEN_PLUS) || parser_take(P, TOKEN_MINUS)) {
        negative = negative != (P->next[-1].kind == TOKEN_MINUS);
    }
    const expr *e = grammar_power(P);
    return negative ? finish(P, first, expr_neg(P->K, e)) : e;
}

/* Refuses 1/2x, which has two readings. The unknown after a divisor is allowed, since it cannot be
 * meant to divide; so is Mathematica's 1/2 x. */
static void check_divisor_end(parser *P, const token *first, span dividend, span divisor) {
    reader *R = P->R;
    if (!parser_at_factor(P) || parser_at_unknown(P) ||
        (P->is_mathematica && P->next->where.start > divisor.start + divisor.length)) {
        return;
    }
    const char *a = reader_quote(R, dividend), *b = reader_quote(R, divisor);
    const char *c = reader_quote(R, grammar_power(P)->where);
    reader_refuse_readings(R, parser_since(P, first),
                           pool_format(&R->memory, "%s/(%s*%s)", a, b, c),
                           pool_format(&R->memory, "(%s/%s)*%s", a, b, c));
}

/* a[n] or (x y)'[x] is not a product. */
static void check_implied_factor(parser *P) {
    const token *open = P->next;
    if (open->style == STYLE_SQUARE && token_encloses(open, TOKEN_NAME) && !parser_at_unknown(P)) {
        parser_refuse(P, span_join(open->where, open[2].where),
                      "this may be an argument, an index or a factor",
                      "write * for a product, or a name such as a_n");
    }
}

static const expr *read_product(parser *P) {
    const token *first = P->next;
    const expr *e = grammar_signed(P);
    while (field_ok(P->K)) {
        check_implied_factor(P);
        if (parser_take(P, TOKEN_OVER)) {
            const expr *divisor = grammar_signed(P);
            check_divisor_end(P, first, e->where, divisor->where);
            e = finish(P, first, expr_div(P->K, e, divisor));
        } else if (parser_take(P, TOKEN_TIMES) || parser_at_factor(P)) {
            const expr *factor = grammar_signed(P);
            e = finish(P, first, expr_mul(P->K, e, factor));
        } else {
            break;
        }
    }
    return e;
}

typedef struct {
    const expr *value;
    bool subtracted;
} signed_term;

static const expr *spanning(parser *P, const expr *e, const signed_term *first,
                            const signed_term *last) {
    const span where = span_join(first->value->where, last->value->where);
    field_point_at(P->K, where);
    return expr_at(P->K, e, where);
}

/* A long sum is added by halves, which keeps the tree shallow and constant sums fast. */
static const expr *add_terms(parser *P, const signed_term *terms, size_t count) {
    if (count > CHAIN_LENGTH) {
        const expr *low = add_terms(P, terms, count / 2);
        const expr *high = add_terms(P, terms + count / 2, count - count / 2);
        return spanning(P, expr_add(P->K, low, high), terms, terms + count - 1);
    }
    const expr *sum = expr_si(P->K, 0);
    for (size_t i = 0; i < count && field_ok(P->K); i++) {
        sum = (terms[i].subtracted ? expr_sub : expr_add)(P->K, sum, terms[i].value);
        sum = spanning(P, sum, terms, terms + i);
    }
    return sum;
}

const expr *grammar_sum(parser *P) {
    signed_term *terms = NULL;
    size_t count = 0;
    do {
        const bool subtracted = count > 0 && P->next[-1].kind == TOKEN_MINUS;
        const expr *value = read_product(P);
        *POOL_APPEND(&P->R->memory, terms, count) = (signed_term){value, subtracted};
    } while (parser_take(P, TOKEN_PLUS) || parser_take(P, TOKEN_MINUS));
    return count == 1 || !field_ok(P->K) ? terms[0].value : add_terms(P, terms, count);
}
