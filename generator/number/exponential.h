/* Factors exp(Q) that grow, decay or oscillate faster than any power as t tends to 0 from above. */
#ifndef FROBGEN_NUMBER_EXPONENTIAL_H
#define FROBGEN_NUMBER_EXPONENTIAL_H

#include "number/tree.h"

enum {
    EXPONENTIAL_DEGREE_LIMIT = 100, /* of Q in 1/s */
    EXPONENTIAL_TERM_LIMIT = 64     /* different Q in one sum */
};

/* Q(1/s), where s = t^(1/ramification) is positive. Q has no constant term, and the ramification is
 * the least that will do, so equal parts have equal members. */
typedef struct {
    poly Q;
    slong ramification;
} exponential_part;

exponential_part exponential_zero(void);
/* c*t^(-numerator/denominator), for a positive fraction. */
exponential_part exponential_monomial(field *K, const number *c, slong numerator,
                                      slong denominator);
exponential_part exponential_add(field *K, exponential_part a, exponential_part b);
exponential_part exponential_scale(field *K, exponential_part a, const number *c);
/* These two fail as number_conj does. */
exponential_part exponential_conj(field *K, exponential_part a);
exponential_part exponential_re(field *K, exponential_part a);
/* Q as a polynomial in t^(-1/root), where `root` is a multiple of the ramification. */
poly exponential_in_root(field *K, exponential_part a, slong root);

/* These two are exact; an unknown answer is a failure. */
bool exponential_equal(field *K, exponential_part a, exponential_part b);
/* 1 if |exp(a - b)| tends to infinity, -1 if it tends to 0, and 0 if it is 1. Depending on a
 * parameter is a failure. */
int exponential_compare(field *K, exponential_part a, exponential_part b);
/* An order for listing. Without parameters, it agrees with exponential_compare where that is not 0.
 */
int exponential_order(field *K, exponential_part a, exponential_part b);

/* exp(part) * factor(t) */
typedef struct {
    exponential_part part;
    const expr *factor;
} exponential_term;

/* No two terms have the same part. A factor may be zero in disguise. */
typedef struct {
    exponential_term *terms;
    slong count;
} exponential_form;

/* Takes the exponential parts out of a tree in t; sin, cos, sinh and cosh count as exponentials.
 * What cannot be taken out, as in exp(exp(1/t)) or 1/cos(1/t), stays in a factor, which then has no
 * local form. */
exponential_form exponential_form_of(field *K, const expr *e);
/* The factor that goes with `part`; 0 if there is none. */
const expr *exponential_factor(field *K, exponential_form form, exponential_part part);

#endif
