/* Records diagnostics, and prints them the way a compiler does. */
#include "base/diag.h"

#include <string.h>

/* Bytes of the user's text shown on either side of the start of a mark. */
enum { EXCERPT_REACH = 72 };

void diag_init(diag *log) {
    *log = (diag){.status = STATUS_OK};
    pool_init(&log->memory);
}

void diag_clear(diag *log) {
    pool_clear(&log->memory);
}

static void clear_log(void *log) {
    diag_clear(log);
}

diag *diag_new(pool *memory) {
    diag *log = pool_own(memory, 1, sizeof *log, clear_log);
    diag_init(log);
    return log;
}

static const char *keep(diag *log, const char *string) {
    return string == NULL ? NULL : pool_string(&log->memory, string, strlen(string));
}

static diag_message new_message(diag *log, const char *cause) {
    const place where = {keep(log, log->where.file), log->where.line,
                         keep(log, log->where.solution), keep(log, log->where.field)};
    return (diag_message){.where = where, .cause = cause};
}

status diag_fail(diag *log, status kind, const char *format, ...) {
    log->takes_details = log->status == STATUS_OK;
    if (log->takes_details) {
        va_list arguments;
        va_start(arguments, format);
        log->failure = new_message(log, pool_vformat(&log->memory, format, arguments));
        va_end(arguments);
        log->status = kind;
    }
    return log->status;
}

status diag_remedy(diag *log, const char *format, ...) {
    if (log->takes_details) {
        va_list arguments;
        va_start(arguments, format);
        log->failure.remedy = pool_vformat(&log->memory, format, arguments);
        va_end(arguments);
    }
    return log->status;
}

status diag_mark(diag *log, span marked) {
    if (log->takes_details) {
        log->failure.marked = (span){keep(log, marked.source), marked.start, marked.length};
    }
    return log->status;
}

void diag_forgive(diag *log) {
    log->status = STATUS_OK;
    log->takes_details = false;
}

void diag_warn(diag *log, const char *cause, const char *remedy) {
    diag_message *warning = POOL_APPEND(&log->memory, log->warnings, log->warning_count);
    *warning = new_message(log, keep(log, cause));
    warning->remedy = keep(log, remedy);
}

static diag_message copy_message(diag *log, diag_message message) {
    message.where.file = keep(log, message.where.file);
    message.where.solution = keep(log, message.where.solution);
    message.where.field = keep(log, message.where.field);
    message.marked.source = keep(log, message.marked.source);
    message.cause = keep(log, message.cause);
    message.remedy = keep(log, message.remedy);
    return message;
}

void diag_take(diag *log, diag *other) {
    for (size_t i = 0; i < other->warning_count; i++) {
        *POOL_APPEND(&log->memory, log->warnings, log->warning_count) =
            copy_message(log, other->warnings[i]);
    }
    other->warning_count = 0;
    log->takes_details = log->status == STATUS_OK && other->status != STATUS_OK;
    if (log->takes_details) {
        log->failure = copy_message(log, other->failure);
        log->status = other->status;
    }
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static bool is_control(char byte) {
    return (unsigned char)byte < 0x20U || byte == 0x7F;
}

/* The user's text must not steer the terminal. */
static void print_plain(FILE *stream, const char *string) {
    for (; *string != '\0'; string++) {
        fputc(is_control(*string) && *string != '\n' ? '?' : *string, stream);
    }
}

static void print_excerpt(FILE *stream, span marked) {
    const char *source = marked.source;
    const size_t length = strlen(source);
    const size_t start = FLINT_MIN(marked.start, length);
    size_t from = start > EXCERPT_REACH ? start - EXCERPT_REACH : 0;
    size_t to = FLINT_MIN(length, start + EXCERPT_REACH);
    while (from < start && continues_character(source[from])) {
        from++;
    }
    while (continues_character(source[to])) {
        to++;
    }
    fputs(from > 0 ? "    ..." : "    ", stream);
    for (size_t i = from; i < to; i++) {
        fputc(is_control(source[i]) ? ' ' : source[i], stream);
    }
    fprintf(stream, "%s\n%s", to < length ? "..." : "", from > 0 ? "       " : "    ");
    for (size_t i = from; i <= start || (i < to && i - start < marked.length); i++) {
        if (i == start) {
            fputc('^', stream);
        } else if (!continues_character(source[i])) {
            fputc(i < start ? ' ' : '~', stream);
        }
    }
    fputc('\n', stream);
}

static void print_message(FILE *stream, const char *severity, const diag_message *message) {
    const place *where = &message->where;
    print_plain(stream, where->file != NULL ? where->file : "frobgen");
    if (where->line > 0) {
        fprintf(stream, ":%d", where->line);
    }
    fprintf(stream, ": %s: ", severity);
    if (where->solution != NULL) {
        fputs("solution \"", stream);
        print_plain(stream, where->solution);
        fputs(where->field != NULL ? "\", " : "\": ", stream);
    }
    if (where->field != NULL) {
        print_plain(stream, where->field);
        fputs(": ", stream);
    }
    print_plain(stream, message->cause);
    fputc('\n', stream);
    if (message->marked.source != NULL) {
        print_excerpt(stream, message->marked);
    }
    if (message->remedy != NULL) {
        fputs("  help: ", stream);
        print_plain(stream, message->remedy);
        fputc('\n', stream);
    }
}

void diag_print(FILE *stream, const diag *log) {
    for (size_t i = 0; i < log->warning_count; i++) {
        print_message(stream, "warning", &log->warnings[i]);
    }
    if (log->status != STATUS_OK) {
        print_message(stream, "error", &log->failure);
    }
}
