/* One series of a solution whose parameters are left free:
 *
 *     weight * t^exponent * sum of c[k][n] * t^n * log(t)^k/k!
 *
 * Its first terms, the seeds, are exact numbers. The others follow from
 *
 *     c[k][n] = sum over 1 <= j <= reach and i >= 0 of  R(j, i)(n) * c[k + i][n - j]. */
#ifndef FROBGEN_PLAN_FAMILY_COEFFICIENTS_H
#define FROBGEN_PLAN_FAMILY_COEFFICIENTS_H

#include "plan/family/ratio.h"

typedef struct convolution convolution; /* analytic/convolution.h */

typedef struct {
    const number *weight;
    const number *exponent;
    const number *const *const *seeds; /* by k, then n */
    slong seed_count;
    slong log_count;
    slong reach;
    const term_ratio *ratios; /* R(j, i) is at (j - 1)*log_count + i */
    /* Takes the place of the ratios where the equation is not rational; then `reach` is 0. */
    const convolution *convolved;
} symbolic_series;

/* The power of t that an analytic series starts with; -1 for any other. */
slong series_whole_exponent(const symbolic_series *series);

/* n*(n - 1)*...*(n - d + 1), which derivative d brings down from t^n. */
const number *falling_factorial(field *K, slong n, slong d);

/* The series's first coefficients, each times scale^n: c[k][n] is at k*count + n. */
step_id *series_coefficients(algebra *code, const symbolic_series *series, const number *scale,
                             slong count);

#endif
