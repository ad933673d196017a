/* The parts of f_batch that are the same in every vector lane. They build on the file of this
 * folder that is named after the lane. */
#ifndef FROBGEN_RUNTIME_BATCH_VECTOR_H
#define FROBGEN_RUNTIME_BATCH_VECTOR_H

#include "../lane.h"

/* A vector path works on this many values at a time: enough for the rare inputs among them to
 * share a vector, and few enough to stay in the first cache beside a table. */
#define BLOCK 256

/* The next vector of an array that has n values left. */
TARGET static inline REAL rt_load_next(const SCALAR *from, size_t n) {
    return __builtin_expect(n >= WIDTH, 1) ? rt_load(from) : rt_load_first(from, n);
}

TARGET static inline void rt_store_next(SCALAR *to, size_t n, REAL a) {
    if (__builtin_expect(n >= WIDTH, 1)) {
        rt_store(to, a);
    } else {
        rt_store_first(to, n, a);
    }
}

/* The inputs of a block that one kernel does not serve, packed together for the next. */
typedef struct {
    SCALAR values[BLOCK];
    uint16_t places[BLOCK];
} rt_aside;

/* Adds the inputs among x[i], x[i + 1], ... of one vector whose bit in `served` is 0 to the
 * `count` that are aside already, and gives the new count. */
TARGET static inline size_t rt_set_aside(rt_aside *aside, size_t count, unsigned served,
                                         const SCALAR *x, size_t i, size_t n) {
    if (__builtin_expect(served != (1U << WIDTH) - 1, 0)) {
        const size_t end = n - i < WIDTH ? n : i + WIDTH;
        for (; i < end; i++, served >>= 1) {
            aside->values[count] = x[i];
            aside->places[count] = (uint16_t)i;
            count += ~served & 1;
        }
    }
    return count;
}

TARGET static inline void rt_put_back(SCALAR *y, const rt_aside *aside, size_t count) {
    for (size_t i = 0; i < count; i++) {
        y[aside->places[i]] = aside->values[i];
    }
}

/* Element j of *column becomes table[start[j]]. */
TARGET static inline void rt_load_one(REAL *column, const SCALAR *table, const WORD *start) {
    SCALAR values[WIDTH];
    for (int j = 0; j < WIDTH; j++) {
        values[j] = table[start[j]];
    }
    *column = rt_load(values);
}

/* Where the first 2*WIDTH rows of a table start; its last row stands in for those it lacks. */
TARGET static inline void rt_row_starts(WORD *start, WORD rows, WORD columns) {
    for (WORD j = 0; j < (WORD)2 * WIDTH; j++) {
        start[j] = (j < rows ? j : rows - 1) * columns;
    }
}

/* Runs a function that takes at most BLOCK values over any number of them. */
static inline void rt_by_blocks(void (*path)(size_t, const SCALAR *, SCALAR *), size_t n,
                                const SCALAR *x, SCALAR *y) {
    for (size_t i = 0; i < n; i += BLOCK) {
        path(n - i < BLOCK ? n - i : BLOCK, x + i, y + i);
    }
}

#endif
