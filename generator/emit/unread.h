/* A template that is never read changes nothing, which its author would not expect. */
#ifndef FROBGEN_EMIT_UNREAD_H
#define FROBGEN_EMIT_UNREAD_H

#include "lua/sandbox.h"

/* Warns of each Lua file in the folder of `box`, which has run, that it did not read and that
 * replaces no built-in template. Beside the spec, any file may be another spec, so there only one
 * that replaces a former template gets the warning. */
void warn_of_unread_templates(diag *log, const sandbox *box, const char *spec_path);

#endif
