/* Weights for tables. */
#include "plan/cost.h"

#include "program/cost.h"

enum {
    CACHE_BYTES = 32 << 10, /* a table within this stays in the first-level cache */
    CACHE_COST = 16,        /* of filling that cache */
    SPILL_COST = 24,        /* of each doubling past it */
    WIDE_ROOM_BYTES = 62 << 10,
    WIDE_SPILL_COST = 200,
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

static slong room_of(table_use use) {
    return use == TABLE_BEFORE_TAIL ? WIDE_ROOM_BYTES : CACHE_BYTES;
}

slong cost_padded_columns(slong rows, slong columns, const format *type, table_use use) {
    const slong in_load = LOAD_BYTES / type->bytes;
    const slong padded = (columns + in_load - 1) / in_load * in_load;
    const bool pays =
        use != TABLE_SMALL && columns > SHORT_ROW && rows * padded * type->bytes <= room_of(use);
    return pays ? padded : columns;
}

static slong cost_of_loads(const table *rows, const format *type, table_use use) {
    const slong columns = cost_padded_columns(rows->row_count, rows->column_count, type, use);
    const slong bytes = columns * type->bytes;
    const bool straddles = columns > SHORT_ROW && bytes % LOAD_BYTES != 0;
    return LOAD_COST * ((bytes + LOAD_BYTES - 1) / LOAD_BYTES) + (straddles ? STRADDLE_COST : 0);
}

slong cost_of_table(const table *rows, slong terms, const format *type, table_use use) {
    slong bytes = rows->row_count * rows->column_count * type->bytes;
    if (use == TABLE_SMALL) {
        return bytes + TERM_BYTES * terms;
    }
    const slong room = room_of(use);
    const slong spill = use == TABLE_BEFORE_TAIL ? WIDE_SPILL_COST : SPILL_COST;
    slong cost = TERM_COST * terms + cost_of_loads(rows, type, use);
    if (bytes <= room) {
        return cost + CACHE_COST * bytes / room;
    }
    for (; bytes > 2 * room; bytes /= 2) {
        cost += spill;
    }
    return cost + CACHE_COST + spill * (bytes - room / 2) / room;
}
