/* A tie is a number halfway between two floats, or between the largest and 2^128. This has what
 * every part of the search for inputs near one shares. */
#ifndef FROBGEN_PLAN_ROUNDED_TIES_H
#define FROBGEN_PLAN_ROUNDED_TIES_H

#include "plan/rounded/rounded.h"
#include "program/interval.h"

enum {
    FINE_BITS = 50, /* the relative error of the last stage is at most 2^-this */
    NEAR_BITS = 48  /* a value is near a tie if it is within 2^-this of itself from it */
};

/* What is shown of one input or of many: that none is near a tie, or the way of those that are. */
typedef enum {
    TIES_INWARD = WAY_INWARD,
    TIES_OUTWARD = WAY_OUTWARD,
    TIES_EVEN = WAY_EVEN,
    TIES_NONE,
    TIES_OPEN
} tie_verdict;

/* Evenly spaced floats, by rank. They are counted from the centre, and none is more than count/2
 * places from it. */
typedef struct {
    slong first;
    slong count;
} input_block;

static inline slong block_centre(input_block inputs) {
    return inputs.first + inputs.count / 2;
}

static inline bound float_at(slong rank) {
    return bound_unrank(format_of(TYPE_FLOAT), rank);
}

/* From one input to the next; there are at least two. */
static inline bound block_spacing(input_block inputs) {
    return up_sub(float_at(inputs.first + 1), float_at(inputs.first));
}

/* Whether no number of the ball is near a tie. */
bool ties_are_absent(const arb_t values);

/* For the value at one input. It is open if the ball is too wide to tell. */
tie_verdict ties_at_ball(const arb_t value);
tie_verdict ties_at_rational(const fmpq_t value);

#endif
