/* Plans the stages, and has the inputs near ties found. */
#include "plan/rounded/rounded.h"

#include "plan/rounded/ends.h"
#include "plan/rounded/search.h"

enum {
    /* The margin of the first test. About one input in 2^(COARSE_BITS - 25) fails it, which costs
     * less than another term in the polynomials would. */
    COARSE_BITS = 36,
    TIE_RUN_BYTES = 8
};

bool rounded_is_wanted(const request *wanted) {
    const fmpq *ulp = wanted->tolerance.ulp;
    return wanted->type->type == TYPE_FLOAT && ulp != NULL && fmpz_is_one(fmpq_numref(ulp)) &&
           fmpz_equal_si(fmpq_denref(ulp), 2);
}

static status check_request(const request *wanted) {
    diag *log = field_log(wanted->K);
    log->where = wanted->tolerance_place;
    if (wanted->parameter_count > 0) {
        diag_fail(log, STATUS_CANNOT,
                  "correct rounding needs a search of every input, which run-time parameters make "
                  "too many");
        return diag_remedy(log, "give each parameter a value in `constants`, or leave `tolerance` "
                                "out");
    }
    if (wanted->is_complex) {
        diag_fail(log, STATUS_CANNOT, "a complex solution cannot be correctly rounded");
        return diag_remedy(log, "allow tolerance = { ulp = 2 }; rounding the two parts alone may "
                                "cost 0.71 ulp");
    }
    if (wanted->floor != NULL && !fmpq_is_zero(wanted->floor)) {
        diag_fail(log, STATUS_CANNOT, "a correctly rounded result cannot have a floor");
        return diag_remedy(log, "leave `floor` out, or allow tolerance = { ulp = 1 }");
    }
    return STATUS_OK;
}

/* Plans again at 1 ulp, to suggest a tolerance that works. If that fails too, its cause is the one
 * to report. */
static status refuse_stage(const request *wanted, const progress *watcher) {
    pool *memory = field_pool(wanted->K);
    diag *log = field_log(wanted->K);
    const char *cause =
        log->status != STATUS_OK
            ? pool_format(memory, "correct rounding needs %d bits in double, but %s", FINE_BITS,
                          log->failure.cause)
            : "correct rounding needs a table that holds every zero, and the "
              "domain has too many";
    request *looser = POOL_NEW(memory, request, 1);
    fmpq *one = pool_fmpq(memory, 1);
    fmpq_one(one);
    *looser = *wanted;
    looser->tolerance.ulp = one;
    plan unused;
    diag_forgive(log);
    if (plan_solution(&unused, looser, watcher) != STATUS_OK) {
        return log->status;
    }
    log->where = wanted->tolerance_place;
    diag_fail(log, STATUS_CANNOT, "%s", cause);
    return diag_remedy(log, "tolerance = { ulp = 1 } can be reached%s; or %sshorten the domain",
                       unused.proved.floor != NULL ? ", with a floor" : "",
                       wanted->method == METHOD_SERIES ? "leave `method` out, or " : "");
}

/* False after a failure, or if the stage has a floor. Its error leaves the test 2^-FINE_BITS for
 * its own roundings, and for an error that is relative to the result rather than to the value. */
static bool plan_stage(rounding_stage *out, const float_domain *domain, slong test_bits,
                       optimize aim, const progress *watcher) {
    const bound error = down_sub(bound_2exp(-test_bits), bound_2exp(-FINE_BITS));
    out->test_bits = test_bits;
    if (plan_solution(&out->kernels, float_domain_widen(domain, error, aim), watcher) !=
        STATUS_OK) {
        return false;
    }
    float_domain_narrow(&out->kernels, domain);
    return out->kernels.proved.floor == NULL;
}

/* For speed, a coarse stage goes first, unless the fine one is a polynomial that is as short. */
static bool plan_stages(rounding_plan *out, const float_domain *domain, const progress *watcher) {
    rounding_stage fine;
    if (!plan_stage(&fine, domain, FINE_BITS - 1, OPTIMIZE_SIZE, watcher)) {
        return false;
    }
    const plan *coarse = &out->stages->kernels;
    out->stage_count = domain->wanted->optimize == OPTIMIZE_SPEED &&
                       plan_stage(out->stages, domain, COARSE_BITS, OPTIMIZE_SPEED, watcher) &&
                       (fine.kernels.table_bytes > 0 || coarse->degree < fine.kernels.degree);
    diag_forgive(field_log(domain->wanted->K));
    out->stages[out->stage_count++] = fine;
    return true;
}

/* The request in float, by the route that the last stage took. */
static plan summary_of(const request *wanted, rounding_plan *made) {
    pool *memory = field_pool(wanted->K);
    const request *route = made->stages[made->stage_count - 1].kernels.request;
    request *own = POOL_NEW(memory, request, 1);
    *own = *wanted;
    own->solution = route->solution;
    own->formula = route->formula;
    own->derived_text = route->derived_text;
    plan out = {.request = own,
                .rounded = made,
                .evaluators = POOL_NEW(memory, evaluator, wanted->derivatives + 1),
                .proved = {.ulp = "0.5"},
                .method = METHOD_SERIES};
    for (slong i = 0; i < made->stage_count; i++) {
        const plan *stage = &made->stages[i].kernels;
        out.pieces += stage->pieces;
        out.degree = FLINT_MAX(out.degree, stage->degree);
        out.table_bytes += stage->table_bytes;
        out.method = stage->method == METHOD_PIECEWISE ? METHOD_PIECEWISE : out.method;
    }
    return out;
}

status rounded_plan(plan *out, const request *wanted, const progress *watcher, size_t jobs) {
    pool *memory = field_pool(wanted->K);
    rounding_plan *made = POOL_NEW(memory, rounding_plan, 1);
    float_domain domain;
    if (check_request(wanted) != STATUS_OK || float_domain_open(&domain, wanted) != STATUS_OK) {
        return field_status(wanted->K);
    }
    if (!plan_stages(made, &domain, watcher)) {
        return refuse_stage(wanted, watcher);
    }
    *out = summary_of(wanted, made);
    made->ties = POOL_NEW(memory, tie_list, wanted->derivatives + 1);
    const plan *fine = &made->stages[made->stage_count - 1].kernels;
    search_task task = {.fine = fine,
                        .y = fine->enclosed != NULL
                                 ? fine->enclosed
                                 : request_open(fine->request, fine->request->ends),
                        .first = float_domain_plain_end(&domain, 0),
                        .last = float_domain_plain_end(&domain, 1),
                        .watcher = watcher,
                        .jobs = jobs};
    for (slong k = 0; k <= wanted->derivatives && field_ok(wanted->K); k++) {
        task.derivative = k;
        out->evaluators[k].proved = out->proved;
        if (float_domain_specials(&out->evaluators[k], &domain, k) == STATUS_OK) {
            search_ties(&made->ties[k], &task);
        }
        out->table_bytes += made->ties[k].count > 1 ? TIE_RUN_BYTES * made->ties[k].count : 0;
    }
    return field_status(wanted->K);
}
