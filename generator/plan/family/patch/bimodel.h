/* Taylor models in two real variables. A model of a function f on some set of points (u, v), each
 * with |u| <= 1 and |v| <= 1, is a polynomial p and a remainder with |f - p| <= remainder all over
 * the set. The coefficients of p are real numbers, each within a ball. docs/proof/patches.md
 * derives the operations.
 *
 * An infinite remainder says nothing, not even that f is defined, and every operation passes it on.
 * The models of one call have the same order, and `out` is none of the operands. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_BIMODEL_H
#define FROBGEN_PLAN_FAMILY_PATCH_BIMODEL_H

#include <stdbool.h>

#include "base/pool.h"

/* What is below 2^-BIMODEL_NOISE_BITS of a model's size may be only Arb's rounding, which differs
 * between its versions, and must decide nothing. */
enum { BIMODEL_PREC = 128, BIMODEL_NOISE_BITS = 80, BIMODEL_ORDER_LIMIT = 40 };

/* u stands for x, and v for the parameter. */
enum { SIDE_X, SIDE_PARAMETER, SIDES };

typedef struct {
    slong order;          /* the highest total degree that is kept */
    slong degrees[SIDES]; /* in u and in v */
    arb_ptr coefficients;
    slong capacity;
    mag_ptr sizes; /* for each total degree, the sum of its coefficients' sizes */
    mag_t remainder;
} bimodel;

/* An array of models of 0. */
bimodel *bimodels_new(pool *memory, slong count, slong order);

/* The coefficient of u^i*v^j, within the degrees. */
static inline arb_ptr bimodel_at(const bimodel *a, slong i, slong j) {
    return a->coefficients + i * (a->degrees[SIDE_PARAMETER] + 1) + j;
}

/* The highest j of a term u^i*v^j. */
static inline slong bimodel_last(const bimodel *a, slong i) {
    return FLINT_MIN(a->degrees[SIDE_PARAMETER], a->order - i);
}

static inline bool bimodel_is_known(const bimodel *a) {
    return mag_is_finite(a->remainder) != 0;
}

/* To make a model by hand: open it as 0, with these degrees but no more than its order; set its
 * coefficients and its remainder; and close it. */
void bimodel_open(bimodel *out, slong u_degree, slong v_degree);
void bimodel_close(bimodel *out);

/* Coefficient (i, j) of the product of the two polynomials, which may be open. */
void bimodel_convolve(arb_t out, const bimodel *a, const bimodel *b, slong i, slong j);
/* A bound on the terms of that product above the order. */
void bimodel_overflow(mag_t out, const bimodel *a, const bimodel *b);

/* The sum of the sizes of the polynomial's terms from this total degree on. */
void bimodel_norm(mag_t out, const bimodel *a, slong from);
/* A bound on |f|, and on how far f is from its constant term. */
void bimodel_most(mag_t out, const bimodel *a);
void bimodel_spread(mag_t out, const bimodel *a);

void bimodel_set(bimodel *out, const bimodel *a);
void bimodel_set_ball(bimodel *out, const arb_t value);
void bimodel_set_si(bimodel *out, slong value);
void bimodel_set_unknown(bimodel *out);

void bimodel_neg(bimodel *out, const bimodel *a);
void bimodel_add(bimodel *out, const bimodel *a, const bimodel *b);
void bimodel_sub(bimodel *out, const bimodel *a, const bimodel *b);
void bimodel_mul(bimodel *out, const bimodel *a, const bimodel *b);
/* Makes `a` a model of anything within |by| of its function. */
void bimodel_widen(bimodel *a, const bimodel *by);

/* 1 or -1 if f is shown to keep that sign, and else 0. */
int bimodel_sign(const bimodel *a);

#endif
