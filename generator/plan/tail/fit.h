/* The series of a tail's terms as near-minimax polynomials. An oscillating term becomes a modulus
 * times the sine of a phase. "Polynomials" in docs/proof/tails.md. */
#ifndef FROBGEN_PLAN_TAIL_FIT_H
#define FROBGEN_PLAN_TAIL_FIT_H

#include "plan/table/piece.h"
#include "plan/tail/form.h"

/* start + s^first * Q(s^stride), for 0 < s <= S. */
typedef struct {
    arb_ptr start; /* its ball takes in every error but that of cutting Q short */
    slong first;   /* 0 when there is no Q */
    slong stride;
    fit rest;    /* Q */
    bound reach; /* about S^first */
    bound least; /* of the whole in size, or 0 */
} tail_series;

typedef struct {
    const tail_term *term;
    tail_series size; /* the term's series, or its modulus */
    tail_series
        phase; /* of a wave, in half turns: what to add to the rest of its sine's argument */
    tail_series imaginary;  /* of a steady term of a complex form, whose `size` is its real part */
    bound negligible_reach; /* the term may be left out where t is at most this */
} fitted_term;

/* The lead's error grows by what all the other terms come to where they are negligible. False when
 * a modulus varies too much. */
bool term_fit(fitted_term *out, pool *memory, const tail_form *form, const tail_term *term);

/* The 2*length - 1 coefficients of the squared modulus of a resolved term's polynomial. */
arb_ptr term_square(pool *memory, const tail_term *term);

/* The least degree of Q with which the series is within about `error`; -1 if it needs no Q. */
slong tail_degree(const tail_series *series, bound error);

/* Balls for the coefficients of Q, in z = s^stride; their midpoints are settled. */
arb_ptr tail_coefficients(pool *memory, const tail_form *form, const tail_series *series,
                          slong degree);

#endif
