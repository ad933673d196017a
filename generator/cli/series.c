/* frobgen series: the recurrence and a basis of series solutions at one point. */
#include "frobenius/series.h"
#include "cli/commands.h"
#include "cli/question.h"

status command_series(text *out, const arguments *given, diag *log) {
    question asked = question_from(given);
    if (options_count(&asked.terms, log, given, OPTION_TERMS, SERIES_TERM_LIMIT) != STATUS_OK) {
        return log->status;
    }
    return question_answer(out, log, &asked, given->format,
                           (answerer){explain_series_json, explain_series_text});
}
