/* The commonest open conditions leave one multiple of one solution w, and need w at one other
 * point, the *probe*. A careful route of w itself then goes there too, and a last program scales
 * its results. That takes no more code however long the way is. */
#ifndef FROBGEN_PLAN_FAMILY_CONDITIONS_PROBE_H
#define FROBGEN_PLAN_FAMILY_CONDITIONS_PROBE_H

#include "plan/family/careful.h"

/* The series of w, over the domain and the way to the probe. If the conditions are not of that
 * kind, it is `source` itself. */
family_source *probe_source(family_source *source);

/* Makes a careful route of that other source one of `outer`. It leaves any other as it is. */
void probe_finish(family *route, pool *memory, const family_source *outer, bound tail);

#endif
