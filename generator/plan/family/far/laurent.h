/* Laurent polynomials in s, whose coefficients may be complex and hold parameters: their exact
 * arithmetic, and their sizes on cells of the ranges. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_LAURENT_H
#define FROBGEN_PLAN_FAMILY_FAR_LAURENT_H

#include "number/poly.h"
#include "plan/family/lower.h"

/* s^order * p(s), where p(0) is not zero. (laurent){0} is zero. */
typedef struct {
    poly p;
    slong order;
} laurent;

/* s^shift * p(s), for any p. */
laurent laurent_of(field *K, poly p, slong shift);
laurent laurent_monomial(field *K, const number *c, slong power);
/* p(c*s^-power), for power > 0. */
laurent laurent_of_inverse(field *K, poly p, const number *c, slong power);
laurent laurent_add(field *K, laurent a, laurent b);
laurent laurent_sub(field *K, laurent a, laurent b);
laurent laurent_mul(field *K, laurent a, laurent b);
/* b divides a. */
laurent laurent_quotient(field *K, laurent a, laurent b);
/* a over the first coefficient of b. */
laurent laurent_relative(field *K, laurent a, laurent b);
/* s times the derivative. */
laurent laurent_theta(field *K, laurent a);
laurent laurent_re(field *K, laurent a);
laurent laurent_im(field *K, laurent a);

/* Boxes that cover the declared ranges. */
typedef struct {
    const request *wanted;
    interval **boxes;
    slong count;
} cell_list;

cell_list cells_of(const request *wanted);

typedef struct {
    interval re;
    interval im;
} rectangle;

/* An enclosure on each cell, which is infinite where the number may have a pole. */
const rectangle *cells_enclose(const cell_list *cells, const number *value);
bound rectangle_most(rectangle a);
bound rectangle_least(rectangle a);

typedef struct {
    const rectangle **c; /* by power, from `order` up, and then by cell */
    slong length;
    slong order;
} enclosed_laurent;

enclosed_laurent laurent_enclose(const cell_list *cells, laurent a);

/* The most and the least that |a(s)|/(s/R)^order can be on a cell, for 0 < s <= R. */
bound laurent_most(const enclosed_laurent *a, slong cell, bound R);
bound laurent_least(const enclosed_laurent *a, slong cell, bound R);
/* For a real `a` with no positive power: a lower bound on it for 0 < s <= R, or -infinity. */
bound laurent_floor(const enclosed_laurent *a, slong cell, bound R);
/* The most that |a(n)| can be on a cell, for a polynomial. */
bound laurent_most_at(const enclosed_laurent *a, slong cell, slong n);

/* R^n, for R > 0 and any n. */
bound up_power(bound R, slong n);
bound down_power(bound R, slong n);

#endif
