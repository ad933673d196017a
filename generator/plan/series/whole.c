/* One series for the whole domain, and the reasons why it may not do. */
#include "plan/series/whole.h"

#include "frobenius/solution.h"
#include "plan/ends.h"
#include "plan/report.h"
#include "plan/series/series.h"
#include "plan/settle.h"
#include "program/runtime_bounds.h"

enum { MOST_TERMS = 400, MOST_SHORT_TERMS = 48, USELESS_BITS = 2 };

static const site AT_POINT = {SITE_POINT, NULL};

/* For an end that is the point. */
static bool is_smooth_at_end(const job *work, int end) {
    if (work->wanted->solution != NULL) {
        return operator_is_smooth(&work->wanted->solution->basis.op);
    }
    domain_end ends[2];
    return enclosure_check_domain(ends, work->y, NULL) == STATUS_OK && !ends[end].singular;
}

static series_task task_of(const job *work, bound *radius, slong most_terms, slong most_steps) {
    const request *wanted = work->wanted;
    const number *point = request_point(wanted);
    const interval inputs = interval_between(wanted->rounded_ends);
    series_task task = {.inputs = inputs, .most_terms = most_terms, .most_steps = most_steps};
    arb_srcptr centre = NULL;
    if (point != NULL) {
        const bool is_analytic = request_is_analytic_at_point(wanted, work->y);
        centre = settle_number(work->memory, wanted->K, point);
        for (int end = 0; end < 2; end++) {
            const end_relation relation = ends_relation_to_point(wanted, end);
            task.is_singular |= is_analytic ? relation == END_EQUAL && !job_is_float(work, point) &&
                                                  !is_smooth_at_end(work, end)
                                            : relation != END_APART;
            task.stops_short |= relation == END_SHORT;
        }
    }
    *radius = series_radius(work, centre, inputs);
    return task;
}

static const char *reachable(const job *work, const series_task *task, tolerance unit) {
    job other = *work;
    other.allowed = job_allowance(work, unit);
    const bound share = series_best_share(&other, task);
    const slong useless = unit.ulp != NULL ? work->type->precision : 0;
    if (!bound_is_finite(share) ||
        (unit.abs == NULL && bound_exponent(share) > useless - USELESS_BITS)) {
        return NULL;
    }
    return report_reachable(work->memory, unit, share);
}

/* Why no series could do, where that is one of frobgen's limits; else NULL. */
static const char *limit_in_the_way(const job *work, const series_sum *sum) {
    for (slong i = 0; i < sum->part_count; i++) {
        const sum_part *part = &sum->parts[i];
        arb_srcptr exponent = settle_number(work->memory, work->wanted->K, part->source->exponent);
        if (bound_less(bound_si(RUNTIME_MAX_POWER + 1), ball_most(exponent))) {
            return pool_format(work->memory, ": an exponent is over the limit of %d",
                               RUNTIME_MAX_POWER);
        }
        if (part->count > MOST_TERMS) {
            return pool_format(work->memory, ": a series has a limit of %d terms", MOST_TERMS);
        }
    }
    return NULL;
}

static status refuse_tolerance(const job *work, const series_task *task, bound worst) {
    const tolerance asked = work->wanted->tolerance;
    fmpq *one = pool_fmpq(work->memory, 1);
    fmpq_one(one);
    const tolerance same_kind = {asked.ulp != NULL ? one : NULL, asked.rel != NULL ? one : NULL,
                                 NULL};
    const char *best = asked.abs == NULL ? reachable(work, task, same_kind) : NULL;
    const bool has_zero = best == NULL && asked.abs == NULL;
    best = best != NULL ? best : reachable(work, task, (tolerance){NULL, NULL, one});

    const char *limit = limit_in_the_way(work, task->sum);
    const char *cause =
        has_zero ? ": the solution has a zero in the domain, or its terms cancel" : "";
    if (bound_exponent(worst) >= work->type->max_exponent) {
        cause = ": its terms leave the range of the type";
    }
    report_miss(work, worst, "one series", limit != NULL ? limit : cause);
    const char *other = "shorten the domain, or leave `method` out to use pieces";
    return best != NULL
               ? diag_remedy(work->log, "the series can reach tolerance = %s; or %s", best, other)
               : diag_remedy(work->log, "%s", other);
}

static attempt add_limits(draft *out, const job *work) {
    const interval inputs = ends_inputs(work->wanted);
    attempt result = ATTEMPT_DONE;
    for (int end = 0; end < 2 && result == ATTEMPT_DONE; end++) {
        if (work->wanted->ends[end] == NULL) {
            result = draft_add_limit(out, work, end, false, end == 0 ? inputs.low : inputs.high);
        }
    }
    return result;
}

status whole_series_require(draft *out, const job *work) {
    bound radius;
    series_task task = task_of(work, &radius, MOST_TERMS, STEPS_IF_REQUIRED);
    work->log->where = work->wanted->domain_place;
    if (!bound_is_finite(radius)) {
        diag_fail(work->log, STATUS_CANNOT, "a series about infinity does not converge at 0");
        return diag_remedy(work->log, "keep the domain away from 0");
    }
    if (job_point(work) != NULL && !interval_is_finite(ends_inputs(work->wanted)) &&
        (work->wanted->solution == NULL || !work->wanted->solution->ends)) {
        diag_fail(work->log, STATUS_CANNOT,
                  "a series about a finite point serves an unbounded domain only if it ends");
        return diag_remedy(work->log, "shorten the domain, or leave `method` out to use pieces");
    }
    series_sum sum;
    const expand_outcome outcome = sum_expand(&sum, work->memory, work, AT_POINT, radius);
    if (outcome == EXPAND_TOO_LONG) {
        return diag_remedy(work->log, "shorten the domain, or leave `method` out to use pieces");
    }
    if (outcome != EXPAND_DONE) {
        return work->log->status;
    }
    task.sum = &sum;
    attempt result = series_plan(out, &out->cost, work, &task);
    result = result == ATTEMPT_DONE ? add_limits(out, work) : result;
    return result == ATTEMPT_MISSED ? refuse_tolerance(work, &task, out->worst) : work->log->status;
}

attempt whole_series_try(draft *out, const job *work) {
    bound radius;
    series_task task = task_of(work, &radius, MOST_SHORT_TERMS, STEPS_IF_OPTIONAL);
    bound reach = bound_si(0);
    if (job_reach(&reach, work, AT_POINT) != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    if (!bound_less(up_add(radius, bound_scale(radius, -1)), reach)) {
        return ATTEMPT_MISSED;
    }
    series_sum sum;
    const expand_outcome outcome = sum_expand(&sum, work->memory, work, AT_POINT, radius);
    if (outcome == EXPAND_DONE) {
        task.sum = &sum;
        return series_plan(out, &out->cost, work, &task);
    }
    if (outcome == EXPAND_FAILED) {
        return ATTEMPT_FAILED;
    }
    diag_forgive(work->log);
    return ATTEMPT_MISSED;
}
