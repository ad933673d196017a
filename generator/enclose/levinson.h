/* Encloses actual solutions that have the formal ones as their expansions, by Levinson's integral
 * equation. docs/proof/asymptotic.md derives the bound. */
#ifndef FROBGEN_ENCLOSE_LEVINSON_H
#define FROBGEN_ENCLOSE_LEVINSON_H

#include "enclose/irregular.h"

/* As in a frame: `count` solutions of the homogeneous equation, and then one of the whole equation.
 */
typedef struct {
    factored_sum *sums; /* derivative d of column j is at d*(count + 1) + j */
    slong count;
    mag_srcptr radius; /* in t */
} ray_basis;

typedef struct {
    mag_srcptr radius; /* in t */
    slong bits;
    slong derivative; /* the one that is to have those bits all along the ray */
    slong depth;      /* the highest that is needed; no less than that one */
} basis_request;

/* Returns the bits that the remainders reach, which may be fewer than asked. It is negative if the
 * bound fails; only a limit on work is logged. */
slong levinson_basis(ray_basis *out, pool *memory, irregular_point *at, const ray *along,
                     const basis_request *wanted);

/* About the largest radius in t, of 7 significant bits, at which that reaches `bits`; or 0. Some
 * series does not end. */
void levinson_reach(mag_t out, irregular_point *at, const ray *along, slong bits);

/* Whether column j of one basis may differ from that of another by a multiple of column i: it does
 * not end, and column i is recessive beside it. */
bool levinson_may_drift(const irregular_point *at, slong i, slong j);

#endif
