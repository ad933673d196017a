/* Compiles the emitted source, and links it with the driver, once for each SIMD level. */
#ifndef FROBGEN_VERIFY_BUILD_H
#define FROBGEN_VERIFY_BUILD_H

#include "verify/verify.h"
#include "verify/workspace.h"

/* Gives the levels that the machine runs and the flags allow, rising, and returns their count; or 0
 * after a failure. The last is built with the user's flags alone. */
size_t build_levels(simd_level **out, verification *v, workspace *space);

#endif
