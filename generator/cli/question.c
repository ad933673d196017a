/* From arguments to a question, and from its answer to the chosen format. */
#include "cli/question.h"

question question_from(const arguments *given) {
    return (question){.equation = given->operands[0],
                      .definitions = given->definitions,
                      .definition_count = given->definition_count,
                      .point = given->values[OPTION_POINT]};
}

status question_answer(text *out, diag *log, const question *asked, output_format format,
                       answerer ways) {
    if (format != OUTPUT_JSON) {
        return ways.as_text(out, log, asked,
                            format == OUTPUT_LATEX ? NOTATION_LATEX : NOTATION_PLAIN);
    }
    const json *answer = ways.as_json(out->memory, log, asked);
    if (answer != NULL) {
        json_write(out, answer);
        text_add(out, "\n");
    }
    return log->status;
}
