/* What a name stands for: the unknown, the variable, a call, a constant or a parameter. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/parser.h"

static bool at_bracket(const parser *P) {
    return P->next->kind == TOKEN_OPEN && P->next->style != STYLE_UNSEEN;
}

static bool holds_variable(const parser *P, const token *own) {
    return tokens_hold_name(own, token_skip(own), P->R->roles.variable);
}

static const expr *read_rootof(parser *P) {
    const token *first = P->next - 1;
    const roles outer = P->R->roles;
    P->R->roles = (roles){.variable = "z"};
    parser_take(P, TOKEN_OPEN);
    const expr *polynomial = grammar_sum(P);
    const expr *near = parser_take(P, TOKEN_COMMA) ? grammar_sum(P) : NULL;
    P->R->roles = outer;
    parser_expect(P, TOKEN_CLOSE);
    poly top = {0}, bottom = {0};
    if (!field_ok(P->K) || near == NULL || near->kind != EXPR_NUMBER ||
        !expr_get_rational(&top, &bottom, P->K, polynomial) || bottom.length != 1) {
        return parser_refuse(P, parser_since(P, first),
                             "rootof needs a polynomial in z, and a number",
                             "write it like rootof(z^3 - z - 1, 1.32)");
    }
    return expr_number(P->K, poly_root_near(P->K, top, near->value));
}

static const expr *read_unknown(parser *P, const token *first) {
    reader *R = P->R;
    slong order = 0;
    while (parser_take(P, TOKEN_PRIME) && parser_check_variable(P, P->next - 1)) {
        order += P->next[-1].order;
    }
    const token *next = P->next;
    if (next == first + 1 && next[0].kind == TOKEN_POWER && next[1].extent == 2 &&
        next[1].style == STYLE_PLAIN && reader_get_order(&order, R, next + 2)) {
        P->next += 4;
    }
    if (order > PRIME_LIMIT) {
        return expr_number(P->K, field_over_limit(P->K, "the order of a derivative", PRIME_LIMIT));
    }
    if (at_bracket(P)) {
        if (P->next->extent != 2 || !name_is(P->next[1].name, R->roles.variable)) {
            const char *product =
                pool_format(&R->memory, "for a product, write %s*(...)", parser_quote(P, first));
            return parser_refuse(
                P, P->next->where,
                pool_format(&R->memory, "the unknown function can only be applied to %s",
                            R->roles.variable),
                !token_encloses(P->next, TOKEN_NUMBER) ? product
                : R->is_formula
                    ? "write that number itself; to scale the solution, use `conditions`"
                    : "give the equation alone; in a spec, this goes in `conditions`");
        }
        P->next += 3;
    }
    const char *name = R->roles.unknown_count > 0 ? roles_unknown(R->roles, first->name) : NULL;
    return expr_unknown_called(P->K, name, order);
}

/* Whether constant factors lead from here to the variable, as in "2 pi x". */
static bool leads_to_variable(const parser *P) {
    const token *own = P->next;
    while ((own->kind == TOKEN_NAME && !name_get_function(NULL, own->name)) ||
           own->style == STYLE_SYMBOL || (own->kind == TOKEN_OPEN && own->style == STYLE_UNSEEN)) {
        if (holds_variable(P, own) || roles_hold_unknown(P->R->roles, own, token_skip(own))) {
            return name_is(own->name, P->R->roles.variable);
        }
        own = token_skip(own);
    }
    return false;
}

/* The argument in "sin x" or "cos omega t". Whatever could be meant to belong to it as well is
 * refused. A radical sign covers one thing only. */
static const expr *read_bare_argument(parser *P, const token *name) {
    reader *R = P->R;
    const token *first = P->next;
    const bool is_radical = name->style == STYLE_SYMBOL && name_is(name->name, "sqrt");
    const expr *argument = grammar_power(P);
    if (!is_radical && argument->kind == EXPR_NUMBER && leads_to_variable(P)) {
        while (argument->kind == EXPR_NUMBER && parser_at_factor(P)) {
            argument = expr_mul(P->K, argument, grammar_power(P));
        }
    }
    const char *a = parser_quote(P, first);
    const bool divides = !is_radical && P->next->kind == TOKEN_OVER &&
                         P->next[1].kind == TOKEN_NUMBER && parser_take(P, TOKEN_OVER);
    const bool another_call = name_get_function(NULL, P->next->name) &&
                              (!name_is_greek(P->next->name) || P->next[1].kind == TOKEN_OPEN);
    if (divides || (parser_at_factor(P) && !parser_at_unknown(P) && !another_call)) {
        const char *b = reader_quote(R, grammar_power(P)->where), *sign = divides ? "/" : "*";
        reader_refuse_readings(R, parser_since(P, name),
                               pool_format(&R->memory, "%s(%s%s%s)", name->name, a, sign, b),
                               pool_format(&R->memory, "%s(%s)%s%s", name->name, a, sign, b));
    }
    return argument;
}

static const expr *apply(field *K, callee called, const expr *u) {
    if (called.kind == CALL_FACTORIAL) {
        u = expr_add(K, u, expr_si(K, 1));
    }
    if (called.f == FUNCTION_ABS && u->kind != EXPR_NUMBER) {
        return expr_call(K, FUNCTION_SQRT, expr_pow_si(K, u, 2));
    }
    const expr *value = expr_call(K, called.f, u);
    if (called.kind == CALL_BASE_2 || called.kind == CALL_BASE_10) {
        const expr *base = expr_si(K, called.kind == CALL_BASE_2 ? 2 : 10);
        return expr_div(K, value, expr_call(K, FUNCTION_LOG, base));
    }
    return called.kind == CALL_RECIPROCAL ? expr_div(K, expr_si(K, 1), value) : value;
}

/* The 2 of sin^2 x, or 1. Any but a natural number may mean the inverse or a derivative. */
static slong read_call_power(parser *P, const token *name) {
    if (!parser_take(P, TOKEN_POWER)) {
        return 1;
    }
    const token *first = P->next;
    const bool is_seen = at_bracket(P);
    const expr *exponent = grammar_signed(P);
    slong power = 0;
    const bool is_whole = exponent->kind == EXPR_NUMBER && number_get_si(&power, exponent->value);
    pool *memory = &P->R->memory;
    const char *inverse = pool_format(memory, "a%s", name->name);
    if (is_whole && power == -1 && name_get_function(NULL, inverse)) {
        reader_refuse_readings(P->R, parser_since(P, name), pool_format(memory, "%s(...)", inverse),
                               pool_format(memory, "1/%s(...)", name->name));
    } else if (!is_whole || power < 1 || is_seen || P->next != token_skip(first)) {
        parser_refuse(P, parser_since(P, name), "this power must come after the argument",
                      pool_format(memory, "write it like %s(x)^2", name->name));
    }
    return power;
}

static const expr *read_call(parser *P, const token *name, callee called) {
    const slong power = read_call_power(P, name);
    const expr *u = at_bracket(P) ? grammar_bracket(P) : read_bare_argument(P, name);
    return field_ok(P->K) ? expr_pow_si(P->K, apply(P->K, called, u), power) : u;
}

/* Whether a function's name is applied here. A small Greek gamma is always a letter. */
static bool is_applied(const parser *P, const token *own, callee called) {
    const bool declared = scope_declares(P->R->names, own->name);
    if (at_bracket(P)) {
        return called.is_clean ? !(own->style == STYLE_SYMBOL && called.f == FUNCTION_GAMMA)
                               : !declared;
    }
    const token *after = P->next;
    if (after->kind == TOKEN_POWER && after[1].kind != TOKEN_END) {
        after += after[1].kind == TOKEN_MINUS && after[2].kind != TOKEN_END ? 2 : 1;
        const bool is_call = name_is(after->name, "rootof") || name_get_function(NULL, after->name);
        after = token_skip(is_call && after[1].kind == TOKEN_OPEN ? after + 1 : after);
    }
    return !declared && called.f != FUNCTION_GAMMA &&
           (after->kind == TOKEN_NAME || after->kind == TOKEN_NUMBER || after->kind == TOKEN_OPEN);
}

/* Whether an undeclared name before a bracket is more likely a function than a factor. */
static bool looks_like_call(const parser *P, const token *own) {
    const token *open = P->next;
    const bool is_letter = own->name[1] == '\0' || own->style == STYLE_SYMBOL;
    const bool is_sum = token_holds_sum(open);
    if (open->style == STYLE_SQUARE && (P->is_mathematica || !(is_letter || is_sum))) {
        return true;
    }
    if (holds_variable(P, open)) {
        return !is_letter || !is_sum;
    }
    return !is_letter && !is_sum && !name_is_greek(own->name);
}

static const expr *refuse_function(parser *P, const token *own) {
    pool *memory = &P->R->memory;
    const char *name = own->name, *near = name_nearest_function(name);
    function f = FUNCTION_EXP;
    const bool is_special = name_get_special(&f, name);
    const char *remedy =
        pool_format(memory, "for a product, write %s*(...)%s", name,
                    scope_is_closed(P->R->names) ? ", and give it a value in `constants`" : "");
    const char *advice = library_spelling(P->R, own).advice;
    if (advice != NULL) {
        remedy = advice;
    } else if (name_is_among(name, "dsolve DSolve DSolveValue NDSolve desolve ode2")) {
        remedy = "give the equation alone, without the call around it";
    } else if (name_is_among(name, "abs Abs")) {
        remedy = "an absolute value has no series; write it for one sign";
    } else if (name_is_among(name, "acot arccot ArcCot asec arcsec ArcSec acsc arccsc ArcCsc")) {
        remedy = "systems differ on its branch; write it with atan, acos or asin";
    } else if (near != NULL && !name_is_letter(name) && !is_special) {
        remedy = pool_format(memory, "did you mean %s? If not, %s", near, remedy);
    }
    const char *cause =
        is_special
            ? pool_format(
                  memory,
                  "%s is a function only of a number, and only if no parameter has its name", name)
            : pool_format(memory, "unknown function %s", name);
    return parser_refuse(P, own->where, cause, remedy);
}

/* The clean name of the built-in constant that `own` stands for, or NULL. E is one in Mathematica's
 * text and under an exponent that holds the variable; elsewhere it is more likely an energy. */
static const char *constant_name(const parser *P, const token *own) {
    if (own->style == STYLE_BUILTIN && name_is(own->name, "i")) {
        return "I";
    }
    if (name_is(own->name, "E")) {
        const bool varies = naming_has_varying_exponent(P->R->roles, own);
        return P->is_mathematica || varies ? "e" : NULL;
    }
    return own->style == STYLE_SYMBOL && name_is(own->name, "Pi") ? NULL
                                                                  : name_get_constant(own->name);
}

static const expr *read_constant(field *K, const char *name) {
    if (name_is_among(name, "pi euler")) {
        return expr_number(K, name_is(name, "pi") ? number_pi(K) : number_euler(K));
    }
    return expr_number(K, name_is(name, "I") ? number_i(K)
                                             : number_apply(K, FUNCTION_EXP, number_si(K, 1)));
}

/* In a quoted Lua string, \nu is a line break and a u. */
static bool lost_its_backslash(reader *R, const token *own) {
    static const char CONTROLS[] = "\n\r\t", LETTERS[] = "nrt";
    const char *control =
        own->where.start > 0 ? strchr(CONTROLS, R->source[own->where.start - 1]) : NULL;
    const char *start = R->source + own->where.start;
    if (control == NULL) {
        return false;
    }
    const char *command = pool_format(&R->memory, "%c%.*s", LETTERS[control - CONTROLS],
                                      (int)count_letters(start), start);
    return name_is_greek(command) || name_is_among(command, "times tan tanh text right");
}

static const char *remedy_for_undeclared(reader *R, const token *own) {
    pool *memory = &R->memory;
    const equation_names *known = scope_equation_names(R->names);
    const char *name = own->name, *near = scope_nearest(R->names, name);
    const char *variable = R->roles.variable;
    const char *declare = pool_format(memory, "declare it, as in constants = { %s = 1 }", name);
    if (lost_its_backslash(R, own)) {
        return LONG_STRING_REMEDY;
    }
    if (name_is_among(name, "i E")) {
        return pool_format(memory, "write %s for the built-in constant, or declare %s",
                           name[0] == 'i' ? "I" : "e", name);
    }
    if (variable == NULL && name_is(name, known->variable)) {
        return "this must be a number, so it cannot hold the variable";
    }
    if (known->variable == NULL && name_is_among(name, "x t z")) {
        return pool_format(
            memory, "if it is the variable, write this part in the equation itself; if not, %s",
            declare);
    }
    if (variable != NULL && known->is_variable_assumed) {
        const char *other = near != NULL ? pool_format(memory, "did you mean %s? If", near) : "if";
        return pool_format(memory, "%s it is the variable, add variable = \"%s\"; if not, %s",
                           other, name, declare);
    }
    if (variable != NULL && !R->is_equation && name_is_among(name, "x t z")) {
        near = variable;
    }
    return near != NULL ? pool_format(memory, "did you mean %s? If not, %s", near, declare)
                        : declare;
}

static const expr *refuse_undeclared(parser *P, const token *own) {
    reader *R = P->R;
    return parser_refuse(P, own->where, pool_format(&R->memory, "%s has no value", own->name),
                         remedy_for_undeclared(R, own));
}

/* O(x^3), or Mathematica's O[x]^3. */
static const expr *read_order(parser *P, const token *own) {
    const expr **order = P->order;
    if (order == NULL) {
        return parser_refuse(P, own->where, "O(...) can stand only in `leading`, and only once",
                             "remove this one");
    }
    if (name_is(own->name, "o")) {
        return parser_refuse(P, own->where, "a little o(...) is not read",
                             "write O(...), with the first power that is left out");
    }
    P->order = NULL;
    *order = grammar_bracket(P);
    if (parser_take(P, TOKEN_POWER)) {
        *order = expr_pow(P->K, *order, grammar_signed(P));
    }
    *order = expr_at(P->K, *order, parser_since(P, own));
    return expr_unknown(P->K, 0);
}

static const expr *read_undeclared(parser *P, const token *own) {
    field *K = P->K;
    const char *constant = constant_name(P, own);
    if (constant != NULL) {
        return read_constant(K, constant);
    }
    if (scope_is_closed(P->R->names) &&
        name_is(own->name, scope_equation_names(P->R->names)->unknown)) {
        return parser_refuse(P, own->where, "the unknown can stand only in the equation",
                             "give the value alone, with no left side");
    }
    if (at_bracket(P) && scope_is_closed(P->R->names) &&
        (name_is(own->name, "O") || (P->order != NULL && name_is(own->name, "o")))) {
        return read_order(P, own);
    }
    const function_spelling spelt = library_spelling(P->R, own);
    const bool is_known = spelt.name != NULL || spelt.advice != NULL;
    const bool is_call =
        (is_known && (scope_is_closed(P->R->names) || library_call_is_plain(own))) ||
        (at_bracket(P) && looks_like_call(P, own));
    if (is_call && spelt.name != NULL) {
        return grammar_library_call(P, spelt);
    }
    if (is_call) {
        return refuse_function(P, own);
    }
    if (!name_is_valid(own->name)) {
        return parser_refuse(P, own->where, "this cannot be a name",
                             "use up to 64 letters, digits and underscores");
    }
    if (scope_is_closed(P->R->names)) {
        return refuse_undeclared(P, own);
    }
    const bool is_new = !field_has_parameter(K, own->name);
    const number *parameter = number_parameter(K, own->name);
    if (is_new && field_has_parameter(K, own->name)) {
        naming_warn(P->R, own);
    }
    return expr_number(K, parameter);
}

const expr *grammar_name(parser *P, const token *own) {
    const reader *R = P->R;
    if (own->style == STYLE_BUILTIN) {
        return read_constant(P->K, constant_name(P, own));
    }
    if (name_is(own->name, R->roles.variable)) {
        return expr_variable(P->K);
    }
    if (roles_unknown(R->roles, own->name) != NULL) {
        return read_unknown(P, own);
    }
    if (at_bracket(P) && name_is(own->name, "rootof")) {
        return read_rootof(P);
    }
    callee called = {.kind = CALL_PLAIN};
    if (naming_get_special(&called.f, R, R->roles, own) ||
        (name_get_function(&called, own->name) && is_applied(P, own, called))) {
        return read_call(P, own, called);
    }
    const number *declared = scope_use(R->names, own->name);
    return declared != NULL ? expr_number(P->K, declared) : read_undeclared(P, own);
}
