/* The series that add up to the solution near one place, with the parameters as symbols. */
#ifndef FROBGEN_PLAN_FAMILY_SYMBOLIC_H
#define FROBGEN_PLAN_FAMILY_SYMBOLIC_H

#include "frobenius/basis.h"
#include "plan/family/coefficients.h"

enum { FAMILY_SEED_LIMIT = 32 };

typedef struct far_start far_start;
typedef struct multiples_plan multiples_plan;
typedef struct regular_basis regular_basis;
typedef struct regular_start regular_start;

typedef struct {
    const request *wanted;
    const symbolic_series *series;
    slong count;
    const number *centre; /* t = direction*(x - centre) */
    int direction;
    /* The state is y and its derivatives below the order. With a right-hand side it also has that
     * side's factor, 1, so that a step is a linear map. */
    slong state_size;
    bool is_formula; /* an elementary one, which has no series and no steps */
    bool is_step;    /* the centre, the scale and the state are inputs */
    /* Only careful routes serve a solution with either of these, which end/ defines. */
    const regular_start *regular; /* in place of the series at the point; or NULL */
    const regular_basis *ends[2]; /* of steps: at the domain's ends, where those are singular */
    const far_start *far;         /* in place of the series and the centre, at infinity; or NULL */
    multiples_plan *multiples;    /* of the solution's parts, under open conditions; or NULL */
} symbolic_solution;

/* Either all its series are convolved, or none. Such series have no loops. */
static inline bool symbolic_is_convolved(const symbolic_solution *all) {
    return all != NULL && all->count > 0 && all->series->convolved != NULL;
}

/* Whether a route in loops can be built from it. True for NULL. */
static inline bool symbolic_has_loops(const symbolic_solution *all) {
    return (all == NULL || !all->is_formula) && !symbolic_is_convolved(all);
}

/* At the solution's point. It refuses ranges in which a coefficient has a pole, or is not real. */
status symbolic_at_point(symbolic_solution *out, const request *wanted);

/* Refuses a number that is not real and finite all over the ranges; `role` names it. */
status symbolic_verify(const request *wanted, const number *value, const char *role);
/* The terms up to the last that has a weight or a source of its own. */
slong symbolic_least_seed_count(const recipe *how);

/* Where the way over the domain starts: at the solution's point, or for infinity far out. */
interval symbolic_origin(const request *wanted);

/* At any centre. It refuses a singular point on the way over the domain, for any parameters. */
status symbolic_at_centre(symbolic_solution *out, const request *wanted);

#endif
