/* The equation as the enclosures use it, with the limits on their work. */
#ifndef FROBGEN_ENCLOSE_PROBLEM_H
#define FROBGEN_ENCLOSE_PROBLEM_H

#include "enclose/ball.h"
#include "enclose/enclosure.h"
#include "ode/operator.h"

/* Work counts products of balls, each weighted by its precision. */
enum {
    ENCLOSE_TERM_LIMIT = 100000,         /* of one series */
    ENCLOSE_PRECISION_LIMIT = 1 << 18,   /* bits */
    ENCLOSE_SERIES_WORK_LIMIT = 1 << 27, /* for the columns of one frame */
    ENCLOSE_WORK_LIMIT = 1 << 29 /* for all calls of enclosure.h, until the budget is renewed */
};

typedef struct system_rows system_rows;

/* The equation in x, ready to be expanded anywhere. */
typedef struct {
    field *K;
    const equation *ode;
    slong order;
    const analytic *a;
    bool forced;
    analytic right[2];         /* a numerator and a denominator */
    const system_rows *system; /* from apparent_open */
    slong work;
    mag_srcptr least_norm; /* of the request that is being served, as in enclosure.h */
    slong wanted_bits;     /* of the latest value, for a remedy */
} problem;

void problem_init(problem *out, const equation *ode);

/* The work in one product of `prec` bits by `factor_bits` bits. */
slong problem_product_cost(slong prec, slong factor_bits);

/* Each counts work, and fails when there has been too much. */
status problem_add_work(problem *eq, slong work);
status problem_charge(problem *eq, slong products, slong prec);

/* Done, unless the log holds a failure. */
expand_outcome problem_outcome(const problem *eq);

/* Adds the remedy for a solution that takes too much to follow. */
status problem_suggest_less(const problem *eq);

/* Logs that a series is too long. */
expand_outcome problem_refuse_length(const problem *eq, spot centre);

/* Such as "x = 1/2". */
const char *problem_place_text(const problem *eq, spot x);

#endif
