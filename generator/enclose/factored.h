/* Functions on a ray toward infinity or an irregular point, as sums of *factored series*
 *
 *     exp(Q(1/s)) * s^exponent * sum over k of (c[k][0] + c[k][1]*s + ... + e_k) * log(s)^k,
 *
 * where |e_k| <= tail*(s/radius)^known for 0 < s <= radius. All but s may be complex. */
#ifndef FROBGEN_ENCLOSE_FACTORED_H
#define FROBGEN_ENCLOSE_FACTORED_H

#include "enclose/asymptotic.h"
#include "enclose/ball.h"
#include "enclose/germ.h"
#include "number/poly.h"

/* s^root = t = direction*(x - centre), or direction/x when the centre is NULL. */
typedef struct {
    field *K;
    const number *centre;
    slong root;
    int direction;
} ray;

/* The t at a finite x, with about `prec` bits of relative accuracy. */
void ray_locate(arb_t t, const ray *along, spot x, slong prec);

/* A short dyadic x whose t is at most `radius`, and less by under 1%. */
spot ray_spot(pool *memory, const ray *along, const mag_t radius);

typedef struct {
    poly Q;
    const number *exponent;
    series_ball balls;
    slong known;
    bool converges; /* the tail is that of a series ball, and `known` is its length */
} factored_series;

typedef struct {
    factored_series *members;
    slong count;
} factored_sum;

/* It shares the germ's balls. */
factored_sum factored_of_germ(pool *memory, germ b);

/* theta = s*d/ds of the terms alone: the result has no tail. */
factored_series factored_theta(pool *memory, field *K, factored_series f, slong prec);

/* The sum of weights[i] * sums[i], without the members whose weight is exactly 0. */
factored_sum factored_combine(pool *memory, const factored_sum *sums, acb_srcptr weights,
                              slong count, slong prec);

/* The value at an x whose s is within every radius. `size` may be NULL; it receives a lower bound
 * on the sum of the members' moduli. */
void factored_value(acb_t out, mag_ptr size, const ray *along, factored_sum f, spot x, slong prec);

/* An upper bound on |Q(1/s)|, given one on 1/s. */
void factored_growth(mag_t out, field *K, poly Q, const mag_t inverse);

/* The real part, into `memory`, for t up to `radius`. Each `known` is positive. Coefficients that
 * are below 2^-bits of their term go into its remainder. */
status factored_real_form(asymptotic_expansion *out, pool *memory, const ray *along, factored_sum f,
                          const arf_t radius, slong bits);

/* The same for the sum itself, which is complex. */
status factored_complex_form(asymptotic_expansion *out, pool *memory, const ray *along,
                             factored_sum f, const arf_t radius, slong bits);

#endif
