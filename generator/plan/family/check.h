/* Measures a family against its tolerance, by running it at samples of x and the parameters. */
#ifndef FROBGEN_PLAN_FAMILY_CHECK_H
#define FROBGEN_PLAN_FAMILY_CHECK_H

#include "plan/family/evaluate.h"

/* The largest share of the tolerance that something took, and where. */
typedef struct {
    bound share;
    family_sample at;
    const bound *parameters;
    slong derivative;
    bool at_zero; /* the solution changes sign there, which leaves only the absolute tolerance */
} extreme;

typedef struct {
    bool passed; /* with room left for the points between the samples */
    bool errs;   /* the error is too large; any other failure is the running bound's */
    bound limit; /* of the share of the error if so, and else of the running bound */
    extreme error;
    extreme stated; /* the running bound */
    slong parameter_samples;
    slong input_samples;
} check_result;

typedef enum { CHECK_UNTIL_FAILURE, CHECK_ALL } thoroughness;

/* `longer` is the family with longer series. Run in exact arithmetic, it is the reference. */
check_result check_family(pool *memory, const family *f, const family *longer, thoroughness effort);

/* The error that the tolerance allows a result of this size. */
bound check_allowed(const request *wanted, bound size);
/* The least of the tolerance's parts, as a share of 1. */
bound check_tightest(const request *wanted);

#endif
