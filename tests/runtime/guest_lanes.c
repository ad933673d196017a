/* Built for AArch64, with the pasted lanes: makes the calls that emulated_lanes.c asks for. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "lanes.h"

static bool answer(const uint32_t *request) {
    const compiled_lane *lanes = request[REQUEST_IS_FUSED] ? fused_lanes : separate_lanes;
    const compiled_lane *lane = &lanes[request[REQUEST_LANE]];
    const size_t row = lane->bytes * request[REQUEST_LENGTH];
    char *in = calloc(LANE_OPERANDS + 2, row);
    bool done = in != NULL && fread(in, row, LANE_OPERANDS, stdin) == LANE_OPERANDS;
    if (done) {
        char *out = in + LANE_OPERANDS * row;
        lane->apply((lane_call)request[REQUEST_CALL], request[REQUEST_LENGTH], in, out);
        done = fwrite(out, row, 2, stdout) == 2 && fflush(stdout) == 0;
    }
    free(in);
    return done;
}

int main(void) {
    uint32_t request[REQUEST_WORDS];
    while (fread(request, sizeof request, 1, stdin) == 1) {
        if (!answer(request)) {
            return 1;
        }
    }
    return 0;
}
