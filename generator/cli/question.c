/* From arguments to a question, and from its answer to the chosen format. */
#include "cli/question.h"

#include <string.h>

#include "spec/catalog.h"

question question_from(const arguments *given) {
    return (question){.equation = given->operands[0],
                      .unknown = given->values[OPTION_UNKNOWN],
                      .definitions = given->definitions,
                      .definition_count = given->definition_count,
                      .open_library = catalog_open,
                      .point = given->values[OPTION_POINT]};
}

status question_answer(text *out, diag *log, const question *asked, output_format format,
                       answerer ways) {
    const char *extension = strrchr(asked->equation, '.');
    if (extension != NULL && strcmp(extension, ".lua") == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "this command takes an equation, and %s is a file's name",
                  asked->equation);
        return diag_remedy(log, "give the spec's equation itself, in quotes");
    }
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
