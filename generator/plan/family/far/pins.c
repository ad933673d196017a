/* The far pin comes first where the series at the near one would cancel much. */
#include "plan/family/far/pins.h"

#include "frobenius/solution.h"

/* The near series cancel by exp of the gain. Where the domain holds their singular point, only
 * they serve it in plain arithmetic, and pairs take that much. */
enum { GAIN_LIMIT = 3, GAIN_LIMIT_FROM_POINT = 24 };

/* About how much the log of the fastest solution has gained on this one's, at the far end. */
static bound gain_at_end(const request *far) {
    field *K = far->K;
    const formal_basis *formal = far->solution->formal;
    const int direction = far->solution->basis.op.direction;
    const bound end = bound_of(far->rounded_ends[direction > 0], ARF_RND_NEAR);
    bound most = bound_si(0);
    for (slong i = 0; formal != NULL && bound_sign(end) == direction && i < formal->block_count;
         i++) {
        const exponential_part own = operator_exponential(far->solution->parts->op);
        const exponential_part gain =
            exponential_re(K, exponential_add(K, operator_exponential(&formal->blocks[i].basis.op),
                                              exponential_scale(K, own, number_si(K, -1))));
        const interval power =
            lower_range(far, number_ratio(K, poly_degree(gain.Q), gain.ramification));
        const interval size =
            interval_exp(interval_mul(power, interval_log(interval_point(bound_abs(end)))));
        most = bound_max(most,
                         up_mul(size.high, interval_most(lower_range(far, poly_lead(K, gain.Q)))));
    }
    return most;
}

/* The request that has the solution, which for a formula may be the inner one. */
static const request *solved(const request *wanted) {
    return wanted->solution != NULL ? wanted : wanted->inner;
}

/* Two series that cancel their poles have no plain code. */
static bool needs_regular_basis(const request *near) {
    symbolic_solution start;
    field_attempt trial;
    attempt_begin(&trial, near->K);
    symbolic_at_point(&start, near);
    return attempt_end(&trial, near->K) && start.regular != NULL;
}

static bool prefers_far(const request *wanted) {
    const request *near = solved(wanted);
    const local_solution *y = near->solution;
    const interval domain = interval_between(near->rounded_ends);
    const bool holds_point = !y->analytic && y->basis.op.point != NULL &&
                             interval_holds(domain, lower_range(near, y->basis.op.point).low);
    return near->ends[0] == NULL || near->ends[1] == NULL ||
           bound_less(bound_si(holds_point ? GAIN_LIMIT_FROM_POINT : GAIN_LIMIT),
                      gain_at_end(solved(wanted->pinned_far))) ||
           (!holds_point && needs_regular_basis(near));
}

status pins_plan(plan *out, const request *wanted, const progress *watcher) {
    if (wanted->pinned_far == NULL) {
        return family_plan(out, wanted, watcher);
    }
    diag *log = field_log(wanted->K);
    const bool is_far = prefers_far(wanted);
    if (family_plan(out, is_far ? wanted->pinned_far : wanted, watcher) != STATUS_CANNOT) {
        return log->status;
    }
    field_attempt trial;
    attempt_begin(&trial, wanted->K);
    family_plan(out, is_far ? wanted : wanted->pinned_far, watcher);
    if (attempt_end(&trial, wanted->K)) {
        diag_forgive(log);
    }
    return log->status;
}
