/* The powers of t that a kernel takes out of the components of a sum, and the parts that are too
 * faint to be worth a power of their own. */
#ifndef FROBGEN_PLAN_SERIES_POWERS_H
#define FROBGEN_PLAN_SERIES_POWERS_H

#include "plan/series/sum.h"

/* Sets `powers`, and `faint` in each part, for a sum whose other members are final. */
void sum_choose_powers(series_sum *sum, pool *memory, const job *work);

#endif
