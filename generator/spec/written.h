/* Finds things in the text of a spec, since Lua's values do not remember where they were written.
 * What is not found leaves a place as it was. */
#ifndef FROBGEN_SPEC_WRITTEN_H
#define FROBGEN_SPEC_WRITTEN_H

#include "base/diag.h"

/* The table that is written out in the call, on the line `call`, that declares call.solution. Its
 * `written` has no source when there is none. */
place written_table(place call);

/* Moves `where` to the entry `key = ...` of that table. */
void written_entry(place *where, place table, const char *key);

/* Narrows `where` to the first name or string in it that spells `word`. */
void written_word(place *where, const char *word);

/* Whether `line` has the variable `name` as a whole item of a table or list; if so, narrows it. */
bool written_as_item(place *line, const char *name);

/* Whether a quoted string in `where` has a LaTeX command, such as \nu, whose start Lua takes for an
 * escape; if so, narrows it to that. */
bool written_latex(place *where);

#endif
