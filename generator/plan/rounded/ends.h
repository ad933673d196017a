/* The ends of a domain in float, for stages that compute in double. */
#ifndef FROBGEN_PLAN_ROUNDED_ENDS_H
#define FROBGEN_PLAN_ROUNDED_ENDS_H

#include "enclose/enclosure.h"
#include "plan/plan.h"
#include "program/bound.h"

typedef struct {
    const request *wanted; /* in float; a formula may have turned to its parts */
    enclosure *y;
    domain_end ends[2];
} float_domain;

status float_domain_open(float_domain *out, const request *wanted);

/* The same function in double, with this relative error. A plain end is the float that it rounds
 * to, and any other is the singular point itself. */
const request *float_domain_widen(const float_domain *self, bound error, optimize aim);

/* Takes an end out of a stage's domain if it stands for a point that is no float, so that the stage
 * gives NaN there. The stage has been planned, and is yet to be linked. */
void float_domain_narrow(plan *stage, const float_domain *self);

/* The rank of the first or last finite input that is not special. */
slong float_domain_plain_end(const float_domain *self, int side);

/* Sets the special inputs of one derivative, with their values correctly rounded. */
status float_domain_specials(evaluator *out, const float_domain *self, slong derivative);

#endif
