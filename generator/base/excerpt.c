/* Cuts an excerpt from a text that may be megabytes long, in time that does not depend on that. */
#include "base/excerpt.h"

#include <string.h>

#include "base/utf8.h"

/* Bytes shown on either side of the start of a mark. */
enum { REACH = 72 };

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static void add_flat(text *out, const char *from, const char *to) {
    while (from < to) {
        const uint32_t code = utf8_next(&from);
        const bool is_space = code >= '\t' && code <= '\r';
        const bool is_shown = code != UTF8_STRAY && !utf8_is_control(code);
        utf8_add(out, is_space ? ' ' : is_shown ? code : '?');
    }
}

/* The excerpt stops at a NUL or at the character `border`. */
static span cut(pool *memory, span marked, char border) {
    const char *start = marked.source + marked.start;
    const char *from = start;
    const char *to = start;
    while (from > marked.source && from[-1] != border && start - from < REACH) {
        from--;
    }
    while (from < start && continues_character(*from)) {
        from++;
    }
    while (*to != '\0' && *to != border && to - start < REACH) {
        utf8_next(&to);
    }
    const char *end = start + FLINT_MIN(marked.length, (size_t)(to - start));
    text out = text_new(memory);
    text_add(&out, from > marked.source && from[-1] != border ? "..." : "");
    add_flat(&out, from, start);
    const size_t before = out.length;
    add_flat(&out, start, end);
    const size_t length = out.length - before;
    add_flat(&out, end, to);
    text_add(&out, *to != '\0' && *to != border ? "..." : "");
    return (span){out.data, before, length};
}

span excerpt_of_text(pool *memory, span marked) {
    marked.start = strnlen(marked.source, marked.start);
    return cut(memory, marked, '\0');
}

span excerpt_of_line(pool *memory, span marked) {
    return cut(memory, marked, '\n');
}

/* Accents take no column, and East Asian scripts take two. wcwidth would need a locale. */
static int columns_of(uint32_t code) {
    static const struct {
        uint32_t first, last;
        int columns;
    } RANGES[] = {{0x0300, 0x036F, 0}, {0x200B, 0x200D, 0},  {0x2060, 0x2064, 0},
                  {0x20D0, 0x20FF, 0}, {0xFEFF, 0xFEFF, 0},  {0x2E80, 0xD7A3, 2},
                  {0xFF01, 0xFF60, 2}, {0x1F300, 0x1FAFF, 2}};
    for (size_t i = 0; i < sizeof RANGES / sizeof *RANGES; i++) {
        if (code >= RANGES[i].first && code <= RANGES[i].last) {
            return RANGES[i].columns;
        }
    }
    return 1;
}

static size_t width_of(const char *from, size_t length) {
    size_t width = 0;
    for (const char *to = from + length; from < to;) {
        width += (size_t)columns_of(utf8_next(&from));
    }
    return width;
}

const char *excerpt_caret(pool *memory, span excerpt) {
    const size_t indent = width_of(excerpt.source, excerpt.start);
    const size_t width = width_of(excerpt.source + excerpt.start, excerpt.length);
    char *line = POOL_NEW(memory, char, indent + width + 2);
    memset(line, ' ', indent);
    memset(line + indent, '~', width);
    line[indent] = '^';
    return line;
}
