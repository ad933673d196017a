/* The solutions at a regular singular point of a homogeneous equation of order 1 or 2, in a basis
 * that stays regular where the exponents are a whole number apart. Let r be the lower exponent and
 * r + m + e the other, with m whole and e small. With L = (t^e - 1)/e, the basis is
 *
 *     G = t^r * sum of (g[n] + kappa*L*v[n])*t^n,        H = t^(r + e) * sum of v[n]*t^n.
 *
 * An equation of order 1 has only G, with no v. docs/proof/ends.md derives all of this. */
#ifndef FROBGEN_PLAN_FAMILY_END_BASIS_H
#define FROBGEN_PLAN_FAMILY_END_BASIS_H

#include "frobenius/basis.h"
#include "plan/family/symbolic.h"

struct regular_basis {
    const request *wanted;
    const local_basis *generic;
    slong order;
    slong first;            /* the monomial of `generic` that has `exponent` */
    const number *exponent; /* 0 if that is one, or else one with no parameters */
    const number *gap;      /* the other exponent less that; 0 for order 1 */
    slong wholes[2];        /* the least and the greatest whole part of the gap */
    slong reach;
    const poly *above; /* at j - 1: -Q_j(s - j), for a monic Q_0 */
};

/* `generic` has polynomial data. It refuses exponents that are not real, or too far apart. */
status regular_basis_of(regular_basis *out, const request *wanted, const local_basis *generic);

/* The gap's whole part is k where the gap is from k - 1 + this up to k + this. It is a little over
 * 1/2, and no round number, so that a ball all but always tells which side it is on. */
bound regular_basis_cut(void);

/* The highest derivative that is summed: for the state, or for the request. */
slong regular_basis_derivative(const regular_basis *basis);

/* The index from which a sum may stop. */
slong regular_basis_least_terms(const regular_basis *basis);

/* A radius up to `most`, of two bits, within which the q of the tail's bound is at most 1/2 from
 * the least term on, and the terms grow by about `growth` at most; or 0. */
bound regular_basis_radius(const regular_basis *basis, bound growth, bound most);

/* A whole number of at least wholes[0]. It is the whole part of a, in that sense, if that is from
 * wholes[0] to wholes[1]. */
step_id whole_part_of(algebra *code, step_id a, const slong wholes[2]);

typedef struct {
    step_id whole; /* of the gap, with its sign */
    step_id r, m, e;
} exponent_steps;

exponent_steps regular_basis_exponents(algebra *code, const regular_basis *basis);

#endif
