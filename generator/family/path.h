/* Chooses the legs of a family and the lengths of its series, and builds its programs. */
#ifndef FROBGEN_FAMILY_PATH_H
#define FROBGEN_FAMILY_PATH_H

#include "family/family.h"
#include "family/tail.h"

enum { PATH_LEG_LIMIT = 256 };

typedef struct {
    const braid *start;
    const braid *step; /* NULL for one series */
    slong term_limit;
    allowance most;
    bool in_pairs;
    bool may_nest;
} route;

/* False, with nothing in the log, when the series cannot serve the domain within the limits; then
 * `reached` is about how far they do. */
bool path_build(family *out, bound *reached, pool *memory, const route *way);

/* The same family with longer series, to measure it against. */
family path_lengthen(const family *f, pool *memory, const route *way);

#endif
