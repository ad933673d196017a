/* Derivatives that are written as quotients or as operators: dy/dx, d^2/dx^2 and D. A function
 * named match_ returns the token after what it has matched, or NULL. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/token.h"

/* A name that holds a differential, in its parts: xd2y is x, d, 2 and y. */
typedef struct {
    const char *factor; /* one letter, or NULL */
    slong order;        /* 0 when it has no digit */
    const char *rest;   /* may be empty */
} differential;

static bool cut_differential(differential *out, reader *R, const token *own, char letter) {
    const char *name = own->name;
    *out = (differential){.rest = ""};
    if (name == NULL || (name[1] != '\0' && naming_is_known(R, R->roles, name))) {
        return false;
    }
    if (own->style != STYLE_PLAIN && name[0] != letter) {
        return letter == 'd' && name_is(name, "partial");
    }
    if (name[0] != letter && (!char_is_letter(name[0]) || name[1] != letter)) {
        return false;
    }
    out->factor = name[0] != letter ? pool_string(&R->memory, name++, 1) : NULL;
    out->order = char_is_digit(name[1]) ? name[1] - '0' : 0;
    out->rest = name + (out->order > 0 ? 2 : 1);
    return *out->rest == '\0' || char_is_letter(*out->rest);
}

/* Multiplies `order` by the ^2, ^{2} or ^(2) at `at`, if there is one. */
static const token *take_order(slong *order, reader *R, const token *at) {
    slong power = 0;
    if (at->kind != TOKEN_POWER || !reader_get_order(&power, R, at + (at[1].extent == 2 ? 2 : 1))) {
        return at;
    }
    *order = FLINT_MIN(*order * power, PRIME_LIMIT + 1);
    return token_skip(at + 1);
}

typedef struct {
    differential top;
    const token *d;    /* the name that holds the upper d */
    const token *from; /* the operand, after top.rest */
    const token *to;
    const char *by;
    slong upper, lower; /* the two orders */
} leibniz_quotient;

static bool is_operator(const leibniz_quotient *Q) {
    return *Q->top.rest == '\0' && Q->from == Q->to;
}

/* d, d^2y, dy(x), d(x y), or any of them in brackets. */
static const token *match_top(leibniz_quotient *Q, reader *R, const token *at) {
    Q->d = at->kind == TOKEN_OPEN ? at + 1 : at;
    if (!cut_differential(&Q->top, R, Q->d, 'd')) {
        return NULL;
    }
    Q->upper = FLINT_MAX(Q->top.order, 1);
    Q->from = *Q->top.rest == '\0' ? take_order(&Q->upper, R, Q->d + 1) : Q->d + 1;
    if (at->kind == TOKEN_OPEN) {
        Q->to = at + at->extent;
        const bool is_product = Q->from->kind == TOKEN_TIMES || Q->from->kind == TOKEN_OVER;
        return is_product || token_holds_sum(at) ? NULL : Q->to + 1;
    }
    Q->to = Q->from + (*Q->top.rest == '\0' && Q->from->kind == TOKEN_NAME ? 1 : 0);
    while (Q->to->kind == TOKEN_PRIME) {
        Q->to++;
    }
    Q->to = Q->to->kind == TOKEN_OPEN ? token_skip(Q->to) : Q->to;
    return Q->to;
}

/* dx, d x^2, (dx)^2, or the dx2 that goes with d2y. */
static const token *match_bottom(leibniz_quotient *Q, reader *R, const token *at) {
    if (at->kind == TOKEN_OPEN) {
        const bool fills = match_bottom(Q, R, at + 1) == at + at->extent;
        return fills ? take_order(&Q->lower, R, token_skip(at)) : NULL;
    }
    differential d;
    if (!cut_differential(&d, R, at++, 'd') || d.factor != NULL || d.order > 0) {
        return NULL;
    }
    Q->lower = 1;
    Q->by = d.rest;
    const size_t length = strlen(d.rest);
    if (length == 0) {
        Q->by = at->name;
        return at->kind == TOKEN_NAME ? take_order(&Q->lower, R, at + 1) : NULL;
    }
    if (Q->top.order > 0 && char_is_digit(d.rest[length - 1])) {
        Q->lower = d.rest[length - 1] - '0';
        Q->by = pool_string(&R->memory, d.rest, length - 1);
    }
    /* depth/dx is refused as it stands, but depth/dv is a quotient of two parameters. */
    const bool is_usual = name_is_among(Q->by, "x t z") || name_is(Q->by, R->roles.variable);
    const bool is_short = *Q->top.rest == '\0' || name_is_letter(Q->top.rest);
    return is_usual || (is_short && name_is_letter(Q->by)) ? take_order(&Q->lower, R, at) : NULL;
}

static const token *match_quotient(leibniz_quotient *Q, reader *R, const token *at) {
    if (at->kind == TOKEN_OPEN && match_quotient(Q, R, at + 1) == at + at->extent &&
        Q->top.factor == NULL) {
        slong power = 1;
        const token *after =
            is_operator(Q) ? take_order(&power, R, token_skip(at)) : token_skip(at);
        Q->upper = FLINT_MIN(Q->upper * power, PRIME_LIMIT + 1);
        Q->lower = FLINT_MIN(Q->lower * power, PRIME_LIMIT + 1);
        return after;
    }
    const token *bar = match_top(Q, R, at);
    return bar != NULL && bar->kind == TOKEN_OVER ? match_bottom(Q, R, bar + 1) : NULL;
}

static const token *add_quotient(reader *R, token_list *out, const leibniz_quotient *Q,
                                 const token *first, const token *after) {
    token own = {.kind = is_operator(Q) ? TOKEN_OPERATOR : TOKEN_PRIME,
                 .style = STYLE_SPELT_OUT,
                 .where = span_join(first->where, after[-1].where),
                 .by = Q->by,
                 .order = Q->upper};
    if (Q->upper != Q->lower) {
        reader_refuse(R, own.where, "the orders above and below the line differ",
                      "write it like d^2y/dx^2");
    }
    if (Q->top.factor != NULL) {
        tokens_add(R, out, token_name(Q->top.factor, Q->d->where));
    }
    if (own.kind == TOKEN_OPERATOR) {
        tokens_add(R, out, own);
        return after;
    }
    const size_t open = tokens_open(R, out, STYLE_UNSEEN, first->where);
    if (*Q->top.rest != '\0') {
        tokens_add(R, out, token_name(Q->top.rest, Q->d->where));
    }
    leibniz_rewrite(R, out, Q->from, Q->to);
    tokens_close(R, out, open, Q->to[-1].where);
    tokens_add(R, out, own);
    if (token_encloses(after, TOKEN_NUMBER)) {
        reader_refuse(R, span_join(own.where, after[2].where),
                      "this may be a product, or the derivative at one point",
                      "for a product, write * before the bracket; in `conditions`, write a "
                      "derivative with primes");
    }
    return token_encloses(after, TOKEN_NAME) && name_is(after[1].name, Q->by) ? after + 3 : after;
}

/* Whether a name or a bracket is one term with a differential in it, such as d y or d^2 y. */
static bool holds_differential(reader *R, const token *first) {
    for (const token *own = first; own < token_skip(first); own++) {
        differential d;
        slong order = 1;
        if (cut_differential(&d, R, own, 'd') && d.factor == NULL &&
            (name_is_letter(d.rest) ||
             (*d.rest == '\0' && take_order(&order, R, own + 1)->kind == TOKEN_NAME))) {
            return !token_holds_sum(first);
        }
    }
    return false;
}

/* Refuses (x dy)/dx and dy/(x dx), where d would otherwise be read as a parameter and cancel. */
static void check_quotient(reader *R, const token *top) {
    const token *bar = token_skip(top);
    if (bar->kind == TOKEN_OVER && !scope_declares(R->names, "d") && holds_differential(R, top) &&
        holds_differential(R, bar + 1) &&
        token_find(bar + 2, token_skip(bar + 1), TOKEN_TIMES) >= token_skip(bar + 1)) {
        reader_refuse(R, span_join(top->where, token_skip(bar + 1)[-1].where),
                      "this looks like a derivative, but cannot be read as one",
                      "write dy/dx with other factors outside it, or d*x for a product");
    }
}

/* \partial_x and \partial_x^2 */
static const token *add_partial(reader *R, token_list *out, const token *own) {
    const char *by = own->name + strlen("partial");
    token derivative = {.kind = TOKEN_OPERATOR, .by = *by == '_' ? by + 1 : by, .order = 1};
    const token *after = take_order(&derivative.order, R, own + 1);
    derivative.where = span_join(own->where, after[-1].where);
    if (!name_is_letter(derivative.by)) {
        reader_refuse(R, own->where, "this derivative cannot be read", "write it like d^2y/dx^2");
    }
    tokens_add(R, out, derivative);
    return after;
}

void leibniz_rewrite(reader *R, token_list *out, const token *from, const token *to) {
    while (from < to && field_ok(R->K)) {
        leibniz_quotient Q = {0};
        const token *after = match_quotient(&Q, R, from);
        /* The brackets of sin(dy/dx) and exp(d/dx) are not the quotient's. */
        const bool is_argument = from->kind == TOKEN_OPEN && from->style != STYLE_UNSEEN &&
                                 out->count > 0 &&
                                 name_get_function(NULL, out->items[out->count - 1].name);
        if (after != NULL && after <= to && !is_argument) {
            from = add_quotient(R, out, &Q, from, after);
        } else if (from->kind == TOKEN_NAME && from->style == STYLE_SYMBOL &&
                   strncmp(from->name, "partial", strlen("partial")) == 0) {
            from = add_partial(R, out, from);
        } else {
            check_quotient(R, from);
            from = tokens_copy(R, out, leibniz_rewrite, from);
        }
    }
}

void leibniz_rewrite_capitals(reader *R, token_list *out, const token *from, const token *to) {
    while (from < to && field_ok(R->K)) {
        differential d;
        if (!cut_differential(&d, R, from, 'D') || (*d.rest != '\0' && !name_is_letter(d.rest)) ||
            scope_declares(R->names, "D")) {
            from = tokens_copy(R, out, leibniz_rewrite_capitals, from);
            continue;
        }
        const span where = from++->where;
        token own = {.kind = TOKEN_OPERATOR, .where = where, .order = FLINT_MAX(d.order, 1)};
        from = *d.rest == '\0' ? take_order(&own.order, R, from) : from;
        if (d.factor != NULL) {
            tokens_add(R, out, token_name(d.factor, where));
        }
        tokens_add(R, out, own);
        if (*d.rest != '\0') {
            tokens_add(R, out, token_name(d.rest, where));
        }
    }
}

/* Whether a term in the bracket ends in an operator. */
static bool holds_idle_operator(const token *open) {
    for (const token *own = open + 1; own < open + open->extent; own = token_skip(own)) {
        if (own->kind == TOKEN_OPERATOR &&
            (own[1].kind == TOKEN_CLOSE || token_joins_terms(own + 1))) {
            return true;
        }
    }
    return false;
}

void leibniz_distribute(reader *R, token_list *out, const token *from, const token *to) {
    while (from < to && field_ok(R->K)) {
        const token *close = from + from->extent;
        const token *operand = close + (close[1].kind == TOKEN_TIMES ? 2 : 1);
        if (!holds_idle_operator(from) || operand->kind != TOKEN_NAME) {
            from = tokens_copy(R, out, leibniz_distribute, from);
            continue;
        }
        const token *after = operand + (token_encloses(operand + 1, TOKEN_NAME) ? 4 : 1);
        const size_t open = tokens_open(R, out, STYLE_UNSEEN, from->where);
        for (const token *own = from + 1; own <= close;) {
            if (own == close || token_joins_terms(own)) {
                leibniz_distribute(R, out, operand, after);
            }
            own = own < close ? tokens_copy(R, out, leibniz_distribute, own) : own + 1;
        }
        tokens_close(R, out, open, after[-1].where);
        if (after->kind == TOKEN_NAME || after->kind == TOKEN_OPEN || after->kind == TOKEN_PRIME ||
            after->kind == TOKEN_TIMES || after->kind == TOKEN_OVER || after->kind == TOKEN_POWER) {
            reader_refuse(R, span_join(operand->where, after->where),
                          "an operator in brackets can only be applied to the unknown alone",
                          "write the equation term by term");
        }
        from = after;
    }
}
