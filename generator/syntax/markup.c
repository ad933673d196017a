/* Writes LaTeX's fractions, roots, accents and subscripts with plain operators and names. */
#include <string.h>

#include "base/text.h"
#include "syntax/names.h"
#include "syntax/token.h"

/* What a command works on. */
typedef struct {
    const token *from;
    const token *to;
} command_argument;

/* The tokens that remain in one bracket. */
typedef struct {
    reader *R;
    token_list *out;
    const token *next;
    const token *end;
    size_t digits_taken; /* from the number at `next` */
} cursor;

static bool is_brace(const token *own) {
    return own->kind == TOKEN_OPEN && own->style == STYLE_UNSEEN;
}

static bool is_whole_number(const token *own) {
    return own->kind == TOKEN_NUMBER && own->digits[count_digits(own->digits)] == '\0';
}

static command_argument take_bracket(cursor *C) {
    const token *open = C->next;
    C->next = token_skip(open);
    return (command_argument){open + 1, C->next - 1};
}

/* In \frac12 each digit is an argument. */
static command_argument take_digit(cursor *C) {
    const char *digit = C->next->digits + C->digits_taken++;
    token *own = POOL_NEW(&C->R->memory, token, 2);
    own[0] = token_number(C->R->K, *digit - '0', C->next->where);
    if (digit[1] == '\0') {
        C->next++;
        C->digits_taken = 0;
    }
    return (command_argument){own, own + 1};
}

static command_argument take_argument(cursor *C, const token *command) {
    if (C->next < C->end && is_brace(C->next)) {
        return take_bracket(C);
    }
    if (C->next < C->end && is_whole_number(C->next)) {
        return take_digit(C);
    }
    if (C->next < C->end && C->next->kind == TOKEN_NAME) {
        C->next++;
        return (command_argument){C->next - 1, C->next};
    }
    reader_refuse(C->R, command->where, "an argument of this command is missing",
                  "put each argument in braces, as in \\frac{1}{x}");
    return (command_argument){C->next, C->next};
}

/* The [3] of \sqrt[3]{x}; `from` is NULL when there is none. */
static command_argument take_option(cursor *C) {
    const bool present = C->next->kind == TOKEN_OPEN && C->next->style == STYLE_SQUARE;
    return present ? take_bracket(C) : (command_argument){0};
}

static void put(cursor *C, command_argument a) {
    tokens_add_group(C->R, C->out, markup_rewrite, a.from, a.to);
}

static void put_sign(cursor *C, token_kind kind, span where) {
    tokens_add(C->R, C->out, (token){.kind = kind, .where = where});
}

static span last_place(const cursor *C) {
    return C->digits_taken > 0 ? C->next->where : C->next[-1].where;
}

/* Refuses 2\frac{1}{2}, which may be a sum or a product. */
static void check_mixed_number(cursor *C, command_argument top, command_argument bottom) {
    const token_list *out = C->out;
    const token *last = out->count > 0 ? &out->items[out->count - 1] : NULL;
    if (last == NULL || !is_whole_number(last) ||
        (out->count > 1 && last[-1].kind == TOKEN_POWER) || top.to != top.from + 1 ||
        bottom.to != bottom.from + 1 || !is_whole_number(top.from) ||
        !is_whole_number(bottom.from)) {
        return;
    }
    const char *a = last->digits, *b = top.from->digits, *c = bottom.from->digits;
    reader_refuse_readings(C->R, span_join(last->where, last_place(C)),
                           pool_format(&C->R->memory, "(%s + %s/%s)", a, b, c),
                           pool_format(&C->R->memory, "%s*%s/%s", a, b, c));
}

static void put_fraction(cursor *C, span start, command_argument top, command_argument bottom) {
    check_mixed_number(C, top, bottom);
    const size_t open = tokens_open(C->R, C->out, STYLE_UNSEEN, start);
    put(C, top);
    put_sign(C, TOKEN_OVER, start);
    put(C, bottom);
    tokens_close(C->R, C->out, open, last_place(C));
}

static void read_root(cursor *C, const token *command) {
    reader *R = C->R;
    const command_argument index = take_option(C);
    const size_t open = tokens_open(R, C->out, STYLE_UNSEEN, command->where);
    put(C, take_argument(C, command));
    put_sign(C, TOKEN_POWER, command->where);
    const size_t exponent = tokens_open(R, C->out, STYLE_UNSEEN, command->where);
    tokens_add(R, C->out, token_number(R->K, 1, command->where));
    put_sign(C, TOKEN_OVER, command->where);
    if (index.from != NULL) {
        put(C, index);
    } else {
        tokens_add(R, C->out, token_number(R->K, 2, command->where));
    }
    tokens_close(R, C->out, exponent, last_place(C));
    tokens_close(R, C->out, open, last_place(C));
}

/* Drops the braces at `open`, which end the list, when they hold one thing. In an exponent that
 * thing must be a bracket: y^{(4)} is a derivative, and e^{2}x has one reading. */
static void drop_idle_braces(token_list *out, size_t open) {
    token *first = &out->items[open + 1];
    const token *close = &out->items[out->count - 1];
    if (first < close) {
        const token *after = token_skip(first);
        while (after->kind == TOKEN_PRIME) {
            after++;
        }
        const bool is_exponent = open > 0 && first[-2].kind == TOKEN_POWER;
        if (after != close || (is_exponent && first->kind != TOKEN_OPEN)) {
            return;
        }
    }
    memmove(first - 1, first, (size_t)(close - first) * sizeof *first);
    out->count -= 2;
}

static void read_accent(cursor *C, const token *command) {
    const size_t open = C->out->count;
    put(C, take_argument(C, command));
    drop_idle_braces(C->out, open);
    tokens_add(C->R, C->out,
               (token){.kind = TOKEN_PRIME,
                       .style = STYLE_DOTTED,
                       .where = span_join(command->where, last_place(C)),
                       .order = command->order});
}

/* \dv[2]{y}{x}, and the operator \dv{x}. */
static void read_derivative(cursor *C, const token *command) {
    const command_argument order = take_option(C), first = take_argument(C, command);
    const bool has_operand = C->next < C->end && is_brace(C->next);
    const command_argument by = has_operand ? take_bracket(C) : first;
    token own = {.kind = has_operand ? TOKEN_PRIME : TOKEN_OPERATOR,
                 .style = STYLE_SPELT_OUT,
                 .where = span_join(command->where, last_place(C)),
                 .by = by.from->name,
                 .order = 1};
    if (by.to != by.from + 1 || own.by == NULL ||
        (order.from != NULL &&
         (order.to != order.from + 1 || !reader_get_order(&own.order, C->R, order.from)))) {
        reader_refuse(C->R, own.where, "this derivative cannot be read",
                      "write it like \\frac{d^2y}{dx^2}");
    }
    if (has_operand) {
        put(C, first);
    }
    tokens_add(C->R, C->out, own);
}

/* The letters and digits of a subscript, run together; NULL when it holds anything else. */
static const char *take_subscript(cursor *C) {
    if (C->next == C->end) {
        return NULL;
    }
    const command_argument a =
        is_brace(C->next) ? take_bracket(C) : (command_argument){C->next, C->next + 1};
    C->next = a.from == C->next ? token_skip(C->next) : C->next;
    text word = text_new(&C->R->memory);
    for (const token *own = a.from; own < a.to; own++) {
        if (own->kind == TOKEN_NAME || is_whole_number(own)) {
            text_add(&word, own->kind == TOKEN_NAME ? own->name : own->digits);
        } else if (own->style != STYLE_UNSEEN) {
            return NULL;
        }
    }
    return word.length > 0 ? word.data : NULL;
}

/* The name that ends the list, but for its primes or its exponent; otherwise NULL. */
static token *find_base(const token_list *out) {
    size_t at = out->count;
    while (at > 0 && out->items[at - 1].kind == TOKEN_PRIME) {
        at--;
    }
    size_t start = at > 0 ? at - 1 : 0;
    if (at > 0 && out->items[start].kind == TOKEN_CLOSE) {
        while (start + out->items[start].extent + 1 != at || out->items[start].kind != TOKEN_OPEN) {
            start--;
        }
    }
    if (start >= 2 && out->items[start - 1].kind == TOKEN_POWER) {
        start -= 2;
    }
    return at > 0 && out->items[start].kind == TOKEN_NAME ? &out->items[start] : NULL;
}

/* In y''_{xx} the subscript names the variable. */
static bool names_variable(cursor *C, const char *subscript) {
    token *prime = &C->out->items[C->out->count - 1];
    const char letter[] = {subscript[0], '\0'};
    if (prime->kind != TOKEN_PRIME || !name_is_among(letter, "x t z") ||
        subscript[strspn(subscript, letter)] != '\0') {
        return false;
    }
    prime->by = pool_string(&C->R->memory, letter, 1);
    return true;
}

static void read_subscript(cursor *C, const token *sign) {
    reader *R = C->R;
    const bool braced = is_brace(C->next);
    const char *subscript = take_subscript(C);
    token *base = find_base(C->out);
    if (base == NULL || subscript == NULL) {
        reader_refuse(R, span_join(sign->where, last_place(C)), "this subscript cannot be read",
                      "a subscript is letters and digits after a name, as in a_1");
    } else if (!names_variable(C, subscript)) {
        const bool is_symbol = (base->style != STYLE_PLAIN || name_is_letter(base->name)) &&
                               (braced || name_is_letter(subscript) || count_digits(subscript) > 0);
        const bool is_euler = name_is(base->name, "gamma") && name_is(subscript, "E");
        const char *joined = pool_format(&R->memory, "%s_%s", base->name, subscript);
        base->name = is_euler && !scope_declares(R->names, joined)
                         ? "euler"
                         : naming_subscripted(R, base->name, subscript);
        base->style = is_symbol ? STYLE_SYMBOL : STYLE_PLAIN;
        base->where = span_join(base->where, last_place(C));
    }
}

/* Digits right after a Greek letter belong to its name, as they do in omega0. */
static void read_name(cursor *C, token own) {
    const token *next = C->next;
    if (own.style == STYLE_SYMBOL && name_is_greek(own.name) && next < C->end &&
        is_whole_number(next) && next->where.start == own.where.start + own.where.length) {
        own.name = pool_format(&C->R->memory, "%s%s", own.name, next->digits);
        own.where = span_join(own.where, C->next++->where);
    }
    tokens_add(C->R, C->out, own);
}

/* y^{\prime\prime} and y^\prime */
static void read_power(cursor *C, const token *sign) {
    const token *first = is_brace(C->next) ? C->next + 1 : C->next, *after = first;
    while (after < C->end && after->kind == TOKEN_PRIME) {
        after++;
    }
    if (after == first || (first != C->next && after->kind != TOKEN_CLOSE)) {
        tokens_add(C->R, C->out, *sign);
        return;
    }
    for (const token *own = first; own < after; own++) {
        tokens_add(C->R, C->out, *own);
    }
    C->next = first != C->next ? after + 1 : after;
}

static void read_one(cursor *C) {
    const token *own = C->next++;
    const size_t start = C->out->count;
    if (own->kind == TOKEN_FRACTION) {
        const command_argument top = take_argument(C, own);
        put_fraction(C, own->where, top, take_argument(C, own));
    } else if (own->kind == TOKEN_ROOT) {
        read_root(C, own);
    } else if (own->kind == TOKEN_ACCENT) {
        read_accent(C, own);
    } else if (own->kind == TOKEN_DERIVATIVE) {
        read_derivative(C, own);
    } else if (own->kind == TOKEN_SUBSCRIPT) {
        read_subscript(C, own);
    } else if (own->kind == TOKEN_POWER) {
        read_power(C, own);
    } else if (own->kind == TOKEN_NAME) {
        read_name(C, *own);
    } else {
        C->next = tokens_copy(C->R, C->out, markup_rewrite, own);
        if (is_brace(own)) {
            drop_idle_braces(C->out, start);
        }
    }
    if (C->digits_taken > 0) {
        reader_refuse(C->R, C->next->where, "it is not clear how many of these digits are meant",
                      "put each argument in braces, as in \\sqrt{12}");
    }
}

void markup_rewrite(reader *R, token_list *out, const token *from, const token *to) {
    cursor C = {.R = R, .out = out, .next = from, .end = to};
    const token *bar = token_find(from, to, TOKEN_FRACTION_BAR);
    if (bar < to && token_find(bar + 1, to, TOKEN_FRACTION_BAR) == to) {
        C.next = to;
        put_fraction(&C, from->where, (command_argument){from, bar},
                     (command_argument){bar + 1, to});
    }
    while (C.next < to && field_ok(R->K)) {
        read_one(&C);
    }
}
