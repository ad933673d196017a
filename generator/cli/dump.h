/* What `generate --dump` prints of one solution after each pass. It is for people to read. */
#ifndef FROBGEN_CLI_DUMP_H
#define FROBGEN_CLI_DUMP_H

#include "base/text.h"
#include "cli/generation.h"

typedef void solution_dump(text *out, const generation *g, size_t index);

solution_dump dump_recurrence, dump_plan, dump_program;

#endif
