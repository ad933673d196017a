/* Sums the Frobenius recurrence in balls, and bounds the tail. The equation is
 *
 *     sum over i <= order of p[i](t) * B_i(theta) y = right-hand side,
 *
 * where p[order](0) != 0 and B_i(theta) is theta^i, or theta*(theta - 1)*...*(theta - i + 1), which
 * is t^i * (d/dt)^i. docs/proof/series-tail.md derives the bound. */
#ifndef FROBGEN_ENCLOSE_RECURRENCE_H
#define FROBGEN_ENCLOSE_RECURRENCE_H

#include "base/flint_poly.h"
#include "enclose/model.h"
#include "enclose/series_ball.h"

typedef struct {
    slong order;
    bool falling; /* B_i is the falling factorial */
    const model *p;
    mag_srcptr radius;
    acb_srcptr roots;                 /* of the indicial polynomial; 0, 1, ... if B_i is falling */
    const fmpq_poly_struct *rational; /* the p[i] exactly, for an integer recurrence; or NULL */
    /* From recurrence_divide: */
    mag_srcptr inverse_norm; /* of 1/p[order] */
    const model *ratios;     /* p[i]/p[order], for i < order */
} theta_equation;

/* Divides by p[order] with the space's few terms and bits, which proves that the disc holds no
 * singular point. It fails through the space's trouble. */
void recurrence_divide(theta_equation *equation, model_space *space);

/* What picks one series: its first terms, up to the last root of the indicial polynomial in its
 * class, and the right-hand side t^lambda * sum over k < forcing_count of forcing[k] * log(t)^k. */
typedef struct {
    series_ball start;
    const model *forcing;
    slong forcing_count;
    const fmpq *lambda; /* NULL unless it is rational */
} series_start;

typedef struct {
    slong bits; /* the tail and the radii are to be below 2^-bits times the series' norm */
    slong prec;
    slong least_terms;
    slong most_terms;
    slong most_products;
    bool is_wide; /* the equation's balls are, so `bits` holds for the tail alone */
} sum_goal;

typedef enum {
    SUM_DONE,
    SUM_NEEDS_PRECISION,
    SUM_NEEDS_MODEL, /* with more terms */
    SUM_TOO_LONG
} sum_outcome;

/* Adds to `products` about how many products of balls it made. */
sum_outcome recurrence_sum(series_ball *out, slong *products, pool *memory,
                           const theta_equation *equation, const series_start *from,
                           const sum_goal *goal);

/* The first `length` terms, with no tail, and the norm of what they leave of the equation. Every
 * model knows that many terms. Here p[order](0) may be 0, and nothing need be divided. */
series_ball recurrence_terms(mag_t residual, slong *products, pool *memory,
                             const theta_equation *equation, const series_start *from, slong length,
                             slong prec);

#endif
