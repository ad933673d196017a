/* What the commands that take an equation share. */
#ifndef FROBGEN_CLI_QUESTION_H
#define FROBGEN_CLI_QUESTION_H

#include "cli/options.h"
#include "explain/explain.h"

/* The equation, the -D values and the point. */
question question_from(const arguments *given);

/* The two ways to answer one kind of question. */
typedef struct {
    const json *(*as_json)(pool *memory, diag *log, const question *asked);
    status (*as_text)(text *out, diag *log, const question *asked, notation style);
} answerer;

status question_answer(text *out, diag *log, const question *asked, output_format format,
                       answerer ways);

#endif
