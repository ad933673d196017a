/* Polynomials in one variable over the coefficient field. They are immutable values, and fail as
 * numbers do: through the field's log, with some valid result. */
#ifndef FROBGEN_NUMBER_POLY_H
#define FROBGEN_NUMBER_POLY_H

#include "number/number.h"

enum { POLY_DEGREE_LIMIT = 2000 }; /* of a power, or of a rational function read from a tree */

/* (poly){0} is zero. */
typedef struct poly {
    const number *const *c; /* c[k] multiplies the k-th power; the last one is not zero */
    slong length;
} poly;

/* An array of zeros in the field's pool, to fill and hand to poly_new. */
const number **number_vector(field *K, slong length);

/* Copies the array, without its trailing zeros. */
poly poly_new(field *K, const number *const *c, slong length);
poly poly_constant(field *K, const number *c);
/* c0 + c1*z */
poly poly_linear(field *K, const number *c0, const number *c1);
/* c*z^degree */
poly poly_monomial(field *K, const number *c, slong degree);

/* -1 for zero. */
slong poly_degree(poly p);
/* The lowest power whose coefficient is not zero; -1 for zero. */
slong poly_valuation(field *K, poly p);
/* 0 when k is out of range. */
const number *poly_coefficient(field *K, poly p, slong k);
/* The last coefficient; 0 for zero. */
const number *poly_lead(field *K, poly p);
/* Whether every coefficient is written as a rational. */
bool poly_is_rational(poly p);
bool poly_has_parameters(const field *K, poly p);

poly poly_neg(field *K, poly p);
poly poly_add(field *K, poly p, poly q);
poly poly_sub(field *K, poly p, poly q);
poly poly_mul(field *K, poly p, poly q);
poly poly_scale(field *K, poly p, const number *c);
poly poly_pow(field *K, poly p, slong n);
poly poly_monic(field *K, poly p);
/* p*z^n; for negative n, the terms that fall below z^0 are dropped. */
poly poly_mul_power(field *K, poly p, slong n);
/* z^(length - 1) * p(1/z), for length >= p.length. */
poly poly_reverse(field *K, poly p, slong length);
/* The greatest k for which p(z) = q(z^k), or 0 for a constant; and that q, for any such k > 0. */
slong poly_deflation(field *K, poly p);
poly poly_deflate(field *K, poly p, slong k);
/* p(z^k), for k > 0. */
poly poly_inflate(field *K, poly p, slong k);
poly poly_derivative(field *K, poly p);
const number *poly_evaluate(field *K, poly p, const number *z);
/* p(z + c) */
poly poly_shift(field *K, poly p, const number *c);
/* p(q(z)) */
poly poly_compose(field *K, poly p, poly q);

/* Returns the quotient; `remainder` may be NULL. */
poly poly_divrem(poly *remainder, field *K, poly p, poly divisor);
poly poly_quotient(field *K, poly p, poly divisor);
poly poly_remainder(field *K, poly p, poly divisor);
/* Monic, or zero when both are. */
poly poly_gcd(field *K, poly p, poly q);
/* For monic p and q. */
poly poly_lcm(field *K, poly p, poly q);
/* A non-zero p without any of the roots of `other`. */
poly poly_coprime_part(field *K, poly p, poly other);
/* top/bottom modulo `modulus`, to which `bottom` is coprime. */
poly poly_div_mod(field *K, poly top, poly bottom, poly modulus);

/* Power series, cut to their first n terms. The divisor's constant term is not zero. */
poly poly_truncate(field *K, poly p, slong n);
poly poly_mul_series(field *K, poly p, poly q, slong n);
poly poly_div_series(field *K, poly p, poly divisor, slong n);

typedef struct {
    poly base;
    slong power;
} poly_power;

/* The monic factors of a non-zero p, square-free and coprime, by rising degree in a fixed order;
 * returns their count. They are irreducible over the field that p's coefficients generate, unless
 * that field's degree is too high to search. */
slong poly_factor(poly_power **factors, field *K, poly p);

typedef struct {
    const number *value;
    slong multiplicity;
} poly_root;

/* All distinct roots of a non-zero p, falling by number_order; returns their count. It fails
 * (STATUS_CANNOT) on a factor with parameters that radicals of degree 2 and 3 do not solve. */
slong poly_roots(poly_root **roots, field *K, poly p);
/* The root nearest to `near`. It fails when there are parameters, or no root is clearly nearest. */
const number *poly_root_near(field *K, poly p, const number *near);

/* The polynomial of another field, as one of K. */
poly poly_import(field *K, const field *from, poly p);

#endif
