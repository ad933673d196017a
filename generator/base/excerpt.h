/* The part of the user's text that a message shows. */
#ifndef FROBGEN_BASE_EXCERPT_H
#define FROBGEN_BASE_EXCERPT_H

#include "base/diag.h"

/* A copy of what surrounds the start of `marked`, with the same stretch marked in it. It is one
 * short line with no control character, and "..." shows where it was cut. */
span excerpt_of_text(pool *memory, span marked);

/* The same, but it keeps within the line on which `marked` starts. */
span excerpt_of_line(pool *memory, span marked);

/* The line to go under an excerpt: "    ^~~". */
const char *excerpt_caret(pool *memory, span excerpt);

#endif
