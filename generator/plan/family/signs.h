/* Signs over the declared ranges, for a solution that is chosen by how fast it grows. */
#ifndef FROBGEN_PLAN_FAMILY_SIGNS_H
#define FROBGEN_PLAN_FAMILY_SIGNS_H

#include "plan/request.h"

/* Lets the request's field decide them, as number/ranges.h says. The ranges are resolved. */
void signs_use_ranges(const request *wanted);

#endif
