/* frobgen eval: values of one solution, correctly rounded to any number of digits. */
#include "cli/commands.h"

#include "spec/decimals.h"
#include "spec/evaluation.h"

enum { DEFAULT_DIGITS = 20 };

static status open_solution(evaluation *run, const arguments *given) {
    spec loaded;
    if (spec_load(&loaded, run->memory, run->log, given->operands[0], given->definitions,
                  given->definition_count) != STATUS_OK) {
        return run->log->status;
    }
    const spec_solution *chosen = spec_find(&loaded, run->log, given->operands[1]);
    if (chosen != NULL &&
        spec_fix_parameters(chosen, run->log, given->definitions, given->definition_count) ==
            STATUS_OK &&
        evaluation_open(run, chosen) == STATUS_OK) {
        decimals_warn(run->log, chosen, &run->wanted);
    }
    return run->log->status;
}

status command_eval(text *out, const arguments *given, diag *log) {
    evaluation run = {.memory = out->memory, .log = log, .digits = DEFAULT_DIGITS};
    if (options_count(&run.digits, log, given, OPTION_DIGITS, EVALUATION_DIGIT_LIMIT) !=
            STATUS_OK ||
        open_solution(&run, given) != STATUS_OK) {
        return log->status;
    }
    text lines = text_new(run.memory);
    json *list = json_array(run.memory);
    for (size_t i = 2; i < given->operand_count; i++) {
        const char *written = given->operands[i];
        const number *x = NULL;
        const complex_digits value = evaluation_at(&x, &run, written);
        if (log->status != STATUS_OK) {
            return log->status;
        }
        json *entry = json_object(run.memory);
        const char *infinity = spec_infinity_sign(written) < 0 ? "-infinity" : "infinity";
        json_set_string(entry, "x", x != NULL ? number_text(run.wanted.K, x) : infinity);
        complex_set_json(entry, value);
        json_push(list, entry);
        text_format(&lines, "%s\n", complex_text(run.memory, value));
    }
    if (given->format == OUTPUT_JSON) {
        json *result = json_object(run.memory);
        json_set_string(result, "name", run.wanted.name);
        json_set_integer(result, "digits", run.digits);
        json_set(result, "values", list);
        json_write(out, result);
        text_add(out, "\n");
    } else {
        text_add(out, lines.data);
    }
    return STATUS_OK;
}
