/* Runs the lanes that this processor has, on operands held as doubles. */
#ifndef FROBGEN_TESTS_RUNTIME_HARNESS_H
#define FROBGEN_TESTS_RUNTIME_HARNESS_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "lanes.h"

typedef struct {
    const compiled_lane *lane;
    const char *contraction;
} build;

static inline bool processor_has(const char *instructions) {
#ifdef __x86_64__
    if (strcmp(instructions, "avx512") == 0) {
        return __builtin_cpu_supports("avx512f");
    }
    if (strcmp(instructions, "avx2") == 0) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
#endif
    (void)instructions;
    return true;
}

/* Lists the builds for values of this size, and counts them. Fusing needs FMA in every lane. */
static inline size_t list_builds(build out[LANE_COUNT], size_t bytes) {
    size_t count = 0;
    for (size_t i = 0; i < LANE_COUNT; i++) {
        if (separate_lanes[i].bytes == bytes && processor_has(separate_lanes[i].instructions)) {
            out[count++] = (build){&separate_lanes[i], "separate"};
            if (processor_has("avx2")) {
                out[count++] = (build){&fused_lanes[i], "fused"};
            }
        }
    }
    return count;
}

/* lane->apply, through arrays of the lane's type with no room to spare, for the sanitizers. */
static inline void run_lane(double *out, const compiled_lane *lane, lane_call call, size_t n,
                            const double *in) {
    if (lane->bytes == sizeof(double)) {
        lane->apply(call, n, in, out);
        return;
    }
    float *narrow_in = calloc(LANE_OPERANDS * n, sizeof(float));
    float *narrow_out = calloc(2 * n, sizeof(float));
    if (narrow_in == NULL || narrow_out == NULL) {
        abort();
    }
    for (size_t i = 0; i < LANE_OPERANDS * n; i++) {
        narrow_in[i] = (float)in[i];
    }
    lane->apply(call, n, narrow_in, narrow_out);
    for (size_t i = 0; i < 2 * n; i++) {
        out[i] = narrow_out[i];
    }
    free(narrow_in);
    free(narrow_out);
}

#endif
