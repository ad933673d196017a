/* Plans a solution with run-time parameters: one series at its point and, where that does not serve
 * the domain, steps along a path that is fixed now. docs/parameters.md says what a user sees, and
 * docs/proof/parameters.md what is proved. */
#ifndef FROBGEN_PLAN_FAMILY_FAMILY_H
#define FROBGEN_PLAN_FAMILY_FAMILY_H

#include "plan/family/sum.h"
#include "plan/plan.h"

/* A step, which serves the inputs from its centre to its end. There the next one is centred. */
typedef struct {
    bound centre;
    bound end;
    bound scale; /* the step's input of that name */
} segment;

typedef struct patch_table patch_table;
typedef struct last_program last_program; /* analytic/last.h */
typedef struct threshold_table threshold_table;

/* A route is a start and the steps that go on from it. The plan's own is the plain one, unrolled
 * and with no running bound, and holds the others. If no plain route is near enough to the
 * tolerance, its `start.code` is NULL. */
struct family {
    const request *wanted;
    bool in_pairs;

    family_series start;
    interval served; /* by the start; it may reach past the domain, or miss it */

    family_series step;      /* when there are segments */
    const segment *segments; /* rising */
    slong segment_count;
    slong left_count; /* those that run down from the start */
    /* What serves the first segment and the last in place of `step`, at a singular end; or NULL. */
    const family_series *ends[2];

    /* What the box proof gives for SERIES_VALUE, SERIES_DERIVATIVES and SERIES_NESTED. No result of
     * a function that has none may be returned. */
    const threshold_table *thresholds[SERIES_FUNCTION_COUNT];

    /* Only on a careful route, for a formula of the solution that the rest of the route is for. */
    const last_program *last;

    /* The same solution by loops, on a path of their own, where that is quicker for one x. */
    const family *looped;
    const patch_table *patch_table; /* serves f and f_batch where it has patches; NULL for none */

    /* The routes of careful.h. The first is NULL where it would seldom meet the tolerance. */
    const family *on_balls;
    const family *on_scaled;
    arf_srcptr limits[2]; /* what an infinite input gives, by side; NULL for NaN */
    bool is_never_nan;    /* it is proved that no argument in range gives NaN */

    /* For the templates of version 1: the largest shares of the tolerance that the plain routes
     * took at the witnesses, as decimals, and how many those are. */
    const char *measured_error;
    const char *measured_bound;
    slong parameter_samples;
    slong input_samples;
};

/* As plan_solution, for a request with parameters. The plan has a family, and no evaluators. */
status family_plan(plan *out, const request *wanted, const progress *watcher);

/* Those of the way that f tries before the unrolled series: loops, or else the nested fraction. */
static inline const threshold_table *family_quick_thresholds(const family *f) {
    return f->looped != NULL ? f->looped->thresholds[SERIES_VALUE] : f->thresholds[SERIES_NESTED];
}

/* The side of the singular end whose program serves this segment; -1 if `step` does. */
static inline int family_end_at(const family *route, slong index) {
    if (index == 0 && route->ends[0] != NULL) {
        return 0;
    }
    return index == route->segment_count - 1 && route->ends[1] != NULL ? 1 : -1;
}

#endif
