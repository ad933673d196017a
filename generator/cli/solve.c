/* frobgen solve: closed forms, or a proof that there are none. */
#include "cli/commands.h"
#include "cli/question.h"

status command_solve(text *out, const arguments *given, diag *log) {
    question asked = question_from(given);
    asked.known = given->values[OPTION_KNOWN];
    return question_answer(out, log, &asked, given->format,
                           (answerer){explain_solve_json, explain_solve_text});
}
