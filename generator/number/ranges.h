/* Lets a field whose parameters have ranges decide the signs that are the same all over them. */
#ifndef FROBGEN_NUMBER_RANGES_H
#define FROBGEN_NUMBER_RANGES_H

#include "number/number.h"

/* The sign of a real number with parameters, wherever in the ranges it is not 0. If it has both
 * signs, or may have, that is a failure. */
typedef int range_sign(const void *context, const number *a);

/* From here on number_sign asks `sign`, and the root or log of what it finds positive is real.
 * `context` must outlast the field. */
void field_use_ranges(field *K, range_sign *sign, const void *context);

#endif
