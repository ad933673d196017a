/* The function at single inputs: exactly where it is known in that way, and else in balls. */
#ifndef FROBGEN_PLAN_ROUNDED_EXACT_H
#define FROBGEN_PLAN_ROUNDED_EXACT_H

#include "enclose/enclosure.h"
#include "plan/rounded/ties.h"

typedef struct quotient quotient;

/* The solution, or one derivative of it. */
typedef struct {
    field *K;
    enclosure *y;
    slong derivative;
    const struct expr *tree;  /* its formula, if that has no named function; or NULL */
    const quotient *rational; /* if it is known to be a rational function over Q; or NULL */
} known_function;

known_function known_function_of(const request *wanted, enclosure *y, slong derivative);

/* Whether it is known to be a polynomial over Q, of degree at most 1. */
bool known_function_is_line(const known_function *f);

/* False, with nothing logged, unless exact arithmetic gives a rational value at x. */
bool known_function_rational_value(fmpq_t out, const known_function *f, bound x);

/* From balls of up to KNOWN_BITS_LIMIT bits, and exact arithmetic. Failures are logged. */
tie_verdict known_function_ties_at(const known_function *f, bound x);

/* Logs that the value at x could not be told from a tie. */
status known_function_refuse(const request *wanted, slong derivative, bound x);

enum { KNOWN_BITS_LIMIT = 2048 };

#endif
