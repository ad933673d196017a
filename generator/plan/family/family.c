/* Tries methods to compute a family, from the cheapest, until one passes the check. */
#include "plan/family/family.h"

#include "base/text.h"
#include "frobenius/solution.h"
#include "plan/family/check.h"
#include "plan/family/loop_path.h"
#include "plan/family/patch_table.h"

typedef struct {
    bool in_pairs;
    bool has_steps;
    bool may_nest;
    slong terms;       /* at most, in double; float gets half */
    slong tail_bits;   /* the tail is this many bits below the tolerance */
    slong growth_bits; /* the terms may grow by this many; 0 for any number */
} family_attempt;

/* A tail is measured against the first terms, which may be far larger than what the tolerance is
 * measured against. So each way is tried again with a smaller one. */
static const family_attempt ATTEMPTS[] = {
    {.may_nest = true, .terms = 96, .tail_bits = 2},
    {.may_nest = true, .terms = 96, .tail_bits = 10},
    {.terms = 96, .tail_bits = 10},
    {.has_steps = true, .terms = 44, .tail_bits = 2, .growth_bits = 10},
    {.has_steps = true, .terms = 44, .tail_bits = 7, .growth_bits = 7},
    {.has_steps = true, .terms = 44, .tail_bits = 14, .growth_bits = 2},
    {.in_pairs = true, .terms = 128, .tail_bits = 2},
    {.in_pairs = true, .terms = 128, .tail_bits = 20},
    {.in_pairs = true, .has_steps = true, .terms = 56, .tail_bits = 16, .growth_bits = 16},
    {.in_pairs = true, .has_steps = true, .terms = 64, .tail_bits = 52, .growth_bits = 4},
};

enum { ATTEMPT_COUNT = sizeof ATTEMPTS / sizeof *ATTEMPTS, SHOWN_DIGITS = 2 };

typedef struct {
    const request *wanted;
    symbolic_solution start;
    symbolic_solution step; /* derived when first needed */
    bound reached;
    pool *memory; /* of the last attempt that served the domain, as are the rest */
    path_request way;
    family built;
    family longer;
} family_planner;

static path_request path_request_for(const family_planner *s, const family_attempt *how) {
    const format *type = s->wanted->type;
    /* Nothing is gained by a tail far below the rounding errors. */
    const bound floor = bound_2exp(-(how->in_pairs ? 2 : 1) * type->precision - 3);
    const bound tail = bound_max(bound_scale(check_tightest(s->wanted), -how->tail_bits), floor);
    const bound growth = how->growth_bits > 0 ? bound_2exp(how->growth_bits) : bound_infinity();
    const slong terms = type->type == TYPE_FLOAT ? how->terms / 2 : how->terms;
    return (path_request){.start = &s->start,
                          .step = how->has_steps ? &s->step : NULL,
                          .start_term_limit = terms,
                          .term_limit = terms,
                          .most = {tail, growth, bound_si(1)},
                          .in_pairs = how->in_pairs,
                          .may_nest = how->may_nest};
}

/* False when there are to be no steps. Why they cannot be taken matters only when one series does
 * not even converge, so that failure is dropped if `may_fail`. */
static bool prepare_steps(family_planner *s, bool may_fail) {
    if (s->step.wanted == NULL && symbolic_at_centre(&s->step, s->wanted) != STATUS_OK) {
        s->step.count = 0;
        if (may_fail) {
            diag_forgive(field_log(s->wanted->K));
        }
    }
    return s->step.count > 0;
}

/* Whether it serves the domain; if so it replaces the attempt before. */
static bool build(family_planner *s, const family_attempt *how) {
    const method asked = s->wanted->method;
    if (asked == (how->has_steps ? METHOD_SERIES : METHOD_PIECEWISE) ||
        (how->has_steps && !prepare_steps(s, s->memory != NULL))) {
        return false;
    }
    pool *memory = pool_child(field_pool(s->wanted->K));
    const path_request way = path_request_for(s, how);
    family built;
    const bool serves = path_build(&built, &s->reached, memory, &way);
    pool *spent = serves ? s->memory : memory;
    if (spent != NULL) {
        pool_clear(spent);
        pool_init(spent);
    }
    if (serves) {
        s->memory = memory;
        s->way = way;
        s->built = built;
        s->longer = path_lengthen(&built, memory, &way);
    }
    return serves && field_status(s->wanted->K) == STATUS_OK;
}

static const char *share_text(pool *memory, bound share) {
    fmpq *exact = pool_fmpq(memory, 1);
    arf_get_fmpq(exact, AS_ARF(share));
    return format_digits(memory, exact, SHOWN_DIGITS, ARF_RND_CEIL);
}

static const char *place_text(const request *wanted, const extreme *worst) {
    pool *memory = field_pool(wanted->K);
    text words = text_new(memory);
    text_format(&words, "%s = %s", wanted->variable,
                format_decimal(memory, wanted->type, AS_ARF(worst->at.x)));
    for (slong i = 0; i < wanted->parameter_count; i++) {
        text_format(&words, ", %s = %s", wanted->parameters[i].name,
                    format_decimal(memory, wanted->type, AS_ARF(worst->parameters[i])));
    }
    return words.data;
}

static status refuse_tolerance(const family_planner *s) {
    const request *wanted = s->wanted;
    pool *memory = field_pool(wanted->K);
    diag *log = field_log(wanted->K);
    const check_result found = check_family(s->memory, &s->built, &s->longer, CHECK_ALL);
    const extreme *worst = found.errs ? &found.error : &found.stated;
    const char *subject = found.errs ? "the error" : "the running bound";
    if (worst->derivative > 0) {
        subject = pool_format(memory, "the error of derivative %ld", (long)worst->derivative);
    }
    const char *point = place_text(wanted, worst);
    log->where = wanted->tolerance_place;
    if (worst->at_zero && wanted->tolerance.abs == NULL) {
        diag_fail(log, STATUS_CANNOT, "no relative tolerance can be met at the zero near %s",
                  point);
        const char *size = wanted->type->type == TYPE_FLOAT ? "1e-5" : "1e-12";
        return diag_remedy(log, "add an absolute part, as in { rel = %s, abs = %s }", size, size);
    }
    if (!bound_is_finite(worst->share)) {
        diag_fail(log, STATUS_CANNOT, "the ranges are too wide for a %s: %s is not finite at %s",
                  wanted->type->name, subject, point);
        return diag_remedy(log, "narrow the ranges or the domain");
    }
    diag_fail(log, STATUS_CANNOT,
              "the ranges are too wide for the tolerance: the worst point is %s, where %s is %s "
              "times the tolerance, and it must stay below %s",
              point, subject, share_text(memory, worst->share), share_text(memory, found.limit));
    return diag_remedy(log, "narrow the ranges or the domain, or loosen the tolerance%s",
                       wanted->method == METHOD_AUTO ? "" : "; or leave `method` out");
}

static status refuse_domain(const family_planner *s) {
    const request *wanted = s->wanted;
    diag *log = field_log(wanted->K);
    const char *reached = share_text(field_pool(wanted->K), s->reached);
    const char *variable = wanted->variable;
    if (wanted->method == METHOD_SERIES) {
        log->where = wanted->method_place;
        diag_fail(log, STATUS_CANNOT, "over these ranges, one series reaches only to about %s = %s",
                  variable, reached);
        return diag_remedy(log, "narrow the domain, or leave `method` out");
    }
    log->where = wanted->domain_place;
    diag_fail(log, STATUS_CANNOT,
              "over these ranges, steps within the limit of %d reach only to about %s = %s",
              PATH_STEP_LIMIT, variable, reached);
    return diag_remedy(log, "narrow the domain or the ranges");
}

/* A patch takes about as long as a loop, or as a short series with one call. */
static bool wants_patches(const family *f) {
    slong slow_parts = f->looped != NULL;
    for (const step *at = f->start.code->form.steps;
         at < f->start.code->form.steps + f->start.code->form.count; at++) {
        slow_parts += opcode_is_function(at->op) && at->op != OP_PREVAIL;
    }
    const bool has_steps = (f->looped != NULL ? f->looped : f)->segment_count > 0;
    return (has_steps || f->in_pairs || slow_parts > 1) && f->wanted->optimize == OPTIMIZE_SPEED &&
           f->wanted->method != METHOD_SERIES;
}

static slong table_values(const family *f) {
    const slong segments = f->segment_count + (f->looped != NULL ? f->looped->segment_count : 0);
    const patch_table *own = f->patch_table;
    return 3 * segments + (own != NULL ? own->patch_count * (patch_size(own->blocks) + 2) : 0);
}

static plan plan_of(const family_planner *s, check_result *found) {
    pool *memory = field_pool(s->wanted->K);
    family *f = POOL_NEW(memory, family, 1);
    *f = s->built;
    f->looped = loop_path_find(found, s->memory, f, &s->way);
    f->patch_table = wants_patches(f) ? patch_table_fit(s->memory, &s->longer) : NULL;
    if (f->patch_table != NULL) {
        found->error.share = bound_max(found->error.share, f->patch_table->share);
    }
    f->measured_error = share_text(memory, found->error.share);
    f->measured_bound = share_text(memory, found->stated.share);
    f->parameter_samples = found->parameter_samples;
    f->input_samples = found->input_samples;
    return (plan){.request = s->wanted,
                  .family = f,
                  .method = f->segment_count > 0 ? METHOD_PIECEWISE : METHOD_SERIES,
                  .pieces = f->segment_count + 1,
                  .degree = FLINT_MAX(f->start.shape.terms, f->step.shape.terms) - 1,
                  .table_bytes = table_values(f) * s->wanted->type->bytes};
}

status family_plan(plan *out, const request *wanted, const progress *watcher) {
    diag *log = field_log(wanted->K);
    family_planner s = {.wanted = wanted};
    symbolic_at_point(&s.start, wanted);
    for (slong i = 0; i < ATTEMPT_COUNT && log->status == STATUS_OK; i++) {
        if (watcher != NULL) {
            watcher->report(watcher->context, "checking", i, ATTEMPT_COUNT);
        }
        if (build(&s, &ATTEMPTS[i])) {
            check_result found = check_family(s.memory, &s.built, &s.longer, CHECK_UNTIL_FAILURE);
            if (found.passed) {
                *out = plan_of(&s, &found);
                return STATUS_OK;
            }
        }
    }
    if (log->status != STATUS_OK) {
        return log->status;
    }
    return s.memory != NULL ? refuse_tolerance(&s) : refuse_domain(&s);
}
