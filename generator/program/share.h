/* How much of the tolerance a kernel's result may use, over one box of inputs. */
#ifndef FROBGEN_PROGRAM_SHARE_H
#define FROBGEN_PROGRAM_SHARE_H

#include "program/estimate.h"
#include "program/tolerance.h"

/* A tolerance, rounded down; what is left out is 0. */
typedef struct {
    bound ulp;
    bound rel;
    bound abs;
    bool is_for_component; /* these, and the subnormal step, are divided by sqrt(2) */
} allowance;

allowance allowance_of(tolerance wanted);

/* What each component of a complex result is allowed, so that the error's modulus is within the
 * tolerance. */
allowance allowance_of_component(tolerance wanted);

/* The share of the tolerance that is left once a result has been rounded, if it is in ulps and
 * leaves about as much as 0.501 ulp does, or more; otherwise 1. */
bound allowance_room(const allowance *allowed);

/* About the error that is allowed in a result of this size: for choosing, never for proving. */
bound allowance_near(const allowance *allowed, const format *type, bound size);

/* An s for which the error is at most max(s * tolerance, one subnormal step) all over the box.
 * In fixed point that step is allowed only beside `rel`. The tolerance is that of a result at least
 * `floor` in size, in the result's unit. */
bound share_of(scale *box, const format *type, const estimate *result, const allowance *allowed,
               bound floor);

/* The larger share of the two components of a complex result, each held against its modulus. */
bound share_of_components(scale *box, const format *type, const estimate *real,
                          const estimate *imaginary, const allowance *allowed);

#endif
