/* Records diagnostics. A message holds copies, so that it outlives what it is about. */
#include "base/diag.h"

#include <string.h>

#include "base/excerpt.h"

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

static diag_message copy_message(diag *log, diag_message message) {
    message.where.file = keep(log, message.where.file);
    message.where.solution = keep(log, message.where.solution);
    message.where.field = keep(log, message.where.field);
    message.where.written.source = keep(log, message.where.written.source);
    message.marked.source = keep(log, message.marked.source);
    message.cause = keep(log, message.cause);
    message.remedy = keep(log, message.remedy);
    return message;
}

static diag_message new_message(diag *log, const char *cause) {
    diag_message message = {.where = log->where};
    message.where.written.source = NULL;
    message = copy_message(log, message);
    if (log->where.written.source != NULL) {
        message.where.written = excerpt_of_line(&log->memory, log->where.written);
    }
    message.cause = cause;
    return message;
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

/* Where `string` stands, as a whole Lua string, within `written`; or NULL. */
static const char *find_literal(span written, const char *string) {
    enum { MOST_TRIES = 100 };
    const size_t length = strlen(string);
    const char *at = written.source + written.start;
    const char *end = at + written.length;
    for (int i = 0; i < MOST_TRIES && at < end; i++) {
        at = strstr(at + 1, string);
        if (at == NULL || at + length >= end) {
            return NULL;
        }
        if (strchr("\"'[\n", at[-1]) != NULL && strchr("\"']", at[length]) != NULL) {
            return at;
        }
    }
    return NULL;
}

/* Also moves the message to the marked text in the file, unless the spec computed that text. */
static void add_mark(diag *log, diag_message *message, span marked) {
    message->marked = (span){keep(log, marked.source), marked.start, marked.length};
    const span written = log->where.written;
    const char *found = written.source != NULL ? find_literal(written, marked.source) : NULL;
    if (found == NULL || message->where.line != log->where.line) {
        return;
    }
    const size_t start = (size_t)(found - written.source) + strnlen(marked.source, marked.start);
    for (size_t i = written.start; i < start; i++) {
        message->where.line += written.source[i] == '\n';
    }
    message->where.written =
        excerpt_of_line(&log->memory, (span){written.source, start, marked.length});
    message->mark_is_written = true;
}

status diag_mark(diag *log, span marked) {
    if (log->takes_details && marked.source != NULL) {
        add_mark(log, &log->failure, marked);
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

void diag_mark_warning(diag *log, span marked) {
    add_mark(log, &log->warnings[log->warning_count - 1], marked);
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
