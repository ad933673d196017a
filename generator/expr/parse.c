/* Builds a tree from tokens, by recursive descent:
 *
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed | power }
 *     signed  = ("+" | "-") signed | power
 *     power   = primary { "'" } [ "^" signed ]
 *     primary = number | name | name "(" sum ")" | "(" sum ")"
 *
 * After a failure every rule returns at once, with some valid tree. */
#include "base/text.h"
#include "expr/field.h"
#include "expr/token.h"

#include <string.h>

enum { NESTING_LIMIT = 200, PRIME_LIMIT = 1000, CHAIN_LENGTH = 16, QUOTE_LENGTH = 60 };

typedef struct {
    field *K;
    scope *names;
    pool memory;
    roles roles;
    token_list tokens;
    const token *next;
    slong nesting;
} parser;

static const expr *read_sum(parser *P);
static const expr *read_signed(parser *P);
static const expr *read_power(parser *P);

static bool take(parser *P, token_kind kind) {
    const bool found = field_ok(P->K) && P->next->kind == kind;
    P->next += found ? 1 : 0;
    return found;
}

/* From `first` to the last token taken. */
static span since(const parser *P, const token *first) {
    const span last = P->next > first ? P->next[-1].where : first->where;
    return (span){last.source, first->where.start, last.start + last.length - first->where.start};
}

static const char *quote(parser *P, span where) {
    return pool_format(&P->memory, "%.*s%s", (int)FLINT_MIN(where.length, QUOTE_LENGTH),
                       where.source + where.start, where.length > QUOTE_LENGTH ? "..." : "");
}

/* Gives `e` its span, which is also that of any failure in building it. */
static const expr *finish(parser *P, const token *first, const expr *e) {
    field_point_at(P->K, since(P, first));
    return expr_at(P->K, e, since(P, first));
}

static const expr *refuse(parser *P, span where, const char *cause, const char *remedy) {
    diag_fail(P->K->log, STATUS_BAD_INPUT, "%s", cause);
    diag_mark(P->K->log, where);
    diag_remedy(P->K->log, "%s", remedy);
    return expr_si(P->K, 1);
}

static const expr *refuse_readings(parser *P, span where, const char *one, const char *other) {
    return refuse(P, where, pool_format(&P->memory, "%s has two readings", quote(P, where)),
                  pool_format(&P->memory, "write %s or %s", one, other));
}

static void refuse_leftover(parser *P) {
    const token *own = P->next;
    if (own->kind == TOKEN_NUMBER) {
        refuse(P, own->where, "an operator is missing before this number",
               "write * or ^ before it");
    } else if (own->kind == TOKEN_CLOSE) {
        refuse(P, own->where, "this bracket closes nothing", "remove it, or add the \"(\"");
    } else if (own->kind == TOKEN_COMMA) {
        refuse(P, own->where, "a comma cannot stand here",
               "write decimals with a point; functions take one argument");
    } else {
        refuse(P, own->where,
               pool_format(&P->memory, "\"%s\" cannot stand here", quote(P, own->where)),
               "remove it");
    }
}

static void close_bracket(parser *P, const token *open) {
    if (take(P, TOKEN_CLOSE)) {
        return;
    }
    if (P->next->kind == TOKEN_END || P->next->kind == TOKEN_EQUALS) {
        refuse(P, open->where, "this bracket is never closed", "add the \")\"");
    } else {
        refuse_leftover(P);
    }
}

static const expr *read_bracket(parser *P) {
    const token *open = P->next;
    take(P, TOKEN_OPEN);
    const expr *e = read_sum(P);
    close_bracket(P, open);
    return e;
}

static bool at_unknown(const parser *P) {
    return name_is(P->next->name, P->roles.unknown);
}

static bool at_factor(const parser *P) {
    return field_ok(P->K) && (P->next->kind == TOKEN_NAME || P->next->kind == TOKEN_OPEN);
}

static const expr *read_rootof(parser *P) {
    const token *open = P->next;
    const roles outer = P->roles;
    P->roles = (roles){.variable = "z"};
    take(P, TOKEN_OPEN);
    const expr *polynomial = read_sum(P);
    const expr *near = take(P, TOKEN_COMMA) ? read_sum(P) : NULL;
    P->roles = outer;
    close_bracket(P, open);
    poly top = {0}, bottom = {0};
    if (!field_ok(P->K) || near == NULL || near->kind != EXPR_NUMBER ||
        !expr_get_rational(&top, &bottom, P->K, polynomial) || bottom.length != 1) {
        return refuse(P, since(P, open - 1), "rootof needs a polynomial in z, and a number",
                      "write it like rootof(z^3 - z - 1, 1.32)");
    }
    return expr_number(P->K, poly_root_near(P->K, top, near->value));
}

/* The argument in "sin x" or "sin 2x". Whatever could be meant to belong to it as well is refused.
 */
static const expr *read_bare_argument(parser *P) {
    const token *first = P->next;
    const expr *argument = read_power(P);
    if (first->kind == TOKEN_NUMBER && name_is(P->next->name, P->roles.variable)) {
        argument = expr_mul(P->K, argument, read_power(P));
    }
    function f = FUNCTION_EXP;
    const bool another_call = name_get_function(&f, P->next->name);
    if ((at_factor(P) && !at_unknown(P) && !another_call) ||
        (P->next->kind == TOKEN_OVER && P->next[1].kind == TOKEN_NUMBER)) {
        return refuse(P, since(P, first - 1), "it is not clear where this function's argument ends",
                      "put the argument in brackets");
    }
    return argument;
}

static const expr *read_unknown(parser *P, const token *first) {
    slong order = 0;
    while (take(P, TOKEN_PRIME)) {
        order++;
    }
    const token *next = P->next;
    if (order == 0 && next[0].kind == TOKEN_POWER && next[1].kind == TOKEN_OPEN &&
        next[2].kind == TOKEN_NUMBER && next[3].kind == TOKEN_CLOSE &&
        number_get_si(&order, next[2].value)) {
        P->next += 4;
    }
    if (order > PRIME_LIMIT) {
        return expr_number(P->K, field_over_limit(P->K, "the order of a derivative", PRIME_LIMIT));
    }
    if (P->next->kind == TOKEN_OPEN) {
        const char *derivative = quote(P, since(P, first));
        if (!name_is(P->next[1].name, P->roles.variable) || P->next[2].kind != TOKEN_CLOSE) {
            return refuse(P, P->next->where,
                          pool_format(&P->memory, "the unknown function can only be applied to %s",
                                      P->roles.variable),
                          pool_format(&P->memory, "for a product, write %s*(...)", derivative));
        }
        P->next += 3;
    }
    return expr_unknown(P->K, order);
}

/* Whether an undeclared name before a bracket is more likely a function than a factor. */
static bool looks_like_call(const parser *P, const char *name) {
    bool holds_variable = false;
    bool is_sum = false;
    slong depth = 1;
    for (const token *own = P->next + 1; depth > 0 && own->kind != TOKEN_END; own++) {
        depth += (own->kind == TOKEN_OPEN) - (own->kind == TOKEN_CLOSE);
        holds_variable = holds_variable || name_is(own->name, P->roles.variable);
        const bool after_operand = own[-1].kind == TOKEN_NAME || own[-1].kind == TOKEN_NUMBER ||
                                   own[-1].kind == TOKEN_CLOSE || own[-1].kind == TOKEN_PRIME;
        is_sum = is_sum || (depth == 1 && after_operand &&
                            (own->kind == TOKEN_PLUS || own->kind == TOKEN_MINUS));
    }
    if (holds_variable) {
        return name[1] != '\0' || !is_sum;
    }
    return name[1] != '\0' && !is_sum && !name_is_greek(name);
}

static const expr *refuse_function(parser *P, const token *own) {
    const char *known[FUNCTION_GAMMA + 1];
    for (function f = FUNCTION_EXP; f <= FUNCTION_GAMMA; f++) {
        known[f] = function_name(f);
    }
    const char *near = text_nearest(own->name, known, FUNCTION_GAMMA + 1);
    return refuse(P, own->where, pool_format(&P->memory, "unknown function %s", own->name),
                  near != NULL && own->name[1] != '\0'
                      ? pool_format(&P->memory, "did you mean %s?", near)
                      : pool_format(&P->memory, "for a product, write %s*(...)", own->name));
}

static const expr *read_undeclared(parser *P, const token *own) {
    field *K = P->K;
    if (name_is(own->name, "pi") || name_is(own->name, "euler")) {
        return expr_number(K, name_is(own->name, "pi") ? number_pi(K) : number_euler(K));
    }
    if (name_is_builtin_constant(own->name)) {
        return expr_number(K, name_is(own->name, "I") ? number_i(K) : number_exp(K, K->one));
    }
    if (P->next->kind == TOKEN_OPEN && looks_like_call(P, own->name)) {
        return refuse_function(P, own);
    }
    if (!scope_is_closed(P->names)) {
        return expr_number(K, number_parameter(K, own->name));
    }
    const char *near = scope_nearest(P->names, own->name);
    return refuse(P, own->where, pool_format(&P->memory, "%s has no value", own->name),
                  near != NULL ? pool_format(&P->memory, "did you mean %s?", near)
                               : pool_format(&P->memory, "declare it, as in constants = { %s = 1 }",
                                             own->name));
}

static const expr *read_name(parser *P, const token *own) {
    if (name_is(own->name, P->roles.variable)) {
        return expr_variable(P->K);
    }
    if (name_is(own->name, P->roles.unknown)) {
        return read_unknown(P, own);
    }
    const token_kind after = P->next->kind;
    if (after == TOKEN_OPEN && name_is(own->name, "rootof")) {
        return read_rootof(P);
    }
    function f = FUNCTION_EXP;
    const bool is_function = name_get_function(&f, own->name);
    if (is_function && after == TOKEN_OPEN) {
        const expr *argument = read_bracket(P);
        return field_ok(P->K) ? expr_call(P->K, f, argument) : argument;
    }
    const number *declared = scope_use(P->names, own->name);
    if (declared != NULL) {
        return expr_number(P->K, declared);
    }
    if (is_function && f != FUNCTION_GAMMA && (after == TOKEN_NAME || after == TOKEN_NUMBER)) {
        return expr_call(P->K, f, read_bare_argument(P));
    }
    if (is_function && f != FUNCTION_GAMMA && after == TOKEN_POWER) {
        return refuse(P, own->where, "a function's power comes after its argument",
                      pool_format(&P->memory, "write it like %s(x)^2", own->name));
    }
    return read_undeclared(P, own);
}

static const expr *read_primary(parser *P) {
    const token *first = P->next;
    if (take(P, TOKEN_NUMBER)) {
        return expr_number(P->K, first->value);
    }
    if (take(P, TOKEN_NAME)) {
        return read_name(P, first);
    }
    if (first->kind == TOKEN_OPEN && field_ok(P->K)) {
        return read_bracket(P);
    }
    return refuse(P, first->where,
                  first->kind == TOKEN_END ? "the text ends too soon" : "something is missing here",
                  "add a number, a name or a bracket");
}

static const expr *read_primed(parser *P) {
    const token *first = P->next;
    const expr *e = finish(P, first, read_primary(P));
    for (slong order = 1; take(P, TOKEN_PRIME); order++) {
        if (first->kind != TOKEN_OPEN || P->roles.unknown == NULL) {
            return refuse(P, since(P, first),
                          "only the unknown, or a bracket in the equation, takes a prime",
                          "an equation has one unknown; give other functions as expressions");
        }
        if (order > PRIME_LIMIT) {
            field_over_limit(P->K, "the order of a derivative", PRIME_LIMIT);
        }
        e = finish(P, first, expr_derivative(P->K, e));
    }
    return e;
}

static bool enter(parser *P) {
    if (++P->nesting > NESTING_LIMIT) {
        diag_fail(P->K->log, STATUS_CANNOT, "the nesting is over the limit of %d", NESTING_LIMIT);
        diag_mark(P->K->log, P->next->where);
        diag_remedy(P->K->log, "write the expression with fewer brackets inside each other");
    }
    return field_ok(P->K);
}

static const expr *read_power(parser *P) {
    const token *first = P->next;
    const expr *e = enter(P) ? read_primed(P) : expr_si(P->K, 1);
    if (take(P, TOKEN_POWER)) {
        const expr *exponent = read_signed(P);
        if (name_is(first->name, "e") && !scope_declares(P->names, "e") && at_factor(P) &&
            exponent->kind == EXPR_NUMBER && name_is(P->next->name, P->roles.variable)) {
            const char *c = quote(P, exponent->where);
            P->next++;
            refuse_readings(P, since(P, first),
                            pool_format(&P->memory, "e^(%s*%s)", c, P->roles.variable),
                            pool_format(&P->memory, "e^%s*%s", c, P->roles.variable));
        }
        e = field_ok(P->K) ? finish(P, first, expr_pow(P->K, e, exponent)) : e;
    }
    P->nesting--;
    return e;
}

static const expr *read_signed(parser *P) {
    const token *first = P->next;
    bool negative = false;
    while (take(P, TOKEN_PLUS) || take(P, TOKEN_MINUS)) {
        negative = negative != (P->next[-1].kind == TOKEN_MINUS);
    }
    const expr *e = read_power(P);
    return negative ? finish(P, first, expr_neg(P->K, e)) : e;
}

/* 1/2x. The unknown after a divisor is no such case, since it cannot be meant to divide. */
static void refuse_implied_divisor(parser *P, const token *first, span dividend, span divisor) {
    const char *a = quote(P, dividend);
    const char *b = quote(P, divisor);
    const char *c = quote(P, read_power(P)->where);
    refuse_readings(P, since(P, first), pool_format(&P->memory, "%s/(%s*%s)", a, b, c),
                    pool_format(&P->memory, "(%s/%s)*%s", a, b, c));
}

static const expr *read_product(parser *P) {
    const token *first = P->next;
    const expr *e = read_signed(P);
    while (field_ok(P->K)) {
        if (take(P, TOKEN_OVER)) {
            const expr *divisor = read_signed(P);
            if (at_factor(P) && !at_unknown(P)) {
                refuse_implied_divisor(P, first, e->where, divisor->where);
            }
            e = finish(P, first, expr_div(P->K, e, divisor));
        } else if (take(P, TOKEN_TIMES) || at_factor(P)) {
            const expr *factor = read_signed(P);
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
} term;

static const expr *spanning(parser *P, const expr *e, const term *first, const term *last) {
    span where = first->value->where;
    where.length = last->value->where.start + last->value->where.length - where.start;
    field_point_at(P->K, where);
    return expr_at(P->K, e, where);
}

/* A long sum is added by halves, which keeps the tree shallow and constant sums fast. */
static const expr *add_terms(parser *P, const term *terms, size_t count) {
    if (count > CHAIN_LENGTH) {
        const expr *low = add_terms(P, terms, count / 2);
        const expr *high = add_terms(P, terms + count / 2, count - count / 2);
        return spanning(P, expr_add(P->K, low, high), terms, terms + count - 1);
    }
    const expr *sum = expr_number(P->K, P->K->zero);
    for (size_t i = 0; i < count && field_ok(P->K); i++) {
        sum = (terms[i].subtracted ? expr_sub : expr_add)(P->K, sum, terms[i].value);
        sum = spanning(P, sum, terms, terms + i);
    }
    return sum;
}

static const expr *read_sum(parser *P) {
    term *terms = NULL;
    size_t count = 0;
    do {
        const bool subtracted = count > 0 && P->next[-1].kind == TOKEN_MINUS;
        const expr *value = read_product(P);
        *POOL_APPEND(&P->memory, terms, count) = (term){value, subtracted};
    } while (take(P, TOKEN_PLUS) || take(P, TOKEN_MINUS));
    return count == 1 || !field_ok(P->K) ? terms[0].value : add_terms(P, terms, count);
}

static bool start(parser *P, scope *names, const char *source, roles given, bool is_equation) {
    *P = (parser){.K = scope_field(names), .names = names, .roles = given};
    pool_init(&P->memory);
    if (!field_ok(P->K) || lexer_read(&P->tokens, &P->memory, P->K, source) != STATUS_OK ||
        (is_equation && names_find_roles(&P->roles, names, P->tokens) != STATUS_OK) ||
        names_split(&P->tokens, &P->memory, names, P->roles) != STATUS_OK) {
        return false;
    }
    P->next = P->tokens.items;
    return true;
}

static void stop(parser *P) {
    if (field_ok(P->K) && P->next->kind != TOKEN_END) {
        refuse_leftover(P);
    }
    pool_clear(&P->memory);
}

const expr *parse_expression(scope *names, const char *source, const char *variable) {
    parser P;
    const expr *e =
        start(&P, names, source, (roles){.variable = variable}, false) ? read_sum(&P) : NULL;
    stop(&P);
    return field_ok(P.K) ? e : expr_si(P.K, 1);
}

const number *parse_constant(scope *names, const char *source) {
    return parse_expression(names, source, NULL)->value;
}

status parse_equation(parsed_equation *out, scope *names, const char *source, const char *unknown,
                      const char *variable) {
    field *K = scope_field(names);
    *out = (parsed_equation){expr_si(K, 0), expr_si(K, 0), "y", "x"};
    parser P;
    if (start(&P, names, source, (roles){variable, unknown}, true)) {
        out->unknown = pool_string(K->memory, P.roles.unknown, strlen(P.roles.unknown));
        out->variable = pool_string(K->memory, P.roles.variable, strlen(P.roles.variable));
        out->left = read_sum(&P);
        out->right = take(&P, TOKEN_EQUALS) ? read_sum(&P) : expr_at(K, out->right, P.next->where);
    }
    stop(&P);
    return field_status(K);
}
