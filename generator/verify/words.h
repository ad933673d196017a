/* A program's arguments, and how they are read from text such as $CFLAGS. No shell is involved. */
#ifndef FROBGEN_VERIFY_WORDS_H
#define FROBGEN_VERIFY_WORDS_H

#include "base/diag.h"

typedef struct {
    const char **items; /* from POOL_APPEND */
    size_t count;
} word_list;

/* Splits at white space, minding quotes and backslashes as a POSIX shell does, but expands nothing.
 * It fails on a quote that is not closed. */
status words_split(word_list *out, pool *memory, diag *log, const char *source);

void words_add(word_list *out, pool *memory, const char *word);
void words_add_all(word_list *out, pool *memory, word_list more);

/* One line, quoted so that a shell or words_split would read the same words. */
const char *words_text(pool *memory, word_list words);

#endif
