/* A question, once its texts have been read. */
#ifndef FROBGEN_EXPLAIN_QUESTION_H
#define FROBGEN_EXPLAIN_QUESTION_H

#include "explain/explain.h"
#include "ode/equation.h"

typedef struct {
    equation ode;
    const number *point;           /* NULL for infinity */
    int direction;                 /* -1 for -infinity, and otherwise 1 */
    const expr *known;             /* a solution that the user gave, or NULL */
    const char *const *parameters; /* of the equation */
    slong parameter_count;
} parsed_question;

/* It lives in `memory`, with a field of its own. NULL after a failure. */
const parsed_question *question_read(pool *memory, diag *log, const question *asked);

/* An object with the keys that all answers share. */
json *question_json(const parsed_question *posed);

/* Exact values as JSON: one, and an array of them. */
json *number_json(field *K, const number *a);
json *numbers_json(field *K, const number *const *list, slong count);

#endif
