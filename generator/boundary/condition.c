/* Reads a condition. Each value, such as y'(1), is noted and replaced by a derivative of the
 * unknown whose order is the value's index; so the grammar of equations gives a tree in them. */
#include "boundary/condition.h"

#include <string.h>

#include "syntax/names.h"
#include "syntax/parser.h"

#define CONDITION_REMEDY                                                                           \
    "in each string, write one linear equation such as \"y'(1) + 2*y(1) = 0\", or \"bounded at "   \
    "0\""

typedef struct {
    reader R; /* first, so that a rewriter can find the rest */
    const char *const *unknowns;
    slong unknown_count;
    condition_term *terms;
    slong count;
} condition_reader;

/* The lexer has no sign for infinity, so it gets a name of the same length. */
static const char *spell_infinity(pool *memory, const char *source) {
    static const char *const SIGNS[] = {"\\infty", "∞"};
    char *copy = pool_string(memory, source, strlen(source));
    for (size_t i = 0; i < sizeof SIGNS / sizeof *SIGNS; i++) {
        for (char *at = strstr(copy, SIGNS[i]); at != NULL; at = strstr(at, SIGNS[i])) {
            memset(at, ' ', strlen(SIGNS[i]));
            at[0] = at[1] = 'o';
        }
    }
    return copy;
}

static bool is_infinity(const reader *R, const token *own) {
    return name_is_among(own->name, "infinity Infinity inf Inf oo") &&
           !scope_declares(R->names, own->name);
}

/* The index of the unknown that the token names, or -1. */
static slong unknown_named(const condition_reader *C, const token *own) {
    slong i = C->unknown_count - 1;
    while (i >= 0 && !name_is(own->name, C->unknowns[i])) {
        i--;
    }
    return i;
}

static location read_location(reader *R, const token *from, const token *to) {
    const bool is_signed = from->kind == TOKEN_PLUS || from->kind == TOKEN_MINUS;
    if (to == from + is_signed + 1 && is_infinity(R, to - 1)) {
        return (location){NULL, from->kind == TOKEN_MINUS ? -1 : 1};
    }
    parser P = {.R = R, .K = R->K, .next = from};
    const expr *e = grammar_sum(&P);
    parser_expect(&P, to->kind);
    if (field_ok(R->K) && (e->kind != EXPR_NUMBER || !number_is_real(R->K, e->value))) {
        reader_refuse(R, e->where, "this is not a real number", CONDITION_REMEDY);
    }
    return (location){field_ok(R->K) ? e->value : number_si(R->K, 0), 0};
}

/* Notes the value that starts at `name`, and returns the token after it. */
static const token *read_value(condition_reader *C, const token *name) {
    reader *R = &C->R;
    condition_term term = {.unknown = unknown_named(C, name)};
    const token *own = name + 1;
    parser P = {.R = R, .K = R->K};
    for (; own->kind == TOKEN_PRIME && parser_check_variable(&P, own); own++) {
        term.order += own->order;
    }
    if (own == name + 1 && own->kind == TOKEN_POWER && own[1].extent == 2 &&
        own[1].style == STYLE_PLAIN && reader_get_order(&term.order, R, own + 2)) {
        own += 4;
    }
    if (own->kind != TOKEN_OPEN || own->style == STYLE_UNSEEN) {
        reader_refuse(R, span_join(name->where, own[-1].where),
                      "this needs the point at which it is taken", CONDITION_REMEDY);
        return own;
    }
    if (term.order > PRIME_LIMIT) {
        field_over_limit(R->K, "the order of a derivative", PRIME_LIMIT);
    }
    term.at = read_location(R, own + 1, own + own->extent);
    *POOL_APPEND(field_pool(R->K), C->terms, C->count) = term;
    return token_skip(own);
}

static void replace_values(reader *R, token_list *out, const token *from, const token *to) {
    condition_reader *C = (condition_reader *)R;
    while (from < to && field_ok(R->K)) {
        if (from->kind == TOKEN_PRIME || from->kind == TOKEN_OPERATOR ||
            name_is(from->name, R->roles.variable) || is_infinity(R, from)) {
            reader_refuse(R, from->where,
                          "a condition holds only finite numbers, and values at points",
                          CONDITION_REMEDY);
        } else if (unknown_named(C, from) < 0) {
            from = tokens_copy(R, out, replace_values, from);
        } else {
            const token *name = from;
            from = read_value(C, name);
            const size_t open = tokens_open(R, out, STYLE_UNSEEN, name->where);
            tokens_add(R, out, token_name(R->roles.unknown, name->where));
            tokens_add(
                R, out,
                (token){.kind = TOKEN_PRIME, .where = from[-1].where, .order = C->count - 1});
            tokens_close(R, out, open, from[-1].where);
        }
    }
}

/* Adds scale*e to the terms' factors, and takes its constant part from `value`. */
static void collect(condition_reader *C, const number **value, const expr *e, const number *scale) {
    field *K = C->R.K;
    if (e->kind == EXPR_NUMBER) {
        *value = number_sub(K, *value, number_mul(K, scale, e->value));
    } else if (e->kind == EXPR_UNKNOWN) {
        C->terms[e->order].factor = number_add(K, C->terms[e->order].factor, scale);
    } else if (e->kind == EXPR_NEG) {
        collect(C, value, e->left, number_neg(K, scale));
    } else if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        collect(C, value, e->left, scale);
        collect(C, value, e->right, e->kind == EXPR_SUB ? number_neg(K, scale) : scale);
    } else if (e->kind == EXPR_MUL && e->left->kind == EXPR_NUMBER) {
        collect(C, value, e->right, number_mul(K, scale, e->left->value));
    } else if ((e->kind == EXPR_MUL || e->kind == EXPR_DIV) && e->right->kind == EXPR_NUMBER) {
        collect(C, value, e->left,
                (e->kind == EXPR_MUL ? number_mul : number_div)(K, scale, e->right->value));
    } else {
        reader_refuse(&C->R, e->where, "the condition is not linear", CONDITION_REMEDY);
    }
}

/* Returns the right-hand side. */
static const number *read_equation(condition_reader *C) {
    reader *R = &C->R;
    field *K = R->K;
    const number *value = number_si(K, 0);
    const token *end = &R->tokens.items[R->tokens.count - 1];
    const token *sign = token_find(R->tokens.items, end, TOKEN_EQUALS);
    const span whole = {R->source, 0, strlen(R->source)};
    if (sign == end || token_find(sign + 1, end, TOKEN_EQUALS) != end) {
        reader_refuse(R, whole, "a condition needs exactly one \"=\"", CONDITION_REMEDY);
    }
    reader_rewrite(R, replace_values);
    if (C->count == 0) {
        reader_refuse(
            R, whole,
            pool_format(&R->memory, "the condition holds no value of %s", R->roles.unknown),
            CONDITION_REMEDY);
    }
    for (slong i = 0; i < C->count; i++) {
        C->terms[i].factor = number_si(K, 0);
    }
    parser P = {.R = R, .K = K, .next = R->tokens.items};
    for (int side = 1; side >= -1 && field_ok(K); side -= 2) {
        const expr *e = grammar_sum(&P);
        parser_expect(&P, side > 0 ? TOKEN_EQUALS : TOKEN_END);
        if (field_ok(K)) {
            collect(C, &value, e, number_si(K, side));
        }
    }
    return value;
}

/* What follows "bounded at": a location, which may start with "x =". */
static void read_bounded(condition_reader *C, const token *from) {
    reader *R = &C->R;
    from += name_is(from->name, R->roles.variable) && from[1].kind == TOKEN_EQUALS ? 2 : 0;
    const location at = read_location(R, from, &R->tokens.items[R->tokens.count - 1]);
    for (slong i = 0; i < C->unknown_count; i++) {
        *POOL_APPEND(field_pool(R->K), C->terms, C->count) =
            (condition_term){.factor = number_si(R->K, 1), .at = at, .unknown = i};
    }
}

status condition_read(condition *out, scope *names, const char *source, const char *const *unknowns,
                      slong unknown_count) {
    field *K = scope_field(names);
    condition_reader C = {.unknowns = unknowns, .unknown_count = unknown_count};
    const roles given = {.variable = scope_equation_names(names)->variable,
                         .unknown = unknowns[0],
                         .unknowns = unknowns,
                         .unknown_count = unknown_count};
    *out = (condition){.text = source};
    reader_open(&C.R, names, spell_infinity(field_pool(K), source), given, false);
    const token *first = C.R.tokens.items;
    if (field_ok(K) && name_is(first->name, "bounded") && name_is(first[1].name, "at")) {
        read_bounded(&C, first + 2);
    } else if (field_ok(K)) {
        out->value = read_equation(&C);
    }
    out->terms = C.terms;
    out->count = field_ok(K) ? C.count : 0;
    pool_clear(&C.R.memory);
    return field_status(K);
}

int location_compare(field *K, location a, location b) {
    if (a.point != NULL && b.point != NULL) {
        return number_compare(K, a.point, b.point);
    }
    return (a.point == NULL ? a.sign : 0) - (b.point == NULL ? b.sign : 0);
}
