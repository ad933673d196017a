/* Drops what surrounds a pasted formula: its label and number, quotes, dollars and punctuation. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/token.h"

/* The formula is the tokens from `first` up to `end`. There is at least one. */
typedef struct {
    reader *R;
    token *first;
    token *end;
} token_range;

static bool is_punctuation(const token *own) {
    return own->kind == TOKEN_DOT || own->kind == TOKEN_COMMA || own->kind == TOKEN_COLON ||
           own->kind == TOKEN_SEMICOLON || own->kind == TOKEN_DOLLAR;
}

static bool drop_punctuation(token_range *F) {
    if (is_punctuation(F->end - 1)) {
        F->end--;
    } else if (F->first->kind == TOKEN_DOLLAR) {
        F->first++;
    } else {
        return false;
    }
    return true;
}

static bool drop_quotes(token_range *F) {
    const token *last = F->end - 1;
    if (last == F->first || F->first->kind != TOKEN_PRIME || last->kind != TOKEN_PRIME ||
        F->first->order != last->order || (last->order == 1 && name_is(F->first[1].name, "diff"))) {
        return false;
    }
    F->first++;
    F->end--;
    return true;
}

static bool drop_brackets(token_range *F) {
    const token *last = F->end - 1;
    if (F->first->kind != TOKEN_OPEN || token_skip(F->first) != F->end ||
        (F->first->style != STYLE_UNSEEN && token_find(F->first + 1, last, TOKEN_EQUALS) == last)) {
        return false;
    }
    F->first++;
    F->end--;
    return true;
}

/* Eq(a, b) */
static bool drop_call(token_range *F) {
    const token *last = F->end - 1;
    if (!name_is_among(F->first->name, "Eq Equal") || scope_declares(F->R->names, F->first->name) ||
        F->first[1].kind != TOKEN_OPEN || token_skip(F->first + 1) != F->end) {
        return false;
    }
    F->first += 2;
    F->end--;
    token *comma = F->first + (token_find(F->first, last, TOKEN_COMMA) - F->first);
    comma->kind = TOKEN_EQUALS;
    return true;
}

/* Whether "name =" at the start assigns an equation, rather than being one side of it. */
static bool is_assignment(const token_range *F) {
    const char *name = F->first->name;
    const token *second = token_find(F->first + 2, F->end, TOKEN_EQUALS);
    if ((second < F->end && second->style == STYLE_SPELT_OUT) || name_is(F->first[2].name, "Eq")) {
        return true;
    }
    const size_t letters = count_letters(name);
    return name[letters + count_digits(name + letters)] == '\0' &&
           name_is_among(pool_string(&F->R->memory, name, letters),
                         "ode ODE eq eqn equation deq deqn diffeq expr") &&
           !scope_declares(F->R->names, name) && !name_is(name, F->R->roles.unknown) &&
           !tokens_hold_name(F->first + 2, F->end, name);
}

static bool drop_label(token_range *F) {
    const token *sign = F->first + 1;
    if (F->end - F->first < 3 || F->first->kind != TOKEN_NAME ||
        (sign->kind != TOKEN_COLON &&
         (sign->kind != TOKEN_EQUALS || sign->style != STYLE_PLAIN || !is_assignment(F)))) {
        return false;
    }
    F->first += 2;
    return true;
}

/* A closing (3) or (2.1) that is set apart. After anything but 0 or a stop it may be a factor. */
static bool drop_number(token_range *F) {
    const token *open = F->end - 1;
    if (open->kind != TOKEN_CLOSE || open->style != STYLE_PLAIN) {
        return false;
    }
    do {
        open--;
    } while (open->kind == TOKEN_NUMBER);
    if (open == F->first || open->kind != TOKEN_OPEN || open->extent == 1) {
        return false;
    }
    const token *last = open - 1;
    const size_t after = last->where.start + last->where.length;
    const span gap = {open->where.source, after, FLINT_MAX(open->where.start, after) - after};
    const char *between = reader_quote(F->R, gap);
    if (is_punctuation(last) || (name_is(last->digits, "0") && gap.length > 0 && last > F->first &&
                                 last[-1].kind == TOKEN_EQUALS)) {
        F->end -= open->extent + 1;
        return true;
    }
    if ((last->kind == TOKEN_CLOSE || last->kind == TOKEN_NUMBER || last->kind == TOKEN_PRIME ||
         (last->kind == TOKEN_NAME && !name_get_function(NULL, last->name))) &&
        (strstr(between, "quad") != NULL || strstr(between, "   ") != NULL)) {
        reader_refuse(F->R, span_join(open->where, F->end[-1].where),
                      "this may be a factor, or the equation's number",
                      "write * before it, or leave it out");
    }
    return false;
}

void wrapping_remove(reader *R) {
    if (!field_ok(R->K)) {
        return;
    }
    token_range F = {R, R->tokens.items, &R->tokens.items[R->tokens.count - 1]};
    bool labelled = false;
    while (F.first < F.end && field_ok(R->K)) {
        if (R->is_equation && !labelled && drop_label(&F)) {
            labelled = true;
        } else if (!drop_punctuation(&F) && !drop_quotes(&F) && !drop_brackets(&F) &&
                   !(R->is_equation && (drop_call(&F) || drop_number(&F)))) {
            break;
        }
    }
    *F.end = (token){.kind = TOKEN_END, .where = {R->source, F.end->where.start, 0}};
    R->tokens = (token_list){F.first, (size_t)(F.end - F.first) + 1};
}
