/* A series whose equation is not rational, so that each term depends on all before it:
 *
 *     sum over i of p_i(t) * E_i(theta) y  =  sum of sources,
 *
 * where p_i is an analytic tree, and E_i a monic polynomial of degree i. The program bounds the
 * tail by itself, from its own values. docs/proof/convolution.md derives that bound. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_CONVOLUTION_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_CONVOLUTION_H

#include "frobenius/basis.h"
#include "plan/family/symbolic.h"

/* t^(exponent + offset) * log(t)^log_power * factor(t) */
typedef struct {
    const expr *factor;
    slong offset;
    slong log_power;
} convolved_source;

struct convolution {
    slong order;
    const expr *p[EQUATION_ORDER_LIMIT + 1];
    poly E[EQUATION_ORDER_LIMIT + 1];
    poly indicial; /* the sum of p_i(0)*E_i, over p_order(0) */
    convolved_source *sources;
    slong source_count;
    const number *source_weight; /* multiplies them all */
    /* No root of `indicial` has a real part more than `lag` above the exponent, whose size is at
     * most `lead`. Neither is negative. */
    slong lag;
    slong lead;
    bool is_dense; /* some p_i is no polynomial */
};

/* Whether the series at this place, or at any centre, have to be convolved. */
bool convolution_is_needed(const local_operator *op);
bool convolution_is_needed_for_steps(const equation *ode);

/* These two refuse a tree that is not elementary, and one that is singular at the point, or on the
 * way over the domain, for any parameters. The first gives NULL after a failure. */
const convolution *convolution_at_point(const request *wanted, const recipe *how);
status convolution_at_centre(symbolic_series *out, const request *wanted, const equation *ode);

/* A place where the recurrence for term n divides by 0; none unless the series is convolved. */
witness convolution_find_pole(const request *wanted, const symbolic_series *series, slong n);

/* As series_coefficients. */
step_id *convolution_coefficients(algebra *code, const symbolic_series *series, const number *scale,
                                  slong count);

/* The tail is bounded by Cauchy's estimate on the circle |s| = 2^this. */
slong convolution_circle_bits(const convolution *own);

/* The fewest terms that a sum may have. */
slong convolution_least_terms(const symbolic_series *series);
/* How many more are worth having for this tail; `usual` unless the series are convolved. */
slong convolution_term_limit(const symbolic_solution *all, bound tail, slong usual);

/* A sum of N terms in s = t/scale, and its derivatives up to some order. */
typedef struct {
    slong terms;
    slong derivative;
    step_id scale;
    step_id s;
} convolved_sum;

/* Derivative d of each row leaves out at most (N)_d * |s|^(N - d) times
 *
 *     kernel * sum of |c[k][N - i]|/circle^i  +  |source_weight| * forcing. */
typedef struct {
    step_id kernel;
    step_id forcing;
} convolved_bound;

convolved_bound convolution_bound(algebra *code, const symbolic_series *series, convolved_sum sum);

/* A ball around 0 that holds that last line, for the coefficients c. */
step_id convolution_tail(algebra *code, const symbolic_series *series, const step_id *c,
                         convolved_sum sum);

#endif
