/* Finds decimals that look rounded, and on whose last digit a solution depends. */
#ifndef FROBGEN_SPEC_DECIMALS_H
#define FROBGEN_SPEC_DECIMALS_H

#include "spec/spec.h"

/* Warns of each, as docs/spec.md describes. `wanted` is what `given` resolved to. An unbounded
 * domain is tried on its first stretch, and run-time parameters at one value. It never fails,
 * and costs nothing unless the solution has a long decimal. */
void decimals_warn(diag *log, const spec_solution *given, const request *wanted);

#endif
