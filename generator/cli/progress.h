/* A line on the terminal that shows how far a long command has come. */
#ifndef FROBGEN_CLI_PROGRESS_H
#define FROBGEN_CLI_PROGRESS_H

#include "plan/plan.h"

typedef struct {
    bool is_visible; /* standard error is a terminal that can rewrite a line */
    const char *subject;
    const char *stage; /* the one on show, or NULL when the line is blank */
    slong percent;
} progress_line;

progress_line progress_open(void);

/* A watcher that reports on `line`, under the name `subject`. */
progress progress_watch(progress_line *line, const char *subject);

/* Leaves the line blank. */
void progress_close(progress_line *line);

#endif
