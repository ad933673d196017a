/* Text inside HTML and SVG. */
#ifndef FROBGEN_PLOT_MARKUP_H
#define FROBGEN_PLOT_MARKUP_H

#include "base/pool.h"

/* Safe between tags and in a quoted attribute. Control characters, and whatever else XML cannot
 * hold, become U+FFFD; white space becomes spaces. */
const char *markup_text(pool *memory, const char *string);

/* The number of characters, and a copy cut to `most` of them, the last an ellipsis. */
size_t markup_length(const char *string);
const char *markup_shortened(pool *memory, const char *string, size_t most);

#endif
