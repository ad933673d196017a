/* Chooses the routes of the careful evaluation, on which a family's correctness rests: it returns a
 * midpoint only where the radius meets the tolerance. docs/proof/careful.md has the proof. */
#ifndef FROBGEN_PLAN_FAMILY_CAREFUL_H
#define FROBGEN_PLAN_FAMILY_CAREFUL_H

#include "plan/family/path.h"
#include "plan/family/witness.h"

/* The series that all of a family's routes are built from. */
typedef struct family_source {
    const request *wanted;
    symbolic_solution start;
    symbolic_solution step;       /* derived when first needed; its count is 0 if that failed */
    struct family_source *probed; /* as conditions/probe.h derives it, when first needed */
} family_source;

/* Sets the series of `way`. False, with nothing in the log, if the spec's `method` rules such a
 * route out, or it has steps and none can be taken. */
bool family_source_serves(path_request *way, family_source *source, bool has_steps);

typedef struct {
    const family *route; /* NULL if none serves the domain */
    witness_balls found;
    bound reached; /* about how far the routes went, if none serves */
} careful_choice;

/* The route on balls of this kind, KIND_BALL or KIND_SCALED, that misses the fewest witnesses. */
careful_choice careful_choose(pool *memory, family_source *source, const witness_grid *grid,
                              value_kind kind);

/* Whether a choice on scaled balls serves the domain, and meets the tolerance at every ordinary
 * witness. */
static inline bool careful_is_enough(const careful_choice *wide) {
    return wide->route != NULL && wide->found.ordinary_misses == 0;
}

#endif
