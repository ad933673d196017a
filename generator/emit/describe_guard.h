/* A family's guard as the data that templates/family_guard.lua reads. */
#ifndef FROBGEN_EMIT_DESCRIBE_GUARD_H
#define FROBGEN_EMIT_DESCRIBE_GUARD_H

#include "base/json.h"
#include "plan/family/family.h"

/* The family has thresholds for SERIES_VALUE. */
json *describe_guard(pool *memory, const family *source);

#endif
