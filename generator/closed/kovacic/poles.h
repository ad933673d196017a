/* The poles of r in z'' = r*z, and how a solution can behave at each. Infinity is always listed
 * with them, and a `pole` may be that point. */
#ifndef FROBGEN_CLOSED_KOVACIC_POLES_H
#define FROBGEN_CLOSED_KOVACIC_POLES_H

#include "closed/form/scalar.h"

enum { POLE_DEGREE_LIMIT = 32 }; /* of conjugate poles in whose field a square root is sought */

/* All the roots of one irreducible polynomial, or infinity. */
typedef struct {
    poly base;   /* monic; zero for infinity */
    slong order; /* of the pole; at infinity, r falls as x^-order (4 for r = 0) */
    /* At a regular singular point, the difference of the exponents. NULL at an irregular one, and
     * where conjugate poles have different ones, which are then irrational. */
    const number *difference;
} pole;

typedef struct {
    ratfun r;
    ratfun hint;
    const pole *items; /* infinity is last */
    slong count;
    bool has_conjugates; /* some base has a degree over 1 */
} pole_list;

/* Conjugate poles stay together unless r has no parameters, and constants other than rationals and
 * pi.
 *
 * `hint` may solve w' + w^2 = r near some poles, as p/2 does for y'' + p*y' + q*y where q is the
 * less singular. No search for a square root is then needed there. */
pole_list poles_of(field *K, ratfun r, ratfun hint);

/* sqrt(1 + 4*b), the exponent difference where r starts as b/(x - c)^2; `base` vanishes at c. */
const number *poles_difference(field *K, const number *b, ratfun hint, poly base);

/* One way in which a function u can behave at a point. */
typedef struct {
    ratfun part; /* of u'/u: its poles at the point, or its polynomial part */
    /* u has the factor base^exponent, or grows as x^exponent. It is the mean of the residues of
     * `part` where conjugate poles have different ones. */
    const number *exponent;
} pole_choice;

typedef struct {
    pole_choice *items;
    slong count;
} pole_choices;

/* For a solution u with a rational u'/u, at a point of even order, a simple pole, or an infinity of
 * order over 2. At conjugate poles, only choices with coefficients in the field of r. */
pole_choices poles_solution_choices(field *K, const pole_list *all, const pole *at);

/* For a product u of n solutions, of which u^index is rational. Exponents an integer apart give one
 * choice, the one that allows the others. An irregular point needs n = 2. */
pole_choices poles_product_choices(field *K, const pole *at, slong n, slong index);

#endif
