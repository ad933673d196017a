/* An entry of the catalog, with its arguments fixed, as a named function. */
#ifndef FROBGEN_SPEC_ENTRY_H
#define FROBGEN_SPEC_ENTRY_H

#include "number/tree.h"
#include "spec/spec.h"

/* The function tends to `value` at `point`, which may be an infinity. */
typedef struct {
    const char *point;
    const char *value;
} entry_limit;

typedef struct catalog_entry {
    const char *name;
    const char *arguments; /* as named_function has them */
    const char *domain;    /* in words */
    spec_solution fields;
    const entry_limit *limits; /* a finite point lies to the right of the entry's own */
    size_t limit_count;
} catalog_entry;

/* `entry` must last as long as K's pool. NULL after a failure. */
const named_function *entry_function(field *K, const catalog_entry *entry);

#endif
