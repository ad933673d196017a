/* Decodes and encodes UTF-8, strictly: no surrogates, and no form longer than it need be. */
#include "base/utf8.h"

uint32_t utf8_next(const char **string) {
    static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
    const uint32_t first = (unsigned char)*(*string)++;
    if (first < 0x80U) {
        return first;
    }
    const size_t more = 1U + (first >= 0xE0U) + (first >= 0xF0U);
    uint32_t code = first & (0x3FU >> more);
    for (size_t i = 0; i < more; i++) {
        const uint32_t next = (unsigned char)(*string)[i];
        if ((next & 0xC0U) != 0x80U) {
            return UTF8_STRAY;
        }
        code = code << 6U | (next & 0x3FU);
    }
    const bool is_surrogate = code >= 0xD800U && code < 0xE000U;
    if (first < 0xC0U || first >= 0xF8U || code < LEAST[more] || code > 0x10FFFFU || is_surrogate) {
        return UTF8_STRAY;
    }
    *string += more;
    return code;
}

void utf8_add(text *out, uint32_t code) {
    static const uint32_t FIRST_BYTES[] = {0x00, 0xC0, 0xE0, 0xF0};
    const size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4];
    for (size_t i = more; i > 0; i--) {
        bytes[i] = (char)(0x80U | (code & 0x3FU));
        code >>= 6U;
    }
    bytes[0] = (char)(FIRST_BYTES[more] | code);
    text_append(out, bytes, more + 1);
}

bool utf8_is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x61C || code == 0x200E ||
           code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

void utf8_add_plain(text *out, const char *string, size_t length) {
    for (const char *end = string + length; string < end;) {
        const uint32_t code = utf8_next(&string);
        const bool is_layout = code == '\n' || code == '\t';
        utf8_add(out, code == UTF8_STRAY || (utf8_is_control(code) && !is_layout) ? '?' : code);
    }
}

/* Windows-1252 has quotes and dashes where Latin-1 has control characters. */
static uint32_t from_latin1(uint32_t byte) {
    static const uint32_t PUNCTUATION[] = {0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014};
    return byte >= 0x91 && byte <= 0x97 ? PUNCTUATION[byte - 0x91] : byte;
}

const char *utf8_repair(pool *memory, const char *string) {
    bool is_whole = true;
    for (const char *s = string; *s != '\0' && is_whole;) {
        is_whole = utf8_next(&s) != UTF8_STRAY;
    }
    if (is_whole) {
        return string;
    }
    text out = text_new(memory);
    while (*string != '\0') {
        const uint32_t code = utf8_next(&string);
        utf8_add(&out, code == UTF8_STRAY ? from_latin1((unsigned char)string[-1]) : code);
    }
    return out.data;
}
