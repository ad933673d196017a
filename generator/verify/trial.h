/* One thread's share of a subject: it calls each routine on some inputs, and judges the results. */
#ifndef FROBGEN_VERIFY_TRIAL_H
#define FROBGEN_VERIFY_TRIAL_H

#include "plan/rounded/exact.h"
#include "verify/reference.h"
#include "verify/session.h"

typedef struct {
    session talk; /* with the trial's pool and log */
    const subject *about;
    reference exact;
    known_function *known; /* for each derivative, if they are correctly rounded */
    tally *tallies;        /* one for each claim */
    value_list zeros;      /* of the solution, where they were sought */

    /* Of the latest call. */
    value_list inputs;
    char **results;  /* for each routine, in their own type */
    size_t capacity; /* in inputs */
} trial;

/* `parameters` is as for reference_open. */
status trial_open(trial *out, session talk, const subject *about, const double *parameters);

/* Runs every routine on the inputs, of which there is at least one. */
status trial_call(trial *run, value_list inputs);

/* One routine's results for `count` inputs, from number `first` on. */
void trial_results(double *out, const trial *run, size_t routine_index, size_t first, size_t count);

/* Puts one claim's result for input number `index` before its tally, and says whether it is a
 * violation. It does not count it. */
bool trial_observe(const trial *run, size_t claim_index, size_t index, const acb_t exact);

/* Observes and counts, for each claim on this derivative, the result for input number `index`. */
status trial_judge(const trial *run, size_t index, slong derivative);

/* Calls, and judges every result. */
status trial_measure(trial *run, value_list inputs);

#endif
