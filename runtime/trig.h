/* The sine and cosine of a pair. docs/proof/runtime.md proves the bound. */
#ifndef FROBGEN_RUNTIME_TRIG_H
#define FROBGEN_RUNTIME_TRIG_H

#include "sum.h"

#include TYPE_SERIES

/* sin(a + quarters*pi/2) for |a| <= 2^TRIG_LIMIT, within 1.25*u. */
TARGET static inline REAL rt_turned_sin(rt_pair a, WORD quarters) {
    const SCALAR two_over_pi = TWO_OVER_PI;
    const SCALAR half_pi_hi = HALF_PI_HI; /* short, so that its multiples are exact */
    const SCALAR half_pi_lo = HALF_PI_LO;
    const SCALAR rounder = ROUNDER;

    /* a = r + n*pi/2, and n is also in the low bits of `rounded`. */
    const REAL rounded = a.hi * two_over_pi + rounder;
    const REAL n = rounded - rounder;
    const REAL reduced = a.hi - n * half_pi_hi;
    const REAL lo = a.lo + 0; /* never -0, which would let the next product be fused further */
    const rt_pair r = rt_exact_sum(reduced, lo - n * half_pi_lo);

    const REAL z = r.hi * r.hi;
    const REAL sine = r.hi + (r.lo + (r.hi * z) * rt_sin_tail(z));
    const REAL cosine = 1 - (z / 2 + (r.hi * r.lo - (z * z) * rt_cos_tail(z)));

    /* Odd quadrants take the cosine, and the last two change the sign. */
    const BITS quadrant = rt_to_bits(rounded) + quarters;
    const BITS even = (quadrant & 1) - 1;
    const BITS if_even = rt_to_bits(sine) & even;
    const BITS if_odd = rt_to_bits(cosine) & ~even;
    return rt_from_bits((if_even | if_odd) ^ ((quadrant >> 1) << SIGN_BIT));
}

TARGET static inline REAL rt_sin(rt_pair a) {
    return rt_turned_sin(a, 0);
}

TARGET static inline REAL rt_cos(rt_pair a) {
    return rt_turned_sin(a, 1);
}

#endif
