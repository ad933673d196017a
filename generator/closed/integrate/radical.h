/* Integrals with a root. */
#ifndef FROBGEN_CLOSED_INTEGRATE_RADICAL_H
#define FROBGEN_CLOSED_INTEGRATE_RADICAL_H

#include "closed/form/form.h"

/* For a term that integrate_reduce left over: whether it is done as a root of a linear function, of
 * a quotient of two, or as the square root of a quadratic. */
bool integrate_radical(form *out, field *K, const form_term *term);

#endif
