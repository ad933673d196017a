/* Exponentials and powers of one value at a time, from two small tables.
 * docs/proof/runtime.md proves the bounds. */
#ifndef FROBGEN_RUNTIME_POWER_BY_TABLE_H
#define FROBGEN_RUNTIME_POWER_BY_TABLE_H

#include "log.h"
#include "scale.h"

#include TYPE_TABLES

/* log(a) for a > 0, with a small absolute error. The result is not normalised: its hi is a
 * multiple of 2^-16, and its lo is below 0.002. */
static inline rt_pair rt_short_log(rt_pair a) {
    const WORD fraction_mask = ((WORD)1 << FRACTION_BITS) - 1;
    const SCALAR ln2_hi = LN2_GRID_HI;
    const SCALAR ln2_lo = LN2_GRID_LO;
    const SCALAR rounder = LOG_GRID_ROUNDER;

    /* a.hi = m * 2^k, with 1 <= m < 2. */
    const int is_subnormal = rt_to_bits(a.hi) <= fraction_mask;
    const WORD bits = rt_to_bits(is_subnormal ? a.hi * SCALE_UP : a.hi);
    const REAL k = (REAL)((int)(bits >> FRACTION_BITS) - BIAS - (is_subnormal ? DIGITS : 0));
    const REAL m = rt_from_bits((bits & fraction_mask) | ONE_BITS);
    const SCALAR *row = FROBGEN_READ(rt_log_row(bits >> (FRACTION_BITS - 5)), 3);

    /* m*v - 1 is exactly top + bottom, and also r1 + r2. */
    const REAL m1 = rt_high_half(m);
    const REAL top = m1 * row[0] - 1;
    const REAL bottom = (m - m1) * row[0];
    const REAL r = top + bottom;
    const REAL r1 = (r + rounder) - rounder;
    const REAL r2 = (top - r1) + bottom;

    const REAL small = (row[2] + r2) + a.lo / a.hi;
    const REAL tail = (r * r) * rt_short_log_tail(r);
    return rt_pair_of((k * ln2_hi + row[1]) + r1, (small + tail) + k * ln2_lo);
}

/* a*exp(b), within a relative u/8 before its last rounding. Near the ends of the type's range,
 * powers of two are kept apart until the end, so only the result can leave it. */
static inline REAL rt_times_exp(rt_pair a, rt_pair b) {
    const SCALAR steps_in_one = 32 * LOG2_E;
    const SCALAR step_hi = STEP_HI; /* log(2)/32, in parts whose multiples are exact */
    const SCALAR step_mid = STEP_MID;
    const SCALAR step_lo = STEP_LO;
    const SCALAR rounder = ROUNDER;
    const int is_moderate = rt_abs(b.hi) < MODERATE_EXPONENT && rt_abs(a.hi) < MODERATE_FACTOR &&
                            rt_abs(a.hi) > 1 / MODERATE_FACTOR;

    /* exp(b) = 2^(n/32) * (1 + p), and n is also in the low bits of `rounded`. */
    const REAL b_hi = is_moderate ? b.hi : rt_limit_exponent(b.hi);
    const REAL rounded = (b_hi + b.lo) * steps_in_one + rounder;
    const REAL n = rounded - rounder;
    const REAL r = ((b_hi - n * step_hi) - n * step_mid) + (b.lo - n * step_lo);
    const REAL p = r + (r * r) * rt_short_exp_tail(r);
    const int j = (int)(rt_to_bits(rounded) % 32);
    const SCALAR *row = FROBGEN_READ(rt_exp_row(j), 2);

    const rt_unpacked whole = {a.hi, a.lo, 0};
    const rt_unpacked m = is_moderate ? whole : rt_unpack(a);
    const REAL m1 = rt_high_half(m.hi);
    const REAL small = ((m.hi - m1) + m.lo) * row[0] + m.hi * row[1];
    const REAL product = m1 * row[0] + (small + (m.hi * (row[0] + row[1])) * p);
    const BITS scale = ((rt_to_bits(rounded) >> 5) + BIAS) << FRACTION_BITS;
    return is_moderate ? product * rt_from_bits(scale)
                       : rt_scale(product, (n - (REAL)j) / 32 + m.exponent, a.hi);
}

/* a * b^c for b > 0 and |c| <= 1024, within a relative u/8 + |c|*u/256 before its last rounding. */
static inline REAL rt_power(rt_pair a, rt_pair b, rt_pair c) {
    const rt_pair log_b = rt_short_log(b);
    const rt_pair top = rt_grid_product(c.hi, log_b.hi);
    return rt_times_exp(a, rt_pair_of(top.hi, (top.lo + c.lo * log_b.hi) + c.hi * log_b.lo));
}

#endif
