/* Doubles the cells along one axis after another, and keeps the best table on the way. */
#include "plan/family/proof/thresholds.h"

#include <float.h>
#include <string.h>

enum { ENTRY_BITS = 16, MOST_ENTRIES = AXIS_MOST_CELLS };

/* In steps that are read, of which a second has about ten million. */
enum { PROOF_BUDGET = 6000000, GUESS_BUDGET = 200000 };

/* What a table costs, in plain calls. */
#define AXIS_COST 0.015
#define ENTRY_COST 2e-5

double threshold_value(const format *type, uint16_t entry) {
    const uint32_t narrow = (uint32_t)entry << (32 - ENTRY_BITS);
    const uint64_t wide = (uint64_t)entry << (64 - ENTRY_BITS);
    float single;
    double value;
    memcpy(&single, &narrow, sizeof single);
    memcpy(&value, &wide, sizeof value);
    return type->type == TYPE_FLOAT ? (double)single : value;
}

/* The least entry that is at least the threshold. */
static uint16_t entry_for(const format *type, double threshold) {
    const uint16_t infinite = type->type == TYPE_FLOAT ? 0x7f80 : 0x7ff0;
    uint16_t low = 0, high = infinite;
    while (low < high) {
        const uint16_t middle = (uint16_t)((low + high) / 2);
        if (threshold_value(type, middle) >= threshold) {
            high = middle;
        } else {
            low = (uint16_t)(middle + 1);
        }
    }
    return high;
}

/* The entries that a cell of the proof meets. */
typedef struct {
    slong places[MOST_ENTRIES];
    slong count;
} entry_list;

static void find_entries(entry_list *out, const threshold_table *grid, slong axis_count,
                         const proved_cell *cell) {
    out->places[0] = 0;
    out->count = 1;
    for (slong i = 0, stride = 1; i < axis_count; stride *= grid->counts[i++]) {
        const extent range = i == 0 ? cell->where.x : cell->parameters[i - 1];
        const slong first = axis_cell(&grid->axes[i], grid->counts[i], range.low);
        const slong width = axis_cell(&grid->axes[i], grid->counts[i], range.high) - first + 1;
        for (slong k = width - 1; k >= 0; k--) {
            for (slong j = 0; j < out->count; j++) {
                out->places[k * out->count + j] = out->places[j] + (first + k) * stride;
            }
        }
        out->count *= width;
    }
}

static threshold_table table_with(pool *memory, const request *wanted, cell_list proof,
                                  const slong *counts) {
    const slong axis_count = wanted->parameter_count + 1;
    threshold_table grid = {
        .is_outright = true, .axes = proof.axes, .counts = counts, .entry_count = 1};
    for (slong i = 0; i < axis_count; i++) {
        grid.entry_count *= counts[i];
    }
    double largest[MOST_ENTRIES] = {0};
    entry_list met;
    for (const proved_cell *cell = proof.cells; cell < proof.cells + proof.count; cell++) {
        if (cell->threshold < 0) {
            continue;
        }
        grid.is_outright = false;
        find_entries(&met, &grid, axis_count, cell);
        for (slong k = 0; k < met.count; k++) {
            largest[met.places[k]] = size_max(largest[met.places[k]], cell->threshold);
        }
    }
    uint16_t *entries = POOL_NEW(memory, uint16_t, grid.entry_count);
    for (slong i = 0; i < grid.entry_count; i++) {
        entries[i] = entry_for(wanted->type, largest[i]);
    }
    for (const proved_cell *cell = proof.cells; cell < proof.cells + proof.count; cell++) {
        find_entries(&met, &grid, axis_count, cell);
        for (slong k = 0; k < met.count; k++) {
            grid.share +=
                cell->weight * cell_share_below(cell, largest[met.places[k]]) / (double)met.count;
        }
    }
    grid.entries = entries;
    return grid;
}

static double cost_of(const threshold_table *grid, slong axis_count, double penalty) {
    double cost = penalty * grid->share + ENTRY_COST * (double)grid->entry_count;
    for (slong i = 0; i < axis_count; i++) {
        cost += grid->counts[i] > 1 ? AXIS_COST : 0;
    }
    return cost;
}

/* The best with twice the entries; or the same, if there is none. */
static threshold_table doubled(pool *memory, const request *wanted, cell_list proof,
                               const threshold_table *grid) {
    const slong axis_count = wanted->parameter_count + 1;
    threshold_table best = *grid;
    double least = INFINITY;
    for (slong i = 0; i < axis_count; i++) {
        if (proof.axes[i].factor == 0) {
            continue;
        }
        slong *counts = POOL_NEW(memory, slong, axis_count);
        memcpy(counts, grid->counts, (size_t)axis_count * sizeof *counts);
        counts[i] *= 2;
        const threshold_table next = table_with(memory, wanted, proof, counts);
        /* Where none gains yet, the axis with the fewest cells is the likeliest to. */
        const double cost = next.share * (1 + (double)counts[i] / (1 << 14));
        best = cost < least ? next : best;
        least = size_min(cost, least);
    }
    return best;
}

threshold_table thresholds_of(pool *memory, const request *wanted, cell_list proof,
                              double penalty) {
    const slong axis_count = wanted->parameter_count + 1;
    slong *ones = POOL_NEW(memory, slong, axis_count);
    for (slong i = 0; i < axis_count; i++) {
        ones[i] = 1;
    }
    threshold_table best = table_with(memory, wanted, proof, ones);
    threshold_table grid = best;
    for (slong size = 2; size <= MOST_ENTRIES && AXIS_COST + ENTRY_COST * (double)size <
                                                     cost_of(&best, axis_count, penalty);
         size *= 2) {
        grid = doubled(memory, wanted, proof, &grid);
        best =
            cost_of(&grid, axis_count, penalty) < cost_of(&best, axis_count, penalty) ? grid : best;
    }
    return best;
}

/* In a vast domain, all that is past the path shares an entry, and far out nothing may be proved.
 * This range reaches to where that begins. */
static extent proved_reach(const format *type, cell_list proof) {
    const extent path = proof.axes->range;
    extent reach = {-INFINITY, INFINITY};
    for (const proved_cell *cell = proof.cells; cell < proof.cells + proof.count; cell++) {
        const extent x = cell->where.x;
        if (isinf(cell->threshold)) {
            reach.low = x.high < path.low ? size_max(x.high, reach.low) : reach.low;
            reach.high = x.low > path.high ? size_min(x.low, reach.high) : reach.high;
        }
    }
    reach = (extent){isinf(reach.low) ? path.low : reach.low,
                     isinf(reach.high) ? path.high : reach.high};
    return type->type == TYPE_FLOAT ? (extent){(float)reach.low, (float)reach.high} : reach;
}

const threshold_table *thresholds_prove(pool *memory, const family *f, series_function which,
                                        double penalty) {
    const slong axis_count = f->wanted->parameter_count + 1;
    pool scratch;
    pool_init(&scratch);
    cell_list proof = cells_prove(&scratch, f, which, PROOF_BUDGET);
    proof.axes = axes_of(memory, f);
    threshold_table *out = POOL_NEW(memory, threshold_table, 1);
    *out = thresholds_of(memory, f->wanted, proof, penalty);
    const extent reach = proved_reach(f->wanted->type, proof);
    if (reach.low < proof.axes->range.low || reach.high > proof.axes->range.high) {
        box_axis *wider = axes_of(memory, f);
        wider[0] = axis_over(f->wanted->type, reach);
        proof.axes = wider;
        const threshold_table other = thresholds_of(memory, f->wanted, proof, penalty);
        *out =
            cost_of(&other, axis_count, penalty) < cost_of(out, axis_count, penalty) ? other : *out;
    }
    pool_clear(&scratch);
    return out;
}

double thresholds_likely_share(const family *f, series_function which) {
    pool scratch;
    pool_init(&scratch);
    const double share = cells_likely_share(&scratch, f, which, GUESS_BUDGET);
    pool_clear(&scratch);
    return share;
}
