/* Cells with the same parameters share a walk along the path, so they are kept together, in a
 * slab. The slabs that promise the most for their cost are halved, along x or along a parameter. */
#include "plan/family/proof/cells.h"

#include <float.h>
#include <string.h>

#include "program/share.h"

enum {
    CELL_WORK = 200,   /* what keeping a cell costs, in steps */
    CONTENT_PARTS = 2, /* of the budget: one is spent even if little is left to gain */
    PATH_VOTES = 8,    /* along a path a parameter counts more than x, as it acts in every step */
    /* A long path affords few slabs, and then gets several budgets. */
    FEW_SLABS = 512,
    MOST_BUDGETS = 5,
    MOST_PROBES = 256,
    PROBES_OF_X = 4,
    /* About how much larger bounds are on affordable cells than at points. */
    CELL_MARGIN = 2,
    LOOP_MARGIN = 6
};

#define SMALL_SHARE 0x1p-11 /* of results below their thresholds: not worth more work */
#define LARGE_SHARE 0x1p-5  /* worth more than the budget */
#define VAST_WEIGHT 0x1p-6
#define GUARD_SHARE 0x1p-9 /* what it is worth to need no threshold, as such a share */

typedef struct {
    const extent *parameters;
    proved_cell *cells; /* those that are not proved outright */
    slong count;
    double *widths; /* by axis: what part of the first slab's it has */
    slong axis;     /* to split */
    double share;   /* of the box: about how much of it is below a threshold here */
    double promise;
} slab;

typedef struct {
    pool *memory;
    const request *wanted;
    const box_axis *axes;
    slong axis_count;
    route_reader *reader;
    slong work;
    double path_votes;
    bool is_last;  /* what fails the thresholds has no other plain route to turn to */
    double margin; /* errors count this many times over */
    slab *slabs;
    slong slab_count;
    proved_cell *done;
    slong done_count;
} cell_search;

/* An error of at most relative*|y| + absolute is allowed from some |y| on. */
static double threshold_by(double rel, double abs, const tracked *result, double relative,
                           double absolute) {
    if (!(relative < rel) && !(relative == 0 && absolute <= abs)) {
        return INFINITY;
    }
    const double needed =
        absolute <= abs ? 0 : size_up((absolute - abs) / (rel - relative)) + AFFINE_TINY;
    if (needed <= affine_least(&result->exact)) {
        return result->may_overflow ? 0 : PROVED_OUTRIGHT;
    }
    return size_up(needed * (1 + relative) + absolute);
}

/* An ulp of y is more than u*|y|. */
double cells_threshold(const request *wanted, const tracked *result) {
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound slope = down_add(allowed.rel, bound_scale(allowed.ulp, -wanted->type->precision));
    const double rel = arf_get_d(AS_ARF(slope), ARF_RND_DOWN);
    const double abs = arf_get_d(AS_ARF(allowed.abs), ARF_RND_DOWN);
    return size_min(threshold_by(rel, abs, result, 0, result->error),
                    threshold_by(rel, abs, result, result->relative, result->absolute));
}

/* It takes the results to be spread evenly. */
double cell_share_below(const proved_cell *cell, double threshold) {
    const double size = fabs(cell->mid);
    if (threshold >= size + cell->spread || threshold <= size_max(size - cell->spread, 0)) {
        return threshold > 0 && threshold >= size ? 1 : 0;
    }
    return (threshold - size_max(size - cell->spread, -threshold)) / (2 * cell->spread);
}

/* Lowers the cell's threshold if it can. Returns the result that is nearest to 0. */
static const affine *read_cell(cell_search *s, proved_cell *cell) {
    const tracked *results = route_read(s->reader, cell->where);
    const affine *least = &results->exact;
    double threshold = PROVED_OUTRIGHT;
    for (slong i = 0; i < route_result_count(s->reader); i++) {
        tracked result = results[i];
        result.error *= s->margin;
        result.relative *= s->margin;
        result.absolute *= s->margin;
        threshold = size_max(threshold, cells_threshold(s->wanted, &result));
        least = fabs(results[i].exact.mid) < fabs(least->mid) ? &results[i].exact : least;
    }
    cell->threshold = size_min(threshold, cell->threshold);
    cell->mid = least->mid;
    /* A form that is steep overstates how near to 0 the results come. */
    const double clearance = affine_least(least);
    cell->spread = clearance > 0
                       ? size_min(least->spread, size_max(fabs(least->mid) - clearance, 0))
                       : least->spread;
    s->work += CELL_WORK;
    return least;
}

/* Shares out a cell's votes among the axes: by its result's slopes, or by their widths for as much
 * of the result as the slopes do not account for. */
static void add_votes(double *votes, const cell_search *s, const slab *own, const affine *result,
                      double parameter_say, double gain) {
    const double total = result->spread + result->rest;
    const bool has_slopes = total > 0 && total <= DBL_MAX;
    double widths = AFFINE_TINY;
    for (slong k = 0; k < s->axis_count; k++) {
        widths += own->widths[k];
    }
    for (slong k = 0; k < s->axis_count; k++) {
        const double by_slope = has_slopes && k < AFFINE_AXES ? fabs(result->slopes[k]) / total : 0;
        const double by_width = (has_slopes ? result->rest / total : 1) * own->widths[k] / widths;
        votes[k] += gain * (by_slope + by_width) / (k == 0 ? parameter_say : 1);
    }
}

/* The axis along which results change most, unless another has long been passed over. */
static slong axis_to_split(const cell_search *s, const slab *own, const double *votes) {
    double total = AFFINE_TINY, widest = 0, best = 0;
    slong chosen = -1;
    for (slong i = 0; i < s->axis_count; i++) {
        total += votes[i];
        widest = size_max(widest, own->widths[i]);
    }
    for (slong i = 0; i < s->axis_count; i++) {
        const double score = own->widths[i] > 0
                                 ? votes[i] / total + own->widths[i] / widest / (2 * s->path_votes)
                                 : 0;
        chosen = score > best ? i : chosen;
        best = size_max(score, best);
    }
    return chosen;
}

/* Reads the slab's cells, and keeps it if any is not proved outright. */
static void add_slab(cell_search *s, slab own) {
    const slong work_before = s->work, count = own.count;
    double *votes = POOL_NEW(s->memory, double, s->axis_count), gain = 0;
    route_set_parameters(s->reader, own.parameters);
    own.count = 0;
    own.share = 0;
    for (slong i = 0; i < count; i++) {
        proved_cell cell = own.cells[i];
        cell.parameters = own.parameters;
        const affine *result = read_cell(s, &cell);
        if (cell.threshold < 0) {
            *POOL_APPEND(s->memory, s->done, s->done_count) = cell;
            continue;
        }
        const double share = cell_share_below(&cell, cell.threshold);
        const double own_gain = cell.weight * (share + GUARD_SHARE);
        add_votes(votes, s, &own, result, cell.where.segment >= 0 ? s->path_votes : 1, own_gain);
        own.share += cell.weight * share;
        gain += own_gain;
        own.cells[own.count++] = cell;
    }
    if (own.count > 0) {
        own.axis = axis_to_split(s, &own, votes);
        own.promise = own.axis < 0 ? 0 : gain / (double)(s->work - work_before);
        *POOL_APPEND(s->memory, s->slabs, s->slab_count) = own;
    }
}

static void *copy_of(pool *memory, const void *array, slong count, size_t size) {
    return memcpy(pool_alloc(memory, (size_t)count, size), array, (size_t)count * size);
}

/* A slab with room for `room` cells, and half the width along the axis that is to be split. */
static slab narrower(const cell_search *s, const slab *whole, slong room) {
    slab out = {.parameters = whole->parameters,
                .cells = POOL_NEW(s->memory, proved_cell, room),
                .widths = copy_of(s->memory, whole->widths, s->axis_count, sizeof(double))};
    out.widths[whole->axis] /= 2;
    return out;
}

static void split_along_x(cell_search *s, const slab *whole) {
    slab out = narrower(s, whole, 2 * whole->count);
    for (slong i = 0; i < whole->count; i++) {
        const proved_cell *cell = &whole->cells[i];
        extent halves[2];
        const bool splits = axis_split(halves, s->axes, cell->where.x);
        for (int side = 0; side < (splits ? 2 : 1); side++) {
            proved_cell *half = &out.cells[out.count++];
            *half = *cell;
            half->where.x = splits ? halves[side] : cell->where.x;
            half->weight /= splits ? 2 : 1;
        }
    }
    out.widths[0] = out.count > whole->count ? out.widths[0] : 0;
    add_slab(s, out);
}

static void split_along_parameter(cell_search *s, const slab *whole) {
    const slong k = whole->axis - 1;
    extent halves[2];
    const bool splits = axis_split(halves, &s->axes[k + 1], whole->parameters[k]);
    for (int side = 0; side < (splits ? 2 : 1); side++) {
        slab out = narrower(s, whole, whole->count);
        extent *ranges = copy_of(s->memory, whole->parameters, s->axis_count - 1, sizeof(extent));
        ranges[k] = splits ? halves[side] : ranges[k];
        out.parameters = ranges;
        out.widths[k + 1] = splits ? out.widths[k + 1] : 0;
        for (; out.count < whole->count; out.count++) {
            out.cells[out.count] = whole->cells[out.count];
            out.cells[out.count].weight /= splits ? 2 : 1;
        }
        add_slab(s, out);
    }
}

/* Halves the slabs that promise nearly the most. False when there is no more to do. */
static bool refine(cell_search *s, slong budget) {
    double best = 0, share = 0;
    const slong slabs = s->slab_count;
    for (slong i = 0; i < s->slab_count; i++) {
        best = size_max(best, s->slabs[i].promise);
        share += s->slabs[i].share;
    }
    const bool is_starved = s->is_last && share > LARGE_SHARE && slabs < FEW_SLABS;
    const slong usual = share < SMALL_SHARE ? budget / CONTENT_PARTS : budget;
    const slong limit = is_starved ? budget * MOST_BUDGETS : usual;
    for (slong i = 0; i < slabs && s->work < limit; i++) {
        const slab whole = s->slabs[i];
        if (whole.promise > best / 4) {
            s->slabs[i] = (slab){0};
            (whole.axis == 0 ? split_along_x : split_along_parameter)(s, &whole);
        }
    }
    return best > 0 && s->work < limit;
}

/* Stretches count by their length, but for one that is longer than the whole path. */
static slab whole_box(const cell_search *s, const family *f) {
    route_stretch *stretches = NULL;
    const slong count = route_stretches(&stretches, s->memory, f);
    extent *ranges = POOL_NEW(s->memory, extent, s->axis_count - 1);
    const slab out = {.parameters = ranges,
                      .cells = POOL_NEW(s->memory, proved_cell, count),
                      .count = count,
                      .widths = POOL_NEW(s->memory, double, s->axis_count)};
    out.widths[0] = 1;
    for (slong i = 1; i < s->axis_count; i++) {
        ranges[i - 1] = s->axes[i].range;
        out.widths[i] = 1;
    }
    double total = 0;
    for (slong i = 0; i < count; i++) {
        const double part = size_times(stretches[i].x.high - stretches[i].x.low, s->axes->factor);
        const double weight = part <= 1 ? part : VAST_WEIGHT;
        out.cells[i] = (proved_cell){
            .where = stretches[i], .threshold = INFINITY, .weight = weight + DBL_EPSILON};
        total += out.cells[i].weight;
    }
    for (slong i = 0; i < count; i++) {
        out.cells[i].weight /= total;
    }
    return out;
}

static cell_search *search_new(pool *memory, const family *f, series_function which) {
    cell_search *s = POOL_NEW(memory, cell_search, 1);
    *s = (cell_search){.memory = memory,
                       .wanted = f->wanted,
                       .margin = 1,
                       .path_votes = (double)FLINT_MAX(PATH_VOTES, f->segment_count),
                       .is_last = !f->start.shape.in_loop && which != SERIES_NESTED,
                       .axes = axes_of(memory, f),
                       .axis_count = f->wanted->parameter_count + 1,
                       .reader = route_reader_new(memory, f, which, &s->work)};
    return s;
}

cell_list cells_prove(pool *memory, const family *f, series_function which, slong budget) {
    cell_search *s = search_new(memory, f, which);
    add_slab(s, whole_box(s, f));
    while (refine(s, budget)) {
    }
    for (slong i = 0; i < s->slab_count; i++) {
        for (slong k = 0; k < s->slabs[i].count; k++) {
            *POOL_APPEND(memory, s->done, s->done_count) = s->slabs[i].cells[k];
        }
    }
    return (cell_list){s->axes, s->done, s->done_count};
}

/* The next of a fixed sequence of points in the range, by Knuth's linear congruential generator. */
static extent next_point(uint64_t *seed, const format *type, extent range) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    const double part = (double)(*seed >> 40) * 0x1p-24;
    double v =
        size_min(size_max(range.low * (1 - part) + range.high * part, range.low), range.high);
    v = type->type == TYPE_FLOAT ? (double)(float)v : v;
    return (extent){v, v};
}

double cells_likely_share(pool *memory, const family *f, series_function which, slong budget) {
    cell_search *s = search_new(memory, f, which);
    const slab whole = whole_box(s, f);
    extent *point = POOL_NEW(memory, extent, s->axis_count - 1);
    s->margin = f->segment_count > 0 && f->step.shape.in_loop ? LOOP_MARGIN : CELL_MARGIN;
    uint64_t seed = 1;
    double share = 0;
    slong probes = 0;
    for (; probes < MOST_PROBES && s->work < budget; probes++) {
        for (slong i = 0; i + 1 < s->axis_count; i++) {
            point[i] = next_point(&seed, f->wanted->type, whole.parameters[i]);
        }
        route_set_parameters(s->reader, point);
        for (slong i = 0; i < whole.count * PROBES_OF_X; i++) {
            proved_cell cell = whole.cells[i / PROBES_OF_X];
            cell.where.x = next_point(&seed, f->wanted->type, cell.where.x);
            read_cell(s, &cell);
            share += cell.weight * cell_share_below(&cell, cell.threshold) / PROBES_OF_X;
        }
    }
    return share / (double)probes;
}
