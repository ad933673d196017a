/* Part of a vector, in either type: NEON has no masked loads and stores. */
#ifndef SCALAR
#include "neon_double.h"
#endif

#ifndef FROBGEN_RUNTIME_LANES_NEON_H
#define FROBGEN_RUNTIME_LANES_NEON_H

/* Reads only n values; the other elements are 0. */
TARGET static inline REAL rt_load_first(const SCALAR *from, size_t n) {
    SCALAR values[WIDTH];
    for (size_t j = 0; j < WIDTH; j++) {
        values[j] = j < n ? from[j] : 0;
    }
    return rt_load(values);
}

TARGET static inline void rt_store_first(SCALAR *to, size_t n, REAL a) {
    SCALAR values[WIDTH];
    rt_store(values, a);
    for (size_t j = 0; j < WIDTH; j++) {
        if (j < n) {
            to[j] = values[j];
        }
    }
}

#endif
