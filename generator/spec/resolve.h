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

#endif
