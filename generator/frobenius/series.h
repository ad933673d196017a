/* The one recurrence. Write c_n for the polynomial in L = log(t) that multiplies t^(exponent + n),
 * and D for d/dL. Then theta acts on that term as exponent + n + D, and so
 *
 *     sum over j of  Q_j(exponent + n - j + D) c_(n - j)  =  f_n,
 *
 * where f_n is the same part of the right-hand side. */
#ifndef FROBGEN_FROBENIUS_SERIES_H
#define FROBGEN_FROBENIUS_SERIES_H

#include "frobenius/basis.h"

enum {
    SERIES_TERM_LIMIT = 10000,          /* exact terms of one series */
    SERIES_ANALYTIC_TERM_LIMIT = 400,   /* the same, when a coefficient is no polynomial */
    SERIES_MEGABIT_LIMIT = 4096,        /* the sizes of all the terms that one series multiplies */
    SERIES_POLYNOMIAL_TERM_LIMIT = 4000 /* a longer series is not shown to end */
};

/* t^exponent * sum of c[k][n]*t^n*log(t)^k, for k < log_count and n < length. */
typedef struct {
    const number *exponent;
    const number *const *const *c;
    slong log_count; /* at least 1; the last row is not all zero, unless it is the only one */
    slong length;
} log_series;

/* Whether every p_i and every source is a polynomial, and the limit on terms that follows. */
bool series_has_polynomial_data(const recipe *how);
slong series_term_limit(const recipe *how);

/* The first `length` >= 1 terms. After a failure they mean nothing, and there may be fewer. */
log_series series_terms(const recipe *how, slong length);

/* One more than the highest power of the log in the whole series. */
slong series_log_count(const recipe *how);

/* When the series is shown exactly to end, its number of terms up to the last that is not zero;
 * otherwise 0. */
slong series_finite_length(const recipe *how);

/* Whether the sum of these series has only whole powers t^0, t^1, ..., and no log. */
bool series_are_analytic(const recipe *parts, slong count);

/* Whether every solution, with the right-hand side if there is one, is analytic at the point. So it
 * is at an ordinary point with an analytic right-hand side, and at an apparent singular point. */
bool basis_is_analytic(const local_basis *basis);

#endif
