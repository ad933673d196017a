/* Rewrites one line of standard error. */
#include "cli/progress.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static const char BAR[] = "####################";
enum { BAR_LENGTH = sizeof BAR - 1 };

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
        const int filled = (int)percent * BAR_LENGTH / 100;
        fprintf(stderr, ERASE_LINE "[%.*s%*s] %3d%% %.24s: %.24s", filled, BAR, BAR_LENGTH - filled,
                "", (int)percent, line->subject, stage);
        line->stage = stage;
        line->percent = percent;
    }
}

progress progress_watch(progress_line *line, const char *subject) {
    line->subject = subject;
    report(line, "starting", 0, 1);
    return (progress){report, line};
}

void progress_close(progress_line *line) {
    if (line->stage != NULL) {
        fputs(ERASE_LINE, stderr);
        line->stage = NULL;
    }
}
