/* Decides whether a family gets a table, and whether that is of y or of a root of it. */
#include "plan/family/patch/table.h"

#include "plan/family/allowed.h"
#include "plan/family/lower.h"
#include "plan/family/patch/tiling.h"
#include "program/interpret.h"

enum {
    BITS_A_BLOCK = 11,   /* of the tolerance */
    NARROWEST_BITS = 14, /* a column has about 2^-this of the inputs, or more */
    GAP_BITS = 18,       /* the series serves within 2^-this of them from its point */
    WIDE_GAP_BITS = 7,   /* or this, where a power of x would need a column for each binade */
    TAIL_BITS = 24,      /* the tails of the series that are modelled are below the tolerance */
    TERM_LIMIT = 72,     /* of those series, in double; float gets half */
    SEGMENT_LIMIT = 96,
    MOST_SQUARINGS = 5,
    ROOT_SPARE_BITS = 4, /* each squaring doubles the rounding errors, which need this many */
    /* Times, in sixteenths of that of a patch. */
    ROOT_COST = 2,
    SERIES_COST = 128,
    BYTES_A_COST = 8192 /* a larger table misses the cache more */
};

slong patch_column_parts(const patch_column *column) {
    slong parts = 1;
    for (slong i = 0; i < column->patch_count; i++) {
        parts = FLINT_MAX(parts, CELLS / column->patches[i].part.count);
    }
    return parts;
}

slong patch_table_bytes(const patch_table *patches) {
    const patch_programs *own = &patches->programs;
    return patches->patch_count * own->whole->type->bytes *
           (patch_size(own->blocks) + 2 * (slong)SIDES);
}

/* Its powers, roots and other calls; with `of_x`, only those that depend on x. */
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
static void find_borders(patch_field *all, pool *scratch, const program *cell_number,
                         bound density) {
    const format *type = all->wanted->type;
    const interval range = interval_between(all->wanted->parameters->rounded_ends);
    interpreter *run = interpreter_new(scratch, cell_number, RUN_UNFUSED, 0);
    run->values[2].integer = CELLS - 1;
    all->borders[0] = range.low;
    all->borders[CELLS] = range.high;
    for (slong k = 1; k < CELLS; k++) {
        slong below = bound_rank(type, range.low), above = bound_rank(type, range.high);
        while (below + 1 < above) {
            const slong middle = below + (slong)(((ulong)above - (ulong)below) / 2);
            interpreter_set(run, STEP_INPUT, bound_unrank(type, middle));
            interpreter_set(run, 1, density); /* which has every step run again */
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

/* The family again, with series that are unrolled and far more accurate than the tolerance. */
static bool build_exact(family *out, pool *scratch, family_source *source, bool has_steps) {
    const request *wanted = source->wanted;
    const slong terms = wanted->type->type == TYPE_FLOAT ? TERM_LIMIT / 2 : TERM_LIMIT;
    path_request way = {.start_term_limit = has_steps ? terms : 2 * terms,
                        .term_limit = terms,
                        .most = {bound_scale(tolerance_tightest(wanted), -TAIL_BITS),
                                 bound_2exp(has_steps ? TAIL_BITS / 2 : TAIL_BITS), bound_si(1)}};
    bound reached;
    return family_source_serves(&way, source, has_steps) &&
           path_build(out, &reached, scratch, &way) && out->segment_count <= SEGMENT_LIMIT;
}

/* The share of the inputs that have no patch. */
static bound left_over(const patch_field *all, const patch_table *patches) {
    bound width = bound_si(0);
    for (slong i = 0; i < patches->column_count; i++) {
        if (patches->columns[i].patch_count == 0) {
            width =
                up_add(width, box_width(interval_clamp(patches->columns[i].inputs, all->inputs)));
        }
    }
    return up_div(width, box_width(all->inputs));
}

/* The mean time beyond that of a patch, for x that are spread evenly. */
static bound cost_of(const patch_field *all, const patch_table *patches) {
    const slong own = patch_table_bytes(patches) / BYTES_A_COST +
                      (patches->programs.form.squarings > 0 ? ROOT_COST : 0);
    return up_add(up_mul(left_over(all, patches), bound_si(SERIES_COST)), bound_si(own));
}

static patch_table cheaper_table(pool *memory, pool *scratch, const patch_field *all,
                                 const family *exact, slong bits) {
    const slong blocks = (bits + BITS_A_BLOCK - 1) / BITS_A_BLOCK;
    const survey values = survey_family(scratch, all, exact);
    const patch_table plain = patch_tiling(memory, all, &values, blocks);
    const slong squarings =
        FLINT_MIN(all->wanted->type->precision - bits - ROOT_SPARE_BITS, MOST_SQUARINGS);
    if (values.tile_count == 0 || squarings < 1 ||
        !bound_less(bound_si(ROOT_COST), cost_of(all, &plain))) {
        return plain;
    }
    const survey roots = survey_root(scratch, all, &values, squarings);
    if (roots.tile_count == 0) {
        return plain;
    }
    const patch_table other = patch_tiling(memory, all, &roots, blocks);
    return bound_less(cost_of(all, &other), cost_of(all, &plain)) ? other : plain;
}

static bool may_have_table(const family *f) {
    const request *wanted = f->wanted;
    return wanted->parameter_count == 1 && wanted->optimize == OPTIMIZE_SPEED &&
           wanted->method != METHOD_SERIES && is_slow(f) &&
           is_roomy(wanted->type, interval_between(wanted->rounded_ends)) &&
           is_roomy(wanted->type, interval_between(wanted->parameters->rounded_ends));
}

const patch_table *patch_table_plan(pool *memory, const family *f, family_source *source) {
    const request *wanted = f->wanted;
    const slong bits = 1 - bound_exponent(tolerance_tightest(wanted));
    if (!may_have_table(f) || bits > wanted->type->precision - 3) {
        return NULL;
    }
    const interval inputs = interval_between(wanted->rounded_ends);
    const bound range = box_width(interval_between(wanted->parameters->rounded_ends));
    const bound density = bound_round(wanted->type, up_div(bound_si(CELLS), range), ARF_RND_NEAR);
    const program *cell_number = patch_cell_number(memory, wanted);
    patch_field all = {.wanted = wanted,
                       .inputs = inputs,
                       .narrowest = bound_scale(box_width(inputs), -NARROWEST_BITS),
                       .order = bits / 2 + 8};
    pool scratch;
    pool_init(&scratch);
    find_borders(&all, &scratch, cell_number, density);
    patch_table *out = POOL_NEW(memory, patch_table, 1);
    family exact;
    if (build_exact(&exact, &scratch, source, true) ||
        build_exact(&exact, &scratch, source, false)) {
        all.gap = gap_of(&exact, source, inputs);
        *out = cheaper_table(memory, &scratch, &all, &exact, bits);
    }
    pool_clear(&scratch);
    out->cell_number = cell_number;
    out->density = density;
    return out->patch_count > 0 && bound_less(left_over(&all, out), bound_2exp(-1)) ? out : NULL;
}
