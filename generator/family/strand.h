/* A strand is one series of a solution whose parameters are left free:
 *
 *     weight * t^exponent * sum of c[k][n] * t^n * log(t)^k/k!
 *
 * Its first terms, the seeds, are exact numbers. The others follow from
 *
 *     c[k][n] = sum over 1 <= j <= reach and i >= 0 of  R(j, i)(n) * c[k + i][n - j]. */
#ifndef FROBGEN_FAMILY_STRAND_H
#define FROBGEN_FAMILY_STRAND_H

#include "family/ratio.h"

enum { STRAND_SEED_LIMIT = 32 };

typedef struct {
    const number *weight;
    const number *exponent;
    const number *const *const *seeds; /* by k, then n */
    slong seed_count;
    slong log_count;
    slong reach;
    const ratio *ratios; /* R(j, i) is at (j - 1)*log_count + i */
} strand;

/* The strands that add up to the solution near one place. */
typedef struct {
    const request *wanted;
    const strand *strands;
    slong count;
    const number *centre; /* t = direction*(x - centre) */
    int direction;
    /* The state is y and its derivatives below the order. With a right-hand side it also has that
     * side's factor, 1, so that a step is a linear map. */
    slong state_size;
    bool is_step; /* the centre, the scale and the state are inputs */
} braid;

/* At the solution's point. It refuses ranges in which a coefficient has a pole, or is not real. */
status braid_at_point(braid *out, const request *wanted);

/* At any centre. It refuses a singular point on the way over the domain, for any parameters. */
status braid_at_centre(braid *out, const request *wanted);

/* The power of t that an analytic strand starts with; -1 for any other. */
slong strand_whole_exponent(const strand *series);

/* n*(n - 1)*...*(n - d + 1), which derivative d brings down from t^n. */
const number *strand_falling(field *K, slong n, slong d);

/* The strand's first coefficients, each times scale^n: c[k][n] is at k*count + n. */
node_id *strand_coefficients(program *code, const strand *series, const number *scale, slong count);

#endif
