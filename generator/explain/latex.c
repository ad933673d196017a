/* Rewrites a wide fraction with a slash, and wide brackets as plain ones. */
#include "explain/latex.h"

#include <stdbool.h>
#include <string.h>

enum { WIDEST = 72, DIGIT_RUN = 20, SOURCE_LINE = 80 };

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

static bool starts_with(const char *at, const char *word) {
    return strncmp(at, word, strlen(word)) == 0;
}

/* The length of a command, or 1 for any other byte. */
static size_t token_length(const char *at) {
    if (*at != '\\') {
        return 1;
    }
    const size_t letters = strspn(at + 1, LETTERS);
    return 1 + (letters > 0 ? letters : 1);
}

static bool is_sizing(const char *at) {
    return starts_with(at, "\\left") || starts_with(at, "\\right");
}

/* Just past the brace that closes the one at `at`. */
static const char *group_end(const char *at) {
    int depth = 0;
    do {
        depth += (*at == '{') - (*at == '}');
        at += token_length(at);
    } while (depth > 0);
    return at;
}

/* About as many symbols as stand side by side. */
static size_t width_of(const char *at, const char *end) {
    size_t width = 0;
    while (at < end) {
        if (starts_with(at, "\\frac{")) {
            const char *middle = group_end(at + token_length(at)), *last = group_end(middle);
            const size_t above = width_of(at + token_length(at), middle);
            const size_t below = width_of(middle, last);
            width += FLINT_MAX(above, below);
            at = last;
        } else {
            width += strchr("{}^_", *at) == NULL && !is_sizing(at);
            at += token_length(at);
        }
    }
    return width;
}

static void append_loosely(text *out, const char *at, const char *end);

/* Returns the end of the fraction at `at`. */
static const char *append_fraction(text *out, const char *at) {
    const char *above = at + token_length(at), *below = group_end(above), *end = group_end(below);
    if (width_of(at, end) <= WIDEST) {
        text_append(out, at, (size_t)(end - at));
        return end;
    }
    text_add(out, "\\bigl[(");
    append_loosely(out, above + 1, below - 1);
    text_add(out, ")\\allowbreak\\big/(");
    append_loosely(out, below + 1, end - 1);
    text_add(out, ")\\bigr]");
    return end;
}

static void append_loosely(text *out, const char *at, const char *end) {
    size_t digits = 0, line_start = out->length;
    while (at < end) {
        if (starts_with(at, "\\frac{")) {
            at = append_fraction(out, at);
            continue;
        }
        digits = *at >= '0' && *at <= '9' ? digits + 1 : 0;
        text_append(out, at, is_sizing(at) ? 0 : token_length(at));
        const bool may_break = (digits > 0 && digits % DIGIT_RUN == 0) ||
                               (*at == ')' && strchr("^_", at[strspn(at, ") ")]) == NULL);
        text_add(out, may_break ? "\\allowbreak " : "");
        const bool at_gap = may_break || *at == ' ';
        at += token_length(at);
        /* An empty line would end the formula. */
        if (at_gap && at < end && *at != ' ' && out->length - line_start > SOURCE_LINE) {
            text_add(out, "\n  ");
            line_start = out->length;
        }
    }
}

void latex_append_breakable(text *out, const char *formula, size_t length) {
    if (width_of(formula, formula + length) <= WIDEST) {
        text_append(out, formula, length);
    } else {
        append_loosely(out, formula, formula + length);
    }
}
