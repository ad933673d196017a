/* The conditions of a solution in words, for the banner and for reports. */
#ifndef FROBGEN_SPEC_CONDITIONS_H
#define FROBGEN_SPEC_CONDITIONS_H

#include "spec/spec.h"

/* "y(0) = 1, y'(0) = 0", or "y ~ 1 as x -> 0, where the coefficient of log(x) is 0". */
const char *conditions_text(pool *memory, const spec_solution *given, const local_solution *y);

#endif
