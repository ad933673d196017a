/* Counts the work done in a field. Each limit on size bounds one result; this bounds all
 * operations together, whatever loop they are in.
 *
 * A step is about one product of machine words. Costs are estimated from the operands before an
 * operation starts, so they do not depend on the machine or on how FLINT does it. */
#ifndef FROBGEN_NUMBER_WORK_H
#define FROBGEN_NUMBER_WORK_H

#include "number/field.h"

/* False, after a failure, when the operation must not start. Past the limit only operations on
 * small numbers go on, so that loops which count with them still end. Those are never charged. */
bool work_allows(field *K, slong steps);
/* Records that failure again if the limit has been passed, since a caller may have dropped it. */
void work_check(const field *K);

slong work_of_sum(const field *K, const number *a, const number *b);
slong work_of_product(const field *K, const number *a, const number *b);
/* One pass over `a`. */
slong work_of_reading(const number *a);
/* One enclosure of `a`. */
slong work_of_sample(const field *K, const number *a);
/* A loop over this many coefficients, beyond what their arithmetic is charged. */
slong work_of_loop(slong count);

slong work_of_mpoly_product(const field *K, const fmpz_mpoly_t p, const fmpz_mpoly_t q);
slong work_of_mpoly_gcd(const field *K, const fmpz_mpoly_t p, const fmpz_mpoly_t q);
slong work_of_mpoly_factors(const field *K, const fmpz_mpoly_t p);
slong work_of_resultant(const field *K, const fmpz_mpoly_t p, const fmpz_mpoly_t q, slong g);
/* A product of two polynomials over the rationals, with `length` coefficients of `bits` bits, and
 * the reduction of each to lowest terms. */
slong work_of_rational_poly(slong length, slong bits, slong denominator_bits);
/* As many rounds of root finding as there are bits. */
slong work_of_isolation(slong degree, slong prec);

#endif
