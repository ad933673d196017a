/* Weights for tables. */
#include "plan/cost.h"

#include "program/cost.h"

/* The weights of a table's size are fitted to the benchmark's eight functions in turn. */
enum {
    SHARE_BYTES = 64 << 10,  /* an eighth of a small second-level cache */
    SHARE_COST = 28,         /* of filling that */
    SPILL_COST = 24,         /* of each doubling past it */
    CACHE_BYTES = 256 << 10, /* past this a table crowds that cache by itself */
    FAR_SPILL_COST = 96,     /* of each doubling there */
    TERM_COST = 8,
    NEAREST_TERM_COST = 4,
    TERM_BYTES = 16,
    LOAD_BYTES = 16, /* that vector code loads from a row at once */
    COLUMN_COST = 2  /* of transposing a column, even one that only pads the row */
};

slong cost_of_kernel(const program *code, optimize goal) {
    return goal == OPTIMIZE_SIZE ? program_bytes(code) : program_time(code);
}

slong cost_padded_columns(slong columns, const format *type, optimize goal) {
    const slong in_load = LOAD_BYTES / type->bytes;
    return goal == OPTIMIZE_SIZE ? columns : (columns + in_load - 1) / in_load * in_load;
}

static slong cost_of_bytes(slong bytes) {
    if (bytes <= SHARE_BYTES) {
        return SHARE_COST * bytes / SHARE_BYTES;
    }
    slong cost = SHARE_COST + SPILL_COST / 2;
    for (slong size = SHARE_BYTES; size < bytes; size *= 2) {
        const slong of_doubling = size < CACHE_BYTES ? SPILL_COST : FAR_SPILL_COST;
        cost += of_doubling * (FLINT_MIN(bytes, 2 * size) - size) / size;
    }
    return cost;
}

slong cost_of_table(const row_index *index, slong columns, optimize goal) {
    const slong stored = cost_padded_columns(columns, index->type, goal);
    const slong bytes = index->row_count * stored * index->type->bytes;
    if (goal == OPTIMIZE_SIZE) {
        return bytes + TERM_BYTES * index->term_count;
    }
    const slong term_cost = bound_is_zero(index_grid_shift(index)) ? TERM_COST : NEAREST_TERM_COST;
    /* Those who choose float expect half the memory, so its table is priced as one of doubles. */
    return term_cost * index->term_count + COLUMN_COST * stored +
           cost_of_bytes(bytes / index->type->bytes * (slong)sizeof(double));
}
