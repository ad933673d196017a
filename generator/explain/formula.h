/* Writes series and their general coefficients. */
#ifndef FROBGEN_EXPLAIN_FORMULA_H
#define FROBGEN_EXPLAIN_FORMULA_H

#include "frobenius/closed.h"
#include "syntax/print.h"

/* The series times `factor`, which may be "1", as a sum in `local`, with a newline before each term
 * but the first of a bracket. Dots close each bracket unless the series `ends`. */
const char *formula_series(field *K, const log_series *series, const char *factor,
                           const char *local, bool ends, notation style);

typedef enum {
    SYMBOLS_TEXTBOOK, /* k!, (a)_k and binomial(p, k) */
    SYMBOLS_GAMMA     /* the gamma function alone, so that plain text can be read back */
} symbols;

/* base^index; empty for a base of 1. */
const char *formula_power(field *K, const number *base, const char *index, notation style);
/* The factorial of a line in `index`, whose slope is an integer. */
const char *formula_factorial(field *K, poly argument, const char *index, symbols spelling,
                              notation style);

/* c[step*index] */
const char *formula_hypergeometric_term(field *K, const hypergeometric *h, const char *index,
                                        symbols spelling, notation style);
/* The whole series times `factor`, as "x^nu*0F1(; nu + 1; -x^2/4)". */
const char *formula_hypergeometric(field *K, const hypergeometric *h, const char *factor,
                                   const number *exponent, const char *local, notation style);

/* c[index], of the series that starts at `exponent`. */
const char *formula_exponential_sum(field *K, const exponential_sum *sum, const number *exponent,
                                    const char *index, symbols spelling, notation style);

#endif
