/* Shrinks the domain toward the solution's point and each range toward 0, ever more, until the box
 * is accepted. Then it tries to give back the whole of one or the other. */
#include "plan/family/narrower.h"

#include "base/text.h"

enum { MOST_HALVINGS = 16, END_BITS = 4 };

/* How many times the domain is halved, and the ranges. With 0, the domain is only cut to the part
 * that the path got through. */
typedef struct {
    slong domain, ranges;
} halvings;

enum { WHOLE = -1 };

typedef struct {
    const request *wanted;
    interval reached; /* the part of the domain that the path got through */
    bound anchor;     /* of the domain */
    bool can_cut_domain;
} narrowing;

static bound nearest_in(interval range, bound a) {
    return bound_min(bound_max(a, range.low), range.high);
}

/* A short value of the type, at most 2^-count of the way from the anchor to the end. */
static bound drawn_in(const format *type, bound anchor, bound end, slong count) {
    const bound way = bound_scale(up_sub(end, anchor), -count);
    if (bound_is_zero(way)) {
        return end;
    }
    const slong grid = bound_exponent(way) - END_BITS;
    const bound steps = bound_scale(up_add(anchor, way), -grid);
    const arf_rnd_t inward = bound_sign(way) > 0 ? ARF_RND_FLOOR : ARF_RND_CEIL;
    return bound_round(type, bound_scale(bound_whole(steps, inward), grid), inward);
}

/* False if nothing is left of the domain, or of a range. */
static bool narrow(request *out, const narrowing *job, halvings by) {
    const request *wanted = job->wanted;
    pool *memory = field_pool(wanted->K);
    parameter *parameters = POOL_NEW(memory, parameter, wanted->parameter_count);
    *out = *wanted;
    out->parameters = parameters;
    for (int side = 0; job->can_cut_domain && by.domain != WHOLE && side < 2; side++) {
        const bound end = drawn_in(wanted->type, job->anchor,
                                   side == 0 ? job->reached.low : job->reached.high, by.domain);
        if (!arf_equal(AS_ARF(end), wanted->rounded_ends[side])) {
            out->rounded_ends[side] = bound_keep(memory, end);
            out->ends[side] = number_arf(wanted->K, out->rounded_ends[side]);
        }
    }
    bool rises = arf_cmp(out->rounded_ends[0], out->rounded_ends[1]) < 0;
    for (slong i = 0; i < wanted->parameter_count; i++) {
        parameters[i] = wanted->parameters[i];
        arf_srcptr *ends = parameters[i].rounded_ends;
        const bound anchor = nearest_in(interval_between(ends), bound_si(0));
        for (int side = 0; by.ranges != WHOLE && side < 2; side++) {
            const bound end = bound_of(ends[side], ARF_RND_NEAR);
            ends[side] = bound_keep(memory, drawn_in(wanted->type, anchor, end, by.ranges));
        }
        rises = rises && arf_cmp(ends[0], ends[1]) < 0;
    }
    return rises;
}

static bool is_accepted(const narrowing *job, halvings by) {
    field *K = job->wanted->K;
    request *wanted = POOL_NEW(field_pool(K), request, 1);
    if (!narrow(wanted, job, by)) {
        return false;
    }
    pool *scratch = pool_child(field_pool(K));
    const witness_grid grid = witness_grid_of(scratch, wanted);
    family_source source = {.wanted = wanted};
    careful_choice wide = {0};
    if (symbolic_at_point(&source.start, wanted) == STATUS_OK) {
        wide = careful_choose(scratch, &source, &grid, KIND_SCALED);
    }
    const bool is_served = field_status(K) == STATUS_OK && careful_is_enough(&wide);
    diag_forgive(field_log(K));
    pool_clear(scratch);
    pool_init(scratch);
    return is_served;
}

static const char *fields_text(const narrowing *job, halvings by) {
    pool *memory = field_pool(job->wanted->K);
    const format *type = job->wanted->type;
    request wanted;
    narrow(&wanted, job, by);
    text words = text_new(memory);
    for (int side = 0; job->can_cut_domain && by.domain != WHOLE && side < 2; side++) {
        const char *infinite = side == 0 ? "-math.huge" : "math.huge";
        text_format(&words, side == 0 ? "domain = { %s, " : "%s }",
                    wanted.ends[side] == NULL
                        ? infinite
                        : format_decimal(memory, type, wanted.rounded_ends[side]));
    }
    for (slong i = 0; by.ranges != WHOLE && i < wanted.parameter_count; i++) {
        const parameter *own = &wanted.parameters[i];
        text_format(&words, "%s%s{ \"%s\", %s, %s }%s", words.length > 0 ? ", " : "",
                    i == 0 ? "parameters = { " : "", own->name,
                    format_decimal(memory, type, own->rounded_ends[0]),
                    format_decimal(memory, type, own->rounded_ends[1]),
                    i + 1 == wanted.parameter_count ? " }" : "");
    }
    return words.data;
}

/* A start at infinity leaves no point to shrink the domain toward. */
static narrowing narrowing_of(const family_source *source, const careful_choice *wide) {
    const request *wanted = source->wanted;
    const interval domain = interval_between(wanted->rounded_ends);
    narrowing job = {.wanted = wanted, .reached = domain};
    job.can_cut_domain = source->start.centre != NULL;
    if (!job.can_cut_domain) {
        return job;
    }
    job.anchor = nearest_in(domain, lower_range(wanted, source->start.centre).low);
    if (wide->route == NULL && interval_holds(domain, wide->reached)) {
        /* The other side may not have been walked, and gets the same length. */
        const bound length = bound_abs(up_sub(wide->reached, job.anchor));
        job.reached = (interval){nearest_in(domain, up_sub(job.anchor, length)),
                                 nearest_in(domain, up_add(job.anchor, length))};
    }
    return job;
}

const char *narrower_fields(const family_source *source, const careful_choice *wide) {
    narrowing job = narrowing_of(source, wide);
    const bool is_cut = wide->route == NULL && job.can_cut_domain;
    if (is_cut && is_accepted(&job, (halvings){0, WHOLE})) {
        return fields_text(&job, (halvings){0, WHOLE});
    }
    for (slong count = 1; count <= MOST_HALVINGS; count += (count + 1) / 2) {
        if (!is_accepted(&job, (halvings){count, count})) {
            continue;
        }
        const halvings wider[] = {{count, WHOLE}, {WHOLE, count}};
        for (size_t i = 0; job.can_cut_domain && i < sizeof wider / sizeof *wider; i++) {
            if (is_accepted(&job, wider[i])) {
                return fields_text(&job, wider[i]);
            }
        }
        return fields_text(&job, (halvings){count, count});
    }
    return NULL;
}
