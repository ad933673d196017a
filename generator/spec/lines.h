/* Finds the line of a field in the text of a spec, which Lua's values do not remember. */
#ifndef FROBGEN_SPEC_LINES_H
#define FROBGEN_SPEC_LINES_H

/* The '{' of the table that is written out in the `solution` call at `line`; or NULL. */
const char *lines_find_table(const char *source, int line);

/* How many lines below that '{' the field `key` is set; or -1. */
int lines_find_key(const char *table, const char *key);

/* The line that `position`, within `source`, is on. */
int lines_count(const char *source, const char *position);

#endif
