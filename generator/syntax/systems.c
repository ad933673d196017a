/* Writes the calls of SymPy, Sage, Maple, Maxima, Mathematica and MATLAB in the clean syntax. Each
 * rule returns the token after the form that it has rewritten, or NULL if that form is not there.
 * A declared name is never such a call. */
#include "syntax/names.h"
#include "syntax/token.h"

static bool is_call(const reader *R, const token *own, const char *names) {
    return name_is_among(own->name, names) && own[1].kind == TOKEN_OPEN &&
           own[1].style != STYLE_UNSEEN && !scope_declares(R->names, own->name) &&
           roles_unknown(R->roles, own->name) == NULL;
}

/* What follows the function in diff(y, x, x), diff(y, x, 2), diff(y, x$2), diff(y, (x, 2)),
 * diff(y, 2) or diff(y), as one prime. */
static token read_variables(reader *R, const token *from, const token *to, span whole) {
    token prime = {.kind = TOKEN_PRIME, .style = STYLE_SPELT_OUT, .where = whole};
    bool counted = false; /* the latest variable has had its count */
    for (const token *own = from; own < to && field_ok(R->K); own++) {
        slong count = 0;
        if (own->kind == TOKEN_COMMA || own->kind == TOKEN_DOLLAR || own->kind == TOKEN_OPEN ||
            own->kind == TOKEN_CLOSE) {
            continue;
        }
        if (!counted && (prime.by != NULL || own->kind == TOKEN_NUMBER) &&
            reader_get_order(&count, R, own)) {
            prime.order += prime.by != NULL ? count - 1 : count;
            counted = true;
        } else if (own->kind == TOKEN_NAME &&
                   (prime.by == NULL ? !counted : name_is(own->name, prime.by))) {
            prime.by = own->name;
            prime.order++;
            counted = false;
        } else {
            reader_refuse(R, own->where, "a derivative takes one variable, and a whole order",
                          "write it like diff(y, x, 2)");
        }
    }
    prime.order += prime.by == NULL && !counted ? 1 : 0;
    return prime;
}

/* diff(f, ...), Derivative(f, ...) and D[f, ...] */
static const token *rewrite_diff(reader *R, token_list *out, const token *own) {
    const bool is_short = is_call(R, own, "D");
    if (!is_short && !is_call(R, own, "diff Diff derivative Derivative")) {
        return NULL;
    }
    const token *close = token_skip(own + 1) - 1, *comma = token_find(own + 2, close, TOKEN_COMMA);
    if (is_short && comma == close) {
        return NULL;
    }
    const size_t open = out->count;
    tokens_add_group(R, out, systems_rewrite, own + 2, comma);
    out->items[open].where = own->where;
    tokens_add(R, out, read_variables(R, comma, close, span_join(own->where, close->where)));
    return close + 1;
}

/* .diff(...) */
static const token *rewrite_method(reader *R, token_list *out, const token *own) {
    if (own->kind != TOKEN_DOT || !name_is_among(own[1].name, "diff derivative") ||
        own[2].kind != TOKEN_OPEN) {
        return NULL;
    }
    const token *close = token_skip(own + 2) - 1;
    tokens_add(R, out, read_variables(R, own + 3, close, span_join(own->where, close->where)));
    return close + 1;
}

/* D, (D@@2), Derivative[2], or D[0, 0] with an index for each derivative. */
static const token *read_operator(slong *order, reader *R, const token *own) {
    if (own->extent == 4 && name_is(own[1].name, "D") && own[2].kind == TOKEN_REPEAT) {
        return reader_get_order(order, R, own + 3) ? token_skip(own) : NULL;
    }
    if (is_call(R, own, "Derivative") && own[1].style == STYLE_SQUARE && own[1].extent == 2) {
        return reader_get_order(order, R, own + 2) ? token_skip(own + 1) : NULL;
    }
    if (!is_call(R, own, "D")) {
        return NULL;
    }
    *order = 1;
    if (own[1].style != STYLE_SQUARE) {
        return own + 1;
    }
    const token *index = own + 2;
    while (name_is(index->digits, own[2].digits) && index[1].kind == TOKEN_COMMA) {
        index += 2;
        ++*order;
    }
    return name_is(index->digits, own[2].digits) && index[1].kind == TOKEN_CLOSE ? index + 2 : NULL;
}

/* Such operators on the name of a function, as in D(D(y)); their orders are added to `order`. */
static const token *read_applied(const token **name, slong *order, reader *R, const token *own) {
    slong more = 0;
    const token *open = read_operator(&more, R, own);
    if (open == NULL || open->kind != TOKEN_OPEN) {
        return NULL;
    }
    *order += more;
    *name = open + 1;
    return token_encloses(open, TOKEN_NAME) ||
                   read_applied(name, order, R, open + 1) == open + open->extent
               ? token_skip(open)
               : NULL;
}

static const token *rewrite_operator(reader *R, token_list *out, const token *own) {
    const token *name = NULL;
    token prime = {.kind = TOKEN_PRIME, .style = STYLE_SPELT_OUT};
    const token *after = read_applied(&name, &prime.order, R, own);
    if (after != NULL) {
        prime.where = span_join(own->where, after[-1].where);
        tokens_add(R, out, *name);
        tokens_add(R, out, prime);
    }
    return after;
}

/* Mathematica's (y'')[x] */
static const token *rewrite_bracketed(reader *R, token_list *out, const token *own) {
    if (own->kind != TOKEN_OPEN || own[1].kind != TOKEN_NAME || own[2].kind != TOKEN_PRIME) {
        return NULL;
    }
    const token *close = own + 2;
    while (close->kind == TOKEN_PRIME) {
        close++;
    }
    if (close->kind != TOKEN_CLOSE || close[1].style != STYLE_SQUARE ||
        !token_encloses(close + 1, TOKEN_NAME)) {
        return NULL;
    }
    systems_rewrite(R, out, own + 1, close);
    return close + 1;
}

/* Rational(a, b) and pow(a, b) */
static const token *rewrite_operation(reader *R, token_list *out, const token *own) {
    const bool divides = is_call(R, own, "Rational Fraction");
    if (!divides && !is_call(R, own, "pow Pow power Power")) {
        return NULL;
    }
    const token *close = token_skip(own + 1) - 1, *comma = token_find(own + 2, close, TOKEN_COMMA);
    if (comma == close) {
        return NULL;
    }
    const size_t open = tokens_open(R, out, STYLE_UNSEEN, own->where);
    tokens_add_group(R, out, systems_rewrite, own + 2, comma);
    tokens_add(R, out, (token){.kind = divides ? TOKEN_OVER : TOKEN_POWER, .where = comma->where});
    tokens_add_group(R, out, systems_rewrite, comma + 1, close);
    tokens_close(R, out, open, close->where);
    return close + 1;
}

/* S(1) and Integer(1), which make a number exact. */
static const token *rewrite_exact(reader *R, token_list *out, const token *own) {
    if (!is_call(R, own, "S Integer Rational")) {
        return NULL;
    }
    const token *close = token_skip(own + 1) - 1;
    for (const token *inside = own + 2; inside < close; inside++) {
        if (inside->kind != TOKEN_NUMBER && inside->kind != TOKEN_MINUS &&
            inside->kind != TOKEN_OVER) {
            return NULL;
        }
    }
    tokens_add_group(R, out, systems_rewrite, own + 2, close);
    return close + 1;
}

/* a[1] and Subscript[a, 1] */
static const token *rewrite_subscript(reader *R, token_list *out, const token *own) {
    const bool is_long = is_call(R, own, "Subscript") && own[1].extent == 4 &&
                         own[2].kind == TOKEN_NAME && own[3].kind == TOKEN_COMMA;
    if (!is_long && (!name_is_letter(own->name) || name_is(own->name, "Gamma") ||
                     own[1].style != STYLE_SQUARE || !token_encloses(own + 1, TOKEN_NUMBER))) {
        return NULL;
    }
    const token *close = token_skip(own + 1) - 1;
    const char *subscript = close[-1].kind == TOKEN_NAME ? close[-1].name : close[-1].digits;
    if (subscript == NULL) {
        return NULL;
    }
    token joined = token_name(naming_subscripted(R, own[is_long ? 2 : 0].name, subscript),
                              span_join(own->where, close->where));
    joined.style = STYLE_SYMBOL;
    tokens_add(R, out, joined);
    return close + 1;
}

/* The quote in Maxima's 'diff */
static const token *rewrite_quote(reader *R, token_list *out, const token *own) {
    const token_kind before = out->count > 0 ? out->items[out->count - 1].kind : TOKEN_END;
    const bool quotes = own->kind == TOKEN_PRIME && is_call(R, own + 1, "diff") &&
                        before != TOKEN_NAME && before != TOKEN_PRIME && before != TOKEN_CLOSE;
    return quotes ? own + 1 : NULL;
}

void systems_rewrite(reader *R, token_list *out, const token *from, const token *to) {
    static const token *(*const RULES[])(reader *, token_list *, const token *) = {
        rewrite_operator,  rewrite_diff,  rewrite_method,    rewrite_bracketed,
        rewrite_operation, rewrite_exact, rewrite_subscript, rewrite_quote};
    while (from < to && field_ok(R->K)) {
        const token *after = NULL;
        for (size_t i = 0; after == NULL && i < sizeof RULES / sizeof *RULES; i++) {
            after = RULES[i](R, out, from);
        }
        from = after != NULL ? after : tokens_copy(R, out, systems_rewrite, from);
    }
}
