/* The poles of r in z'' = r*z, and infinity; and what a solution can look like at each. */
#ifndef FROBGEN_KOVACIC_SITES_H
#define FROBGEN_KOVACIC_SITES_H

#include "kovacic/scalar.h"

enum { SITE_DEGREE_LIMIT = 32 }; /* of conjugate poles in whose field a square root is sought */

/* All the roots of one irreducible polynomial, or infinity. */
typedef struct {
    poly base;   /* monic; zero for infinity */
    slong order; /* of the pole; at infinity, r falls as x^-order (4 for r = 0) */
    /* At a regular singular point, the difference of the exponents. NULL at an irregular one, and
     * where conjugate poles have different ones, which are then irrational. */
    const number *difference;
} site;

typedef struct {
    ratfun r;
    ratfun hint;
    const site *sites; /* infinity is last */
    slong count;
    bool has_conjugates; /* some base has a degree over 1 */
} site_list;

/* Conjugate poles stay together unless r has no parameters, and constants other than rationals and
 * pi.
 *
 * `hint` may solve w' + w^2 = r near some poles, as p/2 does for y'' + p*y' + q*y where q is the
 * less singular. It then spares the search for a square root there. */
site_list sites_of(field *K, ratfun r, ratfun hint);

/* sqrt(1 + 4*b), the exponent difference where r starts as b/(x - c)^2; `base` vanishes at c. */
const number *sites_difference(field *K, const number *b, ratfun hint, poly base);

/* One way in which a function u can behave at a site. */
typedef struct {
    ratfun part; /* of u'/u: its poles at the site, or its polynomial part */
    /* u has the factor base^exponent, or grows as x^exponent. It is the mean of the residues of
     * `part` where conjugate poles have different ones. */
    const number *exponent;
} choice;

typedef struct {
    choice *items;
    slong count;
} choice_list;

/* For a solution u with a rational u'/u, at a site of even order, a simple pole, or an infinity of
 * order over 2. At conjugate poles, only choices with coefficients in the field of r. */
choice_list sites_solution_choices(field *K, const site_list *all, const site *at);

/* For a product u of n solutions, of which u^index is rational. Exponents an integer apart give one
 * choice, the one that allows the others. An irregular site needs n = 2. */
choice_list sites_product_choices(field *K, const site *at, slong n, slong index);

#endif
