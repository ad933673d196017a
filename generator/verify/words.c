/* Splits text into words, and joins words into text. */
#include "verify/words.h"

#include <string.h>

#include "base/text.h"

static const char SPACES[] = " \t\r\n";

void words_add(word_list *out, pool *memory, const char *word) {
    *POOL_APPEND(memory, out->items, out->count) = word;
}

void words_add_all(word_list *out, pool *memory, word_list more) {
    for (size_t i = 0; i < more.count; i++) {
        words_add(out, memory, more.items[i]);
    }
}

static bool is_escape(const char *at, char quote) {
    return at[0] == '\\' && at[1] != '\0' && quote != '\'' &&
           (quote == '\0' || strchr("\"\\$`\n", at[1]) != NULL);
}

/* Returns the end of the word, or NULL when it is inside quotes. */
static const char *read_word(text *word, const char *at) {
    char quote = '\0';
    for (; *at != '\0' && (quote != '\0' || strchr(SPACES, *at) == NULL); at++) {
        if (is_escape(at, quote)) {
            at++;
            text_append(word, at, *at == '\n' ? 0 : 1);
        } else if (*at == quote) {
            quote = '\0';
        } else if (quote == '\0' && (*at == '\'' || *at == '"')) {
            quote = *at;
        } else {
            text_append(word, at, 1);
        }
    }
    return quote == '\0' ? at : NULL;
}

status words_split(word_list *out, pool *memory, diag *log, const char *source) {
    *out = (word_list){0};
    for (const char *at = source + strspn(source, SPACES); *at != '\0'; at += strspn(at, SPACES)) {
        text word = text_new(memory);
        const char *start = at;
        at = read_word(&word, start);
        if (at == NULL) {
            diag_fail(log, STATUS_BAD_INPUT, "a quote is not closed");
            diag_mark(log, (span){source, (size_t)(start - source), strlen(start)});
            return diag_remedy(log, "close it, or put a backslash before it");
        }
        if (word.length > 0 || *start != '\\') { /* else it only continues a line */
            words_add(out, memory, word.data);
        }
    }
    return STATUS_OK;
}

static void add_quoted(text *out, const char *word) {
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
    if (*word != '\0' && word[strspn(word, PLAIN)] == '\0') {
        text_add(out, word);
        return;
    }
    text_add(out, "'");
    for (const char *at = word; *at != '\0'; at++) {
        text_format(out, *at == '\'' ? "'\\%c'" : "%c", *at);
    }
    text_add(out, "'");
}

const char *words_text(pool *memory, word_list words) {
    text line = text_new(memory);
    for (size_t i = 0; i < words.count; i++) {
        text_add(&line, i > 0 ? " " : "");
        add_quoted(&line, words.items[i]);
    }
    return line.data;
}
