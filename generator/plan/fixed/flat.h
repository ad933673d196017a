/* The inputs next to a far or irregular end at which a fixed-point result hardly changes. The
 * asymptotic expansion shows that, so the solution need not be continued over them. */
#ifndef FROBGEN_PLAN_FIXED_FLAT_H
#define FROBGEN_PLAN_FIXED_FLAT_H

#include "plan/fixed/scan.h"

/* They lie among `inputs`, and reach end 0 or 1 of those. False, with nothing logged, if there are
 * too few to be worth a region. */
bool fixed_find_flat(scanned_range *out, const job *work, const domain_end *at, int end,
                     fixed_inputs inputs);

#endif
