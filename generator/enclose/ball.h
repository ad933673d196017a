/* Balls for exact things: numbers, and positions on the real line. */
#ifndef FROBGEN_ENCLOSE_BALL_H
#define FROBGEN_ENCLOSE_BALL_H

#include "number/number.h"

/* With about `prec` bits of relative accuracy. A number, or an imaginary part, that the exact tests
 * show to be 0 is an exact 0. */
void ball_of_number(acb_t out, field *K, const number *a, slong prec);

/* acb_add_si, which some versions of Arb declare with an unsigned n. */
void ball_add_si(acb_t out, const acb_t z, slong n, slong prec);

void ball_divide_by_factorial(acb_t z, slong n, slong prec);

enum { BALL_EXACT_BITS = 1 << 24 };

/* A number of bits, from 0 to BALL_EXACT_BITS, by which `error` is below `size`; 0 if it is not. */
slong ball_bits_below(const mag_t error, const mag_t size);

/* An upper bound on x^n, for any sign of n. */
void ball_power(mag_t out, const mag_t x, slong n);

/* About the floor of x, and at most 2^40 in size. Rounding from a little above keeps whole numbers
 * and simple fractions away from a tie, so any narrow ball gives the same. */
slong ball_whole_part(const arb_t x);

/* The sum of the radii of the real and imaginary parts. */
void ball_spread(mag_t out, const acb_t z);

/* A real position; one member is set, or neither for infinity. */
typedef struct {
    const number *exact;
    arf_srcptr dyadic;
} spot;

spot spot_of(const number *x); /* NULL is infinity */
bool spot_is_infinite(spot x);

/* The rest take finite spots. */
void spot_enclose(arb_t out, field *K, spot x, slong prec);
const number *spot_number(field *K, spot x);

/* x - origin, with about `prec` bits of relative accuracy. */
void spot_offset(arb_t out, field *K, spot x, spot origin, slong prec);

/* The sign of x - y. Spots that agree to thousands of bits count as equal. */
int spot_compare(field *K, spot x, spot y);

/* Whether they are exactly equal. One that cannot be decided is a failure. */
bool spot_equal(field *K, spot x, spot y);

/* For messages: exact where the spot is a number, and else to a few digits. */
const char *spot_text(field *K, spot x);
const char *ball_text(field *K, const arb_t x);
/* For remedies: a number's text as a spec has to write it, which is in quotes unless it is a plain
 * numeral; and a spot as end 0 or 1 of a domain. */
const char *quoted_number(pool *memory, const char *written);
const char *spot_as_end(field *K, spot x, int end);

#endif
