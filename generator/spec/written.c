/* Just enough of Lua's lexer to step over comments, strings and brackets. The text is known to
 * compile, and a wrong guess costs only a misplaced caret. */
#include "spec/written.h"

#include <ctype.h>
#include <string.h>

/* Bytes searched in a line, which could be the whole file. */
enum { LONGEST_LINE = 4096 };

typedef struct {
    const char *start; /* at the NUL when the text has ended */
    const char *end;
} source_token;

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

static bool is_quote(char c) {
    return c == '"' || c == '\'';
}

static source_token token_at(const char *s) {
    s += strspn(s, " \t\n\f\v");
    while (strncmp(s, "--", 2) == 0) {
        const char *past = skip_long_string(s + 2);
        s = past != NULL ? past : s + strcspn(s, "\n");
        s += strspn(s, " \t\n\f\v");
    }
    const char *end = is_quote(*s) ? skip_quoted(s) : skip_long_string(s);
    if (end == NULL) {
        end = s + (*s != '\0');
        while (is_in_word(*s) && is_in_word(*end)) {
            end++;
        }
    }
    return (source_token){s, end};
}

static bool spells(source_token t, const char *word) {
    return (size_t)(t.end - t.start) == strlen(word) && strncmp(t.start, word, strlen(word)) == 0;
}

static int nesting(source_token t) {
    if (t.end - t.start != 1) {
        return 0;
    }
    return (strchr("({[", *t.start) != NULL) - (strchr(")}]", *t.start) != NULL);
}

static bool is_string_of(source_token t, const char *word) {
    return is_quote(*t.start) && t.end - t.start >= 2 &&
           spells((source_token){t.start + 1, t.end - 1}, word);
}

static source_token first_token(place where) {
    return token_at(where.written.source + where.written.start);
}

/* Whether `t` starts within the first `most` bytes of `where`. */
static bool is_within(source_token t, place where, size_t most) {
    const size_t offset = (size_t)(t.start - where.written.source) - where.written.start;
    return *t.start != '\0' && offset < FLINT_MIN(where.written.length, most);
}

/* The stretch must not start before `where` does. */
static void move_to(place *where, const char *start, const char *end) {
    span *written = &where->written;
    for (const char *s = written->source + written->start; s < start; s++) {
        where->line += *s == '\n';
    }
    *written = (span){written->source, (size_t)(start - written->source), (size_t)(end - start)};
}

/* The last token of the bracket that `t` opens; or `t` itself. */
static source_token skip_brackets(source_token t) {
    for (int depth = nesting(t); depth > 0 && *t.start != '\0'; depth += nesting(t)) {
        t = token_at(t.end);
    }
    return t;
}

/* The last token of the item that starts at `t`, in a table or a list of arguments. */
static source_token skip_item(source_token t) {
    for (;;) {
        t = skip_brackets(t);
        const source_token next = token_at(t.end);
        if (strchr(",;})", *next.start) != NULL) {
            return t;
        }
        t = next;
    }
}

/* The token that should open the table, in the call whose first word is `t`; or `t` itself, when
 * that call is plainly for a solution of another name. */
static source_token after_name(source_token t, const char *name) {
    source_token first = token_at(t.end);
    source_token last = first;
    source_token next = token_at(first.end);
    if (spells(first, "(")) {
        first = next;
        last = skip_item(first);
        next = token_at(token_at(last.end).end);
    }
    if (first.start == last.start && is_quote(*first.start) && !is_string_of(first, name)) {
        return t;
    }
    return spells(next, "(") ? token_at(next.end) : next;
}

place written_table(place call) {
    if (call.written.source == NULL) {
        return call;
    }
    for (source_token t = first_token(call);
         call.solution != NULL && is_within(t, call, LONGEST_LINE); t = token_at(t.end)) {
        const source_token open = spells(t, "solution") ? after_name(t, call.solution) : t;
        if (open.start != t.start && spells(open, "{")) {
            move_to(&call, open.start, skip_brackets(open).end);
            return call;
        }
    }
    return (place){0};
}

/* Whether the entry that starts at `t` is key = ... or ["key"] = ... */
static bool sets_key(source_token t, const char *key) {
    const source_token next = token_at(t.end);
    return spells(t, "[") ? is_string_of(next, key) : spells(t, key) && spells(next, "=");
}

void written_entry(place *where, place table, const char *key) {
    if (table.written.source == NULL) {
        return;
    }
    source_token found = {NULL, NULL};
    for (source_token t = token_at(first_token(table).end); strchr("}", *t.start) == NULL;) {
        const source_token last = skip_item(t);
        found =
            sets_key(t, key) ? (source_token){t.start, last.end} : found; /* Lua takes the last */
        t = token_at(last.end);
        t = spells(t, "}") ? t : token_at(t.end);
    }
    if (found.start != NULL) {
        move_to(&table, found.start, found.end);
        where->line = table.line;
        where->written = table.written;
    }
}

void written_word(place *where, const char *word) {
    if (where->written.source == NULL) {
        return;
    }
    for (source_token t = first_token(*where); is_within(t, *where, LONGEST_LINE);
         t = token_at(t.end)) {
        if (spells(t, word) || is_string_of(t, word)) {
            move_to(where, t.start, t.end);
            return;
        }
    }
}

bool written_as_item(place *line, const char *name) {
    if (line->written.source == NULL) {
        return false;
    }
    bool may_start = true;
    for (source_token t = first_token(*line); is_within(t, *line, LONGEST_LINE);
         t = token_at(t.end)) {
        const char next = *token_at(t.end).start;
        if (may_start && spells(t, name) && next != '\0' && strchr(",;}", next) != NULL) {
            move_to(line, t.start, t.end);
            return true;
        }
        may_start = strchr("={,;", *t.start) != NULL;
    }
    return false;
}

/* The end of the command whose backslash is at `s`, or NULL. */
static const char *skip_latex(const char *s) {
    static const char *const COMMANDS[] = {"alpha", "arccos", "arcsin", "arctan", "beta",  "bigl",
                                           "frac",  "nu",     "rho",    "right",  "tan",   "tanh",
                                           "tau",   "tfrac",  "theta",  "times",  "varphi"};
    source_token word = {s + 1, s + 1};
    while (isalpha((unsigned char)*word.end)) {
        word.end++;
    }
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++) {
        if (spells(word, COMMANDS[i])) {
            return word.end;
        }
    }
    return NULL;
}

bool written_latex(place *where) {
    if (where->written.source == NULL) {
        return false;
    }
    for (source_token t = first_token(*where); is_within(t, *where, LONGEST_LINE);
         t = token_at(t.end)) {
        for (const char *s = t.start; is_quote(*t.start) && s < t.end; s += *s == '\\' ? 2 : 1) {
            const char *end = *s == '\\' ? skip_latex(s) : NULL;
            if (end != NULL) {
                move_to(where, s, end);
                return true;
            }
        }
    }
    return false;
}
