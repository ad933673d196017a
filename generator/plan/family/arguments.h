/* The names that a family's parameters have in C. */
#ifndef FROBGEN_PLAN_FAMILY_ARGUMENTS_H
#define FROBGEN_PLAN_FAMILY_ARGUMENTS_H

#include "plan/request.h"

/* The user's own name, unless C or the emitted code needs that. */
const char *argument_name(pool *memory, const request *wanted, slong index);

#endif
