/* Finds where the exact solution, or a derivative of it, meets the axis, or a limit of its type. */
#ifndef FROBGEN_VERIFY_CROSSINGS_H
#define FROBGEN_VERIFY_CROSSINGS_H

#include "verify/reference.h"

enum { CROSSING_LIMIT = 256 }; /* any more are thinned out */

typedef struct {
    double x;    /* the last value of the type before it, or at it */
    bool is_dip; /* a least size with no change of sign, which may be a zero or not */
} crossing;

/* Those that a rising grid of inputs shows; returns their count. Failures go to the reference's
 * log. */
size_t crossings_find(crossing **out, pool *memory, const reference *exact, value_list grid,
                      slong derivative);

/* The last inputs before the derivative changes sign, overflows, becomes subnormal or underflows to
 * 0, as far as such a grid shows them. */
value_list crossings_of_levels(pool *memory, const reference *exact, value_list grid,
                               slong derivative);

#endif
