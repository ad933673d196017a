/* Makes LaTeX formulas fit the page. TeX breaks running mathematics after a sign, but never inside
 * a fraction, a \left...\right pair or a number. */
#ifndef FROBGEN_EXPLAIN_LATEX_H
#define FROBGEN_EXPLAIN_LATEX_H

#include "base/text.h"

/* Appends the `length` bytes of a formula, in which braces and \left...\right are balanced. One too
 * wide for a line is rewritten so that it can be broken. */
void latex_append_breakable(text *out, const char *formula, size_t length);

#endif
