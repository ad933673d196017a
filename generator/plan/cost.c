/* Weights for steps and tables. */
#include "plan/cost.h"

typedef struct {
    slong work;    /* a mean of scalar and vector code */
    slong latency; /* what the step adds to a chain of dependent steps */
    slong bytes;   /* at each use */
    slong shared;  /* bytes of the function that it calls */
} weight;

static const weight WEIGHTS[] = {
    [OP_INPUT] = {0, 0, 0, 0},
    [OP_CONSTANT] = {1, 0, 4, 0},
    [OP_LOAD] = {2, 0, 4, 0},
    [OP_NEG] = {1, 0, 4, 0},
    [OP_ABS] = {1, 0, 4, 0},
    [OP_FLIP] = {2, 1, 12, 0},
    [OP_ADD] = {2, 1, 4, 0},
    [OP_SUB] = {2, 1, 4, 0},
    [OP_MUL] = {2, 1, 4, 0},
    [OP_DIV] = {8, 4, 4, 0},
    [OP_MULADD] = {3, 2, 4, 0},
    [OP_RESCALE] = {2, 1, 4, 0},
    [OP_EXACT_SUM] = {12, 4, 24, 0},
    [OP_EXACT_PRODUCT] = {24, 6, 16, 80},
    [OP_PAIR_ADD] = {24, 8, 24, 60},
    [OP_PAIR_MUL] = {36, 10, 24, 120},
    [OP_RECIPROCAL] = {40, 12, 16, 120},
    [OP_HIGH] = {0, 0, 0, 0},
    [OP_LOG] = {110, 30, 16, 400},
    [OP_POWER] = {240, 60, 24, 800},
    [OP_COS] = {120, 30, 16, 400},
    [OP_SIN] = {120, 30, 16, 400},
};

enum {
    OPCODE_COUNT = sizeof WEIGHTS / sizeof *WEIGHTS,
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

static slong kernel_bytes(const kernel *code) {
    bool seen[OPCODE_COUNT] = {false};
    slong bytes = 0;
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        bytes += WEIGHTS[next->op].bytes + (seen[next->op] ? 0 : WEIGHTS[next->op].shared);
        bytes += next->op == OP_CONSTANT ? code->type->bytes * (next->is_pair ? 2 : 1) : 0;
        seen[next->op] = true;
    }
    return bytes;
}

static slong kernel_time(const kernel *code) {
    pool scratch;
    pool_init(&scratch);
    slong *ready = POOL_NEW(&scratch, slong, code->count);
    slong work = 0;
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        for (slong k = 0; k < opcode_arity(next->op); k++) {
            ready[i] = FLINT_MAX(ready[i], ready[next->operands[k]]);
        }
        ready[i] += WEIGHTS[next->op].latency;
        work += WEIGHTS[next->op].work;
    }
    work += ready[code->count - 1];
    pool_clear(&scratch);
    return work;
}

slong cost_of_kernel(const kernel *code, optimize goal) {
    return goal == OPTIMIZE_SIZE ? kernel_bytes(code) : kernel_time(code);
}

slong cost_padded_columns(slong rows, slong columns, const format *type, optimize goal) {
    const slong in_load = LOAD_BYTES / type->bytes;
    const slong padded = (columns + in_load - 1) / in_load * in_load;
    /* The last row often serves the last input alone, and is not counted. */
    const bool pays = goal == OPTIMIZE_SPEED && columns > SHORT_ROW &&
                      (rows - 1) * padded * type->bytes <= CACHE_BYTES;
    return pays ? padded : columns;
}

static slong cost_of_loads(const table *rows, const format *type) {
    const slong columns =
        cost_padded_columns(rows->row_count, rows->column_count, type, OPTIMIZE_SPEED);
    const slong bytes = columns * type->bytes;
    const bool straddles = columns > SHORT_ROW && bytes % LOAD_BYTES != 0;
    return LOAD_COST * ((bytes + LOAD_BYTES - 1) / LOAD_BYTES) + (straddles ? STRADDLE_COST : 0);
}

slong cost_of_table(const table *rows, const format *type, optimize goal) {
    slong bytes = rows->row_count * rows->column_count * type->bytes;
    if (goal == OPTIMIZE_SIZE) {
        return bytes + TERM_BYTES * rows->term_count;
    }
    slong cost = TERM_COST * rows->term_count + cost_of_loads(rows, type);
    if (bytes <= CACHE_BYTES) {
        return cost + CACHE_COST * bytes / CACHE_BYTES;
    }
    for (; bytes > 2 * (slong)CACHE_BYTES; bytes /= 2) {
        cost += SPILL_COST;
    }
    return cost + CACHE_COST + SPILL_COST * (bytes - CACHE_BYTES / 2) / CACHE_BYTES;
}
