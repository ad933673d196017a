/* The pasted runtime, as write_lanes.lua presents it to the tests. */
#ifndef FROBGEN_TESTS_RUNTIME_LANES_H
#define FROBGEN_TESTS_RUNTIME_LANES_H

#include <stddef.h>

typedef enum {
    CALL_EXACT_SUM,
    CALL_EXACT_PRODUCT,
    CALL_PAIR_ADD,
    CALL_PAIR_MUL,
    CALL_RECIPROCAL,
    CALL_LOG,
    CALL_POWER,
    CALL_SQRT,
    CALL_PAIR_SQRT,
    CALL_SQRT_REST,
    CALL_EXP,
    CALL_FULL_EXP,
    CALL_WRAP,
    CALL_SIN_PI,
    CALL_PAIR_SIN_PI,
    CALL_PAIR_EXP,
    CALL_PAIR_LOG,
    CALL_COS,
    CALL_SIN,
    CALL_SIGNS,  /* |a|, and a flipped by b */
    CALL_ORDER,  /* a < b ? a : c, and a == b ? infinity : NaN */
    CALL_WITHIN, /* b <= a <= c ? 1 : 0, and 0 */
    CALL_MULADD, /* a*b + c, and 0 */
    CALL_COUNT
} lane_call;

enum { LANE_OPERANDS = 6, LANE_COUNT = 6 };

typedef struct {
    const char *instructions;
    size_t bytes; /* of one value; 0 in a lane that this target lacks */
    size_t width;
    /* Makes n calls. `in` holds six rows of n values, the hi and lo of a, b and c, and `out` two.
     */
    void (*apply)(lane_call call, size_t n, const void *in, void *out);
} compiled_lane;

/* The same text, compiled with no product fused and with every one that the compiler likes. */
extern const compiled_lane separate_lanes[LANE_COUNT];
extern const compiled_lane fused_lanes[LANE_COUNT];

/* The words that ask an emulated program for calls. Their operands follow. */
enum { REQUEST_IS_FUSED, REQUEST_LANE, REQUEST_CALL, REQUEST_LENGTH, REQUEST_WORDS };

#endif
