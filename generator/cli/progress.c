/* Rewrites one line of standard error. */
#include "cli/progress.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

progress_line progress_open(void) {
    const char *terminal = getenv("TERM");
    return (progress_line){.is_visible = isatty(STDERR_FILENO) && terminal != NULL &&
                                         strcmp(terminal, "dumb") != 0};
}

static void report(void *context, const char *stage, slong done, slong total) {
    progress_line *line = context;
    const slong percent = total > 0 ? 100 * done / total : 0;
    if (line->is_visible && (stage != line->stage || percent != line->percent)) {
        /* Short, since a line that wraps cannot be erased. */
        fprintf(stderr, ERASE_LINE "%.32s: %.32s %d%%", line->subject, stage, (int)percent);
        line->stage = stage;
        line->percent = percent;
    }
}

progress progress_watch(progress_line *line, const char *subject) {
    line->subject = subject;
    report(line, "planning", 0, 1);
    return (progress){report, line};
}

void progress_close(progress_line *line) {
    if (line->stage != NULL) {
        fputs(ERASE_LINE, stderr);
        line->stage = NULL;
    }
}
