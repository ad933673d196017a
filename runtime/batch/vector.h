/* The parts of f_batch that are the same in every vector lane. They build on the file of this
 * folder that is named after the lane. */
#ifndef FROBGEN_RUNTIME_BATCH_VECTOR_H
#define FROBGEN_RUNTIME_BATCH_VECTOR_H

#include "../components.h"

/* A vector path works on BLOCK values at a time, which stay in the first cache beside a table. The
 * rare inputs among them wait for their own kernel until ENOUGH_ASIDE can share its vectors. */
#define BLOCK 256
#define ENOUGH_ASIDE 64

/* The most values in a row that a path hands on untouched, so that they stay in that cache too. */
#define LONGEST_RUN 1024

/* The next vector of an array that has n values left. */
TARGET static inline REAL rt_load_next(const SCALAR *from, size_t n) {
    if (__builtin_expect(n >= WIDTH, 1)) {
        return rt_load(from);
    }
    return rt_load_first(from, n);
}

TARGET static inline void rt_store_next(SCALAR *to, size_t n, REAL a) {
    if (__builtin_expect(n >= WIDTH, 1)) {
        rt_store(to, a);
    } else {
        rt_store_first(to, n, a);
    }
}

TARGET static inline void rt_store_next_two(SCALAR *to, size_t n, REAL first, REAL second) {
    rt_store_next(to, n, first);
    if (n > WIDTH) {
        rt_store_next(to + WIDTH, n - WIDTH, second);
    }
}

/* The inputs that one kernel does not serve, packed together for the next. Fewer than
 * ENOUGH_ASIDE are left waiting, and a block adds at most BLOCK. */
typedef struct {
    SCALAR values[ENOUGH_ASIDE + BLOCK];
    size_t places[ENOUGH_ASIDE + BLOCK];
} rt_aside;

/* Adds the inputs among x[i], x[i + 1], ... of one vector whose bit in `served` is 0 to the
 * `count` that are aside already, and gives the new count. The array ends at x[n - 1]. */
TARGET static inline size_t rt_set_aside(rt_aside *aside, size_t count, unsigned served,
                                         const SCALAR *x, size_t i, size_t n) {
    const unsigned all = (1U << WIDTH) - 1;
    for (unsigned left = all ^ served; __builtin_expect(left != 0, 0); left &= left - 1) {
        const size_t place = i + (size_t)__builtin_ctz(left);
        if (place < n) {
            aside->values[count] = x[place];
            aside->places[count++] = place;
        }
    }
    return count;
}

/* The same for the inputs from x[first] to x[end - 1], with one word of `served` for each vector.
 * The loop over the inputs, whose end is hard to predict, runs once for every 64 of them. */
TARGET static inline size_t rt_set_block_aside(rt_aside *aside, size_t count,
                                               const unsigned *served, const SCALAR *x,
                                               size_t first, size_t end) {
    const unsigned all = (1U << WIDTH) - 1;
    for (size_t i = first; i < end; i += 64) {
        uint64_t left = 0;
        for (size_t j = 0; j < 64 && i + j < end; j += WIDTH) {
            left |= (uint64_t)(all & ~*served++) << j;
        }
        for (; left != 0; left &= left - 1) {
            const size_t place = i + (size_t)__builtin_ctzll(left);
            aside->values[count] = x[place];
            aside->places[count++] = place;
        }
    }
    return count;
}

/* Repeats the last of count > 0 inputs up to a whole number of vectors, and gives that many. */
TARGET static inline size_t rt_fill_vectors(rt_aside *aside, size_t count) {
    for (; count % WIDTH != 0; count++) {
        aside->values[count] = aside->values[count - 1];
    }
    return count;
}

TARGET static inline void rt_put_back(SCALAR *y, const rt_aside *aside, size_t count) {
    for (size_t i = 0; i < count; i++) {
        y[aside->places[i]] = aside->values[i];
    }
}

/* The same for complex results, each of which is two values of `results` and of y. */
TARGET static inline void rt_put_back_complex(SCALAR *y, const rt_aside *aside,
                                              const SCALAR *results, size_t count) {
    for (size_t i = 0; i < count; i++) {
        y[2 * aside->places[i]] = results[2 * i];
        y[2 * aside->places[i] + 1] = results[2 * i + 1];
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

/* Where a table's rows start, for two vectors of them. The last stands in for any it lacks. */
TARGET static inline void rt_row_starts(WORD *start, WORD rows, WORD columns) {
    for (WORD j = 0; j < WIDTH; j++) {
        start[j] = (j < rows ? j : rows - 1) * columns;
        start[WIDTH + j] = (WIDTH + j < rows ? WIDTH + j : rows - 1) * columns;
    }
}

/* Runs a function that takes only whole vectors on any number of inputs. Each result is `parts`
 * values of y: 1, or 2 if it is complex. */
static inline void rt_by_vectors(void (*path)(size_t, const SCALAR *, SCALAR *), size_t parts,
                                 size_t n, const SCALAR *x, SCALAR *y) {
    const size_t left = n % WIDTH, whole = n - left;
    if (whole > 0) {
        path(whole, x, y);
    }
    if (left > 0) {
        SCALAR inputs[WIDTH], results[2 * WIDTH];
        for (size_t j = 0; j < WIDTH; j++) {
            inputs[j] = x[j < left ? whole + j : whole];
        }
        path(WIDTH, inputs, results);
        for (size_t j = 0; j < parts * WIDTH; j++) {
            if (j < parts * left) {
                y[parts * whole + j] = results[j];
            }
        }
    }
}

/* For users' templates: runs a function that takes at most BLOCK values over any number of them. */
static inline void rt_by_blocks(void (*path)(size_t, const SCALAR *, SCALAR *), size_t n,
                                const SCALAR *x, SCALAR *y) {
    for (size_t i = 0; i < n; i += BLOCK) {
        path(n - i < BLOCK ? n - i : BLOCK, x + i, y + i);
    }
}

#endif
