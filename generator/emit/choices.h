/* The value of an option that names some of a few choices, with commas between them. */
#ifndef FROBGEN_EMIT_CHOICES_H
#define FROBGEN_EMIT_CHOICES_H

#include <stdbool.h>

#include "base/text.h"

/* Sets the entry of each name in the list. Returns the first word that is no name, or NULL. */
const char *choices_read(bool *is_chosen, pool *memory, const char *const *names, size_t count,
                         const char *list);

/* The list of those that are chosen, in the order of `names`. */
const char *choices_text(pool *memory, const bool *is_chosen, const char *const *names,
                         size_t count);

#endif
