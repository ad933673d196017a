/* Values of a solution for reports and warnings. Neither a sampler's work nor its failures change
 * the solution's plan. */
#ifndef FROBGEN_SPEC_SAMPLER_H
#define FROBGEN_SPEC_SAMPLER_H

#include "enclose/enclosure.h"
#include "plan/plan.h"
#include "spec/spec.h"

enum { SAMPLER_ZERO_BITS = 200 }; /* a ball that holds 0 is narrowed to 2^-200 at least */

typedef struct {
    spec_solution given; /* with a value for each run-time parameter */
    request wanted;
    enclosure *y;
    symmetry folded;      /* unless it is none, `y` serves only x >= 0 */
    arf_srcptr inputs[2]; /* the rounded ends of what `y` serves */
    domain_end ends[2];
} sampler;

/* It lives in `memory`, with a field and a log of its own, and is NULL when the solution cannot be
 * resolved or continued. A parameter of `given` that has no value gets one about three quarters up
 * its range in `wanted`. An unbounded domain is cut down to its ends_core. */
sampler *sampler_open(pool *memory, const spec_solution *given, const request *wanted);

/* The same for a finished plan, whose enclosure it goes on using if there is one. */
sampler *sampler_of_plan(pool *memory, const spec_solution *given, const plan *made);

/* Sets each part of `out` as enclosure_value does, and returns whether it could. An end of the
 * domain, as it is rounded, gives the limit at a singular point that it stands for, and an infinite
 * x the limit there. */
bool sampler_value(acb_t out, const sampler *s, const arf_t x, slong bits);

/* Whether end 0 or 1 stands for a singular point. */
bool sampler_takes_limit(const sampler *s, int end);

/* low + (high - low)*numerator/2^scale, exactly. */
void sampler_between(arf_t out, const arf_srcptr ends[2], slong numerator, slong scale);

#endif
