/* A strand is the share of a solution that belongs to one class of exponents:
 *
 *     t^lambda * sum over k < logs and n of c[k][n] * t^n * log(t)^k,
 *
 * with complex lambda and c, and a bound on the terms from n = length on. */
#ifndef FROBGEN_ENCLOSE_STRAND_H
#define FROBGEN_ENCLOSE_STRAND_H

#include "number/number.h"

enum { STRAND_DERIVATIVE_BITS = 14 }; /* about how much each derivative adds to the tail */

/* The first terms of a strand, exactly. The coefficient of t^n * log(t)^k is at k*length + n. */
typedef struct {
    const number *exponent;
    const number *const *c;
    slong logs;
    slong length;
} exact_strand;

typedef struct {
    acb_ptr lambda;
    acb_ptr *c;
    slong logs;
    slong length;
    mag_ptr radius;
    mag_ptr tail; /* the sum of |c[k][n]| * radius^n over all k and n >= length */
    bool real;    /* every c[k][n] is, in the tail too */
} strand;

/* The local variable: t = direction*(x - centre), or direction/x. */
typedef struct {
    int direction;
    bool at_infinity;
} chart;

/* Every coefficient is 0, and so is the tail. */
strand strand_new(pool *memory, acb_srcptr lambda, slong logs, slong length, mag_srcptr radius);

/* The radius that a strand needs for its `count`th derivative to hold up to `radius`. */
void strand_margin(mag_t out, const mag_t radius, slong count);

/* The derivative with respect to x, with a slightly smaller radius. */
strand strand_derivative(pool *memory, strand s, chart variable, slong prec);
exact_strand exact_strand_derivative(field *K, exact_strand s, chart variable);

/* The tail for a radius that is at most the strand's own; infinite for a larger one. */
void strand_tail_within(mag_t out, strand s, const mag_t radius);

/* Adds the value at t to `sum`. A negative t needs a whole lambda and no logs. */
void strand_add_value(acb_t sum, strand s, const arb_t t, slong prec);

/* The sum of weights[i] * strands[i], for count >= 1 strands of one lambda and one radius. */
strand strand_combine(pool *memory, const strand *strands, acb_srcptr weights, slong count,
                      slong prec);

/* The same function with lambda + drop. For drop > 0, the first `drop` terms are known to be 0. */
strand strand_rebase(pool *memory, strand s, slong drop, slong prec);

/* The sum of |c[k][n]| * radius^n, without the tail. */
void strand_norm(mag_t out, strand s);

/* A lower bound on that sum, and an upper bound on the tail plus the same sum of the radii. */
void strand_measure(mag_t norm, mag_t error, strand s);

/* The same function with `length` >= s.length terms; the new ones are balls about 0. */
strand strand_pad(pool *memory, strand s, slong length);

/* Adds an error to a coefficient: to its real part alone when it is known to be real. */
void strand_widen(acb_t z, const mag_t error, bool real);

/* The Taylor series about t = offset of a strand with lambda = 0 and no logs, where |offset| +
 * radius is at most the strand's radius. It stops at a tail of 2^-bits of its norm, if it can.
 * Its error is about 2^-prec of the norm at |offset| + radius. */
strand strand_recentre(pool *memory, strand s, const arb_t offset, const mag_t radius, slong bits,
                       slong prec);

/* The work that it took to make `moved` from `s`, as problem.h counts it. */
slong strand_recentre_work(strand s, strand moved, slong prec);

#endif
