/* What every part of the planner needs to plan one evaluator. */
#ifndef FROBGEN_PLAN_JOB_H
#define FROBGEN_PLAN_JOB_H

#include "enclose/enclosure.h"
#include "plan/plan.h"
#include "program/prove.h"

typedef struct {
    const request *wanted;
    const format *type;
    pool *memory; /* of the plan */
    diag *log;
    enclosure *y;
    /* Both components are planned together. `y` is the real one, and `allowed` is for each. */
    bool is_complex;
    slong derivative;
    allowance allowed;
    const progress *watcher;
    slong *spent;         /* what job_charge has counted */
    const char **refusal; /* receives the cause that job_refuse logs */
} job;

static inline slong job_components(const job *work) {
    return work->is_complex ? MOST_COMPONENTS : 1;
}

/* The job of one component, as a real function: 0 for the real part, and 1 for the imaginary. */
job job_component(const job *work, slong component);

/* What `allowed` is for this tolerance. */
allowance job_allowance(const job *work, tolerance asked);

/* The inputs that the regions must cover, for the enclosure of the job. */
typedef struct {
    interval inputs;
    domain_end ends[2];
    symmetry symmetry; /* of the solution itself; the inputs then start at 0 */
    bool has_tail;     /* one has been taken off the inputs */
} span_of_domain;

typedef enum {
    ATTEMPT_DONE,
    ATTEMPT_MISSED, /* the tolerance was not met; nothing is logged, and another way may do */
    ATTEMPT_FAILED  /* the log says why */
} attempt;

/* An evaluator in the making. */
typedef struct {
    evaluator result;
    region *regions;
    special_input *specials;
    bound share; /* of the tolerance, proved for everything so far */
    slong cost;  /* of the costliest path that inputs commonly take, or of all the bytes */
    slong pieces;
    bool is_piecewise;
    bound worst; /* after a miss, an input at which it happened */
} draft;

draft draft_new(void);
void draft_add_region(draft *self, const job *work, region added, bound share);
/* The regions and special inputs of another draft, with its cost. */
void draft_add_all(draft *self, const job *work, const draft *other);
void draft_add_cost(draft *self, const job *work, slong cost);
/* Here and below, a value is an array of the job's components. */
void draft_add_special(draft *self, const job *work, bound x, const bound *value);
/* Gives the input x the limit at an infinite or irregular end, or its own value if it stops short.
 */
attempt draft_add_limit(draft *out, const job *work, int end, bool stops_short, bound x);

/* enclosure_reach, for the job's solution. */
status job_reach(bound *out, const job *work, site where);

/* Logs that the tolerance or the format cannot serve the function, however it is enclosed. */
status job_refuse(const job *work, place where, const char *words, ...) PRINTF_LIKE(3, 4);

/* Counts work, in units of about one step of a walk. False, with a failure, past the limit. */
bool job_charge(const job *work, slong steps);

/* A proof of the job's tolerance. Its walks count as work, which the next job_charge sees. */
proof job_proof(const job *work, proof_effort effort, slong boxes);

/* Whether the tolerance may leave no room for the errors of the usual logs, powers and waves. */
bool job_is_exacting(const job *work);

/* Whether an end's input is given a constant: a limit, or a value too near a singular point. */
bool job_end_is_special(const job *work, const domain_end *end);

/* Where the solution is pinned down; NULL for infinity. */
const number *job_point(const job *work);

/* "the solution" or "derivative 2", for messages. */
const char *job_subject(const job *work);

/* That of the job's derivative. */
symmetry job_symmetry(const job *work, const span_of_domain *domain);

/* Whether the real number is a value of the type. */
bool job_is_float(const job *work, const number *a);

/* The job's function at x, or its limit at a singular x: a settled ball, an infinity or NaN. */
status job_value(arb_ptr out, const job *work, const number *x);

/* Rounds the value at a special input x. A finite one has to meet the tolerance like any kernel. */
attempt job_round_special(bound *out, proof *state, const job *work, bound x, arb_srcptr value);

#endif
