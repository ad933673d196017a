/* The recurrence of an equation with rational polynomial coefficients, for a series with a rational
 * exponent and no logs, in integers:
 *
 *     sum over j < width of  Q[j](n) * c[n - j]  =  scale * right[n].
 *
 * A term then costs one dot product with short factors. */
#ifndef FROBGEN_ENCLOSE_INTEGER_RECURRENCE_H
#define FROBGEN_ENCLOSE_INTEGER_RECURRENCE_H

#include <stdbool.h>

#include "base/flint_poly.h"
#include "base/pool.h"

enum { INTEGER_RECURRENCE_WIDTH_LIMIT = 32 };

typedef struct {
    slong order;
    slong width;
    fmpz *Q; /* the coefficient of n^k in Q[j] is at j*(order + 1) + k */
    fmpz *scale;
    fmpz *values; /* room for each Q[j](n) */
} integer_recurrence;

/* For the equation of recurrence.h with these p[i], and a series that starts at t^lambda. */
integer_recurrence *integer_recurrence_new(pool *memory, const fmpq_poly_struct *p, slong order,
                                           bool falling, const fmpq_t lambda);

/* Sets c[n] from the real balls before it. `right` may be NULL for 0. */
void integer_recurrence_solve(acb_ptr c, slong n, integer_recurrence *self, arb_srcptr right,
                              slong prec);

#endif
