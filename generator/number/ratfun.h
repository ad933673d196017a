/* Rational functions of x over the coefficient field. They are immutable values, and fail as
 * numbers do. */
#ifndef FROBGEN_NUMBER_RATFUN_H
#define FROBGEN_NUMBER_RATFUN_H

#include "number/poly.h"

/* In lowest terms, with a monic bottom. */
typedef struct {
    poly top;
    poly bottom;
} ratfun;

ratfun ratfun_new(field *K, poly top, poly bottom);
ratfun ratfun_poly(field *K, poly p);
ratfun ratfun_number(field *K, const number *c);
ratfun ratfun_si(field *K, slong n);
ratfun ratfun_variable(field *K);

bool ratfun_is_zero(ratfun a);
bool ratfun_equal(field *K, ratfun a, ratfun b);
bool ratfun_has_parameters(const field *K, ratfun a);
/* Its value if it is constant, or NULL. */
const number *ratfun_constant(field *K, ratfun a);

ratfun ratfun_add(field *K, ratfun a, ratfun b);
ratfun ratfun_sub(field *K, ratfun a, ratfun b);
ratfun ratfun_mul(field *K, ratfun a, ratfun b);
ratfun ratfun_div(field *K, ratfun a, ratfun b);
ratfun ratfun_scale(field *K, ratfun a, const number *c);
/* a*numerator/denominator */
ratfun ratfun_times(field *K, ratfun a, slong numerator, slong denominator);
ratfun ratfun_pow(field *K, ratfun a, slong n);
ratfun ratfun_derivative(field *K, ratfun a);
/* a'/a */
ratfun ratfun_log_derivative(field *K, ratfun a);
/* a(b(x)) */
ratfun ratfun_compose(field *K, ratfun a, ratfun b);

#endif
