/* Reads a Lua file, and takes off what depends on the editor that saved it. */
#include "lua/source.h"

#include <errno.h>
#include <string.h>

#include "base/utf8.h"

enum { BYTE_ORDER_MARK = 0xFEFF, ESCAPE = 0x1B, END_OF_DOS_FILE = 0x1A };

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool is_big_endian;
} encoding;

/* UTF-32 comes first, since its start can pass for UTF-16. */
static const encoding WIDE_ENCODINGS[] = {{4, false}, {4, true}, {2, false}, {2, true}};

static status read_bytes(text *out, diag *log, const char *path) {
    const size_t limit = (size_t)SOURCE_MEGABYTE_LIMIT << 20U;
    FILE *file = fopen(path, "rb");
    while (file != NULL && !feof(file) && !ferror(file) && out->length <= limit) {
        char block[BUFSIZ];
        text_append(out, block, fread(block, 1, sizeof block, file));
    }
    if (file == NULL || ferror(file)) {
        diag_fail(log, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
        diag_remedy(log, "name a Lua file that can be read");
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

/* 0 past the end. */
static uint32_t unit_at(const text *raw, size_t at, encoding form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width && at + form.width <= raw->length; i++) {
        const size_t offset = form.is_big_endian ? i : form.width - 1 - i;
        unit = unit << 8U | (unsigned char)raw->data[at + offset];
    }
    return unit;
}

static text from_wide(const text *raw, encoding form) {
    text out = text_new(raw->memory);
    for (size_t at = 0; at < raw->length; at += form.width) {
        uint32_t code = unit_at(raw, at, form);
        const uint32_t next = unit_at(raw, at + form.width, form);
        if (code >> 10U == 0xD800U >> 10U && next >> 10U == 0xDC00U >> 10U) {
            code = 0x10000U + ((code & 0x3FFU) << 10U | (next & 0x3FFU));
            at += form.width;
        }
        utf8_add(&out, code < UTF8_STRAY ? code : '?');
    }
    return out;
}

/* A wide encoding starts with its mark, or else with an ASCII character, whose other bytes are 0.
 */
static text decode(const text *raw) {
    for (size_t i = 0; i < sizeof WIDE_ENCODINGS / sizeof *WIDE_ENCODINGS; i++) {
        const encoding form = WIDE_ENCODINGS[i];
        const uint32_t first = unit_at(raw, 0, form);
        if (raw->length % form.width == 0 &&
            (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80U))) {
            return from_wide(raw, form);
        }
    }
    return *raw;
}

/* To Lua, a line break is \n, \r, or both in either order. */
static text with_plain_breaks(pool *memory, const char *from, const char *end) {
    text out = text_new(memory);
    /* Lua takes whatever starts so for bytecode. After a space it is a slip like any other. */
    text_add(&out, *from == ESCAPE ? " " : "");
    for (; from < end; from++) {
        const bool is_break = *from == '\n' || *from == '\r';
        text_append(&out, is_break ? "\n" : from, 1);
        from += is_break && from[1] == (*from == '\n' ? '\r' : '\n');
    }
    return out;
}

static void index_lines(source_file *file, pool *memory) {
    file->line_count = 1;
    for (size_t i = 0; i < file->length; i++) {
        file->line_count += file->text[i] == '\n';
    }
    file->line_starts = POOL_NEW(memory, size_t, file->line_count + 1);
    for (size_t i = 0, line = 1; i <= file->length; i++) {
        if (i == file->length || file->text[i] == '\n') {
            file->line_starts[line++] = i + 1;
        }
    }
}

static void take_text(source_file *file, pool *memory, const text *decoded) {
    const char *start = decoded->data;
    const char *end = start + decoded->length;
    while (strncmp(start, "\xEF\xBB\xBF", 3) == 0) {
        start += 3;
    }
    if (*start == '#') {
        start += strcspn(start, "\r\n");
    }
    end -= end > start && end[-1] == END_OF_DOS_FILE;
    const text plain = with_plain_breaks(decoded->memory, start, end);
    file->text = pool_string(memory, plain.data, plain.length);
    file->length = plain.length;
    index_lines(file, memory);
}

status source_read(source_file *file, pool *memory, diag *log) {
    pool scratch;
    pool_init(&scratch);
    text raw = text_new(&scratch);
    if (read_bytes(&raw, log, file->path) == STATUS_OK && strncmp(raw.data, "\033Lua", 4) == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "%s is compiled Lua, which the sandbox does not run",
                  file->path);
        diag_remedy(log, "use its source");
    }
    if (log->status == STATUS_OK) {
        const text decoded = decode(&raw);
        take_text(file, memory, &decoded);
    }
    pool_clear(&scratch);
    return log->status;
}

place source_line(const source_file *file, int line) {
    enum { DEEPEST_INDENT = 200 };
    place where = {.file = file->path, .line = line};
    if (line >= 1 && (size_t)line <= file->line_count) {
        size_t start = file->line_starts[line - 1];
        const size_t end = file->line_starts[line] - 1;
        const size_t last = FLINT_MIN(end, start + DEEPEST_INDENT);
        while (start < last && (file->text[start] == ' ' || file->text[start] == '\t')) {
            start++;
        }
        where.written = (span){file->text, start, end - start};
    }
    return where;
}
