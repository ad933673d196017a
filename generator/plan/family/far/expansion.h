/* The expansion at infinity of a solution whose parameters are left free. With t = direction/x and
 * s = t^(1/root), it is a sum of parts
 *
 *     weight * exp(Q(s)) * s^exponent * sum of c[n] * s^(stride*n),
 *
 * of which a conjugate pair is held once. docs/proof/family-infinity.md has the notation. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_EXPANSION_H
#define FROBGEN_PLAN_FAMILY_FAR_EXPANSION_H

#include "frobenius/solution.h"
#include "plan/family/far/laurent.h"

enum { FAR_TERM_LIMIT = 96 };

typedef struct {
    const recipe *how;
    bool is_wave; /* it stands for itself and its conjugate: for its real part, by its weight */
    const number *weight;
    laurent Q;
    const number *exponent;
    slong stride;
    slong length; /* of a series that ends; else 0 */

    /* c[n] is seeds[n], and past those the sum over 1 <= j <= reach of
     * -recurrence[j](n - j)/recurrence[0](n) * c[n - j]. */
    const number *const *seeds;
    slong seed_count;
    const poly *recurrence;
    slong reach;
    slong residual_order; /* the P of the proof */

    /* Derivative d in x of exp(Q)*s^exponent*w is exp(Q)*s^exponent times the sum over k <= d of
     * slopes[d][k]*theta^k w, where theta = s*d/ds. */
    const laurent *const *slopes;
} far_part;

typedef struct {
    const request *wanted;
    const equation *ode;
    const formal_basis *formal;
    int direction;
    slong root;
    slong derivative; /* the highest that the slopes go to: the order at least */
    const far_part *parts;
    slong count;
} far_expansion;

/* The request's solution is pinned at infinity. Refuses ranges in which a coefficient has a pole or
 * the solution is not real, and a series with logs. */
status far_expand(far_expansion *out, const request *wanted);

/* An operator's exponential part, and one of its exponents, in s. */
laurent far_exponential(const far_expansion *all, const local_operator *op);
const number *far_exponent(const far_expansion *all, const local_operator *op, const number *own);

/* The derivative in x. */
laurent far_derivative(const far_expansion *all, laurent a);
/* The `slopes` of a part with this Q and exponent. */
const laurent *const *far_slopes(const far_expansion *all, laurent Q, const number *exponent);

#endif
