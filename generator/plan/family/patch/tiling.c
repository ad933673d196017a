/* Halves columns, or their patches, until they fit. The widest are tried first, so where a limit
 * ends that, it is narrow ones that are left to the series. */
#include "plan/family/patch/tiling.h"

#include <stdlib.h>

#include "plan/family/patch/fit.h"
#include "plan/family/patch/proof.h"

enum {
    FLOAT_BYTE_LIMIT = 32000, /* a compiler for 8 bits takes no array of 32 KB */
    DOUBLE_BYTE_LIMIT = 131072,
    PATCH_LIMIT = 255, /* the number of a patch, or of none, is a byte */
    COLUMN_LIMIT = 48, /* a batch keeps a row for each on the stack */
    FIT_LIMIT = 1000
};

typedef enum { COLUMN_FITS, COLUMN_IS_TOO_WIDE, COLUMN_IS_LEFT_OUT } column_outcome;

typedef struct {
    pool *memory;
    const patch_area *all;
    const survey *models;
    const patch_fitter *fitter;
    slong patch_limit;
    slong fits;
    bool is_full; /* a limit has been reached */
    interval *queue;
    slong queue_count;
    patch_column *done; /* those with patches */
    slong done_count;
    patch_table out;
} tiler;

static void enqueue(tiler *d, interval inputs) {
    if (bound_less(inputs.low, inputs.high)) {
        *POOL_APPEND(d->memory, d->queue, d->queue_count) = inputs;
    }
}

/* Adds patches for the band to the column, and raises `share` to theirs. */
static column_outcome fit_band(tiler *d, patch_column *column, bound *share, band part) {
    d->is_full = d->fits++ == FIT_LIMIT || d->done_count == COLUMN_LIMIT ||
                 d->out.patch_count + column->patch_count == d->patch_limit;
    if (d->is_full) {
        return COLUMN_IS_LEFT_OUT;
    }
    const rectangle area = area_rectangle(d->all, column->inputs, part);
    const patch_fit found = fitter_fit(d->memory, d->fitter, area);
    const bound proved = found.is_promising ? patch_prove(d->all->wanted, d->models,
                                                          &d->out.programs, &found.polynomial, area)
                                            : bound_infinity();
    if (bound_less(proved, bound_scale(bound_si(15), -4))) {
        *POOL_APPEND(d->memory, column->patches, column->patch_count) =
            (table_patch){part, found.polynomial};
        *share = bound_max(*share, proved);
        return COLUMN_FITS;
    }
    if (found.is_hopeless) {
        return COLUMN_IS_LEFT_OUT;
    }
    if (found.rougher_side == SIDE_X || part.count == 1) {
        return COLUMN_IS_TOO_WIDE;
    }
    const column_outcome first = fit_band(d, column, share, band_half(part, 0));
    return first == COLUMN_FITS ? fit_band(d, column, share, band_half(part, 1)) : first;
}

static void try_column(tiler *d, interval inputs) {
    patch_column column = {.inputs = inputs};
    bound share = d->out.share, middle;
    const column_outcome outcome = fit_band(d, &column, &share, (band){0, CELLS});
    if (outcome == COLUMN_FITS) {
        *POOL_APPEND(d->memory, d->done, d->done_count) = column;
        d->out.patch_count += column.patch_count;
        d->out.share = share;
    } else if (outcome == COLUMN_IS_TOO_WIDE && area_halve(&middle, d->all, inputs)) {
        enqueue(d, (interval){inputs.low, middle});
        enqueue(d, (interval){middle, inputs.high});
    }
}

/* For intervals, and for columns, which start with one. */
static int compare_lows(const void *left, const void *right) {
    const interval *a = left;
    const interval *b = right;
    return bound_compare(a->low, b->low);
}

static void enqueue_between_holes(tiler *d) {
    const slong count = d->models->hole_count;
    interval *holes = POOL_NEW(d->memory, interval, count + 1);
    for (slong i = 0; i < count; i++) {
        holes[i] = d->models->holes[i];
    }
    holes[count] = interval_point(d->all->inputs.high);
    qsort(holes, (size_t)count, sizeof *holes, compare_lows);
    bound from = d->all->inputs.low;
    for (slong i = 0; i <= count; i++) {
        enqueue(d, (interval){from, holes[i].low});
        from = bound_max(from, holes[i].high);
    }
}

static void add_column(tiler *d, patch_column column) {
    if (bound_less(column.inputs.low, column.inputs.high)) {
        *POOL_APPEND(d->memory, d->out.columns, d->out.column_count) = column;
    }
}

/* Puts the columns in order, with an empty one wherever the domain has none. */
static void arrange(tiler *d) {
    const interval domain = interval_between(d->all->wanted->rounded_ends);
    bound from = domain.low;
    if (d->done_count > 0) {
        qsort(d->done, (size_t)d->done_count, sizeof *d->done, compare_lows);
    }
    for (slong i = 0; i < d->done_count; i++) {
        add_column(d, (patch_column){.inputs = {from, d->done[i].inputs.low}});
        add_column(d, d->done[i]);
        from = d->done[i].inputs.high;
    }
    add_column(d, (patch_column){.inputs = {from, domain.high}});
}

patch_table patch_tiling(pool *memory, const patch_area *all, const survey *models, slong blocks) {
    const format *type = all->wanted->type;
    const patch_programs programs = patch_programs_new(memory, type, blocks, models->form);
    const slong byte_limit = type->type == TYPE_FLOAT ? FLOAT_BYTE_LIMIT : DOUBLE_BYTE_LIMIT;
    const slong each = patch_table_bytes(&(patch_table){.programs = programs, .patch_count = 1});
    tiler d = {.memory = memory,
               .all = all,
               .models = models,
               .fitter = fitter_new(memory, all->wanted, models, blocks),
               .patch_limit = FLINT_MIN(byte_limit / each, PATCH_LIMIT),
               .out = {.programs = programs}};
    enqueue_between_holes(&d);
    for (slong i = 0; i < d.queue_count && !d.is_full; i++) {
        try_column(&d, d.queue[i]);
    }
    arrange(&d);
    return d.out;
}
