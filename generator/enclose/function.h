/* Taylor models of exact functions. */
#ifndef FROBGEN_ENCLOSE_FUNCTION_H
#define FROBGEN_ENCLOSE_FUNCTION_H

#include "enclose/model.h"
#include "ode/operator.h"

/* The model of t -> f(centre + t). Its tree is an analytic tree, or comes from expr_lower. */
model function_model(model_space *space, field *K, const analytic *f, const arb_t centre);

/* The model of t -> sum of c[n] * (centre + direction*t)^n. */
model function_polynomial(model_space *space, field *K, const number *const *c, slong length,
                          const arb_t centre, int direction);

/* The sum of c[n]*v^n for n < length. */
model function_polynomial_at(model_space *space, acb_srcptr c, slong length, model v);

/* For a function that an analytic tree may call. */
model function_apply(model_space *space, function f, model argument);

/* base^exponent, on the principal branch at the centre. */
model function_power(model_space *space, field *K, model base, const number *exponent);

/* Whether the function is written with nothing that could be singular. */
bool function_is_entire(const analytic *f);

/* Whether it is written with nothing that has branches. */
bool function_is_single_valued(const analytic *f);

#endif
