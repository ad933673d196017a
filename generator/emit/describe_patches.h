/* A family's patch table as the data that templates read. */
#ifndef FROBGEN_EMIT_DESCRIBE_PATCHES_H
#define FROBGEN_EMIT_DESCRIBE_PATCHES_H

#include "base/json.h"
#include "plan/family/family.h"

/* Adds `patch_table` to the family's description, and `chart` where that can describe it. */
void describe_patches(json *out, pool *memory, const patch_table *source);

#endif
