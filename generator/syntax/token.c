/* What the stages of reading share: looking along a list of tokens, writing one, and refusing. */
#include "syntax/token.h"

#include "syntax/names.h"

enum { QUOTE_LENGTH = 60 };

span span_join(span a, span b) {
    const size_t start = FLINT_MIN(a.start, b.start);
    return (span){a.source, start, FLINT_MAX(a.start + a.length, b.start + b.length) - start};
}

const char *reader_quote(reader *R, span where) {
    const char *start = R->source + where.start;
    size_t length = FLINT_MIN(where.length, QUOTE_LENGTH);
    while (length < where.length && ((unsigned char)start[length] & 0xC0U) == 0x80U) {
        length++;
    }
    return pool_format(&R->memory, "%.*s%s", (int)length, start,
                       length < where.length ? "..." : "");
}

void reader_refuse(reader *R, span where, const char *cause, const char *remedy) {
    diag_fail(field_log(R->K), STATUS_BAD_INPUT, "%s", cause);
    diag_mark(field_log(R->K), where);
    diag_remedy(field_log(R->K), "%s", remedy);
}

void reader_refuse_readings(reader *R, span where, const char *one, const char *other) {
    reader_refuse(R, where, pool_format(&R->memory, "%s has two readings", reader_quote(R, where)),
                  pool_format(&R->memory, "write %s or %s", one, other));
}

bool reader_allows_depth(reader *R, slong depth, span where) {
    if (depth > NESTING_LIMIT) {
        diag_fail(field_log(R->K), STATUS_CANNOT, "the nesting is over the limit of %d",
                  NESTING_LIMIT);
        diag_mark(field_log(R->K), where);
        diag_remedy(field_log(R->K), "write the expression with fewer brackets inside each other");
    }
    return field_ok(R->K);
}

bool reader_get_order(slong *order, reader *R, const token *own) {
    const number *value = own->kind == TOKEN_NAME ? scope_use(R->names, own->name) : own->value;
    if (value == NULL || !number_is_plainly_integer(value) || number_sign(R->K, value) < 0) {
        return false;
    }
    if (!number_get_si(order, value) || *order > PRIME_LIMIT) {
        field_over_limit(R->K, "the order of a derivative", PRIME_LIMIT);
        field_point_at(R->K, own->where);
        *order = 1;
    }
    return true;
}

const token *token_skip(const token *own) {
    return own + own->extent + 1;
}

const token *token_find(const token *from, const token *to, token_kind kind) {
    while (from < to && from->kind != kind) {
        from = token_skip(from);
    }
    return from;
}

bool token_joins_terms(const token *own) {
    if (own->kind != TOKEN_PLUS && own->kind != TOKEN_MINUS) {
        return false;
    }
    const token_kind before = own[-1].kind;
    return before == TOKEN_NAME || before == TOKEN_NUMBER || before == TOKEN_CLOSE ||
           before == TOKEN_PRIME || before == TOKEN_OPERATOR || before == TOKEN_FACTORIAL;
}

bool token_holds_sum(const token *open) {
    for (const token *own = open + 1; own < open + open->extent; own = token_skip(own)) {
        if (token_joins_terms(own)) {
            return true;
        }
    }
    return false;
}

bool token_encloses(const token *open, token_kind kind) {
    return open->extent == 2 && open->style != STYLE_UNSEEN && open[1].kind == kind;
}

bool tokens_hold_name(const token *from, const token *to, const char *name) {
    while (from < to && !name_is(from->name, name)) {
        from++;
    }
    return from < to;
}

token token_name(const char *name, span where) {
    return (token){.kind = TOKEN_NAME, .where = where, .name = name};
}

token token_number(field *K, slong value, span where) {
    return (token){.kind = TOKEN_NUMBER,
                   .where = where,
                   .value = number_si(K, value),
                   .digits = pool_format(field_pool(K), "%ld", (long)value)};
}

void tokens_add(reader *R, token_list *out, token own) {
    *POOL_APPEND(&R->memory, out->items, out->count) = own;
}

size_t tokens_open(reader *R, token_list *out, token_style style, span where) {
    tokens_add(R, out, (token){.kind = TOKEN_OPEN, .style = style, .where = where});
    return out->count - 1;
}

void tokens_close(reader *R, token_list *out, size_t open, span where) {
    out->items[open].extent = out->count - open;
    tokens_add(R, out,
               (token){.kind = TOKEN_CLOSE, .style = out->items[open].style, .where = where});
}

void tokens_add_group(reader *R, token_list *out, rewriter *rewrite, const token *from,
                      const token *to) {
    const size_t open = tokens_open(R, out, STYLE_UNSEEN, from->where);
    rewrite(R, out, from, to);
    tokens_close(R, out, open, from < to ? to[-1].where : from->where);
}

const token *tokens_copy(reader *R, token_list *out, rewriter *rewrite, const token *own) {
    const size_t open = out->count;
    tokens_add(R, out, *own);
    if (own->kind == TOKEN_OPEN) {
        rewrite(R, out, own + 1, own + own->extent);
        tokens_close(R, out, open, own[own->extent].where);
    }
    return token_skip(own);
}

void reader_rewrite(reader *R, rewriter *rewrite) {
    if (field_ok(R->K)) {
        const token *end = &R->tokens.items[R->tokens.count - 1];
        token_list out = {0};
        rewrite(R, &out, R->tokens.items, end);
        tokens_add(R, &out, *end);
        R->tokens = out;
    }
}
