/* Bounds and intervals for the proof of rounding error.
 *
 * Every operation is a correctly rounded one on 64 bits, so the proof takes the same path and
 * reaches the same figure on every machine and FLINT version, which the radius of a ball does not
 * promise. FLINT stores so short an arf in the struct itself: bounds are passed by value and need
 * no clearing. */
#ifndef FROBGEN_KERNEL_INTERVAL_H
#define FROBGEN_KERNEL_INTERVAL_H

#include <stdbool.h>

#include "kernel/format.h"

typedef arf_struct bound;

typedef struct {
    bound low;
    bound high;
} interval;

bound bound_si(slong n);
bound bound_2exp(slong exponent);
bound bound_infinity(void);
bound bound_of(const arf_t x, arf_rnd_t mode);
bound bound_of_fmpq(const fmpq_t x, arf_rnd_t mode);
bound bound_of_mag(const mag_t x);

/* A copy that lasts as long as the pool. */
arf_srcptr bound_keep(pool *memory, bound a);

/* format_round and format_advance, by value. */
bound bound_round(const format *type, bound a, arf_rnd_t mode);
bound bound_advance(const format *type, bound a, slong steps);

bool bound_is_zero(bound a);
bool bound_is_finite(bound a);
bool bound_less(bound a, bound b);
bound bound_neg(bound a);
bound bound_min(bound a, bound b);
bound bound_max(bound a, bound b);
bound bound_scale(bound a, slong exponent);

/* The least n with |a| < 2^n; hugely negative for 0 and hugely positive for infinity. */
slong bound_exponent(bound a);

/* For sizes, which are not negative: 0 * infinity and 0 / 0 are 0, and 1 / 0 is infinite. */
bound up_add(bound a, bound b);
bound up_sub(bound a, bound b);
bound up_mul(bound a, bound b);
bound up_div(bound a, bound b);
bound down_add(bound a, bound b);
bound down_mul(bound a, bound b);
bound down_div(bound a, bound b);
bound down_sub(bound a, bound b); /* 0 when b is the larger */

interval interval_point(bound a);
interval interval_of_ball(const arb_t x);
interval interval_widen(interval a, bound radius);

bound interval_most(interval a);  /* of |a| */
bound interval_least(interval a); /* of |a| */
bool interval_holds(interval a, bound x);
bool interval_is_point(interval a);
bool interval_is_finite(interval a);

interval interval_neg(interval a);
interval interval_abs(interval a);
interval interval_hull(interval a, interval b);
interval interval_add(interval a, interval b);
interval interval_mul(interval a, interval b);
interval interval_inverse(interval a); /* `a` does not hold 0 */

interval interval_exp(interval a);
interval interval_log(interval a); /* `a` is positive */
interval interval_cos(interval a);
interval interval_sin(interval a);

#endif
