/* Names the worst witness, or how far the path gets. */
#include "plan/family/refusal.h"

#include "base/text.h"
#include "plan/family/narrower.h"

/* A bound can be this many times the true error, so a box that misses by less may be as wide as
 * twice the precision allows. It is kept if at most one in MISS_SHARE ordinary witnesses miss. */
enum { SHOWN_DIGITS = 2, NARROW_MISS = 1000, MISS_SHARE = 8 };

const char *refusal_share_text(pool *memory, bound share) {
    fmpq *exact = pool_fmpq(memory, 1);
    arf_get_fmpq(exact, AS_ARF(share));
    return format_digits(memory, exact, SHOWN_DIGITS, ARF_RND_CEIL);
}

static const char *place_text(const request *wanted, const extreme *worst) {
    pool *memory = field_pool(wanted->K);
    text words = text_new(memory);
    text_format(&words, "%s = %s", wanted->variable,
                format_decimal(memory, wanted->type, AS_ARF(worst->x)));
    for (slong i = 0; i < wanted->parameter_count; i++) {
        text_format(&words, ", %s = %s", wanted->parameters[i].name,
                    format_decimal(memory, wanted->type, AS_ARF(worst->parameters[i])));
    }
    return words.data;
}

static status refuse_tolerance(const request *wanted, const extreme *worst, const char *narrower) {
    pool *memory = field_pool(wanted->K);
    diag *log = field_log(wanted->K);
    const char *subject = "the bound on the error";
    if (worst->derivative > 0) {
        subject = pool_format(memory, "%s of derivative %ld", subject, (long)worst->derivative);
    }
    const char *size = "not finite";
    if (bound_is_finite(worst->share)) {
        size =
            pool_format(memory, "%s times the tolerance", refusal_share_text(memory, worst->share));
    }
    log->where = wanted->tolerance_place;
    diag_fail(log, STATUS_CANNOT,
              "the ranges are too wide for the tolerance: the worst point is %s, where %s is %s, "
              "even in twice the precision",
              place_text(wanted, worst), subject, size);
    const char *other = wanted->method == METHOD_AUTO ? "" : "; or leave `method` out";
    if (narrower == NULL) {
        return diag_remedy(log, "loosen the tolerance%s", other);
    }
    return diag_remedy(log, "narrow the box to %s, or loosen the tolerance%s", narrower, other);
}

/* Nothing has searched the parts of a formula that depend on its one solution. */
static status refuse_formula(const request *wanted, const extreme *worst) {
    diag *log = field_log(wanted->K);
    log->where = wanted->formula_place;
    diag_fail(log, STATUS_CANNOT,
              "the formula is not real and finite, or loses all its digits, at %s",
              place_text(wanted, worst));
    return diag_remedy(log, "keep the domain and the ranges away from there");
}

static status refuse_domain(const family_source *source, bound farthest, const char *narrower) {
    const request *wanted = source->wanted;
    diag *log = field_log(wanted->K);
    const char *reached = refusal_share_text(field_pool(wanted->K), farthest);
    const char *variable = source->start.wanted->variable;
    if (wanted->method == METHOD_SERIES) {
        log->where = wanted->method_place;
        diag_fail(log, STATUS_CANNOT, "over these ranges, one series reaches only to about %s = %s",
                  variable, reached);
    } else {
        log->where = wanted->domain_place;
        diag_fail(log, STATUS_CANNOT,
                  "over these ranges, steps within the limit of %d reach only to about %s = %s",
                  PATH_STEP_LIMIT, variable, reached);
    }
    const char *other = wanted->method == METHOD_SERIES ? ", or leave `method` out" : "";
    if (narrower == NULL) {
        return diag_remedy(log, "pin the solution down nearer to the domain%s", other);
    }
    return diag_remedy(log, "narrow the box to %s%s", narrower, other);
}

static bool is_narrow_miss(const witness_balls *found) {
    return bound_less(found->worst.share, bound_si(NARROW_MISS)) &&
           found->ordinary_misses * MISS_SHARE <= found->ordinary_count;
}

static void warn_of_nan(const request *wanted, const extreme *worst, const char *narrower) {
    pool *memory = field_pool(wanted->K);
    diag *log = field_log(wanted->K);
    log->where = wanted->tolerance_place;
    diag_warn(log,
              pool_format(memory,
                          "even twice the precision misses the tolerance in a part of the box, "
                          "which gives NaN, as at %s",
                          place_text(wanted, worst)),
              pool_format(memory, "to avoid that, narrow the box to %s", narrower));
}

status refusal_report(const family_source *source, const careful_choice *wide) {
    const request *wanted = source->wanted;
    if (wide->route != NULL) {
        const char *narrower = narrower_fields(source, wide);
        if (narrower == NULL && wanted->solution == NULL && wanted->inner != NULL &&
            !bound_is_finite(wide->found.worst.share)) {
            return refuse_formula(wanted, &wide->found.worst);
        }
        if (narrower == NULL || !is_narrow_miss(&wide->found)) {
            return refuse_tolerance(wanted, &wide->found.worst, narrower);
        }
        warn_of_nan(wanted, &wide->found.worst, narrower);
        return STATUS_OK;
    }
    /* Why steps cannot be taken matters only now that one series does not even converge. */
    if (source->step.wanted != NULL && source->step.count == 0) {
        symbolic_solution again;
        symbolic_at_centre(&again, wanted);
    }
    const status so_far = field_status(wanted->K);
    return so_far != STATUS_OK
               ? so_far
               : refuse_domain(source, wide->reached, narrower_fields(source, wide));
}
