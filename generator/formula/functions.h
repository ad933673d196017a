/* Functions of a real transseries. */
#ifndef FROBGEN_FORMULA_FUNCTIONS_H
#define FROBGEN_FORMULA_FUNCTIONS_H

#include "formula/transseries.h"

transseries trans_whole_power(trans_space *X, transseries u, slong n);
/* u is positive; the exponent may be complex. */
transseries trans_power(trans_space *X, transseries u, const number *exponent);
transseries trans_log(trans_space *X, transseries u);
/* Here u may be complex. */
transseries trans_exp(trans_space *X, transseries u);
transseries trans_wave(trans_space *X, transseries u, bool is_sine);
transseries trans_atan(trans_space *X, transseries u);

/* A function that is analytic for |v| <= radius. */
typedef struct {
    model series;
    mag_srcptr radius;
    poly exact; /* its first exact_count coefficients */
    slong exact_count;
} outer_function;

/* The space in which to make a function's series for trans_compose: it has the radius and the terms
 * that v needs. Hand its trouble on with model_complain. */
model_space trans_outer_space(trans_space *X, transseries v);

/* f(v), for a v within f's radius. */
transseries trans_compose(trans_space *X, outer_function f, transseries v);

/* Whether u is shown to grow without bound. */
bool trans_is_unbounded(trans_space *X, transseries u);

/* For a bounded u: u less its limit, which is stored as a ball, and exactly or as NULL. */
transseries trans_less_limit(acb_t limit, const number **exact, trans_space *X, transseries u);

#endif
