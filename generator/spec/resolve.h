/* Turns what a spec says into exact mathematics. */
#ifndef FROBGEN_SPEC_RESOLVE_H
#define FROBGEN_SPEC_RESOLVE_H

#include "spec/spec.h"
#include "syntax/parse.h"

/* The request gets a field of its own, in `memory`, and points into `given`. `names` may be NULL;
 * it receives the solution's constants, for reading more text in that field. The log is left at the
 * solution's place. */
status spec_resolve(request *out, scope **names, pool *memory, diag *log,
                    const spec_solution *given);

/* For a catalog entry: only pins its solution down, in K, for a domain with these ends. NULL after
 * a failure. */
const local_solution *spec_pin(field *K, const spec_solution *given, const number *const ends[2]);
/* Reads `source` with the solution's constants. */
const number *spec_constant_of(field *K, const spec_solution *given, const char *source);
/* A copy that reads as if it gave its catalog entry's far pin. */
const spec_solution *spec_pinned_far(pool *memory, const spec_solution *given);

#endif
