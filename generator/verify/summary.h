/* What a verification found, in words, as a table and as JSON. */
#ifndef FROBGEN_VERIFY_SUMMARY_H
#define FROBGEN_VERIFY_SUMMARY_H

#include "base/text.h"
#include "verify/verify.h"

typedef enum {
    COLUMN_FUNCTION,
    COLUMN_INPUTS,
    COLUMN_WORST,
    COLUMN_BOUND,
    COLUMN_TIME,
    COLUMN_RESULT,
    COLUMN_PLACE,
    COLUMN_COUNT
} summary_column;

typedef struct {
    const char *cells[COLUMN_COUNT];
} summary_row;

summary_row summary_heading(void);
summary_row summary_row_of(pool *memory, const subject *s, const claim *c);
bool summary_is_figure(summary_column column);

/* "a = 1, b = 2" */
const char *summary_parameters(pool *memory, const subject *s, const double *parameters);
/* "1,234" */
const char *summary_count(pool *memory, ulong count);

/* The worst result of a claim that was violated, as the cause of a message. */
const char *summary_violation(pool *memory, const subject *s, const claim *c);

/* How many results, of all claims, were measured, and how many were over their bound. */
tally summary_totals(const verification *v);
/* One sentence on those. */
const char *summary_verdict(const verification *v);

/* The compiler with its flags, as a shell would take them. */
const char *summary_compiler(const verification *v);

/* Each appends whole lines. */
void summary_text(text *out, const verification *v);
void summary_json(text *out, const verification *v);

#endif
