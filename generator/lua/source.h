/* Reads a Lua file as editors save it. */
#ifndef FROBGEN_LUA_SOURCE_H
#define FROBGEN_LUA_SOURCE_H

#include "base/diag.h"
#include "base/text.h"

enum { SOURCE_MEGABYTE_LIMIT = 4 };

/* Appends the file to the empty `out`, with no byte-order mark and no #! line, and with UTF-16
 * turned into UTF-8. Other bytes, and the numbers of the lines, stay as they are. */
status source_read(text *out, diag *log, const char *path);

#endif
