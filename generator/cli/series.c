/* frobgen series: the recurrence and a basis of series solutions at one point. */
#include "frobenius/series.h"
#include "cli/commands.h"
#include "cli/question.h"
#include "emit/files.h"
#include "plot/sums.h"

/* The equation is read again, and has had its warnings. */
static status write_plot(pool *memory, diag *log, const question *asked, const char *path) {
    const size_t warning_count = log->warning_count;
    const output_file file = {path, sums_plot(memory, log, asked)};
    log->warning_count = warning_count;
    return file.content != NULL ? files_write(log, &file, 1) : log->status;
}

status command_series(text *out, const arguments *given, diag *log) {
    question asked = question_from(given);
    if (options_count(&asked.terms, log, given, OPTION_TERMS, SERIES_TERM_LIMIT) != STATUS_OK) {
        return log->status;
    }
    const answerer ways = {explain_series_json, explain_series_text};
    const char *path = given->values[OPTION_PLOT];
    if (question_answer(out, log, &asked, given->format, ways) != STATUS_OK || path == NULL) {
        return log->status;
    }
    return write_plot(out->memory, log, &asked, path);
}
