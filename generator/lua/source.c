/* Reads a Lua file, and takes off what marks its encoding. */
#include "lua/source.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

static status read_bytes(text *out, diag *log, const char *path) {
    const size_t limit = (size_t)SOURCE_MEGABYTE_LIMIT << 20U;
    FILE *file = fopen(path, "rb");
    while (file != NULL && !feof(file) && !ferror(file) && out->length <= limit) {
        char block[BUFSIZ];
        text_append(out, block, fread(block, 1, sizeof block, file));
    }
    if (file == NULL || ferror(file)) {
        diag_fail(log, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    } else if (out->length > limit) {
        diag_fail(log, STATUS_CANNOT, "%s is over the limit of %d MB for a Lua file", path,
                  SOURCE_MEGABYTE_LIMIT);
        diag_remedy(log, "split it into modules");
    }
    if (file != NULL) {
        fclose(file);
    }
    return log->status;
}

static void add_character(text *out, uint32_t code) {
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

static uint32_t unit_at(const char *bytes, bool big_endian) {
    const uint32_t high = (unsigned char)bytes[big_endian ? 0 : 1];
    return high << 8U | (unsigned char)bytes[big_endian ? 1 : 0];
}

static text from_utf16(const text *raw, bool big_endian) {
    text out = text_new(raw->memory);
    for (size_t i = 0; i + 1 < raw->length; i += 2) {
        uint32_t code = unit_at(raw->data + i, big_endian);
        const uint32_t next = i + 3 < raw->length ? unit_at(raw->data + i + 2, big_endian) : 0;
        if ((code & 0xFC00U) == 0xD800U && (next & 0xFC00U) == 0xDC00U) {
            code = 0x10000U + ((code & 0x3FFU) << 10U | (next & 0x3FFU));
            i += 2;
        }
        add_character(&out, code);
    }
    return out;
}

/* UTF-16 starts with its mark, or else with an ASCII character, whose other byte is 0. */
static bool is_utf16(const text *raw, bool big_endian) {
    const uint32_t first = raw->length >= 2 ? unit_at(raw->data, big_endian) : 0;
    return raw->length % 2 == 0 && (first == 0xFEFFU || (first > 0 && first < 0x80U));
}

status source_read(text *out, diag *log, const char *path) {
    text raw = text_new(out->memory);
    if (read_bytes(&raw, log, path) != STATUS_OK) {
        return log->status;
    }
    if (is_utf16(&raw, false) || is_utf16(&raw, true)) {
        raw = from_utf16(&raw, is_utf16(&raw, true));
    }
    size_t start = strncmp(raw.data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    if (raw.data[start] == '#') {
        start += strcspn(raw.data + start, "\r\n");
    }
    text_append(out, raw.data + start, raw.length - start);
    return STATUS_OK;
}
