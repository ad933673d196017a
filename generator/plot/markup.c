/* Escapes text, a character at a time. */
#include "plot/markup.h"

#include <string.h>

#include "base/utf8.h"

enum { REPLACEMENT = 0xFFFD };

const char *markup_text(pool *memory, const char *string) {
    text out = text_new(memory);
    while (*string != '\0') {
        const uint32_t code = utf8_next(&string);
        if (code < 0x80 && strchr("<>&\"'", (int)code) != NULL) {
            text_format(&out, "&#%u;", (unsigned)code);
        } else if (code == '\t' || code == '\n' || code == '\r') {
            text_add(&out, " ");
        } else {
            const bool is_character = code != UTF8_STRAY && code != 0xFFFE && code != 0xFFFF;
            utf8_add(&out, is_character && !utf8_is_control(code) ? code : REPLACEMENT);
        }
    }
    return out.data;
}

size_t markup_length(const char *string) {
    size_t count = 0;
    for (; *string != '\0'; count++) {
        utf8_next(&string);
    }
    return count;
}

const char *markup_shortened(pool *memory, const char *string, size_t most) {
    if (markup_length(string) <= most) {
        return string;
    }
    const char *end = string;
    for (size_t i = 1; i < most; i++) {
        utf8_next(&end);
    }
    return pool_format(memory, "%.*s\u2026", (int)(end - string), string);
}
