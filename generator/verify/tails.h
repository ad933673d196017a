/* The reference's asymptotic expansions, toward infinity or an irregular end. They give what
 * continuation cannot: the amplitude of an oscillation, and Taylor polynomials at any distance.
 * Where there is no expansion, nothing is logged. */
#ifndef FROBGEN_VERIFY_TAILS_H
#define FROBGEN_VERIFY_TAILS_H

#include "verify/reference.h"

/* Each expansion is made when it is first needed. */
tail_cache *tails_new(pool *memory, slong derivatives);

/* An upper bound on the amplitude of a derivative at x: the sum of the moduli of the terms that
 * oscillate. It is 0 where no expansion reaches x. */
bound tails_amplitude(const reference *exact, double x, slong derivative);

/* The derivative at centre + radius*u is within `error` of a polynomial in u, for -1 <= u <= 1. */
typedef struct {
    arb_ptr coefficients;
    slong length;
    mag_ptr error;
} tail_polynomial;

/* Fills in `out`, whose length is set and whose balls exist. Where the derivative is above 2^500 in
 * size throughout, it may instead be a constant of its sign that is so too. False where no
 * expansion gives the value at the centre accurately. */
bool tails_polynomial(tail_polynomial *out, const reference *exact, slong derivative, double centre,
                      double radius);

#endif
