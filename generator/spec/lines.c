/* Just enough of Lua's lexer to step over comments, strings and brackets. The text is known to
 * compile, and a wrong guess costs only a line number. */
#include "spec/lines.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *start; /* at the NUL when the text has ended */
    const char *end;
} token;

/* Past the next line break: \n, \r, or both in either order. NULL when there is none. */
static const char *next_line(const char *s) {
    s += strcspn(s, "\r\n");
    if (*s == '\0') {
        return NULL;
    }
    return s + (s[1] == (*s == '\n' ? '\r' : '\n') ? 2 : 1);
}

int lines_count(const char *source, const char *position) {
    int line = 1;
    for (const char *s = next_line(source); s != NULL && s <= position; s = next_line(s)) {
        line++;
    }
    return line;
}

/* Past the [==[ ... ]==] at s, or NULL when there is none. */
static const char *skip_long_string(const char *s) {
    const size_t level = *s == '[' ? strspn(s + 1, "=") : 0;
    if (*s != '[' || s[level + 1] != '[') {
        return NULL;
    }
    for (s += level + 2; *s != '\0'; s++) {
        if (*s == ']' && strspn(s + 1, "=") == level && s[level + 1] == ']') {
            return s + level + 2;
        }
    }
    return s;
}

static const char *skip_quoted(const char *s) {
    const char quote = *s++;
    while (*s != '\0' && *s != quote) {
        s += *s == '\\' && s[1] != '\0' ? 2 : 1;
    }
    return *s == quote ? s + 1 : s;
}

static bool is_in_word(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

static token token_at(const char *s) {
    s += strspn(s, " \t\r\n\f\v");
    while (strncmp(s, "--", 2) == 0) {
        const char *past = skip_long_string(s + 2);
        s = past != NULL ? past : s + strcspn(s, "\r\n");
        s += strspn(s, " \t\r\n\f\v");
    }
    const char *end = *s == '"' || *s == '\'' ? skip_quoted(s) : skip_long_string(s);
    if (end == NULL) {
        end = s + (*s != '\0');
        while (is_in_word(*s) && is_in_word(*end)) {
            end++;
        }
    }
    return (token){s, end};
}

static bool spells(token t, const char *word) {
    return (size_t)(t.end - t.start) == strlen(word) && strncmp(t.start, word, strlen(word)) == 0;
}

static int nesting(token t) {
    if (t.end - t.start != 1) {
        return 0;
    }
    return (strchr("({[", *t.start) != NULL) - (strchr(")}]", *t.start) != NULL);
}

const char *lines_find_table(const char *source, int line) {
    for (; source != NULL && line > 1; line--) {
        source = next_line(source);
    }
    const char *line_end = source != NULL ? source + strcspn(source, "\r\n") : NULL;
    token t = {source, source};
    while (t.start != NULL && t.start < line_end && !spells(t, "solution")) {
        t = token_at(t.end);
    }
    if (t.start == NULL || t.start >= line_end) {
        return NULL;
    }
    /* The name, up to its closing bracket or to the comma of solution("f", { ... }). */
    int depth = 0;
    do {
        t = token_at(t.end);
        depth += nesting(t);
    } while (*t.start != '\0' && depth > 0 && !(depth == 1 && spells(t, ",")));
    t = token_at(t.end);
    t = spells(t, "(") ? token_at(t.end) : t;
    return spells(t, "{") ? t.start : NULL;
}

/* Whether the entry that starts at `t` is key = ... or ["key"] = ... */
static bool sets_key(token t, const char *key) {
    if (spells(t, "[")) {
        const token inner = token_at(t.end);
        return inner.end - inner.start >= 2 && spells((token){inner.start + 1, inner.end - 1}, key);
    }
    return spells(t, key) && spells(token_at(t.end), "=");
}

int lines_find_key(const char *table, const char *key) {
    int found = -1;
    token t = token_at(table);
    for (int depth = 1; depth > 0 && *t.start != '\0'; depth += nesting(t)) {
        const bool starts_entry = depth == 1 && strchr("{,;", *t.start) != NULL;
        t = token_at(t.end);
        if (starts_entry && sets_key(t, key)) {
            found = lines_count(table, t.start) - 1; /* as in Lua, the last one wins */
        }
    }
    return found;
}
