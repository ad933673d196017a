/* A string that grows, in a pool. */
#ifndef FROBGEN_BASE_TEXT_H
#define FROBGEN_BASE_TEXT_H

#include "base/pool.h"

typedef struct {
    pool *memory;
    char *data; /* always ends in a NUL */
    size_t length;
    size_t capacity;
} text;

text text_new(pool *memory);
void text_append(text *out, const char *start, size_t length);
void text_add(text *out, const char *string);
void text_format(text *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* By their bytes. */
void text_sort(const char **strings, size_t count);

/* The candidate that `name` is most likely a misspelling of, or NULL when none is near. */
const char *text_nearest(const char *name, const char *const *candidates, size_t count);

#endif
