/* Finds the remedies in the generator's sources, so that none is added without a case. */
#ifndef FROBGEN_TESTS_REMEDIES_SOURCES_H
#define FROBGEN_TESTS_REMEDIES_SOURCES_H

#include "base/pool.h"

typedef struct {
    const char *file;
    const char *phrase; /* the longest run of its words with no % conversion */
} source_remedy;

/* Those written as a string in the call that gives them, in the folders below `root`.
 * Returns their count. */
size_t sources_find_remedies(source_remedy **out, pool *memory, const char *root);

#endif
