/* Halves columns, or their patches, until they fit. The widest are tried first, so where a limit
 * ends that, it is narrow ones that are left to the series. */
#include "plan/family/patch_table.h"

#include <stdlib.h>

#include "frobenius/solution.h"
#include "plan/family/allowed.h"
#include "plan/family/patch.h"
#include "plan/family/patch_program.h"

enum {
    BYTE_LIMIT = 32768,
    WORK_LIMIT = 1024,  /* series expanded for a line of the grid, over all patches tried */
    TRY_WORK = 4,       /* what summing them, and the fit, count as */
    NARROWEST_BITS = 5, /* a column has over half of 2^-this of the domain */
    MOST_PATCHES = 8,   /* of a column */
    SHARE_BITS = 1,     /* a patch may take 2^-this of the tolerance */
    BITS_A_BLOCK = 8    /* of the tolerance */
};

typedef struct {
    pool *memory;
    const family *reference;
    const request *wanted;
    const patch_fitter *patch_fitter;
    bound narrowest;
    slong patch_limit;
    slong work;
    patch_column *queue;
    slong queue_count;
    patch_column *done;
    patch_table out;
} tiling;

slong patch_size(slong blocks) {
    return blocks * (blocks + 1) / 2 * PATCH_BLOCK * PATCH_BLOCK;
}

static void settle(tiling *d, patch_column column) {
    *POOL_APPEND(d->memory, d->done, d->out.column_count) = column;
    d->out.patch_count += column.patch_count;
}

static void enqueue(tiling *d, interval inputs, slong patch_count) {
    if (bound_less(bound_scale(d->narrowest, -1), box_width(inputs))) {
        *POOL_APPEND(d->memory, d->queue, d->queue_count) =
            (patch_column){.inputs = inputs, .patch_count = patch_count};
    } else if (bound_less(inputs.low, inputs.high)) {
        settle(d, (patch_column){.inputs = inputs});
    }
}

static family_runner *runner_over(pool *scratch, const tiling *d, interval inputs) {
    const slong side = fitter_side(d->patch_fitter);
    family_sample *samples = POOL_NEW(scratch, family_sample, side);
    for (slong k = 0; k < side; k++) {
        samples[k] = family_sample_at(d->reference, fitter_point(d->patch_fitter, inputs, k));
    }
    return family_runner_new(scratch, d->reference, (sample_list){samples, side}, RUN_EXACT);
}

static patch_fit fit_patch(tiling *d, family_runner *reference, interval inputs, interval part) {
    const slong side = fitter_side(d->patch_fitter);
    bound *values = POOL_NEW(d->memory, bound, side * side);
    d->work += TRY_WORK + family_runner_length(reference);
    for (slong l = 0; l < side; l++) {
        const bound at = fitter_point(d->patch_fitter, part, l);
        arf_srcptr results = family_run(reference, &at);
        for (slong k = 0; k < side; k++) {
            arf_srcptr y = results + k * family_result_count(d->reference);
            if (!arf_is_finite(y)) {
                return (patch_fit){.share = bound_infinity(), .wants_narrower_x = true};
            }
            values[l * side + k] = bound_of(y, ARF_RND_NEAR);
        }
    }
    return fitter_fit(d->patch_fitter, values, inputs, part);
}

static bool is_good(patch_fit found) {
    return bound_less(found.share, bound_2exp(-SHARE_BITS));
}

/* Fills in the column's patches up to the first that is not good, and returns the worst. */
static patch_fit fit_column(tiling *d, patch_column *column) {
    const interval range = interval_between(d->wanted->parameters->rounded_ends);
    const slong count = column->patch_count;
    table_patch *patches = POOL_NEW(d->memory, table_patch, count);
    column->patches = patches;
    column->x = fitter_axis(d->patch_fitter, column->inputs);
    column->density =
        bound_round(d->wanted->type, up_div(bound_si(count), box_width(range)), ARF_RND_NEAR);
    pool scratch;
    pool_init(&scratch);
    family_runner *reference = runner_over(&scratch, d, column->inputs);
    patch_fit worst = {.share = bound_si(0)};
    for (slong i = 0; i < count && is_good(worst); i++) {
        const interval own = box_part(range, i, count);
        const patch_fit found = fit_patch(d, reference, column->inputs, own);
        patches[i] = (table_patch){fitter_axis(d->patch_fitter, own), found.coefficients};
        worst = bound_less(found.share, worst.share) ? worst : found;
    }
    pool_clear(&scratch);
    return worst;
}

static void try_column(tiling *d, patch_column column) {
    const interval inputs = column.inputs;
    const slong count = column.patch_count;
    if (d->work >= WORK_LIMIT || d->out.patch_count + count > d->patch_limit) {
        settle(d, (patch_column){.inputs = inputs});
        return;
    }
    const patch_fit worst = fit_column(d, &column);
    if (is_good(worst)) {
        d->out.share = bound_max(d->out.share, worst.share);
        settle(d, column);
    } else if (!worst.wants_narrower_x && count < MOST_PATCHES) {
        column.patch_count *= 2;
        try_column(d, column);
    } else {
        enqueue(d, (interval){inputs.low, column.x.middle}, (count + 1) / 2);
        enqueue(d, (interval){column.x.middle, inputs.high}, (count + 1) / 2);
    }
}

/* The series serves the inputs around the point. It is short there, and unlike a fit it gives the
 * exact first value or limit, and small results with a small relative error. */
static void open_columns(tiling *d, interval domain) {
    const format *type = d->wanted->type;
    const interval near =
        interval_widen(lower_range(d->wanted, d->wanted->solution->basis.op.point), d->narrowest);
    const interval gap = {bound_max(bound_round(type, near.low, ARF_RND_FLOOR), domain.low),
                          bound_min(bound_round(type, near.high, ARF_RND_CEIL), domain.high)};
    if (!bound_less(gap.low, gap.high)) {
        enqueue(d, domain, 1);
        return;
    }
    settle(d, (patch_column){.inputs = gap});
    enqueue(d, (interval){domain.low, gap.low}, 1);
    enqueue(d, (interval){gap.high, domain.high}, 1);
}

static int compare_columns(const void *left, const void *right) {
    const patch_column *a = left;
    const patch_column *b = right;
    return bound_compare(a->inputs.low, b->inputs.low);
}

/* Puts the columns in order, joins neighbours that have no patches, and gives the width of those.
 */
static bound arrange(tiling *d) {
    qsort(d->done, (size_t)d->out.column_count, sizeof *d->done, compare_columns);
    bound left_over = bound_si(0);
    slong count = 0;
    for (slong i = 0; i < d->out.column_count; i++) {
        const patch_column column = d->done[i];
        left_over =
            column.patch_count == 0 ? up_add(left_over, box_width(column.inputs)) : left_over;
        if (count > 0 && column.patch_count == 0 && d->done[count - 1].patch_count == 0) {
            d->done[count - 1].inputs.high = column.inputs.high;
        } else {
            d->done[count++] = column;
        }
    }
    d->out.columns = d->done;
    d->out.column_count = count;
    return left_over;
}

/* Whether a range is wide enough that its patches' axes are normal values of the type, and their
 * rounded middles are near the true ones. */
static bool is_roomy(const format *type, interval range) {
    enum { LEAST_VALUE_BITS = 18 };
    const slong size = bound_exponent(box_width(range));
    return size > bound_exponent(interval_most(range)) - type->precision + LEAST_VALUE_BITS &&
           size > type->min_exponent / 2 && size < type->max_exponent / 2;
}

const patch_table *patch_table_fit(pool *memory, const family *reference) {
    const request *wanted = reference->wanted;
    const interval domain = interval_between(wanted->rounded_ends);
    if (wanted->parameter_count != 1 || !is_roomy(wanted->type, domain) ||
        !is_roomy(wanted->type, interval_between(wanted->parameters->rounded_ends))) {
        return NULL;
    }
    const probes *others = probes_take(memory, reference);
    if (others == NULL) {
        return NULL;
    }
    const slong bits =
        FLINT_MIN(1 - bound_exponent(tolerance_tightest(wanted)), wanted->type->precision);
    const slong blocks = (bits + BITS_A_BLOCK - 1) / BITS_A_BLOCK;
    const program *polynomial = patch_polynomial(memory, wanted->type, blocks);
    tiling d = {.memory = memory,
                .reference = reference,
                .wanted = wanted,
                .patch_fitter = fitter_new(memory, wanted, blocks, polynomial, others),
                .narrowest = bound_scale(box_width(domain), -NARROWEST_BITS),
                .patch_limit = BYTE_LIMIT / ((patch_size(blocks) + 2) * wanted->type->bytes),
                .out = {.blocks = blocks,
                        .polynomial = polynomial,
                        .patch_number = patch_number(memory, wanted),
                        .share = bound_si(0)}};
    open_columns(&d, domain);
    for (slong i = 0; i < d.queue_count; i++) {
        try_column(&d, d.queue[i]);
    }
    if (d.out.patch_count == 0 || bound_less(bound_scale(box_width(domain), -1), arrange(&d))) {
        return NULL;
    }
    patch_table *out = POOL_NEW(memory, patch_table, 1);
    *out = d.out;
    return out;
}
