/* Prints diagnostics the way a compiler does. Control characters in the user's text are not passed
 * to the terminal. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/diag.h"
#include "base/excerpt.h"
#include "base/utf8.h"

/* A cause may quote the user's text, which can be very long. This much of each end is shown. */
enum { SHOWN_END_BYTES = 1000 };

/* The terminal's codes for each part of a message. */
typedef struct {
    const char *strong;
    const char *error;
    const char *warning;
    const char *caret;
    const char *help;
    const char *plain;
} palette;

static const palette COLOURS = {"\033[1m",    "\033[1;31m", "\033[1;35m",
                                "\033[1;32m", "\033[1;36m", "\033[0m"};
static const palette NO_COLOURS = {"", "", "", "", "", ""};

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value != NULL ? value : "";
}

static bool wants_colour(FILE *stream) {
    const char *terminal = setting("TERM");
    return *setting("NO_COLOR") == '\0' && *terminal != '\0' && strcmp(terminal, "dumb") != 0 &&
           isatty(fileno(stream));
}

static void add_plain(text *out, const char *string) {
    const size_t length = strlen(string);
    if (length <= (size_t)3 * SHOWN_END_BYTES) {
        utf8_add_plain(out, string, length);
        return;
    }
    utf8_add_plain(out, string, SHOWN_END_BYTES);
    text_add(out, " ... ");
    utf8_add_plain(out, string + length - SHOWN_END_BYTES, SHOWN_END_BYTES);
}

static void add_heading(text *out, const palette *ink, const diag_message *message, bool is_error) {
    const place *where = &message->where;
    text_add(out, ink->strong);
    add_plain(out, where->file != NULL ? where->file : "frobgen");
    if (where->line > 0) {
        text_format(out, ":%d", where->line);
    }
    text_format(out, ": %s%s:%s ", is_error ? ink->error : ink->warning,
                is_error ? "error" : "warning", ink->plain);
    if (where->solution != NULL) {
        text_add(out, "solution \"");
        add_plain(out, where->solution);
        text_add(out, where->field != NULL ? "\", " : "\": ");
    }
    if (where->field != NULL) {
        add_plain(out, where->field);
        text_add(out, ": ");
    }
    text_add(out, ink->strong);
    add_plain(out, message->cause);
    text_format(out, "%s\n", ink->plain);
}

static void add_excerpts(text *out, const palette *ink, const diag_message *message) {
    const span written = message->where.written;
    if (written.source != NULL) {
        const char *number = pool_format(out->memory, "%5d", message->where.line);
        text_format(out, "%s | %s\n%*s | %s%s%s\n", number, written.source, (int)strlen(number), "",
                    ink->caret, excerpt_caret(out->memory, written), ink->plain);
    }
    if (message->marked.source != NULL && !message->mark_is_written) {
        const span excerpt = excerpt_of_text(out->memory, message->marked);
        text_format(out, "    %s\n    %s%s%s\n", excerpt.source, ink->caret,
                    excerpt_caret(out->memory, excerpt), ink->plain);
    }
}

static void print_message(FILE *stream, const diag_message *message, bool is_error) {
    const palette *ink = wants_colour(stream) ? &COLOURS : &NO_COLOURS;
    pool memory;
    pool_init(&memory);
    text out = text_new(&memory);
    add_heading(&out, ink, message, is_error);
    add_excerpts(&out, ink, message);
    if (message->remedy != NULL) {
        text_format(&out, "  %shelp:%s ", ink->help, ink->plain);
        add_plain(&out, message->remedy);
        text_add(&out, "\n");
    }
    fputs(out.data, stream);
    pool_clear(&memory);
}

void diag_print(FILE *stream, const diag *log) {
    for (size_t i = 0; i < log->warning_count; i++) {
        print_message(stream, &log->warnings[i], false);
    }
    if (log->status != STATUS_OK) {
        print_message(stream, &log->failure, true);
    }
}
