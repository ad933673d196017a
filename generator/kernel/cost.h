/* What a program costs, from the weights in operations.def. Calls count as nothing. */
#ifndef FROBGEN_KERNEL_COST_H
#define FROBGEN_KERNEL_COST_H

#include "kernel/kernel.h"

slong kernel_bytes(const kernel *code);

/* Its work, plus its longest chain of dependent steps. */
slong kernel_time(const kernel *code);

#endif
