/* frobgen analyze: the singular points of an equation, with their kinds and exponents. */
#include "cli/commands.h"
#include "cli/question.h"

status command_analyze(text *out, const arguments *given, diag *log) {
    const question asked = question_from(given);
    return question_answer(out, log, &asked, given->format,
                           (answerer){explain_analyze_json, explain_analyze_text});
}
