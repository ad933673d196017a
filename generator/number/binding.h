/* Lets the one parameter of a field range over a ball, real or complex, so that whatever encloses
 * numbers does so for all those values at once. */
#ifndef FROBGEN_NUMBER_BINDING_H
#define FROBGEN_NUMBER_BINDING_H

#include "number/number.h"

/* Until this is called with NULL, number_enclose takes numbers with the parameter. Such an
 * enclosure is finite only if the number is written as a function of the parameter that is
 * holomorphic on `range`, and real where that is real. `range` is not copied. */
void field_bind(field *K, acb_srcptr range);

/* If so, more precision need not narrow an enclosure. */
bool field_is_bound(const field *K);

#endif
