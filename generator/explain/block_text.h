/* One block's part of the worked solution of `frobgen series`. */
#ifndef FROBGEN_EXPLAIN_BLOCK_TEXT_H
#define FROBGEN_EXPLAIN_BLOCK_TEXT_H

#include "explain/document.h"
#include "explain/working.h"

/* Writes the recurrence, the exponents and the series of `b`, which is one of w->blocks. */
void block_write(document *page, const working *w, const worked_block *b);

#endif
