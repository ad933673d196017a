/* Exact expansions of a tree in t as t tends to 0 from above; expr_localize gives such a tree.
 *
 * An *analytic tree* is analytic at 0 in a way that can be followed with no zero tests. It has only
 *   - EXPR_NUMBER (possibly complex), EXPR_VARIABLE, EXPR_NEG, EXPR_ADD, EXPR_SUB and EXPR_MUL;
 *   - EXPR_DIV by something that is not zero at 0;
 *   - EXPR_POW, whose exponent is an EXPR_NUMBER: one written as a natural number, or as a negative
 *     integer with a base that is not zero at 0, or any other with a base that is positive at 0;
 *   - EXPR_CALL of exp, sin, cos, sinh, cosh, of log on something positive at 0, and of atan on
 *     something real at 0;
 *   - EXPR_NAMED, of something at whose value at 0 the function is analytic;
 *   - EXPR_SHIFT, for a removable singularity;
 *   - EXPR_SECTION, for one share of a function that is analytic in a root of t.
 * Sums, products and derivatives of analytic trees are analytic trees. */
#ifndef FROBGEN_NUMBER_LOCAL_H
#define FROBGEN_NUMBER_LOCAL_H

#include "number/tree.h"

enum { LOCAL_ROOT_LIMIT = 12 }; /* the largest q for which a function of t^(1/q) is expanded */

typedef enum {
    LOCAL_FOUND,
    /* Some part of the tree has no such form. Nothing is logged. The whole may still have one in
     * disguise, as exp(1/t)*exp(-1/t) does. */
    LOCAL_NONE,
    /* A zero test could not be decided, a limit was met, or the tree divides by zero. The failure
     * is in the log. */
    LOCAL_UNDECIDED
} local_outcome;

/* t^exponent * log(t)^log_power * factor(t) */
typedef struct {
    const number *exponent; /* may be complex, or hold parameters */
    slong log_power;
    const expr *factor; /* an analytic tree that is not zero at 0 */
} local_term;

/* A sum of terms. No two have the same log_power and exponents an integer apart; zero has none. */
typedef struct {
    local_term *terms;
    slong count;
} local_form;

/* sin(sqrt(t)) and acos(1 - t) have a form; exp(1/t) and 1/log(t) give LOCAL_NONE. */
local_outcome local_form_of(local_form *out, field *K, const expr *e);

/* The first n Taylor coefficients of an analytic tree. */
poly local_taylor(field *K, const expr *analytic, slong n);
/* Whether an analytic tree is written as a polynomial; if so it is stored in `out`. */
bool local_get_polynomial(poly *out, field *K, const expr *analytic);

/* coefficient * t^exponent * log(t)^log_power */
typedef struct {
    const number *exponent;
    slong log_power;
    const number *coefficient; /* not zero */
} local_monomial;

typedef struct {
    local_monomial *terms; /* by rising real part of the exponent, then falling log_power */
    slong count;
    bool complete; /* the tree is written as a finite sum, and these are all its terms */
} local_series;

/* Every term whose exponent has a real part of at most that of `bound`, and all the terms of a
 * finite sum. It copes with more than local_form_of, such as exp(t^pi) and t^t, but exponents
 * and `bound` must be free of parameters; LOCAL_NONE otherwise. */
local_outcome local_series_of(local_series *out, field *K, const expr *e, const number *bound);

#endif
