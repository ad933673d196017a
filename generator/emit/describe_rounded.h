/* What the templates need for a correctly rounded solution; templates/types.lua has its shape. */
#ifndef FROBGEN_EMIT_DESCRIBE_ROUNDED_H
#define FROBGEN_EMIT_DESCRIBE_ROUNDED_H

#include "base/json.h"
#include "plan/plan.h"

/* The stages, and each derivative's runs of ties. */
json *describe_rounded(pool *memory, const plan *solution);

/* Whether a source from users' templates has each stage as a part of the solution. */
bool rounded_is_served(pool *memory, const plan *solution, const char *source);

#endif
