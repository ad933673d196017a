/* An expansion made ready for a kernel: settled, written in z = t^stride, and with the error of
 * cutting each part short after any number of terms. */
#ifndef FROBGEN_PLAN_SERIES_SUM_H
#define FROBGEN_PLAN_SERIES_SUM_H

#include "plan/job.h"

typedef struct {
    const series_part *source;
    arb_ptr coefficients; /* of the powers of z */
    /* The terms after term n add up to at most rests[n] * |z|^n, so they fit in the ball of
     * coefficient n. */
    bound *rests;
    slong count; /* more terms than these are of no use to a kernel */
    slong component;
    /* If the part is negligible, a ball about 0 that holds it, without its logs and wave, over the
     * power of its component. Otherwise NULL. */
    arb_srcptr faint;
} sum_part;

typedef struct {
    expansion whole;   /* of the first component */
    arb_srcptr centre; /* NULL for infinity */
    bound radius;
    slong stride;
    sum_part *parts; /* of all components, in an expansion's order; the first is a largest one */
    slong part_count;
    /* If a complex sum's largest parts have waves: a lower bound on its modulus, over the power of
     * t of the first part. It is 0 otherwise, or if none is known. */
    bound clearance;
    /* The power of t that a kernel applies to each component last. No part of it has a lower one.
     */
    const number *powers[MOST_COMPONENTS];
} series_sum;

/* Expands the job's function, into `memory`. */
expand_outcome sum_expand(series_sum *out, pool *memory, const job *work, site where, bound radius);

/* Whether the two parts have the same powers of t and of its log. */
bool parts_are_level(field *K, const sum_part *a, const sum_part *b);

/* The limit of each component as t falls to 0: a ball, an infinity or NaN. Fails when a coefficient
 * that cannot be told from 0 would decide whether the whole limit is finite. */
status sum_limit(arb_ptr out, const job *work, const series_sum *sum);

#endif
