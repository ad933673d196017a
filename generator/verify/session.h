/* Talks to compiled code, through the files of one folder. Each call starts the driver afresh, so a
 * crash ends nothing else. templates/verify/driver.c is the other side. */
#ifndef FROBGEN_VERIFY_SESSION_H
#define FROBGEN_VERIFY_SESSION_H

#include "verify/verify.h"
#include "verify/workspace.h"

typedef struct {
    const verification *v;
    workspace *space;
    pool *memory;
    diag *log;
    const char *folder; /* no other session's */

    char *arguments; /* room for session_load; NULL at first */
    size_t capacity;
} session;

/* What frobgen_call knows a routine by. */
size_t session_routine_number(const subject *s, routine_kind kind);

/* The SIMD levels that `executable` can run, without their programs; returns their count, or 0
 * after a failure. */
size_t session_levels(simd_level **out, const session *talk, const char *executable);

/* Sets the arguments for the calls that follow. */
status session_load(session *talk, const subject *s, const double *parameters, value_list inputs);

/* `out` gets r->width results for each of the `count` inputs that were loaded, in their own type.
 */
status session_call(void *out, const session *talk, const subject *s, const routine *r,
                    size_t count);

/* Sets r->nanoseconds, from the fastest of a few rounds. */
status session_time(routine *r, const session *talk, const subject *s);

#endif
