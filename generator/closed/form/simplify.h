/* Shortens forms by identities that their normal form does not apply. */
#ifndef FROBGEN_CLOSED_FORM_SIMPLIFY_H
#define FROBGEN_CLOSED_FORM_SIMPLIFY_H

#include "closed/form/form.h"

/* The shortest equal form that is found. It never fails. */
form simplify(field *K, form f);

/* With sines and cosines of small multiples of `angle` written in those of the angle. */
form simplify_multiple_angles(field *K, form f, form angle);

/* The positive rate of some real exp(rate*x) inside an atom or an exponent, or NULL. */
const number *simplify_inner_rate(field *K, form f);
/* The tree with x = log(u)/rate, as one in u; and u itself. */
const expr *simplify_in_exponential(field *K, const expr *e, const number *rate);
const expr *simplify_exponential(field *K, const number *rate);

#endif
