/* The tables of lanes.h for AArch64: each call is made by guest_lanes.c, under an emulator. */
#include <stdint.h>

#include "emulator.h"
#include "lanes.h"

/* It ends when this process does, which closes its input. */
static guest server;

static void forward(const uint32_t *request, size_t bytes, const void *in, void *out) {
    if (server.process == 0) {
        server = guest_start(TEST_GUEST);
    }
    guest_send(&server, request, REQUEST_WORDS * sizeof *request);
    guest_send(&server, in, LANE_OPERANDS * bytes * request[REQUEST_LENGTH]);
    guest_receive(&server, out, 2 * bytes * request[REQUEST_LENGTH]);
}

#define FORWARDER(name, is_fused, lane, type)                                                      \
    static void name(lane_call call, size_t n, const void *in, void *out) {                        \
        forward((const uint32_t[]){is_fused, lane, call, (uint32_t)n}, sizeof(type), in, out);     \
    }

/* In the order of the guest's own table. */
#define TABLE(name, is_fused)                                                                      \
    FORWARDER(name##_0, is_fused, 0, double)                                                       \
    FORWARDER(name##_1, is_fused, 1, float)                                                        \
    FORWARDER(name##_2, is_fused, 2, double)                                                       \
    FORWARDER(name##_3, is_fused, 3, float)                                                        \
    const compiled_lane name[LANE_COUNT] = {{"scalar", sizeof(double), 1, name##_0},               \
                                            {"scalar", sizeof(float), 1, name##_1},                \
                                            {"neon", sizeof(double), 2, name##_2},                 \
                                            {"neon", sizeof(float), 4, name##_3}};

TABLE(separate_lanes, 0)
TABLE(fused_lanes, 1)
