/* A program as text, one step a line, for `generate --dump program`. */
#ifndef FROBGEN_KERNEL_DUMP_H
#define FROBGEN_KERNEL_DUMP_H

#include "base/text.h"
#include "kernel/kernel.h"

/* Appends the program under this name, and then those that it calls. */
void kernel_dump(text *out, const kernel *code, const char *name);

#endif
