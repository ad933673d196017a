/* The general coefficient of a series in closed form, for the two kinds of recurrence that always
 * have one. Each function returns false, with no failure, for a series that is not of its kind, has
 * a log, or needs roots that cannot be found. */
#ifndef FROBGEN_FROBENIUS_CLOSED_H
#define FROBGEN_FROBENIUS_CLOSED_H

#include "frobenius/series.h"

/* The j > 0 for which Q_j is not zero, when there is just one; otherwise 0. */
slong closed_step(const local_operator *op);

/* The series is  first * t^exponent * pFq(upper; lower; ratio*t^step),  so that
 *
 *     c[step*k] = first * ratio^k * product of (upper)_k / (k! * product of (lower)_k).
 *
 * No lower parameter is 0 or a negative integer, or equals an upper one. */
typedef struct {
    slong step;
    const number *first;
    const number *ratio;
    const number **upper;
    const number **lower;
    slong upper_count;
    slong lower_count;
} hypergeometric;

/* For a recurrence with two terms. */
bool closed_hypergeometric(hypergeometric *out, const recipe *how);

typedef struct {
    poly amplitude;
    const number *base;
} exponential;

/* For n >= start,  c[n] = sum of amplitude(n)*base^n,  divided by (n + exponent)! if so marked. */
typedef struct {
    exponential *terms;
    slong count;
    slong start;
    bool over_factorial;
} exponential_sum;

/* For a recurrence whose coefficients are constant once their common factor is cancelled, or once
 * the factorial is taken out, as it is for an equation with constant coefficients. */
bool closed_exponential_sum(exponential_sum *out, const recipe *how);

#endif
