/* Judges a correctly rounded solution, whose every result has to be one float. The stages and
 * their list of ties play no part. */
#ifndef FROBGEN_VERIFY_ROUNDING_H
#define FROBGEN_VERIFY_ROUNDING_H

#include "verify/trial.h"

/* As tally_share, but above 1 just if the result is shown not to be the nearest float, with ties to
 * even. `exact` is from reference_value. */
double rounding_share(const trial *run, const claim *c, double x, double result, arb_srcptr exact);

/* Some of a trial's inputs, which are evenly spaced, with what a screen gives for them. */
typedef struct {
    size_t start;
    size_t length;
    slong derivative;
    const double *values;
    const double *ulps;
    double slack;
} screened_block;

/* Counts every result of the block, and observes each claim's worst. */
void rounding_judge_block(const trial *run, const screened_block *inputs);

#endif
