/* Choices about numbers and polynomials that keep closed forms short and real. */
#ifndef FROBGEN_CLOSED_FORM_SCALAR_H
#define FROBGEN_CLOSED_FORM_SCALAR_H

#include "number/ratfun.h"

/* True of exactly one of a and -a, unless they are zero. For a real a without parameters it is
 * a < 0. Use it only to choose between two correct forms. */
bool scalar_looks_negative(field *K, const number *a);
/* Whether `a` has no parameters, and is real and below 0. */
bool scalar_is_negative(field *K, const number *a);
/* The square root that does not look negative: nu for nu^2. */
const number *scalar_sqrt(field *K, const number *a);
/* False, and no failure, when the parts depend on the sign of something with parameters. */
bool scalar_parts(const number **re, const number **im, field *K, const number *a);
bool scalar_parts_of_poly(poly *re, poly *im, field *K, poly p);
/* The same, for real x. */
bool scalar_parts_of_ratfun(ratfun *re, ratfun *im, field *K, ratfun a);

/* The roots of a monic irreducible p, as many as its degree: in radicals where they are short. */
const number **scalar_roots(field *K, poly p);
/* The same for a degree over 2, but NULL unless they are short radicals. */
const number **scalar_radical_roots(field *K, poly p);

/* Whether p is a*x^n + b, with neither a nor b zero. */
bool scalar_is_binomial(field *K, poly p);
/* The multiple of p that is monic but for having its denominators cleared. */
poly scalar_primitive(field *K, poly p);
/* That or its negative, whichever looks positive just right of 0. */
poly scalar_positive(field *K, poly p);

#endif
