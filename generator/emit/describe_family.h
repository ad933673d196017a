/* A family as plain data for the templates; docs/templates.md lists its fields. */
#ifndef FROBGEN_EMIT_DESCRIBE_FAMILY_H
#define FROBGEN_EMIT_DESCRIBE_FAMILY_H

#include "base/json.h"
#include "plan/plan.h"

json *describe_family(pool *memory, const family *source);

#endif
