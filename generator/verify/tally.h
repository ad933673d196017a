/* Judges one result against the exact value, and keeps count of many. */
#ifndef FROBGEN_VERIFY_TALLY_H
#define FROBGEN_VERIFY_TALLY_H

#include "spec/spec.h"
#include "verify/values.h"

enum { TALLY_BINS = 200 };

/* An error of max(least, abs + rel*v + ulp*ulp(v)) is allowed, where v is max(|y|, least_size). */
typedef struct {
    double ulp;
    double rel;
    double abs;
    double least;
    bound least_size;
} leeway;

typedef struct {
    double x;
    double parameters[SPEC_PARAMETER_LIMIT];
    double result;
    double returned_bound; /* where the claim is f_e's */
    bound exact;           /* to 64 bits */
    /* Of a complex solution, whose real parts are `result` and `exact`. */
    double imaginary_result;
    bound imaginary_exact;
    /* The error over what is allowed. It is above 1 just for a violation, and infinite for a wrong
     * NaN or infinity. */
    double share;
} finding;

typedef struct {
    double x;
    double share;
    bool is_set;
} error_dot;

typedef struct {
    ulong count;
    ulong violations;
    ulong nans; /* results of a family that are NaN in range, where its header allows that */
    finding worst;
    bool has_worst;
    error_dot bins[TALLY_BINS]; /* the worst in each stretch of the domain */
} tally;

/* The share of a result of this format. What the ball leaves open counts for the result, so a share
 * above 1 is a proof of violation. A NaN or infinite midpoint must be matched. */
double tally_share(const format *type, const leeway *allowed, double result, arb_srcptr exact);

/* The same for a complex result: the modulus of its error, where |y| is the modulus of the value.
 * Beside a part that is not finite, each is judged alone. */
double tally_complex_share(const format *type, const leeway *allowed, const double result[2],
                           const acb_t exact);

/* These two give the same tally in whatever order they are called. Observing does not count; `bin`
 * is TALLY_BINS for an input outside the domain. */
void tally_observe(tally *sum, const finding *seen, size_t bin);
void tally_merge(tally *sum, const tally *more);

#endif
