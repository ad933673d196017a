/* What scalar code needs to find a table's row. The vector lanes define these too. */
#include "../lane.h"

TARGET static inline REAL rt_min(REAL a, REAL b) {
    return a < b ? a : b;
}

TARGET static inline REAL rt_max(REAL a, REAL b) {
    return a > b ? a : b;
}

/* The integer part of 0 <= a < 2^31. */
TARGET static inline BITS rt_truncate(REAL a) {
    return (BITS)(int32_t)a;
}
