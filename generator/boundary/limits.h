/* What a term of a condition does near a regular singular point. */
#ifndef FROBGEN_BOUNDARY_LIMITS_H
#define FROBGEN_BOUNDARY_LIMITS_H

#include "boundary/condition.h"
#include "frobenius/basis.h"
#include "number/local.h"

/* The monomials that do not tend to 0 in what `term`, without its rest, makes of one series. They
 * are in no order. The series' exponent has no parameters; `whole` is for messages. */
local_series limits_expand(const recipe *how, const condition_term *term, const condition *whole);

#endif
