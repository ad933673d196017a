/* Which of the textbook's cases holds, and the special values of the parameters: those at which the
 * generic answer fails, and those at which a series ends. */
#ifndef FROBGEN_FROBENIUS_CASES_H
#define FROBGEN_FROBENIUS_CASES_H

#include "frobenius/formal.h"
#include "frobenius/series.h"

/* Two exponents that differ by a positive integer. */
typedef struct {
    const number *lower;
    const number *upper;
    slong gap;
    /* In the solution that starts with t^lower, the coefficient of t^upper*log(t)^log_power, where
     * log_power is the upper one's multiplicity. It is the amount by which the recurrence cannot be
     * met without a log, so there is none if it is 0. NULL when it cannot be worked out. */
    const number *obstruction;
    slong log_power;
} integer_gap;

/* All such pairs; returns their count. */
slong cases_integer_gaps(const integer_gap **out, const local_basis *basis);

typedef enum {
    EXCEPTION_EXPONENTS, /* `value` is an integer, and so two exponents differ by one */
    EXCEPTION_RESONANCE, /* the same for an exponent and a power in the right-hand side */
    EXCEPTION_DEGENERATE /* `value` is 0, and the point changes or a coefficient has a pole */
} exception_kind;

typedef struct {
    exception_kind kind;
    const number *value;
} exception;

/* Outside these the generic series hold; returns their count. */
slong cases_exceptions(const exception **out, const formal_basis *formal);

/* parameter = value; or 0 = value, when `parameter` is NULL. */
typedef struct {
    const char *parameter;
    const number *value;
} parameter_value;

/* For a series with no log whose recurrence has two terms: the conditions under which its last term
 * is that of t^(exponent + step*N), in terms of the natural number N, named `count_name`. Returns
 * their count. */
slong cases_endings(const parameter_value **out, const recipe *how, const char *count_name);

#endif
