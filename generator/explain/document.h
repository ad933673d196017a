/* Lays out a worked solution as plain text or as a LaTeX document. */
#ifndef FROBGEN_EXPLAIN_DOCUMENT_H
#define FROBGEN_EXPLAIN_DOCUMENT_H

#include "ode/wording.h"

typedef struct {
    field *K;
    notation style;
    text body;
} document;

/* It starts with the equation as it was read. */
document document_new(const equation *ode, notation style);

void document_heading(document *page, const char *title);
/* Plain text is wrapped, but never inside a formula. */
void document_paragraph(document *page, const char *format, ...) PRINTF_LIKE(2, 3);
/* A displayed formula. A newline in it is a place where it may be broken. */
void document_formula(document *page, const char *format, ...) PRINTF_LIKE(2, 3);

/* Pieces of a paragraph. */
const char *document_inline(const document *page, const char *format, ...) PRINTF_LIKE(2, 3);
const char *document_number(const document *page, const number *a);

/* Appends the page to `out`, unless the field's log holds a failure. */
status document_finish(text *out, const document *page);

#endif
