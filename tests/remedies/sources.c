/* Reads just enough C to find the arguments of a call. */
#include "remedies/sources.h"

#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { SHORTEST_PHRASE = 8 };

/* Each call, with the number of its argument that is the remedy. */
static const struct {
    const char *start;
    int argument;
} CALLS[] = {{"diag_remedy(", 1},
             {"diag_warn(", 2},
             {"value_refuse(", 2},
             {"parser_refuse(", 3},
             {"reader_refuse(", 3}};

typedef struct {
    pool *memory;
    const char *file;
    source_remedy *found;
    size_t count;
} search;

/* Appends the characters between the quotes at `at`, and returns what follows them. */
static const char *read_quoted(text *out, const char *at) {
    const char quote = *at++;
    for (; *at != quote && *at != '\0'; at++) {
        at += *at == '\\';
        text_append(out, at, 1);
    }
    return at + (*at == quote);
}

static void add_phrase(search *s, const char *format) {
    const char *longest = format;
    size_t most = 0;
    for (const char *at = format; *at != '\0';) {
        const size_t length = strcspn(at, "%");
        if (length > most) {
            longest = at;
            most = length;
        }
        at += length;
        at += *at == '%' ? 1 + strspn(at + 1, "0123456789.*lz") : 0;
        at += *at != '\0';
    }
    if (most >= SHORTEST_PHRASE) {
        *POOL_APPEND(s->memory, s->found, s->count) =
            (source_remedy){s->file, pool_string(s->memory, longest, most)};
    }
}

/* Each string in the wanted argument is a remedy, or a part of one. In diag_remedy, so is each in
 * the arguments of its format. */
static void read_call(search *s, const char *at, int wanted) {
    for (int depth = 1, argument = 0; depth > 0 && *at != '\0';) {
        text literal = text_new(s->memory);
        if (*at == '\'') {
            at = read_quoted(&literal, at);
        } else if (*at == '"') {
            while (*at == '"') {
                at = read_quoted(&literal, at);
                at += strspn(at, " \n");
            }
            if (argument >= wanted) {
                add_phrase(s, literal.data);
            }
        } else {
            depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
            argument += *at == ',' && depth == 1;
            at++;
        }
    }
}

static void read_source(search *s) {
    text source = text_new(s->memory);
    FILE *stream = fopen(s->file, "rb");
    if (stream == NULL) {
        return;
    }
    char block[BUFSIZ];
    size_t length = sizeof block;
    while (length == sizeof block) {
        length = fread(block, 1, sizeof block, stream);
        text_append(&source, block, length);
    }
    fclose(stream);
    for (size_t i = 0; i < sizeof CALLS / sizeof *CALLS; i++) {
        for (const char *at = source.data; (at = strstr(at, CALLS[i].start)) != NULL;) {
            at += strlen(CALLS[i].start);
            read_call(s, at, CALLS[i].argument);
        }
    }
}

size_t sources_find_remedies(source_remedy **out, pool *memory, const char *root) {
    search s = {.memory = memory};
    text pattern = text_new(memory);
    for (const char *at = root; *at != '\0'; at++) {
        text_format(&pattern, "%s%c", strchr("*?[\\", *at) != NULL ? "\\" : "", *at);
    }
    glob_t files = {0};
    glob(pool_format(memory, "%s/*/*.c", pattern.data), 0, NULL, &files);
    glob(pool_format(memory, "%s/*/*/*.c", pattern.data), GLOB_APPEND, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        s.file = pool_format(memory, "%s", files.gl_pathv[i]);
        read_source(&s);
    }
    globfree(&files);
    *out = s.found;
    return s.count;
}
