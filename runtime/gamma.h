/* The gamma function and the arctangent, for one value at a time. docs/proof/functions.md proves
 * the bounds. */
#ifndef FROBGEN_RUNTIME_GAMMA_H
#define FROBGEN_RUNTIME_GAMMA_H

#include "bits.h"

#include TYPE_GAMMA

/* gamma(a) for a >= 1/4, within a relative (a + 6)*u; or infinity, if it is near overflow. */
static inline REAL rt_gamma(REAL a) {
    const REAL first = rt_settle(a);
    if (!(4 * first >= 1 && first < 200)) {
        return first >= 200 ? rt_infinity() : rt_nan();
    }
    REAL rest = first, product = 1;
    for (int i = 0; i < 200 && rest > 2; i++) {
        rest -= 1;
        product *= rest;
    }
    const REAL f = rest - (REAL)(first < 1 ? 2 : 6) * (SCALAR)QUARTER;
    REAL sum = 0;
    for (int k = GAMMA_TERMS - 1; k >= 0; k--) {
        sum = sum * f + *FROBGEN_READ(rt_gamma_row(k), 1);
    }
    return product / (first < 1 ? first * sum : sum);
}

/* atan(a), within a relative 6*u. It is a multiple of pi/4 plus atan(z), with |z| <= 1/2. */
static inline REAL rt_atan(REAL a) {
    const REAL signed_a = rt_settle(a), size = rt_abs(signed_a);
    const int eighths = (2 * size > 1) + (size > 2);
    const REAL z = eighths == 0 ? size : eighths == 1 ? (size - 1) / (size + 1) : -1 / size;
    const REAL square = z * z;
    REAL sum = 0;
    for (int k = HALF_DIGITS - 1; k >= 0; k--) {
        sum = 1 / (REAL)(2 * k + 1) - square * sum;
    }
    return rt_flip((REAL)eighths * EIGHTH_TURN + z * sum, signed_a);
}

#endif
