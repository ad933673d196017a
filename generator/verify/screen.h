/* A fast and rigorous stand-in for the reference, over a block of evenly spaced inputs of a 32-bit
 * type: the solution's Taylor polynomial in doubles, with a bound on its error.
 * docs/proof/verify.md derives that bound. */
#ifndef FROBGEN_VERIFY_SCREEN_H
#define FROBGEN_VERIFY_SCREEN_H

#include "verify/reference.h"

enum { SCREEN_TERM_LIMIT = 12 };

/* In t, which runs from -1 at the block's first input to 1 just after its last. */
typedef struct {
    double coefficients[SCREEN_TERM_LIMIT];
    slong length;
    double slack; /* no value that screen_evaluate gives is farther than this from the exact one */
} screen;

/* For the `count` inputs from rank `first` on, a power of two from 8. False, with nothing in the
 * log, when no short polynomial will do. Where the solution is far too large for the type, it is a
 * constant that is so too. */
bool screen_make(screen *out, const reference *exact, slong derivative, slong first, slong count);

/* The value at each input. */
void screen_evaluate(double *values, const screen *polynomial, size_t count);

/* For each value, a lower bound on the ulp of any number within `slack` of it. */
void screen_ulps(double *ulps, const double *values, double slack, const format *output,
                 size_t count);

#endif
