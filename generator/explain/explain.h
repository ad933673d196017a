/* The answers of `frobgen analyze`, `series` and `solve`, from texts. docs/series.md and
 * docs/solve.md describe them. */
#ifndef FROBGEN_EXPLAIN_EXPLAIN_H
#define FROBGEN_EXPLAIN_EXPLAIN_H

#include "base/definition.h"
#include "base/json.h"
#include "syntax/parse.h"
#include "syntax/print.h"

enum { EXPLAIN_DEFAULT_TERMS = 8 }; /* times the ramification */

typedef struct {
    const char *equation; /* or a system, with semicolons or commas between its equations */
    const definition *definitions;
    size_t definition_count;
    const char *point; /* for a series: a constant, "infinity" or "-infinity"; NULL for 0 */
    slong terms;       /* for a series: at least 1, or 0 for the default */
    const char *known; /* for solve: a solution of the homogeneous equation, or NULL */
    function_library *(*open_library)(pool *memory); /* NULL for only the elementary functions */
    const char *unknown; /* NULL for the one that is found, or the first */
} question;

/* The tree lives in `memory`. NULL after a failure, which is in `log`. */
const json *explain_analyze_json(pool *memory, diag *log, const question *asked);
const json *explain_series_json(pool *memory, diag *log, const question *asked);
const json *explain_solve_json(pool *memory, diag *log, const question *asked);

/* Appends a worked solution: plain text, or a whole LaTeX document. A failure appends nothing. */
status explain_analyze_text(text *out, diag *log, const question *asked, notation style);
status explain_series_text(text *out, diag *log, const question *asked, notation style);
status explain_solve_text(text *out, diag *log, const question *asked, notation style);

#endif
