/* A series ball encloses a Frobenius series, the part of a solution in one class of exponents:
 *
 *     t^lambda * sum over k < logs and n of c[k][n] * t^n * log(t)^k,
 *
 * with complex lambda and c, and a bound on the terms from n = length on. */
#ifndef FROBGEN_ENCLOSE_SERIES_BALL_H
#define FROBGEN_ENCLOSE_SERIES_BALL_H

#include "number/number.h"

enum { SERIES_BALL_DERIVATIVE_BITS = 14 }; /* about how much each derivative adds to the tail */

/* The first terms of a series, exactly. The coefficient of t^n * log(t)^k is at k*length + n. */
typedef struct {
    const number *exponent;
    const number *const *c;
    slong logs;
    slong length;
} series_head;

typedef struct {
    acb_ptr lambda;
    acb_ptr *c;
    slong logs;
    slong length;
    mag_ptr radius;
    mag_ptr tail; /* the sum of |c[k][n]| * radius^n over all k and n >= length */
    bool real;    /* every c[k][n] is, in the tail too */
} series_ball;

/* The local variable: t = direction*(x - centre), or direction/x. */
typedef struct {
    int direction;
    bool at_infinity;
} local_variable;

/* Every coefficient is 0, and so is the tail. */
series_ball series_ball_new(pool *memory, acb_srcptr lambda, slong logs, slong length,
                            mag_srcptr radius);

/* The radius that a series needs for its `count`th derivative to hold up to `radius`. */
void series_ball_margin(mag_t out, const mag_t radius, slong count);

/* The derivative with respect to x, with a slightly smaller radius. */
series_ball series_ball_derivative(pool *memory, series_ball s, local_variable variable,
                                   slong prec);
series_head series_head_derivative(field *K, series_head s, local_variable variable);

/* The tail for a radius that is at most the series' own; infinite for a larger one. */
void series_ball_tail_within(mag_t out, series_ball s, const mag_t radius);

/* Adds the value at t to `sum`. A negative t needs a whole lambda and no logs. */
void series_ball_add_value(acb_t sum, series_ball s, const arb_t t, slong prec);

/* The sum of weights[i] * series[i], for count >= 1 series of one lambda and one radius. */
series_ball series_ball_combine(pool *memory, const series_ball *series, acb_srcptr weights,
                                slong count, slong prec);

/* The same function with lambda + drop. For drop > 0, the first `drop` terms are known to be 0. */
series_ball series_ball_rebase(pool *memory, series_ball s, slong drop, slong prec);

/* The sum of |c[k][n]| * radius^n, without the tail. */
void series_ball_norm(mag_t out, series_ball s);

/* A lower bound on that sum, and an upper bound on the tail plus the same sum of the radii. */
void series_ball_measure(mag_t norm, mag_t error, series_ball s);

/* The same function with `length` >= s.length terms; the new ones are balls about 0. */
series_ball series_ball_pad(pool *memory, series_ball s, slong length);

/* Adds an error to a coefficient: to its real part alone when it is known to be real. */
void series_ball_widen(acb_t z, const mag_t error, bool real);

/* The Taylor series about t = offset of a series with lambda = 0 and no logs, where |offset| +
 * radius is at most the series' radius. It stops at a tail of 2^-bits of its norm, if it can.
 * Its error is about 2^-prec of the norm at |offset| + radius. */
series_ball series_ball_recentre(pool *memory, series_ball s, const arb_t offset,
                                 const mag_t radius, slong bits, slong prec);

/* The work that it took to make `moved` from `s`, as problem.h counts it. */
slong series_ball_recentre_work(series_ball s, series_ball moved, slong prec);

#endif
