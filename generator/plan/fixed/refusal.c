/* The messages of "Refusals" in docs/fixed-point.md. */
#include "plan/fixed/refusal.h"

#include "plan/report.h"

enum { PEAK_BITS = 5 }; /* the scan's peak is within 2^-5 of the true one */

static bound step_of(const format *type) {
    return bound_2exp(format_step_exponent(type));
}

static bound true_peak(const fixed_scan *seen) {
    return up_add(seen->peak, bound_scale(seen->peak, -PEAK_BITS));
}

static bool fits(const format *type, bound size) {
    return bound_less(size, bound_2exp(type->max_exponent));
}

bool fixed_is_near_limit(const job *work, const fixed_scan *seen) {
    const format *output = work->wanted->output;
    return !work->wanted->saturates &&
           !fits(output,
                 up_add(true_peak(seen), allowance_near(&work->allowed, output, seen->peak)));
}

/* The error that the tolerance itself allows where the results are largest. */
static bound most_allowed(const allowance *allowed, const format *output, bound peak) {
    return up_add(up_mul(allowed->ulp, step_of(output)),
                  up_add(allowed->abs, up_mul(allowed->rel, peak)));
}

static status suggest_output(const job *work, const fixed_scan *largest, bound least_peak) {
    const bound size =
        bound_max(true_peak(largest), bound_2exp(work->wanted->output->max_exponent));
    const format *wider = format_holding(work->wanted->output->precision, AS_ARF(size));
    if (wider == NULL) {
        return diag_remedy(work->log,
                           "no 32-bit format holds it: narrow the domain, scale the "
                           "solution down, or use type = \"float\"%s",
                           FIXED_OR_SATURATE);
    }
    const bool is_too_fine =
        bound_is_zero(work->allowed.ulp) &&
        bound_less(most_allowed(&work->allowed, wider, least_peak), step_of(wider));
    return diag_remedy(work->log,
                       "use type = { input = \"%s\", output = \"%s\" }%s, or narrow the domain%s",
                       work->type->name, wider->name,
                       is_too_fine ? " and tolerance = { ulp = 1 }" : "", FIXED_OR_SATURATE);
}

status fixed_refuse_size(const job *work, const span_of_domain *domain, const fixed_scan *seen) {
    job culprit = *work;
    fixed_scan largest = *seen;
    bound least_peak = work->derivative > 0 ? bound_si(0) : seen->peak;
    for (job next = *work; next.derivative++ < work->wanted->derivatives &&
                           fits(format_fixed(FIXED_BITS, FIXED_BITS), largest.peak);) {
        fixed_scan later;
        *next.spent = 0;
        if (fixed_scan_domain(&later, &next, domain) != STATUS_OK) {
            return work->log->status;
        }
        least_peak = bound_min(least_peak, later.peak);
        if (bound_less(largest.peak, later.peak)) {
            largest = later;
            culprit = next;
        }
    }
    const format *output = work->wanted->output;
    fmpq *peak = pool_fmpq(work->memory, 1);
    arf_get_fmpq(peak, AS_ARF(largest.peak));
    job_refuse(work, work->wanted->type_place,
               "%s reaches a size of %s at x = %s, and %s holds only sizes below 2^%ld%s",
               job_subject(&culprit), format_digits(work->memory, peak, 6, ARF_RND_NEAR),
               format_decimal(work->memory, work->type, AS_ARF(largest.peak_at)), output->name,
               output->max_exponent, fits(output, largest.peak) ? ", errors included" : "");
    return suggest_output(work, &largest, least_peak);
}

static status report_method_miss(const job *work, bound worst) {
    return report_miss(work, worst, work->wanted->method == METHOD_SERIES ? "one series" : "pieces",
                       "");
}

status fixed_refuse_tolerance(const job *work, bound worst) {
    const format *output = work->wanted->output;
    const bool is_series = work->wanted->method == METHOD_SERIES;
    if (!is_series &&
        !bound_less(allowance_near(&work->allowed, output, bound_si(0)), step_of(output))) {
        return fixed_refuse_pieces(work);
    }
    report_method_miss(work, worst);
    return diag_remedy(work->log, is_series
                                      ? "shorten the domain, or leave `method` out to use pieces"
                                      : "ask for { ulp = 1 }, which is one step of the output");
}

status fixed_check_request(const job *work, const span_of_domain *domain, const fixed_scan *seen) {
    const format *output = work->wanted->output;
    if (!work->wanted->saturates && !fits(output, up_add(seen->peak, step_of(output)))) {
        return fixed_refuse_size(work, domain, seen);
    }
    if (bound_is_zero(seen->peak) || bound_less(bound_scale(step_of(output), -1),
                                                most_allowed(&work->allowed, output, seen->peak))) {
        return STATUS_OK;
    }
    report_method_miss(work, seen->peak_at);
    return diag_remedy(work->log,
                       "one step of the output is 2^%ld: ask for { ulp = 1 }, or give the output "
                       "more fraction bits",
                       format_step_exponent(output));
}
