/* An equation at one point, in theta = t*d/dt:
 *
 *     sum of p_i(t)*theta^i y  =  sum of t^j*Q_j(theta) y  =  sum of t^mu*log(t)^k*f(t)
 *
 * for small t > 0, where t = direction*(x - point), or direction/x at infinity. It is the equation
 * times a power of t. A point is any number of the field, or NULL for infinity. */
#ifndef FROBGEN_ODE_OPERATOR_H
#define FROBGEN_ODE_OPERATOR_H

#include "number/exponential.h"
#include "ode/equation.h"

/* A function of t that is analytic at 0. */
typedef struct {
    const expr *tree; /* an analytic tree, as number/local.h defines it; always there */
    bool is_polynomial;
    poly polynomial; /* the same function, when it is one */
} analytic;

analytic analytic_of_poly(field *K, poly p);
/* Its first n Taylor coefficients. */
poly analytic_taylor(field *K, const analytic *f, slong n);

/* t^exponent * log(t)^log_power * factor(t), where factor(0) is not zero. */
typedef struct {
    const number *exponent;
    slong log_power;
    analytic factor;
} forcing_term;

/* The kind of a point depends on the left-hand side alone. */
typedef enum {
    POINT_ORDINARY,
    POINT_REGULAR,
    POINT_IRREGULAR,
    POINT_UNDECIDED /* a coefficient has a form that cannot be expanded there */
} point_kind;

/* Why a point is irregular or undecided: the fault of a_derivative/a_order, as a function of t. */
typedef struct {
    slong derivative; /* the order itself when no one coefficient is to blame */
    bool meromorphic;
    slong valuation; /* when meromorphic: it behaves as t^valuation */
    slong least;     /* the least valuation that a regular point allows */
} irregularity;

typedef struct {
    const equation *ode;
    const number *point;
    int direction;
    slong root;       /* 1, unless the operator is from operator_in_root or operator_without */
    poly exponential; /* zero, unless it is from operator_without: the Q that was taken out */
    point_kind kind;
    irregularity fault;

    /* The rest is set at ordinary and regular points, and by operator_without. */
    const analytic *p; /* p[0] to p[order]; p[order] is 0 at 0 just when the kind is irregular */
    slong reach;       /* the last j for which Q_j is not zero; -1 unless all p_i are polynomials */

    bool right_expands;        /* the right-hand side has the form above; true when there is none */
    const forcing_term *right; /* no two have the same log_power and exponents an integer apart */
    slong right_count;
} local_operator;

/* An irregular point is no failure; a zero test that cannot be decided is one. */
status operator_at(local_operator *out, const equation *ode, const number *point, int direction);

/* At a finite point where a coefficient branches, as sqrt(1 - x^2) does at 1, the equation may be
 * regular in a root s of direction*(x - point). Looks for one; `out` is then the operator with s in
 * place of t, and with s^root = direction*(x - point). Nothing is logged. */
bool operator_in_root(local_operator *out, const equation *ode, const number *point, int direction);

/* For an operator from operator_at whose equation has rational coefficients: the operator of w,
 * where y = exp(part)*w, with s = t^(1/part.ramification) in place of t. Its p_i are polynomials
 * that are not all 0 at 0. `right` is a tree in t: its right-hand side is that of the equation with
 * exp(part)*right for its own. */
status operator_without(local_operator *out, const local_operator *op, exponential_part part,
                        const expr *right);
exponential_part operator_exponential(const local_operator *op);

/* A tree in t as one in the operator's own variable, t^(1/root). */
const expr *operator_in_own_root(const local_operator *op, const expr *in_t);

/* These two serve operator_without. With rational coefficients, and at any kind of point, the
 * equation's left side is t^n times the sum of p[i]*theta^i; returns n. */
slong operator_polynomials(poly *p, const local_operator *op);
/* Expands a tree in t, and divides it by these powers of the operator's variable and its log. */
void operator_set_right_side(local_operator *op, const expr *right, const number *removed,
                             slong removed_logs);

/* Q_0 to Q_(count - 1). */
const poly *operator_recurrence(const local_operator *op, slong count);

/* Whether the point is ordinary, and the right-hand side over a_order is analytic there. */
bool operator_is_smooth(const local_operator *op);

/* Whether the equation is evidently real for small t > 0. It has no parameters. */
bool operator_is_real(const local_operator *op);

/* Whether the equation evidently has no branch point here, so that what holds for t > 0 holds all
 * round the point. That fails for sqrt(x^2) at 0, although it is analytic on each side. */
bool operator_is_single_valued(const local_operator *op);

#endif
