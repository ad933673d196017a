/* Writes the driver's order and inputs, runs it, and reads its results. */
#include "verify/session.h"

#include <stdlib.h>
#include <string.h>

enum { ANSWER_BYTES = 1024 }; /* of an answer in text */

size_t session_routine_number(const subject *s, routine_kind kind) {
    return s->index * ROUTINE_KINDS + kind;
}

static const char *path_of(const session *talk, const char *name) {
    return pool_format(talk->memory, "%s/%s", talk->folder, name);
}

/* What went wrong, with what the program printed; or NULL. */
static const char *run_driver(const session *talk, const char *executable, const char *order) {
    launch wanted = {.folder = talk->folder, .capture = path_of(talk, "log")};
    words_add_all(&wanted.words, talk->memory, talk->v->tools.emulator);
    words_add(&wanted.words, talk->memory, executable);
    remove(path_of(talk, "results"));
    if (talk->log->status != STATUS_OK ||
        workspace_write(talk->log, path_of(talk, "order"), order, strlen(order)) != STATUS_OK) {
        return NULL;
    }
    const outcome result = workspace_run(talk->space, talk->memory, &wanted);
    return result.trouble != NULL ? pool_format(talk->memory, "%s%s", result.trouble,
                                                workspace_excerpt(talk->memory, wanted.capture))
                                  : NULL;
}

static char *read_answer(const session *talk) {
    char *answer = POOL_NEW(talk->memory, char, ANSWER_BYTES + 1);
    workspace_read(answer, ANSWER_BYTES, path_of(talk, "results"));
    return answer;
}

static void refuse_program(const session *talk, const char *trouble) {
    const word_list emulator = talk->v->tools.emulator;
    if (emulator.count > 0) {
        diag_fail(talk->log, STATUS_BAD_INPUT, "the emulator %s %s", *emulator.items, trouble);
        diag_remedy(talk->log, "it must run the program that follows its words, in a temporary "
                               "folder, and let it use the files there");
    } else {
        diag_fail(talk->log, STATUS_BAD_INPUT, "the compiled program %s", trouble);
        diag_remedy(talk->log, "give --emulator if it is for another machine, or set TMPDIR to a "
                               "folder in which programs may be run");
    }
}

size_t session_levels(simd_level **out, const session *talk, const char *executable) {
    const char *trouble = run_driver(talk, executable, "d\n");
    char *at = read_answer(talk);
    const unsigned one = 1;
    const bool has_our_byte_order = strtol(at, &at, 10) == *(const unsigned char *)&one;
    size_t count = 0;
    while (at[0] == '\n' && at[1] != '\0') {
        simd_level *level = POOL_APPEND(talk->memory, *out, count);
        level->cap = strtol(at + 1, &at, 10);
        at += strspn(at, " ");
        level->path_name = pool_string(talk->memory, at, strcspn(at, "\n"));
        at += strlen(level->path_name);
    }
    if (trouble != NULL || count == 0) {
        refuse_program(talk, trouble != NULL ? trouble : "leaves no results");
    } else if (!has_our_byte_order) {
        diag_fail(talk->log, STATUS_CANNOT, "the target's byte order is not this machine's");
        diag_remedy(talk->log, "run frobgen on the target, or on a machine with its byte order");
    }
    return talk->log->status == STATUS_OK ? count : 0;
}

status session_load(session *talk, const subject *s, const double *parameters, value_list inputs) {
    const format *type = s->wanted->type;
    const size_t before = (size_t)s->wanted->parameter_count;
    const size_t size = (before + inputs.count) * (size_t)type->bytes;
    if (size > talk->capacity) {
        talk->capacity = size;
        talk->arguments = POOL_NEW(talk->memory, char, size);
    }
    values_encode(talk->arguments, type, parameters, before);
    values_encode(talk->arguments + before * (size_t)type->bytes, type, inputs.items, inputs.count);
    workspace_write(talk->log, path_of(talk, "inputs"), talk->arguments, size);
    return talk->log->status;
}

static status refuse_routine(const session *talk, const routine *r, const char *trouble) {
    diag_fail(talk->log, STATUS_DIFFERENT, "the program that calls %s %s",
              subject_routine_label(talk->memory, r), trouble);
    return diag_remedy(talk->log, "check that the flags suit this machine, and that the files are "
                                  "as they were generated; if so, please report this spec");
}

static status order_routine(const session *talk, const subject *s, const routine *r, char verb) {
    const char *order =
        pool_format(talk->memory, "%c %zu %ld %ld %zu %ld\n", verb,
                    session_routine_number(s, r->kind), (long)s->wanted->type->bytes,
                    (long)s->wanted->output->bytes, r->width, (long)s->wanted->parameter_count);
    const char *trouble = run_driver(talk, r->program, order);
    return trouble != NULL ? refuse_routine(talk, r, trouble) : talk->log->status;
}

status session_call(void *out, const session *talk, const subject *s, const routine *r,
                    size_t count) {
    if (order_routine(talk, s, r, r->kind == ROUTINE_BATCH ? 'b' : 'c') != STATUS_OK) {
        return talk->log->status;
    }
    const size_t size = count * r->width * (size_t)s->wanted->output->bytes;
    return workspace_read(out, size, path_of(talk, "results")) == size
               ? STATUS_OK
               : refuse_routine(talk, r, "stops before it has all results");
}

status session_time(routine *r, const session *talk, const subject *s) {
    if (order_routine(talk, s, r, 't') != STATUS_OK) {
        return talk->log->status;
    }
    char *at = read_answer(talk);
    const double ticks_a_second = strtod(at, &at);
    for (;;) {
        const double ticks = strtod(at, &at);
        const double inputs = strtod(at, &at);
        if (inputs <= 0 || ticks <= 0) {
            return STATUS_OK;
        }
        const double nanoseconds = 1e9 * ticks / ticks_a_second / inputs;
        if (r->nanoseconds == 0 || nanoseconds < r->nanoseconds) {
            r->nanoseconds = nanoseconds;
        }
    }
}
