/* Decides whether a table is worth trying and over which inputs, and builds the family once more.
 */
#include "plan/family/patch/area.h"

#include "plan/family/lower.h"
#include "program/interpret.h"

enum {
    NARROWEST_BITS = 14, /* a column has about 2^-this of the inputs, or more */
    GAP_BITS = 18,       /* the series serves within 2^-this of them from its point */
    WIDE_GAP_BITS = 7,   /* or this, where a power of x would need a column for each binade */
    TAIL_BITS = 24,      /* the tails of the series that are modelled are below the tolerance */
    TERM_LIMIT = 72,     /* of those series, in double; float gets half */
    SEGMENT_LIMIT = 96,
    FAR_BITS = 1,   /* a table reaches 2^this times as far out as the steps do */
    LEAST_ORDER = 8 /* of the models, which get one more for every two bits */
};

rectangle area_rectangle(const patch_area *all, interval inputs, band part) {
    return (rectangle){{inputs, {all->borders[part.first], all->borders[part.first + part.count]}}};
}

bool area_halve(bound *middle, const patch_area *all, interval inputs) {
    *middle = bound_round(all->wanted->type, box_middle(inputs), ARF_RND_NEAR);
    return bound_less(all->narrowest, box_width(inputs));
}

/* Its powers, logarithms and other calls; with `of_x`, only those that depend on x. */
static slong count_calls(const family_series *series, bool of_x) {
    const program *code = &series->code->form;
    slong count = 0;
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        count += opcode_is_function(at->op) && at->op != OP_PREVAIL && (at->varies || !of_x);
    }
    return count;
}

/* A patch takes about as long as a loop, or as a short series with one call. */
static bool is_slow(const family *f) {
    return f->start.code == NULL || f->in_pairs ||
           (f->looped != NULL ? f->looped : f)->segment_count > 0 ||
           count_calls(&f->start, false) + (f->looped != NULL) > 1;
}

/* Whether a range is wide enough that its patches' axes are normal values of the type, and that the
 * narrowest of them has several values. */
static bool is_roomy(const format *type, interval range) {
    enum { LEAST_VALUE_BITS = 18 };
    const slong size = bound_exponent(box_width(range));
    return size > bound_exponent(interval_most(range)) - type->precision + LEAST_VALUE_BITS &&
           size > type->min_exponent / 2 && size < type->max_exponent / 2;
}

/* Border k is the least value whose cell has at least that number, as the program computes it. */
static void find_borders(patch_area *all, pool *scratch) {
    const format *type = all->wanted->type;
    const interval range = interval_between(all->wanted->parameters->rounded_ends);
    interpreter *run = interpreter_new(scratch, all->cell_number, RUN_UNFUSED, 0);
    run->values[2].integer = CELLS - 1;
    all->borders[0] = range.low;
    all->borders[CELLS] = range.high;
    for (slong k = 1; k < CELLS; k++) {
        slong below = bound_rank(type, range.low), above = bound_rank(type, range.high);
        while (below + 1 < above) {
            const slong middle = below + (slong)(((ulong)above - (ulong)below) / 2);
            interpreter_set(run, STEP_INPUT, bound_unrank(type, middle));
            interpreter_set(run, 1, all->density); /* which has every step run again */
            interpreter_run(run);
            *((slong)interpreter_result(run, 0).integer >= k ? &above : &below) = middle;
        }
        all->borders[k] = bound_unrank(type, above);
    }
}

/* The series serves the inputs around the point. It is short there, and unlike a fit it gives the
 * exact first value or limit, and small results with a small relative error. */
static interval gap_of(const family *exact, const family_source *source, interval inputs) {
    const request *wanted = exact->wanted;
    if (source->start.centre == NULL) {
        return interval_point(inputs.low);
    }
    const slong bits = count_calls(&exact->start, true) > 0 ? WIDE_GAP_BITS : GAP_BITS;
    const interval point = lower_range(wanted, source->start.centre);
    const interval near = interval_widen(point, bound_scale(box_width(inputs), -bits));
    const interval gap = {bound_round(wanted->type, near.low, ARF_RND_FLOOR),
                          bound_round(wanted->type, near.high, ARF_RND_CEIL)};
    const bool is_outside =
        bound_less(point.high, inputs.low) || bound_less(inputs.high, point.low);
    return is_outside ? interval_point(inputs.low) : interval_clamp(gap, inputs);
}

/* The domain, less what the series serve better: the inputs next to a singular end, and those far
 * beyond the place from which an expansion at infinity serves. */
static interval inputs_of(const family *f, const family_source *source) {
    const format *type = f->wanted->type;
    interval inputs = interval_between(f->wanted->rounded_ends);
    if (source->start.far != NULL && f->on_scaled != NULL) {
        const interval far = interval_clamp(f->on_scaled->served, inputs);
        const bound reach = bound_scale(bound_max(interval_least(far), bound_si(1)), FAR_BITS);
        inputs = interval_clamp((interval){bound_neg(reach), reach}, inputs);
    }
    const bound margin = bound_scale(box_width(inputs), 1 - NARROWEST_BITS);
    if (source->step.ends[0] != NULL) {
        inputs.low = up_add(inputs.low, margin);
    }
    if (source->step.ends[1] != NULL) {
        inputs.high = up_sub(inputs.high, margin);
    }
    return (interval){bound_round(type, inputs.low, ARF_RND_CEIL),
                      bound_round(type, inputs.high, ARF_RND_FLOOR)};
}

/* The same series, for a request whose domain is only these inputs. */
static const symbolic_solution *narrowed(pool *scratch, const symbolic_solution *all,
                                         interval inputs) {
    request *wanted = POOL_NEW(scratch, request, 1);
    *wanted = *all->wanted;
    for (int side = 0; side < 2; side++) {
        arf_srcptr end = bound_keep(scratch, side == 0 ? inputs.low : inputs.high);
        if (!arf_equal(end, wanted->rounded_ends[side])) {
            wanted->rounded_ends[side] = end;
            wanted->ends[side] = number_arf(wanted->K, end);
        }
    }
    symbolic_solution *out = POOL_NEW(scratch, symbolic_solution, 1);
    *out = *all;
    out->wanted = wanted;
    out->ends[0] = out->ends[1] = NULL;
    return out;
}

static bool build_exact(patch_area *all, pool *scratch, family_source *source, slong bits,
                        bool has_steps) {
    const slong terms = all->wanted->type->type == TYPE_FLOAT ? TERM_LIMIT / 2 : TERM_LIMIT;
    path_request way = {.start_term_limit = has_steps ? terms : 2 * terms,
                        .term_limit = terms,
                        .is_unprinted = true,
                        .most = {bound_2exp(-bits - TAIL_BITS),
                                 bound_2exp(has_steps ? TAIL_BITS / 2 : TAIL_BITS), bound_si(1)}};
    if (!family_source_serves(&way, source, has_steps)) {
        return false;
    }
    way.start = narrowed(scratch, way.start, all->inputs);
    way.step = has_steps ? narrowed(scratch, way.step, all->inputs) : NULL;
    bound reached;
    return path_build(&all->exact, &reached, scratch, &way) &&
           all->exact.segment_count <= SEGMENT_LIMIT;
}

bool area_open(patch_area *out, pool *memory, pool *scratch, const family *f, family_source *source,
               slong bits) {
    const request *wanted = f->wanted;
    const interval range = interval_between(wanted->parameters->rounded_ends);
    if (wanted->parameter_count != 1 || wanted->optimize != OPTIMIZE_SPEED ||
        wanted->method == METHOD_SERIES || !is_slow(f) || !is_roomy(wanted->type, range)) {
        return false;
    }
    /* This derives the steps if no route has, and they know which ends are singular. */
    const bool has_steps = family_source_serves(&(path_request){0}, source, true);
    const interval inputs = inputs_of(f, source);
    if (!is_roomy(wanted->type, inputs)) {
        return false;
    }
    *out = (patch_area){.wanted = wanted,
                        .inputs = inputs,
                        .narrowest = bound_scale(box_width(inputs), -NARROWEST_BITS),
                        .order = bits / 2 + LEAST_ORDER,
                        .cell_number = patch_cell_number(memory, wanted),
                        .density = bound_round(
                            wanted->type, up_div(bound_si(CELLS), box_width(range)), ARF_RND_NEAR)};
    if (!(has_steps && build_exact(out, scratch, source, bits, true)) &&
        !build_exact(out, scratch, source, bits, false)) {
        return false;
    }
    out->gap = gap_of(&out->exact, source, inputs);
    find_borders(out, scratch);
    return true;
}
