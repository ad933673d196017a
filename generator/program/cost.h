/* What a program costs, from the weights in operations.def. Calls count as nothing. */
#ifndef FROBGEN_PROGRAM_COST_H
#define FROBGEN_PROGRAM_COST_H

#include "program/program.h"

slong program_bytes(const program *code);

/* Its work, plus its longest chain of dependent steps. */
slong program_time(const program *code);

#endif
