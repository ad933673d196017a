/* The factors of a tail's terms, in the equation syntax and in the field's pool. */
#ifndef FROBGEN_PLAN_TAIL_WORDING_H
#define FROBGEN_PLAN_TAIL_WORDING_H

#include "number/number.h"

/* Such as "x^(3/2)". */
const char *power_text(field *K, const char *base, const number *exponent);

/* A power after its factor, such as "-2/3*x^(3/2)" or "x/pi". */
const char *monomial_text(field *K, const number *factor, const char *power);

#endif
