/* How far a result may be from the exact value y: `ulp` units in the last place of y, or
 * abs + rel*|y|. One step of the subnormal range is always allowed; in fixed
 * point, one step is allowed when there is `rel`. */
#ifndef FROBGEN_PROGRAM_TOLERANCE_H
#define FROBGEN_PROGRAM_TOLERANCE_H

#include "base/flint.h"

/* Each is positive, or NULL when it is left out. Either `ulp` alone is set, or `ulp` is NULL. */
typedef struct {
    const fmpq *ulp;
    const fmpq *rel;
    const fmpq *abs;
} tolerance;

#endif
