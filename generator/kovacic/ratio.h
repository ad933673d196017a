/* Rational functions of x over the coefficient field. They are immutable values, and fail as
 * numbers do. */
#ifndef FROBGEN_KOVACIC_RATIO_H
#define FROBGEN_KOVACIC_RATIO_H

#include "kovacic/scalar.h"

/* In lowest terms, with a monic bottom. */
typedef struct {
    poly top;
    poly bottom;
} ratio;

ratio ratio_new(field *K, poly top, poly bottom);
ratio ratio_poly(field *K, poly p);
ratio ratio_number(field *K, const number *c);
ratio ratio_si(field *K, slong n);
ratio ratio_variable(field *K);

bool ratio_is_zero(ratio a);
bool ratio_equal(field *K, ratio a, ratio b);
bool ratio_has_parameters(const field *K, ratio a);
/* Its value if it is constant, or NULL. */
const number *ratio_constant(field *K, ratio a);
/* As scalar_parts, for real x. */
bool ratio_parts(ratio *re, ratio *im, field *K, ratio a);

ratio ratio_add(field *K, ratio a, ratio b);
ratio ratio_sub(field *K, ratio a, ratio b);
ratio ratio_mul(field *K, ratio a, ratio b);
ratio ratio_div(field *K, ratio a, ratio b);
ratio ratio_scale(field *K, ratio a, const number *c);
/* a*numerator/denominator */
ratio ratio_times(field *K, ratio a, slong numerator, slong denominator);
ratio ratio_pow(field *K, ratio a, slong n);
ratio ratio_derivative(field *K, ratio a);
/* a'/a */
ratio ratio_log_derivative(field *K, ratio a);
/* a(b(x)) */
ratio ratio_compose(field *K, ratio a, ratio b);

poly poly_quotient(field *K, poly p, poly divisor);
poly poly_remainder(field *K, poly p, poly divisor);
/* A non-zero p without any of the roots of `other`. */
poly poly_coprime_part(field *K, poly p, poly other);
/* top/bottom modulo `modulus`, to which `bottom` is coprime. */
poly poly_div_mod(field *K, poly top, poly bottom, poly modulus);

#endif
