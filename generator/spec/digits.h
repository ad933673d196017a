/* Rounds a ball to a number of significant decimal digits. */
#ifndef FROBGEN_SPEC_DIGITS_H
#define FROBGEN_SPEC_DIGITS_H

#include <stdbool.h>

#include "base/pool.h"

/* Whether every point of a narrow ball that does not hold 0 rounds to the same digits. They are
 * stored, trailing zeros included; if not, those of the tie in the ball, rounded to even. */
bool digits_of_ball(const char **out, pool *memory, const arb_t x, slong digits);

/* Whether x is halfway between two numbers of that many digits. */
bool digits_is_tie(const fmpq_t x, slong digits);

#endif
