/* Chooses between one series and pieces, for the solution and for each derivative. */
#include "frobenius/solution.h"
#include "plan/ends.h"
#include "plan/fallback.h"
#include "plan/fixed/fixed.h"
#include "plan/piecewise.h"
#include "plan/report.h"
#include "plan/series/whole.h"
#include "plan/settle.h"
#include "plan/taylor.h"

/* No table is cheaper than this for speed, so a series within it needs no rival. */
enum { LEAST_TABLE_COST = 60 };

enum { SIZE_SAMPLES = 7, TIGHTEST_MILLI_ULPS = 501 };

/* A point crowds an end when it is this many bits nearer than an ulp. */
enum { CROWDED_REACH_BITS = 2, CROWDED_POINT_BITS = 64 };

/* The solution as the pieces see it: on half the domain, where it is even or odd. */
typedef struct {
    enclosure *y;
    span_of_domain domain;
    const number *stood_for[2]; /* as in the plan */
} continued;

/* Whether a plain end is too near a point for a piece or a kernel to tell the two apart: a singular
 * point that has no series, or one that exact arithmetic cannot name, or else `point`. */
static bool is_crowded(const job *work, enclosure *y, bound x) {
    const slong ulp = bound_ulp_exponent(work->type, x);
    const number *point = job_point(work);
    if (point != NULL) {
        field *K = work->wanted->K;
        arb_srcptr gap =
            settle_number(work->memory, K, number_sub(K, point, number_arf(K, AS_ARF(x))));
        if (!arb_contains_zero(gap) && bound_exponent(ball_most(gap)) < ulp - CROWDED_POINT_BITS) {
            return true;
        }
    }
    arf_ptr reach = pool_arf(work->memory, 1);
    if (enclosure_reach(reach, y, (site){SITE_CENTRE, AS_ARF(x)}) != STATUS_OK) {
        diag_forgive(work->log); /* one series may yet serve the domain */
        return false;
    }
    return arf_cmpabs_2exp_si(reach, ulp - CROWDED_REACH_BITS) < 0;
}

static status check_domain(continued *out, const job *work) {
    const interval inputs = out->domain.inputs;
    const rounded_end *rounded = ends_by_rounding(work->wanted->K, work->type, inputs);
    enclosure_check_domain(out->domain.ends, out->y, rounded);
    const bool has_inside = bound_less(bound_advance(work->type, inputs.low, 1), inputs.high);
    for (int side = 0; side < 2 && has_inside && work->log->status == STATUS_OK; side++) {
        domain_end *end = &out->domain.ends[side];
        if (!end->singular && !end->irregular && end->position != NULL) {
            end->stops_short = is_crowded(work, out->y, side == 0 ? inputs.low : inputs.high);
        }
    }
    return work->log->status;
}

/* |x| has to be a value of the type, and to mean the same for x as for -x: an end that stands for a
 * singular point has no mirror image among the inputs, or one that does so too. */
static bool can_be_halved(const continued *whole, const format *type) {
    const interval inputs = whole->domain.inputs;
    const int farther = bound_compare(inputs.high, bound_neg(inputs.low));
    const bool stands[2] = {whole->stood_for[0] != NULL, whole->stood_for[1] != NULL};
    const bool is_alike = farther == 0 ? stands[0] == stands[1] : !stands[farther > 0 ? 0 : 1];
    return bound_sign(inputs.low) < 0 && bound_sign(inputs.high) > 0 &&
           bound_exponent(inputs.low) <= type->max_exponent && is_alike;
}

static status continue_solution(continued *out, const job *work) {
    const request *wanted = work->wanted;
    const interval inputs = interval_between(wanted->rounded_ends);
    *out = (continued){.y = work->y, .domain.inputs = inputs};
    if (check_domain(out, work) != STATUS_OK) {
        return work->log->status;
    }
    for (int side = 0; side < 2; side++) {
        const domain_end *end = &out->domain.ends[side];
        const bool stands = end->singular && !end->stops_short;
        out->stood_for[side] = stands && !job_is_float(work, end->position) ? end->position : NULL;
    }
    /* A float that stands for `point` has no mirror image that stands for anything. */
    const number *point = job_point(work);
    const int mirror = point == NULL || job_is_float(work, point) ? enclosure_parity(work->y) : 0;
    /* An odd function is no longer odd once it is clamped to a format. */
    const bool has_odd = mirror < 0 || wanted->derivatives > 0;
    if (mirror == 0 || (wanted->saturates && has_odd) || !can_be_halved(out, work->type)) {
        return STATUS_OK;
    }
    const number **ends = POOL_NEW(work->memory, const number *, 2);
    ends[0] = number_si(wanted->K, 0);
    const bool is_low_farther = bound_less(inputs.high, bound_neg(inputs.low));
    if (wanted->ends[0] != NULL && wanted->ends[1] != NULL) {
        ends[1] = is_low_farther ? number_neg(wanted->K, wanted->ends[0]) : wanted->ends[1];
    }
    out->y = request_open(wanted, ends);
    out->domain.inputs = (interval){bound_si(0), interval_most(inputs)};
    out->domain.symmetry = mirror > 0 ? SYMMETRY_EVEN : SYMMETRY_ODD;
    return check_domain(out, work);
}

static bool can_be_planned(const job *work, const continued *solution, tolerance tried) {
    job other = *work;
    other.allowed = job_allowance(work, tried);
    draft made = draft_new();
    const bool is_planned = piecewise_plan(&made, &other, &solution->domain) == ATTEMPT_DONE;
    diag_forgive(work->log);
    return is_planned;
}

/* A power of ten just over 2^spare ulps of a value of this size. */
static const fmpq *round_error(const job *work, bound size, slong spare) {
    const slong bits = bound_ulp_exponent(work->type, size) + spare;
    fmpq *power = pool_fmpq(work->memory, 1);
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, bits * 30103 / 100000 + (bits > 0));
    return power;
}

/* About the largest size of the function inside the domain. */
static bound typical_size(const job *work, interval inputs) {
    bound xs[SIZE_SAMPLES];
    spread_inputs(xs, SIZE_SAMPLES, work, inputs);
    arb_ptr value = pool_arb(work->memory, MOST_COMPONENTS);
    bound size = bound_si(0);
    for (slong i = 1; i < SIZE_SAMPLES - 1; i++) {
        if (job_value(value, work, number_arf(work->wanted->K, AS_ARF(xs[i]))) == STATUS_OK) {
            size = bound_max(size, bound_max(ball_most(value), ball_most(value + 1)));
        }
    }
    diag_forgive(work->log);
    return bound_min(size, bound_largest(work->type));
}

/* A tolerance that is met and keeps half the type's bits, or NULL. Two parts that are each rounded
 * twice as they underflow can be over 1 ulp off, so a complex solution tries 2 ulps first. */
static const char *reachable_tolerance(const job *work, const continued *solution) {
    fmpq *two = pool_fmpq(work->memory, 1);
    fmpq_set_si(two, 2, 1);
    if (work->is_complex && can_be_planned(work, solution, (tolerance){two, NULL, NULL})) {
        return report_tolerance(work->memory, (tolerance){two, NULL, NULL});
    }
    const slong precision = work->type->precision;
    const bound size = typical_size(work, solution->domain.inputs);
    for (slong spare = 2; spare <= precision / 2; spare += precision / 6) {
        const tolerance tried = {NULL, round_error(work, bound_si(1), spare),
                                 round_error(work, size, spare)};
        if (can_be_planned(work, solution, tried)) {
            return report_tolerance(work->memory, tried);
        }
    }
    return NULL;
}

/* Toward an end at 0 that has no expansion, pieces shrink with the inputs, which they cannot do
 * among the subnormal ones. */
static status refuse_subnormal_end(const job *work, int side, bound worst) {
    const bound least = bound_2exp(work->type->min_exponent);
    report_miss(work, worst, "pieces", ": the formula has no expansion in powers and logs at 0");
    return diag_remedy(work->log, "keep the domain to normal numbers, with an end at %s%s",
                       side == 0 ? "" : "-",
                       format_decimal(work->memory, work->type, AS_ARF(least)));
}

static const fmpq *tightest_ulps(const job *work) {
    fmpq *ulps = pool_fmpq(work->memory, 1);
    fmpq_set_si(ulps, TIGHTEST_MILLI_ULPS, 1000);
    return ulps;
}

/* Only a function whose kernels are exact, or nearly, can meet such a tolerance. In float, one
 * below half an ulp has a remedy of its own. */
static bool is_below_tightest(const job *work) {
    const fmpq *asked = work->wanted->tolerance.ulp;
    return !work->is_complex && asked != NULL && fmpq_cmp(asked, tightest_ulps(work)) < 0 &&
           (work->type->type == TYPE_DOUBLE || bound_less(bound_2exp(-1), work->allowed.ulp));
}

/* Plans again with other tolerances, so that the one suggested is known to work. */
static status refuse_tolerance(const job *work, const continued *solution, bound worst) {
    const int side = bound_sign(worst) < 0;
    const domain_end *end = &solution->domain.ends[side];
    if (work->wanted->solution == NULL && end->stops_short && !end->singular && !end->irregular &&
        bound_less(bound_abs(worst), bound_2exp(work->type->min_exponent))) {
        return refuse_subnormal_end(work, side, worst);
    }
    if (is_below_tightest(work) &&
        can_be_planned(work, solution, (tolerance){tightest_ulps(work), NULL, NULL})) {
        report_miss(work, worst, "pieces", "");
        return diag_remedy(work->log, "tolerance = { ulp = 0.501 } can be reached; only float is "
                                      "correctly rounded, at exactly ulp = 0.5");
    }
    fmpq *one = pool_fmpq(work->memory, 1);
    fmpq_one(one);
    const bool is_ulp_reached = can_be_planned(work, solution, (tolerance){one, NULL, NULL});
    const char *other = is_ulp_reached ? NULL : reachable_tolerance(work, solution);
    report_miss(work, worst, "pieces", "");
    if (is_ulp_reached && work->is_complex) {
        return diag_remedy(work->log, "tolerance = { ulp = 1 } can be reached; rounding the two "
                                      "parts alone may cost 0.71 ulp");
    }
    if (is_ulp_reached) {
        return diag_remedy(work->log,
                           "tolerance = { ulp = 1 } can be reached; no %s is nearer to "
                           "every value than half an ulp",
                           work->type->name);
    }
    if (other != NULL) {
        return diag_remedy(work->log,
                           "tolerance = %s can be reached; or keep the domain away from that input",
                           other);
    }
    return diag_remedy(work->log, "keep the domain away from that input");
}

static status plan_pieces_or_series(draft *out, const job *work, const continued *solution) {
    const request *wanted = work->wanted;
    draft series = draft_new();
    const domain_end *ends = solution->domain.ends;
    const bool is_asymptotic = ends[0].position == NULL || ends[1].position == NULL ||
                               ends[0].irregular || ends[1].irregular ||
                               (wanted->solution != NULL && wanted->solution->formal != NULL);
    const attempt as_series = wanted->method == METHOD_AUTO && !is_asymptotic
                                  ? whole_series_try(&series, work)
                                  : ATTEMPT_MISSED;
    if (as_series == ATTEMPT_FAILED) {
        return work->log->status;
    }
    job halved = *work;
    halved.y = solution->y;
    const bool is_unbeatable = as_series == ATTEMPT_DONE && series.cost <= LEAST_TABLE_COST;
    const attempt as_pieces =
        is_unbeatable ? ATTEMPT_MISSED : piecewise_plan(out, &halved, &solution->domain);
    if (as_series == ATTEMPT_DONE && (as_pieces != ATTEMPT_DONE || series.cost <= out->cost)) {
        diag_forgive(work->log);
        *out = series;
        return STATUS_OK;
    }
    out->is_piecewise = true;
    if (as_pieces == ATTEMPT_FAILED && is_below_tightest(work) &&
        work->log->failure.cause == *work->refusal) {
        diag_forgive(work->log); /* the tolerance is why the pieces or the work ran out */
        *work->spent = 0;
        return refuse_tolerance(&halved, solution, out->worst);
    }
    return as_pieces == ATTEMPT_MISSED ? refuse_tolerance(&halved, solution, out->worst)
                                       : work->log->status;
}

static status plan_evaluator(draft *out, const job *work, const continued *solution) {
    if (work->type->type == TYPE_FIXED) {
        job halved = *work;
        halved.y = solution->y;
        return fixed_plan(out, &halved, &solution->domain);
    }
    return work->wanted->method == METHOD_SERIES ? whole_series_require(out, work)
                                                 : plan_pieces_or_series(out, work, solution);
}

static void add_totals(plan *out, const draft *made) {
    out->method = made->is_piecewise ? METHOD_PIECEWISE : out->method;
    out->pieces += made->pieces;
    for (slong i = 0; i < made->result.region_count; i++) {
        const region *part = &made->regions[i];
        out->degree = FLINT_MAX(out->degree, part->degree);
        if (part->table != NULL) {
            out->table_bytes += part->table->row_count * part->table->row_bytes;
        }
    }
}

static status plan_request(plan *out, const char **refusal, const request *wanted,
                           const progress *watcher) {
    field *K = wanted->K;
    job work = {.wanted = wanted,
                .type = wanted->type,
                .memory = field_pool(K),
                .log = field_log(K),
                .y = request_open(wanted, wanted->ends),
                .is_complex = wanted->is_complex,
                .watcher = watcher,
                .spent = POOL_NEW(field_pool(K), slong, 1),
                .refusal = refusal};
    work.allowed = job_allowance(&work, wanted->tolerance);
    evaluator *evaluators = POOL_NEW(work.memory, evaluator, wanted->derivatives + 1);
    *out = (plan){.request = wanted, .evaluators = evaluators, .method = METHOD_SERIES};
    work.log->where = wanted->domain_place;
    continued solution = {0};
    const bool is_fixed = wanted->type->type == TYPE_FIXED;
    if ((wanted->method != METHOD_SERIES || is_fixed) &&
        continue_solution(&solution, &work) != STATUS_OK) {
        return work.log->status;
    }
    out->stood_for[0] = solution.stood_for[0];
    out->stood_for[1] = solution.stood_for[1];
    out->enclosed = solution.y;
    out->folded = solution.domain.symmetry;
    bound share = bound_si(0);
    region *regions = NULL;
    slong region_count = 0;
    for (; work.derivative <= wanted->derivatives; work.derivative++) {
        draft made = draft_new();
        *work.spent = 0;
        enclosure_renew_budget(work.y);
        enclosure_renew_budget(solution.y != NULL ? solution.y : work.y);
        if (plan_evaluator(&made, &work, &solution) != STATUS_OK) {
            return work.log->status;
        }
        made.result.proved = report_bound(work.memory, wanted->tolerance, made.share);
        report_floor(&made.result.proved, work.memory, made.regions, made.result.region_count);
        for (slong i = 0; i < made.result.region_count; i++) {
            *POOL_APPEND(work.memory, regions, region_count) = made.regions[i];
        }
        evaluators[work.derivative] = made.result;
        add_totals(out, &made);
        share = bound_max(share, made.share);
    }
    out->proved = report_bound(work.memory, wanted->tolerance, share);
    report_floor(&out->proved, work.memory, regions, region_count);
    return STATUS_OK;
}

/* A formula may have two routes, and each is tried at most once. If both fail, the failure of its
 * parts is reported, unless the other is about the tolerance, the format or the one series. */
status plan_solution(plan *out, const request *wanted, const progress *watcher) {
    diag *log = field_log(wanted->K);
    const char *refusal = NULL;
    const request *preferred = fallback_preferred(wanted);
    if (preferred != NULL && plan_request(out, &refusal, preferred, watcher) == STATUS_OK) {
        return STATUS_OK;
    }
    const diag_message of_parts = log->failure;
    diag_forgive(log);
    if (plan_request(out, &refusal, wanted, watcher) == STATUS_OK ||
        log->failure.cause == refusal || wanted->method == METHOD_SERIES) {
        return log->status;
    }
    if (preferred != NULL) {
        log->failure = of_parts;
        return log->status;
    }
    const request *plain = fallback_to_parts(wanted);
    return plain != NULL ? plan_request(out, &refusal, plain, watcher) : log->status;
}
