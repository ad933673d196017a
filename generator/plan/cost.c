/* Weights for tables. */
#include "plan/cost.h"

#include "program/cost.h"

enum {
    CACHE_BYTES = 32 << 10, /* a table within this stays in the first-level cache */
    CACHE_COST = 16,        /* of filling that cache */
    SPILL_COST = 24,        /* of each doubling past it */
    TERM_COST = 8,
    TERM_BYTES = 16,
    SHORT_ROW = 4,   /* columns that vector code loads at once, at the least */
    LOAD_BYTES = 32, /* of its widest load from a row */
    LOAD_COST = 6,
    STRADDLE_COST = 4 /* of rows that are no whole number of loads */
};

slong cost_of_kernel(const program *code, optimize goal) {
    return goal == OPTIMIZE_SIZE ? program_bytes(code) : program_time(code);
}

slong cost_padded_columns(slong rows, slong columns, const format *type, optimize goal) {
    const slong in_load = LOAD_BYTES / type->bytes;
    const slong padded = (columns + in_load - 1) / in_load * in_load;
    const bool pays =
        goal == OPTIMIZE_SPEED && columns > SHORT_ROW && rows * padded * type->bytes <= CACHE_BYTES;
    return pays ? padded : columns;
}

static slong cost_of_loads(const table *rows, const format *type) {
    const slong columns =
        cost_padded_columns(rows->row_count, rows->column_count, type, OPTIMIZE_SPEED);
    const slong bytes = columns * type->bytes;
    const bool straddles = columns > SHORT_ROW && bytes % LOAD_BYTES != 0;
    return LOAD_COST * ((bytes + LOAD_BYTES - 1) / LOAD_BYTES) + (straddles ? STRADDLE_COST : 0);
}

slong cost_of_table(const table *rows, slong terms, const format *type, optimize goal) {
    slong bytes = rows->row_count * rows->column_count * type->bytes;
    if (goal == OPTIMIZE_SIZE) {
        return bytes + TERM_BYTES * terms;
    }
    slong cost = TERM_COST * terms + cost_of_loads(rows, type);
    if (bytes <= CACHE_BYTES) {
        return cost + CACHE_COST * bytes / CACHE_BYTES;
    }
    for (; bytes > 2 * (slong)CACHE_BYTES; bytes /= 2) {
        cost += SPILL_COST;
    }
    return cost + CACHE_COST + SPILL_COST * (bytes - CACHE_BYTES / 2) / CACHE_BYTES;
}
