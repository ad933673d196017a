/* A program as text, one step a line, for `generate --dump program`. */
#ifndef FROBGEN_PROGRAM_DUMP_H
#define FROBGEN_PROGRAM_DUMP_H

#include "base/text.h"
#include "program/program.h"

/* Appends the program under this name, and then those that it calls. */
void program_dump(text *out, const program *code, const char *name);

#endif
